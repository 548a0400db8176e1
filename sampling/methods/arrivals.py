"""Arrivals and queues: gaps laid end to end in time, and the waits that they cause."""

from dataclasses import dataclass
from itertools import accumulate

import numpy as np
import pandas as pd

from sampling.arrays import Floats
from sampling.distributions.base import Distribution
from sampling.distributions.continuous import Exponential
from sampling.numerics.blocks import gaps_until
from sampling.numerics.guards import checked_customers, checked_end, refuse_overflow
from sampling.records import numbered_frame
from sampling.uniforms import Uniforms


@dataclass(frozen=True)
class Arrivals:
    """u[i] gave the gap[i] before the arrival at the time x[i]."""

    u: Floats
    gap: Floats
    x: Floats

    def to_frame(self) -> pd.DataFrame:
        """A row for each arrival."""
        return numbered_frame("arrival", **vars(self))


@dataclass(frozen=True)
class Queue:
    """Customer i got her gap[i] from u1[i] and her service[i] from u2[i], and waited x[i]."""

    u1: Floats
    u2: Floats
    gap: Floats
    service: Floats
    arrival: Floats
    x: Floats
    departure: Floats

    def to_frame(self) -> pd.DataFrame:
        """A row for each customer."""
        return numbered_frame("customer", **vars(self))


def poisson_process(rate: float, until: float, uniforms: Uniforms) -> Arrivals:
    """Lay exponential gaps end to end from time 0, and stop at the first to pass `until`.

    That last gap takes a uniform too, but brings no arrival.

    >>> poisson_process(2, 2, Uniforms.scripted([0.6, 0.2, 0.9, 0.7])).x
    array([0.4581..., 0.5697..., 1.7210...])
    """
    between = Exponential(rate)
    u = gaps_until(between, checked_end(between, until), uniforms)
    gap = between.quantile(u)  # −ln(1 − u)/λ
    return Arrivals(u, gap, np.cumsum(gap))


def clock_readings(gap: Floats, until: float) -> Floats:
    """The time after each gap, in one run of the process after another.

    A time beyond `until` ends its run, and the clock starts again from 0.
    """
    times = accumulate(gap.tolist(), lambda t, next_gap: next_gap + (t if t <= until else 0))
    return np.fromiter(times, float)


def single_server_queue(
    between: Distribution, service: Distribution, n: int, uniforms: Uniforms
) -> Queue:
    """Serve n customers in order of arrival, starting empty. Each takes two uniforms.

    >>> by_hand = Uniforms.scripted([0.5, 0.75, 0.5, 0.5, 0.25, 0.5])
    >>> single_server_queue(Uniform(0, 2), Uniform(0, 4), 3, by_hand).x
    array([0. , 2. , 3.5])
    """
    n = checked_customers(between, service, n)
    u1, u2 = uniforms.take(2 * n).reshape(n, 2).T
    gap, served = between.quantile(u1), service.quantile(u2)
    with np.errstate(all="ignore"):
        arrival = np.cumsum(gap)
        changes = (served[:-1] - gap[1:]).tolist()  # the service before her, less her gap
        # Lindley's rule: W' = max(0, W + S − gap). The first customer doesn't wait.
        waits = accumulate(changes, lambda wait, change: max(0.0, wait + change), initial=0.0)
        x = np.fromiter(waits, float, n)
        departure = arrival + x + served
    refuse_overflow(departure)
    return Queue(u1, u2, gap, served, arrival, x, departure)

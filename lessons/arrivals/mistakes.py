"""A count that stops too late, and a customer with only one uniform."""

from typing import Any

import numpy as np
from numpy.random import Generator

from lessons.authoring import Bars, Comparison
from sampling import Poisson


def in_time(rng: Generator, n: int) -> Any:
    counts = np.zeros(n)
    for run in range(n):
        t = rng.exponential(0.5)
        while t <= 1:
            counts[run] += 1
            t += rng.exponential(0.5)
    return counts


def started_in_time(rng: Generator, n: int) -> Any:
    counts = np.zeros(n)
    for run in range(n):
        t = 0.0
        while t <= 1:
            counts[run] += 1
            t += rng.exponential(0.5)
    return counts


def two_uniforms(rng: Generator, n: int) -> Any:
    w, service, waited = 0, 0, []
    for u1, u2 in rng.random((n, 2)):
        gap = -np.log(1 - u1) / 0.8
        w = max(0, w + service - gap)
        service = -np.log(1 - u2)
        waited.append(w > 5)
    return waited


def one_uniform(rng: Generator, n: int) -> Any:
    w, service, waited = 0, 0, []
    for u in rng.random(n):
        gap = -np.log(1 - u) / 0.8
        w = max(0, w + service - gap)
        service = -np.log(1 - u)
        waited.append(w > 5)
    return waited


_LONG = 0.8 * np.exp(-0.2 * 5)  # the long-run chance of a wait beyond 5

COMPARISONS = {
    "Counting the arrival that comes too late": Comparison(
        in_time,
        started_in_time,
        Bars(range(8), Poisson(2).pmf(range(8)).tolist(), 0.35, "share of runs"),
        lambda x: f"The mean count is {x.mean():.2f}, and {np.mean(x == 0):.0%} of runs are empty.",
    ),
    "One uniform for both the gap and the service": Comparison(
        two_uniforms,
        one_uniform,
        Bars([0, 1], [1 - _LONG, _LONG], 1.15, "share of customers"),
        lambda x: f"{x.mean():.1%} of customers wait more than 5 minutes, and give x = 1.",
        n=50_000,
    ),
}

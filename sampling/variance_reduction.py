"""Estimating the mean of h(X): plainly, and in three ways that can leave less variance."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from sampling.arrays import Floats
from sampling.distributions.base import Distribution
from sampling.distributions.parameters import Parameter
from sampling.estimates import Estimate, estimate_mean, estimate_probability, mean_of
from sampling.numerics.averaging import (
    best_slope,
    check_proposal,
    draw_inputs,
    fitted_sd,
    invert,
    is_event,
    known_mean,
    values_of,
)
from sampling.numerics.ratio import ratio
from sampling.records import numbered_frame
from sampling.uniforms import Uniforms

Function = Callable[..., ArrayLike]
"""h, which takes an array of values for each input."""

Inputs = Distribution | Sequence[Distribution]
"""X's distribution, or those of several independent inputs."""

_SLOPE = Parameter("slope", "Slope", 0, (-4, 4))


@dataclass(frozen=True)
class Average:
    """Row i took u[i] and drew x[i]. The terms y are independent, and their mean is the estimate.

    With several inputs, u and x have a column for each.
    """

    u: Floats
    x: Floats
    y: Floats

    def estimate(self, level: float = 0.95) -> Estimate[float]:
        """The mean of y, with Student's interval if the terms support one."""
        return estimate_mean(self.y, level)

    def to_frame(self) -> pd.DataFrame:
        """A row for each term."""
        columns = {}
        for name, array in vars(self).items():
            if np.ndim(array) == 1:
                columns[name] = array
            elif np.ndim(array) == 2:
                columns |= {f"{name}{i}": column for i, column in enumerate(array.T, 1)}
        y = columns.pop("y")
        return numbered_frame("term", **columns, y=y)


@dataclass(frozen=True)
class MonteCarlo(Average):
    """y[i] is h(x[i]). It is 1 or 0 if h is an `event`."""

    event: bool = False

    def estimate(self, level: float = 0.95) -> Estimate[float]:
        """An event gets Wilson's interval, which has a width even with no hit."""
        if self.event:
            return estimate_probability(int(self.y.sum()), len(self.y), level)
        return super().estimate(level)


@dataclass(frozen=True)
class Antithetic(Average):
    """1 − u[i] drew mirror[i]. y[i] is the mean of the pair's heights, h[i] and h_mirror[i]."""

    mirror: Floats
    h: Floats
    h_mirror: Floats

    def estimate(self, level: float = 0.95) -> Estimate[float]:
        return mean_of(self.y, level, size=np.abs(self.h).max(initial=0))


@dataclass(frozen=True)
class Controlled(Average):
    """y[i] is the height h[i], less `slope` times the distance of c[i] from its known mean."""

    h: Floats
    c: Floats
    slope: float
    sd: float | None = None  # of a term, allowing for the error of a fitted slope

    def estimate(self, level: float = 0.95) -> Estimate[float]:
        """If h never varied, then nothing is known of its spread, however the control varied."""
        size = np.abs(self.h).max() if len(self.h) and np.ptp(self.h) else np.inf
        return mean_of(self.y, level, size=size, sd=self.sd)


@dataclass(frozen=True)
class Weighted(Average):
    """x[i] came from the proposal, and y[i] is its height h[i] times its weight w[i]."""

    h: Floats
    w: Floats


def monte_carlo(h: Function, inputs: Inputs, n: int, uniforms: Uniforms) -> MonteCarlo:
    """Average h over n draws.
    >>> monte_carlo(lambda x: x**2, Uniform(0, 1), 10_000, Uniforms(7)).estimate().value
    0.3350...
    """
    u, x = draw_inputs(inputs, n, uniforms)  # by inversion
    y = values_of(h, x)
    return MonteCarlo(u, x, y, is_event(h, x, y))


def antithetic_variates(h: Function, inputs: Inputs, n: int, uniforms: Uniforms) -> Antithetic:
    """Average h over n pairs of draws, one from u and one from 1 − u.
    >>> antithetic_variates(lambda x: x**2, Uniform(0, 4), 1, Uniforms.scripted([0.25])).y
    array([5.])
    """
    u, x = draw_inputs(inputs, n, uniforms)
    mirror = invert(inputs, 1 - u)
    first, second = values_of(h, x), values_of(h, mirror)
    y = (first + second) / 2  # a pair is one observation
    return Antithetic(u, x, y, mirror, first, second)


def control_variates(
    h: Function,
    inputs: Inputs,
    n: int,
    uniforms: Uniforms,
    slope: float | None = None,
    control: tuple[Function, float] | None = None,
) -> Controlled:
    """Average h over n draws, corrected by a control whose mean is known.

    The control is X itself, unless a function and its mean are given.
    The slope is the best for this sample, unless it is given.

    >>> control_variates(lambda x: x**2, Uniform(0, 1), 10_000, Uniforms(7)).slope
    1.0025...
    """
    function, mean = known_mean(inputs, control)
    u, x = draw_inputs(inputs, n, uniforms)
    height, c = values_of(h, x), values_of(function, x)
    b = best_slope(height, c) if slope is None else _SLOPE.check(slope)
    y = height - b * (c - mean)
    return Controlled(u, x, y, height, c, b, fitted_sd(y, c, mean) if slope is None else None)


def importance_sampling(
    h: Function, target: Distribution, proposal: Distribution, n: int, uniforms: Uniforms
) -> Weighted:
    """Draw n values from the proposal g, and weight them to stand for the target f.
    >>> importance_sampling(abs, Uniform(0, 4), Uniform(0, 8), 1, Uniforms.scripted([0.25])).w
    array([2.])
    """
    check_proposal(h, target, proposal)
    u, x = draw_inputs(proposal, n, uniforms)
    height = values_of(h, x)
    w = ratio(target, proposal, x)  # f(x) / g(x)
    y = height * w
    return Weighted(u, x, y, height, w)

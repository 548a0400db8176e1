"""The care behind the estimators of a mean: their inputs, h's values, and what they refuse."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from sampling.arrays import Floats
from sampling.distributions.base import Distribution, MixedDistribution
from sampling.distributions.parameters import Parameter, sample_size
from sampling.errors import InputError
from sampling.numerics.guards import refuse_overflow
from sampling.numerics.ratio import check_pair, log_height
from sampling.uniforms import LARGEST, Uniforms

_MEAN = Parameter("The control's mean", "Mean", 0, (-1, 1))
_TAIL = np.geomspace(1e-12, 1e-3, 40)
_LEVELS = np.concatenate([_TAIL, np.arange(1, 1000) / 1000, 1 - _TAIL])


def draw_inputs(
    inputs: Distribution | Sequence[Distribution], n: int, uniforms: Uniforms
) -> tuple[Floats, Floats]:
    """n rows of consecutive uniforms, one for each input, and the values that they give."""
    if isinstance(inputs, Distribution):
        u = uniforms.take(n)
    elif (
        isinstance(inputs, Sequence) and inputs and all(isinstance(d, Distribution) for d in inputs)
    ):
        u = uniforms.take(sample_size(n) * len(inputs)).reshape(-1, len(inputs))
    else:
        raise InputError("inputs must be a distribution, or a list of distributions.")
    return u, invert(inputs, u)


def invert(inputs: Distribution | Sequence[Distribution], u: Floats) -> Floats:
    """Each input's quantiles. 1 − u can round to 1, which is moved just inside the interval."""
    if not isinstance(inputs, Distribution):
        return np.column_stack([invert(d, column) for d, column in zip(inputs, u.T, strict=True)])
    x = inputs.quantile(np.minimum(u, LARGEST))
    refuse_overflow(x)
    return x


def values_of(h: Callable[..., ArrayLike], x: Floats) -> Floats:
    """h at each row of x, if every value is a finite number."""
    if not callable(h):
        raise InputError("h must be a function, such as lambda x: x**2.")
    with np.errstate(all="ignore"):
        given = h(*x.T) if x.ndim == 2 else h(x)
    try:
        values = np.array(np.broadcast_to(given, len(x)), dtype=float)
    except (TypeError, ValueError):
        raise InputError("The function must give one number for each draw.") from None
    if not (finite := np.isfinite(values)).all():
        place = np.array2string(x[finite.argmin(), ...], precision=6)
        raise InputError(f"The function is undefined or infinite at {place}.")
    return values


def is_event(h: Callable[..., ArrayLike], x: Floats, y: Floats) -> bool:
    """Whether h gave just 0 and 1, or truth values. Zeros alone could hide any payoff."""
    if not len(y) or not np.isin(y, (0, 1)).all():
        return False
    with np.errstate(all="ignore"):
        return bool(np.ptp(y)) or np.asarray(h(*x.T) if x.ndim == 2 else h(x)).dtype == bool


def known_mean(
    inputs: Distribution | Sequence[Distribution],
    control: tuple[Callable[..., ArrayLike], float] | None,
) -> tuple[Callable[..., ArrayLike], float]:
    """The control and its mean: X and its own, unless they are given."""
    if control is None and isinstance(inputs, Distribution) and math.isfinite(inputs.mean):
        return lambda x: x, inputs.mean
    if not (isinstance(control, Sequence) and len(control) == 2 and callable(control[0])):
        raise InputError(
            "Give control=(function, its mean). Only a single X with a mean can do without."
        )
    return control[0], _MEAN.check(control[1])


def best_slope(height: Floats, c: Floats) -> float:
    """Cov(h, c)/Var(c) in the sample, or 0 if c doesn't vary."""
    if len(c) < 2 or c.min() == c.max():
        return 0.0
    centred = c - c.mean()
    scaled = centred / np.abs(centred).max()  # so that no square overflows or underflows
    return float(scaled @ (height - height.mean()) / (scaled @ centred))


def fitted_sd(y: Floats, c: Floats, mean: float) -> float | None:
    """√n times the jackknife's standard error, from refitting the slope without each draw.

    The terms' own sd is too small, because the slope was chosen to make it small.
    """
    if len(c) < 3 or c.min() == c.max():
        return None
    n, centred = len(c), np.append(c, mean) - c.mean()
    z = centred / np.hypot.reduce(centred[:-1])
    with np.errstate(all="ignore"):
        moves = (1 / n + z[-1] * z[:-1]) * (y - y.mean()) / (1 - 1 / n - z[:-1] ** 2)
    return math.sqrt(n) * float(np.hypot.reduce(moves))


def check_proposal(
    h: Callable[..., ArrayLike], target: Distribution, proposal: Distribution
) -> None:
    """Refuse a proposal that never draws some of the target's quantiles at which h isn't 0."""
    if not all(
        isinstance(d, Distribution) and not isinstance(d, MixedDistribution)
        for d in (target, proposal)
    ):
        raise InputError(
            "The target and the proposal must both have densities, or both be discrete."
        )
    check_pair(target, proposal)
    x = target.quantile(_LEVELS)
    unseen = x[np.isneginf(log_height(proposal, x)) & np.isfinite(log_height(target, x))]
    if len(unseen) and len(lost := unseen[values_of(h, unseen) != 0]):
        raise InputError(
            f"The proposal never draws {lost[len(lost) // 2]:.6g}, where the target has mass and "
            "h isn't 0, so the estimate would be wrong. Choose a wider proposal."
        )

"""`check_draws`, and the table of a distribution that it judges by."""

import math
from typing import Any

import numpy as np

from sampling.arrays import Floats
from sampling.distributions.base import (
    DiscreteDistribution,
    Distribution,
    MixedDistribution,
    values_between,
)
from sampling.distributions.continuous import Exponential, Gamma, Laplace, Normal, Uniform
from sampling.distributions.half_normal import HalfNormal
from sampling.distributions.table import MOST_VALUES, Discrete
from sampling.errors import InputError
from variate_lab.judge.reference import Reference, written
from variate_lab.judge.verdict import Check, judge

_TAIL = 2.0 ** -np.arange(10.5, 40, 0.5)
_LEVELS = np.concatenate([_TAIL[::-1], np.arange(1, 1024) / 1024, 1 - _TAIL])
_MOST_LISTED = 2_000  # values, that each get a stretch of the table


def check_draws(x: Any, target: Distribution, proposal: Distribution | None = None) -> Check:
    """Judge whether the draws `x` are independent and follow the `target`.

    A right sampler fails at most once in 10,000 checks. If the draws came from accept–reject,
    give its `proposal`, so that more mistakes can be named.

    >>> from sampling import Exponential, Uniforms
    >>> u = Uniforms(7).take(10_000)
    >>> check_draws(-np.log(1 - u) / 3, Exponential(rate=3)).ok
    True
    >>> print(check_draws(-np.log(1 - u) * 3, Exponential(rate=3)).cause)
    Their mean is 3, not 0.333. The rate is 3, so divide by it.
    """
    if not isinstance(target, Distribution):
        raise InputError("The target must be a distribution, such as Exponential(rate=2).")
    return judge(x, reference_of(target, proposal))


def reference_of(target: Distribution, proposal: Distribution | None = None) -> Reference:
    labels = ()
    if isinstance(target, Discrete):
        labels, target = tuple(target.values) if target.labelled else (), target.numbered
    if isinstance(proposal, Discrete):
        proposal = proposal.numbered
    if isinstance(target, DiscreteDistribution):
        x, values = _between_values(target)
    else:
        proposal = proposal or _usual_proposal(target)
        x, values = _round_places(target, proposal), np.empty(0)
    proposed = proposal.cdf(x) if proposal else np.empty(0)
    cdf = np.maximum.accumulate(target.cdf(x))
    return Reference(x, cdf, target.support, values, labels, proposed, _rescalings(target))


def reference_from(sample: Floats) -> Reference:
    """For a distribution that is known only by a large sample of it."""
    ordered = np.sort(sample[np.isfinite(sample)])
    below = np.unique(ordered[(_LEVELS * len(ordered)).astype(np.intp)])
    above = np.append(ordered, ordered[-1] + 1)[np.searchsorted(ordered, below, "right")]
    x = np.append(ordered[0] - (above[0] - ordered[0]) / 2, below / 2 + above / 2)
    if np.diff(ordered).all():  # where no value repeats, the places may be round, for the messages
        x = np.unique(np.append(np.clip(_rounded(x), x[0], x[-1]), x[[0, -1]]))
    return Reference(x, np.searchsorted(ordered, x, "right") / len(ordered), size=len(ordered))


def _between_values(target: DiscreteDistribution) -> tuple[Floats, Floats]:
    """Points between the values, and the values that can occur."""
    reached = target.quantile(_LEVELS)
    if isinstance(target, Discrete):
        values = values_between(target, -math.inf, math.inf, MOST_VALUES)
    else:
        values = values_between(target, reached[0], reached[-1], _MOST_LISTED + 1)
    is_all = len(values) <= _MOST_LISTED or isinstance(target, Discrete)
    values = values[target.pmf(values) > 0]
    if not is_all:
        return np.append(values[0] - 0.5, np.unique(reached) + 0.5), values
    x = Reference.of_table(values, np.ones(len(values))).x
    if len(values) > _MOST_LISTED:
        x = x[np.union1d([0], np.searchsorted(values, reached) + 1)]
    return x, values


def _round_places(target: Distribution, proposal: Distribution | None) -> Floats:
    """Where the mass is, evenly across it, and on [0, 1]. They are round, for the messages."""
    low, high = target.quantile([0.001, 0.999])
    x = [target.quantile(_LEVELS), np.linspace(low, high, 400), np.linspace(0, 1, 129)]
    x += [proposal.quantile(_LEVELS[::2])] if proposal else []
    rounded = [_rounded(np.unique(each[np.isfinite(each)])) for each in x]
    ends = np.array(target.support)
    jumps = np.array(list(target.jumps) if isinstance(target, MixedDistribution) else [])
    beside = [jumps + side * (high - low or 1) / 2000 for side in (-1, 1)]
    return np.setdiff1d(np.concatenate([*rounded, ends[np.isfinite(ends)], *beside]), jumps)


def _rounded(x: Floats) -> Floats:
    """Each with just enough digits to stand apart from its neighbours."""
    if len(x) < 2:
        return x
    decimals = np.clip(-np.floor(np.log10(np.gradient(x) / 2 + 1e-300)), -300, 300)
    return np.array([round(at, int(d)) for at, d in zip(x.tolist(), decimals, strict=True)])


def _usual_proposal(target: Distribution) -> Distribution | None:
    """The one that a first course uses, if there is one."""
    low, high = target.support
    if isinstance(target, HalfNormal):
        return Exponential(1)
    if target == Normal(0, 1):
        return Laplace(0, 1)
    return Uniform(low, high) if 0 < high - low < 1e300 else None


def _rescalings(target: Distribution) -> tuple[tuple[float, float, str], ...]:
    """The mistakes with a family's parameters that shift or scale its draws."""
    match target:
        case Exponential(rate=rate) | Gamma(rate=rate):
            advice = f"not {written(target.mean)}. The rate is {written(rate, 6)}, so divide by it."
            found = [
                (0.0, k, f"Their mean is {written(target.mean * k)}, {advice}")
                for k in (rate**2, rate)
            ]
            return (*found, (0, -1, "Their sign is wrong. The logarithm of a uniform is negative."))
        case Normal(mean=mu, sd=sd):
            sigma = f"Multiply Z by σ = {written(sd, 6)}"
            found = [
                (mu - mu * sd, sd, f"Their standard deviation is σ², the variance. {sigma}."),
                (mu - mu / sd, 1 / sd, f"Their standard deviation is 1. {sigma}."),
                (-mu, 1, f"Their mean is 0. Add μ = {written(mu, 6)}."),
            ]
            standard = (-mu / sd, 1 / sd, f"They are standard normal. {sigma}, then add μ.")
            return (*found, standard) if mu != 0 and sd != 1 else tuple(found)
    return ()

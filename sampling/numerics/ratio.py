"""The ratio f/g of a target to a proposal, and the places at which to look at it."""

import math

import numpy as np

from sampling.arrays import Floats
from sampling.distributions.base import (
    ContinuousDistribution,
    DiscreteDistribution,
    Distribution,
    values_between,
)
from sampling.distributions.table import Discrete
from sampling.errors import InputError

_TAIL = np.geomspace(1e-6, 1 / 128, 12, endpoint=False)
_LEVELS = np.concatenate([_TAIL, np.arange(1, 128) / 128, 1 - _TAIL[::-1]])
_CLOSING = 0.25 ** np.arange(2, 22)
_MOST_LISTED = 4096  # values of a discrete target that are looked at one by one


def check_pair(target: Distribution, proposal: Distribution) -> None:
    """Refuse a pair whose ratio f/g means nothing."""
    for name, given in (("target", target), ("proposal", proposal)):
        if not isinstance(given, ContinuousDistribution | DiscreteDistribution):
            raise InputError(
                f"Accept–reject needs a {name} with a density or with a probability for each "
                "value. For a cdf that has both slopes and jumps, use inversion."
            )
        if isinstance(given, Discrete) and given.labelled:
            raise InputError(
                f"The {name}'s values are labels. Use its `numbered` table, and look the draws "
                "up in its `values`."
            )
    if isinstance(target, DiscreteDistribution) != isinstance(proposal, DiscreteDistribution):
        kind = "discrete" if isinstance(target, DiscreteDistribution) else "continuous"
        raise InputError(f"The target is {kind}, so the proposal must be {kind} too.")


def height(distribution: Distribution, x: Floats) -> Floats:
    """The density at x, or the probability of x."""
    if isinstance(distribution, DiscreteDistribution):
        if isinstance(distribution, Discrete):
            return distribution.pmf(x)
        values, place = np.unique(x, return_inverse=True)  # a formula is costly, and values repeat
        return distribution.pmf(values)[place]
    assert isinstance(distribution, ContinuousDistribution)
    return distribution.pdf(x)


def log_height(distribution: Distribution, x: Floats) -> Floats:
    """The logarithm of `height`, which doesn't underflow."""
    if isinstance(distribution, DiscreteDistribution):
        return distribution.logpmf(x)
    assert isinstance(distribution, ContinuousDistribution)
    return distribution.logpdf(x)


def log_ratio(target: Distribution, proposal: Distribution, x: Floats) -> Floats:
    """ln(f/g): NaN where both are 0 or both infinite."""
    with np.errstate(invalid="ignore"):
        return log_height(target, x) - log_height(proposal, x)


def ratio(target: Distribution, proposal: Distribution, y: Floats) -> Floats:
    """f(y)/g(y), and 0 wherever f is 0."""
    with np.errstate(all="ignore"):
        quotient = height(target, y) / height(proposal, y)
        if not quotient.max(initial=0) < math.inf:  # an underflow, or a y rounded onto a pole
            lost = ~np.isfinite(quotient)
            beside = y[lost]
            if isinstance(target, ContinuousDistribution):
                beside = np.nextafter(beside, proposal.quantile(0.5))
            logs = log_ratio(target, proposal, beside)
            quotient[lost] = np.where(np.isnan(logs), 0.0, np.exp(logs))
    return quotient


def landmarks(target: Distribution, proposal: Distribution) -> Floats:
    """The ends of both supports, and any breakpoints and peaks that the two declare."""
    marks = [[*d.support, *getattr(d, "landmarks", ())] for d in (target, proposal)]
    places: Floats = np.unique(np.concatenate(marks))
    return places[np.isfinite(places)]


def every_value(target: Distribution, proposal: Distribution) -> Floats | None:
    """All the values of a discrete target, unless they are too many to list."""
    if not isinstance(target, DiscreteDistribution):
        return None
    most = _MOST_LISTED + sum(len(d.values) for d in (target, proposal) if isinstance(d, Discrete))
    low, high = target.support
    if not isinstance(target, Discrete) and math.isinf(high - low):
        return None
    values = values_between(target, low, high, most + 1)
    return values if len(values) <= most else None


def places(target: Distribution, proposal: Distribution) -> Floats:
    """Rising places in the target's support, close together wherever either has its mass."""
    marks = landmarks(target, proposal)
    knots = np.concatenate([target.quantile(_LEVELS), proposal.quantile(_LEVELS), marks])
    low, high = target.support
    knots = np.unique(knots[(knots >= low) & (knots <= high) & (np.abs(knots) < 1e307)])
    if not len(knots):
        raise InputError("The target's values are too large to hold. Choose milder parameters.")
    between = knots[:-1, None] + np.diff(knots)[:, None] * (np.arange(1, 8) / 8)
    x = np.concatenate([knots, between.ravel()])
    if isinstance(target, DiscreteDistribution):
        first = low if math.isfinite(low) else knots[0]
        x = np.concatenate([knots, np.round(x), values_between(target, first, high, _MOST_LISTED)])
    else:  # a spike at a landmark may be far narrower than the space between two knots
        inner = np.flatnonzero(np.isin(knots[1:-1], marks)) + 1
        for side in (-1, 1):
            closing = np.outer(knots[inner + side] - knots[inner], _CLOSING)
            x = np.append(x, knots[inner, None] + closing)
    return np.unique(x[(x >= low) & (x <= high)])

"""The few g's whose distribution can be worked out on paper, to check the simulation against."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from lessons.authoring import Floats
from lessons.simulate.problem.mixtures import Mixture, mixture_of
from lessons.simulate.problem.model import Model
from sampling import Gamma, Normal, Poisson
from sampling.distributions.base import ContinuousDistribution, Distribution
from variate_lab.inputs.formula import Formula
from variate_lab.inputs.formula.tree import Node

_LEAST_SHARE = 1e-9  # a smaller difference of two cdfs has too few digits to divide by


@dataclass(frozen=True)
class Theory:
    """What is known of g. A continuous g has both functions.

    The mean and the variance are NaN if g has none, and None if they aren't known.
    """

    mean: float | None
    variance: float | None
    pdf: Callable[[Floats], Floats] | None = None
    cdf: Callable[[Floats], Floats] | None = None


def theory_of(d: Distribution | Mixture) -> Theory:
    if isinstance(d, Mixture):
        return _mixed(d)
    if isinstance(d, ContinuousDistribution):
        return Theory(d.mean, d.variance, d.pdf, d.cdf)
    return Theory(d.mean, d.variance)


def _mixed(mixture: Mixture) -> Theory:
    """Its cdf, density and mean are the weighted sums of its parts'."""
    parts = [(w, part) for w, part in zip(mixture.weights, mixture.parts, strict=True) if w > 0]
    mean = sum(w * part.mean for w, part in parts)
    variance = sum(
        w * (part.variance + (part.mean - mean) * (part.mean - mean)) for w, part in parts
    )
    smooth = [(w, part) for w, part in parts if isinstance(part, ContinuousDistribution)]
    if len(smooth) < len(parts):
        return Theory(mean, variance)
    return Theory(
        mean,
        variance,
        lambda x: np.sum([w * part.pdf(x) for w, part in smooth], axis=0),
        lambda x: np.sum([w * part.cdf(x) for w, part in smooth], axis=0),
    )


def difference(first: float, second: float) -> Theory:
    """X − Y, for exponentials with these means: their two tails, back to back."""
    both = first + second

    def tail(x: Floats) -> Floats:
        return np.exp(-np.abs(x) / np.where(x > 0, first, second)) / both

    def cdf(x: Floats) -> Floats:
        return np.where(x > 0, 1 - first * tail(x), second * tail(x))

    return Theory(first - second, first**2 + second**2, tail, cdf)


def three_uniforms() -> Theory:
    """X + Y + Z, whose density is three parabolas joined."""

    def pieces(x: Floats, power: int) -> Floats:
        past = np.maximum(np.clip(x, 0, 3)[:, None] - np.arange(3), 0)
        return np.asarray(past**power @ [1, -3, 3] / math.factorial(power), float)

    return Theory(3 / 2, 1 / 4, lambda x: pieces(x, 2), lambda x: pieces(x, 3))


def with_spare(single: float, spared: float) -> Theory:
    """min(X, Y + Z), for exponentials: X with the first mean, Y and Z with the second."""
    b, r = 1 / spared, 1 / single + 1 / spared
    mean = 1 / r + b / r**2

    def pdf(t: Floats) -> Floats:
        return np.where(t < 0, 0, (r + r * b * t - b) * np.exp(-r * np.abs(t)))

    def cdf(t: Floats) -> Floats:
        return np.where(t < 0, 0, 1 - (1 + b * t) * np.exp(-r * np.abs(t)))

    return Theory(mean, 2 / r**2 + 4 * b / r**3 - mean**2, pdf, cdf)


def dart_distance() -> Theory:
    """The distance from the centre of a square with side 2. Past 1, the walls cut the circle."""
    mean = (math.sqrt(2) + math.asinh(1)) / 3

    def area_and_arc(distance: Floats) -> tuple[Floats, Floats]:
        r = np.clip(distance, 0, math.sqrt(2))
        wall = np.sqrt(np.maximum(r * r - 1, 0))
        angle = np.maximum(math.pi / 2 - 2 * np.arctan(wall), 0)
        return np.minimum(wall + angle * r * r / 2, 1), angle * r

    return Theory(mean, 2 / 3 - mean**2, lambda r: area_and_arc(r)[1], lambda r: area_and_arc(r)[0])


def two_bells(p: float) -> Theory:
    """Normal(0, 1) with probability p, and otherwise Normal(4, 1)."""
    return _mixed(mixture_of([p, 1 - p], [Normal(0, 1), Normal(4, 1)]))


def total_claims(claims: float, size: float) -> Theory:
    """A Poisson number of exponentials, with these means. Given their number, it is a gamma.

    The density leaves out the chance that there are none, which the cdf has as a jump at 0.
    """
    count = Poisson(claims)
    gammas = [(count.pmf(k), Gamma(k, 1 / size)) for k in range(1, int(count.quantile(1 - 1e-13)))]
    return Theory(
        claims * size,
        2 * claims * size**2,
        lambda x: np.sum([w * gamma.pdf(x) for w, gamma in gammas], axis=0),
        lambda x: np.sum([count.pmf(0) * (x >= 0), *(w * g.cdf(x) for w, g in gammas)], axis=0),
    )


def normal_above(c: float) -> Theory:
    """A standard normal, given that it is above c."""
    tail = float(special.ndtr(-c))
    mean = Normal().pdf(c) / tail
    return Theory(
        mean,
        1 + c * mean - mean**2,
        lambda x: (x > c) * Normal().pdf(x) / tail,
        lambda x: np.maximum(1 - special.ndtr(-x) / tail, 0),
    )


def restricted(theory: Theory, model: Model) -> Theory | None:
    """What is still known of g, given the model's condition: its shape, if that only bounds g."""
    if not model.given:
        return theory
    pdf, cdf, ends = theory.pdf, theory.cdf, [-math.inf, math.inf]
    given = model.given.tree
    for part in given.args if given.op == "and" else [given]:
        if not (cut := cut_of(part, model)):
            return None
        ends = [max(ends[0], cut[0]), ends[1]] if cut[1] > 0 else [ends[0], min(ends[1], cut[0])]
    if not (pdf and cdf):
        return None
    with np.errstate(all="ignore"):
        below, up_to = np.where(np.isinf(ends), [0, 1], cdf(np.array(ends, float))).tolist()
    if not (share := up_to - below) > _LEAST_SHARE:
        return None
    return Theory(
        None,
        None,
        lambda x: np.where((ends[0] < x) & (x < ends[1]), pdf(x) / share, 0),
        lambda x: np.clip((cdf(x) - below) / share, 0, 1),
    )


def cut_of(event: Node, model: Model) -> tuple[float, int] | None:
    """For an event that compares g with a number: the number, and 1 for above it or −1 below."""
    g = model.g.tree
    sides = tuple(g if arg.op == "name" and arg.text == "g" else arg for arg in event.args)
    if not (side := {">": 1, ">=": 1, "<": -1, "<=": -1}.get(event.op)):
        return None
    if g.op == "-" and sides == g.args:  # X > Y is X − Y > 0
        return 0, side
    bound, side = (sides[1], side) if sides[0] == g else (sides[0], -side)
    if g not in sides or not {*bound.names} <= {*model.sliders}:
        return None
    cut = float(Formula(bound).evaluate(model.sliders))
    if not math.isfinite(cut):
        return None
    below = (side > 0) == event.op.endswith("=")  # g ≥ c and g < c part just below c
    return math.nextafter(cut, -math.inf) if below else cut, side


def chance_of(model: Model, theory: Theory | None) -> float:
    """The event's exact probability, or NaN if it isn't known."""
    if not (theory and theory.cdf and model.event and (cut := cut_of(model.event.tree, model))):
        return math.nan
    with np.errstate(all="ignore"):
        below = float(theory.cdf(np.array([cut[0]], float))[0])
    return below if cut[1] < 0 else 1 - below

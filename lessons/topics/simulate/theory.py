"""The few g's whose distribution can be worked out on paper, to check the simulation against."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lessons.topics.simulate.model import Model
from sampling.arrays import Floats
from sampling.distributions.base import ContinuousDistribution, Distribution
from sampling.inputs.formula import Formula
from sampling.inputs.formula.tree import substitute


@dataclass(frozen=True)
class Theory:
    """What is known of g. The mean is NaN if there is none; a continuous g has both functions."""

    mean: float
    variance: float
    pdf: Callable[[Floats], Floats] | None = None
    cdf: Callable[[Floats], Floats] | None = None


def theory_of(d: Distribution) -> Theory:
    if isinstance(d, ContinuousDistribution):
        return Theory(d.mean, d.variance, d.pdf, d.cdf)
    return Theory(d.mean, d.variance)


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


def cut_of(model: Model) -> tuple[float, int] | None:
    """For an event that compares g with a number: the number, and 1 for above it or −1 below."""
    if not model.event:
        return None
    event, g = substitute(model.event.tree, {"g": model.g.tree}), model.g.tree
    side = {">": 1, ">=": 1, "<": -1, "<=": -1}.get(event.op)
    if side and g.op == "-" and event.args == g.args:  # X > Y is X − Y > 0
        return 0, side
    for this, other in [(0, 1), (1, 0)] if side else ():
        if side and event.args[this] == g and set(event.args[other].names) <= set(model.sliders):
            cut = float(Formula(event.args[other]).evaluate(model.sliders))
            return (cut, side * (other - this)) if math.isfinite(cut) else None
    return None


def chance_of(model: Model, theory: Theory | None) -> float:
    """The event's exact probability, or NaN if it isn't known."""
    if not (theory and theory.cdf and (cut := cut_of(model))):
        return math.nan
    with np.errstate(all="ignore"):
        below = float(theory.cdf(np.array([cut[0]], float))[0])
    return below if cut[1] < 0 else 1 - below

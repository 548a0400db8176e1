"""Axes for a g that nothing is known of, from a trial run that is the same for every seed and n."""

import math
from dataclasses import dataclass

import numpy as np

from lessons.scenes.axes import bin_edges, fitted_span
from lessons.scenes.running import round_range
from lessons.stage.settings import SettingError, Settings
from lessons.topics.simulate.boxes import Question
from lessons.topics.simulate.model import Model, simulate
from sampling import InputError, Uniforms
from sampling.arrays import Floats
from sampling.distributions.base import DiscreteDistribution, Distribution

_TRIAL = 3_000
_MOST_BARS = 45


@dataclass(frozen=True)
class Framing:
    """The histogram's bins and top, and the ranges of the plane's two axes."""

    edges: Floats
    top: float
    across: tuple[float, float]
    up: tuple[float, float]
    whole: bool = False  # whether g seems to take whole values only


def framing(settings: Settings, question: Question) -> Framing:
    """Put "Fit axes" on stage. A lone variable shares the plane with g."""
    model, example = question.model, question.example
    usual = question.same_variables and question.same_g
    g = _trial(model)
    whole = bool(np.all(g == np.round(g)) and np.abs(g).max() < 1e9)
    left, right, top = settings.axes(example.axes if usual else None, lambda: _fitted(g, whole))
    edges = _edges(left, right, whole)
    ranges = [example.plane] * 2
    if not question.same_variables:
        ranges = [*map(_range, list(model.variables.values())[:2]), (edges[0], edges[-1])]
    return Framing(edges, top, ranges[0], ranges[1], whole)


def _trial(model: Model) -> Floats:
    run = simulate(model, _TRIAL, Uniforms(0))
    if not run.defined.any():
        raise SettingError("g", f"g was undefined or infinite in all of {_TRIAL:,} trial draws.")
    return run.g[run.defined]


def _fitted(g: Floats, whole: bool) -> tuple[float, float, float]:
    """Round ends that leave out the far part of a heavy tail, and a top for the highest bar."""
    shares = [0.001, 0.05, 0.25, 0.75, 0.95, 0.999]
    low, far, lower, upper, near, high = np.quantile(g, shares, method="nearest").tolist()
    if (reach := max(5 * (upper - lower), (near - far) / 4)) > 0:
        low, high = max(low, min(far, lower - reach)), min(high, max(near, upper + reach))
    if whole:
        low, high = low - 1, high + 1
    elif high - low <= 1e-11 * abs(low):  # one value, but for rounding
        low, high = low - (abs(low) or 1), high + (abs(high) or 1)
    if not 1e-130 < high - low < 1e140:
        raise InputError("These values of g are too extreme to draw.")
    left, right = (float(f"{end:.14g}") for end in round_range(low, high))
    if whole:
        left, right = low, high
    edges = _edges(left, right, whole)
    tallest = max(np.histogram(g, edges)[0].max() / len(g), 0.02)
    return left, right, float(f"{1.35 * tallest / (edges[1] - edges[0]):.2g}")


def _edges(left: float, right: float, whole: bool) -> Floats:
    """For whole values, every bin holds equally many of them."""
    if not whole or max(-left, right) > 1e12:
        return bin_edges(left, right)
    first, count = math.floor(left), math.ceil(right) - math.floor(left) + 1
    width = math.ceil(count / _MOST_BARS)
    return first - 0.5 + width * np.arange(math.ceil(count / width) + 1.0)


def _range(distribution: Distribution) -> tuple[float, float]:
    low, high = fitted_span(distribution)
    room = 0.5 * isinstance(distribution, DiscreteDistribution)
    return low - room, high + room

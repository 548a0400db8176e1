"""Axes for a g that nothing is known of, from a trial run that is the same for every seed and n."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from lessons.authoring import Floats, SettingError, Settings, bin_edges, decimals_for, fitted_span
from lessons.simulate.boxes import Question
from lessons.simulate.problem.laws import Variable
from lessons.simulate.problem.model import Model, Simulation, simulate
from lessons.simulate.problem.names import FEW
from sampling import InputError, Uniforms
from sampling.distributions.base import DiscreteDistribution, Distribution
from variate_lab.inputs.formula.values import snap_to_decimal
from variate_lab.stage.parts.running import round_range

_TRIAL = 3_000
_LONG_TRIAL = 300_000  # for a condition that the first trial seldom met
_SELDOM = 200
_MOST_BARS = 45


@dataclass(frozen=True)
class Framing:
    """The histogram's bins and top, the ranges of the plane's two axes, and the lanes."""

    edges: Floats
    top: float
    plane: tuple[float, ...]
    whole: bool  # whether g seems to take whole values only
    lanes: dict[str, int]  # the variables that are shown, each with its decimals


def framing(settings: Settings, question: Question) -> Framing:
    """Put "Fit axes" on stage. A lone variable shares the plane with g."""
    model, example = question.model, question.example
    trial = _trial(model)
    g = trial.g[trial.counted]
    whole = _is_whole(g)
    usual = example.axes if question.same_pile else None
    left, right, top = settings.axes(usual, lambda: _fitted(g, whole))
    edges = _edges(left, right, whole)
    names = list(model.variables)
    ranges = [example.plane, example.up or example.plane]
    if not question.same_variables:
        ranges = [_range(model.variables[name], trial.x[name]) for name in names[:2]]
        ranges.append((edges[0], edges[-1]))
    shown = names if len(names) <= FEW else [*names[: FEW - 1], names[-1]]
    lanes = {name: _places(model.variables[name], trial.x[name]) for name in shown}
    return Framing(edges, top, ranges[0] + ranges[1], whole, lanes)


def _trial(model: Model) -> Simulation:
    n = max(1, min(_TRIAL, model.most_draws // 10))
    run = simulate(model, n, Uniforms(0))
    if model.given and run.counted.sum() < _SELDOM:
        n = max(1, min(_LONG_TRIAL, model.most_draws // 2))
        run = simulate(model, n, Uniforms(0))
    if not (run.met == 1).any():
        raise InputError(
            f"The condition was met in none of {n:,} trial draws. A condition of probability 0, "
            "or nearly 0, is beyond this page: widen it, as from X = 1 to 0.9 < X < 1.1."
        )
    if not run.counted.any():
        raise SettingError("g", f"g was undefined or infinite in all of {n:,} trial draws.")
    return run


def _is_whole(x: Floats) -> bool:
    return bool(np.all(x == np.round(x)) and np.abs(x).max() < 1e9)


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
        return np.asarray(snap_to_decimal(bin_edges(left, right), max(-left, right)))
    first, count = math.floor(left), math.ceil(right) - math.floor(left) + 1
    width = math.ceil(count / _MOST_BARS)
    return first - 0.5 + width * np.arange(math.ceil(count / width) + 1.0)


def _range(variable: Variable, trial: Floats) -> tuple[float, float]:
    if isinstance(variable, Distribution):
        with suppress(InputError):  # if its values are too close together, the trial's range does
            low, high = fitted_span(variable)
            room = 0.5 * isinstance(variable, DiscreteDistribution)
            return low - room, high + room
    return _fitted(trial, _is_whole(trial))[:2]


def _places(variable: Variable, trial: Floats) -> int:
    if np.all(trial == np.round(trial)):
        return 0
    shares = [0.05, 0.95]
    exact = variable.quantile(shares) if isinstance(variable, Distribution) else None
    low, high = np.quantile(trial, shares) if exact is None else exact
    spread = float(high - low) or float(np.abs(trial).max())
    return min(3 if spread > 0.5 else 12, decimals_for(min(max(4 * spread, 1e-12), 1e9)) + 1)

"""The distributions that the lesson cuts [0, 1] for."""

from bisect import bisect_left
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

import sampling as s
from lessons.authoring import (
    Parameter,
    Settings,
    parameters_of,
    probability_table,
    read_number,
    shown,
    spelled,
)
from lessons.scenes.partition.film import Style, fitted_steps
from sampling.distributions.base import DiscreteDistribution
from sampling.numerics.cuts import meant

Chosen = tuple[DiscreteDistribution, Style, tuple[float, float, float]]
"""A distribution, its wording, and the axes (left, right, top) that suit its controls."""

_GOING_ON = Parameter("p", "Chance of going on p", 0.7, (0, 0.9), least=0, below=1)


@dataclass(frozen=True)
class Example:
    label: str
    choose: Callable[[Settings], Chosen]


def _table(default: str, settings: Settings) -> Chosen:
    table = probability_table(settings, "d.table", default)
    left, right, _ = fitted_steps(table)
    style = Style(fractions="/" in settings.values["d.table"], cuts=len(table.values) - 1)
    return table, style, (left, right, 1.0)


def _follow_cut(settings: Settings, declared: Parameter, cut_at: Callable[[float], float]) -> None:
    """If the first cut was dragged, set the parameter to the slider's value that is nearest."""
    if (dragged := settings.action("cut.0")) is None:
        return
    low, high = declared.usual
    grid = np.round(np.arange(low, high + declared.step / 2, declared.step), 9).tolist()
    grid = grid if cut_at(low) < cut_at(high) else grid[::-1]
    cut = float(read_number(dragged))
    i = bisect_left(grid, cut, key=cut_at)
    nearest = min(grid[max(0, i - 1) : i + 1], key=lambda value: abs(cut_at(value) - cut))
    settings.texts[f"d.{declared.name}"] = spelled(nearest)


def _named(
    settings: Settings, family: Callable[..., DiscreteDistribution], defaults: Mapping[str, str]
) -> tuple[DiscreteDistribution, Style]:
    """A family with sliders. Dragging the first cut moves the last of them."""
    *others, last = parameters_of(family)
    fixed = {p.name: settings.slider(f"d.{p.name}", p, defaults.get(p.name)) for p in others}
    first = 1 if family is s.Geometric else 0
    _follow_cut(settings, last, lambda value: family(**fixed, **{last.name: value}).cdf(first))
    value = settings.slider(f"d.{last.name}", last, defaults.get(last.name))
    distribution = family(**fixed, **{last.name: value})
    movable = distribution.support[0] == first < distribution.support[1]
    typed = settings.values[f"d.{last.name}"]
    near = last.usual[0] <= value <= last.usual[1] and fixed.get("n", 0) <= 8
    return distribution, Style(fractions="/" in typed, cuts=int(movable and near))


def _bernoulli(settings: Settings) -> Chosen:
    return *_named(settings, s.Bernoulli, {"p": "3/4"}), (-1, 2, 1)


def _bernoulli_flipped(settings: Settings) -> Chosen:
    (declared,) = parameters_of(s.Bernoulli)
    _follow_cut(settings, declared, lambda p: p)
    p = settings.slider("d.p", declared, "3/4")
    order = s.Discrete([0, 1], [p, float(1 - meant(p))])  # the first piece is the one named 1
    style = Style("/" in settings.values["d.p"], names=("1", "0"), colours=(1, 0), cuts=1)
    return order, style, (-1, 2, 1)


def _binomial(settings: Settings) -> Chosen:
    return *_named(settings, s.Binomial, {"n": "2", "p": "1/4"}), (-1, 8.8, 1)


def _poisson(settings: Settings) -> Chosen:
    return *_named(settings, s.Poisson, {"mean": "1"}), (-1, 9.8, 0.7)


def _by_formula(geometric: s.Geometric, style: Style, failure: str) -> Chosen:
    sentence = f"*x* = ⌈ln(1 − {{u|u|blue}}) / ln({failure})⌉ = ⌈{{working|3}}⌉ = {{x|g|orange}}"
    formula = (sentence, lambda u: np.log1p(-u) / np.log1p(-geometric.p))
    return geometric, replace(style, formula=formula if geometric.p < 1 else None), (0, 12.8, 0.8)


def _geometric(settings: Settings) -> Chosen:
    geometric, style = _named(settings, s.Geometric, {"p": "0.3"})
    assert isinstance(geometric, s.Geometric)
    return _by_formula(geometric, style, f"1 − {shown(geometric.p, 6, fraction=style.fractions)}")


def _geometric_going_on(settings: Settings) -> Chosen:
    _follow_cut(settings, _GOING_ON, lambda p: 1 - p)
    p = settings.slider("d.p", _GOING_ON)
    style = Style(fractions="/" in settings.values["d.p"], cuts=int(p <= _GOING_ON.usual[1]))
    geometric = s.Geometric(float(1 - meant(p)))
    return _by_formula(geometric, style, shown(p, 6, fraction=style.fractions))


EXAMPLES = {
    "three": Example("Three values", partial(_table, "1:2/6;2:3/6;3:1/6")),
    "cdf": Example("Given by its cdf", partial(_table, "1:0.1;2:0.6;4:0.3")),
    "bernoulli": Example("Bernoulli", _bernoulli),
    "bernoulli-flipped": Example("Bernoulli, 1 if u ≤ p", _bernoulli_flipped),
    "binomial": Example("Binomial", _binomial),
    "poisson": Example("Poisson", _poisson),
    "geometric": Example("Geometric, p to succeed", _geometric),
    "geometric-going-on": Example("Geometric, p to go on", _geometric_going_on),
}

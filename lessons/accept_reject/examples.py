"""The lesson's pairs of a target and a proposal."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

import sampling as s
from lessons.authoring import Settings, parameters_of, probability_table, shown
from lessons.scenes.partition.film import fitted_steps
from lessons.scenes.rejection.film import Staging
from sampling.distributions.base import Distribution
from sampling.distributions.half_normal import HalfNormal
from sampling.distributions.table import counted

Chosen = tuple[Distribution, Distribution, Staging]
"""The target, the proposal, and the axes and range of c that suit their sliders."""

_COARSE = 0.1  # a step of c with which about ten key presses bring the envelope down
_NORMAL = Staging((-3.5, 3.5, 0.6, 1.5), (0.5, 2), signed=True)


@dataclass(frozen=True)
class Example:
    label: str
    choose: Callable[[Settings], Chosen]


def _sliding(
    settings: Settings, proposal: Any, name: str, label: str, usual: tuple[float, float]
) -> Any:
    """The proposal with a slider for one parameter, over the range that suits the example."""
    declared = next(p for p in parameters_of(proposal) if p.name == name)
    first = getattr(proposal, name)
    suited = replace(declared, label=f"Proposal's {label}", default=first, usual=usual, step=0.05)
    note = (lambda rate: f"mean {shown(1 / rate, 3)}") if name == "rate" else None
    return replace(proposal, **{name: settings.slider(f"g.{name}", suited, note=note)})


def _polynomial(_: Settings) -> Chosen:
    return s.Beta(2, 4), s.Uniform(0, 1), Staging((0, 1, 3, 3.2), (0.5, 3), _COARSE)


def _ride(_: Settings) -> Chosen:
    return s.Gamma(2, 2), s.Exponential(1), Staging((0, 4, 1, 2.6), (0.5, 2.5), _COARSE)


def _three(settings: Settings) -> Chosen:
    table = probability_table(settings, "d.table", "1:2/6;2:3/6;3:1/6")
    size = len(table.values)
    left, right, _ = fitted_steps(table)
    pad = 0.45 * (table.values[0] - left)
    highest = float(table.probabilities.max())
    most_c = max(2, float(np.ceil(1.2 * highest * size)))
    ceiling = 1.3 * max(most_c / size, highest)
    axes = (left + pad, right - pad / 3, 0.8 if highest < 0.7 else 1.1, ceiling)
    return table, counted(table.values, [1] * size), Staging(axes, (0.5, most_c))


def _normal(_: Settings) -> Chosen:
    return HalfNormal(), s.Exponential(1), _NORMAL


def _normal_with_rate(settings: Settings) -> Chosen:
    proposal = _sliding(settings, s.Exponential(0.5), "rate", "rate λ", (0.3, 1.6))
    return HalfNormal(), proposal, Staging((-3.5, 3.5, 0.6, 1.7), (0.5, 3), signed=True)


def _normal_from_cauchy(settings: Settings) -> Chosen:
    proposal = _sliding(settings, s.Cauchy(0, 1), "scale", "scale s", (0.5, 2.5))
    return s.Normal(0, 1), proposal, Staging((-5, 5, 0.6, 1), (0.5, 3))


def _cauchy(settings: Settings) -> Chosen:
    proposal = _sliding(settings, s.Normal(0, 1.5), "sd", "sd σ", (1, 3))
    return s.Cauchy(0, 1), proposal, Staging((-8, 8, 0.5, 0.6), (0.5, 2.5))


def _missed(settings: Settings) -> Chosen:
    proposal = _sliding(settings, s.Uniform(0, 1.5), "high", "high end b", (1, 3))
    return s.Exponential(1), proposal, Staging((0, 4, 1.7, 1.6), (0.5, 3))


def _pole(_: Settings) -> Chosen:
    return s.Beta(0.5, 0.5), s.Uniform(0, 1), Staging((0, 1, 3.6, 4.3), (0.5, 4))


def _zero(settings: Settings) -> Chosen:
    proposal = _sliding(settings, s.Gamma(2, 1), "shape", "shape r", (1, 3))
    return s.Exponential(1), proposal, Staging((0, 6, 1.2, 1.4), (0.5, 3.5))


EXAMPLES = {
    "polynomial": Example("20y(1 − y)³, from a uniform", _polynomial),
    "ride": Example("4y·exp(−2y), from an exponential", _ride),
    "three": Example("Three values, from equal chances", _three),
    "normal": Example("Normal, from an exponential", _normal),
    "normal-rate": Example("Normal: hunt for the best rate", _normal_with_rate),
    "normal-cauchy": Example("Normal, from a Cauchy", _normal_from_cauchy),
    "cauchy": Example("No c: Cauchy, from a normal", _cauchy),
    "missed": Example("No c: the proposal stops short", _missed),
    "pole": Example("No c: the target is unbounded", _pole),
    "zero": Example("No c: the proposal falls to 0", _zero),
}

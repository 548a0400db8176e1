"""The proposal's controls: the suggested one, a family with sliders, or a formula."""

import math
from dataclasses import replace

from lessons.authoring import Parameter, Settings, parameters_of, round_step, spelled
from lessons.workbench.controls import forget
from lessons.workbench.formulas import typed
from lessons.workbench.suggestions import Fitted
from lessons.workbench.target import Target
from sampling import Normal, Triangular
from sampling.distributions.base import DiscreteDistribution
from sampling.numerics.ratio import check_pair

_LABELS = {"a": "first shape", "b": "second shape", "sd": "sd", "p": "chance"}
_LABELS |= {"meanlog": "mean of ln y", "sdlog": "sd of ln y"}
_NONE_COVERS = ". No proposal on offer has a finite c. Type your own, or use inversion."


def choose_proposal(settings: Settings, target: Target) -> Target:
    """The proposal. Only a typed one has more to it than its distribution."""
    check_pair(target.distribution, target.distribution)
    suggestions = target.suggestions
    options = {"suggested": "Suggested"}
    options |= {key: fitted.label for key, fitted in suggestions.families.items()}
    options |= {} if target.labels else {"typed": "Typed"}
    if "proposal" in settings.edited:
        forget(settings, "g", "g.", "c", "axes")
    elif settings.edited and settings.texts.get("proposal") not in options:
        forget(settings, "proposal")  # it suited the last target
    key = settings.choice("proposal", "Proposal", options, inline=True)
    if key == "typed":
        kind = "pmf" if isinstance(target.distribution, DiscreteDistribution) else "pdf"
        return typed(settings, "g", "Proposal's formula", kind, _first_formula(target), {})
    if key == "suggested":
        best = suggestions.families[suggestions.best]
        none = "" if math.isfinite(suggestions.c) else _NONE_COVERS
        settings.add("note", "suggestion", "", text=best.words + none)
        return Target(best.make(**best.numbers))
    fitted = suggestions.families[key]
    numbers = {
        p.name: settings.slider(f"g.{p.name}", _around(p, fitted))
        for p in parameters_of(fitted.family)
    }
    return Target(fitted.make(**numbers))


def _around(declared: Parameter, fitted: Fitted) -> Parameter:
    """The family's parameter, with a slider around its fitted value."""
    value = fitted.numbers[declared.name]
    if declared.whole:
        step, low, high = 1.0, 1.0, 2 * value
    elif declared.name == "meanlog":
        step, low, high = 0.05, value - 1.5, value + 1.5
    elif declared.name in ("low", "high", "loc", "mode") or (
        fitted.family is Normal and declared.name == "mean"
    ):
        step = round_step(fitted.spread / 40)
        low, high = value - 30 * step, value + 30 * step
        if fitted.family is Triangular:  # the three sliders stop short of each other
            others = fitted.numbers.values()
            low = max([low, *((2 * value + other) / 3 for other in others if other < value)])
            high = min([high, *((2 * value + other) / 3 for other in others if other > value)])
    else:
        step = 10.0 ** (math.floor(math.log10(value)) - 1)
        low, high = step * round(value / 3 / step), min(3 * value, declared.most or math.inf)
    usual = float(f"{low:.12g}"), float(f"{high:.12g}")
    return replace(declared, label=_label(declared), default=value, usual=usual, step=step)


def _label(declared: Parameter) -> str:
    """Without the family's letter, which the target's formula may use for something else."""
    words = declared.label.rpartition(" ")[0].lower()
    return f"Proposal's {_LABELS.get(declared.name, words)}"


def _first_formula(target: Target) -> str:
    """A proposal to start typing from: flat, or with heavy tails."""
    low, high = target.distribution.support
    if isinstance(target.distribution, DiscreteDistribution):
        first = math.floor(max(low, target.distribution.quantile(1e-9) - 100))
        last = math.ceil(high) if high - first < 10_000 else None
        listing = f"k = {first}, {first + 1}, ..."
        if last is not None:
            return f"1, {listing}, {max(last, first + 2)}"
        return f"1/(k {_minus(first - 1)})^2, {listing}"
    if math.isfinite(high - low):
        return f"1, {spelled(low)} <= x <= {spelled(high)}"
    centre, scale = target.suggestions.families["cauchy"].numbers.values()
    return f"1/({scale**2:.2g} + (x {_minus(centre)})^2)"


def _minus(number: float) -> str:
    return f"{'-' if number >= 0 else '+'} {spelled(abs(number))}"

"""A model's formulas, rewritten so that binary rounding decides nothing (see `formula/ties.py`)."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from lessons.simulate.problem.dependent import Dependent
from lessons.simulate.problem.laws import Variable
from lessons.simulate.problem.mixtures import Mixture
from lessons.simulate.problem.summaries import Summary
from sampling import Uniform
from sampling.distributions.base import ContinuousDistribution, DiscreteDistribution, values_between
from sampling.distributions.counting import Counting
from variate_lab.inputs.formula import Formula
from variate_lab.inputs.formula.ties import (
    HEAVY_LOSS,
    Accuracy,
    Rounding,
    accuracy_of,
    magnitude,
    one_of,
    snapped_to_whole,
    total,
    with_ties,
)
from variate_lab.inputs.formula.tree import call, literal, name

_MOST_SEEN = 500  # of a distribution's values; a longer list goes on as it began
_TAILS = np.array([1e-12, 1 - 1e-12])


class Ties:
    """The accuracy of each name so far, and the summaries that the rewritten formulas use."""

    def __init__(
        self,
        variables: Mapping[str, Variable],
        sliders: Mapping[str, float],
        summaries: Mapping[str, Summary],
        *,
        short: bool,
    ) -> None:
        """`short` says that the uniforms have few digits."""
        alike = {variable: _accuracy(variable, short=short) for variable in set(variables.values())}
        self.known = {letter: accuracy_of([value]) for letter, value in sliders.items()}
        for each, variable in variables.items():
            found = alike[variable]
            self.known[each] = replace(found, continuous=frozenset([each] * bool(found.continuous)))
        self.summaries: dict[str, Summary] = {}
        self._typed = summaries
        self._summarise()

    def _summarise(self) -> None:
        """Rewrite the summaries whose names are all known. One that uses g waits for it."""
        for stand_in, summary in self._typed.items():
            if stand_in not in self.known and self.known.keys() >= {*summary.names}:
                self.known[stand_in] = self._summarised(stand_in, summary)

    def formula(self, typed: Formula, called: str = "") -> Formula:
        """The formula with its snaps. Later ones may use it by the name that it is `called`."""
        tree, accuracy = with_ties(typed.expanded, self.known)
        if called:
            self.known[called] = accuracy
            self._summarise()
        return Formula(tree)

    def variable(self, variable: Variable) -> Variable:
        if not isinstance(variable, Dependent):
            return variable
        family, arguments = variable.family, []
        for word, typed in variable.arguments:
            tree, accuracy = with_ties(typed.expanded, self.known, decisive=family.discrete)
            whole = family.parameters[family.parameter_for(word)].whole
            arguments.append((word, Formula(snapped_to_whole(tree, accuracy) if whole else tree)))
        return Dependent(family, tuple(arguments))

    def _any_of(self, members: list[str]) -> Accuracy:
        """For the first of a list's variables, as it stands for each in turn."""
        found = one_of([self.known[each] for each in members])
        return replace(found, continuous=frozenset(members[: bool(found.continuous)]))

    def _summarised(self, stand_in: str, summary: Summary) -> Accuracy:
        """Keep the summary with its terms rewritten, and return its accuracy."""
        parts, bounds, found = [], [], []
        for part in summary.parts:
            moving = {each: self._any_of(part.members(each)) for each in part.moving}
            tree, accuracy = with_ties(part.first.expanded, self.known | moving)
            bound = total([magnitude(part.first.expanded, accuracy), accuracy.size])
            parts.append(replace(part, first=Formula(tree)))
            bounds.append((part, bound or literal(0)))
            found.append(accuracy)
        operation, length = summary.operation, summary.length and self.formula(summary.length)
        count = length.tree if length else literal(summary.count)
        varying = one_of([*found, *(self.known[each] for each in summary.names)]).continuous
        terms = replace(one_of(found), continuous=varying)
        if length:  # with no terms it has an exact value, which can tie
            terms = replace(terms, rounding=max(terms.rounding, Rounding.EXACT))
        self.summaries[stand_in] = summary = replace(summary, parts=tuple(parts), length=length)
        spread, exact = operation in ("sd", "var"), terms.rounding == Rounding.EXACT
        result = replace(terms, signed=terms.signed and not spread, size=None)
        if terms.rounding == Rounding.NO_SUCH_VALUES or (exact and not spread):
            return (
                replace(result, rounding=Rounding.NEAREST)
                if exact and operation == "mean"
                else result
            )
        if operation in ("min", "max") and not terms.size:
            return result
        result = replace(result, rounding=Rounding.DRIFTING)
        if operation == "prod" or exact or not (terms.signed or terms.size or spread):
            loss = HEAVY_LOSS if terms.size else count
            return replace(result, size=call("*", loss, magnitude(name(stand_in), result)))
        # The terms may cancel, so the error depends on the largest of them.
        largest = f"largest{stand_in}"
        bounded = tuple(replace(part, first=Formula(bound)) for part, bound in bounds)
        self.summaries[largest] = replace(
            summary, operation="sum" if length else "max", parts=bounded
        )
        if operation == "sum" and not length:
            count = literal(summary.count**2)
        size = call("*", count, name(largest))
        if operation == "var":
            size = call("*", size, call("sqrt", name(stand_in)))
        return replace(result, size=size, blurred_zero=True)


def _accuracy(variable: Variable, *, short: bool) -> Accuracy:
    """If it is at all continuous, it varies with a placeholder for the variable's name."""
    if isinstance(variable, Mixture):
        return one_of([_accuracy(part, short=short) for part in variable.parts])
    if isinstance(variable, Dependent):
        family = variable.family
        signed = "low" in family.parameters or family.make().support[0] < 0
        whole, continuous = family.discrete, not family.discrete
    else:
        signed, whole = variable.support[0] < 0, isinstance(variable, Counting)
        continuous = isinstance(variable, ContinuousDistribution)
    if whole:
        return Accuracy(Rounding.EXACT, signed)
    if isinstance(variable, DiscreteDistribution):
        low, high = variable.quantile(_TAILS)
        return accuracy_of([*values_between(variable, low, high, _MOST_SEEN), high])
    if short and isinstance(variable, Uniform) and variable.low < 0:  # low + (high − low)u cancels
        return Accuracy(Rounding.DRIFTING, size=literal(-variable.low), blurred_zero=True)
    rounding = Rounding.NO_SUCH_VALUES if continuous and not short else Rounding.DRIFTING
    return Accuracy(rounding, signed, frozenset("?"))

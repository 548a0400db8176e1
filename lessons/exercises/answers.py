"""The three things that an exercise can ask for: a number, a choice and a formula."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from lessons.exercises import formula_check
from lessons.exercises.typed import formula_in_u, number_in
from lessons.exercises.verdict import Mistake, Verdict
from sampling import InputError
from sampling.arrays import Floats
from sampling.distributions.base import ContinuousDistribution

TOLERANCE = 0.01
_APART = 3  # tolerances between any two known answers, so that no typed one can match both
_GRID = (np.arange(4000) + 0.5) / 4000
_SLIP = 2 / len(_GRID)  # a formula that folds [0, 1], as |2u − 1| does, lands between the points


@dataclass(frozen=True)
class Number:
    """An `exact` one is a count or an entry of a table. Any other may be off by the tolerance."""

    label: str
    answer: float
    mistakes: Sequence[Mistake[float]] = ()
    exact: bool = False

    @property
    def rule(self) -> str:
        if self.exact:
            return "Whole numbers must be exact."
        return f"Within {TOLERANCE:.0%} is right. You may type 0.25, 1/4 or ln(4/3)."

    @property
    def fair(self) -> bool:
        known = [self.answer, *(mistake.answer for mistake in self.mistakes)]
        if not all(map(math.isfinite, known)):
            return False
        return not any(self._near(a, b, _APART) for a, b in combinations(known, 2))

    def _near(self, a: float, b: float, tolerances: float = 1) -> bool:
        allowed = 0 if self.exact else tolerances * TOLERANCE * abs(b)
        return abs(a - b) <= allowed + 1e-9

    def judge(self, typed: str) -> Verdict:
        try:
            value, read_as = number_in(typed, large=self.exact or self.answer >= 100)
        except InputError as error:
            return Verdict("unread", str(error))
        if self._near(value, self.answer):
            return Verdict("right", read_as=read_as)
        for mistake in self.mistakes:
            if self._near(value, mistake.answer):
                return Verdict("wrong", mistake.why, read_as)
        if self._near(value, self.answer, _APART):
            return Verdict("wrong", "That is close. If you rounded, keep more digits.", read_as)
        return Verdict("wrong", read_as=read_as)


@dataclass(frozen=True)
class Choice:
    """Every wrong option is a known mistake."""

    label: str
    options: Sequence[str]
    answer: str
    mistakes: Sequence[Mistake[str]]
    rule = ""

    @property
    def fair(self) -> bool:
        known = [self.answer, *(mistake.answer for mistake in self.mistakes)]
        return len(set(known)) == len(known) and sorted(known) == sorted(self.options)

    def judge(self, typed: str) -> Verdict:
        if typed == self.answer:
            return Verdict("right")
        for mistake in self.mistakes:
            if typed == mistake.answer:
                return Verdict("wrong", mistake.why)
        return Verdict("unread", "Choose one of these.")


def choice(label: str, answer: str, why_not: dict[str, str]) -> Choice:
    """`why_not` holds the options in order, each with what to say when it is the wrong one."""
    mistakes = [Mistake(option, why) for option, why in why_not.items() if option != answer]
    return Choice(label, list(why_not), answer, mistakes)


@dataclass(frozen=True)
class FormulaInU:
    """A formula in u, judged by its values against the target's quantiles.

    `answer` is one way to type the inverse. With `any_generator`, any other formula that gives
    the target is right too.
    """

    label: str
    target: ContinuousDistribution
    answer: str
    mistakes: Sequence[Mistake[str]] = ()
    any_generator: bool = False
    rule = (
        "Type a formula in u, such as 2 + sqrt(1 − u). Any form passes whose values are right to "
        f"{TOLERANCE:.0%} of their spread."
    )

    @property
    def fair(self) -> bool:
        wrong = self._mistaken_values()
        if any(self._generates(values, _APART) for values in wrong):
            return False
        return not any(_alike(a, b, _APART) for a, b in combinations(wrong, 2))

    def _mistaken_values(self) -> list[Floats]:
        return [formula_in_u(mistake.answer)[0](_GRID) for mistake in self.mistakes]

    def _generates(self, values: Floats, tolerances: float = 1) -> bool:
        """Whether these are the target's quantiles in some order."""
        if not np.isfinite(values).all():
            return False
        least, most = (self.target.quantile(np.clip(_GRID + by, 0, 1)) for by in (-_SLIP, _SLIP))
        ordered = np.sort(values)
        nearest = np.clip(ordered, np.maximum(least, self.target.support[0]), most)
        return _alike(ordered, nearest, tolerances)

    def judge(self, typed: str) -> Verdict:
        try:
            formula, read_as = formula_in_u(typed)
            values = formula(_GRID)
            verdict = replace(self._judge_values(values), read_as=read_as)
            if verdict.mark == "right":
                return verdict
            return replace(verdict, check=formula_check.run(formula, self.target))
        except InputError as error:
            return Verdict("unread", str(error))

    def _judge_values(self, values: Floats) -> Verdict:
        if _alike(values, self.target.quantile(_GRID)):
            return Verdict("right")
        if self._generates(values):
            if self.any_generator:
                return Verdict("right")
            words = "This is a valid generator: its draws have the right distribution. "
            if _alike(values[::-1], self.target.quantile(_GRID)):
                words += "It is $F^{-1}(1 - u)$, and $1 - U$ is as uniform as $U$. "
            words += "But it is not the inverse, which rises with $u$ and solves $F(x) = u$."
            return Verdict("valid", words)
        wrong = self._mistaken_values()
        for order in (values, values[::-1]):  # a slip is the same with u in place of 1 − u
            for mistake, known in zip(self.mistakes, wrong, strict=True):
                if _alike(order, known):
                    return Verdict("wrong", mistake.why)
        return Verdict("wrong", "Its draws don't follow the target.")


def _alike(values: Floats, wanted: Floats, tolerances: float = 1) -> bool:
    """Each may be off by a share of the quartiles' distance and of its own from the median."""
    defined = np.isfinite(wanted)
    if not np.array_equal(np.isfinite(values), defined):
        return False
    if not defined.any():
        return True
    values, wanted = values[defined], wanted[defined]
    first, median, third = np.sort(wanted)[len(wanted) * np.array([1, 2, 3]) // 4]
    allowed = tolerances * TOLERANCE * (third - first + np.abs(wanted - median))
    return bool(np.all(np.abs(values - wanted) <= allowed + 1e-9))

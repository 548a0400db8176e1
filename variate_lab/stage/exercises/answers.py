"""The three things that an exercise can ask for: a number, a choice and a formula.

The browser judges numbers and choices, in `player/practice/verdicts.js`. Formulas are judged here,
and `formula_table.py` prepares them for a browser that has no server. Each has a `rule`, which
tells the student how it is judged, and is `fair` if its known answers can all be told apart.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import Generic, Literal, TypeVar

import numpy as np

from sampling import InputError
from sampling.arrays import Floats
from sampling.distributions.base import ContinuousDistribution
from variate_lab.stage.exercises import formula_check
from variate_lab.stage.exercises.typed import formulas_in

T = TypeVar("T")

TOLERANCE = 0.01
_APART = 3  # tolerances between any two known answers, so that no typed one can match both
_BEST_FIRST = ("right", "valid", "wrong")
GRID = (np.arange(4000) + 0.5) / 4000
_SLIP = 2 / len(GRID)  # a formula that folds [0, 1], as |2u − 1| does, lands between the points


@dataclass(frozen=True)
class Mistake(Generic[T]):
    """The answer that a known mistake leads to, and its explanation in Markdown.

    A formula's mistake is also known with 1 − u in place of u. Where `why` would be untrue of that,
    `mirrored` is said instead.
    """

    answer: T
    why: str
    mirrored: str = ""


@dataclass(frozen=True)
class Verdict:
    """`valid` is sound, but not what was asked for. `unread` is not counted as a try.

    `words` is Markdown, `read_as` is LaTeX, and `check` is what a formula gave when it was run.
    `problem` says why an answer is unread, or why a wrong one may have been misread, which is no
    try either. It is plain text, since it may quote the student.
    """

    mark: Literal["right", "valid", "wrong", "unread"]
    words: str = ""
    read_as: str = ""
    check: formula_check.FormulaCheck | None = None
    problem: str = ""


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
        return not any(self._near(a, b) for a, b in combinations(known, 2))

    def tolerance(self, known: float) -> float:
        """How far an answer may be from a known one, right or mistaken, and be taken for it."""
        return 0 if self.exact else TOLERANCE * abs(known)

    def _near(self, a: float, b: float) -> bool:
        return abs(a - b) <= _APART * self.tolerance(b) + 1e-9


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


def choice(label: str, answer: str, why_not: dict[str, str]) -> Choice:
    """`why_not` holds the options in order, each with what to say when it is the wrong one."""
    mistakes = [Mistake(option, why) for option, why in why_not.items() if option != answer]
    return Choice(label, list(why_not), answer, mistakes)


@dataclass(frozen=True)
class FormulaInU:
    """A formula in u, judged by its values against the target's quantiles.

    `answer` is one way to type the inverse. With `any_generator`, any other formula that gives
    the target is right too. A lecturer's question has no `target` but the one that `answer` gives.
    """

    label: str
    target: ContinuousDistribution | None
    answer: str
    mistakes: Sequence[Mistake[str]] = ()
    any_generator: bool = False
    rule = (
        "Type a formula in u, such as 2 + sqrt(1 − u). Any form passes whose values are right to "
        f"{TOLERANCE:.0%} of their spread."
    )

    @property
    def fair(self) -> bool:
        wrong = self.mistaken_values
        if any(self._generates(values, _APART) for values in wrong):
            return False
        return not any(alike(a, b, _APART) for a, b in combinations(wrong, 2))

    def quantile(self, u: Floats) -> Floats:
        return self.target.quantile(u) if self.target else formulas_in(self.answer)[0].value(u)

    @cached_property
    def values(self) -> Floats:
        return self.quantile(GRID)

    @cached_property
    def sorted_bounds(self) -> tuple[Floats, Floats]:
        """Between these lie a valid generator's values, once they are sorted."""
        least, most = (self.quantile(np.clip(GRID + by, 0, 1)) for by in (-_SLIP, _SLIP))
        lowest = self.target.support[0] if self.target else -np.inf
        return np.fmax(least, lowest), np.fmin(most, np.inf)

    @cached_property
    def mistaken_values(self) -> list[Floats]:
        return [formulas_in(mistake.answer)[0].value(GRID) for mistake in self.mistakes]

    def _generates(self, values: Floats, tolerances: float = 1) -> bool:
        """Whether these are the target's quantiles in some order."""
        if not np.isfinite(values).all():
            return False
        ordered = np.sort(values)
        return alike(ordered, np.clip(ordered, *self.sorted_bounds), tolerances)

    def judge(self, typed: str) -> Verdict:
        try:
            judged = [(self._judge_values(m.value(GRID)), m) for m in formulas_in(typed)]
            verdict, meaning = min(judged, key=lambda pair: _BEST_FIRST.index(pair[0].mark))
            verdict = replace(verdict, read_as=meaning.formula.latex)
            if verdict.mark == "right":
                return verdict
            check = formula_check.run(meaning.value, self.target) if self.target else None
            doubt = meaning.doubt if verdict.mark == "wrong" else ""
            return replace(verdict, check=check, problem=doubt)
        except InputError as error:
            return Verdict("unread", problem=str(error))

    def _judge_values(self, values: Floats) -> Verdict:
        if alike(values, self.values):
            return Verdict("right")
        if self._generates(values):
            if self.any_generator:
                return Verdict("right")
            words = "This is a valid generator: its draws have the right distribution. "
            if alike(values[::-1], self.values):
                words += "It is $F^{-1}(1 - u)$, and $1 - U$ is as uniform as $U$. "
            words += "But it is not the inverse, which rises with $u$ and solves $F(x) = u$."
            return Verdict("valid", words)
        wrong = list(zip(self.mistakes, self.mistaken_values, strict=True))
        for mistake, known in wrong:
            if _same_formula(values, known):
                return Verdict("wrong", mistake.why)
        for mistake, known in wrong:
            if _same_formula(values[::-1], known):
                return Verdict("wrong", mistake.mirrored or mistake.why)
        return Verdict("wrong", "Its draws don't follow the target.")


Part = Number | Choice | FormulaInU


def _same_formula(values: Floats, known: Floats) -> bool:
    """A wrong formula's spread can be vast, so each value must also be near in its own terms."""
    near = np.allclose(values, known, rtol=_APART * TOLERANCE, atol=TOLERANCE, equal_nan=True)
    return near and alike(values, known)


def alike(values: Floats, wanted: Floats, tolerances: float = 1) -> bool:
    """Whether each is within its margin, or has no value where none is wanted."""
    defined = np.isfinite(wanted)
    if not np.array_equal(np.isfinite(values), defined):
        return False
    if not defined.any():
        return True
    allowed = tolerances * margins(wanted)[defined]
    return bool(np.all(np.abs(values[defined] - wanted[defined]) <= allowed + 1e-9))


def margins(wanted: Floats) -> Floats:
    """A share of the quartiles' distance, and of each value's own distance from the median."""
    ordered = np.sort(wanted[np.isfinite(wanted)])
    if not len(ordered):
        return wanted
    first, median, third = ordered[len(ordered) * np.array([1, 2, 3]) // 4]
    return np.asarray(TOLERANCE * (third - first + np.abs(wanted - median)))

"""One number from many terms in each draw: X1 + ... + X100, or median(X, Y, Z)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from lessons.authoring import Floats
from lessons.simulate.problem.names import numbered, shifted
from sampling import InputError
from variate_lab.inputs.formula import Formula
from variate_lab.inputs.formula.tree import Node, name, substitute, walk

UNEVEN = (
    "The terms either side of the dots must be alike but for their variables' numbers, as in "
    "X1^2 + ... + X9^2. To divide or scale a whole sum, put it in brackets."
)

# Each by its name in R, with NumPy's function and how a program calls that.
OPERATIONS: dict[str, tuple[Callable[..., Any], str]] = {
    "sum": (np.sum, "np.sum({}, axis=0)"),
    "prod": (np.prod, "np.prod({}, axis=0)"),
    "min": (np.min, "np.min({}, axis=0)"),
    "max": (np.max, "np.max({}, axis=0)"),
    "mean": (np.mean, "np.mean({}, axis=0)"),
    "median": (np.median, "np.median({}, axis=0)"),
    "sd": (partial(np.std, ddof=1), "np.std({}, axis=0, ddof=1)"),
    "var": (partial(np.var, ddof=1), "np.var({}, axis=0, ddof=1)"),
}
# Those that a list of random length allows, each with its value when there are no terms.
RAGGED: dict[str, tuple[np.ufunc, float]] = {
    "sum": (np.add, 0),
    "prod": (np.multiply, 1),
    "min": (np.minimum, np.inf),
    "max": (np.maximum, -np.inf),
}
_TERM_COST = 20  # nanoseconds to gather a term and, at worst, to sort it into place


@dataclass(frozen=True)
class Terms:
    """`count` terms. From each to the next, the `moving` variables' numbers rise by `step`."""

    first: Formula
    moving: tuple[str, ...] = ()
    count: int = 1
    step: int = 1

    def members(self, moving: str) -> list[str]:
        """The variables that take this one's place, term by term."""
        return [shifted(moving, i * self.step) for i in range(self.count)]

    @property
    def last(self) -> Formula:
        ends = {each: name(self.members(each)[-1]) for each in self.moving}
        return Formula(substitute(self.first.tree, ends))


@dataclass(frozen=True)
class Summary:
    """One of the `OPERATIONS`, on all the terms of its parts.

    With a `length`, its one part is a formula in which each of the `lists` stands for its terms.
    """

    operation: str
    parts: tuple[Terms, ...]
    length: Formula | None = None
    lists: tuple[str, ...] = ()

    @property
    def count(self) -> int:
        return sum(part.count for part in self.parts)

    @property
    def cost(self) -> int:
        return sum(
            part.count * (part.first.cost + _TERM_COST * max(1, len(part.moving)))
            for part in self.parts
        )

    @property
    def names(self) -> list[str]:
        """Every name that a term uses."""
        return [
            member
            for part in self.parts
            for each in part.first.names
            for member in (part.members(each) if each in part.moving else [each])
        ] + [*(self.length.names if self.length else ())]

    def evaluate(self, column: Callable[[str], Floats | float], draws: int) -> Floats:
        """Its value in each draw, given the values of each name."""
        if self.length:
            return self._ragged(column, self.length)
        rows = []
        for part in self.parts:
            given = {each: column(each) for each in part.first.names}
            given |= {each: np.array([*map(column, part.members(each))]) for each in part.moving}
            rows.append(np.broadcast_to(part.first.evaluate(given), (part.count, draws)))
        with np.errstate(all="ignore"):
            return np.asarray(OPERATIONS[self.operation][0](np.concatenate(rows), axis=0), float)

    def _ragged(self, column: Callable[[str], Floats | float], length: Formula) -> Floats:
        lengths = length.evaluate({each: column(each) for each in length.names}).round().astype(int)
        term, (operation, empty) = self.parts[0].first, RAGGED[self.operation]
        given = {each: column(each) for each in term.names}
        for each in given.keys() - self.lists:
            given[each] = np.broadcast_to(given[each], lengths.shape).repeat(lengths)
        values, starts = np.full(len(lengths), float(empty)), np.cumsum(lengths) - lengths
        with np.errstate(all="ignore"):
            values[lengths > 0] = operation.reduceat(term.evaluate(given), starts[lengths > 0])
        return values


def filled_in(typed: Sequence[Node | None]) -> tuple[Terms, ...]:
    """The terms of a list in which None stands for dots. Two before the dots set the step."""
    parts: list[Terms] = []
    for i, tree in enumerate(typed):
        if tree and (i == 0 or typed[i - 1]):
            parts.append(Terms(Formula(tree)))
        elif tree is None:
            last = typed[i + 1] if i + 1 < len(typed) else None
            if not (parts and last and parts[-1].count == 1):
                raise InputError(UNEVEN)
            parts.append(_up_to(last, parts))
    return tuple(parts)


def _up_to(last: Node, parts: list[Terms]) -> Terms:
    """Take from the end of `parts` the terms that lead to `last`, and join them to it."""
    first = parts.pop().first
    if not (shift := _shift(first.tree, last)):
        raise InputError(UNEVEN)
    step = 1 if shift[1] > 0 else -1
    if parts and parts[-1].count == 1 and (whole := _shift(parts[-1].first.tree, last)):
        step, shift, first = whole[1] - shift[1], whole, parts.pop().first
    moving, distance = shift
    if step * distance <= 0 or distance % step:
        raise InputError("Counting on from the terms before the dots never reaches the last one.")
    while parts and parts[-1].count == 1:  # as in X1 + X2 + X3 + ... + X9
        earlier = _shift(parts[-1].first.tree, last)
        if not earlier or earlier[1] != distance + step:
            break
        first, (moving, distance) = parts.pop().first, earlier
    return Terms(first, moving, distance // step + 1, step)


def _shift(first: Node, last: Node) -> tuple[tuple[str, ...], int] | None:
    """The variables whose numbers differ between two like terms, and by how much."""
    distances = {
        a.text: later[1] - earlier[1]
        for a, b in zip(walk(first), walk(last), strict=False)
        if a.op == b.op == "name" and a != b
        if (earlier := numbered(a.text)) and (later := numbered(b.text))
    }
    if len(set(distances.values())) != 1:
        return None
    moved = substitute(first, {each: name(shifted(each, by)) for each, by in distances.items()})
    return (tuple(distances), max(distances.values())) if moved == last else None

"""The record of what was read and what was skipped."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np

from sampling.arrays import Ints
from sampling.distributions.table import Discrete
from sampling.errors import InputError
from variate_lab.inputs.data.classes import Grouped, grouped

_LISTED = 5
_CODE = re.compile(r"-9+(?:\.9+)?|-999\.25|99+(?:\.9+)?|-8888*|-7777*|-32768")


def quoted(text: str) -> str:
    """A cell's text for a message."""
    return f"“{text[:39]}…”" if len(text) > 40 else f"“{text}”"


@dataclass(frozen=True)
class Skipped:
    """Rows that were left out for one reason. `rows` numbers the first few, from 1."""

    reason: str
    count: int
    rows: tuple[int, ...]
    every: Ints = field(default_factory=lambda: np.zeros(0, int), repr=False, compare=False)

    def __str__(self) -> str:
        listed = ", ".join(f"{row:,}" for row in self.rows)
        more = f" and {self.count - len(self.rows):,} more" if self.count > len(self.rows) else ""
        return f"{'Row' if self.count == 1 else 'Rows'} {listed}{more}: {self.reason}."


def skipping(reason: str, rows: Sequence[int] | Ints) -> tuple[Skipped, ...]:
    """The entry for these rows, if there are any."""
    first = tuple(map(int, rows[:_LISTED]))
    return (Skipped(reason, len(rows), first, np.asarray(rows)),) if first else ()


@dataclass(frozen=True)
class Reading:
    """How data became a distribution. `rows` counts those that were used.

    `unused` names the columns that gave neither values nor weights.
    """

    kind: Literal["observations", "counts", "probabilities", "weights"]
    rows: int
    column: str = ""
    weights: str = ""
    columns: tuple[str, ...] = ()
    skipped: tuple[Skipped, ...] = ()
    notes: tuple[str, ...] = ()
    unused: tuple[str, ...] = ()

    def __str__(self) -> str:
        unused = [f"Not used: {', '.join(map(quoted, self.unused))}."] if self.unused else []
        skipped = [f"Skipped: {skip}" for skip in self.skipped]
        return "\n".join([self.summary, *self.notes, *unused, *skipped])

    @property
    def summary(self) -> str:
        """One sentence."""
        source = f" from {quoted(self.column)}" if self.column else ""
        plural = "" if self.rows == 1 else "s"
        if self.kind == "observations":
            return f"Read {self.rows:,} observation{plural}{source}."
        weights = f" from {quoted(self.weights)}" if self.weights else ""
        return f"Read {self.rows:,} value{plural}{source}, with {self.kind}{weights}."


class Data(Discrete):
    """A table that was made from data. `reading` says how."""

    reading: Reading

    @cached_property
    def suspect(self) -> float | None:
        """A value like -999 at either end, apart from the rest: perhaps a code for "missing"."""
        if self.labelled or len(self.values) < 3:
            return None
        ends = [*self.values[:2].tolist(), *self.values[-2:].tolist()]
        codes = [value for value in ends if _CODE.fullmatch(f"{value:.12g}")]
        rest = self.values[~np.isin(self.values, codes)].tolist()
        for code in codes if len(rest) > 1 else ():
            low, high = rest[0], rest[-1]
            if code < 0 <= low or max(low - code, code - high) > 2 * (high - low) + abs(code) / 4:
                return float(code)
        return None

    def grouped(self) -> Grouped:
        """The continuous distribution of a table of classes such as 10-20, even within each."""
        if not self.labelled:
            raise InputError("Only a table whose values are classes, such as 10-20, is grouped.")
        return grouped(self.values.tolist(), self.probabilities.tolist())

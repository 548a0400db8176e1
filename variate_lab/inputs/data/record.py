"""The record of what was read and what was skipped, and the questions that a reading may ask."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from sampling.arrays import Ints
from sampling.distributions.table import Discrete
from sampling.errors import InputError
from variate_lab.inputs.data.classes import Grouped, grouped

_LISTED = 5
KEEP = "keep"  # among the codes for "missing", it says that any others are real values


def quoted(text: str) -> str:
    """A cell's text for a message."""
    return f"“{text[:39]}…”" if len(text) > 40 else f"“{text}”"


class Button(NamedTuple):
    """An answer on the page, which gives the setting `key` this `text`."""

    label: str
    key: str
    text: str


class Question(InputError):
    """Data that can be read in several ways. A program gets `advice`, and the page buttons."""

    def __init__(self, words: str, advice: str = "", *buttons: Button) -> None:
        super().__init__(f"{words} {advice}".strip())
        self.words, self.buttons = words, buttons


@dataclass(frozen=True)
class Answers:
    """What the user has settled about the cells."""

    codes: tuple[float, ...] = ()  # numbers that stand for no value
    keep: bool = False  # any other number that looks like a code is a value
    labels: bool | None = None  # whether words among numbers make labels, or are left out
    rescale: bool = False  # the weights count as they are, whatever they add up to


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

    def grouped(self) -> Grouped:
        """The continuous distribution of a table of classes such as 10-20, even within each."""
        if not self.labelled:
            raise InputError("Only a table whose values are classes, such as 10-20, is grouped.")
        return grouped(self.values.tolist(), self.probabilities.tolist())

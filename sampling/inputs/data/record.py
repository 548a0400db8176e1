"""The record of what was read and what was skipped."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from sampling.distributions.table import Discrete

_LISTED = 5


def quoted(text: str) -> str:
    """A cell's text for a message."""
    return f"“{text[:39]}…”" if len(text) > 40 else f"“{text}”"


@dataclass(frozen=True)
class Skipped:
    """Rows that were left out for one reason. `rows` numbers the first few, from 1."""

    reason: str
    count: int
    rows: tuple[int, ...]

    def __str__(self) -> str:
        listed = ", ".join(f"{row:,}" for row in self.rows)
        more = f" and {self.count - len(self.rows):,} more" if self.count > len(self.rows) else ""
        return f"{'Row' if self.count == 1 else 'Rows'} {listed}{more}: {self.reason}."


def skipping(reason: str, rows: Sequence[int]) -> tuple[Skipped, ...]:
    """The entry for these rows, if there are any."""
    return (Skipped(reason, len(rows), tuple(map(int, rows[:_LISTED]))),) if len(rows) else ()


@dataclass(frozen=True)
class Reading:
    """How data became a distribution. `rows` counts those that were used."""

    kind: Literal["observations", "counts", "probabilities", "weights"]
    rows: int
    column: str = ""
    weights: str = ""
    columns: tuple[str, ...] = ()
    skipped: tuple[Skipped, ...] = ()
    notes: tuple[str, ...] = ()

    def __str__(self) -> str:
        return "\n".join([self.summary, *self.notes, *(f"Skipped: {s}" for s in self.skipped)])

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

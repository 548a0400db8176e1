"""The visitor's distribution, with what the page says about it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from lessons.authoring import fitted_axes
from lessons.scenes.partition.film import MOST_PIECES, fitted_steps
from lessons.workbench.reading import Read
from lessons.workbench.suggestions import Suggestions, suggest
from sampling.distributions.base import Distribution
from variate_lab.inputs.data.record import Data, Reading

_MOST_NAMED = MOST_PIECES - 4
_LONGEST_SEARCH = 600  # nanoseconds, in a table too long for the processor's cache
_LONGEST_NAME = 14  # of a label in the picture


@dataclass(frozen=True)
class Target:
    """`labels` name the values 0, 1, 2, …, if they have names.

    `latex` is printed from a parsed formula. `notes` and `warning` are plain text
    that may quote the visitor. `cost` is about the nanoseconds that its height at one place takes.
    `read` is how her table was taken. A `made_up` target stands in until one can be.
    """

    distribution: Distribution
    labels: Sequence[str] = ()
    latex: str = ""
    reading: Reading | None = None
    notes: Sequence[str] = ()
    warning: str = ""
    cost: int = 0
    read: Read | None = None
    made_up: bool = False

    @cached_property
    def suggestions(self) -> Suggestions:
        return suggest(self.distribution)

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The labels as the picture shows them, unless they are too many."""
        return tuple(map(_short, self.labels)) if len(self.labels) <= _MOST_NAMED else ()


def table_target(table: Data) -> Target:
    """The target of a table, which is refused if its values are too extreme to draw."""
    (fitted_steps if len(table.values) <= _MOST_NAMED else fitted_axes)(table.numbered)
    labels = table.values.tolist() if table.labelled else ()
    notes = []
    if len(labels) > _MOST_NAMED:
        notes.append(f"The picture numbers the {len(labels):,} labels from 0. The CSV names them.")
    cost = min(len(table.values) // 50, _LONGEST_SEARCH)
    return Target(table.numbered, labels, reading=table.reading, notes=notes, cost=cost)


def _short(label: str) -> str:
    """Long labels often begin alike, so their ends are kept too."""
    return label if len(label) <= _LONGEST_NAME else f"{label[: _LONGEST_NAME - 5]}…{label[-4:]}"

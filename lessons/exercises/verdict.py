"""What a student is told about an answer."""

from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

from lessons.exercises.formula_check import FormulaCheck

T = TypeVar("T")


@dataclass(frozen=True)
class Mistake(Generic[T]):
    """The answer that a known mistake leads to, and its explanation in Markdown."""

    answer: T
    why: str


@dataclass(frozen=True)
class Verdict:
    """`valid` is sound, but not what was asked for. `unread` is not counted as a try.

    `words` is Markdown, except in an `unread` verdict, where it is plain text that may quote the
    student. `read_as` is LaTeX, and `check` is what a formula gave when it was run.
    """

    mark: Literal["right", "valid", "wrong", "unread"]
    words: str = ""
    read_as: str = ""
    check: FormulaCheck | None = None

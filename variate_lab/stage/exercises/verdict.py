"""What a student is told about an answer."""

from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

from variate_lab.stage.exercises.formula_check import FormulaCheck

T = TypeVar("T")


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

    `words` is Markdown, except in an `unread` verdict, where it is plain text that may quote the
    student. `read_as` is LaTeX, and `check` is what a formula gave when it was run. A wrong
    answer has a `doubt`, in plain text, if it may have been misread. Then it is no try either.
    """

    mark: Literal["right", "valid", "wrong", "unread"]
    words: str = ""
    read_as: str = ""
    check: FormulaCheck | None = None
    doubt: str = ""

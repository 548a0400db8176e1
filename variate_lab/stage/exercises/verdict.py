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

    `words` is Markdown, `read_as` is LaTeX, and `check` is what a formula gave when it was run.
    `problem` says why an answer is unread, or why a wrong one may have been misread, which is no
    try either. It is plain text, since it may quote the student.
    """

    mark: Literal["right", "valid", "wrong", "unread"]
    words: str = ""
    read_as: str = ""
    check: FormulaCheck | None = None
    problem: str = ""

"""The text that is being read, and the errors and questions that point into it."""

from collections.abc import Collection
from dataclasses import dataclass, field

from variate_lab.inputs.formula.tree import FormulaError

_CONTEXT = 20  # characters shown on each side of a fault


@dataclass
class Source:
    """What was typed, the names that it may use, and the notes made while reading it."""

    text: str
    known: Collection[str] = ()  # the names that were given, or given a value
    closed: bool = False  # whether names that are not known are refused
    notes: list[str] = field(default_factory=list)

    def note(self, note: str) -> None:
        if note not in self.notes:
            self.notes.append(note)

    def error(self, problem: str, position: int, advice: str = "") -> FormulaError:
        """An error that shows the place: the problem, then the text with a mark there."""
        before, after = self.text[:position], self.text[position:]
        before = "…" + before[-_CONTEXT:] if len(before) > _CONTEXT else before
        after = after[:_CONTEXT] + "…" if len(after) > _CONTEXT else after
        shown = "".join(c if c.isprintable() else " " for c in f"{before}▸{after}")
        place = f"at character {position + 1}" if after.strip() else "at the end"
        return FormulaError(f"{problem} {place}: “{shown}”. {advice}".strip(), position)

    def question(
        self, problem: str, span: tuple[int, int], meant: str, advice: str = ""
    ) -> FormulaError:
        """An error that offers to put `meant` in place of a span of the text."""
        (start, end), shown = span, meant.strip()[:120]
        error = self.error(problem, start, f"Did you mean “{shown}”? {advice}")
        error.mend = f"Use {shown}", self.text[:start] + meant + self.text[end:]
        return error

    def how_to_name(self, word: str) -> str:
        """Advice for someone who meant an unknown word or letter as a name."""
        if not self.closed:
            return f"If it is a parameter, give it a value, as in “where {word[:30]} = 2”."
        known = ", ".join(self.known)
        return f"The names here are {known}." if known else "A number is needed here."

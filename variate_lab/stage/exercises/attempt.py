"""One student's work on one exercise."""

from collections.abc import Sequence
from dataclasses import dataclass

from variate_lab.stage.exercises.exercise import Exercise
from variate_lab.stage.exercises.verdict import Verdict


@dataclass
class Attempt:
    """Each step returns the outcome that it earns, if any."""

    typed: Sequence[str] = ()
    verdicts: Sequence[Verdict] = ()
    hint: bool = False
    solution: bool = False

    @property
    def right(self) -> bool:
        return bool(self.verdicts) and all(verdict.mark == "right" for verdict in self.verdicts)

    def check(self, exercise: Exercise, typed: Sequence[str], begun: bool) -> str | None:
        """`begun` says whether the exercise has an outcome already, perhaps from another day."""
        self.typed = typed
        self.verdicts = [part.judge(text) for part, text in zip(exercise.parts, typed, strict=True)]
        if self.right:
            return "helped" if begun else "solved"
        wrong = any(verdict.mark == "wrong" and not verdict.doubt for verdict in self.verdicts)
        return "tried" if wrong else None

    @property
    def next_help(self) -> str:
        if self.solution:
            return "Hide solution"
        return "Solution" if self.hint or self.right else "Hint"

    def help(self) -> str:
        """The hint first, then the solution."""
        if self.next_help == "Hint":
            self.hint = True
            return "tried"
        self.solution = not self.solution
        return "shown"

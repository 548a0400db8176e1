"""An exercise as plain data, for whatever sets and marks it without Python.

`dataclasses.asdict` makes it ready for JSON. Labels, options and rules are plain text. The other
texts are Markdown, which `variate_lab.stage.markup.html_of` turns into HTML.
"""

from dataclasses import dataclass
from typing import Literal

from variate_lab.stage.exercises.answers import Choice, FormulaInU, Number
from variate_lab.stage.exercises.exercise import Kind, Part, exercise_of


@dataclass(frozen=True)
class Answer:
    """A known answer. A number is taken for it if it is at most `tolerance` away."""

    value: float | str
    tolerance: float = 0
    feedback: str = ""


@dataclass(frozen=True)
class PartData:
    """No typed answer matches two known ones. Only the app can judge a formula."""

    type: Literal["number", "choice", "formula"]
    label: str
    right: Answer
    mistakes: tuple[Answer, ...]
    rule: str
    options: tuple[str, ...] = ()


@dataclass(frozen=True)
class ExerciseData:
    """`kind` and `seed` name it in links and in progress. The rest is as in `Exercise`."""

    kind: str
    seed: int
    title: str
    question: str
    parts: tuple[PartData, ...]
    hints: tuple[str, ...]
    solution: str
    stage: str
    watch: str

    @property
    def needs_app(self) -> bool:
        """Whether an answer must be run to be judged."""
        return any(part.type == "formula" for part in self.parts)


def exercise_data(kind: Kind, seed: int) -> ExerciseData:
    made = exercise_of(kind, seed)
    parts = tuple(map(part_data, made.parts))
    texts = made.hints, made.solution, made.stage, made.watch
    return ExerciseData(kind.name, seed, kind.title, made.question, parts, *texts)


def part_data(part: Part) -> PartData:
    if isinstance(part, Number):
        known = [(part.answer, ""), *((mistake.answer, mistake.why) for mistake in part.mistakes)]
        right, *wrong = (Answer(float(x), float(part.tolerance(x)), why) for x, why in known)
        return PartData("number", part.label, right, tuple(wrong), part.rule)
    if not isinstance(part, Choice | FormulaInU):
        raise TypeError(f"A {type(part).__name__} has no plain form.")
    mistakes = tuple(Answer(mistake.answer, feedback=mistake.why) for mistake in part.mistakes)
    if isinstance(part, Choice):
        options = tuple(part.options)
        return PartData("choice", part.label, Answer(part.answer), mistakes, part.rule, options)
    return PartData("formula", part.label, Answer(part.answer), mistakes, part.rule)

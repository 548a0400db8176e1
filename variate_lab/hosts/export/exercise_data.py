"""An exercise as plain data, for whatever shows, sets or marks it.

Our own exercises and a lecture's questions both take this form, which `dataclasses.asdict` makes
ready for JSON. Titles, labels, options and rules are plain text. The other texts are HTML.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache
from html import escape
from typing import Literal

from lessons.course import LESSONS
from variate_lab.stage.exercises.answers import TOLERANCE, FormulaInU, Number, Part
from variate_lab.stage.exercises.exercise import Kind, exercise_of, kinds_of
from variate_lab.stage.exercises.formula_table import Curve, FormulaTable, table_of
from variate_lab.stage.exercises.typed import given_in
from variate_lab.stage.markup import html_of
from variate_lab.stage.numbers import shown
from variate_lab.stage.walk.steps import Starter, Task
from variate_lab.stage.walk.tasks import BLANK
from variate_lab.stage.walk.words import inline

KINDS = {kind.name: kind for lesson in LESSONS for kind in kinds_of(lesson)}


@dataclass(frozen=True)
class Answer:
    """A known answer. A number is taken for it if it is at most `tolerance` away."""

    value: float | str
    tolerance: float = 0
    feedback: str = ""


@dataclass(frozen=True)
class PartData:
    """One thing that is asked for, and is worth one mark. The right answer is tried first.

    `low` and `high` are said of any other number. A formula has its `table`, and code its `task`.
    """

    type: Literal["number", "choice", "formula", "code"]
    label: str
    right: Answer
    mistakes: tuple[Answer, ...]
    rule: str
    options: tuple[str, ...] = ()
    low: str = ""
    high: str = ""
    table: FormulaTable | None = None
    task: Task | None = None


@dataclass(frozen=True)
class ExerciseData:
    """`kind` and `seed` name it in links and in progress. The `solution` is in paragraphs.

    A typed number may use the symbols that are `given` a value.
    """

    kind: str
    seed: int
    title: str
    question: str
    parts: tuple[PartData, ...]
    hints: tuple[str, ...]
    solution: tuple[str, ...]
    given: Mapping[str, float] = field(default_factory=dict)


@lru_cache(maxsize=256)
def exercise_data(kind: Kind, seed: int) -> ExerciseData:
    made = exercise_of(kind, seed)
    return ExerciseData(
        kind.name,
        seed,
        kind.title,
        html_of(made.question),
        tuple(map(part_data, made.parts)),
        tuple(map(html_of, made.hints)),
        tuple(html_of(lines) for lines in made.solution.split("\n\n") if lines.strip()),
        given_in(made.question),
    )


def part_data(part: Part, render: Callable[[str], str] = inline) -> PartData:
    """`render` turns each mistake's explanation into HTML."""
    if isinstance(part, Number):
        known = [(part.answer, ""), *((mistake.answer, mistake.why) for mistake in part.mistakes)]
        right, *wrong = (Answer(float(x), float(part.tolerance(x)), render(s)) for x, s in known)
        return PartData("number", part.label, right, tuple(wrong), part.rule)
    mistakes = [replace(m, why=render(m.why), mirrored=render(m.mirrored)) for m in part.mistakes]
    if isinstance(part, FormulaInU):
        return formula_part(part.label, table_of(replace(part, mistakes=mistakes)))
    others = tuple(Answer(mistake.answer, feedback=mistake.why) for mistake in mistakes)
    return PartData("choice", part.label, Answer(part.answer), others, "", tuple(part.options))


def formula_part(label: str, table: FormulaTable) -> PartData:
    right, *wrong = (Answer(each.text, 0, each.why) for each in (table.right, *table.mistakes))
    return PartData("formula", label, right, tuple(wrong), table.rule, table=table)


def without_formulas(exercise: ExerciseData) -> ExerciseData:
    """For a platform that takes only numbers, each formula is asked for at one point."""
    question, solution, parts = exercise.question, exercise.solution, []
    for part in exercise.parts:
        if table := part.table:
            at = f"{table.variable} = {table.probe:.9g}"
            which = " Of the right formulas, take the one that rises with u." * table.any_generator
            question += f"<p>Here, give only your formula's value at {at}.{which}</p>"
            right, *wrong = (_at_probe(table, each) for each in (table.right, *table.mistakes))
            value = float(right.value)
            apart = [m for m in wrong if 2 * right.tolerance < abs(float(m.value) - value) < 1e15]
            formula = f"<code>{escape(table.right.text)}</code>"
            solution += (f"<p>At {at}, {formula} is {shown(value)}.</p>",)
            part = PartData("number", f"Its value at {at}", right, tuple(apart), "")
        parts.append(part)
    return replace(exercise, question=question, parts=tuple(parts), solution=solution)


def _at_probe(table: FormulaTable, curve: Curve) -> Answer:
    value = table.at_probe(curve)
    return Answer(value, TOLERANCE * abs(value), curve.why)


def how_near(right: Answer) -> str:
    """How near a number must be. A share is given as one, so that it doesn't hint at the answer."""
    if not right.tolerance:
        whole = float(right.value).is_integer()
        return "Whole numbers must be exact." if whole else "It must be exact."
    for share in (TOLERANCE, TOLERANCE / 2):
        if abs(right.tolerance - share * abs(float(right.value))) < 1e-9 * right.tolerance:
            return f"Within {100 * share:g}% is right."
    return f"Within {right.tolerance:.3g} is right."


def starter_html(part: PartData) -> str:
    """The code that a student begins with, in each language for which the lecturer gave some."""
    blocks = "".join(_code(opening(starter)) for starter in _own_starters(part))
    return f"<p>{escape(part.rule)}</p>{blocks}"


def model_html(part: PartData) -> str:
    """The lecturer's own solutions of a task."""
    return "".join(_code([*s.before, *s.lines, *s.after]) for s in _own_starters(part) if s.lines)


def opening(starter: Starter) -> list[str]:
    """Its lines, with a gap in place of the solution."""
    indent = starter.lines[0].removesuffix(starter.lines[0].lstrip()) if starter.lines else ""
    gap = [f"{indent}# your code", indent] if starter.lines else []
    return [*starter.before, *gap, *starter.after]


def _own_starters(part: PartData) -> list[Starter]:
    starters = part.task.starters.values() if part.task else ()
    return [starter for starter in starters if starter not in BLANK.values()]


def _code(lines: list[str]) -> str:
    return "<pre>{}</pre>".format(escape("\n".join(lines)))

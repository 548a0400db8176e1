"""The kinds of question. Answers are worked out here, and the browser only compares."""

import re
from dataclasses import replace

import numpy as np

from variate_lab.inputs.formula import number, read
from variate_lab.stage.exercises.answers import TOLERANCE, Mistake
from variate_lab.stage.exercises.formula_table import read_table
from variate_lab.stage.exercises.typed import LARGE, formulas_in
from variate_lab.stage.walk.lines import FORMULA_KEYS, Line, Sorted, blaming
from variate_lab.stage.walk.steps import Option, Question, Target, WalkError
from variate_lab.stage.walk.words import inline

SKETCH_POINTS = 41
_USUAL_TOLERANCE = 0.005  # of the value, so that three digits are enough
_MARK = re.compile(r"(\w+)\.([xy])\s*=\s*(.+)")
_FREE_MARK = re.compile(r"(\w+)\.([xy]) from (.+) to (.+)")
_GOAL = re.compile(r"([\w.]+)\s*=\s*(.+)")
_SKETCH = re.compile(r"(\w+) from (.+) to (.+)")
_SHAPE = re.compile(r"(.*)`(.+)`")


def question_in(beat: Sorted) -> Question | None:
    """The beat's question, if it asks one."""
    posed = beat.posed
    if not posed and not beat.options:
        for line in beat.all("ask"):
            advice = "a list of “- [ ]” options, or a line such as “number: 1/2” or “inverse: u^2”"
            raise WalkError(line.number, f"This question has no answer. Give it {advice}.")
        return None
    if len(posed) > 1 and any(line.key != "goal" for line in posed):
        raise WalkError(posed[-1].number, "A step has one question at most. Begin another with ##.")
    common = Question(
        "choice",
        inline(beat.text("ask")),
        right=inline(beat.text("right")),
        low=inline(beat.text("low")),
        high=inline(beat.text("high")),
        hints=[inline(text) for text in beat.texts("hint")],
        solution=[inline(text) for text in beat.texts("solution")],
    )
    if not posed:
        options = [_option(line, line.text) for line in beat.options]
        return replace(common, options=options, poll=not any(each.right for each in options))
    line = posed[0]
    if line.key in FORMULA_KEYS:
        return _formula(common, line, beat.all("wrong"))
    if line.key == "sketch":
        return _sketch(common, line, beat.options)
    if line.key == "goal":
        goals = [(goal, _parts(goal, _GOAL, "goal: c = 2.1 ± 0.05")) for goal in posed]
        targets = [replace(_target(goal, value), name=name) for goal, (name, value) in goals]
        return replace(common, kind="goal", targets=targets)
    if line.key == "mark" and (free := _FREE_MARK.fullmatch(line.text.strip())):
        panel, axis, *ends = free.groups()
        span = _span(line, ends)
        return replace(common, kind="mark", panel=panel, axis=axis, span=span, poll=True)
    if line.key == "mark":
        panel, axis, text = _parts(line, _MARK, "mark: below.x = 0.7 ± 0.1")
        common = replace(common, kind="mark", panel=panel, axis=axis)
    else:
        common, text = replace(common, kind="number"), line.text
    target = _target(line, text)
    mistakes = [_target(wrong, wrong.text, target.within) for wrong in beat.all("wrong")]
    return replace(common, targets=[target], mistakes=mistakes, large=abs(target.value) >= LARGE)


def _formula(common: Question, line: Line, wrong: list[Line]) -> Question:
    with blaming(line):
        variable = read_table(line.key, line.text).variable
    for each in wrong:
        with blaming(each):
            formulas_in(each.text, variable)
    mistakes = tuple(Mistake(each.text, inline(each.why)) for each in wrong)
    table = read_table(line.key, line.text, mistakes)
    value = table.at_probe(table.right)
    target = Target(value, TOLERANCE * abs(value))
    return replace(
        common, kind="number", targets=[target], formula=table, large=abs(value) >= LARGE
    )


def _parts(line: Line, pattern: re.Pattern[str], example: str) -> tuple[str, ...]:
    if match := pattern.fullmatch(line.text.strip()):
        return match.groups()
    raise WalkError(line.number, f"Write this like “{example}”.")


def _option(line: Line, text: str) -> Option:
    return Option(inline(text), right=line.key == "x", why=inline(line.why))


def _target(line: Line, text: str, usual: float = 0) -> Target:
    written, _, tolerance = text.replace("+-", "±").partition("±")
    with blaming(line):
        value = number(written)
        within = number(tolerance) if tolerance else usual or _USUAL_TOLERANCE * abs(value)
    return Target(value, abs(within), inline(line.why))


def _span(line: Line, ends: list[str]) -> tuple[float, float]:
    with blaming(line):
        left, right = map(number, ends)
    if not left < right:
        raise WalkError(line.number, "This needs a rising range, such as “from 0 to 4”.")
    return left, right


def _sketch(common: Question, line: Line, shapes: list[Line]) -> Question:
    panel, *ends = _parts(line, _SKETCH, "sketch: below from 0 to 4")
    left, right = _span(line, ends)
    if sum(shape.key == "x" for shape in shapes) != 1:
        raise WalkError(line.number, "A sketch needs one shape ticked [x].")
    options = []
    for shape in shapes:
        words, formula = _parts(shape, _SHAPE, "- [x] A hump `x exp(-x^2)`")
        with blaming(shape):
            heights = read(formula, ["x"]).evaluate({"x": np.linspace(left, right, SKETCH_POINTS)})
        if not (np.isfinite(heights).all() and heights.min() >= 0 and heights.max() > 0):
            raise WalkError(shape.number, "A shape must be finite, and above 0 somewhere.")
        options.append(replace(_option(shape, words), heights=heights.round(5).tolist()))
    return replace(common, kind="sketch", panel=panel, span=(left, right), options=options)

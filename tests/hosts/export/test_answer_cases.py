"""A student's page and the marks read an answer alike, though one is JavaScript and one Python."""

import json
from pathlib import Path

import pytest

from lessons.course import LESSONS
from sampling import InputError
from tests.judging import in_browser
from variate_lab.hosts.export.exercise_data import (
    Answer,
    ExerciseData,
    PartData,
    exercise_data,
    formula_part,
)
from variate_lab.hosts.export.marks import judge_answer
from variate_lab.stage.exercises import FormulaInU, Mistake
from variate_lab.stage.exercises.exercise import exercise_of, kinds_of
from variate_lab.stage.exercises.formula_table import judge_formula, read_table

CASES = json.loads((Path(__file__).parents[2] / "player/answer_cases.json").read_text("utf-8"))
EXERCISE = ExerciseData("", 0, "", "", (), (), (), CASES["given"])
KINDS = [kind for lesson in LESSONS for kind in kinds_of(lesson)]


@pytest.mark.parametrize(("cases", "is_right"), [("numbers", True), ("not_right", False)])
def test_both_read_a_number_alike(cases, is_right):
    misjudged = []
    for answer, *texts in CASES[cases]:
        part = PartData("number", "", Answer(answer, abs(answer) / 100), (), "")
        for typed in texts:
            marks = in_browser(part, typed, EXERCISE.given), judge_answer(part, typed, EXERCISE)
            misjudged += [(typed, each) for each in marks if (each.mark == "right") != is_right]
    assert misjudged == []


@pytest.mark.parametrize("case", CASES["formulas"], ids=lambda case: next(iter(case.values())))
def test_both_judge_a_formula_alike(case):
    (kind, text), (_, mistake), *marks = case.items()
    table = read_table(kind, text, (Mistake(mistake, "known"),))
    misjudged = []
    for mark, texts in marks:
        for typed in texts:
            for each in (in_browser(formula_part("", table), typed), judge_formula(table, typed)):
                if ("mistaken" if each.words == "known" else each.mark) != mark:
                    misjudged.append((typed, each))
    assert misjudged == []


@pytest.mark.parametrize(
    "kind",
    [kind for kind in KINDS if isinstance(exercise_of(kind, 1).parts[0], FormulaInU)],
    ids=lambda kind: kind.name,
)
def test_a_table_judges_our_own_formulas_as_the_app_does(kind):
    for seed in range(4):
        (part,), (plain,) = exercise_of(kind, seed).parts, exercise_data(kind, seed).parts
        for known in (part.answer, *(mistake.answer for mistake in part.mistakes)):
            for typed in (known, known.replace("u", "(1 - u)"), f"1.004({known})", f"1.1({known})"):
                marks = in_browser(plain, typed), judge_formula(plain.table, typed)
                assert [each.mark for each in marks] == [part.judge(typed).mark] * 2, typed


@pytest.mark.parametrize(
    ("kind", "text", "cause"),
    [
        ("inverse", "-ln(u)", "rises with u"),
        ("inverse", "sqrt(u - 0.5)", "no value at u = 0.25"),
        ("inverse", "-ln(1 - u)/r", "r"),
        ("density", "x^2, 0 < x < 1", "area 1"),
        ("density", "a x, 0 < x < 1", "both a and x"),
    ],
)
def test_a_lecturers_wrong_answer_is_refused(kind, text, cause):
    with pytest.raises(InputError, match=cause):
        read_table(kind, text)

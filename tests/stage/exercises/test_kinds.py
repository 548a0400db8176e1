"""What every kind of exercise must do, over many seeds."""

import re
from functools import cache
from urllib.parse import parse_qsl

import numpy as np
import pytest

from harness.presets import film_of
from lessons.course import BY_PATH, LESSONS
from tests.judging import judge
from variate_lab.inputs.formula import read
from variate_lab.stage.exercises import exercise as making
from variate_lab.stage.exercises.answers import TOLERANCE, Choice, FormulaInU, Number
from variate_lab.stage.exercises.exercise import kinds_of

SEEDS = [*range(30), 999_999, 39_999_999]
HEIGHTS = np.linspace(0.1, 0.9, 9)
KINDS = [kind for lesson in LESSONS for kind in kinds_of(lesson)]
exercise_of = cache(making.exercise_of)  # these tests need more than its own cache holds
every_kind = pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.name)


def as_typed(part, answer):
    """In full, and as a student who keeps three digits would type it."""
    if not isinstance(part, Number):
        return [answer]
    return [f"{answer:.12g}"] if part.exact else [f"{answer:.12g}", f"{answer:.3g}"]


def parts_of(kind, seeds=SEEDS):
    return [part for seed in seeds for part in exercise_of(kind, seed).parts]


def test_every_numbered_lesson_has_four_kinds_and_a_prediction():
    for lesson in (lesson for lesson in LESSONS if lesson.number):
        kinds = kinds_of(lesson)
        assert len({kind.name for kind in kinds}) == len(kinds) >= 4
        assert {kind.lesson for kind in kinds} == {lesson.path}
        assert any(exercise_of(kind, 1).stage for kind in kinds)


@every_kind
def test_the_right_answer_is_accepted(kind):
    for part in parts_of(kind):
        for typed in as_typed(part, part.answer):
            assert judge(part, typed).mark == "right", (part, typed)


@every_kind
def test_each_known_mistake_is_rejected_and_named(kind):
    for part in parts_of(
        kind, SEEDS[:12] if isinstance(parts_of(kind, [0])[0], FormulaInU) else SEEDS
    ):
        assert part.mistakes
        for mistake in part.mistakes:
            for typed in as_typed(part, mistake.answer):
                verdict = judge(part, typed)
                assert (verdict.mark, verdict.words) == ("wrong", mistake.why), (part, typed)
                assert (verdict.check is not None) == isinstance(part, FormulaInU)


@every_kind
def test_no_mistake_coincides_with_the_right_answer(kind):
    for part in parts_of(kind, range(60)):
        if isinstance(part, Choice):
            wrong = [mistake.answer for mistake in part.mistakes]
            assert sorted([part.answer, *wrong]) == sorted(set(part.options))
        elif isinstance(part, Number):
            gaps = np.abs([mistake.answer - part.answer for mistake in part.mistakes])
            assert gaps.min() > (1e-6 if part.exact else 2 * TOLERANCE * abs(part.answer))
            assert float(part.answer).is_integer() if part.exact else abs(part.answer) > 1e-4
        else:
            inverse = part.target.quantile(HEIGHTS)
            for mistake in part.mistakes:
                values = read(mistake.answer).evaluate({"u": HEIGHTS})
                assert not np.allclose(np.sort(values), inverse, rtol=2 * TOLERANCE)


@every_kind
def test_exercises_vary_and_are_written_cleanly(kind):
    made = [exercise_of(kind, seed) for seed in range(60)]
    assert len({exercise.asks for exercise in made}) >= 12
    for exercise in made:
        whys = [mistake.why for part in exercise.parts for mistake in part.mistakes]
        for text in (*exercise.asks, *exercise.hints, exercise.solution, *whys):
            assert text.count("$") % 2 == 0, text
            assert not re.search(r"[\^_]\d\d", re.sub("`.*`", "", text)), text
            assert text.count("{") == text.count("}"), text
            assert not re.search(r"\d{9}|np\.|\bnan\b|\binf\b|\de[-−]\d|[\t\a\b\f\r]", text), text
            assert not re.search(r"[\\{]", re.sub(r"\$\$.*?\$\$|\$.*?\$", "", text, flags=re.S)), (
                text
            )


@every_kind
def test_the_solution_reaches_the_answer(kind):
    for seed in SEEDS:
        exercise = exercise_of(kind, seed)
        text = exercise.solution.replace("{,}", "").replace("−", "-")
        written = re.findall(r"-?\d+(?:\.\d+)?", text) + re.findall(r"\d+/\d+", text)
        for part in exercise.parts:
            if isinstance(part, Number):
                assert any(judge(part, each).mark == "right" for each in reversed(written)), (
                    exercise
                )


@every_kind
def test_a_prediction_opens_on_stage_as_written(kind):
    for seed in range(6):
        if address := exercise_of(kind, seed).stage:
            path, _, query = address.partition("?")
            values = dict(parse_qsl(query))
            done = film_of(BY_PATH[path], **values)
            assert (path, values["theory"]) == (kind.lesson, "0")
            assert not done.settings.notices
            assert values.items() <= done.settings.values.items()


def test_the_kept_shares_are_on_stage_where_the_exercise_says():
    (kind,) = (kind for kind in KINDS if kind.name == "accept_reject.predict")
    for seed in range(4):
        exercise = exercise_of(kind, seed)
        values = dict(parse_qsl(exercise.stage.partition("?")[2]))
        film = film_of(BY_PATH["accept_reject"], **values).film
        assert re.search("“(.*)”", exercise.watch)[1] in [figure.label for figure in film.figures]
        bar, tries = int(re.search(r"bar at (\d)", exercise.watch)[1]), film.subject
        seen = [tries.kept.mean(), np.mean(tries.x == bar)]
        assert seen == pytest.approx([part.answer for part in exercise.parts], abs=0.02)

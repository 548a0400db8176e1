"""Every lesson's presets, for the tests and benchmarks that cover them all."""

from typing import Any

import numpy as np
import pytest

from lessons.course import LESSONS, START
from variate_lab.hosts.export.csv_export import csv_part
from variate_lab.stage.downsample import chosen
from variate_lab.stage.film import Film
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.requests import Built, Request, build
from variate_lab.stage.walk.lessons import steps_of
from variate_lab.stage.walk.steps import Question


def film_of(lesson: Lesson, **values: object) -> Built:
    """What a link with these settings opens."""
    return build(lesson, Request(values={key: str(value) for key, value in values.items()}))


def last(film: Film, name: str) -> Any:
    """A column's value at the film's last draw."""
    return chosen(film.draws[name], np.array([film.n - 1]))[0]


def control(done: Built, key: str) -> Any:
    """The control for a setting, or None."""
    return next((c for c in done.settings.controls if c["key"] == key), None)


def examples_of(lesson: Lesson) -> list[str]:
    return [key for key, _ in control(film_of(lesson, n=1), "example")["options"]]


def named(value: object) -> str:
    """A test's id."""
    return (value.path or "start") if isinstance(value, Lesson) else str(value)


STAGES = (START, *LESSONS)
PRESETS = [(lesson, example) for lesson in STAGES for example in examples_of(lesson)]


def every_lesson(*sample: str) -> pytest.MarkDecorator:
    """Run a test on each lesson. If some are named, it is marked slow on the others."""
    assert set(sample) <= {lesson.path for lesson in LESSONS}
    cases = [_case(lesson, slow=bool(sample) and lesson.path not in sample) for lesson in LESSONS]
    return pytest.mark.parametrize("lesson", cases, ids=named)


def every_preset(*, slow: bool = False) -> pytest.MarkDecorator:
    """Run a test on each preset. If it is `slow`, it is marked so on all but a stage's first."""
    first = dict(reversed(PRESETS))
    cases = [_case(lesson, key, slow=slow and key != first[lesson]) for lesson, key in PRESETS]
    return pytest.mark.parametrize(("lesson", "example"), cases, ids=named)


def _case(*values: object, slow: bool) -> object:
    return pytest.param(*values, marks=[pytest.mark.slow] if slow else [])


def text_of(lesson: Lesson) -> str:
    """A lesson's walk-through as it is written, on one line."""
    return " ".join(lesson.reading("walk").split())


def question_of(lesson: Lesson, name: str) -> Question:
    (step,) = (step for step in steps_of(lesson) if step.name == name)
    return next(beat.question for beat in step.beats if beat.question)


def answer_of(lesson: Lesson, name: str) -> float:
    """The right value in a step's question."""
    return question_of(lesson, name).targets[0].value


def csv_of(film: Film) -> bytes:
    """The whole download, joined as the page joins it."""
    parts, row = [], 0
    while row < film.n:
        part, row = csv_part(film, row)
        parts.append(part)
    return b"".join(parts)

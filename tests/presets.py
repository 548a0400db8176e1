"""Every lesson's presets, for the tests and benchmarks that cover them all."""

from lessons.course import LESSONS, START
from lessons.stage.director import Request, Take, take
from lessons.stage.lesson import Lesson


def film_of(lesson: Lesson, **values: object) -> Take:
    """What a link with these settings opens."""
    return take(lesson, Request(values={key: str(value) for key, value in values.items()}))


def examples_of(lesson: Lesson) -> list[str]:
    control = next(c for c in film_of(lesson, n=1).settings.controls if c["key"] == "example")
    return [key for key, _ in control["options"]]


def named(value: object) -> str:
    """A test's id."""
    return (value.path or "start") if isinstance(value, Lesson) else str(value)


STAGES = (START, *LESSONS)
PRESETS = [(lesson, example) for lesson in STAGES for example in examples_of(lesson)]

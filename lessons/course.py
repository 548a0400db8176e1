"""The one list of lessons. It feeds the menu, the start page and the tests."""

from importlib import import_module
from pathlib import Path

from lessons.stage.lesson import Lesson
from lessons.topics import start

_TOPICS = (
    "uniform",
    "discrete",
    "inversion",
    "accept_reject",
    "sums",
    "box_muller",
    "fan_lifetime",
    "simulate",
    "workbench",
)

START = start.LESSON
LESSONS: tuple[Lesson, ...] = tuple(
    import_module(f"lessons.topics.{name}").LESSON
    for name in _TOPICS
    if (Path(__file__).parent / "topics" / name / "__init__.py").exists()
)


def lesson_after(lesson: Lesson) -> Lesson | None:
    """The next one in the course, if there is one."""
    course = (START, *LESSONS, None)
    return course[course.index(lesson) + 1]

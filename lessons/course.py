"""The one list of lessons. It feeds the menu, the start page and the tests."""

from importlib import import_module
from pathlib import Path

from variate_lab.stage.lesson import Lesson

_FOLDERS = (
    "uniform",
    "discrete",
    "inversion",
    "accept_reject",
    "sums",
    "box_muller",
    "fan_lifetime",
    "simulate",
    "better_estimates",
    "arrivals",
    "workbench",
)
START: Lesson = import_module("lessons.start").LESSON
LESSONS: tuple[Lesson, ...] = tuple(import_module(f"lessons.{name}").LESSON for name in _FOLDERS)
BY_PATH = {lesson.path: lesson for lesson in (START, *LESSONS)}
# Its steps name their own stages. Until they are read, it has the start page's.
LECTURE = Lesson(
    "lecture",
    "Your own lecture",
    "Gather pictures from the lessons, add your words and questions, and present them.",
    START.make_film,
    Path(__file__).with_name("lecture"),
)


def lesson_after(lesson: Lesson) -> Lesson | None:
    """The next one in the course, if there is one."""
    course = (START, *LESSONS, None)
    return course[course.index(lesson) + 1] if lesson in course else None

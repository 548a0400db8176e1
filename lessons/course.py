"""The one list of lessons. It feeds the menu, the start page and the tests."""

from lessons.stage.lesson import Lesson
from lessons.topics import (
    accept_reject,
    box_muller,
    discrete,
    fan_lifetime,
    inversion,
    simulate,
    start,
    sums,
    uniform,
    workbench,
)

START = start.LESSON
LESSONS = (
    uniform.LESSON,
    discrete.LESSON,
    inversion.LESSON,
    accept_reject.LESSON,
    sums.LESSON,
    box_muller.LESSON,
    fan_lifetime.LESSON,
    simulate.LESSON,
    workbench.LESSON,
)


def lesson_after(lesson: Lesson) -> Lesson | None:
    """The next one in the course, if there is one."""
    course = (START, *LESSONS, None)
    return course[course.index(lesson) + 1]

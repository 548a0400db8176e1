"""The one list of lessons. It feeds the menu, the start page and the tests."""

from lessons import (
    accept_reject,
    better_estimates,
    box_muller,
    discrete,
    fan_lifetime,
    inversion,
    lecture,
    simulate,
    start,
    sums,
    uniform,
    workbench,
)
from variate_lab.stage.lesson import Lesson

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
    better_estimates.LESSON,
    workbench.LESSON,
)
BY_PATH = {lesson.path: lesson for lesson in (START, *LESSONS)}
# Its steps name their own stages. Until they are read, it has the start page's.
LECTURE = Lesson(
    "lecture",
    "Your own lecture",
    "Gather pictures from the lessons, add your words and questions, and present them.",
    START.make_film,
    lecture.FOLDER,
)


def lesson_after(lesson: Lesson) -> Lesson | None:
    """The next one in the course, if there is one."""
    course = (START, *LESSONS, None)
    return course[course.index(lesson) + 1] if lesson in course else None

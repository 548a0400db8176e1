"""A lesson's whole page."""

from collections.abc import Callable

from variate_lab.hosts.streamlit.components import reading
from variate_lab.hosts.streamlit.exercises import exercises, mistakes
from variate_lab.hosts.streamlit.frame import frame, next_lesson
from variate_lab.hosts.streamlit.stage import stage
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.requests import Built


def lesson_page(
    lesson: Lesson, *readings: str, above: Callable[[Built], None] | None = None
) -> None:
    """The stage, then any of the lesson's other Markdown files, its mistakes and its exercises."""
    frame(lesson.title, lesson.sentence)
    stage(lesson, above=above)
    if readings:
        reading(lesson, *readings)
    mistakes(lesson)
    exercises(lesson)
    next_lesson(lesson)

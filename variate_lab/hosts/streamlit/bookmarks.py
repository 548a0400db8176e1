"""Where the reader is in the course. Only her browser knows, so it draws these."""

from lessons.course import LESSONS
from variate_lab.hosts.export.practice_data import outline_of
from variate_lab.hosts.streamlit.components import component
from variate_lab.stage.walk.lessons import steps_of
from variate_lab.stage.walk.timing import main_path


def _show(key: str, **data: object) -> None:
    component("variate_bookmarks", "bookmarks.js", isolate_styles=False)(key=key, data=data)


def tick_finished() -> None:
    """Tick the links to each lesson whose main path she has seen to its end."""
    paths = {lesson.path: main_path(steps_of(lesson)) for lesson in LESSONS}
    _show("ticks", last={path: steps[-1].name for path, steps in paths.items() if steps})


def start_link() -> None:
    """Start, or Continue at the step where she left off."""
    _show("start", course=outline_of(LESSONS))

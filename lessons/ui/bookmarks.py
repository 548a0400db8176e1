"""Where the reader is in the course. Only her browser knows, so it draws these."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from lessons.course import LESSONS
from lessons.walk.lessons import steps_of

_SCRIPT = Path(__file__).with_name("bookmarks.js")
_PLACE = "../stage/player/place.js"


@cache
def _component() -> Callable[..., Any]:
    """A component can't import, and not every page has the player, so place.js is written in."""
    script, place = (file.read_text("utf-8") for file in (_SCRIPT, _SCRIPT.parent / _PLACE))
    joined = [place if line.endswith(f'"{_PLACE}";') else line for line in script.splitlines()]
    return st.components.v2.component(
        "variate_bookmarks", js="\n".join(joined), isolate_styles=False
    )


def tick_finished() -> None:
    """Tick the links to each lesson whose last step she has seen."""
    last = {lesson.path: steps_of(lesson)[-1].name for lesson in LESSONS if steps_of(lesson)}
    _component()(key="ticks", data={"last": last})


def start_link() -> None:
    """Start, or Continue at the step where she left off."""
    course = [
        {
            "path": lesson.path,
            "title": lesson.title,
            "steps": [{"name": step.name, "title": step.title} for step in steps_of(lesson)],
        }
        for lesson in LESSONS
    ]
    _component()(key="start", data={"course": course})

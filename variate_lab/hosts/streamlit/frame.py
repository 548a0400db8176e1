"""What leads through the course: the menu, a page's heading, the way on, and the contents."""

from base64 import b64encode
from functools import cache
from pathlib import Path

import streamlit as st

from lessons.course import LECTURE, LESSONS, START, lesson_after
from variate_lab.hosts.export.practice_data import outline_of
from variate_lab.hosts.math_font import embedded_font_face, font_face
from variate_lab.hosts.server.routes import FONT, has_own_routes
from variate_lab.hosts.streamlit.components import component
from variate_lab.stage.card import picture_of
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.walk.lessons import steps_of
from variate_lab.stage.walk.timing import main_path

PRACTICE = "pages/practice.py"
_LAST_SET = {"resume": "1"}
_STYLE = Path(__file__).with_name("frame.css").read_text(encoding="utf-8")
_ICON = Path(__file__).with_name("icon.svg").read_text(encoding="utf-8")


@cache
def _math_font() -> str:
    """Streamlit carries the font where the server's own routes are absent."""
    return font_face(FONT) if has_own_routes() else embedded_font_face()


def _script_of(lesson: Lesson) -> str:
    """The file that Streamlit knows a lesson's page by."""
    return "app.py" if lesson is START else f"pages/{lesson.path}.py"


def _name_of(lesson: Lesson) -> str:
    """A lesson's title with its number."""
    return f"{lesson.number}\u2002{lesson.title}" if lesson.number else lesson.title


def _lesson_link(lesson: Lesson, label: str) -> None:
    """A link to where the reader left a lesson: its walk-through, or Explore if she chose that."""
    resume = {"resume": "1"} if steps_of(lesson) else None
    st.page_link(_script_of(lesson), label=label, query_params=resume)


def frame(title: str, sentence: str) -> None:
    """Begin a page. Every page calls this first."""
    tab = title if title == START.title else f"{title} · {START.title}"
    st.set_page_config(tab, _ICON, layout="wide", initial_sidebar_state=230)
    st.html(f"<style>{_STYLE}{_math_font()}</style>")
    with st.sidebar:
        st.markdown(f"**{START.title}**")
        st.page_link(_script_of(START), label="Start here")
        for lesson in LESSONS:
            _lesson_link(lesson, _name_of(lesson))
        st.page_link("pages/write.py", label="Write it yourself")
        st.page_link(PRACTICE, label="Practice", query_params=_LAST_SET)
        st.page_link(_script_of(LECTURE), label="Your own lecture")
        st.page_link("pages/marks.py", label="Mark homework")
        st.page_link("pages/licences.py", label="Licences")
    with st.container(key="heading", gap=None):
        st.title(title, anchor=False)
        st.markdown(sentence)
    component("variate_reconnect", "reconnect.js")(key="reconnect", on_back_change=lambda: None)
    component("variate_landing", "landing.js")(key="landing")
    # Her browser ticks the links to each lesson whose main path she has seen to its end.
    paths = {lesson.path: main_path(steps_of(lesson)) for lesson in LESSONS}
    _bookmarks("ticks", last={path: steps[-1].name for path, steps in paths.items() if steps})


def next_lesson(lesson: Lesson) -> None:
    """End a page with a link to the one after it."""
    after = lesson_after(lesson)
    with st.container(key="next"):
        if after:
            _lesson_link(after, f"Next: **{after.title}** →")
        else:
            st.page_link(PRACTICE, label="Next: **Practice** →", query_params=_LAST_SET)


def _bookmarks(key: str, **data: object) -> None:
    component("variate_bookmarks", "bookmarks.js", isolate_styles=False)(key=key, data=data)


def start_link() -> None:
    """Start, or Continue at the step where she left off."""
    _bookmarks("start", course=outline_of(LESSONS))


def contents() -> None:
    """A card for each lesson, with its picture and its one sentence."""
    st.header("The lessons", anchor=False)
    with st.container(key="contents"):
        for lesson in LESSONS:
            with st.container(border=True, gap=None, height="stretch"):
                if svg := picture_of(lesson):
                    encoded = b64encode(svg.encode()).decode()
                    st.html(f'<img alt="" src="data:image/svg+xml;base64,{encoded}">')
                _lesson_link(lesson, f"**{_name_of(lesson)}**")
                st.markdown(lesson.sentence)

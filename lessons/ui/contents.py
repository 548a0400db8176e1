"""The start page's list of lessons."""

import streamlit as st

from lessons.course import LESSONS
from lessons.ui.frame import lesson_link, name_of


def contents() -> None:
    """A card for each lesson, with its one sentence."""
    st.header("The lessons", anchor=False)
    with st.container(key="contents"):
        for lesson in LESSONS:
            with st.container(border=True, gap=None, height="stretch"):
                lesson_link(lesson, f"**{name_of(lesson)}** →")
                st.markdown(lesson.sentence)

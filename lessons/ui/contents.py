"""The start page's list of lessons."""

import streamlit as st

from lessons.course import LESSONS
from lessons.ui.frame import name_of, script_of


def contents() -> None:
    """A card for each lesson, with its one sentence."""
    st.header("The lessons", anchor=False)
    with st.container(key="contents"):
        for lesson in LESSONS:
            with st.container(border=True, gap=None, height="stretch"):
                st.page_link(script_of(lesson), label=f"**{name_of(lesson)}** →")
                st.markdown(lesson.sentence)

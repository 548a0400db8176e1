"""The start page's list of lessons."""

from base64 import b64encode

import streamlit as st

from lessons.course import LESSONS
from variate_lab.hosts.streamlit.frame import lesson_link, name_of
from variate_lab.stage.card import picture_of


def contents() -> None:
    """A card for each lesson, with its picture and its one sentence."""
    st.header("The lessons", anchor=False)
    with st.container(key="contents"):
        for lesson in LESSONS:
            with st.container(border=True, gap=None, height="stretch"):
                if svg := picture_of(lesson):
                    encoded = b64encode(svg.encode()).decode()
                    st.html(f'<img alt="" src="data:image/svg+xml;base64,{encoded}">')
                lesson_link(lesson, f"**{name_of(lesson)}**")
                st.markdown(lesson.sentence)

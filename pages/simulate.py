"""Simulate anything."""

import streamlit as st

from lessons.simulate import LESSON
from lessons.simulate.words import as_read
from variate_lab.hosts.streamlit.lesson_page import lesson_page
from variate_lab.stage.requests import Built


def how_it_was_read(done: Built) -> None:
    if not done.film.subject:  # the example has no boxes
        return
    model, _ = done.film.subject
    stale = "**Not yet read.** The picture, Code and downloads are still of"
    parts = "&emsp;".join(f"${part}$ " for part in as_read(model))
    help_link = "[What can I type?](#type-your-own)"
    st.markdown(f"{stale if done.held else 'Read as'} {parts}&emsp;{help_link}")


lesson_page(LESSON, "typing", above=how_it_was_read)

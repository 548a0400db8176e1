"""Simulate anything."""

import streamlit as st

from lessons.stage.director import Take
from lessons.topics.simulate import LESSON
from lessons.topics.simulate.words import as_read
from lessons.ui.exercises import exercises
from lessons.ui.frame import frame, next_lesson
from lessons.ui.mistakes import mistakes
from lessons.ui.reading import reading
from lessons.ui.stage import stage


def how_it_was_read(done: Take) -> None:
    model, _ = done.film.subject
    stale = "**Not yet read.** The picture, Code and downloads are still of"
    parts = "&emsp;".join(f"${part}$ " for part in as_read(model))
    help_link = "[What can I type?](#type-your-own)"
    st.markdown(f"{stale if done.held else 'Read as'} {parts}&emsp;{help_link}")


frame(LESSON.title, LESSON.sentence)
stage(LESSON, above=how_it_was_read)
reading(LESSON, "typing")
mistakes(LESSON)
exercises(LESSON)
next_lesson(LESSON)

"""How many pairs a margin needs."""

import streamlit as st

from lessons.stage.lesson import Lesson
from lessons.stage.settings import MOST_DRAWS
from sampling.estimates import draws_needed


@st.fragment
def planner(lesson: Lesson) -> None:
    """Ask for a margin, and link to a study on the lesson's stage that is long enough."""
    with st.container(border=True, width=800):
        with st.container(horizontal=True):
            margin = st.number_input("Margin ±", 0.00001, 0.5, 0.01, 0.001, "%g")
            guess = st.number_input("Guess at the probability", 0.0001, 0.9999, 0.5, 0.05, "%g")
            level = st.selectbox("Confidence", [0.9, 0.95, 0.99], 1, "{:.0%}".format)
        n = draws_needed(margin, guess, level)
        onward = f"[Run that many]({lesson.path}?n={n}&at={n}&zoom=1)."
        if n > MOST_DRAWS:
            onward = f"The stage stops at {MOST_DRAWS:,}."
        st.markdown(f"You need **{n:,} {'pair' if n == 1 else 'pairs'}**. {onward}")

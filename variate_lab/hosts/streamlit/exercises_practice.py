"""The Practice page's parts: a mixed set, and the way to share it or make another."""

from dataclasses import fields, replace
from pathlib import Path
from secrets import randbelow
from urllib.parse import urlsplit

import streamlit as st

from lessons.course import BY_PATH, LESSONS
from variate_lab.hosts.export.practice_data import outline_of
from variate_lab.hosts.server.machine import shared_host
from variate_lab.hosts.streamlit.components import load_runtime
from variate_lab.hosts.streamlit.exercises import all_kinds, show_practice
from variate_lab.hosts.streamlit.exercises_homework import homework_panel
from variate_lab.stage.exercises.exercise import kinds_of
from variate_lab.stage.exercises.sets import (
    MOST_EXERCISES,
    SEEDS,
    ExerciseSet,
    newest_edition,
    read_set,
)

TITLE = "Practice"
SENTENCE = "Exercises from every lesson, mixed as in an exam."
_SET_KEYS = {field.name for field in fields(ExerciseSet)}
_STYLE = Path(__file__).with_name("exercises.css").read_text(encoding="utf-8")
_WIDTH = 800


def practice() -> None:
    """The set that the address asks for, and the student's progress."""
    st.html(f"<style>{_STYLE}</style>")
    load_runtime()
    kinds = all_kinds()
    asked = {key: text for key, text in st.query_params.items() if key in _SET_KEYS}
    chosen, notices = read_set(asked, kinds)
    items = chosen.exercises(kinds)
    about = {
        "query": chosen.query,
        "next": replace(chosen, seed=(chosen.seed + 1) % SEEDS).query,
        "asked": bool(asked),
        "items": [
            {"kind": kind.name, "seed": seed, "lesson": BY_PATH[kind.lesson].title}
            for kind, seed in items
        ],
    }
    with st.container(key="exercises", width=_WIDTH):
        notice = st.empty()  # always there, so that what follows keeps its place
        if notices:
            notice.warning(" ".join(notices))
        show_practice("set", about, first=items[:1])
        _share(chosen)
        homework_panel(chosen, kinds)
        _make_another(chosen, newest_edition(kinds))
        st.header("Your progress", anchor="your-progress")
        show_practice("progress", {"course": outline_of(LESSONS)})


def _share(chosen: ExerciseSet) -> None:
    st.header("Share this set", anchor=False)
    page = urlsplit(st.context.url or "practice")
    words = "This link gives everyone the same exercises."
    if page.hostname in ("localhost", "127.0.0.1", "::1"):
        if host := shared_host(st.get_option("server.address")):
            page = page._replace(netloc=f"{host}:{page.port or 80}")
        else:
            words += " For other devices, start the app with `--host 0.0.0.0`."
    st.markdown(words)
    st.code(f"{page.geturl()}?{chosen.query}", language=None, wrap_lines=True)


def _make_another(chosen: ExerciseSet, edition: int) -> None:
    def make() -> None:
        only = tuple(sorted(st.session_state["practice-only"]))
        new = ExerciseSet(randbelow(SEEDS), st.session_state["practice-n"], only, edition)
        st.query_params.from_dict(new.values)

    st.header("Make a new set", anchor=False)
    titles = {lesson.path: lesson.title for lesson in LESSONS if kinds_of(lesson)}
    with st.form("practice-new", border=False):
        st.pills(
            "From these lessons, or from all if you choose none",
            list(titles),
            selection_mode="multi",
            default=sorted({name.partition(".")[0] for name in chosen.only}),
            format_func=titles.__getitem__,
            key="practice-only",
            wrap=True,
        )
        with st.container(horizontal=True, vertical_alignment="bottom"):
            st.number_input("Exercises", 1, MOST_EXERCISES, chosen.n, key="practice-n", width=160)
            st.form_submit_button("New set", key="exercise-new-set", on_click=make)

"""Mistakes and exercises on a page. The player shows them, and asks here for what it lacks."""

import json
from collections.abc import Sequence
from contextlib import suppress

import streamlit as st

from lessons.course import BY_PATH
from variate_lab.hosts.export.exercise_data import KINDS
from variate_lab.hosts.export.practice_data import (
    Data,
    card_data,
    figures_of,
    kind_data,
    mistakes_data,
    verdict_data,
)
from variate_lab.hosts.streamlit.components import component
from variate_lab.stage.exercises import FormulaInU, Kind
from variate_lab.stage.exercises.exercise import exercise_of, kinds_of
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.mistakes import mistakes_of

_MOST_REQUESTS = 10  # in one run. The browser asks again for any that are left.
_SEEDS = range(10**9)  # those that progress can record
_UNKNOWN = {"error": "The server doesn't have this exercise. Reload the page."}


def all_kinds() -> list[Kind]:
    return list(KINDS.values())


def mistakes(lesson: Lesson) -> None:
    """Show what goes wrong. No sampler is run until a student has made her prediction."""
    if mistakes_of(lesson):
        st.header("What goes wrong")
        about = {"lesson": lesson.path, "mistakes": mistakes_data(lesson)}
        show_practice("mistakes", about, key=lesson.path)


def exercises(lesson: Lesson) -> None:
    """Show the lesson's exercises: one card, with a button for each kind."""
    if kinds := kinds_of(lesson):
        st.header("Exercises")
        about = {"lesson": lesson.path, "kinds": [kind_data(kind) for kind in kinds]}
        show_practice("exercises", about, key=lesson.path, first=[(kinds[0], 1)])


@st.fragment
def show_practice(
    view: str, about: Data, *, key: str = "", first: Sequence[tuple[Kind, int]] = ()
) -> None:
    """Show one of the views of `practice.js`, on a page that has loaded the runtime.

    The exercises that a new visitor sees `first` are sent unasked, which spares a second run.
    """
    key = f"practice-{view}-{key}"
    requests = [json.dumps(["exercise", k.name, seed], separators=(",", ":")) for k, seed in first]
    match st.session_state.get(key, {}).get("asked"):
        case {"requests": list(asked)}:
            requests += map(str, asked[:_MOST_REQUESTS])
    order = {"view": view, "about": about, "replies": {each: reply_to(each) for each in requests}}
    show = component("variate_practice", "practice.js", isolate_styles=False)
    # Given a dict, Streamlit would import pandas to look into it.
    show(key=key, data=json.dumps(order).encode(), on_asked_change=lambda: None)


def reply_to(request: str) -> Data | list[Data]:
    """A request is a JSON list: a method of the player's `PracticeHost`, and its arguments."""
    with suppress(json.JSONDecodeError, RecursionError, LookupError):
        match json.loads(request):
            case ["exercise", str(kind), int(seed)] if seed in _SEEDS:
                return card_data(KINDS[kind], int(seed))
            case ["judge", str(kind), int(seed), int(i), str(typed)] if seed in _SEEDS:
                part = exercise_of(KINDS[kind], int(seed)).parts[i]
                if isinstance(part, FormulaInU):
                    return verdict_data(part.judge(typed))
            case ["figures", str(path), int(i)]:
                return figures_of(mistakes_of(BY_PATH[path])[i])
    return _UNKNOWN

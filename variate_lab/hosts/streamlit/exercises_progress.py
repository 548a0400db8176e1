"""The student's progress as a table, and the buttons that download, restore and clear it."""

from collections import Counter

import pandas as pd
import streamlit as st

from lessons.course import LESSONS
from sampling import InputError
from variate_lab.hosts.streamlit.exercises_card import plain
from variate_lab.hosts.streamlit.exercises_store import forget, record
from variate_lab.hosts.streamlit.exercises_work import open_work
from variate_lab.stage.exercises.exercise import kinds_of
from variate_lab.stage.exercises.progress import (
    MOST_BYTES,
    Progress,
    exercises_in,
    is_right,
    merged,
    outcomes_of,
    read_progress,
    write_progress,
)

_NEWS = "progress-news"


def progress_panel(progress: Progress) -> None:
    st.header("Your progress", anchor=False)
    st.table(_table(progress))
    st.markdown(
        "This is kept in this browser only. There is no account, and the "
        "server stores nothing. To move to another browser, download it here and restore it there."
    )
    with st.container(horizontal=True, gap="xsmall"):
        st.download_button(
            "Download progress",
            lambda: write_progress(progress),
            "variate-lab-progress.json",
            "application/json",
            key="exercise-download",
            on_click="ignore",
        )
        with st.popover("Clear progress", key="exercise-clear"):
            st.markdown("Forget every exercise and step in this browser? This can't be undone.")
            st.button("Yes, clear it", on_click=_clear, args=(progress,), disabled=not progress)
    st.file_uploader(
        "Restore from a file. It is added to what is here.",
        key="restored-file",
        max_upload_size=MOST_BYTES // 10**6,
        on_change=_restore,
        args=(progress,),
    )
    if news := st.session_state.get(_NEWS):
        good, words = news
        (st.success if good else st.error)(plain(words))


def _table(progress: Progress) -> pd.DataFrame:
    rows = []
    for lesson in LESSONS:
        if outcomes := [outcomes_of(progress, kind.name) for kind in kinds_of(lesson)]:
            done = sum(any(map(is_right, of_kind)) for of_kind in outcomes)
            counts = Counter(outcome for of_kind in outcomes for outcome in of_kind)
            rows.append(
                (lesson.title, f"{done} of {len(outcomes)}", counts["solved"], counts["helped"])
            )
    columns = ["Lesson", "Kinds done", "First try", "With help"]
    return pd.DataFrame(rows, columns=columns).set_index("Lesson")


def _clear(progress: Progress) -> None:
    forget(progress)
    open_work().clear()
    st.session_state[_NEWS] = True, "Your progress is cleared."


def _restore(progress: Progress) -> None:
    st.session_state[_NEWS] = None
    if (file := st.session_state["restored-file"]) is None:
        return
    try:
        restored = read_progress(file.getvalue())
    except InputError as error:
        st.session_state[_NEWS] = False, f"{error} Your progress here is unchanged."
        return
    record(restored)
    restored = exercises_in(restored)
    gained = len(merged(progress, restored).items() - progress.items())
    words = f"Restored. Exercises in the file: {len(restored):,}. New or improved here: {gained:,}."
    st.session_state[_NEWS] = True, words

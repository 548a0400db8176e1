"""The downloads that turn a set into homework."""

from collections.abc import Sequence
from dataclasses import dataclass

import streamlit as st

from sampling import InputError
from variate_lab.hosts.export.canvas import canvas_zip
from variate_lab.hosts.export.homework import (
    LINK_KEY,
    MOST_VERSIONS,
    HomeworkSource,
    homework,
    read_source,
)
from variate_lab.hosts.export.moodle import moodle_xml
from variate_lab.hosts.export.paper import key_html, sheet_html
from variate_lab.stage.exercises import Kind
from variate_lab.stage.exercises.sets import ExerciseSet

# Where homework goes: the usual number of versions, the button, the file and what writes it.
_OUTLETS = {
    "Paper": (1, "Download the sheet", "sheet.html", sheet_html),
    "Moodle": (20, "Download for Moodle", "moodle.xml", moodle_xml),
    "Canvas": (20, "Download for Canvas", "canvas.zip", canvas_zip),
}
_NEXT_STEPS = {
    "Paper": "Open each file and print it. Every version begins a new page.",
    "Moodle": "In the course's question bank, choose **Import** and **Moodle XML format**. Each "
    "exercise becomes a category. Then add **a random question** from each category to a quiz.",
    "Canvas": "In the course's settings, choose **Import Course Content** and **QTI .zip file**. "
    "The quiz arrives unpublished. Each part of an exercise is a question of its own.",
}


@dataclass
class _Draft:
    """A set's homework in this session. Each set has its own secret, so a key opens no other."""

    source: HomeworkSource
    has_key: bool = False
    from_link: bool = False

    def note_key(self) -> None:
        self.has_key = True


def _draft_of(chosen: ExerciseSet) -> _Draft:
    drafts: dict[str, _Draft] = st.session_state.setdefault("homework-drafts", {})
    if LINK_KEY in st.query_params:
        source = read_source(chosen, st.query_params[LINK_KEY])
        drafts[chosen.query] = _Draft(source, has_key=True, from_link=True)
        del st.query_params[LINK_KEY]  # she may copy the address for her students
        st.toast(f"Homework {source.code} is ready to download, below the practice set.")
    return drafts.setdefault(chosen.query, _Draft(HomeworkSource(chosen)))


@st.fragment
def homework_panel(chosen: ExerciseSet, kinds: Sequence[Kind]) -> None:
    """Files are made only when they are asked for."""
    try:
        draft = _draft_of(chosen)
    except InputError as error:
        st.error(str(error))
        st.toast(str(error))  # the panel may be out of sight
        return
    with st.expander("Set it as homework: on paper, in Moodle or in Canvas", draft.from_link):
        st.markdown(
            f"Homework **{draft.source.code}** has this set's kinds of exercise, with new numbers. "
            "Download its key first, and keep it: only the link in the key can make it again."
        )
        with st.container(horizontal=True, gap="medium"):
            name = st.radio("For", list(_OUTLETS), horizontal=True, key="homework-outlet")
            usual, label, ending, write = _OUTLETS[name]
            versions = st.selectbox(
                "Versions, with different numbers",
                range(1, MOST_VERSIONS + 1),
                usual - 1,
                key=f"homework-versions-{name}",
                width=260,
            )
        stem, page = f"variate-lab-{draft.source.code}", st.context.url or "practice"
        with st.container(horizontal=True, gap="xsmall"):
            st.download_button(
                "Download the key",
                lambda: key_html(homework(draft.source, kinds, versions), page),
                f"{stem}-key.html",
                key="exercise-homework-key",
                on_click=draft.note_key,
            )
            st.download_button(
                label,
                lambda: write(homework(draft.source, kinds, versions)),
                f"{stem}-{ending}",
                key=f"exercise-homework-{ending}",
                on_click="ignore",
                # A sheet has no answers, so one whose key was never saved could not be marked.
                disabled=name == "Paper" and not draft.has_key,
            )
        st.markdown(_NEXT_STEPS[name])

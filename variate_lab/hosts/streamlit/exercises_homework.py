"""The downloads that turn a set into homework."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import streamlit as st

from variate_lab.hosts.export.canvas import canvas_zip
from variate_lab.hosts.export.exercise_data import exercise_data
from variate_lab.hosts.export.homework import MOST_VERSIONS, Homework, code_of, homework
from variate_lab.hosts.export.moodle import moodle_xml
from variate_lab.hosts.export.paper import key_html, sheet_html
from variate_lab.stage.exercises import Kind
from variate_lab.stage.exercises.sets import ExerciseSet


@dataclass(frozen=True)
class _Outlet:
    """`files` has each button's label, with its file's ending and its writer."""

    versions: int
    files: dict[str, tuple[str, Callable[[Homework], bytes]]]
    next_steps: str


_PAPER = "Paper"
_OUTLETS = {
    _PAPER: _Outlet(
        1,
        {
            "Download the sheet": ("sheet.html", sheet_html),
            "Download the key": ("key.html", key_html),
        },
        "Open each file and print it. Every version begins a new page.",
    ),
    "Moodle": _Outlet(
        20,
        {"Download for Moodle": ("moodle.xml", moodle_xml)},
        "In the course's question bank, choose **Import** and **Moodle XML format**. Each exercise "
        "becomes a category. Then add **a random question** from each category to a quiz.",
    ),
    "Canvas": _Outlet(
        20,
        {"Download for Canvas": ("canvas.zip", canvas_zip)},
        "In the course's settings, choose **Import Course Content** and **QTI .zip file**. The "
        "quiz arrives unpublished. Each part of an exercise is a question of its own.",
    ),
}


@st.fragment
def homework_panel(chosen: ExerciseSet, kinds: Sequence[Kind]) -> None:
    """Files are made only when they are asked for."""
    with st.expander("Set it as homework: on paper, in Moodle or in Canvas"):
        with st.container(horizontal=True, gap="medium"):
            name = st.radio("For", list(_OUTLETS), horizontal=True, key="homework-outlet")
            outlet = _OUTLETS[name]
            versions = st.selectbox(
                "Versions, with different numbers",
                range(1, MOST_VERSIONS + 1),
                outlet.versions - 1,
                key=f"homework-versions-{name}",
                width=260,
            )
        items = () if name == _PAPER else enumerate(chosen.exercises(kinds), 1)
        formulas = [str(number) for number, item in items if exercise_data(*item).needs_app]
        if formulas:
            if len(formulas) == chosen.n:
                st.warning(f"{name} can't mark a formula, and this set asks for nothing else.")
                return
            which = "exercise" if len(formulas) == 1 else "exercises"
            st.info(
                f"{name} can't mark a formula, so this leaves out {which} {', '.join(formulas)}."
            )
        with st.container(horizontal=True, gap="xsmall"):
            for label, (ending, write) in outlet.files.items():

                def content(write: Callable[[Homework], bytes] = write) -> bytes:
                    return write(homework(chosen, kinds, versions))

                file, key = f"variate-lab-{code_of(chosen)}-{ending}", f"exercise-homework-{ending}"
                st.download_button(label, content, file, key=key, on_click="ignore")
        st.markdown(outlet.next_steps)
        st.caption(
            "Anyone with this set's link can get its key. For a test, keep the link private."
        )

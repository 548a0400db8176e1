"""The page on which a lecturer drops her lecture and her class's hand-ins."""

import json
from collections.abc import Sequence
from dataclasses import asdict

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from sampling import InputError
from variate_lab.hosts.export.lecture_homework import LectureHomework
from variate_lab.hosts.export.marks import gradebook, mark_files
from variate_lab.hosts.streamlit.components import component
from variate_lab.stage.walk.saved import decoded


def marks_page() -> None:
    """A form, so that a class's files are marked once, and not again as each one arrives."""
    with st.form("marks", border=False):
        left, right = st.columns(2)
        lecture = left.file_uploader("Your lecture file, from which the homework was made")
        files = right.file_uploader("The hand-ins, or a zip of them", accept_multiple_files=True)
        if st.form_submit_button("Mark them", type="primary"):
            with st.spinner("Marking …"):
                st.session_state["marked"] = _marked(lecture, files)
    if marked := st.session_state.get("marked"):
        component("variate_marks", "marks.js", isolate_styles=False)(key="sheet", data=marked)
    st.caption(
        "Answers are judged again from your own file. The files stay in the server's memory only "
        "while this page is open. If a zip is too large, choose the files in it. To set homework, "
        "use “Set as homework” in Your own lecture."
    )


def _marked(lecture: UploadedFile | None, files: Sequence[UploadedFile]) -> bytes:
    """What `marks_page.js` shows, as JSON."""
    try:
        if not lecture or not files:
            raise InputError("Choose your lecture file and at least one hand-in first.")
        try:
            homework = LectureHomework(decoded(lecture.getvalue()))
        except InputError as error:
            raise InputError(f"Your lecture file can't be used. {error}") from None
        marks = mark_files(homework, ((each.name, each.getvalue()) for each in files))
    except InputError as error:
        return json.dumps({"error": str(error)}).encode()
    rows = [
        {key: getattr(row.hand_in, key) for key in ("name", "number", "file", "version")}
        | {"remark": row.remark, "answers": [*map(asdict, row.answers)]}
        for row in marks.rows
    ]
    parts = {
        version: [
            {"right": part.right.value, "task": part.task and asdict(part.task)}
            for each in homework.version(version).exercises
            for part in each.parts
        ]
        for version in {row.hand_in.version for row in marks.rows}
    }
    about = {
        "title": homework.first.title,
        "columns": [*map(asdict, marks.columns)],
        "refused": [*map(asdict, marks.refused)],
    }
    return json.dumps(about | {"rows": rows, "parts": parts, "cells": gradebook(marks)}).encode()

"""What the workbench shows around its stage: the reading, the uploader and the checks."""

import json
from html import escape
from pathlib import Path

import numpy as np
import streamlit as st

from lessons.scenes.rejection.constant import envelope_of
from lessons.stage.director import Take
from lessons.stage.lesson import Lesson
from lessons.topics.workbench import Bench, costs, judging
from lessons.topics.workbench.target import Target
from lessons.topics.workbench.upload import Upload
from lessons.ui.components import component
from lessons.ui.stage import stage
from sampling import Discrete

_STYLE = Path(__file__).with_name("workbench.css").read_text(encoding="utf-8")


def workbench(lesson: Lesson) -> None:
    """The stage, given this visitor's file."""
    st.html(f"<style>{_STYLE}</style>")
    upload: Upload | None = st.session_state.get("upload")
    st.session_state["upload-on-stage"] = upload
    edition = f"{upload.checksum} {upload.name}" if upload else ""
    stage(lesson, above=_above, below=_below, given={"upload": upload}, edition=edition)


def _read_upload() -> None:
    """The file is kept apart from its widget, which Streamlit forgets when it is not shown."""
    file = st.session_state["uploader"]
    st.session_state["upload"] = file and Upload.read(file.name, file.getvalue())


def _above(done: Take) -> None:
    if st.session_state.get("upload") is not st.session_state["upload-on-stage"]:
        st.rerun()  # only a whole run hands the stage another file
    bench: Bench = done.film.subject
    with st.container(key="understood", horizontal=True, vertical_alignment="center"):
        if done.settings.values["kind"] == "file":
            st.file_uploader(
                "A CSV, TSV, text or xlsx file",
                key="uploader",
                on_change=_read_upload,
                label_visibility="collapsed",
                width=380,
            )
        remarks = _remarks(bench.target)
        remarks += [f"Proposal: {note}" for note in bench.proposal.notes] if bench.proposal else []
        if bench.target.latex:
            lead = "Still on stage" if done.refused and done.refused.key == "f" else "Read as"
            st.markdown(f"{lead} $\\displaystyle {bench.target.latex}$", width="content")
        if bench.proposal and bench.proposal.latex:
            letter = {"f": "g", "p": "q"}[bench.proposal.latex[0]]
            st.markdown(
                f"from $\\displaystyle {letter}{bench.proposal.latex[1:]}$", width="content"
            )
        _plain("remarks", remarks, bench.target.warning)


def _remarks(target: Target) -> list[str]:
    if not (reading := target.reading):
        return list(target.notes)
    skipped = sum(skip.count for skip in reading.skipped)
    count = [f"Skipped {skipped:,} {'row' if skipped == 1 else 'rows'}."] if skipped else []
    return [reading.summary, *count, *reading.notes, *target.notes]


def _plain(kind: str, sentences: list[str], warning: str = "") -> None:
    """Words that may quote the visitor, and so must not be read as Markdown."""
    alert = f'<strong role="alert">{escape(warning)}</strong> ' if warning else ""
    if sentences or warning:
        st.html(f'<p class="vl-{kind}">{alert}{escape(" ".join(sentences))}</p>')


def _below(done: Take) -> None:
    bench: Bench = done.film.subject
    with st.container(key="working"):
        _working(bench.target)
    st.markdown("## Is the sample right?")
    with st.container(key="judged", horizontal=True, gap="medium"):
        _judge(bench)
    smallest = None
    if bench.proposal and done.settings.values["proposal"] != "suggested":
        smallest = envelope_of(bench.target.distribution, bench.proposal.distribution).c
    st.markdown(f"## What each method costs\n\n{costs.compare(bench.target, smallest)}")


def _working(target: Target) -> None:
    if target.reading:
        st.markdown("## What was read")
        lines = [
            f"Skipped {str(skip)[0].lower()}{str(skip)[1:]}" for skip in target.reading.skipped
        ]
        lines = [
            target.reading.summary,
            *target.reading.notes,
            *(lines or ["Nothing was skipped."]),
        ]
        items = "".join(f"<li>{escape(line)}</li>" for line in lines)
        st.html(f'<ul class="vl-record">{items}</ul>')
    elif target.latex:
        st.markdown(f"## The inverse\n\n{costs.inverse_in_words(target)}")


def _judge(bench: Bench) -> None:
    distribution, labelled = bench.target.distribution, bool(bench.target.labels)
    ordered = np.sort(bench.x)
    words = judging.in_words(judging.goodness_of_fit(ordered, distribution))
    if len(ordered):
        if labelled and isinstance(distribution, Discrete):
            pairs = judging.share_pairs(ordered, distribution)
        else:
            pairs = judging.quantile_pairs(ordered, distribution)
        chart = judging.plot(*pairs, labelled=labelled)
        show = component("variate_plot", "plot.js", isolate_styles=False)
        show(key="plot", data=json.dumps(chart).encode(), width=chart["width"])
        words += f"\n\n{judging.ABOUT_SHARES if labelled else judging.ABOUT_QUANTILES}"
    st.markdown(words, width=450)

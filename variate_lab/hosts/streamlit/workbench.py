"""What the workbench shows around its stage: the reading, the uploader and the checks."""

import json
import secrets
import weakref
from dataclasses import asdict
from html import escape
from pathlib import Path
from typing import Any

import numpy as np
import streamlit as st

from lessons.scenes.rejection.constant import envelope_of
from lessons.workbench import Bench, judging
from lessons.workbench.grid import marked
from lessons.workbench.tables import TABLE_KEYS, TableError
from lessons.workbench.target import Target
from lessons.workbench.upload import Upload, has_room
from sampling import Discrete
from variate_lab.hosts.server.streamlit_internals import drop_upload
from variate_lab.hosts.streamlit.board import method_costs, the_inverse
from variate_lab.hosts.streamlit.components import component
from variate_lab.hosts.streamlit.stage import stage
from variate_lab.inputs.data.headers import listing
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.numbers import shown
from variate_lab.stage.requests import Built, Request

_TO_GRID = ' <a href="#what-was-read">See or change how.</a>'
_NO_ROOM = "The server is busy with too many files. Try again later, or upload a smaller one."
_STYLE = Path(__file__).with_name("workbench.css").read_text(encoding="utf-8")
_judgements: dict[int, tuple[str, dict[str, Any] | None]] = {}  # by the id of a living bench


def workbench(lesson: Lesson) -> None:
    """The stage, given this visitor's file."""
    st.html(f"<style>{_STYLE}</style>")
    upload: Upload | None = st.session_state.get("upload")
    st.session_state["upload-on-stage"] = upload
    edition = f"{upload.checksum} {upload.name}" if upload else ""

    def is_slow(request: Request) -> bool:
        edits = request.held | request.edits
        on_stage = (request.values | edits).get("kind", "file") == "file" or "example" in edits
        anew = not edits.keys().isdisjoint(TABLE_KEYS)
        return bool(upload and on_stage and upload.is_slow(anew=anew))

    given = {"upload": upload}
    stage(lesson, above=_above, below=_below, given=given, edition=edition, is_slow=is_slow)


def _read_upload() -> None:
    """The file is kept apart from its widget, which Streamlit forgets when it is not shown."""
    file, seen = st.session_state[_uploader()], st.session_state.setdefault("checksums", set())
    st.session_state["no-room"] = file and not has_room(file.size)
    if st.session_state["no-room"]:
        drop_upload(file.file_id)
        del st.session_state["uploader-key"]  # which empties the widget
        file = None
    upload = Upload.read(file.name, file.getvalue(), frozenset(seen)) if file else None
    st.session_state["upload"] = upload
    seen.update([upload.checksum] if upload else [])


def _uploader() -> str:
    """Its key is new in each session, or it would go on naming a file that went with the last."""
    return str(st.session_state.setdefault("uploader-key", f"uploader-{secrets.token_hex(4)}"))


def _above(done: Built) -> None:
    if st.session_state.get("upload") is not st.session_state["upload-on-stage"]:
        st.rerun()  # only a whole run hands the stage another file
    bench: Bench = done.film.subject
    with st.container(key="understood", horizontal=True, vertical_alignment="center"):
        if done.settings.values["kind"] == "file":
            st.file_uploader(
                "A CSV, TSV, text, xlsx, xls or ods file",
                key=_uploader(),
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
        gridded = bench.target.read or isinstance(done.refused, TableError)
        no_room = st.session_state.get("no-room") and done.settings.values["kind"] == "file"
        _plain(remarks, _NO_ROOM if no_room else bench.target.warning, _TO_GRID if gridded else "")


def _remarks(target: Target) -> list[str]:
    if not (reading := target.reading):
        return list(target.notes)
    skipped = sum(skip.count for skip in reading.skipped)
    count = [f"Skipped {skipped:,} {'row' if skipped == 1 else 'rows'}."] if skipped else []
    if columns := len(reading.unused):  # on a phone, the stage's own note is out of sight
        count.append(f"Left out {columns} {'column' if columns == 1 else 'columns'}.")
    return [reading.summary, *count, *reading.notes, *target.notes]


def _plain(sentences: list[str], warning: str, link: str) -> None:
    """Words that may quote the visitor, and so must not be read as Markdown."""
    alert = f'<strong role="alert">{escape(warning)}</strong> ' if warning else ""
    if sentences or warning:
        st.html(f'<p class="vl-remarks">{alert}{escape(" ".join(sentences))}{link}</p>')


def _below(done: Built) -> None:
    bench: Bench = done.film.subject
    with st.container(key="following"):
        follow = component("variate_upload", "upload.js")
        follow(key="follow", data=json.dumps(_file_on_page(done)).encode())
    with st.container(key="working"):
        _working(done)
    if bench.target.read and bench.target.read.question:
        return
    st.markdown("## Is the sample right?")
    with st.container(key="judged", horizontal=True, gap="medium"):
        _judge(bench)
    smallest = None
    if bench.proposal and done.settings.values["proposal"] != "suggested":
        smallest = envelope_of(bench.target.distribution, bench.proposal.distribution).c
    method_costs(bench.target, smallest)


def _working(done: Built) -> None:
    target: Target = done.film.subject.target
    refused = done.refused if isinstance(done.refused, TableError) else None
    read = refused.read if refused else target.read
    if not (read or target.reading):
        if target.latex:
            the_inverse(target)
        return
    st.markdown("## What was read")
    data = {
        "grid": read and asdict(marked(read)),
        "along": _refused_edits(done),
    }
    show = component("variate_grid", "grid.js", isolate_styles=False)
    show(key="grid", data=json.dumps(data).encode())
    lines = [f"This table is not on stage yet. {refused}"] if refused else _record(target)
    items = "".join(f"<li>{escape(line)}</li>" for line in lines)
    st.html(f'<ul class="vl-record">{items}</ul>')


def _refused_edits(done: Built) -> dict[str, str]:
    """A refused table is in no link, so each choice must bring it and the earlier ones along."""
    if not isinstance(done.refused, TableError) or "data" not in done.held:
        return {}
    taken = done.refused.read.taken
    return {"data": done.held["data"]} | {
        k: taken[k] for k in ("runs", "header", "rows") if k in taken
    }


def _file_on_page(done: Built) -> dict[str, object]:
    """What this run's film has of a file, and whether the player's last request differs."""
    sent = (st.session_state.get("stage-workbench", {}).get("request") or {}).get("values", {})
    file = {key: done.settings.values.get(key, "") for key in ("file", "file.crc", "data")}
    differs = any(sent.get(key, "") != text for key, text in file.items())
    unsent = differs and bool(file["file"] and st.session_state.get("upload"))
    return {"file": file, "unsent": unsent, "differs": differs}


def _record(target: Target) -> list[str]:
    if not (reading := target.reading):
        return [target.read.problem if target.read and target.read.problem else target.warning]
    lines = [f"Skipped {str(skip)[0].lower()}{str(skip)[1:]}" for skip in reading.skipped]
    lines += [f"Not used: {listing(reading.unused)}."] if reading.unused else []
    mean = [] if target.labels else [f"The mean is {shown(target.distribution.mean, 6)}."]
    lines = lines or ["Nothing was left out." if target.read else "The link holds no more."]
    return [" ".join([reading.summary, *mean, target.warning]), *reading.notes, *lines]


def _judge(bench: Bench) -> None:
    """A room with the same settings shares one bench, which is judged once."""
    if id(bench) not in _judgements:
        _judgements[id(bench)] = _judgement(bench)
        weakref.finalize(bench, _judgements.pop, id(bench), None)
    words, chart = _judgements[id(bench)]
    if chart:
        show = component("variate_plot", "plot.js", isolate_styles=False)
        show(key="plot", data=json.dumps(chart).encode(), width=chart["width"])
    st.html(words, width=450)


def _judgement(bench: Bench) -> tuple[str, dict[str, Any] | None]:
    distribution, labelled = bench.target.distribution, bool(bench.target.labels)
    ordered = np.sort(bench.x)
    check = judging.verdict(bench.x, distribution, bench.target.labels)
    # As HTML, since the message may quote her labels.
    words = f"<p><b>{judging.heading(check)}</b> {escape(check.message)}</p>"
    if not len(ordered):
        return words, None
    if labelled and isinstance(distribution, Discrete):
        pairs = judging.share_pairs(ordered, distribution)
    else:
        pairs = judging.quantile_pairs(ordered, distribution)
    about = judging.ABOUT_SHARES if labelled else judging.ABOUT_QUANTILES
    return f"{words}<p>{about}</p>", judging.plot(*pairs, labelled=labelled)

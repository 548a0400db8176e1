"""Progress, kept in the visitor's browser. The session holds only what is on its way there."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from secrets import token_hex
from typing import Any

import streamlit as st

from variate_lab.hosts.streamlit.components import component
from variate_lab.stage.exercises.progress import OUTCOMES, VERSION, Progress, merged, sound_entries

_ROOT = f"variate-lab/progress/{VERSION}/"


@dataclass
class _Outbox:
    """Changes wait here until the browser names their batch."""

    changes: dict[str, str | None] = field(default_factory=dict)
    batch: str = ""


def _outbox() -> _Outbox:
    outbox: _Outbox = st.session_state.setdefault("progress-outbox", _Outbox())
    return outbox


def record(outcomes: Mapping[str, str]) -> None:
    """Add to the progress. Call it from a callback, which runs before `stored_progress`."""
    outbox = _outbox()
    waiting = {name: outcome for name, outcome in outbox.changes.items() if outcome}
    outbox.changes |= merged(waiting, outcomes)
    outbox.batch = token_hex(8)


def forget(progress: Progress) -> None:
    """Remove these entries. Call it from a callback."""
    outbox = _outbox()
    outbox.changes |= dict.fromkeys(progress)
    outbox.batch = token_hex(8)


def stored_progress(lesson: str = "") -> Progress:
    """The progress in one lesson or in all. It is empty until the browser has reported."""
    key, outbox = f"progress-{lesson}", _outbox()
    if _report(st.session_state.get(key, {})).get("batch") == outbox.batch:
        outbox.changes, outbox.batch = {}, ""
    order = {
        "root": _ROOT,
        "scope": lesson and f"{lesson}.",
        "outcomes": OUTCOMES,
        "changes": outbox.changes,
        "batch": outbox.batch,
    }
    data = json.dumps(order).encode()  # given a dict, Streamlit would import pandas to look into it
    report = _report(
        component("variate_progress", "exercises_store.js")(
            key=key, data=data, on_report_change=lambda: None
        )
    )
    notice = st.empty()  # always there, so that what follows keeps its place
    if report.get("working") is False:
        notice.warning(
            "This browser isn't saving your progress: its storage is blocked or full. Before you "
            "close this tab, download your progress from the Practice page."
        )
    waiting = {name: outcome for name, outcome in outbox.changes.items() if outcome}
    progress = merged(sound_entries(report.get("entries")), waiting)
    return {name: progress[name] for name in progress if outbox.changes.get(name, True)}


def _report(state: Mapping[str, Any]) -> dict[str, Any]:
    report = state.get("report")
    return report if isinstance(report, dict) else {}

"""The open exercises, copied to the visitor's tab so that they outlast the session."""

import json
from dataclasses import dataclass, field
from secrets import token_hex

import streamlit as st

from variate_lab.hosts.streamlit.components import component
from variate_lab.stage.exercises.work import Work

_KEY = "open-work"


@dataclass
class _Session:
    """The browser knows a new session by its `name`, and then hands back what it has kept."""

    work: Work = field(default_factory=Work)
    name: str = field(default_factory=lambda: token_hex(8))
    restored: bool = False


def _session() -> _Session:
    session: _Session = st.session_state.setdefault("exercise-session", _Session())
    return session


def open_work() -> Work:
    return _session().work


def restored_work() -> Work:
    """The work, with whatever the browser has handed back. Call it before showing a card."""
    session = _session()
    match st.session_state.get(_KEY, {}).get("kept"):
        case {"session": session.name, "work": saved} if not session.restored:
            session.work.restore(saved)
            session.restored = True
    return session.work


def save_work(address: str = "") -> None:
    """Call it last within the exercises' container. A bare address takes the query `address`."""
    session = _session()
    order = {
        "session": session.name,
        "restored": session.restored,
        "work": session.work.saved(),
        "clearings": session.work.clearings,
        "address": address,
    }
    component("variate_work", "exercises_work.js")(
        key=_KEY, data=json.dumps(order).encode(), on_kept_change=lambda: None
    )

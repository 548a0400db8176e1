"""Forgets visitors who have left.

Streamlit keeps every closed page's session for two minutes, in case it reconnects, and drops it
only when another page closes. A class's sessions and uploads would stay through the next class.
"""

import asyncio
import gc
from contextlib import suppress
from typing import Any

import streamlit as st
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from streamlit.runtime import get_instance
from streamlit.runtime.app_session import AppSession

_SWEEPS = 8  # in the time that a session is kept
_GOING_AWAY = 1001  # how a browser closes the websocket of a page that is closed or left
_CROWD = 40  # this many departures bring the sweep forward
_HAS_WORK = "has-work"

_closed: list[AppSession] = []
_crowd_left = asyncio.Event()


def keep_for_a_return() -> None:
    """Call this on storing work that the page couldn't send again if the Back button revived it."""
    st.session_state[_HAS_WORK] = True


class NoticeGoodbyes:
    """Close a session without work once its page says goodbye. If the network fails it waits."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def listen() -> Message:
            message = await receive()
            if message["type"] == "websocket.disconnect" and message.get("code") == _GOING_AWAY:
                _close_session_of(scope)
            return message

        await self.app(scope, listen if scope["type"] == "websocket" else receive, send)


async def forget_the_departed() -> None:
    """Runs until cancelled, on the server's own loop, since Streamlit's store has no lock."""
    pause = max(st.get_option("server.disconnectedSessionTTL") / _SWEEPS, 1)
    while True:
        with suppress(TimeoutError):
            await asyncio.wait_for(_crowd_left.wait(), pause)
            await asyncio.sleep(1)  # the rest of the room is leaving too
        _crowd_left.clear()
        if _empty_the_departed():
            gc.collect()  # a session refers to itself


def _close_session_of(scope: Scope) -> None:
    runtime: Any = get_instance()
    for info in runtime._session_mgr.list_active_sessions():
        socket = getattr(info.client, "_websocket", None)
        its_own = socket is not None and socket.scope is scope
        if its_own and _HAS_WORK not in info.session.session_state:
            runtime.close_session(info.session.id)
            _closed.append(info.session)
    if len(_closed) >= _CROWD:
        _crowd_left.set()


def _empty_the_departed() -> int:
    """Each is emptied, since one that began during `warm_up` is never collected."""
    waiting = get_instance()._session_mgr._session_storage._cache  # type: ignore[attr-defined]
    departed = [*_closed, *(info.session for _, info in waiting.expire())]
    _closed.clear()
    for session in departed:
        session.shutdown()
        session.session_state.clear()
    return len(departed)

"""Forgets visitors who have left.

Streamlit keeps a closed page's session for two minutes, in case it reconnects, but drops it only
when another page closes. A class's sessions and uploads would stay until the next class left.
"""

import asyncio
import gc

import streamlit as st
from streamlit.runtime import get_instance

from lessons.heap import give_back_free_pages

_SWEEPS = 8  # in the time that a session is kept


async def forget_the_departed() -> None:
    """Runs until cancelled, on the server's own loop, since Streamlit's store has no lock."""
    pause = max(st.get_option("server.disconnectedSessionTTL") / _SWEEPS, 1)
    while True:
        await asyncio.sleep(pause)
        if _drop_expired():
            gc.collect()  # a session refers to itself
        give_back_free_pages()


def _drop_expired() -> int:
    """Each is emptied first, since one that began during `warm_up` is never collected."""
    waiting = get_instance()._session_mgr._session_storage._cache  # type: ignore[attr-defined]
    expired = waiting.expire()
    for _, info in expired:
        info.session.shutdown()
        info.session.session_state.clear()
    return len(expired)

"""Frees the sessions, uploads and films of visitors who have left.

Streamlit keeps every closed page's session for two minutes, in case it reconnects, and drops it
only when another page closes. A class's sessions and uploads would stay through the next class.
"""

import asyncio
import gc
import logging

import streamlit as st

from variate_lab.hosts.bounded_cache import drop_idle
from variate_lab.hosts.server.streamlit_internals import session_sweeper

_SWEEPS = 8  # in the time that a session is kept
_IDLE = 60  # seconds that a film is kept unused


async def sweep_sessions() -> None:
    """Runs until cancelled, on the server's own loop, since Streamlit's store has no lock."""
    pause = max(st.get_option("server.disconnectedSessionTTL") / _SWEEPS, 1)
    sweep = session_sweeper()
    while True:
        await asyncio.sleep(pause)
        try:
            drop_idle(_IDLE)
            if sweep and sweep():
                gc.collect()  # a session refers to itself
        except Exception:
            logging.getLogger(__name__).exception("A sweep of old sessions failed.")

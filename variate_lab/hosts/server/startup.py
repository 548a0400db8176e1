"""What the server sets going as it starts."""

import asyncio
import gc
import logging
import socket
from html import escape
from importlib import import_module
from threading import Thread, Timer

import psutil
import streamlit as st

from variate_lab.hosts.bounded_cache import drop_idle
from variate_lab.hosts.server.streamlit_internals import session_sweeper

_LOG = logging.getLogger(__name__)
_QUIET = 20  # seconds after the start, by which the lecturer's own first page has been served
_SWEEPS = 8  # in the time that a session is kept
_IDLE = 60  # seconds that a film is kept unused
# The stage stands where `frame.css` will put it. From 768 pixels, Streamlit's menu is open.
_FRAME = """<style>
.vl-first-page {{
  --vl-above: 52.8px;
  position: fixed; inset: 0; z-index: 2000000; padding: 0 12px; overflow: auto;
  color: #1b1f27; background: #ffffff; font-family: "Source Sans", Arial, sans-serif;
  &:has(> [hidden]) {{ display: none }}
  & > h1 {{
    height: var(--vl-above); margin: 0 0 0 35px; overflow: hidden;
    font-size: 28px; line-height: 60px;
  }}
  @media (prefers-color-scheme: dark) {{ color: #f1f3f6; background: #12151b }}
  @media (width >= 768px) {{ padding: 0 24px 0 254px; & > h1 {{ margin: 0 }} }}
}}
</style><div class="vl-first-page"><h1>{title}</h1>{screen}</div>"""

FIRST_SCREENS: dict[str, bytes] = {}  # by lesson. They travel while Streamlit's script arrives.


def send_at_once() -> None:
    """Streamlit's socket holds a small write back until the last is acknowledged: up to 40 ms.

    Connections inherit the option from the listening socket. Windows doesn't say which that is.
    """
    for found in psutil.Process().net_connections("tcp"):
        if found.status == psutil.CONN_LISTEN and found.fd >= 0:
            with socket.fromfd(found.fd, found.family, found.type) as listener:
                listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)


def warm_up() -> None:
    """Bundle the runtime and import the lessons while the browser is still starting."""

    def load() -> None:
        gc.disable()  # what is imported stays, so searching it for garbage is wasted, now and later
        try:
            import_module("variate_lab.hosts.runtime").start_bundling()
            import_module("variate_lab.hosts.server.film_cache")  # and with it the course
            import_module("sampling").from_pdf("x, 0 < x < 1")  # builds the formulas' parser
        except Exception:
            _LOG.exception("Warming up failed. The first visit will retry.")
        finally:
            gc.freeze()
            gc.enable()

    Thread(target=load, daemon=True).start()
    later = Timer(_QUIET, _draw_first_screens)
    later.daemon = True
    later.start()


def _draw_first_screens() -> None:
    """This takes some seconds, most of them in another process."""
    # Late, so that the server listens while the lessons load.
    from lessons.course import BY_PATH, LESSONS
    from variate_lab.hosts.first_screen import first_screens

    try:
        screens = first_screens(LESSONS, more_tools=["Add to my lecture"])
    except Exception:
        _LOG.exception("Lessons will open without their first pictures.")
        return
    for path, screen in screens.items():
        title = escape(BY_PATH[path].title)
        FIRST_SCREENS[path] = _FRAME.format(title=title, screen=screen).encode()


async def sweep_sessions() -> None:
    """Free what visitors have left. It runs on the server's loop, as Streamlit's store has no lock.

    Streamlit keeps every closed page's session for two minutes, in case it reconnects, and drops it
    only when another page closes. A class's sessions and uploads would stay through the next class.
    """
    pause = max(st.get_option("server.disconnectedSessionTTL") / _SWEEPS, 1)
    sweep = session_sweeper()
    while True:
        await asyncio.sleep(pause)
        try:
            drop_idle(_IDLE)
            if sweep and sweep():
                gc.collect()  # a session refers to itself
        except Exception:
            _LOG.exception("A sweep of old sessions failed.")

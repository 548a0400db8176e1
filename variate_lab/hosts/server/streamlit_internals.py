"""Every use of Streamlit's private API. We check that each exists, and go on if it doesn't."""

import logging
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

_LOG = logging.getLogger(__name__)
_LONGEST_HEAD = 512 * 1024  # bytes of a link and its headers, as in deploy/nginx.conf


def _part(module: str, name: str) -> Any:
    try:
        return getattr(import_module(f"streamlit.{module}"), name)
    except (ImportError, AttributeError):
        _LOG.warning("Streamlit has no %s.%s. Going on without it.", module, name)
        return None


def use_local_address(find: Callable[[], str | None]) -> None:
    """On a shared server, Streamlit would ask a web service for this machine's address."""
    for name, stand_in in {"get_external_ip": lambda: None, "get_internal_ip": find}.items():
        if _part("net_util", name):
            setattr(import_module("streamlit.net_util"), name, stand_in)


def allow_long_links() -> None:
    """Call this before the server starts. Streamlit has no option for it.

    A link holds its data, and uvicorn refuses a request's head once 16 kB of it has come in pieces.
    """
    module, name = "web.server.starlette.starlette_server", "_get_uvicorn_config_kwargs"
    if options := _part(module, name):
        limit = {"h11_max_incomplete_event_size": _LONGEST_HEAD}
        setattr(import_module(f"streamlit.{module}"), name, lambda: options() | limit)


def static_files(pattern: str) -> list[str]:
    """The paths, as a page asks for them, of those of Streamlit's files that match."""
    if not (folder := _part("file_util", "get_static_dir")):
        return []
    return [path.relative_to(folder()).as_posix() for path in Path(folder()).glob(pattern)]


def drop_upload(file_id: str) -> None:
    """Free a file of the running page's. Streamlit would keep it until the session ends."""
    try:
        run = _part("runtime.scriptrunner", "get_script_run_ctx")()
        run.uploaded_file_mgr.remove_file(run.session_id, file_id)
    except (AttributeError, TypeError):
        _LOG.warning("Streamlit's store of uploads has moved. It is left to free them itself.")


def session_sweeper() -> Callable[[], int] | None:
    """A function that empties the expired sessions and counts them. Ask once the server runs.

    Each is emptied, since one that began during `warm_up` is never collected.
    """
    try:
        expire = _part("runtime", "get_instance")()._session_mgr._session_storage._cache.expire
    except (AttributeError, TypeError):
        _LOG.warning("Streamlit's store of sessions has moved. It is left to free them itself.")
        return None

    def sweep() -> int:
        sessions = [info.session for _, info in expire()]
        for session in sessions:
            session.shutdown()
            session.session_state.clear()
        return len(sessions)

    return sweep

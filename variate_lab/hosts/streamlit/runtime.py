"""Gets the stage's runtime into the browser, apart from the script that comes with every film."""

from collections.abc import Callable
from functools import cache
from typing import Any

import streamlit as st

from variate_lab.hosts import runtime
from variate_lab.hosts.server.routes import RUNTIME, has_own_routes
from variate_lab.hosts.streamlit.components import component


@cache
def _carrier() -> Callable[..., Any]:
    whole = f"{runtime.script()}\nexport default () => {{}};"
    return st.components.v2.component("variate_runtime", js=whole)


def load_runtime() -> None:
    """Streamlit carries it where the server's own routes are absent or fail."""
    fetch = component("variate_fetcher", "runtime.js")
    if (
        not has_own_routes()
        or fetch(key="fetch", data=RUNTIME, on_failed_change=lambda: None).failed
    ):
        _carrier()(key="runtime")

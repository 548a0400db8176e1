"""Gets the stage's runtime into the browser, apart from the script that comes with every film."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from lessons.hotline import hotline_is_open
from lessons.runtime_route import NAME
from lessons.stage import runtime


@cache
def _components() -> tuple[Callable[..., Any], Callable[..., Any]]:
    fetcher = Path(__file__).with_name("runtime.js").read_text(encoding="utf-8")
    whole = f"{runtime.script()}\nexport default () => {{}};"
    return (
        st.components.v2.component("variate_fetcher", js=fetcher),
        st.components.v2.component("variate_runtime", js=whole),
    )


def load_runtime() -> None:
    """Streamlit carries it where the server's own routes are absent or fail."""
    fetch, carry = _components()
    if not hotline_is_open() or fetch(key="fetch", data=NAME, on_failed_change=lambda: None).failed:
        carry(key="runtime")

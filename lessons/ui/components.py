"""Streamlit components made from the scripts in this folder."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st


@cache
def component(name: str, file: str, *, isolate_styles: bool = True) -> Callable[..., Any]:
    """Registered on first use, once a process."""
    script = Path(__file__).with_name(file).read_text(encoding="utf-8")
    return st.components.v2.component(name, js=script, isolate_styles=isolate_styles)

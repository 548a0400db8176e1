"""Streamlit components made from the scripts in `scripts/`."""

import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

_IMPORT = re.compile(r'^import \{[\w\s,]+\} from "(.+)";$', re.MULTILINE)


@cache
def component(name: str, file: str, *, isolate_styles: bool = True) -> Callable[..., Any]:
    """Registered on first use, once a process."""
    script = _joined(Path(__file__).with_name("scripts") / file, set())
    return st.components.v2.component(name, js=script, isolate_styles=isolate_styles)


def _joined(file: Path, included: set[Path]) -> str:
    """A component can't import, and not every page has the player, so modules are written in."""
    if file in included:
        return ""
    included.add(file)
    source = file.read_text("utf-8")
    return _IMPORT.sub(lambda line: _joined((file.parent / line[1]).resolve(), included), source)

"""Streamlit components made from the scripts in `scripts/`."""

import re
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from variate_lab.hosts import runtime
from variate_lab.hosts.server.routes import RUNTIME, has_own_routes
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.markup import html_of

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


@cache
def _carrier() -> Callable[..., Any]:
    whole = f"{runtime.script()}\nexport default () => {{}};"
    return st.components.v2.component("variate_runtime", js=whole)


def load_runtime() -> None:
    """Get the player into the browser. Streamlit carries it if our routes are absent or fail."""
    fetch = component("variate_fetcher", "runtime.js")
    if (
        not has_own_routes()
        or fetch(key="fetch", data=RUNTIME, on_failed_change=lambda: None).failed
    ):
        _carrier()(key="runtime")


def reading(lesson: Lesson, *names: str) -> None:
    """Show the lesson's Markdown files of these names, with formulas typeset by the server."""
    show = component("variate_reading", "reading.js", isolate_styles=False)
    show(key=f"reading-{lesson.path}-{names[0]}", data=_html(lesson, names))


@cache
def _html(lesson: Lesson, names: tuple[str, ...]) -> str:
    return html_of("\n".join(lesson.reading(name) for name in names))

"""The reading below the stage. Streamlit's own Markdown would freeze a film while it is typeset."""

import inspect
import json
import textwrap
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from streamlit import file_util

from lessons.markup import html_of
from lessons.stage.lesson import Lesson
from lessons.ui.components import component

# Streamlit's own KaTeX, which the page's styles and fonts are made for, and the exercises use too.
(_KATEX,) = Path(file_util.get_static_dir()).glob("static/js/rehype-katex.*.js")


def reading(lesson: Lesson, *names: str) -> None:
    """Show the lesson's Markdown files of these names, in order."""
    _show(lesson, names, ())


def algorithm(lesson: Lesson, *functions: Callable[..., Any]) -> None:
    """Show the algorithm in steps, then the source of the functions that really run it."""
    _show(lesson, ("algorithm",), functions)


def _show(lesson: Lesson, names: tuple[str, ...], code: tuple[Callable[..., Any], ...]) -> None:
    show = component("variate_reading", "reading.js", isolate_styles=False)
    show(key=f"reading-{lesson.path}-{names[0]}", data=_data(lesson, names, code))


@cache
def _data(lesson: Lesson, names: tuple[str, ...], code: tuple[Callable[..., Any], ...]) -> bytes:
    parts = [lesson.reading(name) for name in names]
    if code:
        parts += ["```python", "\n\n".join(map(_source, code)).rstrip(), "```"]
    html = html_of("\n".join(parts))
    return json.dumps({"html": html, "typesetter": f"static/js/{_KATEX.name}"}).encode()


def _source(function: Callable[..., Any]) -> str:
    owner = function.__qualname__.rpartition(".")[0]
    source = textwrap.dedent(inspect.getsource(function))
    return f"# in class {owner}\n{source}" if owner else source

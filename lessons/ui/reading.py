"""The parts of a page below the stage."""

import inspect
import textwrap
from collections.abc import Callable
from functools import cache
from typing import Any

import streamlit as st

from lessons.stage.lesson import Lesson


def reading(lesson: Lesson, *names: str) -> None:
    """Show the lesson's Markdown files of these names, in order."""
    st.markdown("\n".join(map(lesson.reading, names)))


def algorithm(lesson: Lesson, *functions: Callable[..., Any]) -> None:
    """Show the algorithm in steps, then the source of the functions that really run it."""
    reading(lesson, "algorithm")
    st.code("\n\n".join(map(_source, functions)), language="python", wrap_lines=True)


@cache
def _source(function: Callable[..., Any]) -> str:
    owner = function.__qualname__.rpartition(".")[0]
    source = textwrap.dedent(inspect.getsource(function))
    return f"# in class {owner}\n{source}" if owner else source

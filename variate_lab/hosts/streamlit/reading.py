"""A lesson's Markdown on the page, with its formulas typeset by the server."""

from functools import cache

from variate_lab.hosts.streamlit.components import component
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.markup import html_of


def reading(lesson: Lesson, *names: str) -> None:
    """Show the lesson's Markdown files of these names, in order."""
    show = component("variate_reading", "reading.js", isolate_styles=False)
    show(key=f"reading-{lesson.path}-{names[0]}", data=_html(lesson, names))


@cache
def _html(lesson: Lesson, names: tuple[str, ...]) -> str:
    return html_of("\n".join(lesson.reading(name) for name in names))

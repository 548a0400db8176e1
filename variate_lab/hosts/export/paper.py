"""Homework to print: a sheet and its key, each as one HTML file that needs no network."""

from html import escape
from pathlib import Path

from variate_lab.hosts.export.exercise_data import (
    Answer,
    ExerciseData,
    PartData,
    model_html,
    starter_html,
)
from variate_lab.hosts.export.homework import Homework
from variate_lab.hosts.export.html_export import page_of
from variate_lab.stage.numbers import shown

_STYLE = Path(__file__).with_name("paper.css").read_text(encoding="utf-8")


def sheet_html(homework: Homework) -> bytes:
    """The questions alone. Each version begins a page."""
    above = (
        '<p class="blank">Name <span></span></p>'
        "<p>Show your working. Give whole numbers exactly, and others to three significant "
        "digits.</p>"
    )
    return _page(homework, homework.title, above, key=False)


def key_html(homework: Homework, page: str = "") -> bytes:
    """Each question with its answers, the values that known mistakes give, and its solution.

    For a set's homework, `page` is the full address of the Practice page.
    """
    link = escape(f"{page}?{homework.query}")
    above = (
        '<p class="link">Keep this link from students. It makes this homework and its key again: '
        f'<a href="{link}" target="_blank">{link}</a></p>'
    )
    return _page(homework, f"Key to {homework.title}", above if homework.query else "", key=True)


def _page(homework: Homework, title: str, above: str, *, key: bool) -> bytes:
    def write(exercise: ExerciseData) -> str:
        if key:
            return "".join([*map(_marking, exercise.parts), *exercise.solution])
        return f'<div class="working">{"".join(map(_blank, exercise.parts))}</div>'

    versions = []
    for version, exercises in enumerate(homework.versions, 1):
        articles = "\n".join(
            f"<article><h2>{number}.</h2><div>{each.question}{write(each)}</div>"
            f"<small>{homework.code}, version {version}</small></article>"
            for number, each in enumerate(exercises, 1)
        )
        heading = f"<h1>{escape(title)} <span>Version {version}</span></h1>"
        introduction = "".join(homework.introductions[version - 1 : version])
        versions.append(f"<section>{heading}{above}{introduction}\n{articles}</section>")
    return page_of(title, f"<style>{_STYLE}</style>", "\n".join(versions)).encode()


def _blank(part: PartData) -> str:
    if part.type == "code":
        return f'<div class="code">{starter_html(part)}</div>'
    if part.type == "choice":
        boxes = "".join(f'<span class="box">{escape(option)}</span>' for option in part.options)
        return f"<p>{escape(part.label)}: {boxes}</p>"
    return f'<p class="blank {part.type}">{escape(part.label)} <span></span></p>'


def _marking(part: PartData) -> str:
    if part.type == "code":
        return model_html(part)
    right, accept = part.right, ""
    if right.tolerance:
        low, high = (shown(float(right.value) + by * right.tolerance) for by in (-1, 1))
        accept = f" (accept {low} to {high})"
    mistakes = "".join(
        f"<dt>{_value(mistake)}</dt><dd>{mistake.feedback}</dd>" for mistake in part.mistakes
    )
    label = escape(part.label) + ("" if part.label.endswith("=") else ":")
    return f'<p class="answer">{label} <b>{_value(right)}</b>{accept}</p><dl>{mistakes}</dl>'


def _value(answer: Answer) -> str:
    return escape(answer.value) if isinstance(answer.value, str) else shown(answer.value)

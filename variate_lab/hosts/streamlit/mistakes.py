"""The "What goes wrong" section of a lesson."""

import streamlit as st

from variate_lab.stage.lesson import Lesson
from variate_lab.stage.mistakes import FaultySampler, mistakes_of
from variate_lab.stage.mistakes.comparison import body_of
from variate_lab.stage.mistakes.pictures import DARK

_SIDES = ("Right", "Mistaken")

# The server isn't told when the theme changes, but the stage is, so the colours follow it.
_IN_THE_DARK = '[data-testid="stMain"]:has(.vl-dark) .st-key-mistakes svg'
_COLOURS = "".join(
    f'{_IN_THE_DARK} [{paint}="{light}"] {{ {paint}: {dark} }}'
    for light, dark in DARK.items()
    for paint in ("fill", "stroke")
)
_STYLE = f"""{_COLOURS}
.st-key-mistakes :is(summary, .stRadio) p {{ font-size: 1rem }}
.st-key-mistakes [data-testid="stElementToolbar"] {{ display: none }}
"""


def mistakes(lesson: Lesson) -> None:
    """Show the lesson's mistakes. Each is a closed title, and costs nothing until it is opened."""
    if not mistakes_of(lesson):
        return
    st.html(f"<style>{_STYLE}</style>")
    with st.container(key="mistakes"):
        st.markdown(
            "## What goes wrong\n\nFaulty code often runs without complaint. "
            "Open a mistake, predict what it gives, then see it run."
        )
        _titles(lesson)


@st.fragment
def _titles(lesson: Lesson) -> None:
    for i, mistake in enumerate(mistakes_of(lesson)):
        key = f"mistake-{lesson.path}-{i}"
        with (box := st.expander(mistake.title, key=key, on_change="rerun")):
            if box.open:
                _ask(mistake, key)


def _ask(mistake: FaultySampler, key: str) -> None:
    comparison = mistake.comparison
    st.markdown(mistake.question)
    samplers = comparison.right, comparison.wrong
    for column, side, sampler in zip(st.columns(2), _SIDES, samplers, strict=True):
        column.markdown(f"**{side}**")
        column.code(body_of(sampler), wrap_lines=True)
    guess = st.radio("Your prediction", mistake.options, index=None, key=f"{key}-guess")
    if guess is None:
        return
    verdict = "**Yes.**" if guess == mistake.answer else "**No.**"
    st.markdown(f"{verdict} {mistake.answer}")
    for column, side, outcome in zip(st.columns(2), _SIDES, comparison.outcomes, strict=True):
        column.markdown(f"**{side}**")
        column.vega_lite_chart(
            spec=outcome.chart,
            theme=None,
            width="content" if "width" in outcome.chart else "stretch",
            alt=f"Chart of the {side.lower()} code's output. {outcome.words}",
        )
        column.markdown(outcome.words)
    st.markdown(mistake.explanation)

"""Holds back what stands below the stage until the browser has time for it. See `cue.js`."""

from typing import NoReturn

import streamlit as st

from lessons.ui.components import component

PLACE = '<div class="vl-awaited"></div>'


def cue_is_given(stage_key: str) -> bool:
    """Whether to send the whole page. The browser keeps this, so a new server knows it too."""
    if st.context.url is None:  # no browser, as under AppTest
        return True
    state = component("variate_cue", "cue.js")(
        key=f"cue-{stage_key}",
        data=f".st-key-{stage_key} .vl-stage[data-draws]",
        on_given_change=lambda: None,
    )
    return bool(state.given)


def await_cue() -> NoReturn:
    """End this run with an empty place, which the visitor can scroll to."""
    st.html(PLACE)
    st.stop()

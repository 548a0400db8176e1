"""Holds back the widgets below the stage until the browser asks for them. See `cue.js`."""

import streamlit as st

from lessons.ui.components import component

PLACE = '<p class="vl-awaited">Loading…</p>'


def cue_is_given(key: str) -> bool:
    """Whether to draw the widgets that belong here. The browser keeps this, for a new server too.

    Call it outside any fragment: Streamlit sends cues that coincide as one fragment's request.
    """
    if st.context.url is None:  # no browser, as under AppTest
        return True
    cue = component("variate_cue", "cue.js", isolate_styles=False)
    given = bool(cue(key=f"cue-{key}", on_given_change=lambda: None).given)
    if not given:
        st.html(PLACE)
    return given

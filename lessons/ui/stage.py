"""The stage as a Streamlit component."""

from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from lessons.course import BY_PATH, LECTURE, START, lesson_after
from lessons.export.attachments import attachment
from lessons.server.film_route import has_own_routes
from lessons.server.lan_address import shared_host
from lessons.stage.director import Request, Take, reply, take
from lessons.stage.lesson import Lesson
from lessons.stage.wire import pack
from lessons.ui.components import component
from lessons.ui.runtime import load_runtime
from lessons.walk.lessons import steps_json

Section = Callable[[Take], None]


@st.cache_resource(ttl=30, show_spinner=False)  # a laptop may join another network
def _shared_host() -> str | None:
    return shared_host(st.get_option("server.address"))


def stage(
    lesson: Lesson,
    *,
    above: Section | None = None,
    below: Section | None = None,
    given: Mapping[str, Any] | None = None,
    edition: str = "",
) -> None:
    """Show a lesson's stage.

    `above` and `below` draw what depends on its settings. They may run on every move of a
    slider, so they must be quick. `given` reaches the lesson as `Settings.given`. `edition` must
    change whenever it does, and be empty when nothing is given.
    """
    load_runtime()
    _live(lesson, above, below, given, edition)


@st.fragment
def _live(
    lesson: Lesson,
    above: Section | None,
    below: Section | None,
    given: Mapping[str, Any] | None,
    edition: str,
) -> None:
    key = f"stage-{lesson.path}"
    message = st.session_state.get(key, {}).get("request")
    request = (
        Request.received(message)
        if isinstance(message, dict)
        else Request(values=st.query_params.to_dict())
    )
    # A lecture's steps name the stages of other lessons.
    named = BY_PATH.get(str(message.get("path"))) if isinstance(message, dict) else None
    staged = named if named and lesson is LECTURE else lesson
    done = take(staged, request, given)
    after = lesson_after(lesson)
    page = {
        "path": lesson.path,
        "title": lesson.title,
        "teaser": lesson is START,
        "lecture": lesson is LECTURE,
        "shared_host": _shared_host(),
        "film_route": has_own_routes() and not edition,  # it can't see what a session was given
        "follows": bool(above or below),
        "next": after and {"path": after.path, "title": after.title},
    }
    if above:
        with st.container(key="above"):
            above(done)
    answer = reply(done, request) | {"page": page, "edition": edition}
    if not request.scene:  # a player that has no scene yet has no steps either
        answer["steps"] = steps_json(lesson)
    if request.want:
        answer["attachment"] = attachment(staged, done, request.want, given)
    data = pack(answer)
    show = component("variate_stage", "adapter.js", isolate_styles=False)
    show(key=key, data=data, on_request_change=lambda: None)
    if below:
        below(done)

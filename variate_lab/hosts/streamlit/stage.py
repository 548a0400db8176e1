"""The stage as a Streamlit component."""

import random
import time
from collections.abc import Callable, Mapping
from contextlib import ExitStack, nullcontext
from typing import Any

import streamlit as st

from lessons.course import BY_PATH, LECTURE, START, lesson_after
from variate_lab.hosts.server.film_cache import Answer, FilmOrder
from variate_lab.hosts.server.machine import share_one_heap, shared_host
from variate_lab.hosts.server.routes import has_own_routes
from variate_lab.hosts.server.work_queue import HEAVY, Busy
from variate_lab.hosts.streamlit.components import component, load_runtime
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.requests import Built, Request
from variate_lab.stage.walk.lessons import steps_json

Section = Callable[[Built], None]
_MOST_REFUSALS = 400  # about ten minutes', in which a room's large files are all read

share_one_heap()  # for `streamlit run`, which doesn't go through our command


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
    is_slow: Callable[[Request], bool] = lambda _: False,
) -> None:
    """Show a lesson's stage.

    `above` and `below` draw what depends on its settings. They may run on every move of a
    slider, so they must be quick. `given` reaches the lesson as `Settings.given`. `edition` must
    change whenever it does, and be empty when nothing is given. `is_slow` says whether what is
    given makes a request heavy work.
    """
    load_runtime()
    _live(lesson, above, below, given if edition else None, edition, is_slow)


@st.fragment
def _live(
    lesson: Lesson,
    above: Section | None,
    below: Section | None,
    given: Mapping[str, Any] | None,
    edition: str,
    is_slow: Callable[[Request], bool],
) -> None:
    key = f"stage-{lesson.path}"
    message = st.session_state.get(key, {}).get("request")
    link = st.query_params.to_dict()
    request = (
        Request.received(message)
        if isinstance(message, dict)
        else Request(values=link, first=link.get("present") == "1")
    )
    # A lecture's steps name the stages of other lessons.
    named = BY_PATH.get(str(message.get("path"))) if isinstance(message, dict) else None
    staged = named if named and lesson is LECTURE else lesson
    order = FilmOrder(staged, request, given)
    if slow := is_slow(request):
        order.queue = HEAVY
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
    more = {"page": page, "edition": edition}
    if not request.scene:  # a player that has no scene yet has no steps either
        more["steps"] = steps_json(lesson)

    sign = st.container()  # a spinner directly before the stage would have it mounted anew
    with ExitStack() as turn:  # the sections are drawn within it, since they hold the draws
        # A player says itself that it is waiting, but it knows nothing of an upload.
        with sign.spinner("Waiting for the server …") if slow or not message else nullcontext():
            done, answer = _in_turn(order, turn, needs_draws=bool(above or below))
        if not answer:
            st.warning("The server is busy. Reload this page in a minute.")
            return
        if above and done:
            with st.container(key="above"):
                above(done)
        data = order.start(answer, **more) + answer.reply.rest
        show = component("variate_stage", "adapter.js", isolate_styles=False)
        show(key=key, data=data, on_request_change=lambda: None)
        if below and done:
            below(done)


def _in_turn(
    order: FilmOrder, turn: ExitStack, *, needs_draws: bool
) -> tuple[Built | None, Answer | None]:
    """Enter a turn and make the film, unless somebody else's turn brings the answer first."""
    for _ in range(_MOST_REFUSALS):
        if not needs_draws and (answer := order.cached()):
            return None, answer
        try:
            turn.enter_context(order.queue.turn(order.asker))
        except Busy:
            time.sleep(random.uniform(1, 2))
            st.session_state.get("anything")  # Streamlit ends a run here if its page has gone
        else:
            return order.make() if needs_draws else (None, order.answer())
    return None, None

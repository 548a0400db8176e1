"""The Practice page's parts: a mixed set, and the way to share it or make another."""

from collections.abc import Sequence
from dataclasses import fields
from functools import partial
from secrets import randbelow
from urllib.parse import parse_qsl, urlsplit

import streamlit as st

from lessons.course import LESSONS
from variate_lab.hosts.server.lan_address import shared_host
from variate_lab.hosts.streamlit.exercises_card import WIDTH, card, card_style, tab
from variate_lab.hosts.streamlit.exercises_homework import homework_panel
from variate_lab.hosts.streamlit.exercises_progress import progress_panel
from variate_lab.hosts.streamlit.exercises_store import stored_progress
from variate_lab.hosts.streamlit.exercises_work import open_work, restored_work, save_work
from variate_lab.stage.exercises import Kind
from variate_lab.stage.exercises.exercise import kinds_of
from variate_lab.stage.exercises.progress import Progress, entry, is_right
from variate_lab.stage.exercises.sets import (
    MOST_EXERCISES,
    SEEDS,
    ExerciseSet,
    newest_edition,
    read_set,
)

TITLE = "Practice"
SENTENCE = "Exercises from every lesson, mixed as in an exam."
_SET_KEYS = {field.name for field in fields(ExerciseSet)}


def all_kinds() -> list[Kind]:
    return [kind for lesson in LESSONS for kind in kinds_of(lesson)]


def practice() -> None:
    """The set that the address asks for, or else the last one, and the student's progress."""
    card_style()
    kinds = all_kinds()
    with st.container(key="exercises", width=WIDTH):
        progress = stored_progress()
        work = restored_work()
        asked = {key: text for key, text in st.query_params.items() if key in _SET_KEYS}
        chosen, notices = read_set(asked or dict(parse_qsl(work.last_set)), kinds)
        if asked and chosen.n > 1:  # a link to one exercise doesn't displace her set
            work.last_set = chosen.query
        notice = st.empty()
        if notices:
            notice.warning(" ".join(notices))
        _work_through(chosen, chosen.exercises(kinds), progress)
        _share(chosen)
        homework_panel(chosen, kinds)
        _make_another(chosen, newest_edition(kinds))
        progress_panel(progress)
        save_work(address="" if asked or not work.last_set else chosen.query)


def _work_through(
    chosen: ExerciseSet, items: Sequence[tuple[Kind, int]], progress: Progress
) -> None:
    done = [is_right(progress.get(entry(kind.name, seed))) for kind, seed in items]
    places, place = open_work().places, f"set/{chosen.query}"
    at = places.get(place, done.index(False) if False in done else 0) % len(items)

    def move(to: int) -> None:
        places[place] = to

    with st.container(key="practice-tabs", horizontal=True, gap="xsmall"):
        for i in range(len(items)) if len(items) > 1 else ():
            tab(str(i + 1), str(i), current=i == at, done=done[i], choose=partial(move, i))
    kind, seed = items[at]
    card(
        kind,
        seed,
        progress,
        title=f"Exercise {at + 1} of {len(items)}",
        onward="Next" if len(items) > 1 else "Another one",
        go_on=partial(move, (at + 1) % len(items)) if len(items) > 1 else partial(_step, chosen),
        begin=partial(move, at),
    )
    lesson = next(lesson for lesson in LESSONS if lesson.path == kind.lesson)
    tally = "The whole set is solved." if all(done) else f"Solved: {sum(done)} of {len(items)}."
    st.caption(f"{tally} This one is from [{lesson.title}]({lesson.path}).")


def _step(chosen: ExerciseSet) -> None:
    st.query_params.from_dict(chosen.values | {"seed": str((chosen.seed + 1) % SEEDS)})


def _share(chosen: ExerciseSet) -> None:
    st.header("Share this set", anchor=False)
    page = urlsplit(st.context.url or "practice")
    words = "This link gives everyone the same exercises."
    if page.hostname in ("localhost", "127.0.0.1", "::1"):
        if host := shared_host(st.get_option("server.address")):
            page = page._replace(netloc=f"{host}:{page.port or 80}")
        else:
            words += " For other devices, start the app with `--host 0.0.0.0`."
    st.markdown(words)
    st.code(f"{page.geturl()}?{chosen.query}", language=None, wrap_lines=True)


def _make_another(chosen: ExerciseSet, edition: int) -> None:
    def make() -> None:
        only = tuple(sorted(st.session_state["practice-only"]))
        new = ExerciseSet(randbelow(SEEDS), st.session_state["practice-n"], only, edition)
        st.query_params.from_dict(new.values)

    st.header("Make a new set", anchor=False)
    titles = {lesson.path: lesson.title for lesson in LESSONS if kinds_of(lesson)}
    with st.form("practice-new", border=False):
        st.pills(
            "From these lessons, or from all if you choose none",
            list(titles),
            selection_mode="multi",
            default=sorted({name.partition(".")[0] for name in chosen.only}),
            format_func=titles.__getitem__,
            key="practice-only",
            wrap=True,
        )
        with st.container(horizontal=True, vertical_alignment="bottom"):
            st.number_input("Exercises", 1, MOST_EXERCISES, chosen.n, key="practice-n", width=160)
            st.form_submit_button("New set", key="exercise-new-set", on_click=make)

"""A lesson's exercises: one card, with a button for each kind."""

from functools import partial

import streamlit as st

from variate_lab.hosts.streamlit.exercises_card import WIDTH, card, card_style, tab
from variate_lab.hosts.streamlit.exercises_store import stored_progress
from variate_lab.hosts.streamlit.exercises_work import restored_work, save_work
from variate_lab.stage.exercises import Kind
from variate_lab.stage.exercises.exercise import exercise_of, kinds_of
from variate_lab.stage.exercises.progress import Progress, first_open, is_right, outcomes_of
from variate_lab.stage.exercises.sets import ExerciseSet
from variate_lab.stage.lesson import Lesson


def exercises(lesson: Lesson) -> None:
    """Show the lesson's exercises. Answering reruns nothing else on the page."""
    if kinds_of(lesson):
        card_style()
        st.header("Exercises")
        _section(lesson)


@st.fragment
def _section(lesson: Lesson) -> None:
    kinds = kinds_of(lesson)
    with st.container(key="exercises", width=WIDTH):
        progress = stored_progress(lesson.path)
        places, place = restored_work().places, f"kind/{lesson.path}"
        kind = kinds[places.get(place, 0) % len(kinds)]
        solved = {each: sum(map(is_right, outcomes_of(progress, each.name))) for each in kinds}
        with st.container(horizontal=True, gap="xsmall"):
            for i, each in enumerate(kinds):
                choose = partial(places.update, {place: i})
                tab(
                    each.title,
                    each.name,
                    current=each is kind,
                    done=solved[each] > 0,
                    choose=choose,
                )
        # Until the student works on one, the card moves on as the browser reports what is done.
        held = f"seed/{kind.name}"
        seed = places.get(held) or first_open(progress, kind.name)
        card(
            kind,
            seed,
            progress,
            title=f"{kind.title}, no. {seed}",
            onward="Another one",
            go_on=lambda: places.update({held: _another(kind, seed, progress)}),
            begin=lambda: places.update({held: seed}),
        )
        this = ExerciseSet(seed, 1, (kind.name,), kind.edition)
        st.caption(
            f"Solved: {sum(solved.values())}. Kinds done: {sum(map(bool, solved.values()))} of "
            f"{len(kinds)}. [Link to this exercise](practice?{this.query}) · "
            "[Mixed practice and your progress](practice)"
        )
        save_work()


def _another(kind: Kind, seed: int, progress: Progress) -> int:
    """The next open seed, passing over any that happens to ask the very same."""
    after = first_open(progress, kind.name, seed)
    while exercise_of(kind, after).asks == exercise_of(kind, seed).asks:
        after = first_open(progress, kind.name, after)
    return after

"""The card that sets one exercise and answers back."""

import re
from collections.abc import Callable
from pathlib import Path

import streamlit as st

from variate_lab.hosts.streamlit.exercises_store import record
from variate_lab.hosts.streamlit.exercises_work import open_work
from variate_lab.stage.exercises.answers import Choice
from variate_lab.stage.exercises.attempt import Attempt
from variate_lab.stage.exercises.chart import check_chart
from variate_lab.stage.exercises.exercise import Exercise, Kind, Part, exercise_of
from variate_lab.stage.exercises.progress import Progress, entry, is_right
from variate_lab.stage.exercises.verdict import Verdict

WIDTH = 800
_STYLE = Path(__file__).with_name("exercises.css").read_text(encoding="utf-8")


def card_style() -> None:
    st.html(f"<style>{_STYLE}</style>")


def plain(text: str) -> str:
    """Markdown that shows this text as it is."""
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", " ".join(text.split()))


def tab(label: str, key: str, *, current: bool, done: bool, choose: Callable[[], None]) -> None:
    """One of the buttons above the card."""
    label = f"{label} ✓" if done else label
    label = f"**{label}**" if current else label
    st.button(label, f"exercise-tab-{key}", on_click=choose)


def card(
    kind: Kind,
    seed: int,
    progress: Progress,
    *,
    title: str,
    onward: str,
    go_on: Callable[[], None],
    begin: Callable[[], None] = lambda: None,
) -> None:
    """`onward` labels the button that calls `go_on`. An answer or a hint calls `begin`."""
    exercise, name = exercise_of(kind, seed), entry(kind.name, seed)
    attempt = open_work().attempts.get(name, Attempt())
    keys = [f"answer-{name}-{i}" for i in range(len(exercise.parts))]

    if len(attempt.typed) == len(keys) and not attempt.verdicts:
        attempt.check(exercise, attempt.typed, begun=True)  # it has come back from the browser

    def keep(outcome: str | None) -> None:
        begin()
        open_work().keep(name, attempt)
        if outcome:
            record({name: outcome})

    def check() -> None:
        typed = [st.session_state.get(key) or "" for key in keys]
        keep(attempt.check(exercise, typed, begun=name in progress))

    # The form and its buttons outlast the exercise, so that the keyboard's focus stays put.
    with st.container(key="exercise"), st.form("exercise-form"):
        solved = " · solved ✓" if is_right(progress.get(name)) else ""
        st.markdown(f"**{title}**{solved}\n\n{exercise.question}{_stage_link(exercise)}")
        with st.container():
            for i, (part, key) in enumerate(zip(exercise.parts, keys, strict=True)):
                with st.container(gap="xsmall"):
                    _field(part, key)
                    if attempt.verdicts:
                        _tell(attempt.verdicts[i])
            if rules := " ".join(dict.fromkeys(part.rule for part in exercise.parts)):
                st.caption(rules)
        with st.container(horizontal=True, gap="xsmall"):
            st.form_submit_button("Check", key="exercise-check", type="primary", on_click=check)
            st.form_submit_button(
                attempt.next_help, key="exercise-help", on_click=lambda: keep(attempt.help())
            )
            st.form_submit_button(onward, key="exercise-onward", on_click=go_on)
        if attempt.hint:
            st.info(f"**Hint.** {exercise.hint}")
        if attempt.solution:
            st.markdown(f"**Solution**\n\n{exercise.solution}")


def _stage_link(exercise: Exercise) -> str:
    words = f"Predict first. Then [open it on stage]({exercise.stage}) and press Play."
    return exercise.stage and f"\n\n{words} {exercise.watch}"


def _field(part: Part, key: str) -> None:
    """Streamlit forgets a field that is out of sight. `exercises_work.js` fills it in again."""
    if isinstance(part, Choice):
        st.radio(part.label, part.options, index=None, key=key)
    else:
        st.text_input(part.label, key=key, autocomplete="off", width=420)


def _tell(verdict: Verdict) -> None:
    read_as = verdict.read_as and f"\n\nRead as ${verdict.read_as}$"
    match verdict.mark:
        case "right":
            st.success(f"**Right.**{read_as}")
        case "valid":
            st.info(f"**Nearly.** {verdict.words}{read_as}")
        case "wrong" if verdict.doubt:
            doubt = f"{plain(verdict.doubt)} This doesn't count as a try."
            st.warning(f"**Not right, as it was read.** {verdict.words}{read_as}\n\n{doubt}")
        case "wrong":
            st.error(f"**Not yet.** {verdict.words or 'Try again, or take a hint.'}{read_as}")
        case "unread":
            st.warning(plain(verdict.words))
    if verdict.check:
        spec = check_chart(verdict.check)
        fit = "follows" if verdict.mark == "valid" else "departs from"
        st.vega_lite_chart(spec=spec, alt=f"Your formula's histogram {fit} the target's density.")
        st.caption(verdict.check.caption)

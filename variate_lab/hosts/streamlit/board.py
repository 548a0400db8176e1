"""The workbench's two sections that depend on the algebra. Each runs again until that is ready."""

import streamlit as st

from lessons.workbench import costs
from lessons.workbench.target import Target
from variate_lab.hosts.streamlit.components import component
from variate_lab.hosts.sympy_queue import board_so_far
from variate_lab.inputs.board.lines import Board

_ALL = 1_000  # more lines than any board has, so that those still to come are shown too
_TRY_FIRST = "Try it on paper first. To see the working, tick “Show the theory” on the stage."


@st.fragment
def the_inverse(target: Target) -> None:
    board = board_so_far(target.distribution)
    st.markdown("## The inverse")
    if board.lines:
        with st.container(key="try-first"):
            st.markdown(_TRY_FIRST)
        with st.container(key="board"):
            _lines(target, board)
    else:
        st.markdown(costs.inverse_in_words(target, board))
    _ask_again(board, "inverse")


@st.fragment
def method_costs(target: Target, c: float | None) -> None:
    board = board_so_far(target.distribution)
    st.markdown(f"## What each method costs\n\n{costs.compare(target, board, c)}")
    _ask_again(board, "costs")


def _lines(target: Target, board: Board) -> None:
    """A slider keeps the lines that are on show. Another formula starts again from its first."""
    formula, count = st.session_state.get("lines-shown", ("", 1))
    count = count if formula == target.latex else 1
    finished = count >= len(board.lines)
    items = [
        f"1. {line.words}\n\n   $\\displaystyle {line.equation}$" for line in board.lines[:count]
    ]
    st.markdown("\n\n".join([*items, costs.inverse_in_words(target, board) * finished]))

    def button(label: str, key: str, shown: int) -> None:
        state = {"lines-shown": (target.latex, shown)}
        st.button(label, key=key, on_click=st.session_state.update, args=(state,))

    with st.container(horizontal=True):
        if not finished:
            button("Next line", "next-line", count + 1)
            button("Show all", "all-lines", _ALL)
        elif len(board.lines) > 1:
            button("Start again", "first-line", 1)


def _ask_again(board: Board, section: str) -> None:
    if board.pending:
        timer = component("variate_ask_again", "ask_again.js")
        timer(key=f"ask-again-{section}", on_tick_change=lambda: None)

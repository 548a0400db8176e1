"""The uniform source's own gestures."""

import numpy as np
import pytest

from lessons.uniform.triples import EDGE_ON, TILT

VIEW = "document.querySelector('[data-testid=stage]').player.picture.view"
# The places, in pixels, of the first scatter with a thousand points: the left cube's.
DOTS = f"""() => {{
    const marks = {VIEW}.scenegraph().root.items[0].items;
    return marks.find((mark) => mark.items.length === 1000).items.map((dot) => [dot.x, dot.y]);
}}"""
WORDS = f"""() => {VIEW}.scenegraph().root.items[0].items
    .flatMap((mark) => mark.items.filter((item) => item.opacity).map((item) => item.text))
    .join(" ")"""


def test_turning_the_cube_lines_randu_up_in_fifteen_planes(reused_page):
    def lines():
        across = np.sort(np.array(stage.page.evaluate(DOTS)) @ direction)
        return 1 + np.count_nonzero(np.diff(across) > 0.05)

    stage = reused_page("uniform?example=randu-triples&at=1000")
    turn = np.radians(EDGE_ON)
    direction = np.array([9 * np.cos(turn) + 6 * np.sin(turn), -1 / np.cos(TILT)])
    direction /= np.hypot(*direction)
    assert lines() > 500
    stage.field("turn").get_by_role("slider").fill(str(EDGE_ON))
    stage.settle()
    assert lines() == 15


def test_the_arithmetic_is_exact_for_a_typed_modulus_of_2_to_the_64(reused_page):
    stage = reused_page("uniform?example=dial")
    assert "(5 · 1 + 3) mod 16 = 8 mod 16 = 8" in stage.sentence
    stage.type("lcg.m", "2^64")
    stage.type("lcg.seed", "2^64-1")
    assert f"= {2**64 - 2}," in stage.sentence
    stage.type("lcg.m", "2^65")
    assert "2⁶⁴" in stage.field("lcg.m").get_by_role("alert").inner_text()


@pytest.mark.parametrize(
    ("link", "answers"),
    [
        ("uniform?example=stretch&at=9", ["(b − a)", "0.333"]),
        ("uniform?example=short-cycle&at=9", ["period 5", "same 5 states"]),
        ("uniform?example=randu-triples&at=1000", ["35°", "15 planes"]),
        ("discrete?example=poisson", ["0.735759", "0.368"]),
        ("discrete?example=geometric", ["ln(", "0.51"]),
    ],
)
def test_hiding_the_theory_hides_the_answers(reused_page, link, answers):
    def found():
        words = stage.root.inner_text() + stage.page.evaluate(WORDS)
        return [answer for answer in answers if answer in words]

    stage = reused_page(link)
    assert found() == answers
    stage.root.get_by_label("Show the theory").uncheck()
    stage.settle()
    assert found() == []

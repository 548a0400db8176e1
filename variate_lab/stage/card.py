"""The small picture on a lesson's card, as SVG drawn from real draws. It suits both themes.

A lesson's `card.py` has a function `draw(source)`, which returns a list of the marks made here.
Places are shares of the picture, from its lower left corner.
"""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike

import sampling as s
from sampling.arrays import Floats
from variate_lab.stage.lesson import Lesson

WIDTH, HEIGHT = 240, 80
BLUE, AMBER, GREY = "#4a9bd0", "#e69f00", "#7a828e"
_MARGIN = 7  # room for the largest dot
SQUARE = (HEIGHT - 2 * _MARGIN) / (WIDTH - 2 * _MARGIN)  # the width of a full-height square


def _pixels(x: ArrayLike, y: ArrayLike) -> list[str]:
    across = _MARGIN + np.asarray(x) * (WIDTH - 2 * _MARGIN)
    down = HEIGHT - _MARGIN - np.clip(y, 0, 1) * (HEIGHT - 2 * _MARGIN)
    return [f"{a:.1f} {b:.1f}" for a, b in np.broadcast(across, down)]


def _path(moves: str, colour: str, width: float, cap: str = "round") -> str:
    return (
        f'<path d="{moves}" stroke="{colour}" stroke-width="{width:.1f}" stroke-linecap="{cap}"/>'
    )


def line(
    x: ArrayLike, y: ArrayLike, colour: str = GREY, width: float = 2, cap: str = "round"
) -> str:
    return _path("M" + " ".join(_pixels(x, y)), colour, width, cap)


def dots(x: ArrayLike, y: ArrayLike, colour: str, size: float = 3.5) -> str:
    return _path("".join(f"M{place}h.1" for place in _pixels(x, y)), colour, size)


def bars(x: Floats, colour: str, count: int = 24, top: float = 1) -> str:
    counts, edges = np.histogram(x, count, (0, 1))
    middles = (edges[:-1] + edges[1:]) / 2
    ends = zip(_pixels(middles, 0), _pixels(middles, top * counts / counts.max()), strict=True)
    moves = "".join(f"M{foot} {head}" for foot, head in ends)
    return _path(moves, colour, (WIDTH - 2 * _MARGIN) / count - 1, "butt")


@cache
def picture_of(lesson: Lesson) -> str:
    """The SVG, or nothing if the lesson has no picture."""
    if not (module := lesson.module("card")):
        return ""
    frame = f'viewBox="0 0 {WIDTH} {HEIGHT}" fill="none" stroke-linejoin="round"'
    marks = "".join(module.draw(s.Uniforms(7)))
    return f'<svg xmlns="http://www.w3.org/2000/svg" {frame}>{marks}</svg>'

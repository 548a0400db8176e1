"""One draw's journey in inversion: right from u to the cdf, then down to x. Or the other way."""

from functools import partial

import altair as alt
import numpy as np

from lessons.scenes.marks import caption, em, in_view
from variate_lab.stage.scene import (
    BLUE,
    ORANGE,
    PAPER,
    Axis,
    Panel,
    Props,
    beat,
    between,
    expr,
    part,
)

U_GRID = np.arange(1001) / 1000  # where a dragged u can stand
U_AXIS = Axis.drawn("[0, 1]", "'u, uniform'", BLUE, format=".1f")
ACROSS, DOWN = (0.1, 0.45), (0.5, 0.75)  # the beats; the brick falls after them

_X = in_view("now.x")
_ALONG = f"({_X} - film.left) / (film.right - film.left)"


def _u_name(panel: Panel) -> tuple[str, str]:
    """The x after which u's name stands, and how many pixels below u."""
    # With no room for it before the cdf, it stands behind.
    cramped = f"{_ALONG} * (box.{panel.name}[2] - box.{panel.name}[0]) < 6.6 * em"
    behind = f"min(0.7 * em, box.{panel.name}[3] - scale('{panel.name}_y', now.u) - 0.7 * em)"
    return (
        f"{cramped} ? {_X} : film.left",
        f"(now.u > 0.9 ? 0.9 * em : {cramped} ? {behind} : -0.8 * em)",
    )


def meets_u_name(panel: Panel, left: str, right: str, middle: str) -> str:
    """An expression: whether a line of text at these pixels would overlap u's name."""
    after, below = _u_name(panel)
    start = f"scale('{panel.name}_x', {after}) + em"
    level = f"scale('{panel.name}_y', now.u) + {below}"
    return f"({right} > {start} && {left} < {start} + 5.4 * em && abs({level} - ({middle})) < em)"


def _x_tag(panel: Panel, written_x: str, when: str) -> list[alt.Chart]:
    """x on a tag under the axis, where no cdf can pass. It needs a margin of 1.6 ems there."""
    text = f"'x = ' + {written_x} + (now.x == {_X} ? '' : now.x > {_X} ? ' →' : ' ←')"
    half, box = f"(0.25 * length({text}) + 0.3) * em", f"box.{panel.name}"
    middle = f"min(scale('{panel.name}_x', {_X}), {box}[2] + 0.8 * em - {half})"
    place: Props = {"when": when, "x": f"invert('{panel.name}_x', {middle})", "y": 0}
    size: Props = {"width": expr(f"2 * {half}"), "height": em(1.25), "cornerRadius": 4}
    return [
        panel.mark("rect", fill=ORANGE, yOffset=em(0.95), **size, **place),
        panel.label(text, fill=PAPER, fontWeight=700, align="center", dy=em(0.95), **place),
    ]


def journey(
    panel: Panel, written_x: str, u_form: str = "'u'", name_u: str = "true"
) -> list[alt.Chart]:
    """The current draw and, in fast play, a fading trail of the last few.

    It reads `now.u`, `now.x`, `film.left`, `film.right` and `film.backward`. `written_x` is an
    expression for x as text, `u_form` for the form in which u is written, and `name_u` for
    whether it is written at all.
    """
    first, second = beat(*ACROSS), beat(*DOWN)
    back, left, x = "film.backward", "film.left", _X
    inside = f"now.x == {x}"
    level = f"({back} ? {between(x, left, second)} : {between(left, x, first)})"
    upright = f"({back} ? now.u * {first} : now.u * (1 - {second}))"
    met = f"phase >= {ACROSS[1]}"
    after, below = _u_name(panel)
    old_x = in_view("datum.x")
    fading: Props = {"when": "playing && phase == 1", "opacity": expr("0.5 * (1 - datum.age)")}
    trail = partial(panel.line, "rule", "recent", 1.5, y="datum.u", **fading)
    rule = partial(panel.line, "rule", weight=3)
    start_x, start_y = f"{back} ? {x} : {left}", f"{back} ? 0 : now.u"
    across = [
        trail(x=left, x2=old_x, stroke=BLUE),
        rule(x=start_x, x2=level, y="now.u", stroke=BLUE),
        panel.dot(radius=7, when=f"{back} ? {met} : !({met})", x=level, y="now.u", fill=BLUE),
    ]
    falling = f"!{back} && {inside} && phase > {DOWN[0]}"
    down = [
        trail(x=old_x, y2=0, stroke=ORANGE),
        rule(when=inside, x=x, y=start_y, y2=upright, stroke=ORANGE),
        panel.dot(radius=8, when=falling, x=x, y=upright, shape="triangle-down", fill=ORANGE),
        panel.dot(radius=6, when=f"{met} && {inside}", x=x, y="now.u"),
    ]
    u, known = f"'u = ' + written(now.u, {u_form})", f"{name_u} && (!{back} || phase >= {DOWN[1]})"
    name = caption(panel, u, when=known, x=after, y="now.u", dx=em(1), dy=expr(below), fill=BLUE)
    ring = panel.ring(x=start_x, y=start_y, stroke=expr(f"{back} ? orange : blue"))
    return [
        *part("across", *across),
        *part("down", *down),
        *part("u", *name, ring),
        *part("x", *_x_tag(panel, written_x, f"{back} || phase >= {DOWN[1]}")),
    ]

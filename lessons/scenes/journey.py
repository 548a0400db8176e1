"""One draw's journey in inversion: right from u to the cdf, then down to x. Or the other way."""

import altair as alt
import numpy as np

from variate_lab.stage.parts.labels import rimmed
from variate_lab.stage.scene import (
    BLUE,
    INK,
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

_X = "clamp(now.x, film.left, film.right)"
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
    size: Props = {"width": expr(f"2 * {half}"), "height": expr("1.25 * em"), "cornerRadius": 4}
    down = expr("0.95 * em")
    return [
        panel.mark("rect", fill=ORANGE, yOffset=down, **size, **place),
        panel.label(text, fill=PAPER, fontWeight=700, align="center", dy=down, **place),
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
    old_x = "clamp(datum.x, film.left, film.right)"
    trail: Props = {"when": "playing && phase == 1", "opacity": expr("0.5 * (1 - datum.age)")}
    u_name = rimmed(
        panel,
        f"'u = ' + written(now.u, {u_form})",
        size=1.1,
        when=f"{name_u} && (!{back} || phase >= {DOWN[1]})",
        x=after,
        y="now.u",
        dx=expr("em"),
        dy=expr(below),
        fill=BLUE,
        fontWeight=700,
    )
    across = [
        panel.line("rule", "recent", 1.5, x=left, x2=old_x, y="datum.u", stroke=BLUE, **trail),
        panel.line("rule", weight=3, x=f"{back} ? {x} : {left}", x2=level, y="now.u", stroke=BLUE),
        panel.dot(radius=7, when=f"{back} ? {met} : !({met})", x=level, y="now.u", fill=BLUE),
    ]
    down = [
        panel.line("rule", "recent", 1.5, x=old_x, y="datum.u", y2=0, stroke=ORANGE, **trail),
        panel.line(
            "rule",
            weight=3,
            when=inside,
            x=x,
            y=f"{back} ? 0 : now.u",
            y2=upright,
            stroke=ORANGE,
        ),
        panel.dot(
            radius=8,
            when=f"!{back} && {inside} && phase > {DOWN[0]}",
            x=x,
            y=upright,
            shape="triangle-down",
            fill=ORANGE,
        ),
        panel.dot(radius=6, when=f"{met} && {inside}", x=x, y="now.u", fill=INK),
    ]
    ring = panel.ring(
        x=f"{back} ? {x} : {left}",
        y=f"{back} ? 0 : now.u",
        stroke=expr(f"{back} ? orange : blue"),
    )
    return [
        *part("across", *across),
        *part("down", *down),
        *part("u", *u_name, ring),
        *part("x", *_x_tag(panel, written_x, f"{back} || phase >= {DOWN[1]}")),
    ]

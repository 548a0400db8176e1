"""One draw's journey in inversion: right from u to the cdf, then down to x. Or the other way."""

import altair as alt
import numpy as np

from lessons.scenes.labels import rimmed
from lessons.stage.scene import BLUE, INK, ORANGE, Axis, Panel, Props, beat, between, expr

U_GRID = np.arange(1001) / 1000  # where a dragged u can stand
U_AXIS = Axis.drawn("[0, 1]", "'u, uniform'", BLUE, format=".1f")
ACROSS, DOWN = (0.1, 0.45), (0.5, 0.75)  # the beats; the brick falls after them


def journey(panel: Panel, written_x: str) -> list[alt.Chart]:
    """The current draw and, in fast play, a fading trail of the last few.

    It reads `now.u`, `now.x`, `film.left`, `film.right` and `film.backward`. `written_x` is an
    expression for x as text.
    """
    first, second = beat(*ACROSS), beat(*DOWN)
    back, left = "film.backward", "film.left"
    x = "clamp(now.x, film.left, film.right)"
    inside = f"now.x == {x}"
    level = f"({back} ? {between(x, left, second)} : {between(left, x, first)})"
    upright = f"({back} ? now.u * {first} : now.u * (1 - {second}))"
    met = f"phase >= {ACROSS[1]}"
    along = f"({x} - film.left) / (film.right - film.left)"
    far = f"{along} > 0.75"
    # With no room for u's name before the cdf, it stands behind it.
    cramped = f"{along} * (box.{panel.name}[2] - box.{panel.name}[0]) < 6.6 * em"
    behind = "now.u > 0.25 ? 0.7 : now.u > 0.05 ? 0 : -0.8"
    old_x = "clamp(datum.x, film.left, film.right)"
    trail: Props = {"when": "playing && phase == 1", "opacity": expr("0.5 * (1 - datum.age)")}
    names: list[Props] = [
        {
            "text": "'u = ' + written(now.u, '' + (now.digits || 'u'))",
            "when": f"!{back} || phase >= {DOWN[1]}",
            "fill": BLUE,
            "x": f"{cramped} ? {x} : {left}",
            "y": "now.u",
            "dx": expr("em"),
            "dy": expr(f"(now.u > 0.9 ? 0.9 : {cramped} ? ({behind}) : -0.8) * em"),
        },
        {
            "text": f"'x = ' + {written_x} + ({inside} ? '' : now.x > {x} ? ' →' : ' ←')",
            "when": f"{back} || phase >= {DOWN[1]}",
            "fill": ORANGE,
            "x": x,
            "y": "now.u < 0.14 ? 0.2 : 0",
            "align": expr(f"{far} ? 'right' : 'left'"),
            "dx": expr(f"({far} ? -0.8 : 0.8) * em"),
            "dy": expr("-0.9 * em"),
        },
    ]
    return [
        panel.line("rule", "recent", 1.5, x=left, x2=old_x, y="datum.u", stroke=BLUE, **trail),
        panel.line("rule", "recent", 1.5, x=old_x, y="datum.u", y2=0, stroke=ORANGE, **trail),
        panel.line("rule", weight=3, x=f"{back} ? {x} : {left}", x2=level, y="now.u", stroke=BLUE),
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
        panel.dot(radius=7, when=f"{back} ? {met} : !({met})", x=level, y="now.u", fill=BLUE),
        panel.dot(radius=6, when=f"{met} && {inside}", x=x, y="now.u", fill=INK),
        *(mark for name in names for mark in rimmed(panel, size=1.1, fontWeight=700, **name)),
        panel.ring(
            x=f"{back} ? {x} : {left}",
            y=f"{back} ? 0 : now.u",
            stroke=expr(f"{back} ? orange : blue"),
        ),
    ]

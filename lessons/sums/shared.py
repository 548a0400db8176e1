"""What the three stories' stages have in common: the histogram, and the uniforms' bill."""

from collections.abc import Callable, Sequence
from functools import partial

import altair as alt
import numpy as np

from lessons.authoring import (
    BLUE,
    INK,
    MUTED,
    ORANGE,
    SKY,
    Axis,
    Column,
    Figure,
    Floats,
    Ints,
    Panel,
    Pile,
    Props,
    Scene,
    beat,
    between,
    exact,
    expr,
    part,
)
from lessons.sums.run import Run
from sampling import Binomial, Gamma, Geometric
from sampling.numerics.guards import mean_cost

DROP, FALLING = (0.72, 0.82), (0.82, 1)  # the last two beats
# The download's steps, for one draw and for all. They keep a million draws within its size limit.
MOST_STEPS, MOST_STEPS_IN_ALL = 100, 2_000_000

_ALONG = Axis("[film.start, film.end]")
STRIP = Panel(
    "strip",
    _ALONG,
    Axis.drawn("[0, 1]", "'u, uniform'", BLUE, values=[0, 0.5, 1], tickCount=3),
    wide=(0, 0, 1, 0.31),
    narrow=(0, 0, 1, 0.31),
    margin=(3.9, 1.8, 1, 0.1),
)
LANE = Panel(
    "lane",
    _ALONG,
    Axis("[0, 1]"),
    (0, 0.31, 1, 0.48),
    (0, 0.31, 1, 0.48),
    (0, 0, 0, 0),
    same_x="strip",
)
BILL = Panel(
    "bill",
    Axis("[0, 1]"),
    Axis("[2, 0]"),
    wide=(0, 0.91, 1, 1),
    narrow=(0, 0.91, 1, 1),
    margin=(6.6, 0.2, 9.5, 0.3),
)
BELOW = Pile.panel(
    (0, 0.48, 1, 0.91), (0, 0.48, 1, 0.91), "film.title", margin=(0, 0.3, 0, 3.1), same_x="strip"
)


def story_scene(name: str, pile: Panel, layers: Callable[[], Sequence[alt.LayerChart]]) -> Scene:
    """The uniforms, a lane for what they become, the histogram, and the bill."""
    return Scene(name, (STRIP, LANE, pile, BILL), lambda: [*layers(), _bill()], tall=1.3)


def drop(whole: str, height: float, text: str) -> list[alt.Chart]:
    """An arrow from x in the lane, if the `whole` draw is on show, to x above the histogram."""
    landing = "invert('lane_x', scale('below_x', now.x))"
    x = between(f"({whole}) ? now.x : {landing}", landing, beat(*DROP))
    y = between(height, 0.04, beat(*DROP))
    when = f"phase > {DROP[0]} && inrange(now.x, [film.left, film.right])"
    side = "(now.x - film.left > 0.75 * (film.right - film.left) ? -1 : 1)"
    return part(
        "x",
        LANE.line(
            "rule",
            weight=3,
            when=f"{when} && {whole}",
            x="now.x",
            y=height,
            x2=x,
            y2=y,
            stroke=ORANGE,
        ),
        LANE.dot(radius=8, when=when, x=x, y=y, shape="triangle-down", fill=ORANGE),
        LANE.label(
            f"'x = ' + {text}",
            size=1.1,
            when=f"{when} && phase >= {DROP[1]}",
            x=x,
            y=y,
            dx=expr(f"{side} * 0.8 * em"),
            align=expr(f"{side} < 0 ? 'right' : 'left'"),
            fill=ORANGE,
            fontWeight=700,
        ),
    )


def more(text: str, when: str) -> alt.Chart:
    """Words at the lane's far end, for the steps that don't fit in it."""
    place: Props = {"x": "film.end", "y": 0.42, "align": "right", "baseline": "middle"}
    return LANE.label(text, when=when, fill=MUTED, **place)


def _bill() -> alt.LayerChart:
    """Two bars on one scale: the uniforms spent so far, and what inversion would have spent."""
    marks = []
    for row, (name, count) in enumerate([("film.way", "now.spent"), ("'by inversion'", "now.k")]):
        share = f"{count} / now.spent"
        words = f"written({count}, 'i') + ({count} == 1 ? ' uniform' : ' uniforms')"
        level: Props = {"y": row + 0.5, "baseline": "middle"}
        marks += [
            BILL.mark("rect", x=0, x2=share, y=row + 0.18, y2=row + 0.82, fill=SKY),
            BILL.label(name, x=0, dx=expr("-0.5 * em"), align="right", fill=INK, **level),
            BILL.label(words, x=share, dx=expr("0.5 * em"), fill=BLUE, fontWeight=700, **level),
        ]
    return BILL.layer(*marks)


def columns(run: Run) -> dict[str, Column]:
    """Each draw's value and cost, and the uniforms spent so far."""
    x, spent = run.record.x, run.spent

    def each(rows: Ints) -> Floats:
        return spent[rows] / (rows + 1)

    return {"x": x, "cost": run.record.cost, "spent": spent, "each": each}


def steps(run: Run, name: str, outcome: Callable[[Floats], Floats]) -> dict[str, Column]:
    """The download's columns. Uniforms are numbered from 1, in the order that they come.

    Step i of a draw is its uniform `u<i>`, and the `outcome` of that as `<name><i>`.
    """
    cost = run.record.cost
    width = min(int(cost.max()), MOST_STEPS, MOST_STEPS_IN_ALL // run.n)

    def step(i: int, of_uniform: Callable[[Floats], Floats], rows: Ints) -> Floats:
        return np.where(i < cost[rows], of_uniform(run.uniforms(rows, width)[:, i]), np.nan)

    halves: dict[str, Callable[[Floats], Floats]] = {"u": lambda u: u, name: outcome}
    return {
        "first_uniform": lambda rows: run.spent[rows] - cost[rows] + 1,
        "uniforms": cost,
        "x": run.record.x,
        "steps_left_out": lambda rows: np.maximum(cost[rows] - width, 0),
        **{
            f"{half}{i + 1}": partial(step, i, of_uniform)
            for i in range(width)
            for half, of_uniform in halves.items()
        },
    }


def cost_figure(story: Binomial | Geometric | Gamma) -> Figure:
    return Figure("uniforms per draw", "{each|2}", exact(mean_cost(story), 2))

"""The ratio f/g, drawn under the two curves. The envelope covers f where the level c covers f/g."""

from dataclasses import replace
from functools import partial

import altair as alt
import numpy as np

from lessons.authoring import (
    ALARM,
    BLUE,
    GREY,
    MUTED,
    ORANGE,
    Axis,
    Film,
    Panel,
    Props,
    Scene,
    part,
)
from lessons.scenes.marks import caption, em
from lessons.scenes.rejection.scene import COLUMNS, LID, board_layer, panels
from sampling.distributions.base import Distribution
from sampling.numerics.ratio import ratio

_LEAST_TOP = 3  # of the ratio's axis, so that it stays put while the slider for c moves


def with_ratio(film: Film, target: Distribution, proposal: Distribution) -> Film:
    """The same tries, with the ratio in the place of the histogram."""
    bars = film.scene is COLUMNS
    shapes = "columns" if bars else "curves"
    table = film.tables[shapes]
    y = np.asarray(table["x"])
    top = max(_LEAST_TOP, 1.1 * film.constants["c"])
    ratios = np.minimum(ratio(target, proposal, y), 20 * top)
    named = len(y) - 1 if bars else int(np.searchsorted(y, 0.7 * y[-1] + 0.3 * y[0]))
    name_at = np.asarray(table["hi"])[-1] if bars else y[named]
    return replace(
        film,
        scene=_COLUMNS if bars else _CURVES,
        description="Each try is a point under c times the proposal. Below, the ratio of the "
        "target to the proposal is drawn, with a level line at the height c.",
        tables={**film.tables, shapes: {**table, "r": ratios}},
        constants={
            **film.constants,
            "ratio_top": top,
            # A phone that shows the line learns no more of c than the eye can read from it.
            "level": round(film.constants["c"], 2),
            "ratio_name": [name_at, min(ratios[named], 0.8 * top)],
        },
    )


def _marks(panel: Panel, bars: bool) -> list[alt.Chart]:
    where: Props = {"x": "datum.lo", "x2": "datum.hi"} if bars else {"x": "datum.x"}
    rows: Props = {"data": "columns" if bars else "curves", "clip": True, **where}
    over: Props = {"y": "max(datum.r, film.level)", "y2": "film.level", "fill": ALARM}
    excess = panel.mark("rect" if bars else "area", opacity=0.3, **over, **rows)
    name = partial(caption, panel, dy=em(-0.7), fontWeight=600)
    curve = [
        panel.line("rule" if bars else "line", weight=3, y="datum.r", **rows),
        *name("'f/g'", x="film.ratio_name[0]", y="film.ratio_name[1]", dx=em(0.4)),
    ]
    c = "show.theory ? 'c = ' + written(film.c, '3') : 'c'"
    level = [
        panel.line("rule", x="film.left", x2="film.right", y="film.level", **LID),
        *name(c, x="film.right", y="film.level", align="right", fill=BLUE),
    ]
    peak: Props = {"data": "touches", "x": "datum.x", "y": "film.level"}
    touch = [
        panel.line("rule", weight=1.5, y2=0, stroke=MUTED, strokeDash=[2, 4], **peak),
        panel.dot(radius=4.5, fill=BLUE, **peak),
    ]
    # The orange share of the current try's line is its chance of being kept.
    tried: Props = {"weight": 5, "x": "now.place", "y": 0, "clip": True}
    chance = [
        panel.line("rule", y2="film.level", stroke=GREY, **tried),
        panel.line("rule", y2="min(now.chance, 1) * film.level", stroke=ORANGE, **tried),
    ]
    return [
        *part("poke", excess),
        *part("try", *chance),
        *part("quotient", *curve),
        *part("level", *level, *([] if bars else touch)),
    ]


def _scene(name: str, bars: bool) -> Scene:
    board, below = panels(bars)
    upper, lower = (0, 0, 1, 0.48), (0, 0.48, 1, 1)
    board = replace(board, x=replace(board.x, shares_axis_with="ratio"), wide=upper, narrow=upper)
    across = replace(below.x, title="'proposed value y'", colour=MUTED)
    up = Axis.drawn("[0, film.ratio_top]", "'ratio f/g'")
    panel = replace(below, name="ratio", x=across, y=up, wide=lower, narrow=lower)
    return Scene(
        name, (board, panel), lambda: [panel.layer(*_marks(panel, bars)), board_layer(board, bars)]
    )


_CURVES, _COLUMNS = _scene("ratio", bars=False), _scene("ratio-columns", bars=True)

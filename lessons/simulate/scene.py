"""A simulation as a picture: a lane for each variable, the first two in a plane, and g."""

from typing import Any

import altair as alt

from lessons.authoring import (
    AMBER,
    BLUE,
    GREY,
    MUTED,
    ORANGE,
    PAPER,
    SKY,
    Axis,
    Histogram,
    Panel,
    Props,
    Scene,
    beat,
    em,
    expr,
    part,
)
from lessons.simulate.words import HIT, MISS, SET_ASIDE
from variate_lab.stage.parts.running import false_band_marks, running_layer, running_panel

DRAWS_SHOWN = 300
ROOMY_LANES = 4  # with more, each u comes in whole hundredths, which keeps the film small
_PICKING, _LANDING = (0, 0.3), (0.7, 1)  # the beats
_EDGE: Props = {"weight": 1.5, "stroke": ORANGE}
_DASH: Props = {"strokeDash": [5, 4]}

OUTPUTS = Histogram("outputs", "film.top", "film.width", bricks=10)
LANES = Panel(
    "lanes",
    Axis("[0, 1]"),
    Axis("[max(film.lanes, 3) - 0.5, -0.6]"),
    wide=(0, 0, 0.33, 0.42),
    narrow=(0, 0, 0.5, 0.36),
    margin=(0.8, 0.2, 0.8, 0),
)
PLANE = Panel(
    "plane",
    Axis.drawn("[film.x_low, film.x_high]", "film.across"),
    Axis.drawn("[film.y_low, film.y_high]", "film.up"),
    wide=(0, 0.42, 0.33, 1),
    narrow=(0.47, 0, 1, 0.36),
    margin=(3.8, 1.5, 0.9, 3),
    square=True,
)
PILE = Panel(
    "pile",
    Axis.drawn("[film.left, film.right]", "'g'", ORANGE),
    OUTPUTS.axis(titlePadding=6),
    wide=(0.34, 0, 1, 0.53),
    narrow=(0, 0.36, 1, 0.68),
    margin=(4.2, 0.7, 0.9, 2.8),
)
ESTIMATE = running_panel((0.34, 0.53, 1, 1), (0, 0.68, 1, 1), "draws so far")


def _lanes() -> alt.LayerChart:
    """Each uniform on its own track from 0 to 1, under the value that it becomes."""
    crowded = f"film.lanes > {ROOMY_LANES}"
    u = f"({crowded} ? now['percent' + datum.i] / 100 : now['u' + datum.i])"
    slid = f"{u} * {beat(*_PICKING)}"
    value = "written(now['x' + datum.i], '' + film['places' + datum.i])"
    lane: Props = {"y": "datum.i"}
    above: Props = {"dy": expr(f"({crowded} ? -0.75 : -1.15) * em"), **lane}
    spaced = "scale('lanes_y', 1) - scale('lanes_y', 0) > 3.1 * em"
    under: Props = {"when": spaced, "dy": expr("1.15 * em"), "fill": MUTED, **lane}
    picked = f"phase >= {_PICKING[1]}"
    uniform = part(
        "u",
        LANES.line("rule", "lanes", 4, x=0, x2=slid, stroke=SKY, **lane),
        LANES.dot("lanes", 4, when="!film.draggable", x=slid, fill=BLUE, **lane),
        LANES.ring(data="lanes", when="film.draggable", x=slid, size=expr("em * em"), **lane),
        LANES.label(
            f"'u = ' + written({slid}, {crowded} ? '2' : 'u')", "lanes", x=0, fill=BLUE, **above
        ),
    )
    skipped = "(film.hidden && datum.i == film.lanes - 1 ? '… ' : '')"
    named = f"{skipped} + datum.name + ' = ' + ({picked} ? {value} : '?')"
    return LANES.layer(
        LANES.line("rule", "lanes", 2, x=0, x2=1, stroke=GREY, opacity=0.5, **lane),
        LANES.label("'0'", "lanes", x=0, **under),
        LANES.label("'u for ' + datum.role", "lanes", x=0.5, align="center", **under),
        LANES.label("'1'", "lanes", x=1, align="right", **under),
        *uniform,
        *part("values", LANES.label(named, "lanes", x=1, align="right", fontWeight=700, **above)),
    )


def _plane() -> alt.LayerChart:
    """Hits are squares, misses crosses, and draws that fail the condition faint specks.

    A lone variable is drawn against g.
    """

    def place(row: str) -> Props:
        return {"x": f"{row}.x0", "y": f"film.lanes > 1 ? {row}.x1 : {row}.g"}

    def inside(row: str) -> str:
        x, y = place(row).values()
        return f"inrange({x}, [film.x_low, film.x_high]) && inrange({y}, [film.y_low, film.y_high])"

    shown = f"datum.k <= {DRAWS_SHOWN} && {inside('datum')}"
    miss = f"(film.event ? datum.case % 3 != {HIT} : datum.case > 2)"
    corner: Props = {"y": "film.y_high", "dy": expr("-0.9 * em")}
    left: Props = {"x": "film.x_low", "fill": MUTED, **corner}
    cramped = "film.event && box.plane[2] - box.plane[0] < 10 * em"
    undefined = "!film.event && !film.given && now.undefined"
    room = "!film.given && !(narrow && (film.event || now.undefined))"
    first = f"now.k > {DRAWS_SHOWN} && {room} ? 'first {DRAWS_SHOWN}' : ''"
    is_aside = f"{shown} && datum.case == {SET_ASIDE}"
    aside = PLANE.dot("past", 1.6, when=is_aside, fill=GREY, opacity=0.55, **place("datum"))
    points = PLANE.dot(
        "past",
        when=f"{shown} && datum.case != {SET_ASIDE}",
        size=expr("pow(max(0.32 * em, (box.plane[2] - box.plane[0]) / 48), 2)"),
        shape=expr(f"{miss} ? 'cross' : 'square'"),
        fill=expr(f"{miss} ? grey : amber"),
        **place("datum"),
    )
    circle = PLANE.mark(
        "point",
        when="film.circle",
        x=0,
        y=0,
        size=expr("pow(box.plane[2] - box.plane[0], 2)"),
        stroke=expr("ink"),
        strokeWidth=expr("em / 8"),
    )
    current = PLANE.dot(
        radius=6.5,
        when=f"phase >= {_PICKING[1]} && {inside('now')}",
        fill=expr(f"now.case == {MISS} || now.case > 2 ? muted : orange"),
        stroke=PAPER,
        **place("now"),
    )
    keys = [
        PLANE.label("film.event ? '■ hit' : ''", x="film.x_low", fill=ORANGE, **corner),
        PLANE.label("film.event ? '+ miss' : ''", dx=em(2.9), **left),
        PLANE.label(f"{undefined} ? '+ undefined' : ''", **left),
        PLANE.label(first, x="film.x_high", align="right", fill=MUTED, **corner),
    ]
    out = f"film.given ? ({cramped} ? '• out' : '• set aside') : ''"
    return PLANE.layer(
        *part("aside", aside, PLANE.label(out, dx=em("film.event ? 6.3 : 0"), **left)),
        *part("points", *keys, points),
        *part("circle", circle),
        *part("level", _diagonal("now.g", f"!film.event && phase >= {_PICKING[1]}")),
        *part("event", _diagonal("film.cut", "film.side", **_DASH)),
        *part("g", current),
    )


def _diagonal(total: str, when: str, **style: Any) -> alt.Chart:
    """Where X + Y has this value, if the plane is the unit square and g is that sum."""
    near, far = f"max(0, {total} - 1)", f"min(1, {total})"
    ends: Props = {"x": near, "y": far, "x2": far, "y2": near}
    seen = f"film.diagonals && inrange({total}, [0, 2]) && {when}"
    return PLANE.line("rule", when=seen, **ends, **_EDGE, **style)


def _pile() -> alt.LayerChart:
    """The histogram of g. An event that is one side of a number is shaded."""
    cut = "clamp(film.cut, film.left, film.right)"
    edge = "(film.side > 0 ? film.right : film.left)"
    upright: Props = {"x": cut, "y": 0, "y2": "film.top"}
    shade = PILE.mark("rect", when="film.side", x2=edge, fill=AMBER, opacity=0.13, **upright)
    border = PILE.line("rule", when=f"film.side && film.cut == {cut}", **upright, **_EDGE, **_DASH)
    label = PILE.label(
        "'event'",
        when=f"film.side && abs({cut} - {edge}) > 0.14 * (film.right - film.left)",
        x=f"({cut} + {edge}) / 2",
        y="film.top",
        dy=expr("1.8 * em"),
        align="center",
        fill=ORANGE,
    )
    pointer = PILE.dot(
        radius=7,
        when="phase >= 0.45 && now.case < 3",
        x="clamp(now.g, film.left, film.right)",
        y=0,
        shape="triangle-up",
        fill=ORANGE,
        stroke=PAPER,
    )
    return PILE.layer(
        *part("event", shade),
        *part("bricks", *OUTPUTS.marks(PILE, _LANDING)),
        *part("density", OUTPUTS.curve(PILE, "density", "x", "f")),
        *part("event", border, label),
        *part("g", pointer),
    )


SCENE = Scene(
    "simulation",
    (LANES, PLANE, PILE, ESTIMATE),
    lambda: [running_layer(ESTIMATE, *false_band_marks(ESTIMATE)), _pile(), _plane(), _lanes()],
    1.15,
)

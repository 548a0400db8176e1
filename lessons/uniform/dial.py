"""A generator as a picture: its state hops round a dial, and each hop is a point in a square."""

import altair as alt

from lessons.authoring import (
    BLUE,
    GREY,
    INK,
    MUTED,
    PAPER,
    SKY,
    Axis,
    Histogram,
    Panel,
    Props,
    Scene,
    beat,
    between,
    expr,
    part,
)
from lessons.uniform.marks import equal_scale

HOP = (0.1, 0.6)  # the beat; the brick falls after it
_UNIT: Props = {"values": [0, 0.5, 1]}

UNIFORMS = Histogram("uniforms", "2", "film.width", bricks=4)
DIAL = Panel(
    "dial",
    Axis(equal_scale("dial", 0, 1)),
    Axis(equal_scale("dial", 1, 1)),
    wide=(0, 0, 0.52, 1),
    narrow=(0, 0, 0.52, 1),
    margin=(2.2, 4.6, 2.2, 2.2),
)
PAIRS = Panel(
    "pairs",
    Axis.drawn("[0, 1]", "'the u before'", BLUE, **_UNIT),
    Axis.drawn("[0, 1]", "'the next u'", BLUE, **_UNIT),
    wide=(0.52, 0, 1, 0.76),
    narrow=(0.5, 0, 1, 0.72),
    margin=(3.6, 1.9, 0.9, 3),
    square=True,
)
PILE = Panel(
    "pile",
    Axis.drawn("[0, 1]", "'u'", BLUE, **_UNIT),
    Axis("[0, 2]"),
    wide=(0.52, 0.76, 1, 1),
    narrow=(0.5, 0.72, 1, 1),
    margin=(0, 0.4, 0, 2.8),
    same_x="pairs",
)


def _round(share: str, end: str = "") -> Props:
    """The place on the dial that is this share of a turn, clockwise from the top."""
    return {f"x{end}": f"sin(2 * PI * {share})", f"y{end}": f"cos(2 * PI * {share})"}


def _dial() -> list[alt.Chart]:
    start, end = _round("now.before"), _round("now.u")
    tip: Props = {axis: between(start[axis], end[axis], beat(*HOP)) for axis in "xy"}
    chord = _round("datum.before") | _round("datum.u", "2")
    mark = _round("datum.u")
    title: Props = {"x": 0, "y": 1, "align": "center", "fontWeight": 600}
    return [
        DIAL.label("'The state s'", dy=expr("-3.9 * em"), **title),
        *part(
            "period", DIAL.label("film.period", when="show.theory", dy=expr("-2.7 * em"), **title)
        ),
        DIAL.line("line", "rim", 1.5, x="datum.x", y="datum.y", stroke=GREY),
        DIAL.line(
            "rule",
            "past",
            when="film.chords && datum.first",
            stroke=SKY,
            strokeWidth=expr("em / (film.numbered ? 10 : 20)"),
            **chord,
        ),
        DIAL.line(
            "rule",
            "recent",
            1.5,
            when="!film.chords",
            stroke=SKY,
            opacity=expr("1 - datum.age"),
            **chord,
        ),
        DIAL.dot("marks", 3.5, fill=PAPER, stroke=GREY, **mark),
        DIAL.dot(
            "past",
            4.5,
            when="film.chords && datum.first && film.numbered",
            fill=BLUE,
            **_round("datum.u"),
        ),
        DIAL.label(
            "datum.name",
            "marks",
            dx=expr(f"(0.7 + 0.25 * length(datum.name)) * em * {mark['x']}"),
            dy=expr(f"-1.15 * em * {mark['y']}"),
            align="center",
            fill=MUTED,
            **mark,
        ),
        *part(
            "state",
            DIAL.line("rule", weight=3.5, stroke=BLUE, **tip, **_round("now.before", "2")),
            DIAL.dot(radius=5, fill=PAPER, stroke=BLUE, **start),
            DIAL.dot(radius=8, fill=BLUE, **tip),
            DIAL.dot(radius=8, when="!now.k && !whatif", fill=BLUE, **_round("film.seed")),
        ),
    ]


def _pairs() -> list[alt.Chart]:
    rise = f"now.u * {beat(*HOP)}"
    return [
        PAIRS.mark("rect", x=0, x2=1, y=0, y2=1, filled=False, stroke=GREY, strokeWidth=0.5),
        PAIRS.label(
            "film.square", x=0.5, y=1, dy=expr("-1.2 * em"), align="center", fontWeight=600
        ),
        *part(
            "dots",
            PAIRS.dot(
                "past",
                when="datum.k <= film.dots",
                x="datum.before",
                y="datum.u",
                size=expr("pow(film.dot * em * (narrow ? 0.65 : 1), 2)"),
                shape=expr("film.dots > 300 ? 'square' : 'circle'"),
                fill=BLUE,
            ),
        ),
        *part(
            "pair",
            PAIRS.line("rule", weight=1.5, x="now.before", y=0, y2=rise, stroke=BLUE),
            PAIRS.dot(radius=6, x="now.before", y=rise, fill=BLUE, stroke=INK),
            PAIRS.ring(x="now.before", y=0),
        ),
    ]


def _layers() -> list[alt.LayerChart]:
    level = PILE.line("rule", weight=2, when="show.theory", x=0, x2=1, y=1)
    name = PILE.label("['all the', 'u’s']", x=0, y=1.4, dx=-8, align="right", fill=MUTED)
    return [
        DIAL.layer(*_dial()),
        PILE.layer(*UNIFORMS.marks(PILE, (HOP[1], 1), SKY, BLUE), level, name),
        PAIRS.layer(*_pairs()),
    ]


SCENE = Scene("uniform-dial", (DIAL, PAIRS, PILE), _layers, tall=0.72)

"""Trials as a picture: each uniform stands above a lamp, which lights if it is at most p.

Trial i is the column `t<i>`: its uniform in thousandths, negative if it failed.
"""

from dataclasses import replace

import altair as alt

from lessons.authoring import (
    AMBER,
    BAR,
    BLUE,
    INK,
    MUTED,
    PAPER,
    Histogram,
    Props,
    beat,
    between,
    expr,
    part,
    rimmed,
)
from lessons.sums.shared import BELOW, FALLING, LANE, STRIP, drop, more, story_scene

LAMPS = 16
START, END = -0.7, LAMPS + 0.95
HANDLE_INSET = 0.1
TRIED, COUNTED = 0.5, (0.54, 0.7)  # the beats

_PILE = Histogram("outputs", "film.top", "1")
_BELOW = replace(
    BELOW,
    x=replace(BELOW.x, style={"values": expr("film.ticks"), "tickCount": 20}),
    y=_PILE.axis("share of draws"),
)
_LAMP_ROW, _COUNT_ROW = 0.82, 0.47
_WHOLE = f"now.cost <= {LAMPS}"
_SHOWN = f"min(now.cost, {LAMPS})"
_PITCH = "(scale('lane_x', 1) - scale('lane_x', 0))"
_SIZE = expr(f"pow(min(0.9 * {_PITCH}, 1.55 * em), 2)")
_TRIED = [
    {"filter": f"datum.i <= {_SHOWN} && phase >= {TRIED} * (datum.i - 1) / {_SHOWN}"},
    {"calculate": "now['t' + datum.i]", "as": "t"},
]


def _uniforms() -> list[alt.Chart]:
    u = "abs(datum.t) / 1000"
    # A success's number goes under its dot if the line is in the way, and there is more room there.
    under_line = f"scale('strip_y', {u}) - scale('strip_y', film.p)"
    side = f"(datum.t > 0 && {under_line} < 2 * em && {u} > film.p / 2 ? 1 : -1)"
    trial: Props = {"x": "datum.i", "y": u, "prepare": _TRIED}
    success = [
        STRIP.mark("rect", x=START, x2="film.end", y=0, y2="film.p", fill=AMBER, opacity=0.17),
        STRIP.line("rule", weight=2, x=START, x2="film.end", y="film.p"),
        STRIP.label(
            "narrow ? 'p' : 'u ≤ p'",
            x=START,
            y="film.p",
            dx=expr("0.4 * em"),
            dy=expr("(film.p < 0.14 ? -0.7 : 0.8) * em"),
            baseline="middle",
            fontStyle="italic",
        ),
    ]
    stems = STRIP.line(
        "rule", "trials", 1.2, y2=0, stroke=expr("datum.t > 0 ? orange : grey"), **trial
    )
    dots = [
        STRIP.dot("trials", 4.5, fill=BLUE, **trial),
        *rimmed(
            STRIP,
            f"written({u}, '3')",
            "trials",
            when=f"!playing && ({_PITCH} > 2.4 * em || datum.i == 1)",
            dy=expr(f"{side} * (datum.i == 1 ? 1.25 : 0.9) * em"),
            align="center",
            fill=BLUE,
            **trial,
        ),
    ]
    handle = STRIP.dot(
        radius=8,
        x=f"film.end - {HANDLE_INSET}",
        y="film.p",
        shape="diamond",
        fill=PAPER,
        stroke=INK,
    )
    return [
        STRIP.line("rule", weight=1, x=START, x2="film.end", y=0, stroke=MUTED),
        *part("p", *success),
        *part("lamps", stems),
        *part("u", *dots),
        *part("handle", handle),
        *part("u", STRIP.ring(x=1, y="abs(now.t1) / 1000")),
    ]


def _disc(text: str, lit: str, **place: object) -> list[alt.Chart]:
    """A lamp for each trial, with some text on it."""
    shared: Props = {"data": "trials", **place}
    return [
        LANE.dot(
            size=_SIZE,
            fill=expr(f"{lit} ? amber : paper"),
            stroke=expr(f"{lit} ? orange : grey"),
            strokeWidth=expr("em / 12"),
            **shared,
        ),
        LANE.label(
            text,
            align="center",
            baseline="middle",
            fill=expr(f"{lit} ? '#10131a' : muted"),
            **shared,
        ),
    ]


def _lamps() -> list[alt.Chart]:
    """Under the lamps, those that count line up from 1 on, so that the last one stands at x."""
    counting = [
        *_TRIED,
        {"filter": f"{_WHOLE} && phase > {COUNTED[0]} && (film.counts_all || datum.t > 0)"},
        {"window": [{"op": "row_number", "as": "rank"}], "sort": [{"field": "i"}]},
    ]
    moved = beat(*COUNTED)
    lit = "datum.t > 0"
    lamps = _disc(f"{lit} ? '✓' : '×'", lit, x="datum.i", y=_LAMP_ROW, prepare=_TRIED)
    numbered = _disc(
        "narrow && datum.rank > 9 && datum.rank < now.x ? '' : datum.rank",
        lit,
        x=between("datum.i", "datum.rank", moved),
        y=between(_LAMP_ROW, _COUNT_ROW, moved),
        prepare=counting,
    )
    return [
        *drop(_WHOLE, _COUNT_ROW, "written(now.x, 'i')"),
        *part("lamps", *lamps),
        *part("count", *numbered),
        more(f"'the first {LAMPS} of ' + written(now.cost, 'i') + ' trials'", f"!({_WHOLE})"),
    ]


def _layers() -> list[alt.LayerChart]:
    reach = "(datum.hi - datum.lo) * 0.15"
    chances = _BELOW.line(
        "rule",
        "outputs",
        3,
        when=f"show.theory && datum.kind == {BAR} && datum.p > 0 && datum.p <= film.top",
        x=f"datum.lo - {reach}",
        x2=f"datum.hi + {reach}",
        y="datum.p",
    )
    return [
        _BELOW.layer(*part("pile", *_PILE.marks(_BELOW, FALLING)), *part("chances", chances)),
        LANE.layer(*_lamps()),
        STRIP.layer(*_uniforms()),
    ]


SCENE = story_scene("trials", _BELOW, _layers)

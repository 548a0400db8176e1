"""Waits as a picture: each is one inversion, on a cdf that starts where the last wait ended.

Wait i is the column `w<i>`, and `t<i>` is its uniform in ten-thousandths.
"""

import altair as alt

from lessons.authoring import BLUE, MUTED, PAPER, Pile, Props, expr, part, rimmed
from lessons.sums.shared import BELOW, FALLING, LANE, STRIP, drop, more, story_scene

WAITS = 6
LAID = 0.7  # the phase by which all the waits are laid

_LOW, _HIGH = 0.58, 0.92  # the waits' edges, in their lane
_WHOLE = f"now.cost <= {WAITS}"
_BEFORE = " + ".join(f"(datum.i > {i} ? now.w{i} : 0)" for i in range(1, WAITS))
_LENGTH = "scale('lane_x', datum.to) - scale('lane_x', datum.from)"  # in pixels
_LAYING = [
    {
        "calculate": f"clamp(phase / {LAID} * min(now.cost, {WAITS}) - datum.i + 1, 0, 1)",
        "as": "done",
    },
    {"calculate": _BEFORE, "as": "from"},
    {"filter": "(datum.done > 0 || datum.i == 1) && datum.from < film.end"},
    {"calculate": "now['w' + datum.i]", "as": "w"},
    {"calculate": "now['t' + datum.i] / 10000", "as": "u"},
    {"calculate": "min(datum.from + datum.w * min(1.4 * datum.done, 1), film.end)", "as": "to"},
]


def _inversions() -> list[alt.Chart]:
    along = "datum.share * (datum.to - datum.from)"
    wait: Props = {"y": "datum.u", "prepare": _LAYING}
    met = "datum.done > 0.72 && datum.to < film.end"
    text = "(now['t' + datum.i + '_text'] || written(datum.u, '4'))"
    curves = STRIP.line(
        "line",
        "curves",
        2,
        series="i",
        x=f"datum.from + {along}",
        y=f"1 - exp(-film.rate * {along})",
        prepare=_LAYING,
    )
    uniforms = [
        STRIP.line("rule", "waits", x="datum.from", x2="datum.to", stroke=BLUE, **wait),
        STRIP.line(
            "rule",
            "waits",
            2,
            x="datum.to",
            y2=0,
            stroke=expr(f"{met} ? orange : 'transparent'"),
            **wait,
        ),
        STRIP.dot("waits", 4.5, x="datum.from", fill=BLUE, **wait),
        *rimmed(
            STRIP,
            f"datum.i == 1 || {_LENGTH} > 0.52 * em * length({text}) ? {text} : ''",
            "waits",
            when="!playing",
            x="datum.from",
            dx=expr("(datum.i == 1 ? 0.7 : 0.3) * em"),
            dy=expr("-0.75 * em"),
            fill=BLUE,
            **wait,
        ),
        STRIP.ring(x=0, y="now.t1 / 10000"),
    ]
    return [
        STRIP.line("rule", weight=1, x="film.start", x2="film.end", y=0, stroke=MUTED),
        *part("cdf", curves),
        *part("u", *uniforms),
    ]


def _end_to_end() -> list[alt.Chart]:
    text = "written(datum.w, '' + film.decimals)"
    waits = [
        LANE.mark(
            "rect",
            "waits",
            x="datum.from",
            x2="datum.to",
            y=_LOW,
            y2=_HIGH,
            fill=expr("datum.i % 2 ? amber : orange"),
            stroke=PAPER,
            prepare=_LAYING,
        ),
        LANE.label(
            f"datum.done > 0.72 && {_LENGTH} > 0.52 * em * length({text}) ? {text} : ''",
            "waits",
            x="(datum.from + datum.to) / 2",
            y=(_LOW + _HIGH) / 2,
            align="center",
            baseline="middle",
            fill=expr("datum.i % 2 ? '#10131a' : paper"),
            prepare=_LAYING,
        ),
    ]
    return [
        *part("waits", *waits),
        *drop(f"{_WHOLE} && now.x <= film.end", _LOW, "written(now.x, '' + film.decimals)"),
        more(
            f"{_WHOLE} ? 'x = ' + written(now.x, '' + film.decimals) + ' →'"
            f" : 'the first {WAITS} of ' + written(now.cost, 'i') + ' waits'",
            f"!({_WHOLE}) || phase > {LAID} && now.x > film.end",
        ),
    ]


def _layers() -> list[alt.LayerChart]:
    return [
        BELOW.layer(*Pile.marks(BELOW, FALLING)),
        LANE.layer(*_end_to_end()),
        STRIP.layer(*_inversions()),
    ]


SCENE = story_scene("waits", BELOW, _layers)

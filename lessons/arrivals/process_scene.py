"""Gaps laid end to end on a time line, what they add up to, and the pile of those totals."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import altair as alt

from lessons.arrivals.inverse import cdf_layer, cdf_panel
from lessons.authoring import (
    AMBER,
    CROSS,
    GREY,
    INK,
    MUTED,
    ORANGE,
    OUTPUTS,
    PAPER,
    X_AXIS,
    Axis,
    Panel,
    Pile,
    Props,
    Scene,
    beat,
    em,
    expr,
    part,
    rimmed,
)

_TIME, _LAID = "[0, film.end]", "phase >= 0.7"
ABOVE = Panel(
    "above",
    Axis.drawn(_TIME, "film.time", shares_axis_with="line"),
    Axis.drawn("[0, film.tall]", "film.height", ORANGE),
    (0, 0, 1, 0.31),
    margin=(4.4, 0.7, 0.9, 0.4),
)
LINE = Panel(
    "line",
    Axis.drawn(_TIME, "film.time"),
    Axis("[-1, 1]"),
    (0, 0.31, 1, 0.56),
    margin=(4.4, 0.2, 0.9, 3.1),
)
GAP = cdf_panel("gap", ORANGE, (0, 0.56, 0.32, 1), (0, 0.56, 0.36, 1))
_RUNS = replace(OUTPUTS, unit="run")
BELOW = Panel(
    "below",
    Axis.drawn(X_AXIS, "film.piled", ORANGE),
    _RUNS.axis("share of runs", labelExpr="film.reserve ? '' : written(datum.value, 'g')"),
    (0.32, 0.56, 0.999, 1),
    (0.36, 0.56, 0.999, 1),
    margin=(3.8, 0.7, 1.5, 3.1),
)
LINES = Panel("lines", Axis.drawn("[0, film.long]", "'minutes'"), Axis("[2.7, -0.7]"), (0, 0, 1, 1))


def _run(marks: Callable[[str, Props, str], list[alt.Chart]]) -> list[alt.Chart]:
    """Marks for each earlier gap of this run, and for the current one.

    `marks` gets the row's name, its data, and a test that it is on show.
    """
    earlier = "now.k && datum.run == now.run && datum.k < now.k"
    return [*marks("datum", {"data": "past"}, earlier), *marks("now", {}, _LAID)]


def _arrival(row: str, data: Props, seen: str) -> list[alt.Chart]:
    """An arrival's dot. The one that comes too late, or is thinned out, is crossed."""
    style: Props = {
        "shape": expr(f"{row}.kept ? 'circle' : '{CROSS}'"),
        "stroke": expr(f"{row}.kept ? paper : muted"),
    }
    return [LINE.dot(radius=6, when=seen, x=f"min({row}.t, film.end)", y=0, **data, **style)]


def _bar(row: str, data: Props, seen: str) -> list[alt.Chart]:
    """A gap, with its length written above it where that fits."""
    start, current = f"({row}.t - {row}.gap)", row == "now"
    end = f"min({start} + {row}.gap * {beat(0.3, 0.7) if current else 1}, film.end)"
    roomy = f"scale('line_x', {end}) - scale('line_x', {start}) > 2.2 * em"
    bar: Props = {"when": "" if current else seen, "stroke": ORANGE if current else AMBER}
    words: Props = {"dy": em(-0.9), "align": "center", "fill": ORANGE, **data}
    length = f"{roomy} ? written({row}.gap, '2') : ''"
    return [
        LINE.line("rule", weight=7, x=start, x2=end, y=0, **bar, **data),
        LINE.label(length, when=seen, x=f"({start} + {end}) / 2", y=0, **words),
    ]


def _stair(row: str, data: Props, seen: str) -> list[alt.Chart]:
    """The total stays level through a gap, and rises at its arrival."""
    style: Props = {"when": seen, "stroke": ORANGE, "clip": True, "strokeCap": "round", **data}
    style |= {"x": f"min({row}.t, film.until)", "y": f"{row}.total - {row}.size * {row}.kept"}
    return [
        ABOVE.line("rule", x2=f"{row}.t - {row}.gap", **style),
        ABOVE.line("rule", y2=f"{row}.total", **style),
    ]


def _reserve(panel: Panel, totals: str, other: str) -> list[alt.Chart]:
    """A dashed line across the panel, whose axis of `totals` is "x" or "y"."""
    start, end = (f"domain('{panel.name}_{other}')[{i}]" for i in (0, 1))
    at: Props = {"when": "film.reserve > 0", totals: "film.reserve", "clip": True}
    name: Props = {other: start if totals == "y" else f"0.8 * {end}", **at}
    return [
        panel.line("rule", weight=1.8, strokeDash=[7, 5], **at | {other: start, f"{other}2": end}),
        panel.label("'reserve'", dx=6, dy=em(-0.7), **name),
    ]


def _staircase() -> list[alt.Chart]:
    return [*part("reserve", *_reserve(ABOVE, "y", "x")), *part("stairs", *_run(_stair))]


def _try(row: str, data: Props, seen: str) -> list[alt.Chart]:
    style: Props = {
        "shape": expr(f"{row}.kept ? 'circle' : '{CROSS}'"),
        "stroke": expr(f"{row}.kept ? orange : muted"),
        "when": f"{seen} && {row}.t <= film.until",
    }
    return [
        ABOVE.dot(radius=4, x=f"{row}.t", y=f"{row}.v * film.ceiling", fill=ORANGE, **data, **style)
    ]


def _thinning() -> list[alt.Chart]:
    ends: Props = {"x": 0, "x2": "film.until", "y2": "film.ceiling"}
    name: Props = {"x": "film.until", "y": "film.ceiling", "dx": 6, "baseline": "top"}
    return [
        ABOVE.line("rule", weight=1.8, y="film.ceiling", stroke=MUTED, strokeDash=[7, 5], **ends),
        *part("rate", ABOVE.line("rule", y=0, **ends), ABOVE.label("'λ(t)'", **name)),
        *part("tries", *_run(_try)),
    ]


def _layers(above: Callable[[], list[alt.Chart]]) -> list[alt.LayerChart]:
    stop: Props = {"x": "film.until", "y": 1}
    return [
        ABOVE.layer(*above()),
        LINE.layer(
            LINE.line("rule", weight=1, x=0, x2="film.end", y=0, stroke=GREY),
            *part("gaps", *_run(_bar)),
            *part(
                "end",
                LINE.line("rule", weight=1.8, y2=-1, stroke=MUTED, **stop),
                *rimmed(LINE, "'stop'", x="film.until", y=-1, dx=5, dy=em(-0.7), fill=MUTED),
            ),
            *part("arrivals", *_run(_arrival)),
        ),
        cdf_layer(GAP, "u", "u"),
        BELOW.layer(*Pile.marks(BELOW), *part("reserve", *_reserve(BELOW, "x", "y"))),
    ]


def _three_lines() -> list[alt.LayerChart]:
    lane: Props = {"x": 0, "y": "datum.line"}
    dots: Props = {"when": "datum.t <= film.long", "x": "datum.t", "y": "datum.line"}
    return [
        LINES.layer(
            LINES.line("rule", "names", 1, x2="film.long", stroke=GREY, **lane),
            LINES.label("datum.name", "names", 1.3, dx=em(-2), fontWeight=700, **lane),
            LINES.dot("lines", 5, fill=INK, stroke=PAPER, **dots),
        )
    ]


_PANELS = (ABOVE, LINE, GAP, BELOW)
TOTALS = Scene("arrivals", _PANELS, partial(_layers, _staircase), 1.3)
THINNING = Scene("thinning", _PANELS, partial(_layers, _thinning), 1.3)
THREE_LINES = Scene("three_lines", (LINES,), _three_lines)

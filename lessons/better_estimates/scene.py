"""The draws on their curve, and below it two running estimates side by side: plain and better."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import altair as alt

from lessons.authoring import (
    AMBER,
    BLUE,
    CROSS,
    GREEN,
    GREY,
    MUTED,
    ORANGE,
    PAPER,
    Axis,
    Box,
    Panel,
    Props,
    Scene,
    beat,
    between,
    expr,
    part,
    rimmed,
)
from lessons.scenes.marks import em, in_view
from variate_lab.stage.parts import running

_EARLY = "datum.k <= 120"  # the first draws stay on the curve
_HEAVY = 30  # times the average weight: one draw that counts for a whole small sample
_RISING, _MIRRORING, _JOINING = (0, 0.3), (0.3, 0.6), (0.6, 0.85)  # the beats
_JOINED = f"phase >= {_JOINING[0]}"
_RACE = "(film.up == 'u₂')"  # the fans' square, in which nothing is a height
_MIDDLE = "(film.left + film.right) / 2"
_AT: Props = {"x": "datum.x", "y": "datum.height", "clip": True}

CURVE = Panel(
    "curve",
    Axis.drawn("[film.left, film.right]", "film.across"),
    Axis.drawn("[film.bottom, film.top]", "film.up"),
    wide=(0, 0, 1, 0.5),
    narrow=(0, 0, 1, 0.48),
    margin=(5.2, 1.3, 0.9, 3),
)


def _running(name: str, wide: Box, narrow: Box, left: float, beside: str = "") -> Panel:
    panel = running.running_panel(wide, narrow, "")
    x = replace(panel.x, title="film.counted")
    y = replace(panel.y, colour=MUTED, shares_axis_with=beside)
    return replace(panel, name=name, x=x, y=y, margin=(left, 1.6, 0.9, 3))


# The first cell is wider by its axis, so that the two plots are about the same size.
PLAIN = _running("plain", (0, 0.5, 0.545, 1), (0, 0.48, 0.585, 1), left=5.2)
BETTER = _running("better", (0.545, 0.5, 1, 1), (0.585, 0.48, 1, 1), left=0.5, beside="plain")


def _estimate(
    panel: Panel, prefix: str, name: str, fill: Any, accent: Any, *over: alt.Chart
) -> alt.LayerChart:
    """One method's band, headed by its name and by how far it now reaches."""
    reach = f"'± ' + (isFinite(now.{prefix}reach) ? written(now.{prefix}reach, 'g') : 'unknown')"
    style: Props = {"fill": accent, "fontWeight": 600}
    heading = running.above(panel, name, dx=0, **style)
    width = running.above(panel, reach, x="film.last", dx=0, align="right", **style)
    marks = running.running_marks(panel, prefix, fill, accent)
    # One name serves the exact line in both charts. It goes where the path is calmer.
    named = f"(film.event ? box.{panel.name}[0] < 6 * em : box.{panel.name}[2] > width - 2 * em)"
    return panel.layer(
        *part(panel.name, *marks, *over, heading, width), *running.levels(panel, named)
    )


def _within(height: str) -> str:
    return f"clamp({height}, film.bottom, film.top)"


def _stick(x: str, height: str, rising: tuple[float, float], **style: Any) -> list[alt.Chart]:
    """A line that grows from the axis up to the curve."""
    tip = _within(between(0, height, beat(*rising)))
    begun = f"phase >= {rising[0]}"
    style |= {"when": f"{begun} && !{_RACE}", "stroke": BLUE}
    return [
        CURVE.line("rule", weight=2, x=x, y=0, y2=tip, **style),
        CURVE.dot(radius=6, when=begun, x=x, y=tip, fill=BLUE, stroke=PAPER),
    ]


def _terms(height: str, x2: str, y2: str) -> list[alt.Chart]:
    """Each term is a diamond midway across, on a line from its draw. `height` has a {row}."""

    def term(row: str, when: str) -> Props:
        place = {"x": _MIDDLE, "y": height.format(row=row), "clip": True}
        return place | {"when": f"{when} && !{_RACE}", "fill": ORANGE, "shape": "diamond"}

    ends: Props = {"x": "now.x", "y": _within("now.height"), "x2": x2, "y2": _within(y2)}
    now = term("now", f"phase >= {_JOINING[1]}")
    name: Props = {key: now[key] for key in ("x", "y", "when", "fill", "clip")}
    return part(
        "means",
        CURVE.line("rule", weight=1.5, when=_JOINED, stroke=ORANGE, **ends),
        CURVE.dot("past", 4, opacity=0.35, **term("datum", _EARLY)),
        CURVE.dot(radius=8, stroke=PAPER, **now),
        *rimmed(CURVE, "'y'", dx=em(-0.9), dy=expr("-em"), fontWeight=600, **name),
    )


def _integrand() -> list[alt.Chart]:
    area: Props = {"y2": 0, "orient": "vertical", "fill": AMBER, "opacity": 0.18}
    return [
        *part("area", CURVE.mark("area", "curve", **area, **_AT)),
        *part("h", CURVE.line("line", "curve", **_AT)),
        *part("heights", CURVE.dot("past", 3, when=_EARLY, fill=BLUE, opacity=0.55, **_AT)),
        *part("x", *_stick("now.x", "now.height", _RISING)),
    ]


def _mirrored() -> list[alt.Chart]:
    """A pair's mean is the middle of its chord."""

    def outcome(won: str, x: str, y: str) -> list[alt.Chart]:
        style: Props = {"align": "center", "dy": expr("-em"), "fill": BLUE, "fontWeight": 600}
        text, when = f"now.{won} ? 'won' : 'lost'", f"{_RACE} && {_JOINED}"
        return rimmed(CURVE, text, when=when, x=f"now.{x}", y=f"now.{y}", **style)

    opposite = _AT | {"when": _EARLY, "x": "datum.mirror", "y": "datum.mirror_height"}
    return [
        *_integrand(),
        *part(
            "mirror",
            *_stick("now.mirror", "now.mirror_height", _MIRRORING, strokeDash=[5, 4]),
            *part("heights", CURVE.dot("past", 2.5, fill=PAPER, stroke=BLUE, **opposite)),
        ),
        *_terms("({row}.height + {row}.mirror_height) / 2", "now.mirror", "now.mirror_height"),
        *part("x", *outcome("won", "x", "height")),
        *part("mirror", *outcome("mirror_won", "mirror", "mirror_height")),
    ]


def _controlled() -> list[alt.Chart]:
    """What is left to chance is the gap between the curve and the line."""

    def line(row: str) -> str:
        return f"film.line_level + film.slope * ({row}.x - {_MIDDLE})"

    def gap(row: str) -> Props:
        ends = {"y": _within(f"{row}.height"), "y2": _within(line(row))}
        return {"x": f"{row}.x", "stroke": ORANGE, "clip": True, **ends}

    dashed = _AT | {"y": line("datum"), "stroke": ORANGE, "strokeDash": [7, 4]}
    term = f"{{row}}.height - film.slope * ({{row}}.x - {_MIDDLE})"
    pool: Props = {"when": "show.theory && !film.slope", "x": "film.left", "x2": "film.right"}
    pool["y"] = "film.exact / (film.right - film.left)"
    return [
        *part("pool", CURVE.mark("rect", y2=0, fill=AMBER, opacity=0.18, **pool)),
        *part("pool", CURVE.line("rule", weight=2, stroke=ORANGE, **pool)),
        *part("gaps", CURVE.line("rule", "past", 1.2, when=_EARLY, opacity=0.6, **gap("datum"))),
        *_integrand(),
        *part("line", CURVE.line("line", "curve", 2, **dashed)),
        *part("gaps", CURVE.line("rule", weight=5, when=_JOINED, **gap("now"))),
        *_terms(term, _MIDDLE, term.format(row="now")),
    ]


def _weighted() -> list[alt.Chart]:
    """Draws lie under the proposal's density. Those at which h is 0 are crossed."""

    def circle(size: str, **style: Any) -> Props:
        area = expr(f"min({size} * (film.typed ? 3 : 1), 150) * pow(0.5 * em, 2)")
        return {"size": area, "fill": AMBER, "fillOpacity": 0.25, "strokeWidth": 1, **style}

    def name(curve: str, text: str, **style: Any) -> list[alt.Chart]:
        x, y = f"film.{curve}_x", f"min(film.{curve}_y, 0.8 * film.top)"
        style |= {"align": "center", "fontWeight": 600, "dy": em(-0.8)}
        return rimmed(CURVE, text, when=f"isValid({x})", x=x, y=y, **style)

    hit = f"{_EARLY} && datum.size > 0 && inrange(datum.x, [film.left, film.right])"
    weights = _AT | circle("datum.size", when=hit, stroke=ORANGE, clip=False)
    crosses = _AT | {"when": f"{_EARLY} && !datum.size", "shape": CROSS, "stroke": GREY}
    event: Props = {"when": "film.event", "x": "film.right", "y": "film.top"}
    corner: Props = event | {"align": "right", "dy": em(-0.6)}
    colour = expr(f"now.heaviest_size > {_HEAVY} ? alarm : orange")
    warning: Props = corner | {"when": "!film.event", "fill": colour}
    place: Props = {"when": "!film.event", "y": "now.heaviest_height"}
    place["x"] = in_view("now.heaviest_x")
    heaviest = circle("now.heaviest_size", stroke=colour, **place)
    most = "'heaviest draw: ' + written(now.heaviest_size, '1') + ' × the average weight'"
    return [
        *part(
            "event",
            CURVE.mark("rect", x2="film.cut", y2=0, fill=AMBER, opacity=0.15, **event),
            CURVE.label("'x > ' + film.cut", fill=ORANGE, **corner),
        ),
        *part("weights", CURVE.dot("past", **weights)),
        *part("draws", CURVE.dot("past", 2, when=hit, fill=BLUE, **_AT)),
        *part("draws", CURVE.dot("past", 2.5, **crosses)),
        *part("target", CURVE.line("line", "curve", **_AT), *name("target", "'target'")),
        *part("proposal", CURVE.line("line", "proposal", 2, stroke=BLUE, strokeDash=[7, 4], **_AT)),
        *part("proposal", *name("proposal", "'proposal'", fill=BLUE)),
        *part("heaviest", CURVE.dot(**heaviest), CURVE.label(most, **warning)),
        *part("heaviest", CURVE.dot(radius=3, fill=BLUE, **place)),
    ]


def _scene(name: str, marks: Callable[[], list[alt.Chart]]) -> Scene:
    def layers() -> list[alt.LayerChart]:
        ring = CURVE.ring(when=f"!{_RACE}", x=in_view("now.x"), y="film.bottom")
        false_band = running.false_band_marks(BETTER) if name == "weighted" else []
        return [
            _estimate(PLAIN, "plain_", "'plain'", expr("palette[1]"), GREEN),
            _estimate(BETTER, "", "lower(film.method)", AMBER, ORANGE, *false_band),
            CURVE.layer(*marks(), *part("x", ring)),
        ]

    return Scene(name, (CURVE, PLAIN, BETTER), layers, 1.1)


MIRRORED = _scene("mirrored", _mirrored)
CONTROLLED = _scene("controlled", _controlled)
WEIGHTED = _scene("weighted", _weighted)

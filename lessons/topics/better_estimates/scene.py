"""The draws on their curve, and below it two running estimates: the plain one and the better."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import altair as alt

from lessons.scenes.labels import rimmed
from lessons.scenes.running import above, levels, running_marks, running_panel
from lessons.stage.scene import (
    ALARM,
    AMBER,
    BLUE,
    GREEN,
    GREY,
    ORANGE,
    PAPER,
    Axis,
    Panel,
    Props,
    Scene,
    beat,
    between,
    expr,
    part,
)

_SHOWN = 120  # the first draws, which stay on the curve
_EARLY = f"datum.k <= {_SHOWN}"
_RISING, _MIRRORING, _JOINING = (0, 0.3), (0.3, 0.6), (0.6, 0.85)  # the beats
_MIDDLE = "(film.left + film.right) / 2"
_AT: Props = {"x": "datum.x", "y": "datum.height"}

CURVE = Panel(
    "curve",
    Axis.drawn("[film.left, film.right]", "film.across"),
    Axis.drawn("[film.bottom, film.top]", "film.up"),
    wide=(0, 0, 1, 0.52),
    narrow=(0, 0, 1, 0.5),
    margin=(5.2, 0.8, 0.9, 3),
)
_RUNNING = running_panel((0, 0.52, 1, 1), (0, 0.5, 1, 1), "")
RUNNING = replace(_RUNNING, x=replace(_RUNNING.x, title="film.counted"), margin=(5.2, 1.5, 0.9, 3))


def _estimates() -> alt.LayerChart:
    """The plain path is dashed, and its band lies under the better one's."""
    band, path, tip = running_marks(RUNNING, "plain_", expr("palette[1]"), GREEN)
    path.mark.strokeDash = [5, 3]
    name = above(RUNNING, "'- - plain'", fill=GREEN, fontWeight=600)
    other = above(
        RUNNING, "'— ' + lower(film.method)", fill=ORANGE, dx=expr("5 * em"), fontWeight=600
    )
    return RUNNING.layer(
        *part("plain", band, path, tip, name),
        *part("better", *running_marks(RUNNING), other),
        *levels(RUNNING),
    )


def _ring() -> list[alt.Chart]:
    return part("x", CURVE.ring(x="clamp(now.x, film.left, film.right)", y="film.bottom"))


def _within(height: str) -> str:
    return f"clamp({height}, film.bottom, film.top)"


def _stick(x: str, height: str, rising: tuple[float, float], **style: Any) -> list[alt.Chart]:
    """A line that grows from the axis up to the curve."""
    tip = _within(between(0, height, beat(*rising)))
    begun: Props = {"when": f"phase >= {rising[0]}", "x": x}
    return [
        CURVE.line("rule", weight=2, y=0, y2=tip, stroke=BLUE, **begun | style),
        CURVE.dot(radius=6, y=tip, fill=BLUE, stroke=PAPER, **begun),
    ]


def _integrand() -> list[alt.Chart]:
    area: Props = {"y2": 0, "orient": "vertical", "fill": AMBER, "opacity": 0.18}
    past: Props = {"when": _EARLY, "fill": BLUE, "opacity": 0.55, "clip": True}
    return [
        *part("area", CURVE.mark("area", "curve", clip=True, **area, **_AT)),
        *part("h", CURVE.line("line", "curve", clip=True, **_AT)),
        *part("heights", CURVE.dot("past", 3, **past, **_AT)),
        *part("x", *_stick("now.x", "now.height", _RISING)),
    ]


def _mirrored() -> list[alt.Chart]:
    """A pair's mean is the middle of its chord. The fans' square has no heights to average."""
    joined = f"phase >= {_JOINING[0]}"
    chord: Props = {"x": "now.x", "y": _within("now.height"), "x2": "now.mirror"}
    means: Props = {"fill": ORANGE, "shape": "diamond", "x": _MIDDLE, "clip": True}
    opposite: Props = {
        "when": _EARLY,
        "x": "datum.mirror",
        "y": "datum.mirror_height",
        "clip": True,
    }
    return [
        *_integrand(),
        *part(
            "mirror",
            *_stick("now.mirror", "now.mirror_height", _MIRRORING, strokeDash=[5, 4]),
            *part("heights", CURVE.dot("past", 2.5, fill=PAPER, stroke=BLUE, **opposite)),
        ),
        *part(
            "means",
            CURVE.line(
                "rule",
                weight=1.5,
                when=joined,
                y2=_within("now.mirror_height"),
                stroke=ORANGE,
                **chord,
            ),
            CURVE.dot(
                "past",
                4,
                when=f"{_EARLY} && !film.event",
                y="(datum.height + datum.mirror_height) / 2",
                opacity=0.35,
                **means,
            ),
            CURVE.dot(
                radius=8,
                when=f"phase >= {_JOINING[1]} && !film.event",
                y="(now.height + now.mirror_height) / 2",
                stroke=PAPER,
                **means,
            ),
        ),
        *_ring(),
    ]


def _controlled() -> list[alt.Chart]:
    """What is left to chance is the gap between the curve and the line."""

    def line(x: str) -> str:
        return f"film.line_level + film.slope * ({x} - {_MIDDLE})"

    def on_line(x: str) -> str:
        return _within(line(x))

    gap: Props = {"stroke": ORANGE, "clip": True}
    return [
        *part(
            "gaps",
            CURVE.line(
                "rule", "past", 1.2, when=_EARLY, y2=on_line("datum.x"), opacity=0.6, **gap, **_AT
            ),
        ),
        *_integrand(),
        *part(
            "line",
            CURVE.line(
                "line",
                "curve",
                2,
                clip=True,
                x="datum.x",
                y=line("datum.x"),
                stroke=ORANGE,
                strokeDash=[7, 4],
            ),
        ),
        *part(
            "gaps",
            CURVE.line(
                "rule",
                weight=5,
                when=f"phase >= {_JOINING[0]}",
                x="now.x",
                y=_within("now.height"),
                y2=on_line("now.x"),
                **gap,
            ),
        ),
        *_ring(),
    ]


def _weighted() -> list[alt.Chart]:
    """Draws lie under the proposal's density. Those at which h is 0 are crossed."""

    def area(weight: str) -> alt.ExprRef:
        return expr(f"min({weight}, 250) * pow(0.5 * em, 2)")

    hit, top = f"{_EARLY} && datum.size > 0", "film.top"
    circle: Props = {"fill": AMBER, "fillOpacity": 0.25, "stroke": ORANGE, "strokeWidth": 1}
    cross: Props = {"shape": "M-1,-1L1,1M-1,1L1,-1", "stroke": GREY, "clip": True}
    cut: Props = {"when": "film.event", "y": top}
    heaviest: Props = {
        "stroke": ALARM,
        "when": "!film.event",
        "x": "min(now.heaviest_x, film.right)",
        "y": f"0.35 * {top}",
    }
    name: Props = {"align": "center", "fontWeight": 600, "dy": expr("-0.8 * em")}
    return [
        *part(
            "event",
            CURVE.mark(
                "rect", x="film.cut", x2="film.right", y2=0, fill=AMBER, opacity=0.15, **cut
            ),
            CURVE.label(
                "'x > ' + film.cut",
                x="film.right",
                dx=-5,
                dy=expr("em"),
                align="right",
                fill=ORANGE,
                **cut,
            ),
        ),
        *part(
            "weights",
            CURVE.dot(
                "past",
                when=f"{hit} && datum.x <= film.right",
                size=area("datum.size"),
                **circle,
                **_AT,
            ),
        ),
        *part(
            "draws",
            CURVE.dot("past", 2, when=hit, fill=BLUE, clip=True, **_AT),
            CURVE.dot("past", 2.5, when=f"{_EARLY} && !datum.size", **cross, **_AT),
        ),
        *part(
            "target",
            CURVE.line("line", "curve", **_AT),
            *rimmed(
                CURVE, "'target'", x="film.event ? -2.3 : 1.6", y="film.event ? 0.2 : 0.3", **name
            ),
        ),
        *part(
            "proposal",
            CURVE.line("line", "proposal", 2, clip=True, stroke=BLUE, strokeDash=[7, 4], **_AT),
            *rimmed(
                CURVE,
                "'proposal'",
                x="film.event ? clamp(film.centre, -2.5, 7.5) : 1.1",
                y="film.event ? 0.4 : 1.4",
                fill=BLUE,
                **name,
            ),
        ),
        *part(
            "heaviest",
            CURVE.dot(size=area("now.heaviest_w"), **circle | heaviest),
            *rimmed(
                CURVE,
                "'heaviest weight so far: ' + written(now.heaviest_w, '1')",
                when="!film.event",
                x="film.right",
                y=top,
                dy=expr("0.6 * em"),
                align="right",
                fill=ALARM,
            ),
        ),
        *_ring(),
    ]


def _scene(name: str, marks: Callable[[], list[alt.Chart]]) -> Scene:
    return Scene(name, (CURVE, RUNNING), lambda: [_estimates(), CURVE.layer(*marks())], 1.1)


MIRRORED = _scene("mirrored", _mirrored)
CONTROLLED = _scene("controlled", _controlled)
WEIGHTED = _scene("weighted", _weighted)

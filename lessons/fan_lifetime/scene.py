"""The fans as a picture: two uniforms, the race, the lifetimes, and the estimate below them."""

from dataclasses import dataclass, replace

import altair as alt

from lessons.authoring import (
    ALARM,
    AMBER,
    BLUE,
    CROSS,
    GREY,
    MUTED,
    ORANGE,
    PAPER,
    VIOLET,
    Axis,
    Box,
    Histogram,
    Panel,
    Props,
    Scene,
    beat,
    expr,
    part,
    rimmed,
)
from variate_lab.stage.parts.running import running_layer, running_panel

RUNNING, LANDING = (0.15, 0.75), (0.78, 1)  # the beats
PAIRS_SHOWN = 300
_MONTHS = "[0, film.right]"
_END = "film.studies + 1"
_WHOLE = "datum.value % 1 || !datum.value || film.studies < max(2, datum.value) ? '' : datum.value"
_THEORY = expr("show.theory ? 1 : 0")


@dataclass(frozen=True)
class Fan:
    """How one of the two is drawn: expressions for its colours, and its histogram's cells."""

    number: int
    fill: str
    accent: str
    wide: Box
    narrow: Box

    @property
    def histogram(self) -> Histogram:
        return Histogram(f"fan{self.number}", "film.top", "film.width", bricks=8)

    @property
    def panel(self) -> Panel:
        heights = self.histogram.axis()
        titled = "!narrow" if self.number == 1 else "false"
        return Panel(
            f"lives{self.number}",
            Axis.drawn(_MONTHS, f"'fan {self.number}, months'", expr(self.accent)),
            replace(heights, title=f"{titled} ? ({heights.title}) : ''"),
            self.wide,
            self.narrow,
            margin=(4.2, 0.8, 0.9, 3),
        )


FANS = (
    Fan(1, "palette[0]", "orange", (0, 0.25, 0.335, 0.6), (-0.05, 0.21, 0.46, 0.43)),
    Fan(2, "palette[1]", "green", (0.305, 0.25, 0.64, 0.6), (-0.05, 0.43, 0.46, 0.65)),
)
_ENDS: Props = {"values": [0, 1], "format": "d", "minExtent": 0}
SQUARE = Panel(
    "square",
    Axis.drawn("[0, 1]", "'u₁'", BLUE, titleY=expr("0.4 * em"), **_ENDS),
    Axis.drawn("[0, 1]", "'u₂'", BLUE, titleX=expr("-em"), titleAngle=0, **_ENDS),
    wide=(0, 0, 0.185, 0.25),
    narrow=(0, 0, 0.29, 0.21),
    margin=(2, 0.7, 0.2, 2.1),
    square=True,
)
TRACK = Panel(
    "track",
    Axis.drawn(_MONTHS, "''"),
    Axis("[2.75, 0.2]"),
    wide=(0.185, 0, 0.64, 0.25),
    narrow=(0.29, 0, 1, 0.21),
    margin=(1.6, 0.7, 0.9, 2.1),
    same_y="square",
)
PAIRS = Panel(
    "pairs",
    Axis.drawn(_MONTHS, "'fan 1, months'", ORANGE),
    Axis.drawn(_MONTHS, "'fan 2, months'", expr("green")),
    wide=(0.64, 0, 1, 0.6),
    narrow=(0.46, 0.21, 1, 0.62),
    margin=(3.9, 1.5, 0.9, 3),
    square=True,
)
_BELOW: tuple[Box, Box] = ((0, 0.6, 1, 1), (0, 0.65, 1, 1))
ESTIMATE = running_panel(*_BELOW, "pairs so far")
STUDIES = Panel(
    "studies",
    Axis.drawn(f"[0, {_END}]", "'study'", tickCount=4, labelExpr=_WHOLE),
    Axis.drawn("[film.study_low, film.study_high]", "film.estimated", ORANGE),
    *_BELOW,
    margin=ESTIMATE.margin,
)
SPREAD = Panel(
    "spread",
    Axis.drawn("[film.spread_low, film.spread_high]", "'estimate'", ORANGE),
    Axis.drawn("[0, film.spread_top]", "'studies'"),
    *_BELOW,
    margin=(4.2, 2.4, 0.9, 3),  # so that the line's name is clear of the slides' toolbar
)


def _square() -> alt.LayerChart:
    """The pair of uniforms. Fan 1 wins below the curve, so that area is the exact chance."""
    border: Props = {"x": "datum.u1", "y": "datum.u2", "opacity": expr("show.theory ? 0.25 : 0")}
    areas = [
        SQUARE.mark("area", "border", y2=edge, fill=expr(fan.fill), orient="vertical", **border)
        for edge, fan in enumerate(FANS)
    ]
    earlier = SQUARE.dot(
        "past",
        when=f"datum.k <= {PAIRS_SHOWN}",
        x="datum.u1",
        y="datum.u2",
        shape="square",
        size=expr("pow(max(1.6, (box.square[2] - box.square[0]) / 80), 2)"),
        fill=BLUE,
    )
    return SQUARE.layer(
        *part("regions", *areas),
        SQUARE.mark("rect", x=0, x2=1, y=0, y2=1, filled=False, stroke=MUTED, strokeWidth=1),
        *part("earlier", earlier),
        *part("uniforms", SQUARE.ring(x="now.u1", y="now.u2", size=expr("em * em"))),
    )


def _lane(fan: Fan) -> list[alt.Chart]:
    """Both fans run on one clock, and each stops at a cross."""
    life, accent = f"now.x{fan.number}", expr(fan.accent)
    clock = f"min(max(now.x1, now.x2), film.right) * {beat(*RUNNING)}"
    reached = f"min({life}, {clock})"
    stopped = f"{clock} >= min({life}, film.right)"
    age = f"written({stopped} ? {life} : {reached}, '' + film.decimals)"
    lead = f"phase >= {RUNNING[1]} && now.case == {int(fan.number == 1)}"
    lane: Props = {"y": fan.number * 1.25 - 0.2}
    rail = TRACK.line("rule", weight=1, x=0, x2="film.right", stroke=GREY, opacity=0.5, **lane)
    marks = [
        TRACK.line("rule", weight=10, x=0, x2=reached, stroke=expr(fan.fill), **lane),
        TRACK.dot(
            radius=6,
            when=stopped,
            x=reached,
            shape=expr(f"{life} > film.right ? 'triangle-right' : '{CROSS}'"),
            fill=accent,
            stroke=accent,
            strokeWidth=expr("em / 5"),
            **lane,
        ),
        TRACK.label(
            f"'fan {fan.number}: ' + {age} + ' months' + ({lead} ? ', the winner' : '')",
            x=0,
            dy=expr("-1.05 * em"),
            fill=accent,
            fontWeight=expr(f"{lead} ? 700 : 400"),
            **lane,
        ),
    ]
    return [rail, *part(f"life{fan.number}", *marks)]


def _lives(fan: Fan) -> alt.LayerChart:
    panel, histogram = fan.panel, fan.histogram
    return panel.layer(
        *histogram.marks(panel, LANDING, expr(fan.fill), expr(fan.accent)),
        *part("density", histogram.curve(panel, "densities", "x", f"f{fan.number}", weight=2)),
        *(_outlasted(panel) if fan.number == 2 else []),
    )


def _outlasted(panel: Panel) -> list[alt.Chart]:
    """Until there are draws: the part of fan 2's density in which fan 1 is still running."""
    style: Props = {"when": "show.theory && !total.fan2", "clip": True}
    area: Props = {"x": "datum.x", "y": "datum.outlasted", "y2": 0, "orient": "vertical"}
    name: Props = {"x": "0.3 * film.right", "y": "0.25 * film.top", "fill": ORANGE}
    return part(
        "outlasted",
        panel.mark("area", "densities", fill=AMBER, opacity=0.6, **area, **style),
        panel.label("'shaded: fan 1 is still running'", **name, **style),
    )


def _pairs() -> alt.LayerChart:
    """One dot a pair. Those beyond the axes stand at the edge, on their side of the diagonal."""

    def place(row: str) -> Props:
        shrink = f"min(1, film.right / max({row}.x1, {row}.x2))"
        return {"x": f"{row}.x1 * {shrink}", "y": f"{row}.x2 * {shrink}"}

    return PAIRS.layer(
        PAIRS.dot(
            "past",
            2.4,
            when=f"datum.k <= {PAIRS_SHOWN}",
            shape="square",
            fill=expr("palette[1 - datum.case]"),
            **place("datum"),
        ),
        *part("tie", PAIRS.line("rule", weight=1.8, x=0, y=0, x2="film.right", y2="film.right")),
        PAIRS.label("'fan 2 wins'", x=0, y="film.right", dx=8, baseline="top", fill=expr("green")),
        PAIRS.label(
            "'fan 1 wins'", x="film.right", y="0.53 * film.right", align="right", fill=ORANGE
        ),
        PAIRS.label(
            f"total.fan1 > {PAIRS_SHOWN} ? 'the first {PAIRS_SHOWN} pairs' : ''",
            x="film.right",
            y="film.right",
            dy=expr("-0.9 * em"),
            align="right",
            fill=MUTED,
        ),
        PAIRS.dot(
            radius=6.5,
            when=f"phase >= {RUNNING[1]}",
            fill=expr("now.case ? orange : green"),
            stroke=PAPER,
            **place("now"),
        ),
    )


def _studies() -> alt.LayerChart:
    """An interval a study. Those that miss the exact value are heavier, and crossed."""
    missed = "show.theory && datum.missed"
    at: Props = {"x": "datum.study"}
    hers: Props = {"when": "film.own_study && datum.study == 1", **at}
    name: Props = {"dy": expr("-1.2 * em"), "fill": VIOLET, "fontWeight": 600}
    return STUDIES.layer(
        STUDIES.line(
            "rule",
            "studies",
            y="datum.low",
            y2="datum.high",
            stroke=expr(f"{missed} ? alarm : amber"),
            strokeWidth=expr(f"(narrow ? 0.14 : 0.22) * em * min(2.5, 101 / ({_END}))"),
            **at,
        ),
        STUDIES.line("rule", weight=1.8, x=0, x2=_END, y="film.exact", opacity=_THEORY),
        STUDIES.dot("studies", 2, when=f"!({missed})", y="datum.estimate", fill=ORANGE, **at),
        STUDIES.dot("studies", 4, when=missed, y="datum.estimate", shape=CROSS, stroke=ALARM, **at),
        STUDIES.label(
            "'line: ' + film.exact_name",
            x=_END,
            y="film.study_high",
            align="right",
            opacity=_THEORY,
        ),
        *part(
            "yours",
            STUDIES.line(
                "rule", "studies", 5, y="datum.low", y2="datum.high", stroke=VIOLET, **hers
            ),
            STUDIES.dot("studies", 5, y="datum.estimate", fill=VIOLET, stroke=PAPER, **hers),
            *rimmed(STUDIES, "'yours'", data="studies", y="datum.high", **name, **hers),
        ),
    )


def _spread() -> alt.LayerChart:
    """A brick for each study's estimate, with the normal curve that the bricks should follow."""

    def strip(errors: float, name: str, height: float) -> list[alt.Chart]:
        low, high = (f"film.exact {sign} {errors} * film.exact_error" for sign in "-+")
        y = f"{height} * film.spread_top"
        across: Props = {"x": low, "x2": high, "when": "show.theory", "clip": True}
        words: Props = {"x": high, "y": y, "dx": expr("0.3 * em"), "when": "show.theory"}
        return [
            SPREAD.mark("rect", y=0, y2=y, fill=GREY, opacity=0.2, **across),
            SPREAD.line("rule", weight=1.8, y=y, stroke=MUTED, **across),
            SPREAD.label(f"'± {name}'", fill=MUTED, fontWeight=600, **words),
        ]

    brick: Props = {"x": "datum.lo", "x2": "datum.hi", "y": "datum.below", "y2": "datum.below + 1"}
    exact: Props = {"when": "show.theory", "x": "film.exact", "y": "film.spread_top"}
    outline = expr("film.studies > 200 ? 0 : 1")
    return SPREAD.layer(
        *part("margin", *strip(1.96, "1.96 SE", 0.96)),
        *part("error", *strip(1, "1 SE", 0.86)),
        *part(
            "estimates",
            SPREAD.mark("rect", "bricks", fill=AMBER, stroke=PAPER, strokeWidth=outline, **brick),
        ),
        *part(
            "bell",
            SPREAD.line("line", "bell", x="datum.x", y="datum.height", opacity=_THEORY, clip=True),
        ),
        *part(
            "exact",
            SPREAD.line("rule", weight=1.8, y2=0, **exact),
            *rimmed(SPREAD, "film.exact_name", align="center", dy=expr("-0.7 * em"), **exact),
        ),
    )


def _above() -> list[alt.LayerChart]:
    lanes = [mark for fan in FANS for mark in _lane(fan)]
    return [*map(_lives, FANS), _pairs(), TRACK.layer(*lanes), _square()]


_PANELS = (SQUARE, TRACK, *(fan.panel for fan in FANS), PAIRS)
ONE_STUDY = Scene("fans", (*_PANELS, ESTIMATE), lambda: [running_layer(ESTIMATE), *_above()], 1.37)
MANY_STUDIES = Scene("fan_studies", (*_PANELS, STUDIES), lambda: [_studies(), *_above()], 1.37)
ESTIMATES = Scene("fan_estimates", (*_PANELS, SPREAD), lambda: [_spread(), *_above()], 1.37)

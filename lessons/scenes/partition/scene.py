"""Discrete partitioning as a picture: the cut-up interval is the cdf's vertical axis."""

from typing import Any

import altair as alt

from lessons.scenes.journey import U_AXIS, journey, meets_u_name
from variate_lab.stage.parts.histogram import Histogram
from variate_lab.stage.parts.labels import rimmed
from variate_lab.stage.parts.tally import BAR
from variate_lab.stage.scene import (
    BLUE,
    INK,
    MUTED,
    ORANGE,
    PAPER,
    Axis,
    Panel,
    Props,
    Scene,
    between,
    expr,
    part,
)

OUTPUTS = Histogram("outputs", "film.top", "1")
_X = "[film.left, film.right]"
_TICKS: Props = {
    "values": expr("film.ticks"),
    "labelExpr": "film.named ? film.names[datum.value] : written(datum.value, 'g')",
    "tickCount": 20,  # or Vega would thin the values out, however short their labels are
    "labelOverlap": "greedy",
    "labelLimit": expr("7 * em"),
}
_COLOUR = expr("datum.colour < 0 ? grey : palette[datum.colour % length(palette)]")
_STEP = "datum.colour >= 0 && datum.hi > datum.lo"
_ON_COLOUR = "#10131a"  # text on a piece, in either theme
# The dial `lay` lifts the bars to their heights from 0 to 1, and slides them together from 1 to 2.
_LAY = "(isValid(show.lay) ? show.lay : 2)"
_LIFT, _SLIDE, _LAID = f"min({_LAY}, 1)", f"max({_LAY} - 1, 0)", f"{_LAY} == 2"
_NO_U = "(playing || !now.k && !whatif)"  # no name of u stands still for others to give way to

STRIP = Panel(
    "strip",
    Axis("[0, 1]"),
    U_AXIS,
    wide=(0, 0, 0.22, 0.59),
    narrow=(0, 0, 0.33, 0.59),
    margin=(4.1, 1.5, 0.1, 1.2),
)
STAIRS = Panel(
    "stairs",
    Axis.drawn(_X, "'x'", ORANGE, shares_axis_with="below", **_TICKS),
    Axis.drawn(
        "[0, 1]",
        U_AXIS.title,
        BLUE,
        shares_axis_with="strip",
        format=".1f",
        ticks=False,
        labelPadding=12,
    ),
    wide=(0.22, 0, 1, 0.59),
    narrow=(0.33, 0, 1, 0.59),
    margin=(0, 1.5, 1, 1.2),
)
BELOW = Panel(
    "below",
    Axis.drawn(_X, "'x'", ORANGE, **_TICKS),
    OUTPUTS.axis("share of draws"),
    wide=(0, 0.59, 1, 1),
    narrow=(0, 0.59, 1, 1),
    margin=(0, 0.6, 0, 3.1),
    same_x="stairs",
)
LENS = Panel(
    "lens",
    Axis("[0, 1]"),
    Axis("[film.lens, 1]"),
    wide=(0, 0.59, 0.22, 1),
    narrow=(0, 0.59, 0.33, 1),
    margin=(0.5, 3.8, 4.8, 0.5),
)


def _pieces(panel: Panel, words: str, when: str, **style: Any) -> list[alt.Chart]:
    """The pieces at their true lengths, each named if there is room. `style` is the names'."""
    low = f"max(datum.lo, domain('{panel.name}_y')[0])"
    length = f"scale('{panel.name}_y', {low}) - scale('{panel.name}_y', datum.hi)"
    return [
        panel.mark(
            "rect",
            "pieces",
            when=f"{when} && datum.hi > {low}",
            x=0,
            x2=1,
            y=low,
            y2="datum.hi",
            fill=_COLOUR,
            stroke=PAPER,
            strokeWidth=expr(f"min(1.5, ({length}) / 4)"),
        ),
        panel.label(
            words,
            "pieces",
            when=f"{when} && {length} > em",
            x=0.5,
            y=f"({low} + datum.hi) / 2",
            align="center",
            limit=expr(f"box.{panel.name}[2] - box.{panel.name}[0] - 4"),
            fill=_ON_COLOUR,
            **style,
        ),
    ]


def _strip() -> list[alt.Chart]:
    """Each piece with its value and, where there is room for both, its length."""
    roomy = "scale('strip_y', datum.lo) - scale('strip_y', datum.hi) > 2.2 * em"
    both = f"show.theory && datum.length && {roomy}"
    aside = expr("film.has_handles ? 0.3 * em : 0")
    name = "(isFinite(+replace(datum.name, '−', '-')) ? 'x = ' : '') + datum.name"
    return [
        *part(
            "pieces",
            *_pieces(
                STRIP, name, _LAID, dx=aside, dy=expr(f"{both} ? -0.5 * em : 0"), fontWeight=600
            ),
        ),
        *part(
            "lengths",
            STRIP.label(
                "datum.length",
                "pieces",
                when=f"{_LAID} && {both}",
                x=0.5,
                y="(datum.lo + datum.hi) / 2",
                dx=aside,
                dy=expr("0.55 * em"),
                align="center",
                fill=_ON_COLOUR,
            ),
        ),
        *part(
            "cuts",
            STRIP.dot(
                "cuts", 8, x="datum.across", y="datum.at", shape="diamond", fill=PAPER, stroke=INK
            ),
        ),
        *part(
            "curve-name",
            STRIP.label(
                "'running total'",
                when="film.named && narrow",
                x=1,
                y=1,
                dx=expr("-0.8 * em"),
                dy=expr("-0.95 * em"),
                align="right",
                fontStyle="italic",
            ),
        ),
    ]


def _bars() -> list[alt.Chart]:
    """A bar for each probability on its way to the strip, and the band that it leaves behind."""
    left, right = (
        between(f"datum.x {sign} film.half", f"invert('stairs_x', box.strip[{side}])", _SLIDE)
        for sign, side in (("-", 0), ("+", 2))
    )
    foot, head = f"datum.lo * {_LIFT}", f"datum.hi - datum.lo * (1 - {_LIFT})"
    wide = "scale('stairs_x', film.left + 2 * film.half) - box.stairs[0] > 1.6 * em"
    moving = f"{_STEP} && !({_LAID})"
    return [
        *part(
            "bands",
            STAIRS.mark(
                "rect",
                "pieces",
                when=f"{_SLIDE} > 0",
                x="datum.x",
                x2=f"{_LAID} ? film.left : clamp({right}, film.left, datum.x)",
                y="datum.lo",
                y2="datum.hi",
                fill=_COLOUR,
                opacity=0.17,
            ),
        ),
        *part(
            "bars",
            STAIRS.mark(
                "rect", "pieces", when=moving, x=left, x2=right, y=foot, y2=head, fill=_COLOUR
            ),
            *part(
                "lengths",
                STAIRS.label(
                    "datum.length",
                    "pieces",
                    when=f"{moving} && show.theory && {wide}",
                    x=f"({left} + {right}) / 2",
                    y=between(head, f"({foot} + {head}) / 2", f"film.broad * {_LIFT}"),
                    dy=expr(f"-0.7 * em * (1 - film.broad * {_LIFT})"),
                    align="center",
                    fontWeight=600,
                    opacity=expr(f"film.broad ? 1 : 1 - {_LIFT}"),  # thin bars crowd as they rise
                    fill=expr(f"film.broad && {_LIFT} > 0.3 ? '{_ON_COLOUR}' : ink"),
                ),
            ),
        ),
    ]


def _stairs() -> list[alt.Chart]:
    rise: Props = {"x": "datum.x", "y": "datum.lo", "y2": "datum.hi"}
    tread: Props = {"x": "datum.x", "x2": "datum.next", "y": "datum.hi"}
    radius: Props = {"when": f"{_STEP} && film.few", "x": "datum.x"}
    return [
        *part(
            "curve",
            STAIRS.line("rule", "pieces", 1.5, when=_STEP, strokeDash=[2, 4], **rise),
            STAIRS.line("rule", weight=3, x="film.left", x2="film.first", y="film.floor"),
            STAIRS.line("rule", "pieces", 3, when="datum.colour >= 0", **tread),
            STAIRS.dot("pieces", 4, y="datum.lo", fill=PAPER, stroke=INK, **radius),
            STAIRS.dot("pieces", 4.5, y="datum.hi", **radius),
        ),
        *part(
            "curve-name",
            STAIRS.label(
                "film.named ? ['running', 'total'] : 'F(x)'",
                size=1.1,
                x="film.right",
                y=0.9,
                align="right",
                fontStyle="italic",
                when="film.high && !(film.named && narrow)",  # a phone has it above the strip
            ),
        ),
    ]


def _rest() -> list[alt.Chart]:
    """The note on the pieces beyond the axis. It moves up or down, out of the way of u's name."""
    start = "box.stairs[2] - 0.46 * em * indexof(film.rest, '|')"
    first, second = (
        meets_u_name(STAIRS, start, "box.stairs[2]", f"scale('stairs_y', 0.5) + {line} * em")
        for line in (0, 1.2)
    )
    return rimmed(
        STAIRS,
        "split(film.rest, '|')",
        when="show.theory",
        x="film.right",
        y=0.5,
        dy=expr(f"{_NO_U} ? 0 : {second} ? -2.1 * em : {first} ? 2.1 * em : 0"),
        align="right",
        fill=MUTED,
    )


def _totals() -> list[alt.Chart]:
    """The running total above each step that has room for it. It gives way to u's name."""
    left, top = "scale('stairs_x', datum.x)", "scale('stairs_y', datum.hi)"
    right = f"{left} + 0.5 * em * (length(datum.cut) + 1)"
    roomy = f"scale('stairs_y', datum.lo) - {top} > 1.3 * em"
    roomy += f" && scale('stairs_x', datum.next) > {right}"
    covered = meets_u_name(STAIRS, left, right, f"{top} - 0.75 * em")
    return rimmed(
        STAIRS,
        "datum.cut",
        "pieces",
        when=f"show.theory && {_STEP} && {roomy} && ({_NO_U} || !{covered})",
        x="datum.x",
        y="datum.hi",
        dx=expr("0.45 * em"),
        dy=expr("-0.75 * em"),
    )


def _layers() -> list[alt.LayerChart]:
    reach = "(datum.hi - datum.lo) * 0.15"
    spaced = "scale('below_x', datum.hi) - scale('below_x', datum.lo) > 1.7 * em"
    lens = "film.lens < 1 && !narrow"
    return [
        STRIP.layer(*_strip()),
        LENS.layer(
            *_pieces(LENS, "datum.name", lens),
            LENS.label(
                "['The top ' + written(100 * (1 - film.lens), 'g') + '%,', 'enlarged']",
                when=lens,
                x=0,
                y=1,
                dy=expr("-1.9 * em"),
                fill=MUTED,
            ),
        ),
        BELOW.layer(
            *part("pile", *OUTPUTS.marks(BELOW, fill=_COLOUR)),
            *part(
                "chances",
                BELOW.line(
                    "rule",
                    "outputs",
                    3,
                    when=f"show.theory && datum.kind == {BAR} && datum.p <= film.top",
                    x=f"datum.lo - {reach}",
                    x2=f"datum.hi + {reach}",
                    y="datum.p",
                ),
                BELOW.label(
                    "datum.words",
                    "outputs",
                    when=f"show.theory && film.few && {spaced}",
                    x="(datum.lo + datum.hi) / 2",
                    y=f"min(max(datum.p, {OUTPUTS.height}), film.top * 0.9)",
                    dy=expr("-0.75 * em"),
                    align="center",
                ),
            ),
        ),
        STAIRS.layer(
            *_bars(),
            *_stairs(),
            *journey(
                STAIRS,
                "(film.named ? written(now.x, '@names', film) : written(now.x, 'g'))",
                "'' + now.digits",
            ),
            *part("totals", *_totals()),
            *part("rest", *_rest()),
        ),
    ]


SCENE = Scene("partition", (STRIP, STAIRS, BELOW, LENS), _layers)

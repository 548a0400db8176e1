"""Discrete partitioning as a picture: the cut-up interval is the cdf's vertical axis."""

from functools import partial
from typing import Any

import altair as alt

from lessons.scenes.journey import U_AXIS, journey, meets_u_name
from lessons.scenes.marks import HOLLOW, VALUE_NAME, em
from variate_lab.stage.parts.histogram import Histogram
from variate_lab.stage.parts.labels import rimmed
from variate_lab.stage.parts.pile import X_AXIS
from variate_lab.stage.parts.tally import BAR
from variate_lab.stage.scene import (
    BLUE,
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
_TICKS: Props = {
    "values": expr("film.ticks"),
    "labelExpr": VALUE_NAME,
    "tickCount": 20,  # or Vega would thin the values out, however short their labels are
    "labelOverlap": "greedy",
    "labelLimit": em(7),
}
_NO_TICKS: Props = {"format": ".1f", "ticks": False, "labelPadding": 12}
_COLOUR = expr("datum.colour < 0 ? grey : palette[datum.colour % length(palette)]")
_STEP = "datum.colour >= 0 && datum.hi > datum.lo"
_ON_COLOUR = "#10131a"  # text on a piece, in either theme
_ON_A_PIECE: Props = {"align": "center", "fill": _ON_COLOUR}
_CURVE_NAME: Props = {"align": "right", "fontStyle": "italic"}
_RISE: Props = {"x": "datum.x", "y": "datum.lo", "y2": "datum.hi"}
_MIDDLE = "(datum.lo + datum.hi) / 2"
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
    Axis.drawn(X_AXIS, "'x'", ORANGE, shares_axis_with="below", **_TICKS),
    Axis.drawn("[0, 1]", U_AXIS.title, BLUE, shares_axis_with="strip", **_NO_TICKS),
    wide=(0.22, 0, 1, 0.59),
    narrow=(0.33, 0, 1, 0.59),
    margin=(0, 1.5, 1, 1.2),
)
BELOW = Panel(
    "below",
    Axis.drawn(X_AXIS, "'x'", ORANGE, **_TICKS),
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
    block: Props = {"when": f"{when} && datum.hi > {low}", "fill": _COLOUR, "stroke": PAPER}
    edge = expr(f"min(1.5, ({length}) / 4)")
    style |= {"x": 0.5, "y": f"({low} + datum.hi) / 2", **_ON_A_PIECE}
    limit = expr(f"box.{panel.name}[2] - box.{panel.name}[0] - 4")
    return [
        panel.mark("rect", "pieces", x=0, x2=1, y=low, y2="datum.hi", strokeWidth=edge, **block),
        panel.label(words, "pieces", when=f"{when} && {length} > em", limit=limit, **style),
    ]


def _strip() -> list[alt.Chart]:
    """Each piece with its value and, where there is room for both, its length."""
    roomy = "scale('strip_y', datum.lo) - scale('strip_y', datum.hi) > 2.2 * em"
    both = f"show.theory && datum.length && {roomy}"
    aside = em("film.has_handles ? 0.3 : 0")
    name = "(isFinite(+replace(datum.name, '−', '-')) ? 'x = ' : '') + datum.name"
    pieces = _pieces(STRIP, name, _LAID, dx=aside, dy=em(f"{both} ? -0.5 : 0"), fontWeight=600)
    under: Props = {"x": 0.5, "y": _MIDDLE, "dx": aside, "dy": em(0.55), **_ON_A_PIECE}
    length = STRIP.label("datum.length", "pieces", when=f"{_LAID} && {both}", **under)
    handles = STRIP.dot("cuts", 8, x="datum.across", y="datum.at", shape="diamond", **HOLLOW)
    above: Props = {"when": "film.named && narrow", "x": 1, "y": 1, "dx": em(-0.8), "dy": em(-0.95)}
    return [
        *part("pieces", *pieces),
        *part("lengths", length),
        *part("cuts", handles),
        *part("curve-name", STRIP.label("'running total'", **above, **_CURVE_NAME)),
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
    block = partial(STAIRS.mark, "rect", "pieces", fill=_COLOUR)
    behind = f"{_LAID} ? film.left : clamp({right}, film.left, datum.x)"
    lengths = STAIRS.label(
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
    )
    return [
        *part("bands", block(when=f"{_SLIDE} > 0", x2=behind, opacity=0.17, **_RISE)),
        *part("bars", block(when=moving, x=left, x2=right, y=foot, y2=head)),
        *part("bars", *part("lengths", lengths)),
    ]


def _stairs() -> list[alt.Chart]:
    tread: Props = {"x": "datum.x", "x2": "datum.next", "y": "datum.hi"}
    corner = partial(STAIRS.dot, "pieces", when=f"{_STEP} && film.few", x="datum.x")
    curve = [
        STAIRS.line("rule", "pieces", 1.5, when=_STEP, strokeDash=[2, 4], **_RISE),
        STAIRS.line("rule", weight=3, x="film.left", x2="film.first", y="film.floor"),
        STAIRS.line("rule", "pieces", 3, when="datum.colour >= 0", **tread),
        corner(4, y="datum.lo", **HOLLOW),
        corner(4.5, y="datum.hi"),
    ]
    words = "film.named ? ['running', 'total'] : 'F(x)'"
    fits = "film.high && !(film.named && narrow)"  # a phone has it above the strip
    name = STAIRS.label(words, size=1.1, when=fits, x="film.right", y=0.9, **_CURVE_NAME)
    return [*part("curve", *curve), *part("curve-name", name)]


def _rest() -> list[alt.Chart]:
    """The note on the pieces beyond the axis. It moves up or down, out of the way of u's name."""
    start = "box.stairs[2] - 0.46 * em * indexof(film.rest, '|')"
    first, second = (
        meets_u_name(STAIRS, start, "box.stairs[2]", f"scale('stairs_y', 0.5) + {line} * em")
        for line in (0, 1.2)
    )
    dodge = em(f"{_NO_U} ? 0 : {second} ? -2.1 : {first} ? 2.1 : 0")
    place: Props = {"x": "film.right", "y": 0.5, "dy": dodge, "align": "right"}
    return rimmed(STAIRS, "split(film.rest, '|')", when="show.theory", fill=MUTED, **place)


def _totals() -> list[alt.Chart]:
    """The running total above each step that has room for it. It gives way to u's name."""
    left, top = "scale('stairs_x', datum.x)", "scale('stairs_y', datum.hi)"
    right = f"{left} + 0.5 * em * (length(datum.cut) + 1)"
    roomy = f"scale('stairs_y', datum.lo) - {top} > 1.3 * em"
    roomy += f" && scale('stairs_x', datum.next) > {right}"
    covered = meets_u_name(STAIRS, left, right, f"{top} - 0.75 * em")
    when = f"show.theory && {_STEP} && {roomy} && ({_NO_U} || !{covered})"
    place: Props = {"x": "datum.x", "y": "datum.hi", "dx": em(0.45), "dy": em(-0.75)}
    return rimmed(STAIRS, "datum.cut", "pieces", when=when, **place)


def _chances() -> list[alt.Chart]:
    """A line across each bar at its probability, which is written above it if there is room."""
    reach = "(datum.hi - datum.lo) * 0.15"
    across: Props = {"x": f"datum.lo - {reach}", "x2": f"datum.hi + {reach}", "y": "datum.p"}
    seen = f"show.theory && datum.kind == {BAR} && datum.p <= film.top"
    spaced = "scale('below_x', datum.hi) - scale('below_x', datum.lo) > 1.7 * em"
    top = f"min(max(datum.p, {OUTPUTS.height}), film.top * 0.9)"
    above: Props = {"x": _MIDDLE, "y": top, "dy": em(-0.75), "align": "center"}
    return [
        BELOW.line("rule", "outputs", 3, when=seen, **across),
        BELOW.label("datum.words", "outputs", when=f"show.theory && film.few && {spaced}", **above),
    ]


def _layers() -> list[alt.LayerChart]:
    lens = "film.lens < 1 && !narrow"
    enlarged = "['The top ' + written(100 * (1 - film.lens), 'g') + '%,', 'enlarged']"
    heading = LENS.label(enlarged, when=lens, x=0, y=1, dy=em(-1.9), fill=MUTED)
    written_x = "(film.named ? written(now.x, '@names', film) : written(now.x, 'g'))"
    return [
        STRIP.layer(*_strip()),
        LENS.layer(*_pieces(LENS, "datum.name", lens), heading),
        BELOW.layer(
            *part("pile", *OUTPUTS.marks(BELOW, fill=_COLOUR)), *part("chances", *_chances())
        ),
        STAIRS.layer(
            *_bars(),
            *_stairs(),
            *journey(STAIRS, written_x, "'' + now.digits"),
            *part("totals", *_totals()),
            *part("rest", *_rest()),
        ),
    ]


SCENE = Scene("partition", (STRIP, STAIRS, BELOW, LENS), _layers)

"""The picture's last corner, which shows one view: X, the squared radius, or slices."""

from dataclasses import replace

import altair as alt

from lessons.authoring import (
    GREEN,
    MUTED,
    ORANGE,
    OUTPUTS,
    X_AXIS,
    Axis,
    Box,
    Histogram,
    Panel,
    Pile,
    Props,
    Scene,
    expr,
    part,
)
from lessons.box_muller.morph import REACH
from lessons.box_muller.plane import (
    FALLING,
    IN_PLACE,
    PANELS,
    PLANE,
    Z_RANGE,
    circle,
    layers,
)

SLICES = ("low", "middle", "high")
SLICE_BIN = 0.5

_TALL = 1.5
_PILE = replace(OUTPUTS, bricks=10)
# On a phone the corner stands beside the square, with no room for an upright axis.
_WIDE_ONLY: Props = {
    "labelExpr": "narrow ? '' : written(datum.value, 'g')",
    "tickSize": expr("narrow ? 0 : 5"),
    "domainColor": expr("narrow ? 'transparent' : muted"),
}
CORNER = Panel(
    "corner",
    Axis.drawn(X_AXIS, "film.title", ORANGE),
    _PILE.axis(titleColor=expr("narrow ? 'transparent' : muted"), **_WIDE_ONLY),
    wide=(0, 0.66, 0.44, 1),
    narrow=(0.42, 0, 1, 0.345),
    margin=(3.9, 1.9, 0.6, 3.1),
)


def pile_marks() -> list[alt.Chart]:
    """One histogram under its exact density, with a pointer at the current draw's `value`."""
    above: Props = {"y": "film.top", "dy": expr("-0.9 * em")}
    law = CORNER.label(
        "film.law", when="show.theory", x="film.right", align="right", fontStyle="italic", **above
    )
    value = CORNER.label(
        "film.symbol + ' ≈ ' + written(now.value, '' + film.decimals)",
        when=f"!narrow && phase > {FALLING[0]}",
        x="film.left",
        dx=expr("0.4 * em"),
        fill=ORANGE,
        fontWeight=700,
        **above,
    )
    pointer = CORNER.dot(
        radius=7,
        when="whatif && inrange(now.value, [film.left, film.right])",
        x="now.value",
        y=0,
        shape="triangle-down",
        fill=ORANGE,
    )
    return [
        *Pile.marks(CORNER, FALLING, _PILE),
        *part("law", law),
        *part("value", value, pointer),
    ]


def _pile_layers() -> list[alt.LayerChart]:
    """If the film has a `circle`, r² up to that is shaded in the histogram and in the plane."""
    shade: Props = {"fill": GREEN, "fillOpacity": 0.15, "stroke": GREEN, "strokeWidth": 1.5}
    stretch, disc = part(
        "inside",
        CORNER.mark("rect", when="film.circle", x=0, x2="film.circle", y=0, y2="film.top", **shade),
        circle("sqrt(film.circle)", when=f"film.circle && {IN_PLACE}", **shade),
    )
    return [CORNER.layer(stretch, *pile_marks()), *layers(disc)]


def _slice_panel(i: int) -> Panel:
    def cell(left: float, top: float, right: float, bottom: float) -> Box:
        third = (right - left) / 3
        return left + i * third, top, left + (i + 1) * third, bottom

    heights = Axis.drawn(
        Z_RANGE, "narrow ? '' : 'z₁'", ORANGE, minExtent=expr("1.6 * em"), **_WIDE_ONLY
    )
    return Panel(
        SLICES[i],
        Axis.drawn(
            "[0, 0.55]",
            f"film.names[narrow ? {i + 3} : {i}]",
            labels=False,
            ticks=False,
            minExtent=expr("0.3 * em"),
        ),
        Axis(Z_RANGE) if i else heights,
        wide=cell(0.07, 0.66, 0.44, 1),
        narrow=cell(0.55, 0, 1, 0.345),
        margin=(0, 0.8, 0.5, 3.1),
    )


_SLICE_PANELS = tuple(map(_slice_panel, range(3)))


def _slice_layers() -> list[alt.LayerChart]:
    """Three upright bands of the plane, and a histogram of the heights in each."""
    cut = f"min(film.cut, {REACH})"
    ends = (-REACH, f"-{cut}", cut, REACH)
    bands, piles = [], []
    for i, panel in enumerate(_SLICE_PANELS):
        colour = expr(f"palette[{(1, 0, 2)[i]}]")
        span: Props = {"x": ends[i], "x2": ends[i + 1], "y": -REACH, "y2": REACH}
        bands.append(PLANE.mark("rect", when=IN_PLACE, fill=colour, opacity=0.16, **span))
        pile = Histogram(panel.name, "0.55", str(SLICE_BIN), sideways=True, bricks=10)
        count = panel.label(
            f"written(total.{panel.name}, 'i') + (narrow ? '' : total.{panel.name} == 1"
            " ? ' pair' : ' pairs')",
            x=0.275,
            y=-REACH,
            dy=expr("2.3 * em"),
            align="center",
            fill=MUTED,
        )
        bell = pile.curve(panel, "bell", "z", "f")
        bars = part("pile", *pile.marks(panel, FALLING, colour), count)
        piles.append(panel.layer(*bars, *part("bell", bell)))
    return [*piles, *layers(*part("bands", *bands))]


PILE_SCENE = Scene("box_muller", (*PANELS, CORNER), _pile_layers, _TALL)
SLICES_SCENE = Scene("box_muller_slices", (*PANELS, *_SLICE_PANELS), _slice_layers, _TALL)

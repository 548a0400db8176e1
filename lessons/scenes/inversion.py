"""Inversion as a picture: the uniforms on their side, the cdf, and the outputs below."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import altair as alt
import numpy as np

from lessons.programs import inversion_program, seed_of
from lessons.scenes.journey import U_AXIS, U_GRID, journey
from lessons.scenes.marks import HOLLOW, THEORY, caption, em
from sampling import inverse_transform
from sampling.arrays import Floats, Ints
from sampling.distributions.base import Distribution, MixedDistribution
from variate_lab.stage.digits import enough_digits
from variate_lab.stage.film import Column, Film, Lookup, Table, WhatIfHandle
from variate_lab.stage.numbers import shown
from variate_lab.stage.parts.axes import curve_places, fitted_axes
from variate_lab.stage.parts.figures import decimals_for
from variate_lab.stage.parts.histogram import Histogram
from variate_lab.stage.parts.labels import formula
from variate_lab.stage.parts.pile import OUTPUTS, X_AXIS, Pile
from variate_lab.stage.parts.tally import JUMP, tally_of
from variate_lab.stage.scene import BLUE, GREEN, ORANGE, SKY, Axis, Panel, Props, Scene, expr, part
from variate_lab.stage.settings import Settings
from variate_lab.stage.theory import answer

U, X = "{u|u|blue}", "{x|#decimals|orange}"  # the draw's numbers, for sentences
_MOST_JUMPS = 30
_UNWORKED = f"*u* = {U} gives *x* ≈ {X}"
_ENDS = (
    "*u* = 0 is never drawn. Every *x* has *F*(*x*) ≥ 0, so by convention *F*^[−1](0) = −∞",
    "*u* = 1 is never drawn. No *x* has *F*(*x*) = 1, so by convention *F*^[−1](1) = ∞",
)

UNIFORMS = Histogram("uniforms", "1.7", "0.1", sideways=True, bricks=10)

_LENT = 3.5  # ems that the side panel takes from the cdf, so that large text leaves it room
_SIDE, _CDF, _BELOW = (0, 0, 0.18, 0.57), (0.18, 0, 1, 0.57), (0, 0.57, 1, 1)
SIDE = Panel("side", Axis("[1.7, 0]"), U_AXIS, _SIDE, _SIDE, margin=(3.9, 0.8, 0.2 - _LENT, 1.2))
CDF = Panel(
    "cdf",
    Axis.drawn(X_AXIS, "'x'", ORANGE, shares_axis_with="below"),
    Axis.drawn("[0, 1]", U_AXIS.title, BLUE, shares_axis_with="side", format=".1f", labelPadding=7),
    wide=_CDF,
    narrow=_CDF,
    margin=(_LENT, 0.8, 1, 1.2),
)
BELOW = Pile.panel(_BELOW, _BELOW, margin=(0, 0.6, 0, 3.1), same_x="cdf")
_DASHED: Props = {"weight": 1.5, "strokeDash": [5, 4]}


def _layers() -> list[alt.LayerChart]:
    name = partial(formula, x="film.right", baseline="alphabetic")
    jump_share = "written(datum.count / max(1, total.outputs), '%')"
    jump_shares = BELOW.label(
        f"[{jump_share}, (narrow ? 'at ' : 'at exactly ')"
        " + written((datum.lo + datum.hi) / 2, 'g')]",
        "outputs",
        when=f"datum.kind == {JUMP} && datum.count >= 1 && film.jumps < 3",
        x="datum.hi",
        y=f"clamp({OUTPUTS.height}, 0.3 * film.top, 0.9 * film.top)",
        dx=5,
        fill=ORANGE,
    )
    cdf_name = name(CDF, "film.cdf_name", y="narrow ? film.cdf_lower : film.cdf_height")
    handle = CDF.dot(radius=9, when="film.proof", x="film.c", y=0, shape="diamond", **HOLLOW)
    level: Props = {"when": "show.theory && film.level", "x": 1}  # that the uniforms should reach
    return [
        SIDE.layer(
            *part("uniforms", *UNIFORMS.marks(SIDE, (0.75, 1), SKY, BLUE)),
            *part("level", SIDE.line("rule", y=0, y2=1, **level, **_DASHED)),
            *part("level", SIDE.label("'even'", y=1, dy=em(-0.45), align="center", **level)),
        ),
        BELOW.layer(
            *Pile.marks(BELOW),
            *part("pile", jump_shares),
            *part("height", *_height()),
            *part("density-name", *name(BELOW, "film.pdf_name", y="film.pdf_height", **THEORY)),
        ),
        CDF.layer(
            *part("slices", *_slices()),
            *_proof(),
            *part("curve", *cdf_marks(CDF)),
            *part("slope", *_slope()),
            *part("curve-name", *cdf_name),
            *journey(CDF, "written(now.x, '' + film.decimals)", name_u="!film.slope"),
            *part("threshold", handle),
        ),
    ]


def cdf_marks(panel: Panel, when: str = "") -> list[alt.Chart]:
    """The cdf, with a hollow and a filled dot at each jump."""
    at: Props = {"x": "datum.x", "when": when}
    return [
        panel.line("line", "curve", 3, y="datum.F", **at),
        panel.line("rule", "jumps", 2, y="datum.lo", y2="datum.hi", strokeDash=[2, 4], **at),
        panel.dot("jumps", 4.5, y="datum.lo", **HOLLOW, **at),
        panel.dot("jumps", y="datum.hi", **at),
    ]


_HAS_SLOPE = "film.slope && show.theory && !now.case && inrange(now.x, [film.left, film.right])"
# Whether words must go on the left of x.
_NEAR_RIGHT = "now.x > lerp([film.left, film.right], narrow ? 0.55 : 0.68)"


def _measured(panel: Panel, name: str, **place: Any) -> list[alt.Chart]:
    text, align = f"'{name} = ' + written(now.slope, '2')", f"{_NEAR_RIGHT} ? 'right' : 'left'"
    return caption(panel, text, when=_HAS_SLOPE, align=expr(align), fill=GREEN, **place)


def _slope() -> list[alt.Chart]:
    """The cdf's tangent at x, as the long side of a triangle that is 1 wide."""
    start = "clamp(now.x - 0.5, film.left, film.right - 1)"
    end = f"{start} + 1"
    low, high = (f"now.u + now.slope * ({x} - now.x)" for x in (start, end))
    line = partial(CDF.line, "rule", when=_HAS_SLOPE, stroke=GREEN, clip=True, x2=end, y=low)
    halfway = f"clamp(({low} + {high}) / 2, 0.1, 0.8)"
    return [
        line(x=start, y2=high),
        line(x=start, **_DASHED),
        line(weight=5, x=end, y2=high),
        *_measured(CDF, "slope", x=end, y=halfway, dx=em(f"{_NEAR_RIGHT} ? 0 : 0.5")),
    ]


def _height() -> list[alt.Chart]:
    """The density's height at x, which is that slope."""
    top = "min(now.slope, film.top)"
    return [
        BELOW.line("rule", weight=5, when=_HAS_SLOPE, x="now.x", y=0, y2=top, stroke=GREEN),
        *_measured(BELOW, "height", x="now.x", y="min(now.slope, 0.75 * film.top)", dy=em(-0.9)),
    ]


def _slices() -> list[alt.Chart]:
    """Every other tenth of u, and the stretch of x that it turns into."""
    shown: Props = {"series": "slice", "opacity": expr("show.slices ? 0.2 : 0")}
    shade = partial(CDF.mark, "area", "slices", x="datum.x", y="datum.u", **shown)
    return [
        shade(x2="film.left", orient="horizontal", fill=SKY),
        shade(y2=0, orient="vertical", fill=expr("amber")),
    ]


def _proof() -> list[alt.Chart]:
    """The u's up to F(c) and the x's up to c, when the film has a c. Each draw has a tick."""
    on: Props = {"when": "film.proof"}
    left, within = "film.left", "datum.u <= film.Fc"
    rule, tick = partial(CDF.line, "rule", **on), partial(CDF.line, "rule", "past", 1)
    faint: Props = {"when": f"film.proof && {within}", "opacity": 0.4, "clip": True}
    path = partial(CDF.line, "rule", "past", 0.7, y="datum.u", **faint)
    beside_c: Props = {"size": 1.1, "fontWeight": 700, "x": "film.c", "dx": em(0.7), **on}
    u_colour, x_colour = (expr(f"{within} ? {colour} : grey") for colour in ("blue", "orange"))
    height = "'F(c)' + (show.theory ? ' = ' + written(film.Fc, '3') : '')"
    up_to_height = [
        tick(x=left, x2=left, x2Offset=em(1.3), y="datum.u", stroke=u_colour, **on),
        rule(weight=8, x=left, y=0, y2="film.Fc", stroke=BLUE),
        CDF.mark("rect", x=left, x2="film.c", y=0, y2="film.Fc", fill=SKY, opacity=0.2, **on),
        rule(x=left, x2="film.c", y="film.Fc", **_DASHED),
        rule(x="film.c", y=0, y2="film.Fc", **_DASHED),
        CDF.label(height, y="film.Fc", dy=expr("em"), **beside_c),
    ]
    seen = "film.proof && datum.x <= film.right"
    up_to_c = [
        tick(when=seen, clip=True, x="datum.x", y=0, y2=0, y2Offset=em(-1.3), stroke=x_colour),
        rule(weight=8, x=left, x2="film.c", y=0, stroke=ORANGE),
    ]
    far = "film.c > lerp([film.left, film.right], 0.6)"
    beside: Props = {"dx": em(f"{far} ? -0.7 : 0.7"), "align": expr(f"{far} ? 'right' : 'left'")}
    u_count = partial(caption, CDF, "written(now.u_count, 'i') + ' with u ≤ F(c)'", fill=BLUE, **on)
    x_count = partial(caption, CDF, "written(now.x_count, 'i') + ' with x ≤ c'", fill=ORANGE, **on)
    return [
        *part("paths", path(x=left, x2="datum.x", stroke=BLUE)),
        *part("paths", path(x="datum.x", y2=0, stroke=ORANGE)),
        *part("up-to-height", *up_to_height),
        *part("up-to-c", *up_to_c),
        *part("u-count", *u_count(x=left, y="min(film.Fc, 0.9)", dx=em(1.6), dy=em(-0.8))),
        *part("x-count", *x_count(x="film.c", y=0, dy=em(-3.4), **beside)),
        *part("threshold", CDF.label("'c'", y=0, dy=em(-2.1), **beside_c)),
    ]


SCENE = Scene("inversion", (SIDE, CDF, BELOW), _layers)


@dataclass(frozen=True)
class Words:
    """What the stage says about a distribution. `case` picks a sentence for each u."""

    sentences: Sequence[str] = (f"*x* = *F*^[−1]({U}) ≈ {X}",)
    case: Callable[[Floats], Ints] = lambda u: np.zeros(len(u), np.intp)
    cdf: str = "F(x)"
    pdf: str = "f(x)"


def inversion_film(
    settings: Settings,
    distribution: Distribution,
    words: Words,
    usual_axes: tuple[float, float, float] | None = None,
    *,
    slices: bool = True,
) -> Film:
    """Draw by inversion. The film's `subject` is the record of the draws."""
    settings.toggle("theory", "Show the theory")
    if slices:
        settings.toggle("slices", "Show equal slices of u")
    left, right, top = settings.axes(usual_axes, lambda: fitted_axes(distribution))
    n = settings.draws()
    record = inverse_transform(distribution, n, settings.uniforms())
    u, x = record.u, record.x
    mixed = distribution.jumps if isinstance(distribution, MixedDistribution) else {}
    jumps = sorted(at for at in mixed if left <= at <= right)[:_MOST_JUMPS]
    pile = Pile(x, distribution, (left, right, top), jumps=jumps)
    decimals = decimals_for(right - left)
    near_right = left + 0.62 * (right - left)
    on_phone = min(near_right, right - 0.026 * len(words.cdf) * (right - left))  # the name's start
    cdf_height, cdf_lower = np.maximum(distribution.cdf([near_right, on_phone]) - 0.14, 0.17)
    tops = distribution.cdf(jumps)
    dragged = np.union1d(U_GRID, tops)
    highest = np.nanmax(np.asarray(pile.density["f"])[np.asarray(pile.density["x"]) >= near_right])
    draws: dict[str, Column] = {"u": u, "x": x, "case": lambda rows: words.case(u[rows])}
    draws["u_text"] = enough_digits(u, distribution.quantile, decimals)
    reached, first_end = distribution.quantile(dragged), len(words.sentences)
    at_ends = [dragged == 0, (dragged == 1) & np.isinf(reached)]
    cases = np.select(at_ends, [first_end, first_end + 1], words.case(dragged))
    lookup = {"u": dragged, "x": reached, "case": cases}
    return Film(
        SCENE,
        n,
        draws,
        [*(answer(sentence, _UNWORKED) for sentence in words.sentences), *_ENDS],
        f"Each uniform u moves right to the cdf, then down to an x between {shown(left)} and "
        f"{shown(right)}, or beyond. Histograms of the u's and of the x's grow with the draws.",
        parts=[pile],
        tallies={"uniforms": tally_of(u, np.arange(11) / 10)},
        tables={
            "curve": _curve(distribution, left, right, jumps),
            "slices": _slice_outlines(distribution, left, right),
            "jumps": {"x": jumps, "lo": tops - [mixed[at] for at in jumps], "hi": tops},
        },
        constants={
            "level": True,
            "jumps": len(jumps),
            "cdf_name": words.cdf,
            "pdf_name": words.pdf,
            "cdf_height": cdf_height,
            "cdf_lower": cdf_lower,
            "pdf_height": min(highest + 0.13 * top, 0.68 * top),
        },
        what_ifs=[WhatIfHandle("Drag u", "cdf", "film.left", "now.u", along_y=Lookup("u", lookup))],
        steps={"u": u, "x": x},
        code=(inverse_transform, type(distribution)._quantile),
        program=lambda: inversion_program(distribution, n, seed_of(settings), record),
        subject=record,
    )


def _curve(distribution: Distribution, left: float, right: float, jumps: list[float]) -> Table:
    before = np.nextafter(jumps, -np.inf)
    x = np.sort(np.concatenate([curve_places(distribution, left, right), before, jumps]))
    gaps = np.searchsorted(x, jumps)
    return {"x": np.insert(x, gaps, jumps), "F": np.insert(distribution.cdf(x), gaps, np.nan)}


def _slice_outlines(distribution: Distribution, left: float, right: float) -> Table:
    tenth = np.repeat(np.arange(0, 10, 2) + isinstance(distribution, MixedDistribution), 24)
    along = np.tile(1 - np.linspace(1, 0, 24) ** 2, 5)
    u = (tenth + along) / 10
    return {"slice": tenth, "u": u, "x": np.clip(distribution.quantile(u), left, right)}

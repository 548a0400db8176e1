"""Stretching [0, 1] to [a, b]: both histograms on one number line, so that their areas agree."""

from dataclasses import replace
from functools import partial

import altair as alt
import numpy as np

from lessons.authoring import (
    AMBER,
    BLUE,
    ORANGE,
    SKY,
    U_GRID,
    X_AXIS,
    Axis,
    Film,
    Histogram,
    Lookup,
    Panel,
    Props,
    Sampled,
    Scene,
    SettingHandle,
    Settings,
    WhatIfHandle,
    answer,
    beat,
    between,
    decimals_for,
    enough_digits,
    expr,
    moment_figures,
    parameters_of,
    part,
    running_moments,
    shown,
    tally_in,
    tally_of,
)
from lessons.uniform.marks import handle, named
from lessons.uniform.programs import stretch_program
from sampling import InputError, Uniform, inverse_transform

_LOW, _HIGH = (
    replace(declared, default=default, usual=usual, least=-1e6, most=1e6)
    for declared, default, usual in zip(
        parameters_of(Uniform), (-1, 2), ((-2, 0.25), (1, 4)), strict=True
    )
)
_TOP, _NARROWEST = 1.5, 0.001
_LANDED = 0.65  # the phase at which a u has slid to its x

UNIFORMS = Histogram("uniforms", str(_TOP), "0.1", bricks=8)
OUTPUTS = Histogram("outputs", "film.top", "film.width", bricks=8)
_ABOVE, _BETWEEN, _BELOW = (0, 0, 1, 0.365), (0, 0.365, 1, 0.56), (0, 0.56, 1, 1)
BEFORE = Panel(
    "before",
    Axis.drawn(X_AXIS, "''", labels=False, ticks=False),
    UNIFORMS.axis(),
    _ABOVE,
    _ABOVE,
    margin=(3.8, 0.7, 0.9, 0),
)
BAND = Panel("band", Axis(X_AXIS), Axis("[0, 1]"), _BETWEEN, _BETWEEN, margin=(3.8, 0, 0.9, 0))
AFTER = Panel(
    "after",
    Axis.drawn(X_AXIS, "'x'", ORANGE),
    OUTPUTS.axis(),
    _BELOW,
    _BELOW,
    margin=(3.8, 0, 0.9, 3.1),
)


def _band() -> alt.LayerChart:
    travel = beat(0.1, _LANDED)
    tip: Props = {"x": between("now.u", "now.x", travel), "y": f"1 - {travel}"}
    ray: Props = {"x": "datum.u", "x2": "datum.x", "y": 1, "y2": 0}
    return BAND.layer(
        *part("rays", BAND.line("rule", "tenths", 1, stroke=AMBER, opacity=0.7, **ray)),
        *part("x", BAND.line("rule", weight=3, x2="now.u", y2=1, stroke=ORANGE, **tip)),
    )


def _before() -> alt.LayerChart:
    style: Props = {"size": 1.1, "fontStyle": "italic", "when": "show.theory"}
    height = BEFORE.label("'height 1'", x=1, y=1, dx=expr("0.5 * em"), **style)
    beside: Props = {"x": 0, "y": 1, "dx": expr("-0.5 * em"), "align": "right"}
    return BEFORE.layer(
        *part("uniforms", *UNIFORMS.marks(BEFORE, (_LANDED, 1), SKY, BLUE)),
        *part("density", UNIFORMS.curve(BEFORE, "outlines", "u", "flat"), height),
        *part("u", *named(BEFORE, "'u = ' + written(now.u, 'u')", fill=BLUE, **beside)),
        *_ends(BEFORE, {"0": "0", "1": "1"}),
        *part("u", BEFORE.ring(x="now.u", y=0)),
    )


def _after() -> alt.LayerChart:
    upright: Props = {"weight": 1, "y": 0, "y2": "film.top", "stroke": ORANGE}
    landed: Props = {"when": f"phase >= {_LANDED}", "x": "now.x"}
    far = "(now.x - film.left) / (film.right - film.left) > 0.6"
    height = named(
        AFTER,
        "'height 1/(b − a) = ' + written(film.height, 'g')",
        x="(film.a + film.b) / 2",
        y="min(film.height + 0.2 * film.top, 0.66 * film.top)",
        align="center",
        when="show.theory",
    )
    name = named(
        AFTER,
        "'x = ' + written(now.x, '' + film.decimals)",
        y="film.top",
        dx=expr(f"({far} ? -0.9 : 0.9) * em"),
        dy=expr("-0.3 * em"),
        align=expr(f"{far} ? 'right' : 'left'"),
        fill=ORANGE,
        **landed,
    )
    dot = AFTER.dot(radius=7, y="film.top", fill=ORANGE, **landed)
    return AFTER.layer(
        *(AFTER.line("rule", x=end, strokeDash=[4, 4], **upright) for end in ("film.a", "film.b")),
        *part("pile", *OUTPUTS.marks(AFTER, (_LANDED, 1))),
        *part("density", OUTPUTS.curve(AFTER, "outlines", "x", "f"), *height),
        *part("x", AFTER.line("rule", **landed, **upright), dot, *name),
        *part("ends", *_ends(AFTER, {"a": "film.a", "b": "film.b"})),
        *part("handles", handle(AFTER, "film.a", 0), handle(AFTER, "film.b", 0)),
    )


def _ends(panel: Panel, places: dict[str, str]) -> list[alt.Chart]:
    """The names of an interval's two ends, each just outside it."""
    return [
        panel.label(
            f"'{name}'",
            size=1.1,
            x=place,
            y=0,
            dx=expr(f"{side * 0.8} * em"),
            dy=expr("-0.9 * em"),
            align="center",
            fontWeight=700,
        )
        for side, (name, place) in zip((-1, 1), places.items(), strict=True)
    ]


SCENE = Scene("uniform-stretch", (BEFORE, BAND, AFTER), lambda: [_band(), _before(), _after()])


def stretch_film(settings: Settings) -> Film:
    """Turn each u into a + (b − a)·u. Each tenth of [0, 1] keeps its own draws."""
    a, b = settings.slider("d.low", _LOW), settings.slider("d.high", _HIGH)
    if b - a < _NARROWEST:
        raise InputError(f"b must be above a by at least {_NARROWEST}.")
    settings.toggle("theory", "Show the theory")
    n = settings.draws()
    uniform = Uniform(a, b)
    record = inverse_transform(uniform, n, settings.uniforms())
    first, last = min(a, _LOW.usual[0]), max(b, _HIGH.usual[1])
    left, right = first - (last - first) / 15, last + (last - first) / 15
    on_sliders = _LOW.usual[0] <= a <= _LOW.usual[1] and _HIGH.usual[0] <= b <= _HIGH.usual[1]
    tenths = np.arange(11) / 10
    edges, width, height = uniform.quantile(tenths), (b - a) / 10, 1 / (b - a)
    edges[0] = a
    uniforms = tally_of(record.u, tenths)
    decimals = decimals_for(b - a)
    box = np.array([0, 1, 1, 0])
    dragged = Lookup("u", {"u": U_GRID, "x": a + (b - a) * U_GRID})
    u_text = enough_digits(record.u, lambda u: a + (b - a) * u, decimals)
    start, length = (shown(round(number, decimals + 3), 15) for number in (a, b - a))
    return Film(
        SCENE,
        n,
        {"u": record.u, "u_text": u_text, "x": record.x} | running_moments(record.x),
        [
            answer(
                f"*x* = *a* + (*b* − *a*)*u* = {start} + {length} · {{u|u|blue}}",
                "*u* = {u|u|blue} gives *x*",
            )
            + f"{{>{_LANDED}}} ≈ {{x|#decimals|orange}}"
        ],
        f"Each uniform u slides to an x between {shown(a)} and {shown(b)}. The histogram of the "
        "x's is as flat as that of the u's, and has the same area.",
        tallies={
            "uniforms": uniforms,
            "outputs": tally_in(uniforms.bin, edges[:-1], edges[1:], width),
        },
        tables={
            "tenths": {"u": tenths, "x": edges},
            "outlines": {"u": [0, 0, 1, 1], "flat": box, "x": [a, a, b, b], "f": box * height},
        },
        constants={
            "left": left,
            "right": right,
            "top": _TOP if on_sliders else 1.9 * height,
            "a": a,
            "b": b,
            "width": width,
            "height": float(f"{height:.3g}"),
            "decimals": decimals,
        },
        figures=moment_figures(uniform, decimals),
        what_ifs=[WhatIfHandle("Drag u", "before", "now.u", "0", along_x=dragged)],
        setting_handles=[
            SettingHandle("Drag a", "after", a, 0, "x", "d.low", *_LOW.usual, _LOW.step),
            SettingHandle("Drag b", "after", b, 0, "x", "d.high", *_HIGH.usual, _HIGH.step),
        ],
        steps={"u": record.u, "x": record.x},
        code=(inverse_transform, type(uniform)._quantile),
        program=partial(stretch_program, settings, record.x, a, b),
        subject=record,
        sampled=Sampled(distribution=uniform),
    )

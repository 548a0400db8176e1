"""The uniform itself: a histogram that fills to its density, above its cdf."""

import math
from dataclasses import replace
from functools import partial

import altair as alt
import numpy as np

from lessons.authoring import (
    BLUE,
    INK,
    MUTED,
    SKY,
    U_GRID,
    Axis,
    Figure,
    Film,
    Floats,
    Histogram,
    Ints,
    Lookup,
    Panel,
    Parameter,
    Props,
    Sampled,
    Scene,
    SettingHandle,
    Settings,
    WhatIfHandle,
    exact,
    expr,
    moment_figures,
    part,
    running_moments,
    running_share,
    tally_of,
)
from lessons.uniform.marks import handle, named
from lessons.uniform.programs import uniform_program
from sampling import Uniform, Uniforms

_LEFT, _RIGHT, _TOP = -0.25, 1.25, 1.9
_A = Parameter("a", "Threshold a", 0.7, (_LEFT, _RIGHT), least=_LEFT, most=_RIGHT)
_B = replace(_A, name="b", label="Threshold b", default=0.9)
_VIEWS = {"below": "Up to a", "between": "Between a and b"}
_APART = 0.35  # the names of two heights closer than this stand side by side
_ENDS = f"[{_LEFT}, {_RIGHT}]"
_TICKS: Props = {"values": [0, 0.25, 0.5, 0.75, 1]}
_THEORY: Props = {"when": "show.theory"}
_CURVE_NAME: Props = {"size": 1.1, "fontStyle": "italic", **_THEORY}

UNIFORMS = Histogram("uniforms", str(_TOP), "0.1", bricks=10)
PILE = Panel(
    "pile",
    Axis.drawn(_ENDS, "'u, uniform'", BLUE, **_TICKS),
    UNIFORMS.axis(),
    wide=(0, 0, 1, 0.56),
    narrow=(0, 0, 1, 0.55),
    margin=(3.8, 2.2, 0.9, 3.1),  # so that the box is clear of the slides' toolbar
)
CDF = Panel(
    "cdf",
    Axis.drawn(_ENDS, "'a'", INK, **_TICKS),
    Axis.drawn("[0, 1]", "'P(U ≤ a)'", values=[0, 0.5, 1]),
    wide=(0, 0.56, 1, 1),
    narrow=(0, 0.55, 1, 1),
    margin=(3.8, 1.4, 0.9, 3.1),
)


def _layers() -> list[alt.LayerChart]:
    return [PILE.layer(*_pile()), CDF.layer(*_cdf())]


def _pile() -> list[alt.Chart]:
    stem = PILE.line("rule", weight=1, x="now.u", y=0, y2=_TOP, stroke=BLUE, strokeDash=[2, 3])
    shade = PILE.mark(
        "rect", x="film.from", x2="film.to", y=0, y2=1, fill=INK, opacity=0.2, **_THEORY
    )
    density = "narrow ? ['density', 'f = 1'] : 'density f = 1'"
    name = PILE.label(density, x=1, y=1, dx=expr("0.4 * em"), **_CURVE_NAME)
    ends = [
        PILE.line("rule", "ends", 1.5, x="datum.at", y=0, y2=1.3, strokeDash=[5, 4]),
        *named(PILE, "datum.name", "ends", x="datum.at", y=1.32, align="center", baseline="bottom"),
    ]
    middle: Props = {
        "x": "clamp((film.from + film.to) / 2, 0.1, 0.9)",
        "y": 0.55,
        "align": "center",
    }
    area = named(PILE, "'shaded area = ' + written(film.chance, 'g')", **middle, **_THEORY)
    u = named(
        PILE,
        "'u = ' + written(now.u, 'u')",
        x="now.u",
        y=_TOP,
        dx=expr("now.u > 0.5 ? -1.2 * em : 1.2 * em"),
        align=expr("now.u > 0.5 ? 'right' : 'left'"),
        fill=BLUE,
    )
    return [
        *part("box", *_box()),
        *part("u", stem),
        *part("bricks", *UNIFORMS.marks(PILE, (0.3, 1), SKY, BLUE)),
        *part("shade", shade),
        *part("density", UNIFORMS.curve(PILE, "density", "u", "f")),
        *part("density-name", name),
        *part("ends", *ends),
        *part("area", *area),
        *part("u", *u, PILE.ring(x="now.u", y=_TOP)),
    ]


def _box() -> list[alt.Chart]:
    """Where the uniforms come from. It is as long as the interval, and the ring slides in it."""
    return [
        PILE.mark(
            "rect",
            x=0,
            x2=1,
            y=_TOP,
            y2=_TOP,
            yOffset=expr("-0.9 * em"),
            y2Offset=expr("0.9 * em"),
            cornerRadius=expr("0.3 * em"),
            fill=SKY,
            fillOpacity=0.15,
            stroke=BLUE,
            strokeWidth=1,
        ),
        PILE.label("'box'", x=0, y=_TOP, dx=expr("-0.8 * em"), align="right", fill=MUTED),
        PILE.label(
            "'?'", size=1.2, when="!now.k && !whatif", x=0.5, y=_TOP, align="center", fill=BLUE
        ),
    ]


def _cdf() -> list[alt.Chart]:
    dashed: Props = {"weight": 1.5, "strokeDash": [5, 4], **_THEORY}
    key: Props = {"x": _RIGHT, "align": "right"}
    so_far = [
        {"window": [{"op": "sum", "field": "count", "as": "below"}]},
        {"calculate": "datum.below / max(1, total.hundredths)", "as": "share"},
        {"calculate": f"datum.kind == 1 ? {_RIGHT} : datum.hi", "as": "end"},
    ]
    steps: Props = {"x": "datum.end", "y": "datum.share", "interpolate": "step-after"}
    share = [
        CDF.line("line", "hundredths", 2, prepare=so_far, stroke=BLUE, **steps),
        CDF.label(
            "narrow ? ['share of', 'draws ≤ a'] : 'share of draws ≤ a'", y=0.6, fill=BLUE, **key
        ),
    ]
    curve = [
        CDF.label("'cdf F'", y=1, dy=expr("-0.8 * em"), **key, **_CURVE_NAME),
        CDF.line("line", "cdf", 3, x="datum.a", y="datum.F", opacity=expr("show.theory ? 1 : 0")),
    ]
    height = [
        CDF.line("rule", "ends", x="datum.at", y=0, y2="datum.F", **dashed),
        CDF.line("rule", "ends", x=_LEFT, x2="datum.at", y="datum.F", **dashed),
        *named(
            CDF,
            "'F(' + datum.name + ') = ' + written(datum.F, 'g')",
            "ends",
            x=f"{_LEFT} + 0.45 * datum.aside",
            y="datum.F",
            dx=expr("0.4 * em"),
            dy=expr("datum.F > 0.8 ? 0.9 * em : -0.8 * em"),
            **_THEORY,
        ),
        CDF.dot("ends", x="datum.at", y="datum.F", **_THEORY),
    ]
    ends = part("ends", handle(CDF, "datum.at", 0, "ends"))
    return [*part("share", *share), *part("curve", *curve), *part("height", *height), *ends]


SCENE = Scene("uniform-density", (PILE, CDF), _layers)


def density_film(settings: Settings) -> Film:
    """Count the uniforms, and those among them that are at most a, or between a and b."""
    both = settings.choice("view", "Count", _VIEWS, inline=True) == "between"
    ends = {end.name: settings.slider(end.name, end) for end in ((_A, _B) if both else (_A,))}
    settings.toggle("theory", "Show the theory")
    n = settings.draws()
    u = settings.uniforms().take(n)
    uniform = Uniform(0, 1)
    low, high = sorted(ends.values()) if both else (-math.inf, ends["a"])
    heights = uniform.cdf(list(ends.values()))
    chance = uniform.cdf(high) - uniform.cdf(low)
    inside = "between *a* and *b*" if both else "at most *a*"
    sides = (inside, f"not {inside}") if both else (f"{inside} = {{a|g}}", "above *a* = {a|g}")

    def case(u: Floats) -> Ints:
        return ((u <= low) | (u > high)).astype(np.intp)

    hits, dragged = case(u) == 0, Lookup("u", {"u": U_GRID, "case": case(U_GRID)})
    return Film(
        SCENE,
        n,
        {
            "u": u,
            "case": lambda rows: case(u[rows]),
            "hits": np.cumsum(hits),
            "share": running_share(hits),
            "verdict": lambda rows: (rows >= 9).astype(np.intp),
            **running_moments(u),
        },
        [f"*u* = {{u|u|blue}}, which is {side}" for side in sides],
        "Each uniform u drops onto a histogram from 0 to 1, which levels out at height 1. Below, "
        "the share of the draws that are at most a nears the cdf: a straight climb from 0 to 1.",
        tallies={
            "uniforms": tally_of(u, np.arange(11) / 10),
            "hundredths": tally_of(u, np.arange(101) / 100),
        },
        tables={
            "density": {"u": [_LEFT, 0, 0, 1, 1, _RIGHT], "f": [0, 0, 1, 1, 0, 0]},
            "cdf": {"a": [_LEFT, 0, 1, _RIGHT], "F": [0, 0, 1, 1]},
            "ends": {
                "name": list(ends),
                "at": list(ends.values()),
                "F": heights,
                "aside": [0, int(chance < _APART)][: len(ends)],
            },
        },
        constants={
            "a": ends["a"],
            "from": uniform.cdf(low),
            "to": uniform.cdf(high),
            "chance": chance,
        },
        figures=[
            Figure("between" if both else "*U* ≤ *a*", "{share|3}", exact(chance)),
            *moment_figures(uniform),
        ],
        verdicts=[
            "Each draw *u* adds a brick to the pile. Press Play, and watch what shape it takes.",
            f"{{hits|i}} of the {{k|i}} draws are {inside}: a share of {{share|3|blue}}. "
            f"Drag {'a' if both else 'the'} diamond to move {'an end' if both else '*a*'}.",
        ],
        what_ifs=[WhatIfHandle("Drag u", "pile", "now.u", str(_TOP), along_x=dragged)],
        setting_handles=[
            SettingHandle(f"Drag {name}", "cdf", at, 0, "x", name, _LEFT, _RIGHT, _A.step)
            for name, at in ends.items()
        ],
        steps={"u": u},
        code=(Uniforms._generate,),
        program=partial(uniform_program, settings, u, low, high),
        seconds=1.1,
        subject=u,
        sampled=Sampled("the uniform distribution on [0, 1]", Uniform()),
    )

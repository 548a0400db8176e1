"""The uniform itself: a histogram that fills to its density, above its cdf."""

from functools import partial

import altair as alt
import numpy as np

from lessons.scenes.figures import exact, moment_figures, running_moments, running_share
from lessons.scenes.histogram import Histogram, tally_of
from lessons.scenes.journey import U_GRID
from lessons.stage.film import Figure, Film, Grip, Lookup, Probe
from lessons.stage.scene import BLUE, INK, SKY, Axis, Panel, Props, Scene, expr
from lessons.stage.settings import Settings
from lessons.topics.uniform.marks import handle, named
from lessons.topics.uniform.programs import uniform_program
from sampling import Uniform, Uniforms
from sampling.arrays import Floats, Ints
from sampling.distributions.parameters import Parameter

_LEFT, _RIGHT, _TOP = -0.25, 1.25, 1.9
_A = Parameter("a", "Threshold a", 0.7, (_LEFT, _RIGHT), least=_LEFT, most=_RIGHT)
_ENDS = f"[{_LEFT}, {_RIGHT}]"
_TICKS: Props = {"values": [0, 0.25, 0.5, 0.75, 1]}

UNIFORMS = Histogram("uniforms", str(_TOP), "0.1", bricks=10)
PILE = Panel(
    "pile",
    Axis.drawn(_ENDS, "'u, uniform'", BLUE, **_TICKS),
    UNIFORMS.axis(),
    wide=(0, 0, 1, 0.56),
    narrow=(0, 0, 1, 0.55),
    margin=(3.8, 1, 0.9, 3.1),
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
    theory: Props = {"when": "show.theory"}
    return [
        PILE.line("rule", weight=1, x="now.u", y=0, y2=_TOP, stroke=BLUE, strokeDash=[2, 3]),
        *UNIFORMS.marks(PILE, (0.3, 1), SKY, BLUE),
        PILE.mark("rect", x=0, x2="film.Fa", y=0, y2=1, fill=INK, opacity=0.13, **theory),
        UNIFORMS.curve(PILE, "density", "u", "f"),
        PILE.label(
            "narrow ? ['density', 'f = 1'] : 'density f = 1'",
            size=1.1,
            x=1,
            y=1,
            dx=expr("0.4 * em"),
            fontStyle="italic",
            **theory,
        ),
        PILE.line("rule", weight=1.5, x="film.a", y=0, y2=1.45, strokeDash=[5, 4]),
        PILE.label("'a'", size=1.1, x="film.a", y=1.5, align="center", baseline="bottom"),
        *named(
            PILE,
            "'shaded area = ' + written(film.Fa, 'g')",
            x="max(film.Fa / 2, 0.1)",
            y=0.55,
            align="center",
            **theory,
        ),
        *named(
            PILE,
            "'u = ' + written(now.u, 'u')",
            x="now.u",
            y=_TOP,
            dx=expr("now.u > 0.7 ? -1.2 * em : 1.2 * em"),
            align=expr("now.u > 0.7 ? 'right' : 'left'"),
            fill=BLUE,
        ),
        PILE.ring(x="now.u", y=_TOP),
    ]


def _cdf() -> list[alt.Chart]:
    theory: Props = {"when": "show.theory"}
    dashed: Props = {"weight": 1.5, "strokeDash": [5, 4]}
    key: Props = {"x": _RIGHT, "align": "right"}
    so_far = [
        {"window": [{"op": "sum", "field": "count", "as": "below"}]},
        {"calculate": "datum.below / max(1, total.hundredths)", "as": "share"},
        {"calculate": f"datum.kind == 1 ? {_RIGHT} : datum.hi", "as": "end"},
    ]
    return [
        CDF.line(
            "line",
            "hundredths",
            2,
            prepare=so_far,
            x="datum.end",
            y="datum.share",
            interpolate="step-after",
            stroke=BLUE,
        ),
        CDF.label(
            "narrow ? ['share of', 'draws ≤ a'] : 'share of draws ≤ a'", y=0.8, fill=BLUE, **key
        ),
        CDF.label(
            "'cdf F'", size=1.1, y=1, dy=expr("-0.8 * em"), fontStyle="italic", **key, **theory
        ),
        CDF.line("line", "cdf", 3, x="datum.a", y="datum.F", opacity=expr("show.theory ? 1 : 0")),
        CDF.line("rule", x="film.a", y=0, y2="film.Fa", **dashed, **theory),
        CDF.line("rule", x=_LEFT, x2="film.a", y="film.Fa", **dashed, **theory),
        *named(
            CDF,
            "'F(a) = ' + written(film.Fa, 'g')",
            x=_LEFT,
            y="film.Fa",
            dx=expr("0.4 * em"),
            dy=expr("film.Fa > 0.8 ? 0.9 * em : -1.1 * em"),
            **theory,
        ),
        CDF.dot(x="film.a", y="film.Fa", **theory),
        handle(CDF, "film.a", 0),
    ]


SCENE = Scene("uniform-density", (PILE, CDF), _layers)


def density_film(settings: Settings) -> Film:
    """Count the uniforms, and those among them that are at most a."""
    a = settings.slider("a", _A)
    settings.toggle("theory", "Show the theory")
    n = settings.draws()
    u = settings.uniforms().take(n)
    uniform = Uniform(0, 1)

    def case(u: Floats) -> Ints:
        return (u > a).astype(np.intp)

    return Film(
        SCENE,
        n,
        {
            "u": u,
            "case": lambda rows: case(u[rows]),
            "hits": np.cumsum(u <= a),
            "share": running_share(u <= a),
            "verdict": lambda rows: (rows >= 9).astype(np.intp),
            **running_moments(u),
        },
        [f"*u* = {{u|u|blue}}, which is {side} *a* = {{a|g}}" for side in ("at most", "above")],
        "Each uniform u drops onto a histogram from 0 to 1, which levels out at height 1. Below, "
        "the share of the draws that are at most a nears the cdf: a straight climb from 0 to 1.",
        tallies={
            "uniforms": tally_of(u, np.arange(11) / 10),
            "hundredths": tally_of(u, np.arange(101) / 100),
        },
        tables={
            "density": {"u": [_LEFT, 0, 0, 1, 1, _RIGHT], "f": [0, 0, 1, 1, 0, 0]},
            "cdf": {"a": [_LEFT, 0, 1, _RIGHT], "F": [0, 0, 1, 1]},
        },
        constants={"a": a, "Fa": uniform.cdf(a)},
        figures=[Figure("*U* ≤ *a*", "{share|3}", exact(uniform.cdf(a))), *moment_figures(uniform)],
        verdicts=[
            "Each draw *u* adds a brick to the pile. Press Play, and watch what shape it takes.",
            "{hits|i} of the {k|i} draws are at most *a*: a share of {share|3|blue}. "
            "Drag the diamond to move *a*.",
        ],
        probes=[
            Probe(
                "Drag u",
                "pile",
                "now.u",
                str(_TOP),
                along_x=Lookup("u", {"u": U_GRID, "case": case(U_GRID)}),
            )
        ],
        grips=[Grip("Drag a", "cdf", a, 0, "x", "a", _LEFT, _RIGHT, _A.step)],
        steps={"u": u},
        code=(Uniforms._generate,),
        program=partial(uniform_program, settings, u, a),
        seconds=1.1,
        subject=u,
    )

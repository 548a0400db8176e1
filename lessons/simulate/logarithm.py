"""The density of g(X), for Y = ln X: equal slices of x go through g, and change their width."""

from dataclasses import dataclass
from functools import cache

import altair as alt
import numpy as np

import sampling as s
from lessons.authoring import (
    AMBER,
    BLUE,
    GREEN,
    INK,
    ORANGE,
    SKY,
    Axis,
    Code,
    Film,
    Floats,
    Panel,
    Parameter,
    Pile,
    Program,
    Props,
    Scene,
    Settings,
    Table,
    beat,
    between,
    enough_digits,
    expr,
    part,
    printed,
    program,
    rimmed,
    seed_of,
    seeded,
    uniforms_code,
)
from sampling.distributions.base import Distribution

WIDTH, SLICES = 0.4, 9  # slice i is centred on x = i · WIDTH, so one of them ends at 1
SLICE = Parameter("slice", "The slice at x", 2, (WIDTH, SLICES * WIDTH), WIDTH)
_X = s.Exponential(rate=1)
_LOW, _HIGH, _RIGHT = -2.5, 1.5, 4  # the curve's axes are equally long, so widths can be compared


@dataclass(frozen=True)
class Logarithm:
    """The one example that has a picture of its own, and no boxes."""

    label: str = "The density of ln X"


CURVE = Panel(
    "graph",
    Axis.drawn(f"[0, {_RIGHT}]", "'x'", BLUE),
    Axis.drawn(f"[{_LOW}, {_HIGH}]", "'y = ln x'", ORANGE),
    wide=(0, 0, 0.45, 1),
    narrow=(0, 0, 1, 0.44),
    square=True,
)
ABOVE = Panel(
    "above",
    Axis.drawn("[0, film.right - film.left]", "'x'", BLUE),
    Axis.drawn("[0, 1.1]", "'density'"),
    wide=(0.45, 0, 1, 0.5),
    narrow=(0, 0.44, 1, 0.72),
)
BELOW = Pile.panel((0.45, 0.5, 1, 1), (0, 0.72, 1, 1), "'y = ln x'")


def _graph() -> alt.LayerChart:
    """Each slice rises from the x axis to the curve, and runs from there to the y axis."""
    band: Props = {"x": "datum.x", "y": "datum.y", "series": "i"}
    band["opacity"] = expr("datum.i % 2 ? 0.55 : 0.22")
    up = CURVE.mark("area", "slices", y2=_LOW, orient="vertical", fill=SKY, **band)
    across = CURVE.mark("area", "slices", x2=0, orient="horizontal", fill=AMBER, **band)
    draw: Props = {"weight": 3, "clip": True}
    rising, running = between(_LOW, "now.y", beat(0, 0.35)), between("now.x", 0, beat(0.35, 0.7))
    journey = (
        CURVE.line("rule", x="now.x", y=_LOW, y2=rising, stroke=BLUE, **draw),
        CURVE.line("rule", x="now.x", x2=running, y="now.y", stroke=ORANGE, **draw),
    )
    return CURVE.layer(
        *part("slices", up),
        *part("carried", across),
        *part("curve", CURVE.line("line", "curves", 3, x="datum.x", y="datum.y", clip=True)),
        *part("journey", *journey),
    )


def _slice(panel: Panel, along: str, height: str) -> list[alt.Chart]:
    """The chosen slice under one of the two densities, with its width."""
    chosen = f"datum.i == round(show.slice / {WIDTH})"
    place: Props = {"x": f"datum.{along}", "y": f"datum.{height}"}
    area = panel.mark("area", "slices", when=chosen, y2=0, fill=GREEN, clip=True, **place)
    words = (
        f"written(datum.width_{along}, '2') + ' wide, ' + written(datum.{height}, '3') + ' high'"
    )
    style: Props = {"fill": GREEN, "fontWeight": 700, "dy": expr("-1.4 * em")}
    style |= (
        {"dx": expr("0.5 * em")}
        if panel is ABOVE
        else {"align": "right", "x": "datum.y + 0.7", "y": 0.38}
    )
    middle = f"{chosen} && datum.middle"
    return [area, *rimmed(panel, words, "slices", when=middle, **place | style)]


def _layers() -> list[alt.LayerChart]:
    f_x = ABOVE.line("line", "curves", x="datum.x", y="datum.fx", stroke=INK, clip=True)
    x_name = ABOVE.label("'the density of X'", x="film.right - film.left", y=1, align="right")
    y_name = rimmed(BELOW, "show.theory ? 'exp(y − eʸ)' : ''", x=-1.1, y=0.33, align="right")
    y_slice = _slice(BELOW, "y", "fy")
    return [
        _graph(),
        ABOVE.layer(*part("slice", *_slice(ABOVE, "x", "fx")), f_x, x_name),
        BELOW.layer(*Pile.marks(BELOW), *part("density", *y_name), *part("image", *y_slice)),
    ]


SCENE = Scene("logarithm", (CURVE, ABOVE, BELOW), _layers, 1.3)


@cache
def _target() -> Distribution:
    return s.from_pdf("exp(x - exp(x))")


def _along(x: Floats) -> dict[str, Floats]:
    """The curve and the two densities, at these values of x."""
    return {"x": x, "y": np.log(x), "fx": _X.pdf(x), "fy": _X.pdf(x) * x}


def _slices() -> Table:
    i = np.arange(1, SLICES + 1).repeat(11)
    off_centre = np.tile(np.linspace(-0.5, 0.5, 11), SLICES)
    widths = {"width_x": np.full(len(i), WIDTH), "width_y": np.log((i + 0.5) / (i - 0.5))}
    return {"i": i, "middle": off_centre == 0, **widths, **_along(WIDTH * (i + off_centre))}


def log_of_exponential(n: int, uniforms: s.Uniforms) -> tuple[Floats, Floats, Floats]:
    """Draw X by inversion, and put it through g. No density is needed."""
    u = uniforms.take(n)
    x = s.Exponential(rate=1).quantile(u)
    return u, x, np.log(x)


def logarithm_film(settings: Settings) -> Film:
    settings.dial("slice", SLICE)
    axes = Pile.ask_axes(settings, _target(), usual=(-5, 2, 0.5))
    n = settings.draws()
    u, x, y = log_of_exponential(n, settings.uniforms())

    def code() -> Program:
        python, r = "x = -np.log(1 - u)\ny = np.log(x)", "x <- -log(1 - u)\ny <- log(x)"
        pieces = seeded(seed_of(settings)), uniforms_code(n), Code(python, r), printed("y")
        return program("The logarithm of an exponential", *pieces, results={"y": y})

    return Film(
        SCENE,
        n,
        {"x": x, "y": y, "x_text": enough_digits(x, np.log, 3)},
        sentences=["*x* = {x|4|blue}{>0.35} gives *y* = ln *x* ≈ {y|3|orange}"],
        description="Equal slices of x go through the curve y = ln x. Those below 1 are stretched "
        "and the others squeezed. The histogram of y peaks at 0, with a long tail on the left.",
        parts=[Pile(y, _target(), axes)],
        tables={"curves": _along(np.geomspace(0.002, 12, 160)), "slices": _slices()},
        steps={"u": u, "x": x, "y": y},
        code=(log_of_exponential,),
        program=code,
    )

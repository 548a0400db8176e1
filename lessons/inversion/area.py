"""The area under a density fills as x moves, and traces out the cdf beside it."""

from dataclasses import replace

import altair as alt
import numpy as np

from lessons.authoring import (
    AMBER,
    BLUE,
    INK,
    ORANGE,
    X_AXIS,
    Axis,
    Film,
    Lookup,
    Panel,
    Props,
    Scene,
    WhatIfHandle,
    answer,
    part,
    rimmed,
)
from lessons.scenes.inversion import X, cdf_marks
from lessons.scenes.marks import em, in_view
from sampling.distributions.base import ContinuousDistribution, MixedDistribution

_ACROSS = Axis.drawn(X_AXIS, "'x'", ORANGE)
_MARGIN = (3.8, 1.8, 1.2, 3.1)  # with a line of text above
_DENSITY = Axis.drawn("[0, film.top]", "'density f(x)'", INK)
_HEIGHT = Axis.drawn("[0, 1]", "'cdf F(x)'", INK, format=".1f")
PDF = Panel("pdf", _ACROSS, _DENSITY, wide=(0, 0, 0.5, 1), narrow=(0, 0, 1, 0.5), margin=_MARGIN)
CDF = Panel("cdf", _ACROSS, _HEIGHT, wide=(0.5, 0, 1, 1), narrow=(0, 0.5, 1, 1), margin=_MARGIN)
_X = in_view("now.x")
_SO_FAR = "datum.x <= now.x"


def _heading(panel: Panel, words: str, top: str, colour: alt.ExprRef) -> alt.Chart:
    text = f"{words} + ' = ' + (show.theory ? written(now.area, '3') : '?')"
    return panel.label(text, size=1.1, x="film.left", y=top, dy=em(-1), fill=colour, fontWeight=700)


def _layers() -> list[alt.LayerChart]:
    under: Props = {"x": "datum.x", "y": "datum.f", "clip": True}
    jump = "'jump of ' + written(datum.hi - datum.lo, '3')"
    area = [
        PDF.mark("area", "density", when=_SO_FAR, y2=0, fill=AMBER, opacity=0.6, **under),
        PDF.line("rule", x=_X, y=0, y2="min(now.f, film.top)", stroke=ORANGE),
        _heading(PDF, "(film.jumps ? 'area and jumps' : 'shaded area')", "film.top", ORANGE),
    ]
    density = [
        PDF.line("line", "density", 3, **under),
        PDF.line("rule", "jumps", x="datum.x", y=0, y2="0.85 * film.top"),
        *rimmed(PDF, jump, "jumps", x="datum.x", y="0.9 * film.top", align="center"),
    ]
    height = [
        CDF.line("rule", weight=1.5, x="film.left", x2=_X, y="now.area", stroke=BLUE),
        CDF.line("rule", weight=4, x=_X, y=0, y2="now.area", stroke=BLUE),
        _heading(CDF, "'height F(' + written(now.x, '2') + ')'", "1", BLUE),
    ]
    curve = [*cdf_marks(CDF, f"show.theory && {_SO_FAR}"), CDF.dot(radius=6, x=_X, y="now.area")]
    ring = PDF.ring(x=_X, y=0, stroke=ORANGE)
    return [
        PDF.layer(*part("area", *area), *part("density", *density), *part("x", ring)),
        CDF.layer(*part("height", *height), *part("curve", *curve)),
    ]


SCENE = Scene("inversion-area", (PDF, CDF), _layers)


def as_area(film: Film, distribution: ContinuousDistribution | MixedDistribution) -> Film:
    """Shade the density up to each x, and draw the cdf as far as that x."""
    x = film.subject.x
    dragged = np.linspace(film.constants["left"], film.constants["right"], 1001)
    at, dragged_to = (
        {"x": each, "f": distribution.pdf(each), "area": distribution.cdf(each)}
        for each in (x, dragged)
    )
    and_jumps = ", with the jumps so far," if film.constants["jumps"] else ""
    return replace(
        film,
        scene=SCENE,
        draws=at,
        sentences=[
            f"The area under *f* up to *x* = {X}{and_jumps} is *F*(*x*)"
            + answer(" ≈ {area|3|blue}", "")
        ],
        description="The area under the density is shaded up to x. Beside it, the cdf is drawn as "
        "far as x, where its height equals that area.",
        figures=(),
        what_ifs=[WhatIfHandle("Drag x", "pdf", "now.x", "0", along_x=Lookup("x", dragged_to))],
        steps={"x": x, "area": at["area"]},
    )

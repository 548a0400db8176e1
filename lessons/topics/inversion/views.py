"""Two more ways to watch the same draws: as the proof, and backwards."""

from dataclasses import replace

import numpy as np

from lessons.scenes.axes import round_step
from lessons.scenes.figures import exact, moment_figures, running_moments, running_share
from lessons.scenes.histogram import tally_of
from lessons.scenes.inversion import U, X
from lessons.stage.film import Figure, Film, Grip, Lookup, Probe
from lessons.stage.settings import Settings
from sampling import Uniform
from sampling.arrays import Floats, Ints
from sampling.distributions.base import ContinuousDistribution, Distribution
from sampling.distributions.parameters import Parameter


def as_proof(film: Film, settings: Settings, distribution: Distribution) -> Film:
    """Add a threshold c, and count the u's up to F(c) beside the x's up to c."""
    left, right = film.constants["left"], film.constants["right"]
    step = round_step((right - left) / 200)
    start = float(np.clip(distribution.quantile(0.75), left, right))
    default = float(f"{round(start / step / 4) * step * 4:.12g}")
    c = settings.slider("c", Parameter("c", "Threshold c", default, (left, right), step))
    height = distribution.cdf(c)
    on_axis = min(max(c, left), right)
    u, x = film.subject.u, film.subject.x

    def case(u: Floats) -> Ints:
        return (u > height).astype(np.intp)

    probe = film.probes[0]
    assert probe.along_y
    rows = probe.along_y.rows
    lookup = Lookup("u", {**rows, "case": case(np.asarray(rows["u"]))})
    shares = {"u_share": running_share(u <= height), "x_share": running_share(x <= c)}
    return replace(
        film,
        draws={"u": u, "x": x, "case": lambda rows: case(u[rows]), **shares},
        sentences=[
            f"*u* = {U} {sign} *F*(*c*), and so *x* = {X} {sign} *c*" for sign in ("≤", ">")
        ],
        constants={**film.constants, "proof": True, "c": on_axis, "Fc": height, "cdf_name": ""},
        figures=[
            Figure("*U* ≤ *F*(*c*)", "{u_share|3}", exact(height)),
            Figure("*X* ≤ *c*", "{x_share|3}", exact(height)),
        ],
        probes=[replace(probe, along_y=lookup)],
        grips=[Grip("Drag c", "cdf", on_axis, 0, "x", "c", left, right, step)],
    )


def backwards(film: Film, distribution: Distribution) -> Film:
    """Start from each x, and go up to the cdf and left to u = F(x)."""
    x = film.subject.x
    u = distribution.cdf(x)
    dragged = np.linspace(film.constants["left"], film.constants["right"], 1001)
    lookup = Lookup("x", {"x": dragged, "u": distribution.cdf(dragged)})
    uniform = isinstance(distribution, ContinuousDistribution)
    figures = [
        Figure(f"{row.label} of *u*", row.sample, row.exact if uniform else "")
        for row in moment_figures(Uniform(0, 1))
    ]
    return replace(
        film,
        draws={"u": u, "x": x, **running_moments(u)},
        sentences=[f"*u* = *F*({X}) ≈ {U}"],
        description="Each x moves up to the cdf, then left to u = F(x), where a histogram grows.",
        tallies={**film.tallies, "uniforms": tally_of(u, np.arange(11) / 10)},
        constants={**film.constants, "backward": True, "level": uniform},
        figures=figures,
        probes=[Probe("Drag x", "cdf", "now.x", "0", along_x=lookup)],
        steps={"x": x, "u": u},
    )

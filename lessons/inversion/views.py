"""More ways to watch the same draws: with the slope, as the proof, backwards, on a staircase."""

from dataclasses import replace

import numpy as np

from lessons.authoring import (
    U_GRID,
    Figure,
    Film,
    Floats,
    Ints,
    Lookup,
    Parameter,
    Sampled,
    SettingHandle,
    Settings,
    WhatIfHandle,
    answer,
    bin_edges,
    enough_digits,
    exact,
    moment_figures,
    round_step,
    running_moments,
    running_share,
    seed_of,
    tally_of,
)
from lessons.programs import inversion_program
from lessons.scenes.inversion import U, X
from sampling import Discrete, Uniform
from sampling.distributions.base import ContinuousDistribution, Distribution, MixedDistribution
from sampling.methods.inversion import Inversion

_STAIRS = Parameter("stairs", "Stairs", 3, (2, 60), 1, least=2, most=60, whole=True)


def with_slope(film: Film, distribution: ContinuousDistribution | MixedDistribution) -> Film:
    """Measure the cdf's slope at each x, and the density's height below it."""
    jumps = np.asarray(film.tables["jumps"]["x"])

    def measured(x: Floats) -> dict[str, Floats | Ints]:
        slope = distribution.pdf(x)
        none = ~np.isfinite(x + slope) | np.isin(x, jumps)
        return {"slope": np.where(none, 0, slope), "case": none.astype(np.intp)}

    what_if = film.what_ifs[0]
    assert what_if.along_y
    rows = what_if.along_y.rows
    lookup = Lookup("u", {**rows, **measured(np.asarray(rows["x"]))})
    return replace(
        film,
        draws={**film.draws, **measured(film.subject.x)},
        sentences=[
            f"At *x* = {X}, the slope of *F* and the height of *f* are "
            + answer("both {slope|2}", "equal"),
            f"At *x* = {X}, the cdf has no slope",
        ],
        constants={**film.constants, "slope": True, "cdf_name": "", "pdf_name": ""},
        what_ifs=[replace(what_if, along_y=lookup)],
    )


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

    what_if = film.what_ifs[0]
    assert what_if.along_y
    rows = what_if.along_y.rows
    lookup = Lookup("u", {**rows, "case": case(np.asarray(rows["u"]))})
    shares = {"u_share": running_share(u <= height), "x_share": running_share(x <= c)}
    shares |= {"u_count": np.cumsum(u <= height), "x_count": np.cumsum(x <= c)}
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
        what_ifs=[replace(what_if, along_y=lookup)],
        setting_handles=[SettingHandle("Drag c", "cdf", on_axis, 0, "x", "c", left, right, step)],
    )


def backwards(film: Film, distribution: Distribution) -> Film:
    """Start from each x, and go up to the cdf and left to u = F(x)."""
    x = film.subject.x
    u = distribution.cdf(x)
    dragged = np.linspace(film.constants["left"], film.constants["right"], 1001)
    lookup = Lookup("x", {"x": dragged, "u": distribution.cdf(dragged)})
    written = enough_digits(x, distribution.cdf, 4, usual=film.constants["decimals"])
    uniform = isinstance(distribution, ContinuousDistribution)
    figures = [
        Figure(f"{row.label} of *u*", row.sample, row.exact if uniform else "")
        for row in moment_figures(Uniform(0, 1))
    ]
    return replace(
        film,
        draws={"u": u, "x": x, "x_text": written, **running_moments(u)},
        sentences=[f"*u* = *F*({X}) ≈ {U}"],
        description="Each x moves up to the cdf, then left to u = F(x), where a histogram grows.",
        tallies={**film.tallies, "uniforms": tally_of(u, np.arange(11) / 10)},
        constants={**film.constants, "backward": True, "level": uniform},
        figures=figures,
        what_ifs=[WhatIfHandle("Drag x", "cdf", "now.x", "0", along_x=lookup)],
        steps={"x": x, "u": u},
    )


def as_stairs(film: Film, settings: Settings, distribution: Distribution) -> Film:
    """Round each x up to one of a few even values, whose cdf is a staircase under the curve."""
    left, right = film.constants["left"], film.constants["right"]
    stairs = int(settings.slider("stairs", _STAIRS))
    values = np.linspace(left, right, stairs + 2)[1:-1]
    heights = np.append(distribution.cdf(values[:-1]), 1)  # the last takes the whole tail

    table = Discrete(values, np.diff(heights, prepend=0))

    def rounded(u: Floats) -> Floats:
        return values[np.searchsorted(heights, u)]

    # As many corners for few stairs as for many, so that one staircase glides into the next.
    i = np.arange(_STAIRS.usual[1], dtype=np.intp) * stairs // int(_STAIRS.usual[1])
    first = np.diff(i, prepend=-1) > 0
    feet = np.where(first, np.append(0, heights)[i], heights[i])
    curve = {
        "x": [left, *np.repeat(values[i], 2), right],
        "F": [0, *np.column_stack([feet, heights[i]]).ravel(), 1],
    }
    u = film.subject.u
    x, edges = rounded(u), bin_edges(left, right)
    lookup = Lookup("u", {"u": U_GRID, "x": rounded(U_GRID)})
    nothing: dict[str, list[float]] = {"x": [], "f": [], "lo": [], "hi": []}
    return replace(
        film,
        draws={"u": u, "x": x},
        sentences=[f"*u* = {U} meets the stair at *x* = {X}"],
        tallies={**film.tallies, "outputs": tally_of(x, edges)},
        tables={**film.tables, "curve": curve, "density": nothing, "jumps": nothing},
        constants={**film.constants, "cdf_name": "", "pdf_name": "", "jumps": _STAIRS.usual[1]},
        figures=(),
        what_ifs=[replace(film.what_ifs[0], along_y=lookup)],
        steps={"u": u, "x": x},
        code=(),
        sampled=Sampled("the staircase", table),
        program=lambda: inversion_program(table, film.n, seed_of(settings), Inversion(u, x)),
    )

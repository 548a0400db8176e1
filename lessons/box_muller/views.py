"""Things to see in the same pairs: any normal, the radius and its square, and independence."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from lessons.authoring import (
    Code,
    Figure,
    Film,
    Parameter,
    Pile,
    Sampled,
    Settings,
    decimals_for,
    exact,
    fitted_axes,
    number,
    running_moments,
    running_share,
    shown,
    tally_of,
)
from lessons.box_muller.corner import SLICE_BIN, SLICES, SLICES_SCENE
from lessons.box_muller.distance import DISTANCE_SCENE, RING_WIDTH
from lessons.box_muller.drawing import Pairs
from lessons.box_muller.examples import Example
from lessons.box_muller.morph import REACH
from lessons.box_muller.pairs import pairs_film, running_correlation
from sampling import Exponential, Normal, Weibull
from sampling.numerics.guards import refuse_overflow

CUT = Parameter("cut", "Cut the plane at ±c", 1, (0.25, 2), step=0.05, above=0, most=REACH)
RING = Parameter("ring_r", "Thin ring at r", 1, (RING_WIDTH / 2, 3), step=0.05)
CIRCLE = Parameter("circle", "Circle: r² up to", 2, (0.1, 12), step=0.1, above=0, most=12)
RADIUS = Weibull(shape=2, scale=2**0.5)
SQUARED_RADIUS = Exponential(rate=1 / 2)


def _scaled(settings: Settings, example: Example) -> Film:
    """X = μ + σZ₁."""
    notes = {"sd": lambda sd: f"variance\N{NO-BREAK SPACE}{shown(sd * sd, 3)}"}
    normal = settings.distribution("d", Normal, example.defaults, notes)
    left, right, top = settings.axes(example.axes, lambda: fitted_axes(normal))
    decimals = decimals_for(min(right - left, 16 * normal.sd))
    mu, sigma = number(normal.mean), number(normal.sd)
    ending = Code(
        f"mu, sigma = {mu}, {sigma}  # sigma is the standard deviation\nx = mu + sigma * z1",
        f"mu <- {mu}; sigma <- {sigma}  # sigma is the standard deviation\nx <- mu + sigma * z1",
    )
    drawn = Pairs(settings, example)
    pairs, film = drawn.record, pairs_film(drawn.record)
    with np.errstate(over="ignore"):
        x = normal.mean + normal.sd * pairs.z1
    refuse_overflow(x)
    pile = Pile(x, normal, (left, right, top), decimals=decimals)
    piled = _with_pile(film, pile, "x", "film.mu + film.sigma * now.z1")
    return replace(
        piled,
        description=f"{film.description} A third histogram shows x = μ + σz₁.",
        draws={**piled.draws, "correlation": running_correlation(pairs.z1, pairs.z2)},
        constants={
            **piled.constants,
            "mu": normal.mean,
            "sigma": normal.sd,
            "symbol": "x",
            "title": "x = μ + σz₁",
            "law": f"Normal({shown(normal.mean)}, {shown(normal.variance)})",
        },
        figures=[*(replace(row, label=f"{row.label} of *x*") for row in piled.figures), _UNRELATED],
        steps={**film.steps, "x": x},
        program=lambda: drawn.program(ending, "x", x),
    )


def _distance(settings: Settings, example: Example) -> Film:
    """R is seldom near 0, where a ring has little room."""
    settings.dial("ring_r", RING)
    ending = Code("distance = np.hypot(z1, z2)", "distance <- sqrt(z1^2 + z2^2)")
    radii = np.linspace(0, 4, 81)  # one for each step of the ring's dial
    drawn = Pairs(settings, example)
    pairs, film = drawn.record, pairs_film(drawn.record)
    piled = _with_pile(film, Pile(pairs.r, RADIUS, (0, 4, 0.9)), "r", "now.r")
    words = {"symbol": "r", "title": "r, the radius", "law": "r·exp(−r²/2)"}
    return replace(
        piled,
        scene=DISTANCE_SCENE,
        tables={**piled.tables, "radii": {"r": radii, "f": RADIUS.pdf(radii)}},
        description="Each pair of uniforms is a point in the unit square, and gives a point in "
        "the plane. Its radius r falls into a histogram.",
        constants={**piled.constants, **words},
        figures=[replace(row, label=f"{row.label} of *r*") for row in piled.figures],
        program=lambda: drawn.program(ending, "distance", pairs.r),
    )


def _squared(settings: Settings, example: Example) -> Film:
    """R² is exponential with mean 2, which gives the share of the points in any circle."""
    circle = settings.slider("circle", CIRCLE)
    ending = Code("r_squared = z1**2 + z2**2", "r_squared <- z1^2 + z2^2")
    radii = (1, 2, 3)
    drawn = Pairs(settings, example)
    pairs, film = drawn.record, pairs_film(drawn.record)
    squared = pairs.r**2
    piled = _with_pile(
        film, Pile(squared, SQUARED_RADIUS, (0, 12, 0.6), decimals=3), "r²", "now.r * now.r"
    )
    within = {f"within{r}": running_share(pairs.r <= r) for r in radii}
    words = {"symbol": "r²", "title": "r² = −2 ln u₁", "law": "exponential, mean 2"}
    return replace(
        piled,
        description=f"{film.description} A third histogram shows r².",
        draws={**piled.draws, **within, "inside": running_share(squared <= circle)},
        constants={**piled.constants, **words, "circle": circle},
        figures=[
            Figure("in the circle", "{inside|3}", exact(SQUARED_RADIUS.cdf(circle))),
            Figure("mean of *r*²", "{mean|3}", exact(SQUARED_RADIUS.mean)),
            *(Figure(f"share *r* ≤ {r}", f"{{within{r}|3}}", exact(RADIUS.cdf(r))) for r in radii),
        ],
        steps={**film.steps, "r_squared": squared},
        program=lambda: drawn.program(ending, "r_squared", squared),
    )


def _slices(settings: Settings, example: Example) -> Film:
    """Z₁ has the same bell, whichever band Z₂ is in."""
    cut = settings.slider("cut", CUT)
    c = shown(cut, 3)
    names = [f"z₂ < −{c}", f"|z₂| ≤ {c}", f"z₂ > {c}", "left", "middle", "right"]
    edges = np.arange(-REACH, REACH + SLICE_BIN, SLICE_BIN)
    ending = Code(
        f"middle = z1[np.abs(z2) <= {number(cut)}]  # one slice: still standard normal",
        f"middle <- z1[abs(z2) <= {number(cut)}]  # one slice: still standard normal",
    )
    drawn = Pairs(settings, example)
    pairs, film = drawn.record, pairs_film(drawn.record)
    z1, z2 = pairs.z1, pairs.z2
    bands = dict(zip(SLICES, (z2 < -cut, np.abs(z2) <= cut, z2 > cut), strict=True))
    spreads = {name: running_moments(z1, band)["sd"] for name, band in bands.items()}
    return replace(
        film,
        scene=SLICES_SCENE,
        description=f"{film.description} The plane is cut into three upright bands, and each "
        "has its own histogram of z₁.",
        draws={**film.draws, **spreads, "correlation": running_correlation(z1, z2)},
        tallies={**film.tallies, **{k: tally_of(z1, edges, band) for k, band in bands.items()}},
        constants={"cut": cut, "names": names},
        figures=[
            *(
                Figure(f"sd, {side}", f"{{{name}|3}}", exact(1))
                for name, side in zip(SLICES, names[3:], strict=True)
            ),
            _UNRELATED,
        ],
        program=lambda: drawn.program(ending, "middle", z1[bands["middle"]]),
    )


def _with_pile(film: Film, pile: Pile, name: str, formula: str) -> Film:
    """Add a pile of one more value of each pair. A dragged pair's comes from `formula`."""
    return replace(
        film,
        parts=[pile],
        sampled=Sampled(f"the distribution of {name}", pile.target),
        draws={**film.draws, "value": pile.x},
        what_ifs=[replace(p, derived={**p.derived, "value": formula}) for p in film.what_ifs],
    )


_UNRELATED = Figure("correlation", "{correlation|3}", exact(0))

VIEWS: dict[str, tuple[str, Callable[[Settings, Example], Film]]] = {
    "scaled": ("Any normal: μ + σz₁", _scaled),
    "distance": ("The radius", _distance),
    "radius": ("The radius, squared", _squared),
    "slices": ("Independence: slices", _slices),
}

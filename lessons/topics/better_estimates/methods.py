"""How each method is run, drawn, put into words and written as a program."""

import math
from typing import Any

import numpy as np

import sampling as s
from lessons.programs import Code, density_code, number, quantile_code
from lessons.stage.numbers import shown
from lessons.topics.better_estimates.film import Columns, Method
from lessons.topics.better_estimates.scene import CONTROLLED, MIRRORED, WEIGHTED
from sampling.arrays import Floats
from sampling.distributions.base import ContinuousDistribution
from sampling.variance_reduction import Antithetic, Controlled, Weighted

_X, _Y = "{x|#x_decimals|blue}", "{y|#decimals|orange}"
_PAIRS = "y {} (h(inverse_cdf(u)) + h(inverse_cdf(1 - u))) / 2  # a pair is one observation"
_PAIR_LINES = [Code(_PAIRS.format("="), _PAIRS.format("<-"))]
_GOLDEN = (math.sqrt(5) - 1) / 2  # its multiples spread the dots evenly up the picture


def mirrored(width: float) -> Method:
    """Antithetic variates, for an integral over a range this wide."""

    def marks(run: Antithetic) -> Columns:
        heights = {"height": run.h / width, "mirror_height": run.h_mirror / width}
        return {"x": run.x, "mirror": run.mirror, **heights}

    times = "" if width == 1 else f"{shown(width, 6)} · "
    sentence = (
        f"*y* = {times}(*h*({_X}) + *h*({{mirror|#x_decimals|blue}}))/2 = "
        f"{times}({{height|#decimals}} + {{mirror_height|#decimals}})/2 = {_Y}"
    )
    return Method("mirrored", MIRRORED, s.antithetic_variates, marks, sentence, _PAIR_LINES, cost=2)


def _races(run: Antithetic) -> Columns:
    u1, u2 = run.u.T
    places = {"x": u1, "height": u2, "mirror": 1 - u1, "mirror_height": 1 - u2}
    return places | {"won": run.h, "mirror_won": run.h_mirror}


MIRRORED_FANS = Method(
    "mirrored",
    MIRRORED,
    s.antithetic_variates,
    _races,
    "Fan 1 {won|@outcomes} from ({x|u|blue}, {height|u|blue}) and {mirror_won|@outcomes} from "
    "({mirror|u|blue}, {mirror_height|u|blue}), so *y* = {y|g|orange}",
    _PAIR_LINES,
    cost=2,
    constants={"outcomes": ["loses", "wins"]},
)


def controlled(slope: float, level: float, a: float, b: float) -> Method:
    """X as the control for an integral from a to b. The line is drawn about this level."""
    width, middle = b - a, (a + b) / 2

    def marks(run: Controlled) -> Columns:
        return {"x": run.x, "height": run.h / width}

    factor, centre = (f"({shown(v, 6)})" if v < 0 else shown(v, 6) for v in (slope, middle))
    term = f"*h*({_X}) − {factor} · ({_X} − {centre})"
    term = term if width == 1 else f"{shown(width, 6)} · ({term})"
    lines = (
        f"x = inverse_cdf(u)\nslope = {number(slope * width)}\nmean_x = {number(middle)}\n"
        "y = h(x) - slope * (x - mean_x)"
    )
    return Method(
        "controlled",
        CONTROLLED,
        s.control_variates,
        marks,
        f"*y* = {term} = {_Y}",
        [Code(lines, lines.replace(" = ", " <- "))],
        options={"slope": slope * width},
        constants={"slope": slope, "line_level": level},
    )


def weighted(
    target: ContinuousDistribution,
    proposal: ContinuousDistribution,
    x: Floats,
    usual_weight: float,
    cut: float = math.nan,
) -> Method:
    """Importance sampling. A circle's area is its weight over the usual one."""

    def marks(run: Weighted) -> Columns:
        size = np.where(run.h == 0, 0, run.w / usual_weight)
        rows = np.arange(len(size))
        heaviest = np.maximum.accumulate(np.where(size == np.maximum.accumulate(size), rows, 0))
        return {
            "x": run.x,
            "height": lambda k: np.minimum(proposal.pdf(run.x[k]), 1.9) * ((k + 1) * _GOLDEN % 1),
            "h": run.h,
            "w": run.w,
            "size": size,
            "heaviest_x": run.x[heaviest],
            "heaviest_w": run.w[heaviest],
        }

    lines = "x = proposal(u)\nw = f(x) / g(x)\ny = h(x) * w"
    constants: dict[str, Any] = {"cut": cut, "centre": max(proposal.quantile(0.5), x[0])}
    return Method(
        "weighted",
        WEIGHTED,
        s.importance_sampling,
        marks,
        f"At *x* = {_X}, *y* = *h* · *f*/*g* = {{h|g}} · {{w|g}} = {{y|g|orange}}",
        [
            quantile_code(proposal, "proposal"),
            density_code(target, "f"),
            density_code(proposal, "g"),
            Code(lines, lines.replace(" = ", " <- ")),
        ],
        options={"proposal": proposal},
        constants=constants,
        tables={"proposal": {"x": x, "height": np.minimum(proposal.pdf(x), 6)}},
    )

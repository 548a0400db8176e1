"""How each method is run, drawn, put into words and written as a program."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

import sampling as s
from lessons.authoring import (
    Code,
    Column,
    Floats,
    Ints,
    Scene,
    Table,
    chosen,
    decimals_for,
    density_code,
    enough_digits,
    number,
    quantile_code,
    shown,
)
from lessons.better_estimates.integrand import Integral
from lessons.better_estimates.scene import CONTROLLED, MIRRORED, WEIGHTED
from sampling.distributions.base import ContinuousDistribution
from sampling.variance_reduction import Antithetic, Average, Controlled, Weighted
from variate_lab.stage.parts.figures import significant

Columns = dict[str, Column]
Curve = Callable[[Floats], Floats]
_X, _Y = "{x|#x_decimals|blue}", "{y|#decimals|orange}"
_PAIRS = "y = (h(inverse_cdf(u)) + h(inverse_cdf(1 - u))) / 2  # a pair is one observation"
_GOLDEN = (math.sqrt(5) - 1) / 2  # its multiples spread the dots evenly up the picture


@dataclass(frozen=True)
class Method:
    """`marks` gives the columns that the scene and the sentence read, from the estimator's record.

    One term takes `cost` values of h. The program's `lines` make the terms `y` from `u`.
    """

    name: str
    scene: Scene
    estimator: Callable[..., Average]
    marks: Callable[[Any], Columns]
    sentence: str
    lines: Callable[[], Sequence[Code]]
    constants: Mapping[str, Any]
    cost: int = 1
    options: Mapping[str, Any] = field(default_factory=dict)
    tables: Mapping[str, Table] = field(default_factory=dict)


def _written(x: Floats, usual: int, decimals: int, *works: Curve) -> Column:
    """Each x with enough digits for every one of the `works` to check on a calculator."""

    def defined(work: Curve) -> Curve:  # an x that is rounded out of h's domain needs more digits
        return lambda x: np.nan_to_num(work(x), nan=1e300)

    texts = [enough_digits(x, defined(work), decimals, usual) for work in works]
    return lambda rows: np.array(
        [max(each, key=len) for each in zip(*(chosen(t, rows) for t in texts), strict=True)], object
    )


def _mirroring(marks: Callable[[Antithetic], Columns], sentence: str, **constants: Any) -> Method:
    estimator, lines = s.antithetic_variates, [Code.alike(_PAIRS)]
    return Method("mirrored", MIRRORED, estimator, marks, sentence, lambda: lines, constants, 2)


def mirrored(integral: Integral, decimals: int) -> Method:
    """Antithetic variates. A term is written with this many decimals."""
    width, usual = integral.width, decimals_for(integral.width)
    places = min(max(decimals + math.ceil(math.log10(width)), 0), 15)  # for a height

    def marks(run: Antithetic) -> Columns:
        return {
            "x": run.x,
            "x_text": _written(run.x, usual, places, integral.h),
            "height": run.h / width,
            "mirror": run.mirror,
            "mirror_text": _written(run.mirror, usual, places, integral.h),
            "mirror_height": run.h_mirror / width,
        }

    times = "" if width == 1 else f"{shown(width, 8)} · "
    sentence = (
        f"*y* = {times}(*h*({_X}) + *h*({{mirror|#x_decimals|blue}}))/2 ≈ "
        f"{times}({{height|#places}} + {{mirror_height|#places}})/2 ≈ {_Y}"
    )
    return _mirroring(marks, sentence, x_decimals=usual, places=places)


def _races(run: Antithetic) -> Columns:
    u1, u2 = run.u.T
    places = {"x": u1, "height": u2, "mirror": 1 - u1, "mirror_height": 1 - u2}
    return places | {"won": run.h, "mirror_won": run.h_mirror}


MIRRORED_FANS = _mirroring(
    _races,
    "Fan 1 {won|@outcomes} from ({x|u|blue}, {height|u|blue}) and {mirror_won|@outcomes} from "
    "({mirror|u|blue}, {mirror_height|u|blue}), so *y* = {y|g|orange}",
    outcomes=["loses", "wins"],
)


def controlled(integral: Integral, decimals: int, slope: float, level: float) -> Method:
    """X as the control. The line is drawn about this level."""
    width, middle, usual = integral.width, integral.plain.mean, decimals_for(integral.width)

    def marks(run: Controlled) -> Columns:
        text = _written(run.x, usual, decimals, lambda x: integral.term(x) - width * slope * x)
        return {"x": run.x, "x_text": text, "height": run.h / width}

    factor, centre = (f"({shown(v, 8)})" if v < 0 else shown(v, 8) for v in (slope, middle))
    term = f"*h*({_X}) − {factor} · ({_X} − {centre})"
    term = term if width == 1 else f"{shown(width, 8)} · ({term})"
    lines = (
        f"x = inverse_cdf(u)\nslope = {number(slope * width)}\nmean_x = {number(middle)}\n"
        "y = h(x) - slope * (x - mean_x)"
    )
    return Method(
        "controlled",
        CONTROLLED,
        s.control_variates,
        marks,
        f"*y* = {term} ≈ {_Y}",
        lambda: [Code.alike(lines)],
        {"slope": slope, "line_level": level, "x_decimals": usual},
        options={"slope": slope * width},
    )


def weighted(
    h: Curve,
    target: ContinuousDistribution,
    proposal: ContinuousDistribution,
    axes: tuple[float, float, float, float],
    typical: float,
    typed: bool = False,
    **constants: Any,
) -> Method:
    """Importance sampling. A circle's area is its weight f/g over the `typical` one.

    A `typed` h is itself the target. Its weight is h/g, and g is drawn with as much area as h.
    """
    left, right, _, top = axes
    scale, usual = typical if typed else 1, decimals_for(right - left) + 3
    factor: Curve = proposal.pdf if typed else lambda x: target.pdf(x) / proposal.pdf(x)

    def marks(run: Weighted) -> Columns:
        size = np.where(run.h == 0, 0, abs(run.y) if typed else run.w) / typical
        rows = np.arange(len(size))
        heaviest = np.maximum.accumulate(np.where(size == np.maximum.accumulate(size), rows, 0))

        def height(k: Ints) -> Floats:
            return under(run.x[k]) * ((k + 1) * _GOLDEN % 1)

        # To get a logarithm right to five decimals is to get five digits of the number.
        logs = [lambda x, f=f: np.log(np.abs(f(x)) + 1e-300) for f in (h, factor)]
        return {
            "x": run.x,
            "x_text": _written(run.x, usual, 5, *logs),
            "height": height,
            "h": lambda k: significant(h(run.x[k]), 5),
            "factor": lambda k: significant(factor(run.x[k]), 5),
            "y": lambda k: significant(run.y[k], 4),
            "size": size,
            "heaviest_x": run.x[heaviest],
            "heaviest_height": lambda k: height(heaviest[k]),
            "heaviest_size": size[heaviest],
        }

    def under(x: Floats) -> Floats:
        return np.minimum(scale * proposal.pdf(x), 0.95 * top)

    x = np.linspace(left, right, 203)[1:-1]
    named = x[20:-30][proposal.pdf(x[20:-30]).argmax()]  # where its name fits
    label = {"proposal_x": named, "proposal_y": under(named)}
    sum_ = "*h*/*g* ≈ {h|g}/{factor|g}" if typed else "*h* · *f*/*g* ≈ {h|g} · {factor|g}"
    return Method(
        "weighted",
        WEIGHTED,
        s.importance_sampling,
        marks,
        f"At *x* = {_X}, *y* = {sum_} ≈ {{y|g|orange}}",
        lambda: [
            quantile_code(proposal, "proposal"),
            density_code(target, "f"),
            density_code(proposal, "g"),
            Code.alike("x = proposal(u)\nw = f(x) / g(x)\ny = h(x) * w"),
        ],
        {"x_decimals": usual, "typed": typed, **label, **constants},
        options={"proposal": proposal},
        tables={"proposal": {"x": x, "height": np.minimum(scale * proposal.pdf(x), 3 * top)}},
    )

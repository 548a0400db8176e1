"""The distributions that the lesson inverts, with the arithmetic of one draw."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

import sampling as s
from lessons.authoring import shown
from lessons.scenes.inversion import U, Words, X


@dataclass(frozen=True)
class Example:
    """A family, the axes (left, right, top) that suit its sliders, and its words."""

    label: str
    family: Callable[..., Any]
    axes: tuple[float, float, float]
    words: Callable[[Any], Words]
    defaults: Mapping[str, str] = field(default_factory=dict)


def _line(offset: float, factor: float, term: str) -> str:
    """offset + factor · term, without an offset of 0 or a factor of 1."""
    size = "" if abs(factor) == 1 else f"{shown(abs(factor), 6)} · "
    if offset == 0:
        return f"{'−' * (factor < 0)}{size}{term}"
    return f"{shown(offset, 6)} {'−' if factor < 0 else '+'} {size}{term}"


def _exponential(d: s.Exponential) -> Words:
    sentence = f"*x* = −ln(1 − {U}) / {shown(d.rate, 6)} ≈ {X}"
    return Words([sentence], cdf="F(x) = 1 − e^−λx", pdf="f(x) = λe^−λx")


def _laplace(d: s.Laplace) -> Words:
    return Words(
        [
            f"*u* < ½, so *x* = {_line(d.loc, d.scale, f'ln(2 · {U})')} ≈ {X}",
            f"*u* ≥ ½, so *x* = {_line(d.loc, -d.scale, f'ln(2(1 − {U}))')} ≈ {X}",
        ],
        case=lambda u: (u >= 0.5).astype(np.intp),
    )


def _uniform(d: s.Uniform) -> Words:
    sentence = f"*x* = {shown(d.low, 6)} + {shown(d.high - d.low, 6)} · {U} ≈ {X}"
    return Words([sentence], cdf="F(x) = (x − a)/(b − a)", pdf="f(x) = 1/(b − a)")


def _triangular(d: s.Triangular) -> Words:
    width = d.high - d.low
    cut = (d.mode - d.low) / width
    at_mode = f"*F*({shown(d.mode, 6)})"
    left, right = (shown(width * side, 6) for side in (d.mode - d.low, d.high - d.mode))
    return Words(
        [
            f"*u* ≤ {at_mode}, so *x* = {_line(d.low, 1, f'√({left} · {U})')} ≈ {X}",
            f"*u* > {at_mode}, so *x* = {_line(d.high, -1, f'√({right}(1 − {U}))')} ≈ {X}",
        ],
        case=lambda u: (u > cut).astype(np.intp),
    )


def _weibull(d: s.Weibull) -> Words:
    power = f"(−ln(1 − {U}))^[1/{shown(d.shape, 6)}]"
    return Words([f"*x* = {_line(0, d.scale, power)} ≈ {X}"], cdf="F(x) = 1 − e^−(x/s)ᵏ")


def _pareto(d: s.Pareto) -> Words:
    return Words([f"*x* = {shown(d.scale, 6)} / (1 − {U})^[1/{shown(d.shape, 6)}] ≈ {X}"])


def _cauchy(d: s.Cauchy) -> Words:
    return Words([f"*x* = {_line(d.loc, d.scale, f'tan(π({U} − ½))')} ≈ {X}"])


def _normal(d: s.Normal) -> Words:
    return Words([f"*x* = {_line(d.mean, d.sd, f'Φ^[−1]({U})')} ≈ {X}, found numerically"])


def _beta(d: s.Beta) -> Words:
    if d.b == 1:
        return Words([f"*x* = {U}^[1/{shown(d.a, 6)}] ≈ {X}"])
    if d.a == 1:
        return Words([f"*x* = 1 − (1 − {U})^[1/{shown(d.b, 6)}] ≈ {X}"])
    return Words([f"*x* = *F*^[−1]({U}) ≈ {X}, found numerically"])


def _jump(_: s.PiecewiseCdf) -> Words:
    return Words(
        [
            f"*u* ≤ ½, so *x* = 2 · {U} ≈ {X}",
            f"½ < {U} ≤ ⅔ meets the jump, so *x* = {X}",
            f"*u* > ⅔, so *x* = 2 + 3({U} − ⅔) ≈ {X}",
        ],
        case=lambda u: np.searchsorted([1 / 2, 2 / 3], u),
    )


def _steps(_: s.PiecewiseCdf) -> Words:
    return Words([f"the least *x* with *F*(*x*) ≥ {U} is {{x|g|orange}}"], pdf="")


NOTES = {  # beside the slider of a parameter with this name
    "rate": lambda rate: f"mean {shown(1 / rate, 3)}",
    "sd": lambda sd: f"variance {shown(sd * sd, 3)}",
}
EXAMPLES = {
    "exponential": Example("Exponential", s.Exponential, (0, 5, 1.9), _exponential),
    "laplace": Example("Laplace", s.Laplace, (-6, 6, 0.8), _laplace),
    "uniform": Example("Uniform", s.Uniform, (-3, 5, 1.2), _uniform, {"low": "-1", "high": "2"}),
    "triangular": Example("Triangular", s.Triangular, (-0.5, 10.5, 0.7), _triangular),
    "weibull": Example("Weibull", s.Weibull, (0, 4, 1.6), _weibull),
    "pareto": Example("Pareto", s.Pareto, (0, 6, 3.2), _pareto),
    "cauchy": Example("Cauchy", s.Cauchy, (-8, 8, 0.55), _cauchy),
    "normal": Example("Normal", s.Normal, (-5, 5, 0.8), _normal),
    "beta": Example("Beta: powers of x and 1 − x", s.Beta, (0, 1, 3.2), _beta, {"b": "1"}),
    "jump": Example(
        "A jump and a flat stretch",
        partial(s.PiecewiseCdf, [(0, 0), (1, 1 / 2), (1, 2 / 3), (2, 2 / 3), (3, 1)]),
        (-0.5, 3.5, 0.8),
        _jump,
    ),
    "bernoulli": Example(
        "Bernoulli(3/4): only jumps",
        partial(s.PiecewiseCdf, [(0, 0), (0, 1 / 4), (1, 1 / 4), (1, 1)]),
        (-1, 3, 1),
        _steps,
    ),
}

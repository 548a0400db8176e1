"""The film of a mixture of two normals, drawn by composition or, mistakenly, as a weighted sum."""

import math
from dataclasses import dataclass, replace

import numpy as np

from lessons.authoring import (
    U_GRID,
    Code,
    Column,
    Film,
    Floats,
    Lookup,
    Parameter,
    Pile,
    SettingHandle,
    Settings,
    Table,
    WhatIfHandle,
    density_code,
    enough_digits,
    parameters_of,
    seed_of,
    shown,
)
from lessons.programs.text import function, joined
from lessons.sums.programs import mixture_program
from lessons.sums.two_parts import DOWN, PICKED, SCENE
from sampling import Normal, Uniforms, composition
from sampling.distributions.base import ContinuousDistribution
from variate_lab.stage.parts.axes import curve_places

_WEIGHT = Parameter("weight", "Weight 1", 0.3, (0, 1), least=0, most=1)
_MEAN, _SD = parameters_of(Normal)
_METHODS = {"pick": "Pick one part", "add": "Add both: a mistake"}
_HALVINGS = 64  # enough to narrow any bracket to a float's last digit


@dataclass(frozen=True)
class Mixture(ContinuousDistribution):
    """The `first` normal with probability `weight`, and otherwise the `second`."""

    weight: float
    first: Normal
    second: Normal

    def weighted(self, a: Floats | float, b: Floats | float) -> Floats:
        return np.asarray(self.weight * a + (1 - self.weight) * b, float)

    @property
    def support(self) -> tuple[float, float]:
        return -math.inf, math.inf

    @property
    def mean(self) -> float:
        return float(self.weighted(self.first.mean, self.second.mean))

    @property
    def variance(self) -> float:
        squares = (n.variance + (n.mean - self.mean) ** 2 for n in (self.first, self.second))
        return float(self.weighted(*squares))

    def _logpdf(self, x: Floats) -> Floats:
        return np.log(self.weighted(self.first.pdf(x), self.second.pdf(x)))

    def _cdf(self, x: Floats) -> Floats:
        return self.weighted(self.first.cdf(x), self.second.cdf(x))

    def _quantile(self, u: Floats) -> Floats:
        """It has no formula, but lies between the two parts' quantiles."""
        low, high = np.sort([self.first.quantile(u), self.second.quantile(u)], axis=0)
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            low, high = np.where(self._cdf(middle) < u, [middle, high], [low, middle])
        return np.asarray(high, float)


@density_code.register
def _density_code(mixture: Mixture, name: str = "f") -> Code:
    total = function(name, "x", {"w": mixture.weight}, Code.alike("w * f1(x) + (1 - w) * f2(x)"))
    return joined(density_code(mixture.first, "f1"), density_code(mixture.second, "f2"), total)


def weighted_sum(mixture: Mixture, n: int, uniforms: Uniforms) -> tuple[Floats, Floats, Floats]:
    """The mistake: draw from both parts every time, and add the weighted draws."""
    u1, u2 = uniforms.take(2 * n).reshape(n, 2).T
    x1, x2 = mixture.first.quantile(u1), mixture.second.quantile(u2)
    return u1, u2, mixture.weight * x1 + (1 - mixture.weight) * x2


def _part(settings: Settings, i: int, default: str) -> Normal:
    mean = replace(_MEAN, label=f"Mean {i}", usual=(-1, 5), least=-1000, most=1000)
    sd = replace(_SD, label=f"Sd {i}", least=0.01, most=1000)
    return Normal(settings.slider(f"d{i}.mean", mean, default), settings.slider(f"d{i}.sd", sd))


def mixture_film(settings: Settings) -> Film:
    """`x1` and `x2` are what each part would give, and `case` is the part picked, from 0."""
    added = settings.choice("method", "Method", _METHODS, inline=True) == "add"
    w = settings.slider("weight", _WEIGHT)
    parts = first, second = _part(settings, 1, "0"), _part(settings, 2, "4")
    mixture = Mixture(w, first, second)
    axes = Pile.ask_axes(settings, mixture, (-4, 8, 0.6 if added else 0.4))
    n, source = settings.draws(), settings.uniforms()
    dragged = U_GRID[1:-1]
    if added:
        u1, u2, x = weighted_sum(mixture, n, source)
        steps: dict[str, Column] = {"u1": u1, "u2": u2, "x": x}
        case = np.zeros(n, int)
        sentences = [
            f"*x* ≈ {shown(w, 6)} · ({{x1|#decimals}}) + {shown(1 - w, 6)} · ({{x2|#decimals}})"
            f"{{>{DOWN[1]}}} ≈ {{x|#decimals|orange}}"
        ]
        derived = {"x": "film.weight * now.x1 + (1 - film.weight) * now.x2"}
        along = Lookup("u1", {"u1": dragged, "x1": first.quantile(dragged)})
        drag = WhatIfHandle("Drag u₁", "cdfs", "film.left", "now.u1", None, along, derived)
    else:
        record = composition(parts, [w, 1 - w], n, source)
        u1, u2, x, case = record.u1, record.u2, record.x, record.part
        steps = {"u1": u1, "part": case + 1, "u2": u2, "x": x}
        sentences = [
            f"*u*_[1] = {{u1|u|blue}} {sign} {shown(w, 6)} picks part {i}{{>{PICKED}}}, and "
            f"*u*_[2] = {{u2|u|blue}}{{>{DOWN[1]}}} gives *x* ≈ {{x|#decimals|orange}}"
            for i, sign in enumerate("≤>", 1)
        ]
        derived = {"x": "now.case ? now.x2 : now.x1"}
        along = Lookup("u1", {"u1": dragged, "case": dragged > w})
        drag = WhatIfHandle("Drag u₁", "pick", "now.u1", "1", along, None, derived)
    pile = Pile(x, mixture, axes, bins=48)
    decimals = pile.contents.constants["decimals"]
    heights = {"u2": dragged, "x2": second.quantile(dragged)}
    heights |= {} if added else {"x1": first.quantile(dragged)}
    return Film(
        SCENE,
        n,
        {
            "u1": u1,
            "u2": u2,
            "u1_text": enough_digits(u1, lambda u: (u <= w).astype(float), 0),
            "u2_text": enough_digits(u2, max(parts, key=lambda p: p.sd).quantile, decimals),
            "case": case,
            "x1": lambda rows: first.quantile((u1 if added else u2)[rows]),
            "x2": lambda rows: second.quantile(u2[rows]),
            "x": x,
        },
        sentences,
        (
            "Each uniform draws from one of two parts by inversion, and x is the weighted sum."
            if added
            else "The first uniform picks one of two parts, and the second draws x from that part "
            "by inversion."
        )
        + " Then x falls into a histogram, under the mixture's density.",
        parts=[pile],
        tables=_tables(mixture, *axes),
        constants={"weight": w, "added": added},
        what_ifs=[
            drag,
            WhatIfHandle(
                "Drag u₂", "cdfs", "film.left", "now.u2", None, Lookup("u2", heights), derived
            ),
        ],
        setting_handles=[SettingHandle("Drag the weight", "pick", w, 0, "x", "weight", 0, 1, 0.01)],
        steps=steps,
        code=(weighted_sum if added else composition,),
        program=lambda: mixture_program(parts, w, x, seed_of(settings), added=added),
        seconds=3,
    )


def _tables(mixture: Mixture, left: float, right: float, top: float) -> dict[str, Table]:
    """A row for each part, and the points of its cdf and its weighted density."""
    w, first, second = mixture.weight, mixture.first, mixture.second
    x1, x2 = curve_places(first, left, right), curve_places(second, left, right)
    return {
        "parts": {
            "i": [1, 2],
            "lo": [0, w],
            "hi": [w, 1],
            "mean": [first.mean, second.mean],
            "peak": [w * first.pdf(first.mean), (1 - w) * second.pdf(second.mean)],
        },
        "curves": {
            "i": np.repeat([1, 2], len(x1)),
            "x": np.append(x1, x2),
            "F": np.append(first.cdf(x1), second.cdf(x2)),
            "f": np.minimum(np.append(w * first.pdf(x1), (1 - w) * second.pdf(x2)), 3 * top),
        },
    }

"""Proposals fitted to a target, and the best of them."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import product
from typing import Any

import numpy as np

import sampling as s
from lessons.authoring import shown, spelled
from lessons.scenes.rejection.constant import envelope_of
from lessons.workbench.shifted import starting_at
from sampling.distributions.base import DiscreteDistribution, Distribution, values_between
from sampling.distributions.table import counted
from sampling.numerics.ratio import log_height
from variate_lab.inputs.typed import Typed

_TAIL = np.array([1e-9, 1e-6, 1e-4, 1e-3, 4e-3])
_LEVELS = np.concatenate([_TAIL, np.arange(1, 64) / 64, 1 - _TAIL[::-1]])
_WIDTHS = (0.5, 0.7, 1, 1.4, 2, 3)  # in units of the target's spread
_MOST_EQUAL = 10_000  # values of a formula that get equal chances
_CALLED = {"loc": "centre", "low": "", "high": "", "a": "", "b": ""}
_MOST_CHECKED = 4
_MOST_POLES = 3
_SPIKES = (0.5, 0.75, 0.9)  # powers of the distance from a pole; at 1 the area is infinite
# On offer, but never suggested: a link that says "suggested" must keep its draws.
_BY_CHOICE = {
    s.Triangular: "Triangular",
    s.Lognormal: "Lognormal",
    s.ChiSquared: "Chi-squared",
    s.StudentT: "Student's t",
    s.NegativeBinomial: "Negative binomial",
}


@dataclass(frozen=True)
class Fitted:
    """A family with the numbers that suit the target. `family` declares what they may be."""

    label: str
    make: Callable[..., Distribution]
    family: type | None = None
    numbers: Mapping[str, float] = field(default_factory=dict)
    spread: float = 1.0
    rough: float = 0.0  # ln c, going by a few places
    start: str = ""

    @property
    def words(self) -> str:
        numbers = ", ".join(
            f"{_CALLED.get(name, name)} {shown(number, 7)}".strip()
            for name, number in self.numbers.items()
        )
        return f"{self.label}({numbers}){self.start}" if numbers else self.label


@dataclass(frozen=True)
class Suggestions:
    """`best` is the key of the family with the smallest c, which is infinite if none covers."""

    families: Mapping[str, Fitted]
    best: str
    c: float


def suggest(target: Distribution) -> Suggestions:
    """Fit each family at a few quantiles, then find the true c of the most promising."""
    if isinstance(target, s.Discrete):
        equal = Fitted("Equal chances", cache(partial(_equal, target)))
        c = float(np.count_nonzero(target.probabilities) * target.probabilities.max())
        return Suggestions({"equal": equal}, "equal", c)
    families = _fitted(target)
    usual = [key for key, fitted in families.items() if fitted.family not in _BY_CHOICE]
    ranked = sorted(usual, key=lambda key: families[key].rough)
    # A light tail can look best at a few places and still fail. Cauchy's is the last resort.
    checked = [*ranked[: _MOST_CHECKED - 1], *({"cauchy"} & set(ranked[_MOST_CHECKED - 1 :]))]
    best, least = checked[0], math.inf
    for key in checked:
        fitted = families[key]
        if least < 1.1 * math.exp(min(fitted.rough, 700)):
            break
        if (c := envelope_of(target, fitted.make(**fitted.numbers)).c) < least:
            best, least = key, c
    if math.isinf(least):
        for spiked in _spiked(target):
            if (c := envelope_of(target, spiked.make()).c) < math.inf:
                return Suggestions({**families, "spiked": spiked}, "spiked", c)
    return Suggestions(families, best, least)


def _spiked(target: Distribution) -> Iterator[Fitted]:
    """Densities with a spike at each of the target's poles, ever steeper."""
    if not isinstance(target, Typed) or isinstance(target, DiscreteDistribution):
        return
    marks, (low, high) = target.landmarks, target.support
    lower, upper = target.quantile([0.16, 0.84]).tolist()
    near = (1e-9 * (upper - lower + np.abs(marks)))[:, None] * [-1, 1]
    with np.errstate(invalid="ignore"):
        rises = [log_height(target, (marks[:, None] + k * near).ravel()) for k in (1, 1000)]
        poles = marks[(rises[0] - rises[1] > 0.01).reshape(-1, 2).any(axis=1)].tolist()
    if not 0 < len(poles) <= _MOST_POLES:
        return
    for power in _SPIKES:
        away = [f"|x {'+-'[pole > 0]} {spelled(abs(pole))}|" if pole else "|x|" for pole in poles]
        terms = [f"{each}^(-{power})" for each in away]
        if math.isinf(high - low):  # a tail like Cauchy's
            tail = f"/(1 + {{}}/{spelled(_two_digits(upper - lower))})^{2 - power:g}"
            terms = [term + tail.format(each) for term, each in zip(terms, away, strict=True)]
        text = " + ".join(terms)
        try:
            made = s.from_pdf(text, (low, high))
        except s.InputError:
            continue
        yield Fitted(f"g(x) ∝ {text}", lambda made=made: made)


def _equal(target: DiscreteDistribution) -> s.Discrete:
    values = values_between(target, *target.support, 1_000_000)
    values = values[target.logpmf(values) > -math.inf]
    return counted(values, [1] * len(values))


def _fitted(target: Distribution) -> dict[str, Fitted]:
    x = target.quantile(_LEVELS)
    heights = log_height(target, x)
    x, heights = x[np.isfinite(heights)], heights[np.isfinite(heights)]
    low, high = target.support
    lower, middle, upper = target.quantile([0.16, 0.5, 0.84]).tolist()
    discrete = isinstance(target, DiscreteDistribution)
    spread = max((upper - lower) / 2, 0.5 * discrete, 1e-12 * abs(middle), 1e-290)
    digits = 1 - math.floor(math.log10(spread))
    centres = {round(middle, digits), round((lower + upper) / 2, digits)}
    widths = [_two_digits(spread * width) for width in _WIDTHS]
    found: dict[str, Fitted] = {}

    def fit(family: Any, start: float | None = None, **grids: Any) -> None:
        def make(**numbers: float) -> Distribution:
            member: Any = family(**numbers)
            return member if start is None else starting_at(start, member)

        tried = []
        for values in product(*grids.values()):
            numbers = dict(zip(grids, values, strict=True))
            try:
                gaps = heights - log_height(make(**numbers), x)
            except s.InputError:
                continue
            tried.append((float(gaps.max(initial=0)), numbers))
        if tried:
            rough, numbers = min(tried, key=lambda pair: pair[0])
            moved = f" from {shown(low, 7)}" if start not in (None, int(discrete)) else ""
            label = _BY_CHOICE.get(family, family.__name__)
            key = family.__name__.lower()
            found[key] = Fitted(label, make, family, numbers, spread, rough, moved)

    reach = [max(middle - low, spread) * width * 1.4 for width in _WIDTHS]
    if isinstance(target, DiscreteDistribution):
        if high - low < _MOST_EQUAL:
            rough = math.log(high - low + 1) + float(heights.max(initial=-700))
            found["equal"] = Fitted("Equal chances", partial(_equal, target), rough=rough)
        if math.isfinite(low) and low.is_integer():
            fit(s.Geometric, low, p=[_two_digits(1 / (1 + mean)) for mean in reach])
        fit(s.Poisson, mean=[max(centre, 0.5) for centre in sorted(centres)])
        if 2 <= low <= 1000 and low.is_integer():  # its least value is r
            fit(s.NegativeBinomial, r=[int(low)], p=[_two_digits(low / (low + m)) for m in reach])
        return found
    if math.isfinite(high - low):
        fit(s.Uniform, low=[low], high=[high])
    if low >= 0 and high <= 1:
        fit(s.Beta, a=[0.25, 0.5, 1], b=[0.25, 0.5, 1])
    if math.isfinite(low):
        fit(s.Exponential, low, rate=[_two_digits(1 / mean) for mean in reach])
    if low == 0 and not math.isfinite(high):
        fit(s.Gamma, shape=[0.25, 0.5], rate=[_two_digits(0.5 / mean) for mean in reach[1::2]])
    if low > 0 and not math.isfinite(high):
        fit(s.Pareto, shape=[0.25, 0.5, 1, 2, 3], scale=[low])
    fit(s.Normal, mean=sorted(centres), sd=widths[2:])
    fit(s.Laplace, loc=sorted(centres), scale=widths[1:5])
    fit(s.Cauchy, loc=sorted(centres), scale=widths[:4])
    if math.isfinite(high - low):
        modes = [centre for centre in sorted(centres) if low < centre < high]
        fit(s.Triangular, low=[low, low - widths[2]], mode=modes, high=[high, high + widths[2]])
    elif low >= 0 and middle > 0:
        fit(s.Lognormal, meanlog=[round(math.log(middle), 1)], sdlog=[0.25, 0.5, 1, 1.5])
        if 0.1 < middle < 100:  # it has no scale to fit
            fit(s.ChiSquared, df=sorted({1, 2, max(1, round(middle))}))
    elif abs(middle) < 2 and 0.2 < spread < 5:  # nor has this a centre
        fit(s.StudentT, df=[1, 2, 3, 5, 10])
    return found


def _two_digits(number: float) -> float:
    return float(f"{number:.2g}")

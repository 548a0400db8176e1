"""The numbers for one study of the fans, and for a hundred."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from lessons.authoring import (
    U_GRID,
    Bools,
    Figure,
    Film,
    Floats,
    Ints,
    Lookup,
    Sampled,
    Settings,
    WhatIfHandle,
    answer,
    bin_edges,
    decimals_for,
    enough_digits,
    exact,
    running_share,
    seed_of,
    shown,
    tally_of,
)
from lessons.fan_lifetime.program import fan_program
from lessons.fan_lifetime.scene import ESTIMATES, MANY_STUDIES, ONE_STUDY, RUNNING
from lessons.fan_lifetime.study import chance_of_outlasting, race, repeated
from sampling import Bernoulli, Congruential, Exponential, Normal, Uniforms
from sampling.estimates import Estimate
from variate_lab.stage.parts.running import (
    round_range,
    running_columns,
    running_constants,
    running_probability,
)

TOO_CLOSE, CHOOSE_FIRST, CHOOSE_SECOND = range(3)  # the verdicts
_STEADY_REACH = 0.15  # of the studies' axis, so that a slider shortens the intervals, not the axis
_COUNTED = (
    "Fan 1 won {wins|i} of {k|i}, a share of {estimate|4|orange} "
    "({level|s} interval {low|4} to {high|4}). "
)
_VERDICTS = [
    _COUNTED + "The interval covers {threshold|g}, so it is {undecided|s|ink}.",
    _COUNTED + "All of it is above {threshold|g}, so {first|s|ink}.",
    _COUNTED + "All of it is below {threshold|g}, so {second|s|ink}.",
]


@dataclass(frozen=True)
class Question:
    """Does fan 1 outlast fan 2 with a probability above the threshold, at this confidence?"""

    fan1: Exponential
    fan2: Exponential
    threshold: float
    level: float = 0.95

    @property
    def chance(self) -> float:
        return chance_of_outlasting(self.fan1, self.fan2)


def fitted_axes(question: Question) -> tuple[float, float, float]:
    """Left, right and top, to hold both fans."""
    shorter, longer = sorted([question.fan1.mean, question.fan2.mean])
    right = round_range(0, 4 * longer)[1]
    return 0, float(f"{right:.12g}"), float(f"{1.25 / max(shorter, right / 20):.2g}")


def one_study(
    settings: Settings, question: Question, n: int, source: Uniforms, right: float, top: float
) -> Film:
    """Race n pairs. The film's `subject` is the record of the race."""
    fan1, fan2, threshold = question.fan1, question.fan2, question.threshold
    pairs = race(fan1, fan2, n, source)
    seed = source if isinstance(source, Congruential) else seed_of(settings)
    running = running_probability(pairs.wins, level=question.level)

    def verdict(rows: Ints) -> Ints:
        found = running(rows)
        decided = [found.low > threshold, found.high < threshold]
        return np.select(decided, [CHOOSE_FIRST, CHOOSE_SECOND], TOO_CLOSE)

    lives = {"u1": pairs.u1, "u2": pairs.u2, "x1": pairs.x1, "x2": pairs.x2}
    estimates = running_columns(running)
    edges, decimals = bin_edges(0, right, 20), max(decimals_for(right), 1)
    x, u = right * np.linspace(0, 1, 61) ** 2, (1 - np.cos(np.linspace(0, np.pi, 41))) / 2
    return Film(
        ONE_STUDY,
        n,
        {
            **lives,
            "u1_text": enough_digits(pairs.u1, fan1.quantile, decimals),
            "u2_text": enough_digits(pairs.u2, fan2.quantile, decimals),
            **estimates,
            "case": pairs.wins,
            "wins": np.cumsum(pairs.wins),
            "verdict": verdict,
            "mean1": running_share(pairs.x1),
            "mean2": running_share(pairs.x2),
        },
        [_sentence(question, sign) for sign in "≤>"],
        "Two uniforms become two lifetimes, which race on a time line. Each fan has a histogram, "
        "and each pair is a dot beside the diagonal. Below, the share of pairs that fan 1 won "
        f"settles inside a narrowing {question.level:.0%} band.",
        tallies={"fan1": tally_of(pairs.x1, edges), "fan2": tally_of(pairs.x2, edges)},
        tables={
            "densities": {
                "x": x,
                "f1": np.minimum(fan1.pdf(x), 3 * top),
                "f2": np.minimum(fan2.pdf(x), 3 * top),
                "outlasted": np.minimum((1 - fan1.cdf(x)) * fan2.pdf(x), 3 * top),
            },
            "border": {"u1": u, "u2": fan2.cdf(np.maximum(fan1.quantile(u), 0))},
        },
        constants={
            "left": 0,
            "right": right,
            "top": top,
            "width": edges[1],
            "decimals": decimals,
            "undecided": "too close to call",
            "first": "choose fan 1",
            "second": "choose fan 2",
            **running_constants(
                running,
                n,
                "P(X₁ > X₂)",
                (0, 1),
                (question.chance, f"exact {_written(question.chance)}"),
                (threshold, f"choose fan 1 above {shown(threshold, 6)}"),
                question.level,
            ),
        },
        figures=[
            Figure("mean 1", "{mean1|#decimals}", exact(fan1.mean, decimals)),
            Figure("mean 2", "{mean2|#decimals}", exact(fan2.mean, decimals)),
            Figure("*X*₁ > *X*₂", "{estimate|4}", exact(question.chance, 4)),
            Figure("standard error", "{error|4}", ""),
        ],
        verdicts=_VERDICTS,
        what_ifs=[_what_if(question)],
        steps={**lives, "wins": lambda rows: pairs.wins[rows].astype(int), **estimates},
        code=(race, type(fan1)._quantile),
        program=lambda: fan_program(fan1, fan2, pairs, seed, question.level),
        seconds=2.4,
        subject=pairs,
        sampled=Sampled(
            "one race: 1 if fan 1 lasts longer, and 0 if not", Bernoulli(question.chance)
        ),
    )


def many_studies(
    film: Film, question: Question, size: int, sources: Sequence[Uniforms], *, own: bool
) -> Film:
    """Put the intervals of a study for each source in place of the running estimate.

    If the first study is the reader's `own`, it is marked as hers.
    """
    chance, level, count = question.chance, question.level, len(sources)
    found = repeated(question.fan1, question.fan2, size, sources, level)
    missed = (found.low > chance) | (found.high < chance)
    reach = _STEADY_REACH if size <= 1000 else 0
    low, high = found.low.min(initial=chance - reach), found.high.max(initial=chance + reach)
    low, high = round_range(low, high + 0.12 * (high - low))  # with room for the line's name
    studies = {
        "study": np.arange(1, count + 1),
        "estimate": found.value,
        "low": found.low,
        "high": found.high,
        "missed": missed,
    }
    return replace(
        film,
        scene=MANY_STUDIES,
        draws={name: column for name, column in film.draws.items() if name != "verdict"},
        description=f"The {level:.0%} intervals of {count} studies stand side by side, below "
        "the first study's race.",
        tables={**film.tables, "studies": studies},
        constants={
            **film.constants,
            "study_low": max(low, 0),
            "study_high": high,
            "studies": count,
            "misses": missed.sum(),
            "own_study": own,
            "own_fate": "misses" if missed[:1].any() else "covers",
            "reach": np.sum(found.high - found.low) / (2 * max(count, 1)),
        },
        verdicts=[_on_studies(found, missed, size, level)],
    )


def as_histogram(film: Film, question: Question, size: int) -> Film:
    """Show the estimates of `many_studies` as a histogram, in place of their intervals."""
    chance, estimates = question.chance, np.asarray(film.tables["studies"]["estimate"])
    error = math.sqrt(chance * (1 - chance) / size)
    per_bin = max(1, round(size * error / 2))  # whole wins, so that the bins are equally fair
    bins = np.sort(np.round(estimates * size) // per_bin)
    lo, width = (bins * per_bin - 0.5) / size, per_bin / size
    below = np.arange(len(bins)) - np.searchsorted(bins, bins)
    reach = max(4.5 * error, width, np.abs(estimates - chance).max(initial=0) + width)
    x = chance + np.linspace(-4.5, 4.5, 91) * error
    bell = max(len(bins), 1) * width * Normal(chance, error).pdf(x)
    tallest = max(below.max(initial=0) + 1, min(bell.max(), len(bins)))
    return replace(
        film,
        scene=ESTIMATES,
        description=f"The estimates of {len(bins)} studies make a histogram under a normal curve, "
        "below the first study's race.",
        tables={
            **film.tables,
            "bricks": {"lo": lo, "hi": lo + width, "below": below},
            "bell": {"x": x, "height": bell},
        },
        constants={
            **film.constants,
            "exact_error": error,
            "spread_low": chance - reach,
            "spread_high": chance + reach,
            "spread_top": 1.25 * tallest,
            "within_margin": np.sum(np.abs(estimates - chance) <= 1.96 * error),
        },
    )


def _on_studies(found: Estimate[Floats], missed: Bools, size: int, level: float) -> str:
    count, pairs = len(missed), f"{size:,} {'pair' if size == 1 else 'pairs'}"
    if count == 0:
        return "No study has been run yet."
    if count == 1:
        fate = "misses" if missed[0] else "covers"
        return (
            f"This study of {pairs} gives the interval {found.low[0]:.3f} to {found.high[0]:.3f}."
            + answer(f" It {fate} the exact value.", "")
        )
    expected = count * (1 - level)
    return (
        f"Of {count} studies with {pairs} each, about {expected:.{int(expected < 1)}f} should have "
        f"a {level:.0%} interval that misses the exact value."
        + answer(" Here {misses|i|alarm} did.", "")
    )


def _written(chance: float) -> str:
    """A small fraction if the chance is one, though the rates' rounding has blurred it."""
    near = Fraction(chance).limit_denominator(20)
    return str(near) if near.denominator > 1 and abs(near - chance) < 1e-15 else shown(chance)


def _sentence(question: Question, sign: str) -> str:
    first, second = (
        f"*x*_[{i}] = −{shown(fan.mean, 6)} ln(1 − {{u{i}|u|blue}}) ≈ {{x{i}|#decimals|{colour}}}"
        for i, fan, colour in [(1, question.fan1, "orange"), (2, question.fan2, "green")]
    )
    first, second = (part.replace(" ", "\N{NO-BREAK SPACE}") for part in (first, second))
    return f"{first}, {second}{{>{RUNNING[1]}}}, so *x*_[1] {sign} *x*_[2]"


def _what_if(question: Question) -> WhatIfHandle:
    u = U_GRID[1:-1]  # at 1 a fan would last for ever
    along = [
        Lookup(f"u{i}", {f"u{i}": u, f"x{i}": fan.quantile(u)})
        for i, fan in [(1, question.fan1), (2, question.fan2)]
    ]
    derived = {"case": "now.x1 > now.x2"}
    return WhatIfHandle(
        "Drag the uniforms", "square", "now.u1", "now.u2", along[0], along[1], derived
    )

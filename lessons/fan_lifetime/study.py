"""The study itself: pairs of fans, and how often the first outlasts the second."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lessons.authoring import Bools, Floats
from sampling import Exponential, Uniforms
from sampling.estimates import Estimate, estimate_probability


@dataclass(frozen=True)
class Race:
    """Pair i took u1[i] and u2[i], and lasted x1[i] and x2[i] months. Fan 1 won if wins[i]."""

    u1: Floats
    u2: Floats
    x1: Floats
    x2: Floats
    wins: Bools


def race(fan1: Exponential, fan2: Exponential, n: int, uniforms: Uniforms) -> Race:
    """Run n pairs of fans until they fail, two uniforms a pair."""
    u1, u2 = uniforms.take(2 * n).reshape(n, 2).T
    x1, x2 = fan1.quantile(u1), fan2.quantile(u2)
    return Race(u1, u2, x1, x2, wins=x1 > x2)


def repeated(
    fan1: Exponential, fan2: Exponential, size: int, sources: Sequence[Uniforms], level: float
) -> Estimate[Floats]:
    """What a study of this size finds from each source."""
    wins = [np.count_nonzero(race(fan1, fan2, size, uniforms).wins) for uniforms in sources]
    return estimate_probability(np.array(wins, int), size, level)


def chance_of_outlasting(fan1: Exponential, fan2: Exponential) -> float:
    """The exact P(X₁ > X₂)."""
    return fan2.rate / (fan1.rate + fan2.rate)

"""Seeding again before every draw."""

from typing import Any

import numpy as np
from numpy.random import Generator, default_rng

from lessons.authoring import Comparison, Density, Floats
from sampling import Uniform
from variate_lab.stage.mistakes.pictures import SKY


def seeded_once(rng: Generator, n: int) -> Any:
    draws = []
    rng = default_rng(7)
    for _ in range(n):
        draws.append(rng.random())
    return draws


def seeded_each_time(rng: Generator, n: int) -> Any:
    draws = []
    for _ in range(n):
        rng = default_rng(7)
        draws.append(rng.random())
    return draws


def _variety(u: Floats) -> str:
    if (different := len(np.unique(u))) == 1:
        return f"All {len(u):,} draws are {u[0]:.6f}."
    return f"{different:,} different values, from {u.min():.3f} to {u.max():.3f}."


COMPARISONS = {
    "Seeding again before every draw": Comparison(
        seeded_once,
        seeded_each_time,
        Density(Uniform(0, 1).pdf, (0, 1, 3), (0, 1.4), "u", bins=20, colour=SKY),
        _variety,
        n=2_000,
    )
}

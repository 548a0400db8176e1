"""Where a short program should put its strips, to integrate a typed density well."""

from collections.abc import Callable
from functools import cache
from itertools import pairwise

import numpy as np

from sampling.arrays import Floats
from variate_lab.inputs.typed import Typed

STRIPS = 10_000  # between each knot and the next
TAIL = 1e-10  # the probability left out at each end
_ERROR = 2e-9  # in the cdf, for each stretch
_MOST_KNOTS = 120
_MOST_WORK = 500_000_000  # in the formula's own units, of about a nanosecond


def knots_of(typed: Typed, density: Callable[[Floats], Floats]) -> tuple[list[float], float]:
    """Split the worst stretch until all are good. Returns the knots and the cdf's error."""

    @cache
    def error(low: float, high: float) -> float:
        grid = np.linspace(low, high, STRIPS + 1)
        middles = (grid[:-1] + grid[1:]) / 2
        areas = density(middles) * np.diff(grid)
        built = np.append(np.cumsum(areas) - areas / 2, areas.sum())
        tried = np.r_[0:10, 10:STRIPS:97, STRIPS - 10 : STRIPS + 1]
        true = typed.cdf(np.append(middles, high)[tried]) - typed.cdf(low)
        return float(np.nan_to_num(np.abs(built[tried] - true).max(), nan=1, posinf=1))

    low, middle, high = typed.quantile([TAIL, 0.5, 1 - TAIL]).tolist()
    least, most = typed.support
    low = least if low - least < middle - low else _short(low, (middle - low) / 100)
    high = most if most - high < high - middle else _short(high, (high - middle) / 100)
    marks = typed.landmarks[(typed.landmarks > low) & (typed.landmarks < high)]
    allowed = min(_MOST_KNOTS, _MOST_WORK // (2 * STRIPS * max(1, typed.reading.formula.cost)))
    knots = sorted({low, high, *(float(f"{mark:.14g}") for mark in marks[: allowed // 2])})
    stuck: set[tuple[float, float]] = set()
    while len(knots) < allowed and (stretches := set(pairwise(knots)) - stuck):
        a, b = max(sorted(stretches), key=lambda ends: error(*ends))
        if error(a, b) < _ERROR:
            break
        middle = typed.quantile((typed.cdf(a) + typed.cdf(b)) / 2)
        if a < (knot := _short(middle, min(middle - a, b - middle) / 10)) < b:
            knots = sorted([*knots, knot])
        else:
            stuck.add((a, b))
    return knots, sum(error(a, b) for a, b in pairwise(knots))


def _short(x: float, slack: float) -> float:
    """The number with the fewest digits that is this near x."""
    return next((y for i in range(1, 17) if abs((y := float(f"{x:.{i}g}")) - x) <= slack), x)

"""Running figures of a sample, each beside the exact one."""

import math

import numpy as np

from sampling.arrays import Bools, Floats, Ints
from sampling.distributions.base import Distribution
from variate_lab.stage.film import Column, Figure
from variate_lab.stage.numbers import shown


def running_share(hits: Bools | Floats) -> Column:
    """The share of the first k draws that are hits. Of numbers, that is their mean."""
    return lambda rows: np.cumsum(hits, dtype=np.float64)[rows] / (rows + 1)


def running_moments(x: Floats, counted: Bools | None = None) -> dict[str, Column]:
    """The columns `mean` and `sd` of the first k draws, or of those among them that count."""
    kept = x if counted is None else x[counted]
    centre = kept[0] if len(kept) else 0.0  # sums about a value in the sample don't cancel
    with np.errstate(all="ignore"):
        offset = x - centre if counted is None else np.where(counted, x - centre, 0)
        sums, squares = np.cumsum(offset), np.cumsum(offset * offset)
    sizes = None if counted is None else np.cumsum(counted, dtype=np.intp)

    def size(rows: Ints) -> Ints:
        return rows + 1 if sizes is None else sizes[rows]

    def sd(rows: Ints) -> Floats:
        spread = np.maximum(squares[rows] - sums[rows] ** 2 / size(rows), 0)
        return np.asarray(np.sqrt(spread / (size(rows) - 1)), float)

    return {"mean": lambda rows: centre + sums[rows] / size(rows), "sd": sd}


def decimals_for(span: float) -> int:
    """How many decimals suit numbers on an axis this long."""
    return min(12, max(0, 3 - math.floor(math.log10(span / 2))))


def significant(numbers: Floats, digits: int) -> Floats:
    """Rounded, so that the form `g` writes no more digits than these."""
    size = np.clip(np.abs(numbers), 1e-300, 1e300)  # so that 0 and ∞ stay as they are
    unit: Floats = 10.0 ** (np.floor(np.log10(size)) + 1 - digits)
    return np.round(numbers / unit) * unit


def exact(value: float, decimals: int = 3) -> str:
    """An exact figure, written as the sample's beside it is."""
    if not math.isfinite(value) or abs(value) >= 1e7:
        return shown(value)
    return f"{round(value, decimals) + 0.0:.{decimals}f}".replace("-", "−")


def moment_figures(distribution: Distribution, decimals: int = 3) -> list[Figure]:
    """The rows for the columns of `running_moments`."""
    return [
        Figure("mean", f"{{mean|{decimals}}}", exact(distribution.mean, decimals)),
        Figure("sd", f"{{sd|{decimals}}}", exact(math.sqrt(distribution.variance), decimals)),
    ]

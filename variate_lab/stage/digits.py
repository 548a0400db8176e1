"""Writing a number with enough digits for the arithmetic beside it to check on a calculator."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sampling.arrays import Floats, Ints
from variate_lab.stage.film import Column

_MOST_DECIMALS = 16


def enough_digits(
    numbers: Floats, work: Callable[[Floats], Floats], decimals: int, usual: int = 4
) -> Column:
    """Each number as text, or "" where its `usual` decimals do.

    `work` gives the same for the written number as for the true one, to within half a unit in
    the last of its `decimals`.
    """

    def texts(rows: Ints) -> NDArray[Any]:
        true = numbers[rows]
        wanted, written = work(true), np.full(len(true), "", object)
        # The stage writes 100,000 and more with one decimal, and 10⁹ and more with four digits.
        size = np.abs(wanted)
        unit = np.select([size >= 1e9, size >= 1e5], [1e-4 * size, 0.1], 10.0**-decimals)
        short = np.arange(len(true))
        for digits in range(usual, _MOST_DECIMALS):
            miss = np.abs(work(np.round(true[short], digits)) - wanted[short])
            short = short[miss > unit[short] / 2]
            if not len(short):
                break
            written[short] = [f"{x:.{digits + 1}f}".replace("-", "−") for x in true[short].tolist()]
        return written

    return texts

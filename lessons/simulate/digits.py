"""Writing a draw's values with enough digits for g to check on a calculator."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lessons.authoring import Column, Ints, shared
from lessons.simulate.problem.model import Model, Simulation

_FURTHER_DECIMALS = (1, 2, 3, 4, 6, 9)


def written_values(
    model: Model, run: Simulation, places: Mapping[str, int], decimals: int
) -> dict[str, Column]:
    """The columns `x<i>_text`, which are "" where the variables' usual `places` do.

    It is `enough_digits` for several numbers at once, since their errors add up in g.
    """

    @shared
    def texts(rows: Ints) -> NDArray[Any]:
        written = np.full((len(places), len(rows)), "", object)
        short, tried = np.flatnonzero(np.isfinite(run.g[rows])), 0
        for further in _FURTHER_DECIMALS:
            x = {name: np.round(run.x[name][rows[short]], p + tried) for name, p in places.items()}
            wanted = run.g[rows[short]]
            # The stage writes large numbers with fewer decimals, and none with over nine digits.
            unit = np.maximum(10.0**-decimals, 1e-9 * np.abs(wanted))
            checks = np.abs(model.computed.g.evaluate({**model.sliders, **x}) - wanted) <= unit / 2
            short, tried = short[~checks], further
            if not len(short):
                break
            for i, (name, usual) in enumerate(places.items()):
                true, form = run.x[name][rows[short]].tolist(), f".{usual and usual + further}f"
                written[i, short] = [format(value, form).replace("-", "−") for value in true]
        return written

    def column(i: int, rows: Ints) -> NDArray[Any]:
        return np.asarray(texts(rows)[i])

    return {f"x{i}_text": partial(column, i) for i in range(len(places))}

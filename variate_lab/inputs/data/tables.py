"""From chosen columns to a distribution."""

import math
from collections import Counter
from collections.abc import Collection
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sampling.arrays import Floats
from sampling.errors import InputError
from sampling.numerics.cuts import whole_weights
from variate_lab.inputs.data.choosing import Choice
from variate_lab.inputs.data.columns import read_values, read_weights
from variate_lab.inputs.data.named_columns import NamedColumns
from variate_lab.inputs.data.record import Data, Reading, quoted

_SLACK = 1e-9


class SumError(InputError):
    """Probabilities that don't add up to 1. `rescaled` is their table once they do."""

    def __init__(self, total: float, rescaled: Data) -> None:
        self.fact = f"The probabilities add up to {total:.10g}, not 1."
        lost = [skip for skip in rescaled.reading.skipped if skip.reason.startswith("no ")]
        self.fact += "".join(f" {skip}" for skip in lost)
        name = rescaled.reading.weights
        super().__init__(f"{self.fact} Mend them, or rescale them with weights={name!r}.")
        self.rescaled = rescaled


def observed(values: NDArray[Any], reading: Reading) -> Data:
    """The empirical distribution. Labels are put in order, so that the rows' order is no matter."""
    if values.dtype.kind == "O":
        tally = Counter(values.tolist())
        labels = sorted(sorted(tally), key=str.casefold)
        data = Data._weighted(np.array(labels, object), [tally[label] for label in labels])
    else:
        distinct, counts = np.unique(values + 0.0, return_counts=True)
        data = Data._weighted(distinct, counts.tolist())
    data.reading = reading
    return data


def tabulate(sheet: NamedColumns, choice: Choice, codes: Collection[float] = ()) -> Data:
    """The distribution in a sheet's chosen columns. The `codes` stand for no value."""
    used = choice.value_columns(sheet)
    name, columns, notes = sheet.names[choice.values], sheet.names, sheet.outline.notes
    if len(choice.pooled) > 1:
        sheet, choice = sheet.pooled(choice.pooled), Choice(0)
        notes += (f"Every cell of {len(used)} columns was taken as an observation.",)
    elif len(used) == 2:
        sheet = sheet.with_classes(choice.values)
    read = read_values(sheet, choice.values, codes, table=choice.weights is not None)
    reading = Reading(
        "observations",
        int(read.usable.sum()),
        name if len(sheet.names) > 1 or sheet.headers[0] else "",
        columns=columns,
        skipped=sheet.outline.skipped + read.skipped,
        notes=notes + read.notes,
        unused=tuple(name for i, name in enumerate(columns) if i not in (*used, choice.weights)),
    )
    if not reading.rows:
        raise InputError(f"There are no values in {quoted(name)}.")
    if choice.weights is None:
        return observed(read.values[read.usable], reading)
    weighed = read_weights(sheet, choice.weights, read.usable, whole=choice.role == "counts")
    if (
        weighed.usable.any() and weighed.skipped and read.values.dtype.kind == "O"
    ):  # a footnote is no label
        read = read_values(sheet.only(weighed.usable), choice.values, table=True)
        values, reading = read.values, replace(reading, notes=notes + read.notes)
    else:
        values = read.values[weighed.usable]
    reading = replace(
        reading,
        rows=len(values),
        weights=sheet.names[choice.weights],
        skipped=reading.skipped + weighed.skipped,
    )
    return weighted(values, weighed.values[weighed.usable], choice.role, reading)


def weighted(values: NDArray[Any], weights: Floats, role: str, reading: Reading) -> Data:
    """The table of values in proportion to their weights, which must suit their `role`."""
    if not weights.any():
        raise InputError("At least one value needs a probability or a count above 0.")
    whole = bool(np.all(weights == np.round(weights)))
    small = whole and weights.max() < 2**53
    shares = weights.astype(np.int64).tolist() if small else whole_weights(weights)
    total = math.inf if weights.max() > 1e300 else math.fsum(weights)
    if role == "running":
        if np.any(np.diff(weights) < 0):
            raise InputError(f"{quoted(reading.weights)} is a running total, but it decreases.")
        shares = [high - low for low, high in zip([0, *shares], shares, strict=False)]
        total = float(weights[-1])
        role = "counts" if whole and total > 1 else "probabilities"
        note = "The running totals were turned into their differences."
        reading = replace(reading, notes=(*reading.notes, note))
    data = Data._weighted(values, shares)
    if len(data.values) < len(values):
        note = "A value that is in several rows has their sum."
        reading = replace(reading, notes=(*reading.notes, note))
    if role == "probabilities" and abs(total - 100) <= 100 * _SLACK:
        note = "The probabilities add up to 100, so they were read as percentages."
        reading, total = replace(reading, notes=(*reading.notes, note)), 1
    if abs(total - 1) <= _SLACK:
        data.reading = replace(reading, kind="probabilities")
        return data
    data.reading = replace(reading, kind="counts" if whole else "weights")
    if role == "probabilities":
        raise SumError(total, data)
    return data

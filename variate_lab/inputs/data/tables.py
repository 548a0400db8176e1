"""From chosen columns to a distribution."""

import math
import re
from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sampling.arrays import Floats
from sampling.errors import InputError
from sampling.numerics.cuts import whole_weights
from variate_lab.inputs.data import headers
from variate_lab.inputs.data.choosing import Choice
from variate_lab.inputs.data.columns import read_values, read_weights
from variate_lab.inputs.data.limits import MOST_ROUNDING
from variate_lab.inputs.data.named_columns import NamedColumns
from variate_lab.inputs.data.record import KEEP, Answers, Button, Data, Question, Reading, quoted

_SLACK = 1e-9
_CODE = re.compile(
    r"-?9+[89](?:\.9+)?|-?99+[67]|-9[67]?|-9\.9+|-999\.25|-?(7|8)\1\1+|-77|-88|-32768"
)


def observed(values: NDArray[Any], reading: Reading, answers: Answers) -> Data:
    """The empirical distribution. Labels are put in order, so that the rows' order is no matter."""
    if values.dtype.kind == "O":
        tally = Counter(values.tolist())
        labels = sorted(sorted(tally), key=str.casefold)
        data = Data._weighted(np.array(labels, object), [tally[label] for label in labels])
    else:
        distinct, counts = np.unique(values + 0.0, return_counts=True)
        data = Data._weighted(distinct, counts.tolist())
    data.reading = reading
    return _without_codes(data, answers)


def tabulate(sheet: NamedColumns, choice: Choice, answers: Answers) -> Data:
    """The distribution in a sheet's chosen columns."""
    column, columns, notes = choice.values[0], sheet.names, sheet.outline.notes
    name, used = columns[column], (*choice.values, choice.weights)
    if choice.pooled and len(choice.values) > 1:
        sheet, column = sheet.pooled(choice.values), 0
        notes += (f"Every cell of {len(choice.values)} columns was taken as an observation.",)
    elif len(choice.values) == 2:
        sheet = sheet.with_classes(column)
    read = read_values(sheet, column, answers, table=choice.weights is not None)
    reading = Reading(
        "observations",
        int(read.usable.sum()),
        name if len(sheet.names) > 1 or sheet.headers[0] else "",
        columns=columns,
        skipped=sheet.outline.skipped + read.skipped,
        notes=notes + read.notes,
        unused=tuple(name for i, name in enumerate(columns) if i not in used),
    )
    if not reading.rows:
        raise InputError(f"There are no values in {quoted(name)}.")
    if choice.weights is None:
        return observed(read.values[read.usable], reading, answers)
    header = sheet.headers[choice.weights]
    role = headers.role(header, "x") if header else "counts"
    weighed = read_weights(sheet, choice.weights, read.usable, answers)
    values = read.values[weighed.usable]
    reading = replace(
        reading,
        rows=len(values),
        weights=sheet.names[choice.weights],
        skipped=reading.skipped + weighed.skipped,
    )
    data = _weighted(values, weighed.values[weighed.usable], role, reading, answers)
    return data if data.reading.kind == "probabilities" else _without_codes(data, answers)


def _weighted(
    values: NDArray[Any], weights: Floats, role: str, reading: Reading, answers: Answers
) -> Data:
    """The table of values in proportion to their weights, which must suit their `role`."""
    if not weights.any():
        raise InputError("At least one value needs a probability or a count above 0.")
    whole = bool(np.all(weights == np.round(weights)))
    small = whole and weights.max() < 2**53
    shares = weights.astype(np.int64).tolist() if small else whole_weights(weights)
    total = math.inf if weights.max() > 1e300 else math.fsum(weights)
    notes = []
    if role == "running":
        if np.any(np.diff(weights) < 0):
            raise InputError(f"{quoted(reading.weights)} is a running total, but it decreases.")
        shares = [high - low for low, high in zip([0, *shares], shares, strict=False)]
        total, weights = float(weights[-1]), weights[-1:]
        notes.append("The running totals were turned into their differences.")
    data = Data._weighted(values, shares)
    if len(data.values) < len(values):
        notes.append("A value that is in several rows has their sum.")
    reading = replace(reading, kind="counts" if whole else "weights")
    # Counts are whole, so small numbers that aren't are meant as probabilities.
    fractional = role in ("counts", "running") and not whole and weights.max() < 100
    chances = role == "probabilities" or fractional or abs(total - 1) < MOST_ROUNDING
    due = 100 if chances and 50 < total < 150 else 1
    if abs(total / due - 1) <= _SLACK or (chances and _is_rounding(weights / due, total / due)):
        reading = replace(reading, kind="probabilities")
        if abs(total / due - 1) > _SLACK:
            notes.append(f"The probabilities add up to {total:.10g}, which rounding explains.")
        if due == 100:
            notes.append("The probabilities were read as percentages.")
    elif chances and not answers.rescale:
        lost = "".join(f" {skip}" for skip in reading.skipped if skip.reason.startswith("no "))
        raise Question(
            f"The probabilities add up to {total:.10g}, not {due}.{lost} Is one of them wrong?",
            f"Mend it, or rescale them with weights={reading.weights!r}.",
            Button("Rescale them", "rescale", "1"),
        )
    data.reading = replace(reading, notes=(*reading.notes, *notes))
    return data


def _is_rounding(chances: Floats, total: float) -> bool:
    """Whether they could add up to 1 before they were rounded, to two decimals or more."""
    exact = (d for d in range(2, 9) if np.allclose(chances, chances.clip(0, 2).round(d), 0, 1e-12))
    return abs(total - 1) < min(len(chances) * 0.5 / 10 ** next(exact, 7) - _SLACK, MOST_ROUNDING)


def _without_codes(data: Data, answers: Answers) -> Data:
    """The data, unless values like -999 stand apart from the rest. Then this asks about them."""
    if data.labelled or answers.keep:
        return data
    ends = sorted({*data.values[:5].tolist(), *data.values[-5:].tolist()})
    likely = [value for value in ends if _CODE.fullmatch(f"{value:.12g}") or value == -1]
    rest = data.values[~np.isin(data.values, likely)]
    if not len(rest):
        return data
    low, high = float(rest[0]), float(rest[-1])

    def stands_apart(code: float) -> bool:
        if code == -1:  # which is an ordinary value beside small ones
            return low >= 5 and len(rest) > 2
        return code < 0 <= low or max(low - code, code - high) > max(high - low, abs(code) / 2)

    if not (codes := list(filter(stands_apart, likely))):
        return data
    known, every, named = (
        [f"{code:.12g}" for code in found]
        for found in (answers.codes, [*answers.codes, *codes], codes)
    )
    verb, them = ("Does", "it") if len(codes) == 1 else ("Do", "them")
    keeping = f"{', '.join(known)}, {KEEP!r}" if known else ""
    raise Question(
        f"{verb} {' and '.join(named)} stand for “missing”? The other values run from "
        f"{low:.12g} to {high:.12g}.",
        f"Say missing=[{', '.join(every)}] to leave {them} out, or missing=[{keeping}] to keep "
        f"{them}.",
        Button(f"Leave out {' and '.join(named)}", "missing", "_".join(every)),
        Button(f"Keep {them}", "missing", "_".join([*known, KEEP])),
    )

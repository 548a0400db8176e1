"""Distributions from data: observations to resample, or values with probabilities or counts.

A file goes through `source`, `named_columns`, `choosing` and `tables`. Those steps guess, and say
what they took. Here a doubt becomes a message, which names the argument that settles it.
"""

import math
import os
import warnings
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from decimal import Decimal
from itertools import islice
from numbers import Real
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from sampling.errors import InputError
from variate_lab.inputs.data.choosing import Choice, choose, is_column
from variate_lab.inputs.data.classes import are_classes
from variate_lab.inputs.data.limits import MOST_BYTES, MOST_ROWS, check_rows
from variate_lab.inputs.data.named_columns import NamedColumns, lay_out, listed
from variate_lab.inputs.data.outline import Layout, row_naming
from variate_lab.inputs.data.record import Data, Reading, quoted, skipping
from variate_lab.inputs.data.rows import read_grid
from variate_lab.inputs.data.splitting import Grid
from variate_lab.inputs.data.tables import observed, tabulate

__all__ = ["from_data", "from_file"]

Column: TypeAlias = str | int | None
Codes: TypeAlias = float | Iterable[float] | None


def from_data(
    values: Iterable[Any] | str,
    column: Column = None,
    *,
    weights: Column | Iterable[float] = None,
    missing: Codes = None,
) -> Data:
    """The distribution in which each value's probability is its share of the observations.

    They may be numbers or labels; None and NaN are skipped, and `weights` may list a weight for
    each. A mapping gives each value's count. A text, a data frame or a mapping of columns is read
    as `from_file` reads a file, with the same arguments.
    """
    codes = _codes(missing)
    columns = _columns_of(values)
    if isinstance(values, str) or columns:
        if isinstance(weights, Iterable) and not isinstance(weights, str):
            raise InputError("With a table, weights is the name of a column, or its place from 0.")
        if isinstance(values, str):
            return _told(_from_grid(read_grid(values), column, weights, codes), missing)
        return _told(_from_columns(listed(columns), column, weights, codes), missing)
    if column is not None or (weights is not None and isinstance(values, Mapping)):
        raise InputError("These values have no columns to choose from. Give them alone.")
    if isinstance(values, Mapping):
        weights = list(values.values())
    given = _list(values, "values must be one list of numbers or of labels.")
    if weights is None:
        return _told(_observations(given, codes), missing)
    shares = _list(weights, "weights must list a number for each value.")
    if len(shares) != len(given):
        raise InputError(f"There are {len(given):,} values but {len(shares):,} weights.")
    return _told(tabulate(listed({"value": given, "count": shares}), Choice(0, 1), codes), missing)


def from_file(
    path: str | os.PathLike[str],
    column: Column = None,
    *,
    weights: Column = None,
    sheet: str | int | None = None,
    missing: Codes = None,
) -> Data:
    """The distribution in a CSV, TSV, text or xlsx file. Its `reading` says what was read.

    `column` holds the values, `weights` numbers in proportion to their probabilities, and `sheet`
    is a workbook's. Each is a name or a place from 0, and is needed only if the file leaves it in
    doubt. `column="*"` takes all cells as observations, and `weights="-"` takes no weights.
    `missing` is a number that stands for no value, such as -999, or a list of them.
    """
    try:
        with Path(path).open("rb") as file:
            content = file.read(MOST_BYTES + 1)
    except (OSError, TypeError, ValueError) as error:
        cause = getattr(error, "strerror", None) or "It is not a path"
        raise InputError(f"The file {str(path)[:300]!r} can't be opened. {cause}.") from None
    return _told(_from_grid(read_grid(content, sheet), column, weights, _codes(missing)), missing)


def _codes(missing: Codes) -> frozenset[float]:
    try:
        return frozenset(np.array([] if missing is None else missing, float).ravel().tolist())
    except (TypeError, ValueError, OverflowError):
        raise InputError("missing must be a number, or a list of numbers.") from None


def _list(items: object, complaint: str) -> list[Any]:
    if not isinstance(items, Iterable) or isinstance(items, str) or getattr(items, "ndim", 1) != 1:
        raise InputError(complaint)
    given = list(islice(items, MOST_ROWS + 1))
    check_rows(len(given))
    if not given:
        raise InputError("There are no values to read.")
    return given


def _columns_of(table: Any) -> dict[str, list[Any]]:
    """The columns of a data frame or of a mapping of lists. Anything else has none."""
    if not (isinstance(table, Mapping) or (hasattr(table, "items") and hasattr(table, "columns"))):
        return {}
    if not all(isinstance(c, Collection) and not isinstance(c, str) for _, c in table.items()):
        return {}
    return {str(name): _list(c, "Each column must be one list.") for name, c in table.items()}


def _observations(given: list[Any], codes: frozenset[float]) -> Data:
    if not all(issubclass(kind, Real | Decimal) for kind in set(map(type, given))):
        data = tabulate(listed({"value": given}), Choice(0), codes)
        data.reading = replace(data.reading, column="", columns=())
        return data
    try:
        numbers = np.array(given, float)
    except (OverflowError, ValueError):
        numbers = np.array([math.inf])
    absent = np.isnan(numbers) | np.isin(numbers, list(codes))
    if np.isinf(numbers).any() or absent.all():
        raise InputError("values must be finite numbers.")
    skipped = skipping("no value", np.flatnonzero(absent) + 1)
    return observed(numbers[~absent], Reading("observations", int(sum(~absent)), skipped=skipped))


def _from_grid(grid: Grid, column: Column, weights: Column, codes: frozenset[float]) -> Data:
    with grid.explaining():
        sheet = lay_out(grid)
        for name in (column, weights):  # to name a cell as a column makes its row the header
            if name is not None and not is_column(sheet, name):
                row = row_naming(sheet.outline, str(name))
                sheet = lay_out(grid, Layout(header=row)) if row else sheet
        if sheet.unsure and column is None:
            first = sheet.cells(0, 1)[0]
            raise InputError(
                f"{quoted(first)} in the first row could be a header or a label. Say "
                f"column={first[:60]!r} if it is a header, or column=0 if it is a label."
            )
        return _from_columns(sheet, column, weights, codes)


def _from_columns(
    sheet: NamedColumns, column: Column, weights: Column, codes: frozenset[float]
) -> Data:
    choice = choose(sheet, column, weights)
    if choice.doubt:
        raise InputError(choice.doubt)
    return tabulate(sheet, choice, codes)


def _told(data: Data, missing: Codes) -> Data:
    """The data, with advice on what else could be done with it."""
    advice = []
    if data.suspect is not None and missing is None:
        code = f"{data.suspect:.12g}"
        advice.append(
            f"{code} looks like a code for “missing”, but was counted as a value. Say "
            f"missing={code} to leave it out, or missing=() to keep it."
        )
        warnings.warn(advice[0], stacklevel=3)
    if data.labelled and are_classes(data.values):
        advice.append("The labels are classes. To draw numbers from within them, use .grouped().")
    data.reading = replace(data.reading, notes=(*data.reading.notes, *advice))
    return data

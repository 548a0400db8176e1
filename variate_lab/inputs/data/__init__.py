"""Distributions from data: observations to resample, or values with probabilities or counts.

A file goes through `rows`, `named_columns`, `choosing` and `tables`. Where the data can be read in
several ways, a step raises a `Question`, whose message names the argument that answers it.
"""

import math
import os
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from decimal import Decimal
from itertools import islice
from numbers import Real
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from sampling.errors import InputError
from variate_lab.inputs.data import headers
from variate_lab.inputs.data.choosing import ALL, NONE, Choice, choose, place_of
from variate_lab.inputs.data.classes import are_classes
from variate_lab.inputs.data.limits import MOST_BYTES, MOST_ROWS, check_rows
from variate_lab.inputs.data.named_columns import lay_out, listed
from variate_lab.inputs.data.outline import Layout, row_naming
from variate_lab.inputs.data.record import KEEP, Answers, Data, Question, Reading, skipping
from variate_lab.inputs.data.rows import read_grid
from variate_lab.inputs.data.splitting import Grid
from variate_lab.inputs.data.tables import observed, tabulate

__all__ = ["from_data", "from_file"]

Column: TypeAlias = str | int | None
Codes: TypeAlias = float | Iterable[float | str] | None


def from_data(
    values: Iterable[Any] | str,
    column: Column = None,
    *,
    weights: Column | Iterable[float] = None,
    missing: Codes = None,
    labels: bool | None = None,
) -> Data:
    """The distribution in which each value's probability is its share of the observations.

    They may be numbers or labels; None and NaN are skipped, and `weights` may list a weight for
    each. A mapping gives each value's count or probability. A text, a data frame or a mapping of
    columns is read as `from_file` reads a file, with the same arguments.
    """
    answers = _answers(missing, labels, weights)
    columns = _columns_of(values)
    if weights is None and column is None:
        _check_not_counts(values)
    if isinstance(values, str) or columns:
        if isinstance(weights, Iterable) and not isinstance(weights, str):
            raise InputError("With a table, weights is the name of a column, or its place from 0.")
        if isinstance(values, str):
            return _from_grid(read_grid(values), column, weights, answers)
        sheet = listed(columns)
        return _advised(tabulate(sheet, choose(sheet, column, weights), answers))
    if isinstance(values, Mapping) and (weights is None or isinstance(weights, str)):
        weights = list(values.values())
    if column is not None:
        raise InputError("These values have no columns to choose from. Give them alone.")
    given = _list(values, "values must be one list of numbers or of labels.")
    if weights is None:
        return _advised(_observations(given, answers))
    shares = _list(weights, "weights must list a number for each value.")
    if len(shares) != len(given):
        raise InputError(f"There are {len(given):,} values but {len(shares):,} weights.")
    return _advised(tabulate(listed({"value": given, "count": shares}), Choice((0,), 1), answers))


def from_file(
    path: str | os.PathLike[str],
    column: Column = None,
    *,
    weights: Column = None,
    sheet: str | int | None = None,
    missing: Codes = None,
    labels: bool | None = None,
) -> Data:
    """The distribution in a CSV, TSV, text or workbook file. Its `reading` says what was read.

    `column` holds the values, `weights` numbers in proportion to their probabilities, and `sheet`
    is a workbook's. Each is a name or a place from 0, and is needed only if the file leaves it in
    doubt. `column="*"` takes all cells as observations, and `weights="-"` takes no weights.
    `missing` is a number that stands for no value, such as -999, or a list of them. If there are
    words among the numbers, `labels=True` makes all values labels, and False leaves the words out.
    """
    try:
        with Path(path).open("rb") as file:
            content = file.read(MOST_BYTES + 1)
    except (OSError, TypeError, ValueError) as error:
        cause = getattr(error, "strerror", None) or "It is not a path"
        raise InputError(f"The file {str(path)[:300]!r} can't be opened. {cause}.") from None
    grid = read_grid(content, sheet)
    return _from_grid(grid, column, weights, _answers(missing, labels, weights))


def _answers(missing: Codes, labels: bool | None, weights: object) -> Answers:
    """Weights that are given by name or in a list count as they are, whatever they add up to."""
    given: list[Any] = (
        [missing] if isinstance(missing, str) or not isinstance(missing, Iterable) else [*missing]
    )
    try:
        codes = tuple(float(code) for code in given if code not in (None, KEEP))
    except (TypeError, ValueError, OverflowError):
        raise InputError("missing must be a number, or a list of numbers.") from None
    return Answers(codes, not given or KEEP in given, labels, rescale=weights is not None)


def _check_not_counts(values: Any) -> None:
    """A pandas Series may hold observations, or the counts of the values in its index."""
    if getattr(values, "ndim", 0) == 2 and hasattr(values, "iloc") and values.shape[1] == 1:
        values = values.iloc[:, 0]
    if not hasattr(values, "iloc") or values.ndim != 1 or values.dtype.kind not in "iuf":
        return
    index, whole = values.index, values.dtype.kind != "f"
    numbered = index.tolist() == list(range(len(index)))
    indexed = index.name or index.dtype.kind == "O" or (values.name is None and not numbered)
    weighs = (values >= 0).all() and (whole or abs(values.sum() - 1) < 0.2)
    counted = indexed and weighs and index.is_unique and index.dtype.kind != "M"
    if counted or headers.role(str(values.name)) or values.name == "proportion":
        raise Question(
            "Does this Series hold observations, or the counts of the values in its index?",
            "Give its .to_dict() if they are counts, or its .to_list() if they are observations.",
        )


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


def _observations(given: list[Any], answers: Answers) -> Data:
    numeric = all(issubclass(kind, Real | Decimal) for kind in set(map(type, given)))
    if answers.labels or not numeric:
        data = tabulate(listed({"value": given}), Choice((0,)), answers)
        data.reading = replace(data.reading, column="", columns=())
        return data
    try:
        numbers = np.array(given, float)
    except (OverflowError, ValueError):
        numbers = np.array([math.inf])
    absent = np.isnan(numbers) | np.isin(numbers, answers.codes)
    if np.isinf(numbers).any() or absent.all():
        raise InputError("values must be finite numbers.")
    skipped = skipping("no value", np.flatnonzero(absent) + 1)
    reading = Reading("observations", int(sum(~absent)), skipped=skipped)
    return observed(numbers[~absent], reading, answers)


def _from_grid(grid: Grid, column: Column, weights: Column, answers: Answers) -> Data:
    sheet = lay_out(grid)
    for name in (column, weights):  # to name a cell as a column makes its row the header
        if name is not None and name not in (ALL, NONE) and place_of(sheet, name) is None:
            row = row_naming(sheet.outline, str(name))
            sheet = lay_out(grid, Layout(header=row)) if row else sheet
    return _advised(tabulate(sheet, choose(sheet, column, weights), answers))


def _advised(data: Data) -> Data:
    if data.labelled and are_classes(data.values):
        advice = "The labels are classes. To draw numbers from within them, use .grouped()."
        data.reading = replace(data.reading, notes=(*data.reading.notes, advice))
    return data

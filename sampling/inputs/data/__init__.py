"""Distributions from data: observations to resample, or values with probabilities or counts.

A file goes through `decoding` and `splitting` (or `workbook`), `named_columns`,
`choosing` and `tables`.
"""

import math
import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from decimal import Decimal
from itertools import islice
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from sampling.errors import InputError
from sampling.inputs.data.choosing import Choice, choose, find
from sampling.inputs.data.decoding import decode
from sampling.inputs.data.headers import plain
from sampling.inputs.data.limits import MOST_BYTES, MOST_ROWS, check_bytes, check_rows
from sampling.inputs.data.named_columns import NamedColumns, lay_out, listed
from sampling.inputs.data.record import Data, Reading, quoted, skipping
from sampling.inputs.data.splitting import split
from sampling.inputs.data.tables import observed, tabulate
from sampling.inputs.data.workbook import read_workbook

__all__ = ["from_data", "from_file"]


def from_data(values: Iterable[Any] | str) -> Data:
    """The distribution in which each value's probability is its share of the observations.

    They may be numbers or labels; None and NaN are skipped. A mapping gives each value's count,
    and a text is read as a file's would be.
    """
    if isinstance(values, str):
        return _interpret(sheet_in_text(values))
    if isinstance(values, Mapping):
        sheet = listed({"value": list(values), "count": list(values.values())})
        return tabulate(sheet, Choice(0, 1))
    if not isinstance(values, Iterable) or getattr(values, "ndim", 1) != 1:
        raise InputError("values must be one list of numbers or of labels.")
    given = list(islice(values, MOST_ROWS + 1))
    check_rows(len(given))
    if not given:
        raise InputError("There are no values to read.")
    if not all(issubclass(kind, Real | Decimal) for kind in set(map(type, given))):
        data = tabulate(listed({"value": given}), Choice(0))
        data.reading = replace(data.reading, column="", columns=())
        return data
    try:
        numbers = np.array(given, float)
    except (OverflowError, ValueError):
        numbers = np.array([math.inf])
    absent = np.isnan(numbers)
    if np.isinf(numbers).any() or absent.all():
        raise InputError("values must be finite numbers.")
    skipped = skipping("no value", (np.flatnonzero(absent) + 1).tolist())
    return observed(numbers[~absent], Reading("observations", int(sum(~absent)), skipped=skipped))


def from_file(
    path: str | os.PathLike[str],
    column: str | int | None = None,
    *,
    weights: str | int | None = None,
) -> Data:
    """The distribution in a CSV, TSV, text or xlsx file. Its `reading` says what was read.

    `column` holds the values, and `weights` numbers in proportion to their probabilities. Each is
    a header or a place from 0, and is needed only if the file leaves it in doubt.
    """
    try:
        with Path(path).open("rb") as file:
            content = file.read(MOST_BYTES + 1)
    except (OSError, TypeError, ValueError) as error:
        cause = getattr(error, "strerror", None) or "It is not a path"
        raise InputError(f"The file {str(path)[:300]!r} can't be opened. {cause}.") from None
    return _interpret(sheet_in_bytes(content), column, weights)


def sheet_in_bytes(content: bytes) -> NamedColumns:
    """The columns in a file, whose kind is told by its content and not by its name."""
    check_bytes(len(content))
    if content.startswith(b"PK\x03\x04"):
        return lay_out(read_workbook(content))
    text, notes = decode(content)
    return lay_out(replace(split(text), notes=notes))


def sheet_in_text(text: str) -> NamedColumns:
    """The columns in a pasted text."""
    check_bytes(len(text), "The text")
    return lay_out(split(text))


def _interpret(
    sheet: NamedColumns, column: str | int | None = None, weights: str | int | None = None
) -> Data:
    if sheet.unsure:
        first = sheet.cells(0, 1)[0]
        if isinstance(column, str) and plain(column) == plain(first):
            sheet = sheet.headed()
        elif column is None:
            raise InputError(
                f"{quoted(first)} in the first row could be a header or a label. Say "
                f"column={first[:60]!r} if it is a header, or column=0 if it is a label."
            )
    choice = choose(sheet, column)
    if weights is not None:
        place = find(sheet, weights)
        others = [i for i in range(len(sheet.names)) if i != place]
        if column is None and len(others) == 1:
            choice = Choice(others[0])
        doubt = choice.doubt if column is None else ""
        if choice.values == place and not doubt:
            raise InputError("The values and their weights must be in different columns.")
        choice = Choice(choice.values, place, "running" * (choice.role == "running"), doubt)
    if choice.doubt:
        raise InputError(choice.doubt)
    return tabulate(sheet, choice)

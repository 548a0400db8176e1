"""What a column holds: numbers or labels, and the rows that hold neither."""

import re
from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sampling.arrays import Bools, Floats
from sampling.errors import InputError
from sampling.inputs.data.cells import BLANK, MISSING, decimal_mark, numbers, reads_two_ways
from sampling.inputs.data.limits import LONGEST_LABEL
from sampling.inputs.data.named_columns import NamedColumns
from sampling.inputs.data.record import Skipped, quoted, skipping

_MOSTLY = 0.75  # a column with this share of numbers is a column of numbers
_CASE_MATTERS = re.compile(r".|(?:(\w)\1)+")  # single letters, and genotypes such as Aa
_DATE = re.compile(r"\d{4}-\d\d-\d\d.*|\d\d?[-. ]+[^\W\d]{3}\.?|[^\W\d]{3}-\d\d")


@dataclass(frozen=True)
class Values:
    """A value for each row, and which rows have a `usable` one."""

    values: NDArray[Any]
    usable: Bools
    skipped: tuple[Skipped, ...]
    notes: tuple[str, ...] = ()


def numbers_in(
    sheet: NamedColumns, column: int, *, whole: bool = False
) -> tuple[list[str], Floats]:
    """A column's cells and their numbers. Where `whole` ones are due, 1,234 is a thousand."""
    cells = sheet.cells(column)
    marked = "," in sheet.packed[column] or "." in sheet.packed[column]
    mark = decimal_mark(cells) or ("" if whole else sheet.mark) if marked else "."
    doubtful = None if mark else next((i for i, c in enumerate(cells) if reads_two_ways(c)), None)
    if doubtful is not None:
        cell = cells[doubtful]
        sign = "," if "," in cell else "."
        if whole:
            mark = ".,".replace(sign, "")
        elif "%" in cell or (sign == ",") == (sheet.separator == ";"):
            mark = sign
        else:
            raise InputError(
                f"Row {sheet.rows[doubtful]:,}: {quoted(cell)} could mean "
                f"{cell.replace(sign, '')} or {cell.replace(sign, '.')}, and no other number "
                "settles it. Leave out the thousands separators, or write a fourth decimal."
            )
    found = numbers(cells, mark or ".")
    if np.isinf(found).any():
        i = np.argmax(np.isinf(found))
        raise InputError(f"Row {sheet.rows[i]:,}: {quoted(cells[i])} is not a finite number.")
    return cells, found


def read_values(sheet: NamedColumns, column: int, *, table: bool) -> Values:
    """Observations, or the values of a `table`, where every label is meant as it is written."""
    cells, found = numbers_in(sheet, column)
    numeric = ~np.isnan(found)
    absent = np.zeros(len(cells), bool)
    others = np.flatnonzero(~numeric).tolist()
    absent[others] = [cells[i].lower() in MISSING for i in others]
    if table and not absent[others].all():  # among labels, "NA" is one too
        absent[others] = [not cells[i] for i in others]
    worded = ~numeric & ~absent
    skipped = skipping("no value", sheet.rows[absent].tolist())
    if not worded.any():
        return Values(found, numeric, skipped)
    first = int(np.argmax(worded))
    if not table and numeric.sum() >= _MOSTLY * (~absent).sum():
        last = np.flatnonzero(numeric)[-1]
        for i in np.flatnonzero(worded).tolist():
            footnote = i > last and len(cells[i].split()) > 1 and cells[i][0].isalpha()
            if re.search(r"\d", cells[i]) and not footnote:
                raise InputError(
                    f"Row {sheet.rows[i]:,}: {quoted(cells[i])} is not a number, though the rest "
                    "of its column is. Mend it or remove it."
                )
        reason = f"not a number, such as {quoted(cells[first])}"
        return Values(found, numeric, skipped + skipping(reason, sheet.rows[worded].tolist()))
    longest = max(range(len(cells)), key=lambda i: len(cells[i]))
    if len(cells[longest]) > LONGEST_LABEL:
        raise InputError(
            f"Row {sheet.rows[longest]:,}: a label can have at most {LONGEST_LABEL} characters."
        )
    notes: tuple[str, ...] = ()
    if numeric.any() or re.search(r"\d", cells[first]):
        notes = (f"{quoted(cells[first])} is not a number, so every value was read as a label.",)
    if not table:
        cells, merged = _one_spelling(cells)
        notes += merged
    return Values(np.array(cells, object), ~absent, skipped, notes)


def read_weights(sheet: NamedColumns, column: int, wanted: Bools, *, whole: bool) -> Values:
    """The probabilities or counts of the `wanted` rows."""
    cells, found = numbers_in(sheet, column, whole=whole)
    for i in np.flatnonzero(wanted & ~(found >= 0)).tolist():
        where = f"Row {sheet.rows[i]:,}: {quoted(cells[i])}"
        if found[i] < 0:
            raise InputError(f"{where} is negative, which no probability or count can be.")
        if _DATE.fullmatch(cells[i]):
            raise InputError(
                f"{where} is a date. A spreadsheet turns a fraction such as 1/6 into one, "
                "unless it is typed as =1/6."
            )
        if cells[i] not in BLANK:
            raise InputError(f"{where} is not a number, so it can't be a probability or a count.")
    absent = sheet.rows[wanted & np.isnan(found)].tolist()
    return Values(found, wanted & (found >= 0), skipping("no probability or count", absent))


def _one_spelling(cells: list[str]) -> tuple[list[str], tuple[str, ...]]:
    """Labels that differ only in their capitals take the spelling that is most common."""
    usual: dict[str, str] = {}
    changes: dict[str, str] = {}
    for label, _ in Counter(cells).most_common():
        key = label.casefold()
        if usual.setdefault(key, label) != label and not _CASE_MATTERS.fullmatch(key):
            changes[label] = usual[key]
    if not changes:
        return cells, ()
    odd, common = next(iter(changes.items()))
    note = f"Capitals were ignored: {quoted(odd)} counts as {quoted(common)}."
    return [changes.get(cell, cell) for cell in cells], (note,)

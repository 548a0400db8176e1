"""What a column holds: numbers or labels, and the rows that hold neither."""

import re
from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sampling.arrays import Bools, Floats
from sampling.errors import InputError
from variate_lab.inputs.data import headers
from variate_lab.inputs.data.cells import (
    ABSENT,
    BLANK,
    DURATION,
    MISSING,
    decimal_mark,
    in_smallest_unit,
    numbers,
    reads_two_ways,
)
from variate_lab.inputs.data.classes import are_classes
from variate_lab.inputs.data.limits import LONGEST_LABEL
from variate_lab.inputs.data.named_columns import NamedColumns
from variate_lab.inputs.data.record import Answers, Button, Question, Skipped, quoted, skipping

_CASE_MATTERS = re.compile(r".|(?:(\w)\1)+")  # single letters, and genotypes such as Aa
_DATE = re.compile(r"\d{4}-\d\d-\d\d.*|\d\d?[-. ]+[^\W\d]{3}\.?|[^\W\d]{3}-\d\d")


@dataclass(frozen=True)
class Values:
    """A value for each row, and which rows have a `usable` one."""

    values: NDArray[Any]
    usable: Bools
    skipped: tuple[Skipped, ...]
    notes: tuple[str, ...] = ()


def _numbers_in(
    sheet: NamedColumns, column: int, *, whole: bool = False
) -> tuple[list[str], Floats, tuple[str, ...]]:
    """A column's cells, their numbers, and notes. Where `whole` ones are due, 1,234 is 1234."""
    cells = sheet.cells(column)
    notes: tuple[str, ...] = ()
    marked = "," in sheet.packed[column] or "." in sheet.packed[column]
    mark = decimal_mark(cells) or ("" if whole else sheet.mark) if marked else "."
    doubtful = None if mark else next((i for i, c in enumerate(cells) if reads_two_ways(c)), None)
    if doubtful is not None:
        cell = cells[doubtful]
        sign = "," if "," in cell else "."
        # Beside 950, the point in 1.200 may be for thousands.
        hundreds = sign == "." and all(re.fullmatch(r"(?:\d\d?\.)?\d{3}|", c) for c in cells)
        hundreds = hundreds and any(map(str.isdigit, cells))
        if whole:
            mark = ".,".replace(sign, "")
        elif cell[0] in "$£":
            mark = "."
        elif "%" in cell or ((sign == ",") == (sheet.separator == ";") and not hundreds):
            mark = sign
        elif sign == sheet.separator:  # where commas part the cells, they don't mark decimals
            mark, notes = ".", (f"{quoted(cell)} was read as {cell.replace(sign, '')}.",)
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
    if ":" in sheet.packed[column] and (timed := [*filter(DURATION.fullmatch, cells)]):
        is_timed = np.array([bool(DURATION.fullmatch(cell)) for cell in cells])
        if (plain := ~is_timed & (found > 0)).any():
            i = np.argmax(plain)
            raise InputError(
                f"Row {sheet.rows[i]:,}: {quoted(cells[i])} is a plain number among times such as "
                f"{quoted(timed[0])}, so its unit is unknown. Write it as they are written."
            )
        lengths = np.array([in_smallest_unit(cell) for cell in timed])
        three = any(cell.count(":") == 2 for cell in timed)
        size = 3600 if three and lengths.max() >= 3600 else 60
        found[is_timed] = lengths / size
        unit = "hours" if size > 60 else "minutes" if three else "the larger unit"
        notes += (f"Times were read in {unit}: {quoted(timed[0])} is {lengths[0] / size:.6g}.",)
    return cells, found, notes


def read_values(sheet: NamedColumns, column: int, answers: Answers, *, table: bool) -> Values:
    """Observations, or the values of a `table`, where every label is meant as it is written.

    A word in a row that was put back makes all values labels.
    """
    cells, found, notes = _numbers_in(sheet, column)
    numeric = ~np.isnan(found)
    absent = np.zeros(len(cells), bool)
    others = np.flatnonzero(~numeric).tolist()
    absent[others] = [cells[i].lower() in MISSING for i in others]
    mostly = not table and 2 * numeric.sum() >= (~absent).sum()
    if mostly and not answers.labels:
        absent[others] |= np.array([cells[i].lower() in ABSENT for i in others], bool)
    if table and not absent[others].all():  # among labels, "NA" is one too
        absent[others] = [not cells[i] for i in others]
    kept = np.isin(sheet.rows, list(sheet.outline.kept))
    absent[kept] = [not cells[i] for i in np.flatnonzero(kept)]
    worded = ~numeric & ~absent
    coded = np.isin(found, answers.codes)
    skipped = skipping("no value", sheet.rows[absent])
    skipped += skipping("a code for “missing”", sheet.rows[coded])
    numeric, absent = numeric & ~coded, absent | coded
    if not (worded.any() or answers.labels):
        return Values(found, numeric, skipped, notes)
    first = int(np.argmax(worded))
    if answers.labels is False:
        reason = f"not a number, such as {quoted(cells[first])}"
        return Values(found, numeric, skipped + skipping(reason, sheet.rows[worded]), notes)
    if mostly and not (answers.labels or (worded & kept).any()):
        advice = "Mend it, or say labels=True if they are, or labels=False to leave such cells out."
        if len(sheet.names) > 1:
            advice += " If another column counts the values, name it as weights."
        raise Question(
            f"Row {sheet.rows[first]:,}: {quoted(cells[first])} is not a number, though most of "
            "its column is. Are the values labels?",
            advice,
            Button("Read them as labels", "labels", "1"),
            Button("Leave out what is not a number", "labels", "0"),
        )
    longest = max(range(len(cells)), key=lambda i: len(cells[i]))
    if len(cells[longest]) > LONGEST_LABEL:
        raise InputError(
            f"Row {sheet.rows[longest]:,}: a label can have at most {LONGEST_LABEL} characters."
        )
    notes = ()
    numbered = numeric.any() or re.search(r"\d", cells[first])
    if worded.any() and numbered and not are_classes(set(cells) - {""}):
        notes = (f"{quoted(cells[first])} is not a number, so every value was read as a label.",)
    if not table:
        cells, merged = _one_spelling(cells)
        notes += merged
    return Values(np.array(cells, object), ~absent, skipped, notes)


def read_weights(sheet: NamedColumns, column: int, wanted: Bools, answers: Answers) -> Values:
    """The probabilities or counts of the `wanted` rows."""
    name = sheet.headers[column]
    if headers.names_a_tail(name):
        raise InputError(f"{quoted(name)} can't be used. Give P(X = x) or P(X ≤ x) instead.")
    counts = headers.role(name, "x") == "counts" or headers.may_count(name)
    whole = counts if name else "." not in sheet.packed[column]
    cells, found, _ = _numbers_in(sheet, column, whole=whole)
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
        if not (cells[i] or answers.rescale):  # a dash stands for 0
            raise Question(
                f"Row {sheet.rows[i]:,} has a value, but no probability or count. Is it lost?",
                f"Fill it in, or use the other rows with weights={sheet.names[column]!r}.",
                Button("Use the other rows", "rescale", "1"),
            )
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

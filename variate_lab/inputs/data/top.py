"""Which way a table runs, and where it begins: below its titles, its header and its units."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice, pairwise, zip_longest

from sampling.errors import InputError
from variate_lab.inputs.data import headers
from variate_lab.inputs.data.cells import MISSING, is_number, number
from variate_lab.inputs.data.limits import (
    MOST_COLUMNS,
    MOST_ROUNDING,
    SAMPLE,
    SPARE_ROWS,
    check_cells,
    check_rows,
)
from variate_lab.inputs.data.splitting import Row, is_prose, is_remark

_MOST_TITLES = 6  # above a lone column of numbers; more words than that are labels
_MARKER = re.compile(r"(?:#+|//|%)\s*(?!\s|of )")
_YEAR = re.compile(r"(?:1[89]|20)\d\d")
_DIGIT = re.compile(r"\d")
_MISTYPED = re.compile(r"\d[.,]\d|^[<>~≈]? ?\d\S*$")
_MOST_LINES = 4  # values, counts, probabilities and their running total


@dataclass(frozen=True)
class Top:
    """The places of the first row of data and of the header, if there is one."""

    start: int
    header: int | None = None
    unsure: bool = False  # the first label may be a header


def filled(row: Row) -> int:
    return len(row) - row.count("")


def uncommented(row: Row, width: int) -> Row:
    """The names in a header for so many columns, which may be written as a comment."""
    if not row or not (marker := _MARKER.match(row[0])):
        return row
    if (first := row[0][marker.end() :]) and len(row) == 1:
        return first.split() if width > 1 or " " in first else [first]
    if first:
        return [first, *row[1:]]
    return row[1:] if len(row) > width else row  # a lone # also heads the row numbers


def find_top(body: list[Row], separator: str) -> Top:
    """The top of the table in rows that are not empty."""
    prose = _prose_above(body[:SPARE_ROWS], separator)
    top = _top(body[prose:], separator)
    header = None if top.header is None else top.header + prose
    if header is not None and header + 1 < len(body) and separator != "cells":
        below = body[header + 1][:SAMPLE]
        if len(body[header]) < len(below) - 1 and all(map(is_number, below)):
            header = None  # the title of a block of numbers
    return Top(top.start + prose, header, top.unsure)


def _prose_above(rows: list[Row], separator: str) -> int:
    """How many rows come before the table, if some are sentences. A header may be one too."""
    spaced = not separator.strip() or separator.startswith("last")
    worded = [is_prose(" ".join(row)) for row in rows]
    numeric = [any(map(is_number, row[:SAMPLE])) for row in rows]
    data = [has and not (spaced and prose) for has, prose in zip(numeric, worded, strict=True)]
    for i, (row, after) in enumerate(pairwise(rows)):
        if data[i] and data[i + 1] and (len(row) == len(after) or not worded[i]):
            last = max((j for j in range(i) if worded[j]), default=-1)
            heads = last == i - 1 and last >= 0 and len(rows[last]) == len(row)
            return last if heads else last + 1
    return 0


def _top(body: list[Row], separator: str) -> Top:
    sample = [row[:SAMPLE] for row in body[:SAMPLE]]
    lower = sample[min(len(sample) // 2, SPARE_ROWS) :]
    numeric = [
        i
        for i, cells in enumerate(zip_longest(*lower, fillvalue=""))
        if 2 * sum(map(is_number, cells)) >= max(1, sum(c.lower() not in MISSING for c in cells))
    ]
    widths = Counter(map(filled, lower))
    width = max(widths, key=lambda w: (widths[w], w))
    if numeric and (top := _above_numbers(sample, numeric, width)):
        return top
    if width > 1 and separator != "list":
        header = next(i for i, row in enumerate(sample) if filled(row) > 1)
        return Top(header + 1, header)
    labels = ["".join(row).casefold() for row in body]
    if separator == "list":  # unless it is a header with nothing below it
        signs = headers.role, headers.may_count, headers.names_values
        named = any(sign(label) for label in labels[:9] for sign in signs)
        indexed = headers.names_an_index(labels[0]) and not is_number(labels[-1])
        return Top(len(body)) if len(body) == 1 or indexed or (named and len(body) < 3) else Top(0)
    for i in reversed(range(min(4, len(labels) - 1))):
        once = all(labels.count(label) == 1 for label in labels[: i + 1])
        if once and headers.is_usual_header(labels[i]):
            return Top(i + 1, i)
    return Top(0, unsure=len(labels) > 1 and labels.count(labels[0]) == 1)


def _above_numbers(sample: list[Row], numeric: list[int], width: int) -> Top | None:
    """A header has words where the rows below it have numbers."""

    def cells(row: Row) -> list[str]:
        return [row[i] for i in numeric if i < len(row)]

    def holds_data(row: Row) -> bool:
        return any(map(is_number, cells(row)))

    def worded(row: Row) -> bool:
        return any(cell.lower() not in MISSING and not is_number(cell) for cell in cells(row))

    def named(row: Row) -> bool:
        usual = any(headers.role(cell) or headers.names_values(cell) for cell in row if cell)
        return usual and filled(row) >= width > 1 and not holds_data(row)

    first = next(i for i, row in enumerate(sample) if holds_data(row))
    usual = [i for i, row in enumerate(sample[:-1][: first + 6]) if named(row)]
    if usual and usual[0] > first:
        return Top(usual[0] + 1, usual[0])  # the titles hold numbers too
    above = [i for i, row in enumerate(sample[:first]) if worded(row)]
    if width > 1 and len(numeric) > 1:  # a title has one cell
        above = [i for i in above if filled(sample[i]) > 1 or not sample[i][0]]
    if not above and first + 1 < len(sample):
        mixed = len(numeric) > 2 and worded(sample[first])
        if mixed or _named_by_numbers(sample[first], sample[first + 1 :], numeric):
            return Top(first + 1, first)
    while len(above) > 1:  # below a header, a spoilt number is data
        mistyped = _DIGIT if usual and usual[0] < above[-1] else _MISTYPED
        if not any(map(mistyped.search, cells(sample[above[-1]]))):
            break
        above.pop()
    if not above:
        return Top(first if width > 1 else 0)
    if width == 1 and len(above) > _MOST_TITLES:
        return None
    last = above[-1]
    units = all(headers.UNIT.fullmatch(cell) for cell in cells(sample[last]) if cell)
    under = len(above) > 1 and filled(sample[above[-2]]) >= max(width, filled(sample[last]))
    return Top(last + 1, above[-2] if units and under else last)


def _named_by_numbers(row: Row, below: list[Row], numeric: list[int]) -> bool:
    """Whether a first row is a header though it holds numbers, such as years or doses."""
    names = [row[i] for i in numeric if i < len(row) and is_number(row[i])]
    steps = {high - low for low, high in pairwise(map(number, names))}
    if not row[0] and len(row) > 1 and all(len(r) == len(row) and r[0] for r in below):
        return True  # the empty corner above the rows' names
    titled = bool(row[0]) and headers.is_usual_header(row[0]) and all(r[0] != row[0] for r in below)
    if all(map(_YEAR.fullmatch, names)) and all(0 < abs(step) <= 10 for step in steps):
        yearly = all(_YEAR.fullmatch(r[i]) for r in below for i in numeric[:1] if i < len(r))
        return titled or (bool(steps) and not yearly)
    return titled and bool(steps) and min(steps) > 0


def runs_across(rows: Sequence[Row]) -> bool:
    """Whether a line of values has lines of their weights below it."""
    lines = _lines(rows)
    if len(lines) > MOST_COLUMNS or len(lines) < 2:
        return False
    top, *others = ([cell for cell in line if cell][:SAMPLE] for line in lines)
    if not all(is_number(cell) for line in others for cell in line[1:]):
        return False
    if filled(lines[0]) > max(MOST_COLUMNS, filled(lines[-1])):
        return True  # a list over several lines, each too long to be a row
    corner = not lines[0][0] and len(top) == len(others[0]) - 1
    top = ["x", *top] if corner else top
    if len(lines) > _MOST_LINES or len(top) < 3 or any(len(line) != len(top) for line in others):
        return False
    if all(headers.role(line[0], top[0]) or headers.may_count(line[0]) for line in others):
        return True
    weights = others[0][not is_number(others[0][0]) :]
    rising = all(low < high for low, high in pairwise(map(number, top[1:])))
    named = rising and len(top) > 3 and len(weights) < len(top) and not is_number(top[0])
    return len(others) == 1 and (named or abs(sum(map(number, weights)) - 1) <= MOST_ROUNDING)


def turned(rows: Sequence[Row]) -> tuple[list[Row], int]:
    """The table's columns as rows, and how many lines were no part of it."""
    lines = _lines(rows)
    if len(lines) > MOST_COLUMNS:
        raise InputError(f"A table that runs across can have at most {MOST_COLUMNS} lines.")
    if len(set(map(filled, lines))) == 1:  # so gaps are only alignment
        lines = [[cell for cell in line if cell] for line in lines]
    length = max(map(len, lines), default=0)
    check_rows(length - 1)
    check_cells(length * len(lines))
    columns: list[Row] = list(filter(any, zip_longest(*lines, fillvalue="")))
    return columns, sum(any(cell.strip("-=+: ") for cell in row) for row in rows) - len(lines)


def _lines(rows: Sequence[Row]) -> list[Row]:
    """The rows without titles, comments and rules; one more than the limit if they are too many."""
    written = (row for row in rows if any(cell.strip("-=+: ") for cell in row))
    lines = list(islice((row for row in written if not is_remark(row[0])), MOST_COLUMNS + 1))
    if len(lines) > MOST_COLUMNS:
        return lines
    widths = {filled(row) for row in lines if 2 * sum(map(is_number, row[:9])) > filled(row[:9])}
    if widths and not lines[0][0]:  # the top line leaves its corner empty
        widths |= {width - 1 for width in widths if width > 2}
    return [line for line in lines if filled(line) in widths] or lines

"""Tables that run across the page, as in a textbook."""

from collections.abc import Sequence
from itertools import islice, pairwise, zip_longest

from sampling.errors import InputError
from variate_lab.inputs.data import headers
from variate_lab.inputs.data.cells import is_number, number
from variate_lab.inputs.data.limits import MOST_COLUMNS, check_cells, check_rows
from variate_lab.inputs.data.record import MOST_ROUNDING
from variate_lab.inputs.data.splitting import Row, is_remark
from variate_lab.inputs.data.top import filled

_SAMPLE = 300
_MOST_LINES = 4  # values, counts, probabilities and their running total


def runs_across(rows: Sequence[Row]) -> bool:
    """Whether a line of values has lines of their weights below it."""
    lines = _lines(rows)
    if len(lines) > MOST_COLUMNS or len(lines) < 2:
        return False
    top, *others = ([cell for cell in line if cell][:_SAMPLE] for line in lines)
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
    numeric = [2 * sum(map(is_number, line[:9])) > filled(line[:9]) for line in lines]
    widths = {filled(line) for line, good in zip(lines, numeric, strict=True) if good}
    widths |= (
        {width - 1 for width in widths if width > 2} if not widths or not lines[0][0] else set()
    )
    table = [
        line for line, good in zip(lines, numeric, strict=True) if good or filled(line) in widths
    ]
    return table or lines

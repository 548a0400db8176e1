"""From rows of cells to named columns: finding the header, and leaving out titles and totals."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import compress, zip_longest

import numpy as np

from sampling.arrays import Bools, Ints
from sampling.errors import InputError
from sampling.inputs.data import headers
from sampling.inputs.data.cells import decimal_mark, is_number, number
from sampling.inputs.data.limits import SPARE_ROWS, check_cells, check_rows
from sampling.inputs.data.record import Skipped, quoted, skipping
from sampling.inputs.data.splitting import Grid, Row, cell_of, is_remark
from sampling.inputs.data.top import filled, find_top

_SAMPLE = 300  # rows that the layout is found from


@dataclass(frozen=True)
class NamedColumns:
    """Named columns of text. `rows` numbers their rows as in the file.

    `unsure` means that the first row of a lone column of labels may be its header.
    """

    names: tuple[str, ...]
    headers: tuple[str, ...]  # as written, and so perhaps empty
    packed: tuple[str, ...]  # a column is one text, which takes far less memory than its cells
    rows: Ints
    separator: str
    mark: str
    skipped: tuple[Skipped, ...]
    notes: tuple[str, ...]
    unsure: bool

    def cells(self, column: int, most: int | None = None) -> list[str]:
        return self.packed[column].split("\n", most or -1)[:most]

    def only(self, wanted: Bools) -> "NamedColumns":
        """The sheet with some of its rows."""
        columns = (compress(self.cells(i), wanted) for i in range(len(self.names)))
        return replace(self, packed=tuple(map("\n".join, columns)), rows=self.rows[wanted])

    def headed(self) -> "NamedColumns":
        """An `unsure` sheet, with its first row taken as the header."""
        header = (self.cells(0, 1)[0][:60],)
        rest = self.only(self.rows > self.rows[0])
        return replace(rest, names=header, headers=header, unsure=False)


def listed(columns: Mapping[str, Sequence[object]]) -> NamedColumns:
    """The sheet of Python lists of one length."""
    count = len(next(iter(columns.values())))
    check_rows(count)
    if not count:
        raise InputError("There are no values to read.")
    packed = tuple("\n".join(map(cell_of, cells)) for cells in columns.values())
    names = tuple(columns)
    return NamedColumns(names, names, packed, np.arange(1, count + 1), "cells", "", (), (), False)


def lay_out(grid: Grid) -> NamedColumns:
    """Find the table in a grid."""
    rows, notes = grid.rows, grid.notes
    kept = [i for i, row in enumerate(rows) if any(row)]
    empty = np.setdiff1d(np.arange(kept[-1] if kept else 0), kept, assume_unique=True)
    remarks = {i for i in kept if (rows[i][0] or "x")[0] in "#/-=+" and is_remark(rows[i][0])}
    remarks |= {i for i in kept[:SPARE_ROWS] if all(set(c) <= set("-:") for c in rows[i])}
    if len(kept) > 1 and rows[kept[0]][0] == "#" and len(rows[kept[0]]) > 1:
        remarks.discard(kept[0])  # the header of a column of row numbers
    kept = [i for i in kept if i not in remarks]
    if not kept:
        raise InputError("There are no values to read.")
    skipped = skipping("empty", (empty + 1).tolist())
    skipped += skipping("a comment or a ruled line", sorted(i + 1 for i in remarks))
    body, numbers = [rows[i] for i in kept], [i + 1 for i in kept]
    if turned := _turned(body):
        body, numbers = turned, list(range(1, len(turned) + 1))
        notes += ("The values run across the page, so each was taken as a row.",)
    top = find_top(body, grid.separator)
    header = [] if top.header is None else body[top.header]
    titles = top.start if top.header is None else top.header
    skipped += skipping("a title", numbers[:titles])
    skipped += skipping("more of the header", numbers[titles + 1 : top.start])
    body, numbers = body[top.start :], numbers[top.start :]
    for reason, dropped in {
        "the header again": [i for i, row in enumerate(body) if row == header],
        "a total or a summary": _summaries(body),
    }.items():
        skipped += skipping(reason, [numbers[i] for i in dropped])
        for i in dropped:
            numbers[i] = 0
    body = [row for row, kept_as in zip(body, numbers, strict=True) if kept_as]
    numbers = list(filter(None, numbers))
    if not body:
        raise InputError("There is a header, but no values below it.")
    check_rows(len(body))
    if grid.separator != "cells":
        header = _check_widths(header, body, numbers)
    width = max(map(len, body))
    check_cells(width * len(body), width)
    columns = {i: cells for i, cells in enumerate(zip_longest(*body, fillvalue="")) if any(cells)}
    for i, name in enumerate(header):
        if name and i not in columns and filled(header) == 2 and any(map(headers.role, header)):
            raise InputError(f"The column {quoted(name)} is empty.")
    written = tuple(header[i] if i < len(header) else "" for i in columns)
    mark = decimal_mark(cell for row in body[:_SAMPLE] for cell in row)
    packed = tuple("\n".join(cells) for cells in columns.values())
    names = _names(written, list(columns))
    return NamedColumns(
        names, written, packed, np.array(numbers), grid.separator, mark, skipped, notes, top.unsure
    )


def _turned(body: list[Row]) -> list[Row] | None:
    """A table that runs across, as in a textbook, turned to run down."""
    widths = {filled(row) for row in body[:_SAMPLE][:-1]}
    wrapped = len(widths) == 1 and max(widths) > 2 and filled(body[-1]) < max(widths)
    if wrapped and len(body) < _SAMPLE and all(is_number(c) for r in body for c in r[:99] if c):
        return [[cell] for row in body for cell in row if cell]  # a list, over several lines
    if not 2 <= len(body) <= 4 or min(map(filled, body[-2:])) < 3:
        return None
    top, bottom = ([cell for cell in row if cell] for row in body[-2:])
    if len(top) != len(bottom) or any(filled(row) > 1 for row in body[:-2]):
        return None
    check_rows(len(top) - 1)
    named = headers.role(bottom[0], top[0]) and all(map(is_number, bottom[1:_SAMPLE]))
    if named or (len(bottom) < _SAMPLE and abs(sum(map(number, bottom)) - 1) < 1e-9):
        return [list(pair) for pair in zip(top, bottom, strict=True)]
    return None


def _summaries(body: list[Row]) -> list[int]:
    """The last few rows, if they are named as totals and hold a number."""
    return [
        i
        for i in range(max(1, len(body) - 5), len(body))
        if headers.names_a_summary(next(filter(None, body[i]))) and any(map(is_number, body[i]))
    ]


def _check_widths(header: Row, body: list[Row], numbers: list[int]) -> Row:
    """A row with more cells than the header has would shift a column."""
    if not header:
        return header
    if all(len(row) == len(header) + 1 and row[0] == str(i) for i, row in enumerate(body, 1)):
        return ["", *header] if any(row[-1] for row in body) else header  # R's row names
    for row, at in zip(body, numbers, strict=True):
        if len(row) > len(header) and any(row[len(header) :]):
            raise InputError(
                f"Row {at:,} has {len(row)} cells, from {quoted(row[0])} on, but the header has "
                f"{len(header)}. Put quotation marks around a cell that holds the separator."
            )
    return header


def _names(written: tuple[str, ...], places: list[int]) -> tuple[str, ...]:
    """A different name for each column. One with no header has a spreadsheet's letters."""
    names: list[str] = []
    for header, i in zip(written, places, strict=True):
        letters = (chr(64 + i // 26) if i >= 26 else "") + chr(65 + i % 26)
        name = header[:60].strip() or f"column {letters}"
        names.append(f"{name} (column {letters})" if name in names else name)
    return tuple(names)

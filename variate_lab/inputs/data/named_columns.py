"""From rows of cells to named columns."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, zip_longest

import numpy as np

from sampling.arrays import Ints
from sampling.errors import InputError
from variate_lab.inputs.data import headers
from variate_lab.inputs.data.cells import decimal_mark
from variate_lab.inputs.data.limits import SAMPLE, check_cells, check_rows
from variate_lab.inputs.data.outline import Layout, Outline, outline_of
from variate_lab.inputs.data.record import quoted
from variate_lab.inputs.data.splitting import Grid, Row, cell_of
from variate_lab.inputs.data.top import filled

_GUESSED = Layout()


class LayoutError(InputError):
    """Rows that make no table in the `outline` that was taken. Another may do."""

    def __init__(self, message: str, outline: Outline) -> None:
        super().__init__(message)
        self.outline = outline


@dataclass(frozen=True)
class NamedColumns:
    """Named columns of text. `rows` numbers their rows, and `places` them, as in the file."""

    names: tuple[str, ...]
    headers: tuple[str, ...]  # as written, and so perhaps empty
    packed: tuple[str, ...]  # a column is one text, which takes far less memory than its cells
    rows: Ints
    places: tuple[int, ...] = ()
    separator: str = "cells"
    mark: str = ""
    outline: Outline = field(default_factory=Outline)

    def cells(self, column: int, most: int | None = None) -> list[str]:
        return self.packed[column].split("\n", most or -1)[:most]

    def with_classes(self, lower: int) -> "NamedColumns":
        """A column of lower limits joined with the next one's upper limits."""
        pairs = zip(self.cells(lower), self.cells(lower + 1), strict=True)
        classes = "\n".join(a and (f"{a} to {b}" if b else f"{a}+") for a, b in pairs)
        return replace(self, packed=(*self.packed[:lower], classes, *self.packed[lower + 1 :]))

    def pooled(self, columns: Sequence[int]) -> "NamedColumns":
        """The filled cells of these columns, row by row, as one column."""
        cells = list(chain.from_iterable(zip(*map(self.cells, columns), strict=True)))
        written = np.fromiter(map(bool, cells), bool, len(cells))
        check_rows(int(written.sum()))
        packed, rows = "\n".join(filter(None, cells)), np.repeat(self.rows, len(columns))[written]
        return replace(self, names=("all cells",), headers=("",), packed=(packed,), rows=rows)


def listed(columns: Mapping[str, Sequence[object]]) -> NamedColumns:
    """The sheet of Python lists."""
    count, *others = set(map(len, columns.values()))
    if others:
        raise InputError("The columns must all have the same length.")
    check_cells(count * len(columns), len(columns))
    packed = tuple("\n".join(map(cell_of, cells)) for cells in columns.values())
    return NamedColumns(tuple(columns), tuple(columns), packed, np.arange(1, count + 1))


def lay_out(grid: Grid, layout: Layout = _GUESSED) -> NamedColumns:
    """Find the table in a grid."""
    outline, header, body, numbers = outline_of(grid, layout)
    if not body:
        lack = "There is a header, but no values below it."
        raise LayoutError(lack if header else "There are no values to read.", outline)
    check_rows(len(body))
    if grid.separator != "cells" and header:
        if grid.separator == " " and len(body[0]) == 2 < len(header) and headers.role(header[-1]):
            header = [" ".join(header[:-1]), header[-1]]  # as in "Service time Frequency"
        header = _aligned(header, body, numbers, outline)
        outline = replace(outline, shown={**outline.shown, outline.header: header[:200]})
    width = max(map(len, body))
    check_cells(width * len(body))
    columns = {i: cells for i, cells in enumerate(zip_longest(*body, fillvalue="")) if any(cells)}
    check_cells(0, len(columns))
    signs = headers.role, headers.may_count, headers.names_an_index
    if filled(header) == 2 and any(sign(name) for name in header if name for sign in signs):
        for i, name in enumerate(header):
            if name and i not in columns and not headers.names_an_index(name):
                raise LayoutError(f"The column {quoted(name)} is empty.", outline)
    written = tuple(header[i] if i < len(header) else "" for i in columns)
    mark = decimal_mark(cell for row in body[:SAMPLE] for cell in row)
    packed = tuple("\n".join(cells) for cells in columns.values())
    names: tuple[str, ...] = ()
    for text, i in zip(written, columns, strict=True):
        name = text[:60].strip() or lettered(i)
        names += (f"{name} ({lettered(i)})" if name in names else name,)
    rows, places = np.array(numbers), tuple(columns)
    return NamedColumns(names, written, packed, rows, places, grid.separator, mark, outline)


def _aligned(header: Row, body: list[Row], numbers: list[int], outline: Outline) -> Row:
    """A row with more cells than the header has would shift a column."""
    longer = [i for i, row in enumerate(body) if any(row[len(header) :])]
    if not longer:
        return header
    # R and pandas give the row numbers no header. But 1, 2, 3 may be the values of a "day".
    numbered = enumerate(body, int(body[0][0] != "0"))
    if all(len(row) == len(header) + 1 and row[0] == str(i) for i, row in numbered):
        plain = all(re.fullmatch(r"[\w.]+", name) for name in header)
        if plain and not headers.name_a_series(header[0], ""):
            return ["", *header]
    advice = "Put quotation marks around a cell that holds the separator."
    if len(longer) == len(body):
        advice = "Give each column a name, with the same separator as in the rows."
    row = body[longer[0]]
    raise LayoutError(
        f"Row {numbers[longer[0]]:,} has {len(row)} cells, from {quoted(row[0])} on, but the "
        f"header has {len(header)}. {advice}",
        outline,
    )


def lettered(place: int) -> str:
    """A column's name if it has no header: a spreadsheet's letters."""
    letters = ""
    while place >= 0:
        letters, place = chr(65 + place % 26) + letters, place // 26 - 1
    return f"column {letters}"

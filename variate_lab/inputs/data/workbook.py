"""From an .xlsx workbook to rows of cells."""

import io
import re
import zipfile
from contextlib import closing
from dataclasses import replace
from typing import Any

from sampling.errors import InputError
from variate_lab.inputs.data import headers
from variate_lab.inputs.data.cells import is_number
from variate_lab.inputs.data.limits import (
    MOST_COLUMNS,
    SPARE_ROWS,
    check_bytes,
    check_cells,
    check_rows,
)
from variate_lab.inputs.data.record import quoted
from variate_lab.inputs.data.splitting import Grid, Row, cell_of

_MOST_SEARCHED = 20  # sheets in which a table is looked for
_SAMPLE = 300
_MOST_PARTS = 1_000
_MOST_GAPS = 500_000  # empty cells before values that stand far to the right
# openpyxl builds an object for every XML element, at up to 30 µs each. A cell with a value takes
# at most four with its row, so any beyond those hold no data.
_PER_VALUE, _MOST_IDLE = 4, 30_000
_MOST_IN_A_ROW = 100_000  # tags; a row is held in memory whole
# Only what has its own address can go without moving its neighbours.
_BLANK_CELL = re.compile(rb'<(?:\w+:)?c r="[^<>]*(?:/>|></(?:\w+:)?c>)')
_BLANK_ROW = re.compile(rb'<(?:\w+:)?row r="[^<>]*(?:/>|></(?:\w+:)?row>)')
_UNSAVED = re.compile(rb'(?<!"str")><f\b[^<>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>')


def read_workbook(data: bytes, wanted: str | int | None = None) -> Grid:
    """A sheet by its name or its place from 0, or else the first visible one with a table."""
    from openpyxl import load_workbook

    try:
        slim, unsaved = _slimmed(data)
        with closing(load_workbook(slim, read_only=True, data_only=True, keep_links=False)) as book:
            sheets: list[Any] = book.worksheets
            names = tuple(sheet.title for sheet in sheets)
            if wanted is None:
                sheet, rows = _first_table(sheets)
            else:
                sheet = sheets[_place(names, wanted)]
                rows = _rows(sheet, 0)[0]
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise InputError("The workbook is damaged. Save it again as .xlsx or as CSV.") from error
    grid = Grid(rows, "cells", sheet=sheet.title, sheets=names)
    if len(names) > 1:
        note = f"Of the workbook's {len(names)} sheets, only {quoted(sheet.title)} was read."
        grid = replace(grid, notes=(note,))
    if unsaved:
        lack = (
            "The workbook has formulas with no saved results, which count as empty cells. Open it "
            "in a spreadsheet program, and save it."
        )
        grid = replace(grid, lack=lack, notes=(*grid.notes, lack))
    return grid


def _slimmed(data: bytes) -> tuple[io.BytesIO, bool]:
    """The workbook without its blank cells, and whether any formula lacks its result."""
    slim, unsaved, idle = io.BytesIO(), False, 0
    with zipfile.ZipFile(io.BytesIO(data)) as archive, zipfile.ZipFile(slim, "w") as copy:
        check_bytes(sum(part.file_size for part in archive.infolist()), "Unpacked, the workbook")
        parts = {part.filename: part for part in archive.infolist()[:_MOST_PARTS]}
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError("This is not an .xlsx workbook. Save the data as .xlsx or as CSV.")
        for name, part in parts.items():
            if name.endswith("calcChain.xml") or re.match("xl/(media|pivot|theme)", name):
                continue  # never read
            with archive.open(part) as file:
                xml = file.read(part.file_size)
            # Entities could unpack further still, and no spreadsheet writes them.
            if b"<!ENTITY" in xml.replace(b"\0", b""):
                raise zipfile.BadZipFile
            if b"sheetData>" in xml:
                xml = _cells_alone(xml)
                unsaved |= bool(_UNSAVED.search(xml))
            values = sum(xml.count(end) for end in (b"</v>", b":v>", b"</t>", b":t>", b"</f>"))
            values -= xml.count(b"<v></v>") + xml.count(b"<t></t>")
            idle += max(0, xml.count(b"<") - xml.count(b"</") - _PER_VALUE * values)
            copy.writestr(name, xml)
        if idle > _MOST_IDLE or len(archive.infolist()) > _MOST_PARTS:
            raise InputError(
                "The workbook has too many empty cells or styles to be read. Copy the values to a "
                "new workbook, or save them as CSV."
            )
    return slim, unsaved


def _cells_alone(xml: bytes) -> bytes:
    """A sheet without what follows its cells: rules and charts, about which openpyxl warns."""
    cells = xml[: xml.rindex(b"sheetData>") + len(b"sheetData>")]
    cells = _BLANK_ROW.sub(b"", _BLANK_CELL.sub(b"", cells))
    for row in cells.split(b"row>"):
        if len(row) > _MOST_IN_A_ROW and (tags := row.count(b"<")) > _MOST_IN_A_ROW:
            check_cells(0, tags)
    return cells + xml[xml.rindex(b"</") :]


def _place(names: tuple[str, ...], wanted: str | int) -> int:
    if (place := headers.place_of(names, wanted)) is None:
        raise InputError(
            f"There is no sheet {quoted(str(wanted))}. There are: {headers.listing(names)}."
        )
    return place


def _first_table(sheets: list[Any]) -> tuple[Any, list[Row]]:
    """Failing a clear table, the sheet with the most rows."""
    visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
    visible.sort(key=lambda sheet: headers.names_remarks(sheet.title))
    seen, cells = [], 0
    for sheet in visible[:_MOST_SEARCHED]:
        rows, cells = _rows(sheet, cells)
        filled = [row for row in rows if any(row)]
        if _is_table(filled[:_SAMPLE]):
            return sheet, rows
        seen.append((not headers.names_remarks(sheet.title), len(filled), sheet, rows))
    return max(seen, key=lambda entry: entry[:2] if entry[1] else (False, 0))[2:]


def _is_table(rows: list[Row]) -> bool:
    """Unlike notes, data has numbers in most rows, or labels that come again."""
    numeric = sum(any(map(is_number, row[:_SAMPLE])) for row in rows)
    cells = [cell for row in rows for cell in row[:_SAMPLE] if cell]
    return 2 * numeric >= len(rows) > 1 or (len(rows) > 5 and len(set(cells)) < 0.7 * len(cells))


def _rows(sheet: Any, cells: int) -> tuple[list[Row], int]:
    sheet.reset_dimensions()  # the size that a sheet declares is often wrong
    rows: list[Row] = []
    gaps = 0
    for row in sheet.iter_rows(values_only=True):
        gaps += row.count(None) if len(row) > MOST_COLUMNS else 0
        if gaps > _MOST_GAPS:
            check_cells(0, len(row))
        check_rows(len(rows) - SPARE_ROWS)
        if row:
            cells += len(row)
            check_cells(cells)
        rows.append(
            tuple(["" if value is None else cell_of(value) for value in row]) if row else ()
        )
    return rows, cells

"""From an .xlsx workbook to rows of cells."""

import io
import warnings
import zipfile
from typing import Any

from sampling.errors import InputError
from sampling.inputs.data.limits import SPARE_ROWS, check_bytes, check_cells, check_rows
from sampling.inputs.data.record import quoted
from sampling.inputs.data.splitting import Grid, cell_of

_MOST_SHEETS = 20


def read_workbook(data: bytes) -> Grid:
    """The first visible sheet that holds a table, with its formulas' saved results."""
    try:
        _check_archive(data)
        with warnings.catch_warnings(action="ignore", category=UserWarning):  # about styles
            return _first_table(data)
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise InputError("The workbook is damaged. Save it again as .xlsx or as CSV.") from error


def _check_archive(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_bytes(sum(part.file_size for part in archive.infolist()), "Unpacked, the workbook")
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError("This is not an .xlsx workbook. Save the data as .xlsx or as CSV.")
        for part in archive.infolist():
            with archive.open(part) as file:
                # Entities could unpack further still, and no spreadsheet writes them.
                if b"<!ENTITY" in file.read(part.file_size).replace(b"\0", b""):
                    raise zipfile.BadZipFile


def _first_table(data: bytes) -> Grid:
    from openpyxl import load_workbook

    book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    try:
        sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        best: tuple[str, list[list[str]]] = ("", [])
        cells = 0
        for sheet in sheets[:_MOST_SHEETS]:
            rows, cells = _rows(sheet, cells)
            filled = sum(map(any, rows))
            if filled > sum(map(any, best[1])):
                best = (sheet.title, rows)
            if filled > 5 or (filled > 1 and any(cell[:1].isdigit() for r in rows for cell in r)):
                best = (sheet.title, rows)
                break  # anything less may be a cover sheet
    finally:
        book.close()
    note = f"Of the workbook's {len(sheets)} sheets, only {quoted(best[0])} was read."
    return Grid(best[1], "cells", (note,) if len(sheets) > 1 else ())


def _rows(sheet: Any, cells: int) -> tuple[list[list[str]], int]:
    sheet.reset_dimensions()  # the size that a sheet declares is often wrong
    rows: list[list[str]] = []
    for row in sheet.iter_rows(values_only=True):
        cells += len(row) or 1
        check_cells(cells)
        check_rows(len(rows) - SPARE_ROWS - 48_576)  # formatting may reach a sheet's last row
        rows.append([cell_of(value) for value in row])
    return rows, cells

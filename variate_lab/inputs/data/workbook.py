"""From an .xlsx, .xls or .ods workbook to rows of cells."""

import io
import pickle
import re
import subprocess
import sys
import zipfile
import zlib

from sampling.errors import InputError
from variate_lab.inputs.data import headers, sheet_process
from variate_lab.inputs.data.cells import is_number
from variate_lab.inputs.data.limits import MOST_CELLS, SAMPLE, check_bytes
from variate_lab.inputs.data.record import quoted
from variate_lab.inputs.data.splitting import Grid, Row, cell_of

_ZIP, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MOST_SECONDS = 30
_UNREADABLE = (
    "This can't be read as a workbook: it is damaged, has a password, or is another kind of file. "
    "Save the data again as .xlsx or as CSV."
)
_TOO_LARGE = (
    f"The workbook is too large to read. Its sheets may span {MOST_CELLS:,} cells, empty ones "
    "included. Copy the values that you need to a new workbook, or save them as CSV."
)
# Scripts write a formula with no result, or with 0 and a request to recalculate the workbook.
_FORMULA = rb'(?<!"str")><f\b[^<>]*(?:/>|>[^<]*</f>)'
_NO_RESULT = re.compile(_FORMULA + rb"(?:<v ?/>|<v></v>)?</c>")
_ZERO_RESULT = re.compile(_FORMULA + rb"<v>0</v>")
_NO_ODS_RESULT = re.compile(
    rb"<table:table-cell(?![^<>]*value-type)(?=[^<>]*table:formula)[^<>]*/>"
)


def is_workbook(content: str | bytes) -> bool:
    """A file's kind is told by its content, and not by its name."""
    return isinstance(content, bytes) and content.startswith((_ZIP, _XLS))


def read_workbook(content: bytes, wanted: str | int | None = None) -> Grid:
    """A sheet by its name or its place from 0, or else the first visible one with a table."""
    if content.startswith(_ZIP):
        _check_archive(content)
    sheets = _sheets(content)
    names = tuple(name for name, _, _ in sheets)

    def rank(place: int) -> tuple[bool, bool, int]:
        """Failing a clear table, the sheet with the most rows is taken."""
        name, visible, rows = sheets[place]
        filled = [row for row in rows if row.count("") < len(row)]
        size = MOST_CELLS if _is_table(_texts(filled[:SAMPLE])) else len(filled)
        return visible, bool(filled) and not headers.names_remarks(name), size

    place = max(range(len(names)), key=rank) if wanted is None else headers.place_of(names, wanted)
    if place is None:
        raise headers.not_among("sheet", wanted, names)
    note = f"Of the workbook's {len(names)} sheets, only {quoted(names[place])} was read."
    return Grid(_texts(sheets[place][2]), "cells", (note,) * (len(names) > 1), names[place], names)


def _check_archive(content: bytes) -> None:
    """Refuse a workbook that unpacks beyond the limit, or whose formulas lack their results."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            parts = archive.infolist()
            check_bytes(sum(part.file_size for part in parts), "Unpacked, the workbook")
            xml = b"".join(archive.open(part).read(part.file_size) for part in parts)
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError) as error:
        raise InputError(_UNREADABLE) from error
    zeros = b'fullCalcOnLoad="1"' in xml and _ZERO_RESULT.search(xml)
    if zeros or _NO_RESULT.search(xml) or _NO_ODS_RESULT.search(xml):
        raise InputError(
            "The workbook has formulas with no saved results. Open it in a spreadsheet program, "
            "and save it."
        )


def _sheets(content: bytes) -> list[tuple[str, bool, list[list[object]]]]:
    """Each sheet's name, whether it is visible, and its rows."""
    command = [sys.executable, "-P", sheet_process.__file__, str(MOST_CELLS)]
    try:
        done = subprocess.run(command, input=content, capture_output=True, timeout=_MOST_SECONDS)
    except subprocess.TimeoutExpired:
        raise InputError("The workbook takes too long to read. Save the data as CSV.") from None
    if done.returncode == sheet_process.TOO_LARGE or b"limit exceeded" in done.stderr:
        raise InputError(_TOO_LARGE)
    if done.returncode or not (sheets := list(pickle.loads(done.stdout))):
        raise InputError(_UNREADABLE)
    return sheets


def _texts(rows: list[list[object]]) -> list[Row]:
    return [tuple(["" if value == "" else cell_of(value) for value in row]) for row in rows]


def _is_table(rows: list[Row]) -> bool:
    """Unlike notes, data has numbers in most rows, or labels that come again."""
    numeric = sum(any(map(is_number, row[:SAMPLE])) for row in rows)
    cells = [cell for row in rows for cell in row[:SAMPLE] if cell]
    return 2 * numeric >= len(rows) > 1 or (len(rows) > 5 and len(set(cells)) < 0.7 * len(cells))

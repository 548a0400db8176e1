"""From a text, or a file of any kind, to rows of cells."""

from dataclasses import replace

from sampling.errors import InputError
from variate_lab.inputs.data.limits import check_bytes
from variate_lab.inputs.data.splitting import Grid, split
from variate_lab.inputs.data.workbook import is_workbook, read_workbook
from variate_lab.inputs.decoding import decode


def read_grid(content: str | bytes, sheet: str | int | None = None) -> Grid:
    """The cells of a text or a file. Without a `sheet`, a workbook gives its first table."""
    check_bytes(len(content), "The text" if isinstance(content, str) else "The file")
    if isinstance(content, str):
        return split(content)
    if is_workbook(content):
        return read_workbook(content, sheet)
    if sheet not in (None, 0):
        raise InputError("Only a workbook has sheets, and this file is plain text.")
    text, encoding = decode(content, "Save the data as CSV or as .xlsx.")
    note = f"The file was read as {encoding}. If letters look wrong, save it as CSV UTF-8."
    return replace(split(text), notes=() if encoding.startswith(("utf", "ascii")) else (note,))

"""From a text, or a file of any kind, to rows of cells."""

from dataclasses import replace

from sampling.errors import InputError
from variate_lab.inputs.data.decoding import decode
from variate_lab.inputs.data.limits import check_bytes
from variate_lab.inputs.data.splitting import Grid, split
from variate_lab.inputs.data.workbook import read_workbook


def is_workbook(content: str | bytes) -> bool:
    """A file's kind is told by its content, and not by its name."""
    return isinstance(content, bytes) and content.startswith(b"PK\x03\x04")


def read_grid(content: str | bytes, sheet: str | int | None = None) -> Grid:
    """The cells of a text or a file. Without a `sheet`, a workbook gives its first table."""
    if isinstance(content, str):
        check_bytes(len(content), "The text")
        return split(content)
    check_bytes(len(content))
    if is_workbook(content):
        return read_workbook(content, sheet)
    if sheet not in (None, 0):
        raise InputError("Only a workbook has sheets, and this file is plain text.")
    text, notes = decode(content)
    return replace(split(text), notes=notes)

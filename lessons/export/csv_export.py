"""The draws with their steps, as CSV."""

import codecs
import io
import re
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray
from pyarrow import csv

from lessons.stage.downsample import chosen
from lessons.stage.film import Film
from sampling import InputError

MOST_BYTES = 150_000_000
_BLOCK = 20_000  # rows at a time, so that other visitors get their turn
_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@＝＋－＠]")
_NUMBER = re.compile(r"[+-]?\d+(\.\d+)?")


def as_text(text: str) -> str:
    """An apostrophe stops a spreadsheet from running a cell as a formula."""
    return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text


def csv_of(film: Film) -> bytes:
    """A row for each of the n draws. The byte-order mark tells Excel that it is UTF-8."""
    file = io.BytesIO()
    file.write(codecs.BOM_UTF8)
    names = ["draw", *map(as_text, film.steps)]
    for start in range(0, film.n, _BLOCK):
        rows = np.arange(start, min(start + _BLOCK, film.n))
        columns = [rows + 1, *(chosen(column, rows) for column in film.steps.values())]
        frame = pd.DataFrame(dict(zip(names, map(_cells, columns), strict=True)))
        block = pa.Table.from_pandas(frame)  # NaN, a step with no value, becomes an empty cell
        csv.write_csv(block, file, csv.WriteOptions(include_header=start == 0))
        if file.tell() / (rows[-1] + 1) * film.n > MOST_BYTES:
            raise InputError(f"The file would be over {MOST_BYTES // 10**6} MB. Choose a lower n.")
    return file.getvalue()


def _cells(column: NDArray[Any]) -> Any:
    if column.dtype.kind in "UOT":
        return [as_text(str(cell)) for cell in column.tolist()]
    return column.astype(int) if column.dtype.kind == "b" else column

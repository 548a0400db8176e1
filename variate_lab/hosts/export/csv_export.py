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

from sampling import InputError
from variate_lab.stage.downsample import chosen
from variate_lab.stage.film import Film

MOST_BYTES = 150_000_000  # judged by the first part, so that a file that begins also ends
PART_BYTES = 3_000_000  # a part ends with the block that passes this
_BLOCK = 100_000  # cells at a time
_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@＝＋－＠]")
_NUMBER = re.compile(r"[+-]?\d+(\.\d+)?")


def as_text(text: str) -> str:
    """An apostrophe stops a spreadsheet from running a cell as a formula."""
    return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text


def csv_part(film: Film, start: int) -> tuple[bytes, int]:
    """A few megabytes of the file from this row on, and the row after them."""
    file, end = io.BytesIO(), start
    if start == 0:
        file.write(codecs.BOM_UTF8)  # which tells Excel that it is UTF-8
    names = ["draw", *map(as_text, film.steps)]
    while end < film.n and file.tell() < PART_BYTES:
        rows = np.arange(end, min(end + _BLOCK // len(names), film.n))
        columns = [rows + 1, *(chosen(column, rows) for column in film.steps.values())]
        frame = pd.DataFrame(dict(zip(names, map(_cells, columns), strict=True)))
        block = pa.Table.from_pandas(frame)  # NaN, a step with no value, becomes an empty cell
        csv.write_csv(block, file, csv.WriteOptions(include_header=end == 0))
        end += len(rows)
        if start == 0 and file.tell() / end * film.n > MOST_BYTES:
            raise InputError(f"The file would be over {MOST_BYTES // 10**6} MB. Choose a lower n.")
    return file.getvalue(), end


def _cells(column: NDArray[Any]) -> Any:
    if column.dtype.kind in "UOT":
        return [as_text(str(cell)) for cell in column.tolist()]
    return column.astype(int) if column.dtype.kind == "b" else column

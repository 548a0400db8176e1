"""A program that reads a workbook from its input, and writes the sheets to its output.

calamine sets aside memory for a sheet's whole rectangle, so a file of 2 kB with one far cell can
take gigabytes. It therefore runs in this process of its own, which stops when it grows too large.
"""

import io
import os
import pickle
import sys
import threading
import time

import psutil
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

TOO_LARGE = 3  # the exit status
_MOST_MEMORY = 400_000_000  # bytes, which is twice what the largest allowed workbook needs


def _watch_memory() -> None:
    process = psutil.Process()
    while process.memory_info().rss < _MOST_MEMORY:
        time.sleep(0.005)
    os._exit(TOO_LARGE)


def _main(most_cells: int) -> None:
    threading.Thread(target=_watch_memory, daemon=True).start()
    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets = []
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            if (most_cells := most_cells - (last_row + 1) * (last_column + 1)) < 0:
                sys.exit(TOO_LARGE)
            visible = about.visible == SheetVisibleEnum.Visible
            sheets.append((about.name, visible, sheet.to_python(skip_empty_area=False)))
    pickle.dump(sheets, sys.stdout.buffer)


if __name__ == "__main__":
    _main(int(sys.argv[1]))

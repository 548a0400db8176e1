"""How much data is read."""

from sampling.errors import InputError

MOST_BYTES = 10 * 2**20  # of a file, and of a workbook once unpacked
MOST_ROWS = 1_000_000
MOST_COLUMNS = 200
MOST_CELLS = 6_000_000  # rows times columns
LONGEST_LABEL = 200
MOST_ROUNDING = 0.0201  # of a total of 1. Six chances of 0.17 are within it.
SPARE_ROWS = 100  # for titles and headers, on top of the rows of data
SAMPLE = 300  # rows and columns that a guess looks at


def check_bytes(size: int, what: str = "The file") -> None:
    if size > MOST_BYTES:
        raise InputError(
            f"{what} is larger than the limit of 10 MB. Keep only the column that you need, "
            "and save it as CSV."
        )


def check_rows(rows: int) -> None:
    if rows > MOST_ROWS:
        raise InputError(f"There are more rows than the limit of {MOST_ROWS:,}.")


def check_cells(cells: int, columns: int = 1) -> None:
    if cells > MOST_CELLS or columns > MOST_COLUMNS:
        raise InputError(
            f"The limit is {MOST_COLUMNS} columns and {MOST_CELLS:,} cells. Keep only the "
            "columns that you need."
        )

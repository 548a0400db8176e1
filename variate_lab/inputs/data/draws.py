"""A student's draws, in their order, as R, Python or a spreadsheet prints or saves them."""

import re
from collections.abc import Sequence
from itertools import zip_longest

import numpy as np

from sampling.errors import InputError
from variate_lab.inputs.data.cells import decimal_mark, is_number, numbers
from variate_lab.inputs.data.limits import check_bytes
from variate_lab.inputs.data.record import quoted
from variate_lab.inputs.data.rows import read_grid
from variate_lab.inputs.data.workbook import is_workbook
from variate_lab.inputs.decoding import decode

_CUT_SHORT = re.compile(r"\.\.\.|…|reached getOption|omitted \d+ entries")
# A console's prompts with what was typed at them, and the remarks that follow a printed value.
_CONSOLE = re.compile(
    r"^(?:>+ .*|In \[\d+\]:.*|Out\[\d+\]:|#[#>] ?|(?:Levels|Name|Length|dtype):.*)", re.MULTILINE
)
_R_PLACE = re.compile(r"^ *\[ *\d+\](?= )", re.MULTILINE)
_WRAPPING = re.compile(
    r",\s*(?:dtype|shape)=(?:\(.{0,20}?\)|[^),]{0,20})"  # what NumPy adds to an array
    r"|^\s*\w{1,30} *(?:<-|=)"  # x =
    r"|(?:np\.\w{1,12}|\barray|\bc)(?=\()"  # np.float64(, array( and c(
    r"|(?<=\d)L\b"  # R's whole numbers
)
_ITEM = re.compile(r""""([^"\n]*)"|'([^'\n]*)'|([^\s,;\[\]()]+)""")
_TRUTHS = {"true": "1", "false": "0"}
_NO_NUMBER = {"na", "nan", "inf", "-inf", "none"}  # her sampler gave these, so the judge sees them
_FEW_COLUMNS = 3  # more than these, with no header, are one list that was wrapped


def read_draws(content: str | bytes, labels: Sequence[str] = ()) -> Sequence[float | str]:
    """Numbers, or texts if the target has `labels`."""
    check_bytes(len(content), "The text" if isinstance(content, str) else "The file")
    if isinstance(content, bytes) and not is_workbook(content):
        content = decode(content, "Save the draws as CSV or as plain text.")[0]
    cells = _printed(content) if isinstance(content, str) else None
    if cells is None:
        cells = _column(_CONSOLE.sub("", content) if isinstance(content, str) else content, labels)
    if not cells:
        raise InputError("Paste your draws here first, or choose a file.")
    if labels:
        return cells
    cells = [_TRUTHS.get(cell.lower(), cell) for cell in cells]
    x = numbers(cells, decimal_mark(cells[:5000]) or ".")
    for i in np.flatnonzero(np.isnan(x)):
        if cells[i].lower() not in _NO_NUMBER:
            raise InputError(f"Draw {i + 1:,} is {quoted(cells[i])}, which is not a number.")
    return list(x.tolist())


def _printed(text: str) -> list[str] | None:
    """The items of a printed vector, array or list, if that is what the text is."""
    text = _CONSOLE.sub("", text.lstrip("\ufeff"))
    if _CUT_SHORT.search(text):
        raise InputError(
            "This printout leaves most of the draws out, and has dots or a remark in their place. "
            "Save them to a file with the line shown below, and choose that file."
        )
    text, places = _R_PLACE.subn("", text)
    text = _WRAPPING.sub("", text).strip()
    if not (places or text.startswith(("[", "("))):
        return None
    return ["".join(item) for item in _ITEM.findall(text)]


def _column(content: str | bytes, labels: Sequence[str]) -> list[str]:
    """The draws in a table, without its header and its row numbers."""

    def is_draw(cell: str) -> bool:
        return cell in labels or is_number(cell) or cell.lower() in (*_TRUTHS, *_NO_NUMBER)

    rows = [row for row in read_grid(content).rows if any(row)] if content.strip() else []
    first = next((i for i, row in enumerate(rows[:100]) if any(map(is_draw, row))), 0)
    if rows and [*rows[first][:2]] == ["", "0"]:
        first += 1  # pandas calls an unnamed column 0
    header, rows = rows[first - 1] if first else (), rows[first:]
    width = max(map(len, rows), default=0)
    columns = [[*filter(None, cells)] for cells in zip_longest(*rows)] if len(rows) > 1 else []
    names = [name.lower() for name in [""] * (width - len(header)) + [*header]]
    if "x" in names and columns:
        return columns[names.index("x")]
    counts = ([str(start + i) for i in range(len(rows))] for start in (0, 1))
    columns = [column for column in columns[len(columns) > 1 and columns[0] in counts :] if column]
    if len(columns) == 1:
        return columns[0]
    if columns and (sum(map(bool, header)) > 1 or (len(columns) <= _FEW_COLUMNS and len(rows) > 9)):
        raise InputError(
            f"There are {len(columns)} columns. Give only the one with your draws, or head it x."
        )
    return [cell for row in rows for cell in row if cell]

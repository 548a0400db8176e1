"""Numbers as they are written in files: 1.5, 1,5, 1 234,50 €, 1/6, 25%, 1:30."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from contextlib import suppress

import numpy as np

from sampling.arrays import Floats

BLANK = frozenset({"", "-", "--", "–", "—"})
_ERRORS = {"#n/a", "#div/0!", "#value!", "#ref!", "#num!", "#name?", "#null!"}  # a spreadsheet's
MISSING = BLANK | _ERRORS | {"na", "n/a", "nan", "nat", "null", "<na>", "?", ".", "(blank)"}
# Among numbers these mean no value too, but among labels they are labels.
ABSENT = frozenset({"absent", "missing", "unknown", "no data", "no answer", "n.a.", "..", "*"})

_LONGEST = 80
_PLAIN = str.maketrans({"−": "-", "–": "-", "⁄": "/", "’": "'"})
_PLAIN |= {wide: chr(wide - 0xFEE0) for wide in range(0xFF01, 0xFF5F)}  # full-width forms
_NUMERIC = re.compile(r"(?:[\W\deEＥUSR¼-¾⅐-⅞]|(?i:inf(?:inity)?))+")  # a quick first sieve
_ENDLESS = re.compile(r"[+-]?(?:inf|infinity|∞)", re.IGNORECASE)
_SIGNS = re.compile(r"^'|^=|\"|(?:US|R)?[$€£¥₹] ?| ?[$€£¥₹]| (?=%)")
_SPACED = re.compile(r"[+-]?[1-9]\d{0,2}(?:[ ']\d{3})+(?:[.,]\d+)?")
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(?:,\d\d)*(?:,\d{3})+(?:\.\d*)?"),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?"),
}
_DECIMAL = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?")
_FRACTION = re.compile(r"([+-]?)(?:(\d+) )?(\d+) ?/ ?(\d+)")
_VULGAR = re.compile(r"([+-]?)(\d*) ?([¼-¾⅐-⅞])")
DURATION = re.compile(r"(\d{1,4}):([0-5]\d)(?::([0-5]\d))?([.,]\d+)?")
_EITHER = re.compile(r"\D*[1-9]\d{0,2}[.,]\d{3}\D*")


def number(cell: str, mark: str = ".") -> float:
    """The number in a cell, or NaN. The decimal `mark` decides only 1,234 and 1.234."""
    if len(cell) > _LONGEST:
        return math.nan
    if parts := DURATION.fullmatch(cell):
        return in_smallest_unit(cell) / (3600 if parts[3] else 60)
    text = _SIGNS.sub("", cell.translate(_PLAIN))
    if text.startswith("(") and text.endswith(")"):  # an accountant's minus
        text = f"-{text[1:-1]}"
    elif text.endswith("-"):
        text = f"-{text[:-1]}"
    scale = 100 if text.endswith("%") else 1
    text = text.removesuffix("%")
    if _SPACED.fullmatch(text):
        text = re.sub("[ ']", "", text).replace(",", ".")
    elif _GROUPED[mark].fullmatch(text) or not _DECIMAL.fullmatch(text.replace(",", ".")):
        for point, comma in (".,", ",."):
            if _GROUPED[point].fullmatch(text):
                text = text.replace(comma, "")
                break
    text = text.replace(",", ".")
    if _DECIMAL.fullmatch(text):
        exactly = scale == 100 and "e" not in text.lower()
        return float(f"{text}e-2") if exactly else float(text) / scale
    if parts := _FRACTION.fullmatch(text):
        whole, top, bottom = (int(part or 0) for part in parts.groups()[1:])
        sign = -1 if parts[1] == "-" else 1
        return sign * (whole * bottom + top) / (bottom * scale) if bottom else math.nan
    if parts := _VULGAR.fullmatch(text):
        size = (int(parts[2] or 0) + unicodedata.numeric(parts[3])) / scale
        return -size if parts[1] == "-" else size
    return math.inf if _ENDLESS.fullmatch(text) else math.nan


def in_smallest_unit(duration: str) -> float:
    """90 for 1:30, and for 0:01:30."""
    total = 0.0
    for part in duration.replace(",", ".").split(":"):
        total = 60 * total + float(part)
    return total


def is_number(cell: str) -> bool:
    return not math.isnan(number(cell))


def reads_two_ways(cell: str) -> bool:
    """Whether it is like 1,234 or 1.234, whose mark may be for decimals or for thousands."""
    return len(cell) <= _LONGEST and bool(_EITHER.fullmatch(cell)) and is_number(cell)


def decimal_mark(cells: Iterable[str]) -> str:
    """The decimal mark of the first cell that leaves no doubt, or "" if none does."""
    for cell in cells:
        if ("," in cell or "." in cell) and not _EITHER.fullmatch(cell) and is_number(cell):
            last = cell[max(cell.rfind(","), cell.rfind("."))]
            return last if cell.count(last) == 1 else ".,".replace(last, "")
    return ""


def numbers(cells: Sequence[str], mark: str) -> Floats:
    """The number in each cell, and NaN where there is none."""
    with suppress(ValueError):
        if mark == "." and "_" not in "".join(cells):  # Python alone reads 1_0 as a number
            return np.fromiter(map(float, cells), float, len(cells))

    def quickly(cell: str) -> float:
        if not _NUMERIC.fullmatch(cell):
            return math.nan
        if mark == "." or "." not in cell:
            try:
                return float(cell if mark == "." else cell.replace(",", "."))
            except ValueError:
                pass
        return number(cell, mark)

    known = {cell: quickly(cell) for cell in set(cells)}
    return np.fromiter(map(known.__getitem__, cells), float, len(cells))

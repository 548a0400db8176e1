"""From text to rows of cells, whatever separates them."""

import csv
import datetime
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise, takewhile
from typing import TypeAlias

from sampling.errors import InputError
from variate_lab.inputs.data import headers
from variate_lab.inputs.data.cells import DURATION, is_number, number, reads_two_ways
from variate_lab.inputs.data.limits import SAMPLE, SPARE_ROWS, check_cells, check_rows
from variate_lab.inputs.data.markup import without_markup
from variate_lab.inputs.data.record import quoted

_NONE = "\x1f"  # the separator of a single column
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060\x1a\x1c-\x1f]")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1b]")
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
_BRACKETED = re.compile(r"(?:c?\(|\[|\{)([^()\[\]{}]*)[)\]}]")
_NAMED = re.compile(r"[^\d,;:=]{1,60}(?:[:=]|<-) *((?:c?[(\[])?-?[\d.]+[,; ][^:=]*\d[)\]]?)")
_RULE = re.compile(r"[-=+|: ]{4,}")
_COMMENT = re.compile(r"\s*(?:#(?! of )(?:\s|#|$)|//)")
_WORD = re.compile(r"[^\W\d_]{2,}")
_PROSE = 5  # words that make a sentence

Row: TypeAlias = Sequence[str]


@dataclass(frozen=True)
class Grid:
    """Rows of cells as the file has them, empty rows included.

    A workbook's grid is one `sheet` of its `sheets`.
    """

    rows: Sequence[Row]
    separator: str = ""
    notes: tuple[str, ...] = ()
    sheet: str = ""
    sheets: tuple[str, ...] = ()


def tidy(cell: str) -> str:
    """A cell with single plain spaces inside it and none around it."""
    return " ".join(cell.split())


def _visible(text: str) -> str:
    """The text without what can't be seen, and with one spelling of each accented letter."""
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", text))


def cell_of(value: object) -> str:
    """The text for a value from a workbook or from Python."""
    if isinstance(value, float):
        text = repr(float(value)).removesuffix(".0")
        # A fourth decimal keeps 1.234 from being taken for a thousand and more.
        return f"{text}0" if text[-4:-3] == "." and "e" not in text else text
    if isinstance(value, datetime.timedelta) and value.days >= 0:
        minutes, seconds = divmod(round(value.total_seconds(), 3), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(".000")
    if isinstance(value, Collection) and not isinstance(value, str):
        raise InputError("values must be one list of numbers or of labels.")
    text = "" if value is None else str(value)
    return tidy(_visible(text)).removesuffix(" 00:00:00")


def is_remark(first_cell: str) -> bool:
    """Whether a row is a comment, or a ruled line."""
    return bool(_COMMENT.match(first_cell) or _RULE.fullmatch(first_cell))


def is_prose(line: str) -> bool:
    """Whether it has a sentence's worth of words, and no number at its end as a label has."""
    return len(_WORD.findall(line[:2_000])) >= _PROSE and not line.rstrip(' \t,;|"%')[-1].isdigit()


def split(text: str) -> Grid:
    """Find the separator, and cut the text at it."""
    text = re.sub("\r\n?|[\u2028\x85]", "\n", _visible(text)).rstrip("\0").rstrip()
    if control := _CONTROL.search(text):
        row = text.count("\n", 0, control.start()) + 1
        raise InputError(f"Row {row:,} holds the control code {ord(control[0])}. Remove it.")
    text = without_markup(text)
    if "\n" not in text.strip() and text:
        return _one_line(text.strip())
    breaks = text.count("\n")  # some programs leave every other line empty
    check_rows(breaks - text.count("\n\n") - SPARE_ROWS)
    if declared := _DECLARED.match(text):
        text, separator = text[declared.end() - 1 :], declared[1]
    else:
        lines = [line[:20_000] for line in text.split("\n", 5 * SAMPLE)[: 5 * SAMPLE]]
        filled = [line for line in lines if line.strip(' \t,;"') and not is_remark(line)]
        table = [
            line
            for line, below in pairwise([*filled[:SAMPLE], ""])
            if not is_prose(line)
            or (line.count(",") == below.count(",") > 0 and not is_prose(below))
        ]
        enough = sum(bool(re.search(r"\d", line)) for line in table) > 1
        separator = _separator(table if enough else filled[:SAMPLE])
        commas = [line.strip() for line in table if "," in line]
        if separator == _NONE and commas and all(re.fullmatch('"[^"]*"', c) for c in commas):
            separator = ","  # or they would have needed no quotation marks
    check_cells(text.count(separator) if separator.strip(" ") else 0)
    rows = _cut(io.StringIO(text), separator)
    if '"' in text and text.count('"') % 2 and len(rows) <= breaks:
        row = max(range(len(rows)), key=lambda i: sum(map(len, rows[i])))
        raise InputError(f"Row {row + 1:,} opens a quotation mark that is never closed.")
    return Grid(rows, separator)


def _cut(lines: Iterable[str], separator: str) -> Sequence[Row]:
    if separator == "  ":
        return [[tidy(cell) for cell in re.split(r"  +|\t", line.strip())] for line in lines]
    if separator.startswith("last "):  # so many spaces, since a label may have its own
        return [tidy(line).rsplit(" ", int(separator[5:])) for line in lines]
    if separator == " ":
        lines = (line.replace("\t", " ").strip() for line in lines)
    try:
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        # The garbage collector leaves tuples of text alone, but would walk a million lists.
        return [tuple(map(" ".join, map(str.split, row))) for row in reader]
    except (csv.Error, ValueError):
        raise InputError(
            "A cell is far too long. Look for a quotation mark that is never closed."
        ) from None


def _one_line(line: str) -> Grid:
    """A list such as 3, 1, 4, or pairs such as red: 2, green: 5."""
    named = _NAMED.fullmatch(line)
    line = named[1] if named else line
    line = inner[1] if (inner := _BRACKETED.fullmatch(line)) else line
    line = re.sub(r"(?<=\d),? and (?=-?\d)", ", ", line).rstrip(",")
    words = line[:2000].split()[:SAMPLE]
    spaced = len(words) > 1 and all(is_number(word.removesuffix(",")) for word in words)
    separator = next((s for s in "\t;" if s in line), "," if "," in line else " ")
    if separator == "," and ", " not in line and (spaced or _mostly_numbers(words)):
        separator = " "  # as in 1,5 2,5
    elif separator == "," and spaced and (doubtful := [w for w in words if "," in w[:-1]]):
        raise InputError(
            f"{quoted(doubtful[0].rstrip(','))} could be one number or two, since commas also "
            "part the values. Put a space after each comma, or semicolons between the values."
        )
    check_rows(line.count(separator) - SPARE_ROWS)
    cells = [cell.strip("'") for row in _cut([line], separator) for cell in row if cell]
    pairs = [[part.strip("'\" ") for part in re.split("[:=]", cell)] for cell in cells[:SAMPLE]]
    paired = all(len(pair) == 2 and is_number(pair[1]) for pair in pairs)
    if len(cells) < SAMPLE and paired and not _are_times(cells):
        return Grid(pairs, "pairs")
    return Grid([(cell,) for cell in cells], "list")


def _mostly_numbers(words: list[str]) -> bool:
    """One mistyped number must not change how the others are parted."""
    return len(words) > 2 and 2 * sum(map(is_number, words)) > len(words)


def _are_times(lines: list[str]) -> bool:
    """Whether lines like 1:30 are durations, rather than values with their counts."""
    times = [line for line in map(tidy, lines) if DURATION.fullmatch(line)]
    others = [line for line in map(tidy, lines) if ":" in line and not DURATION.fullmatch(line)]
    if not times or any(re.fullmatch(r"-?[\d.]+: ?[\d./]+", line) for line in others):
        return False
    if any(headers.role(line.partition(":")[2], "") for line in others):
        return False
    first = int(times[0].partition(":")[0])
    counted = all(re.fullmatch(rf"{i}:[1-5]\d", time) for i, time in enumerate(times, first))
    return not (counted and len(lines) == len(times) > 2 and first <= 1)


def _separator(lines: list[str]) -> str:
    if any(DURATION.fullmatch(tidy(line)) for line in lines) and not _are_times(lines):
        return ":"
    body = [line for line in lines if re.search(r"\d", line)]
    body = body if 2 * len(body) >= len(lines) else lines
    if all(line.rstrip().endswith(",") for line in body):
        body = [line.rstrip(", ") for line in body]
        if not any(separator in line for line in body for separator in "\t;|"):
            return ","
    for separator in "\t;|":
        if _width(body, separator) > 1:
            return separator
    for separator in ", ":  # a list of numbers over several lines, the last of them short
        rows = _cut(lines, separator)
        numeric = all(is_number(cell) for row in rows for cell in row[:20])
        if numeric and rows and len(rows[0]) > 2 and not is_number(tidy(lines[0])):
            return separator
    if _is_one_column(lines):
        return _NONE
    spaced = [row for row in _cut(body, " ") if len(row) > 1 and all(map(is_number, row))]
    spaced = [row for row in spaced if not all(cell.endswith(",") for cell in row[:-1])]
    if 2 * len(spaced) > len(body) and _width(body, " ") > 1:
        aligned = _width(body, "  ") == _width(body, " ")
        return "  " if aligned and _width(lines[:1], "  ") == _width(body, " ") else " "
    if _width(body, ",") > 1:
        return ","
    ending = Counter(len([*takewhile(is_number, line.split()[::-1])]) for line in body)
    last = max(1, min(ending, key=lambda count: (-ending[count], -count), default=1))
    for separator in (":", "=", "  ", " ", f"last {last}", "last 1"):
        least = int(separator[5:] or 1)
        rows = [row for row in _cut(body, separator) if len(row) > least and is_number(row[-1])]
        # Labels may run across, above one line of numbers.
        across = len(rows) == 1 and len(lines) == 2 and last > 1
        even = len({len(row) for row in (_cut(lines, separator) if across else rows)}) == 1
        most = across or 2 * len(rows) > len(body)
        named = len({row[0] for row in rows}) == len(rows)  # unlike "Type 1", "Type 2"
        if most and even and (named or len(rows[0]) > 2 or separator == "  "):
            return separator
    return " " if _has_spaced_header(lines) else _NONE


def _has_spaced_header(lines: list[str]) -> bool:
    """Whether a line of words heads rows like "4.2 male", which may begin with their numbers."""
    header, *rows = _cut(lines, " ") or [()]
    if not rows or any(map(is_number, header)) or len(set(map(len, rows))) > 1:
        return False
    numeric = any(2 * sum(map(is_number, cells)) > len(rows) for cells in zip(*rows, strict=True))
    return numeric and len(header) > 1 and len(rows[0]) - len(header) in (0, 1)


def _width(lines: list[str], separator: str) -> int:
    """How many cells most rows have, or 1 if the separator is missing from half of them."""
    widths = [len(row) for row in _cut(lines, separator) if len(row) > 1]
    return Counter(widths).most_common(1)[0][0] if 2 * len(widths) > len(lines) else 1


def _is_one_column(lines: list[str]) -> bool:
    """Whether each line is one number, though it may hold a comma or a space."""
    numeric = [is_number(tidy(line)) and not re.search(r'\S"\s*[,\s]\S', line) for line in lines]
    if lines and re.match(r'(?:"")?,\S', lines[0]) and all("," in line for line in lines):
        return False  # the row numbers that R and pandas write have no header
    if not any(numeric):
        return False
    start = numeric.index(True)
    found = [tidy(line) for line, good in zip(lines, numeric, strict=True) if good]
    others = [line for line, good in zip(lines[start:], numeric[start:], strict=True) if not good]
    if 2 * len(found) < len(lines) - start or any(re.search(r"\d", line) for line in others[:-1]):
        return False
    fractions = [number(line.partition(" ")[2]) for line in found if "/" in line]
    if len(fractions) > 1 and abs(sum(fractions) - 1) < 1e-9:
        return False  # "2 1/4" is a value and its probability
    if start:
        parts = [part for part in _cut([lines[start - 1]], ",")[0] if part]
        if len(parts) > 1:
            return sum("," in line for line in found) < len(found) / 2
        pairs = all(re.fullmatch(r"\d+ \d{3}", line) for line in found)
        names = lines[start - 1].split()
        return not (
            len(names) == 2 and (pairs or headers.role(names[1], names[0])) and " " in found[0]
        )
    if any(re.search(r"\d", line) for line in others):
        return False
    halves = [re.fullmatch(r"(-?\d+)[, ](0|[1-9]\d*(?:[./]\d+)?%?)", line) for line in found]
    if all(halves) and len({half[1] for half in halves if half}) > 1:
        first = found[0]
        joint = "+" if "/" in first else "" if reads_two_ways(first) or " " in first else "."
        one = re.sub("[, ]", joint, first)
        two = " and ".join(re.split("[, ]", first))
        header = "value,count" if "," in first else "value count"
        raise InputError(
            f"{quoted(first)} could be the one number {one}, or the two numbers {two}. Put a "
            f"header above it: “value” for one column, or “{header}” for two."
        )
    return True

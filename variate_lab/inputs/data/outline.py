"""What each row of a grid is for, as guessed or as told: header, data, or left out and why."""

import math
import re
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from variate_lab.inputs.data import headers
from variate_lab.inputs.data.cells import is_number, number
from variate_lab.inputs.data.limits import MOST_COLUMNS, SAMPLE, SPARE_ROWS
from variate_lab.inputs.data.record import Skipped, skipping
from variate_lab.inputs.data.splitting import Grid, Row, is_remark
from variate_lab.inputs.data.top import Top, find_top, runs_across, turned, uncommented

_SHOWN_ROWS = 100
_OF_A_SENTENCE = re.compile(r"the|of|from|by|in|for|and|on|is|are|data|.*:", re.IGNORECASE)
_LAST_SHOWN = 5
_LONGEST_SHOWN = 60  # characters of a cell
_ROUNDING = 0.02


@dataclass(frozen=True)
class Layout:
    """What overrules the guesses. Rows count from 1, and a `header` of 0 means none."""

    across: bool | None = None
    header: int | None = None
    kept: frozenset[int] = frozenset()
    dropped: frozenset[int] = frozenset()


@dataclass(frozen=True)
class Outline:
    """The layout that was taken. If the table runs `across`, its rows are the file's columns.

    `shown` holds the first rows, the last and some of the skipped, by their numbers.
    """

    across: bool = False
    header: int = 0
    skipped: tuple[Skipped, ...] = ()
    kept: frozenset[int] = frozenset()
    shown: Mapping[int, Row] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    unsure: bool = False  # the first of a lone column of labels may be its header


def outline_of(grid: Grid, layout: Layout) -> tuple[Outline, Row, list[Row], list[int]]:
    """The outline, the header, and the rows of data with their numbers."""
    rows, notes = grid.rows, grid.notes
    across = runs_across(rows) if layout.across is None else layout.across
    if across:
        rows, above = turned(rows)
        notes += ("The values run across the page, so each was taken as a row.",)
        notes += (f"Left out {above:,} of the lines, as titles or comments.",) if above else ()
    filled = [i for i, row in enumerate(rows, 1) if any(row)]
    marked = (i for i in filled if rows[i - 1][0].startswith(("#", "/", "-", "=", "+")))
    remarks = {i for i in marked if is_remark(rows[i - 1][0])}
    remarks |= {i for i in filled[:SPARE_ROWS] if all(set(c) <= set("-:") for c in rows[i - 1])}
    numbers = [i for i in filled if i not in remarks]
    top = find_top([rows[i - 1] for i in numbers], grid.separator) if numbers else Top(0)
    header = 0 if top.header is None else numbers[top.header]
    start = numbers[top.start] if top.start < len(numbers) else len(rows) + 1
    worded = (i for i in remarks if i < start and any(map(str.isalpha, "".join(rows[i - 1]))))
    comment = max(worded, default=0)
    headless = layout.header is None and not header and start <= len(rows)
    if layout.header is not None and layout.header != header and layout.header <= len(rows):
        start = layout.header + 1 if layout.header else header
        header = layout.header
    elif headless and comment and _names_columns(rows[comment - 1], rows[start - 1]):
        header = comment
    names = rows[header - 1] if header else ()
    if header and start <= len(rows):
        names = uncommented(names, len(next(filter(any, rows[start - 1 :]), ())))
    below = [i for i in numbers if i >= start]
    end = len(below) - _footnotes([rows[i - 1] for i in below])
    totals = _summaries([rows[i - 1] for i in below[:end]], names)
    reasons = {
        "a comment or a ruled line": sorted(remarks - {header}),
        "a title": [i for i in numbers[: len(numbers) - len(below)] if i < (header or start)],
        "more of the header": [i for i in numbers[: len(numbers) - len(below)] if 0 < header < i],
        "the header again": [i for i in below if header and rows[i - 1] == rows[header - 1]],
        "a total or a summary": [below[i] for i in totals],
        "a footnote": below[end:],
    }
    told = layout.kept | layout.dropped
    reasons = {why: [i for i in found if i not in told] for why, found in reasons.items()}
    reasons["left out as you chose"] = [i for i in filled if i in layout.dropped and i != header]
    skipped = skipping("empty", np.setdiff1d(np.arange(1, max(filled, default=1)), filled, True))
    for why, found in reasons.items():
        skipped += skipping(why, found)
    out = {header}.union(*reasons.values())
    used = [i for i in filled if i not in out]
    listed = {*filled[:_SHOWN_ROWS], *filled[-_LAST_SHOWN:]}
    listed.update(i for found in reasons.values() for i in found[:_LAST_SHOWN])
    shown = {i: _cut(rows[i - 1]) for i in sorted(listed)}
    if header:
        shown[header] = _cut(names)
    unsure = top.unsure and layout.header is None and not header
    outline = Outline(across, header, skipped, layout.kept, shown, notes, unsure)
    return outline, names, [rows[i - 1] for i in used], used


def _names_columns(comment: Row, first: Row) -> bool:
    """Whether a comment is the header of rows like the first, and not a few words about them."""
    words = uncommented(comment, len(first))
    if len(words) != len(first) or any(map(_OF_A_SENTENCE.fullmatch, words)):
        return False
    if any(len(word) == 1 or headers.is_usual_header(word) for word in words):
        return True
    counts = len(first) == 2 and first[1].isdigit()  # which a header would put in doubt
    return not counts and not any(map(headers.names_remarks, words))


def row_naming(outline: Outline, name: str) -> int:
    """The first of the top rows that has this cell, or 0. Only the very first can be data."""
    above = {i for skip in outline.skipped for i in skip.rows}
    for i, row in outline.shown.items():
        cells = [*row, *uncommented(row, len(outline.shown.get(i + 1, ())))]
        if headers.plain(name[:_LONGEST_SHOWN]) in map(headers.plain, filter(None, cells)):
            return i
        if i not in above and i != outline.header:
            break
    return 0


def _cut(row: Sequence[str]) -> Row:
    return tuple(cell[:_LONGEST_SHOWN] for cell in row[:MOST_COLUMNS])


def _summaries(body: list[Row], header: Row) -> list[int]:
    """The places of totals and averages. "Average" may as well be a rating, so numbers decide."""
    named = {
        i: kind
        for i in range(max(1, len(body) - SAMPLE), len(body))
        if (kind := headers.summary_named(next(filter(None, body[i]))))
        and any(map(is_number, body[i]))
    }
    named = {i: kind for i, kind in named.items() if kind != "other" or {i - 1, i + 1} & {*named}}
    if len(named) > SAMPLE // 10:
        return []  # a label that many rows have
    if not named and 2 < len(body) < SAMPLE and not body[-1][0]:  # a total with no name
        sums_up = all(row[0] for row in body[:-1]) and _agrees(body[-1], body[:-1], "exact")
        return [len(body) - 1] if sums_up else []
    weighted = any(headers.role(name, "") or headers.may_count(name) for name in header[1:])
    found: list[int] = []
    for i, kind in named.items():
        row = body[i]
        place = next(j for j, cell in enumerate(row) if cell)
        above = [body[j] for j in range(max(0, i - SAMPLE), i) if j not in found]
        last = all(j in named for j in range(i, len(body)))
        if not any(cell and not is_number(cell) for cell in _column(above, place)):
            sums_up = True  # the only word in its column
        elif i > SAMPLE or i - 1 in found or (i + 1 in named and not weighted):
            sums_up = last
        elif kind == "total":
            part = body[found[-1] + 1 : i] if found else above
            sums_up = _agrees(row, above, "most" if last else "sum") or _agrees(row, part, "sum")
        else:
            sums_up = last and not weighted and _agrees(row, above, kind)
        if sums_up:
            found.append(i)
    return found


def _footnotes(rows: list[Row]) -> int:
    """How many of the last rows are remarks below numbers, such as "Source: a survey"."""
    for count, row in enumerate(reversed(rows[-SAMPLE:])):
        first, *others = filter(None, row)
        if not (first[0].isalpha() and (":" in first or (first.count(" ") > 1 and not others))):
            return count if any(map(is_number, row)) else 0
        if others and is_number(others[-1]) and not first.lower().startswith(("source", "note")):
            return count
    return 0


def _column(rows: list[Row], place: int) -> list[str]:
    return [row[place] for row in rows if place < len(row)]


def _agrees(row: Row, above: list[Row], kind: str) -> bool:
    """Whether a number in the row is that summary of its column. "most" allows a wrong total."""
    for place, stated in enumerate(map(number, row[:SAMPLE])):
        values = [v for v in map(number, _column(above, place)) if abs(v) < 1e300]
        if not values or math.isnan(stated):
            continue
        usual = math.fsum(values) / (len(values) if kind == "mean" else 1)
        usual = statistics.median(values) if kind == "median" else usual
        rounded = stated == round(usual) and kind in ("mean", "median")
        slack = 1e-9 if kind == "exact" else _ROUNDING
        if rounded or (usual and math.isclose(stated, usual, rel_tol=slack)):
            return True
        if kind == "most" and stated > max(values) and stated > 0.75 * usual:
            return True
    return False

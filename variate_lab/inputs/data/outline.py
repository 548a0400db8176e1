"""What each row of a grid is for, as guessed or as told: header, data, or left out and why."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from variate_lab.inputs.data import headers
from variate_lab.inputs.data.limits import SPARE_ROWS
from variate_lab.inputs.data.record import Skipped, skipping
from variate_lab.inputs.data.splitting import Grid, Row, is_remark
from variate_lab.inputs.data.summaries import footnotes, summaries
from variate_lab.inputs.data.top import Top, find_top, uncommented
from variate_lab.inputs.data.turning import runs_across, turned

SHOWN_ROWS, SHOWN_COLUMNS = 100, 200
_OF_A_SENTENCE = re.compile(r"the|of|from|by|in|for|and|on|is|are|data|.*:", re.IGNORECASE)
_LAST_SHOWN = 5
_LONGEST_SHOWN = 60  # characters of a cell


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
    remarks = {
        i for i in filled if (rows[i - 1][0] or "x")[0] in "#/-=+" and is_remark(rows[i - 1][0])
    }
    remarks |= {i for i in filled[:SPARE_ROWS] if all(set(c) <= set("-:") for c in rows[i - 1])}
    numbers = [i for i in filled if i not in remarks]
    top = find_top([rows[i - 1] for i in numbers], grid.separator) if numbers else Top(0)
    header = 0 if top.header is None else numbers[top.header]
    start = numbers[top.start] if top.start < len(numbers) else len(rows) + 1
    names = rows[header - 1] if header else ()
    comment = max(
        (i for i in remarks if i < start and any(map(str.isalpha, "".join(rows[i - 1])))), default=0
    )
    headless = layout.header is None and not header and start <= len(rows)
    if layout.header is not None and layout.header != header and layout.header <= len(rows):
        start = layout.header + 1 if layout.header else header
        header = layout.header
        names = rows[header - 1] if header else ()
    elif headless and comment and _names_columns(rows[comment - 1], rows[start - 1]):
        header, names = comment, rows[comment - 1]
    if header and start <= len(rows):
        names = uncommented(names, len(next(filter(any, rows[start - 1 :]), ())))
    below = [i for i in numbers if i >= start]
    end = len(below) - footnotes([rows[i - 1] for i in below])
    totals = summaries([rows[i - 1] for i in below[:end]], names)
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
    listed = {*filled[:SHOWN_ROWS], *filled[-_LAST_SHOWN:]}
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
    return tuple(cell[:_LONGEST_SHOWN] for cell in row[:SHOWN_COLUMNS])

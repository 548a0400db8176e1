"""Rows that sum up the rows above them. "Average" may as well be a rating, so numbers decide."""

import math
import statistics

from variate_lab.inputs.data import headers
from variate_lab.inputs.data.cells import is_number, number
from variate_lab.inputs.data.splitting import Row

_SEARCHED = 300  # rows at the end
_ROUNDING = 0.02


def summaries(body: list[Row], header: Row) -> list[int]:
    """The places of totals, subtotals and averages."""
    named = {
        i: kind
        for i in range(max(1, len(body) - _SEARCHED), len(body))
        if (kind := headers.summary_named(next(filter(None, body[i]))))
        and any(map(is_number, body[i]))
    }
    named = {i: kind for i, kind in named.items() if kind != "other" or {i - 1, i + 1} & {*named}}
    if len(named) > _SEARCHED // 10:
        return []  # a label that many rows have
    if not named and 2 < len(body) < _SEARCHED and not body[-1][0]:  # a total with no name
        sums_up = all(row[0] for row in body[:-1]) and _agrees(body[-1], body[:-1], "exact")
        return [len(body) - 1] if sums_up else []
    weighted = any(headers.role(name, "") or headers.may_count(name) for name in header[1:])
    found: list[int] = []
    for i, kind in named.items():
        row = body[i]
        place = next(j for j, cell in enumerate(row) if cell)
        above = [body[j] for j in range(max(0, i - _SEARCHED), i) if j not in found]
        last = all(j in named for j in range(i, len(body)))
        if not any(cell and not is_number(cell) for cell in _column(above, place)):
            sums_up = True  # the only word in its column
        elif i > _SEARCHED or i - 1 in found or (i + 1 in named and not weighted):
            sums_up = last
        elif kind == "total":
            part = body[found[-1] + 1 : i] if found else above
            sums_up = _agrees(row, above, "most" if last else "sum") or _agrees(row, part, "sum")
        else:
            sums_up = last and not weighted and _agrees(row, above, kind)
        if sums_up:
            found.append(i)
    return found


def footnotes(rows: list[Row]) -> int:
    """How many of the last rows are remarks below numbers, such as "Source: a survey"."""
    for count, row in enumerate(reversed(rows[-_SEARCHED:])):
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
    for place, stated in enumerate(map(number, row[:_SEARCHED])):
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

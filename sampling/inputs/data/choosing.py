"""Which column holds the values, and which their probabilities or counts."""

from dataclasses import dataclass
from numbers import Integral

import numpy as np

from sampling.errors import InputError
from sampling.inputs.data import headers
from sampling.inputs.data.cells import is_number, number
from sampling.inputs.data.named_columns import NamedColumns
from sampling.inputs.data.record import quoted

_SAMPLE = 2_000


@dataclass(frozen=True)
class Choice:
    """Two columns by their places. `doubt` says why it is only a guess, if it is."""

    values: int
    weights: int | None = None
    role: str = ""
    doubt: str = ""


def find(sheet: NamedColumns, wanted: str | int) -> int:
    """A column by its name in any letter case, or by its place from 0."""
    if isinstance(wanted, Integral) and 0 <= int(wanted) < len(sheet.names):
        return int(wanted)
    if str(wanted) in sheet.names:
        return sheet.names.index(str(wanted))
    keys = [headers.plain(name) for name in sheet.names]
    if headers.plain(str(wanted)) in keys:
        return keys.index(headers.plain(str(wanted)))
    raise InputError(f"There is no column {quoted(str(wanted))}. There are: {_listed(sheet)}.")


def choose(sheet: NamedColumns, column: str | int | None = None) -> Choice:
    """The columns that the headers and the numbers point to."""
    asked = None if column is None else find(sheet, column)
    every = range(len(sheet.names))
    cells = [[cell for cell in sheet.cells(i, _SAMPLE) if cell] for i in every]
    numeric = [i for i in every if 2 * sum(map(is_number, cells[i][:50])) > len(cells[i][:50])]
    headed = any(sheet.headers)
    useful = [i for i in every if i == asked or not (headed and _is_index(sheet, i, cells[i]))]
    useful = [i for i in useful if i == asked or not headers.names_remarks(sheet.headers[i])]
    useful = useful or list(every)
    if len(useful) == 1 < len(every) and headers.role(sheet.headers[useful[0]], ""):
        useful = sorted({0, *useful})  # the row numbers are the values
    if len(useful) == 1:
        return Choice(useful[0])

    def beside(i: int) -> str | None:
        others = [sheet.headers[j] for j in useful if j != i]
        return others[0] if len(others) == 1 else next(filter(headers.names_values, others), None)

    roles = {i: headers.role(sheet.headers[i], beside(i)) for i in useful if i in numeric}
    if len(useful) == 2 and all(roles.get(i) for i in useful):
        roles[useful[0]] = ""  # as in "n, probability"
    if asked is not None and roles.get(asked):
        return Choice(asked)
    rest = [i for i in useful if not roles.get(i)] or useful[:1]
    named = [i for i in rest if headers.names_values(sheet.headers[i])]
    values = asked if asked is not None else (named or [i for i in rest if i in numeric] or rest)[0]
    sure = asked is not None or len(rest) == 1 or len(named) == 1
    doubt = f"There are several columns: {_listed(sheet)}. Say which one holds the values."
    for role in ("counts", "probabilities", "weights", "running"):
        if found := [i for i in roles if roles[i] == role and i != values]:
            if len(found) > 1:
                sure, doubt = False, f"Several columns hold {role}. Say which one to use."
            return Choice(values if sure else rest[0], found[0], role, "" if sure else doubt)
    if len(useful) == 2 and useful[1] in numeric and asked in (None, useful[0]):
        first, second = useful
        role = _role_by_numbers(cells[second], headed)
        distinct = len(set(cells[first])) == len(cells[first])
        if role == "probabilities" or (role and distinct and not headed and asked is None):
            return Choice(first, second, role)
        if role and distinct and asked is None and first not in numeric:
            return Choice(first, second, role, doubt)
    return Choice(values, doubt="" if sure else doubt)


def _role_by_numbers(cells: list[str], headed: bool) -> str:
    found = np.array([number(cell) for cell in cells])
    found = found[np.isfinite(found)]
    if not len(found) or found.min() < 0 or found.max() > 1e15:
        return ""
    if np.all(found == np.round(found)):
        return "counts"
    near = abs(found.sum() - 1) < (1e-9 if headed else 0.5)
    return "probabilities" if near or (not headed and len(found) < 30 and found.max() <= 1) else ""


def _is_index(sheet: NamedColumns, column: int, cells: list[str]) -> bool:
    """Whether a column only numbers the rows."""
    counting = any(cells == [str(i + start) for i in range(len(cells))] for start in (0, 1))
    return counting and headers.names_an_index(sheet.headers[column])


def _listed(sheet: NamedColumns) -> str:
    more = f" and {len(sheet.names) - 12} more" if len(sheet.names) > 12 else ""
    return ", ".join(map(quoted, sheet.names[:12])) + more

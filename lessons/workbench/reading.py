"""A table under the visitor's choices: its sheet, its layout, its columns, and what is missing."""

import re
import threading
from collections.abc import Mapping
from contextlib import nullcontext
from dataclasses import dataclass, field, replace

from sampling import InputError
from variate_lab.inputs.data.cells import number
from variate_lab.inputs.data.choosing import ALL, NONE, Choice, choose, find, is_column
from variate_lab.inputs.data.named_columns import LayoutError, NamedColumns, lay_out
from variate_lab.inputs.data.outline import Layout, Outline
from variate_lab.inputs.data.record import Data
from variate_lab.inputs.data.rows import is_workbook, read_grid
from variate_lab.inputs.data.tables import SumError, tabulate
from variate_lab.stage.numbers import spelled

# The link's keys. A new answer to one makes those that follow meaningless.
CHOICES = ("sheet", "runs", "header", "rows", "column", "weights", "missing")
_LARGE = 200_000  # bytes
_ONE_AT_A_TIME = threading.Lock()  # reading a large file takes seconds, and much memory
_MOST_KEPT = 2  # readings of one file; each can take 24 MB
_MOST_LISTED = 400  # rows or codes in one choice


@dataclass(frozen=True)
class Read:
    """As far as the reading got. `problem` says what stopped it, or what was mended in `data`.

    `taken` spells the choices that held, with the sheet and the columns even if they were guessed.
    """

    taken: Mapping[str, str] = field(default_factory=dict)
    sheets: tuple[str, ...] = ()
    outline: Outline | None = None
    columns: NamedColumns | None = None
    choice: Choice | None = None
    data: Data | None = None
    problem: str = ""
    lack: str = ""


@dataclass(frozen=True, eq=False)
class Reader:
    """A text or a file, which remembers its last readings."""

    content: str | bytes
    _laid_out: dict[tuple[str, ...], Read] = field(default_factory=dict)
    _read: dict[tuple[str, ...], Read] = field(default_factory=dict)

    def read(self, texts: Mapping[str, str]) -> Read:
        """A choice that doesn't fit the table is passed over."""
        asked = _key(texts)
        if asked not in self._read:
            large = len(self.content) > _LARGE or is_workbook(self.content)
            with _ONE_AT_A_TIME if large else nullcontext():
                laid = self._laid_out.get(asked[:4]) or _lay_out(self.content, texts)
                read = _tabulate(laid, texts)
            self._laid_out.clear()
            self._laid_out.update({asked[:4]: laid, _key(laid.taken)[:4]: laid})
            for old in list(self._read)[: -2 * (_MOST_KEPT - 1)]:
                del self._read[old]
            self._read.update({asked: read, _key(read.taken): read})
        return self._read[asked]


def _key(texts: Mapping[str, str]) -> tuple[str, ...]:
    return tuple(texts.get(key, "") for key in CHOICES)


def rows_in(text: str) -> set[int]:
    """The rows in a text such as 3_-7: put back if positive, and left out if negative."""
    parts = text.split("_")[:_MOST_LISTED]
    return {int(part) for part in parts if re.fullmatch("-?[1-9][0-9]{0,6}", part)}


def spell_rows(rows: set[int]) -> str:
    return "_".join(map(str, sorted(rows, key=abs)))


def _lay_out(content: str | bytes, texts: Mapping[str, str]) -> Read:
    sheet = texts.get("sheet") or None if is_workbook(content) else None
    try:
        grid = read_grid(content, sheet)
    except InputError as error:
        return _lay_out(content, {}) if sheet else Read(problem=str(error))
    header, rows = texts.get("header", ""), rows_in(texts.get("rows", ""))
    layout = Layout(
        {"across": True, "down": False}.get(texts.get("runs", "")),
        int(header) if re.fullmatch("[0-9]{1,7}", header) else None,
        frozenset(row for row in rows if row > 0),
        frozenset(-row for row in rows if row < 0),
    )
    taken = {
        "sheet": grid.sheet if len(grid.sheets) > 1 else "",
        "runs": "" if layout.across is None else texts["runs"],
        "header": "" if layout.header is None else header,
        "rows": spell_rows(rows),
    }
    read = Read({key: text for key, text in taken.items() if text}, grid.sheets, lack=grid.lack)
    try:
        with grid.explaining():
            columns = lay_out(grid, layout)
    except InputError as error:
        outline = error.outline if isinstance(error, LayoutError) else Outline(bool(layout.across))
        choosable = outline.shown or read.taken
        return replace(read, outline=outline if choosable else None, problem=str(error))
    return replace(read, outline=columns.outline, columns=columns)


def _tabulate(read: Read, texts: Mapping[str, str]) -> Read:
    if not (columns := read.columns):
        return read
    choice, names = _choose(columns, texts), columns.names
    taken = dict(read.taken)
    if len(names) > 1:
        taken["column"] = ALL if choice.pooled else names[choice.values]
        taken["weights"] = NONE if choice.weights is None else names[choice.weights]
    listed = map(number, texts.get("missing", "").split("_")[:_MOST_LISTED])
    codes = sorted({code for code in listed if abs(code) < 1e300})
    if codes:
        taken["missing"] = "_".join(map(spelled, codes))
    read = replace(read, taken=taken, choice=choice)
    try:
        return replace(read, data=tabulate(columns, choice, codes))
    except SumError as error:
        return replace(read, data=error.rescaled, problem=error.fact)
    except InputError as error:
        return replace(read, problem=f"{error} {read.lack}".strip())


def _choose(columns: NamedColumns, texts: Mapping[str, str]) -> Choice:
    """A column keeps the role that was guessed for it, whether or not the link spells it out."""
    column, weights = texts.get("column", ""), texts.get("weights", "")
    choice = choose(columns)
    if column and column != NONE and is_column(columns, column):
        if column == ALL:
            return choose(columns, ALL)
        if choice.pooled or find(columns, column) != choice.values:
            choice = choose(columns, column)
    if not weights or weights == ALL or not is_column(columns, weights):
        return choice
    if weights == NONE:
        return replace(choice, weights=None, role="")
    if find(columns, weights) in (choice.values, choice.weights):
        return choice
    return choose(columns, choice.values, weights)

"""A table under the visitor's choices: its sheet, its layout, its columns, and what is missing."""

import re
import threading
from collections.abc import Mapping
from contextlib import nullcontext, suppress
from dataclasses import dataclass, field, replace

from lessons.authoring import spelled
from sampling import InputError
from variate_lab.inputs.data.cells import number
from variate_lab.inputs.data.choosing import ALL, NONE, Choice, choose, limits_at, place_of
from variate_lab.inputs.data.named_columns import LayoutError, NamedColumns, lay_out
from variate_lab.inputs.data.outline import Layout, Outline
from variate_lab.inputs.data.record import KEEP, Answers, Data, Question
from variate_lab.inputs.data.rows import read_grid
from variate_lab.inputs.data.tables import tabulate
from variate_lab.inputs.data.workbook import is_workbook

# The link's keys. A new answer to one makes those that follow meaningless.
CHOICES = ("sheet", "runs", "header", "rows", "column", "weights", "missing", "labels", "rescale")
_LARGE = 200_000  # bytes
_ONE_AT_A_TIME = threading.Lock()  # reading a large file takes seconds, and much memory
_MOST_KEPT = 2  # readings of one file; each can take 24 MB
_MOST_LISTED = 400  # rows or codes in one choice


@dataclass(frozen=True)
class Read:
    """As far as the reading got. `problem` says what stopped it, which may be a `question`.

    `taken` spells the choices that held, with the sheet and the columns even if they were guessed.
    """

    taken: Mapping[str, str] = field(default_factory=dict)
    sheets: tuple[str, ...] = ()
    outline: Outline | None = None
    columns: NamedColumns | None = None
    choice: Choice | None = None
    data: Data | None = None
    problem: str = ""
    question: Question | None = None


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
    return (*(texts.get(key, "") for key in CHOICES), str("classes" in texts))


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
    read = Read({key: text for key, text in taken.items() if text}, grid.sheets)
    try:
        columns = lay_out(grid, layout)
    except InputError as error:
        outline = error.outline if isinstance(error, LayoutError) else Outline(bool(layout.across))
        choosable = outline.shown or read.taken
        return replace(read, outline=outline if choosable else None, problem=str(error))
    return replace(read, outline=columns.outline, columns=columns)


def _tabulate(read: Read, texts: Mapping[str, str]) -> Read:
    if not (columns := read.columns):
        return read
    answers, taken = _answers(texts)
    taken |= read.taken
    names, choice = columns.names, None
    column, weights = (_named(columns, texts.get(key, "")) for key in ("column", "weights"))
    column = None if column == NONE else column
    weights = None if weights in (ALL, column) or column == ALL else weights
    if len(names) > 1:  # these stay while a question about the other one is open
        taken |= {key: text for key, text in [("column", column), ("weights", weights)] if text}
    try:
        choice = _choose(columns, column, weights, classes="classes" in texts)
        if len(names) > 1:
            taken["column"] = ALL if choice.pooled else names[choice.values[0]]
            taken["weights"] = NONE if choice.weights is None else names[choice.weights]
        if len(choice.values) == 2 and not choice.pooled:
            taken["classes"] = texts.get("classes", "labels")
        return replace(read, taken=taken, choice=choice, data=tabulate(columns, choice, answers))
    except InputError as error:
        question = error if isinstance(error, Question) else None
        problem = question.words if question else str(error)
        question = question and question.with_traceback(None)  # which would hold the cells
        return replace(read, taken=taken, choice=choice, problem=problem, question=question)


def _answers(texts: Mapping[str, str]) -> tuple[Answers, dict[str, str]]:
    """The answers among the settings, and how a link spells them."""
    listed = texts.get("missing", "").split("_")[:_MOST_LISTED]
    codes = sorted({code for code in map(number, listed) if abs(code) < 1e300})
    labels = {"1": True, "0": False}.get(texts.get("labels", ""))
    answers = Answers(tuple(codes), KEEP in listed, labels, texts.get("rescale") == "1")
    taken = {
        "missing": "_".join([*map(spelled, codes), *[KEEP] * answers.keep]),
        "labels": "" if labels is None else texts["labels"],
        "rescale": "1" * answers.rescale,
    }
    return answers, {key: text for key, text in taken.items() if text}


def _named(columns: NamedColumns, text: str) -> str | None:
    """The column's own name, or None if the table has no such column."""
    if text in (ALL, NONE):
        return text
    place = place_of(columns, text) if text else None
    return None if place is None else columns.names[place]


def _choose(
    columns: NamedColumns, column: str | None, weights: str | None, *, classes: bool
) -> Choice:
    """A column named "From" gives its own numbers, unless the link speaks of `classes`."""
    if column and weights is None:
        with suppress(Question):  # the column that would be taken anyway keeps its weights
            usual = choose(columns)
            if usual.weights is not None and columns.names[usual.values[0]] == column:
                weights = columns.names[usual.weights]
    choice = choose(columns, column, weights)
    if classes and choice.weights is not None:
        limits = limits_at(columns, choice.values[0])
        return choice if choice.weights in limits else replace(choice, values=limits)
    return choice

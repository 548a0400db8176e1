"""The visitor's table as she has it, marked with how it was read, and with a way to say otherwise.

Every action is a set of edits to the stage's settings. The component `grid.js` draws it.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import zip_longest

import numpy as np

from lessons.workbench.reading import Read, rows_in, spell_rows
from variate_lab.inputs.data.choosing import ALL, NONE
from variate_lab.inputs.data.named_columns import lettered
from variate_lab.inputs.data.outline import Outline
from variate_lab.inputs.data.record import KEEP, Skipped

_MOST_COLUMNS = 30  # besides the chosen ones; the list on stage has them all
_CODED = "a code for “missing”"


@dataclass(frozen=True)
class Action:
    """A button. `name` says it in full, and `on` whether it holds already, if it can."""

    label: str
    name: str
    edits: Mapping[str, str]
    on: bool | None = None


@dataclass(frozen=True)
class Cell:
    """`mark` is "header", "values", "weights" or "out"; "line" heads a row, and "top" a column."""

    text: str = ""
    mark: str = ""
    actions: list[Action] = field(default_factory=list)


@dataclass(frozen=True)
class Marked:
    """`choices` are groups of buttons, each under its label."""

    choices: dict[str, list[Action]]
    cells: list[list[Cell]]
    more: str = ""


def marked(read: Read) -> Marked:
    assert read.outline
    outline = read.outline
    roles = _roles(read)
    width = max(map(len, outline.shown.values()), default=0)
    places = [i for i in range(width) if any(i < len(r) and r[i] for r in outline.shown.values())]
    places = [
        p for i, p in enumerate(places) if i < _MOST_COLUMNS or (p in roles and len(roles) < 3)
    ]
    cells = [[Cell(mark="top"), *(_top(read, place, roles) for place in places)]]
    skipped = read.data.reading.skipped if read.data else outline.skipped
    whole_rows = outline.skipped if read.choice and read.choice.pooled else skipped
    empty = next((skip.every for skip in skipped if skip.reason == "empty"), np.zeros(0))
    reasons, last = _reasons(outline, whole_rows), 0
    for number, row in outline.shown.items():
        if number - last - 1 > np.count_nonzero((last < empty) & (empty < number)):
            cells.append([Cell("…", "line")])
        last, why = number, reasons.get(number, "")
        whole = "header" if number == outline.header else "out" if why else ""
        texts = [row[place] if place < len(row) else "" for place in places]
        marks = [whole or roles.get(place, "out" if roles else "") for place in places]
        cells.append([_line(read, number, why), *map(Cell, texts, marks)])
    lines = zip_longest(*cells, fillvalue=Cell())
    cells = [list(line) for line in (lines if outline.across else zip(*lines, strict=True))]
    hidden = len(read.columns.places) - len(places) if read.columns else 0
    more = f"{hidden} more columns are in the list above the picture." if hidden > 0 else ""
    return Marked(_choices(read), cells, more)


def _roles(read: Read) -> dict[int, str]:
    """What each used column is, by its place in the file."""
    if not (read.columns and read.choice):
        return {}
    choice, places = read.choice, read.columns.places
    roles = {places[i]: "values" for i in choice.values}
    return roles if choice.weights is None else roles | {places[choice.weights]: "weights"}


def _reasons(outline: Outline, skipped: tuple[Skipped, ...]) -> dict[int, str]:
    shown = np.array(list(outline.shown), int)
    return {row: s.reason for s in skipped for row in shown[np.isin(shown, s.every)].tolist()}


def _choices(read: Read) -> dict[str, list[Action]]:
    assert read.outline
    choices = {}
    if sheet := read.taken.get("sheet"):
        choices["Sheet"] = [Action(s, f"Sheet {s}", {"sheet": s}, s == sheet) for s in read.sheets]
    choices["Values run"] = [
        Action(way, f"Values run {way}", {"runs": way}, read.outline.across == (way == "across"))
        for way in ("down", "across")
    ]
    if read.columns and read.choice and "column" in read.taken:
        one, pooled = read.columns.names[read.choice.values[0]], read.choice.pooled
        line = "one line" if read.outline.across else "one column"
        choices["Take"] = [
            Action(line, f"Take {line}", {"column": one}, not pooled),
            Action("all cells", "Take all cells as observations", {"column": ALL}, pooled),
        ]
    if codes := read.taken.get("missing"):
        back = "Ask again" if KEEP in codes else f"Put back {codes.replace('_', ', ')}"
        choices["Missing"] = [Action(back, back, {"missing": "" if KEEP in codes else KEEP})]
    for key, label in [("labels", "Words among numbers"), ("rescale", "Rescaling")]:
        if key in read.taken:
            choices[label] = [Action("Ask again", f"{label}: ask again", {key: ""})]
    return choices


def _top(read: Read, place: int, roles: Mapping[int, str]) -> Cell:
    letters = lettered(place).split()[1]
    if not read.columns or len(read.columns.names) == 1 or place not in read.columns.places:
        return Cell(letters, "top")
    name = read.columns.names[read.columns.places.index(place)]
    column, weights = read.taken.get("column"), read.taken.get("weights", NONE)
    # Each button takes its column from the other role, if it has that.
    as_values = {"column": name} | ({} if weights in (name, NONE) else {"weights": weights})
    as_weights = {"weights": NONE if weights == name else name}
    if column in (name, ALL):
        others = [other for other in read.columns.names if other != name]
        as_weights["column"] = weights if weights in others else others[0]
    actions = [
        Action("values", f"{name} as values", as_values, roles.get(place) == "values"),
        Action("weights", f"{name} as weights", as_weights, weights == name),
    ]
    return Cell(letters, "top", actions)


def _line(read: Read, number: int, why: str) -> Cell:
    assert read.outline
    heads = number == read.outline.header
    header = Action(
        "header", f"Row {number} as header", {"header": str(number * (not heads))}, heads
    )
    if heads:
        return Cell(f"{number:,}", "line", [header])
    rows = rows_in(read.taken.get("rows", ""))
    # A second press takes the first back, and so leaves the row to the guess.
    told = rows & {number, -number}
    edits = {"rows": spell_rows(rows - told if told else rows | {number if why else -number})}
    verb = "put back" if why else "leave out"
    toggle = Action(
        verb, f"{verb.capitalize()} row {number}", {"missing": KEEP} if why == _CODED else edits
    )
    return Cell(f"{number:,}: {why}" if why else f"{number:,}", "line", [header, toggle])

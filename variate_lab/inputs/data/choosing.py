"""Which column holds the values, and which their probabilities or counts."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from sampling.errors import InputError
from variate_lab.inputs.data import headers
from variate_lab.inputs.data.cells import is_number, number
from variate_lab.inputs.data.limits import MOST_ROUNDING
from variate_lab.inputs.data.named_columns import NamedColumns, lettered
from variate_lab.inputs.data.record import Button, Question, quoted

ALL, NONE = "*", "-"  # in place of a column's name: all cells as observations; no weights
_SAMPLE = 2_000  # rows that are looked at
_MOST_BUTTONS = 6
_ALIKE = 0.02  # the least p-value at which the columns of a block count as one sample


@dataclass(frozen=True)
class Choice:
    """The places of the columns that hold the values, and of their weights.

    Several columns of values are `pooled` as observations, or else are the limits of classes.
    """

    values: tuple[int, ...]
    weights: int | None = None
    pooled: bool = False


def place_of(sheet: NamedColumns, wanted: str | int) -> int | None:
    """A column by its name in any letter case, by its letters, or by its place from 0."""
    place = headers.place_of(sheet.names, wanted)
    if place is None and isinstance(wanted, str):
        return headers.place_of(tuple(map(lettered, sheet.places)), wanted)
    return place


def _find(sheet: NamedColumns, wanted: str | int | None) -> int | None:
    if wanted is None or (wanted in (ALL, NONE) and wanted not in sheet.names):
        return None
    if (place := place_of(sheet, wanted)) is None:
        raise headers.not_among("column", wanted, sheet.names)
    return place


def choose(
    sheet: NamedColumns, column: str | int | None = None, weights: str | int | None = None
) -> Choice:
    """The columns that are named, or that the table leaves in no doubt. Otherwise this asks."""
    if sheet.outline.unsure and column is None:
        first = sheet.cells(0, 1)[0]
        raise Question(
            f"Is {quoted(first)} in the first row a header or a label?",
            f"Say column={first[:60]!r} if it is a header, or column=0 if it is a label.",
            Button("It is the header", "header", str(sheet.rows[0])),
            Button("It is a label", "header", "0"),
        )
    values, weighing = _find(sheet, column), _find(sheet, weights)
    table = _Table(sheet, values)
    if values is None and column == ALL and weighing is not None:
        raise InputError("With all cells as observations, none is left for weights.")
    if values is None and weighing is None and (column == ALL or table.is_block()):
        columns = [i for i in table.useful if i in table.numeric] or table.useful
        return Choice(tuple(columns), pooled=True)
    if weights is None:
        weighing = table.weights(values)
    choice = Choice(table.values(weighing) if values is None else (values,), weighing)
    if weighing in choice.values:
        raise InputError("The values and their weights must be in different columns.")
    return choice


class _Table:
    """What the top of each column shows. Row numbers and remarks are not `useful`."""

    def __init__(self, sheet: NamedColumns, asked: int | None) -> None:
        self.sheet, names = sheet, sheet.headers
        self.headed, every = any(names), range(len(names))
        self.cells = [[cell for cell in sheet.cells(i, _SAMPLE) if cell] for i in every]
        tops = [cells[:50] for cells in self.cells]
        self.numeric = [i for i in every if 2 * sum(map(is_number, tops[i])) > len(tops[i])]

        def passed_over(i: int) -> bool:
            index = self.headed and headers.names_an_index(names[i]) and self._counts_rows(i)
            return i != asked and (index or headers.names_remarks(names[i]))

        useful = [i for i in every if not passed_over(i)] or list(every)
        weighing = all(headers.role(names[i], "") for i in useful)
        if weighing and (names[0] or any(headers.role(names[i]) for i in useful)):
            useful = sorted({0, *useful})  # beside counts, the row numbers may be the values

        def beside(i: int) -> str | None:
            others = [names[j] for j in useful if j != i]
            named = filter(headers.names_values, others)
            return others[0] if len(others) == 1 else next(named, None)

        self.useful = useful
        self.roles = {i: headers.role(names[i], beside(i)) for i in useful if i in self.numeric}
        if len(useful) == 2 and all(self.roles.get(i) for i in useful):
            self.roles[useful[0]] = ""  # as in "n, probability"

    def _counts_rows(self, column: int) -> bool:
        cells = [cell.removesuffix(".0") for cell in self.cells[column]]
        return any(cells == [str(i + start) for i in range(len(cells))] for start in (0, 1))

    def _numbers(self, column: int) -> list[float]:
        return [x for x in map(number, self.cells[column]) if abs(x) < 1e300]

    def weights(self, values: int | None) -> int | None:
        """The column that its header names as weights, or a second column that can only be so."""
        if len(self.useful) == 1 or (values is not None and self.roles.get(values)):
            return None
        for role in ("counts", "probabilities", "weights", "running"):
            names = [self.sheet.names[i] for i in self.roles if self.roles[i] == role]
            if len(names) > 1:
                buttons = [Button(name, "weights", name) for name in names[:_MOST_BUTTONS]]
                advice = f"Say which, as in weights={names[0]!r}."
                raise Question(f"Which column holds the {role}?", advice, *buttons)
            if names:
                found = self.sheet.names.index(names[0])
                if values is None and self._is_series(found):
                    raise self._which_column()
                return found
        first, second, *others = self.useful
        if others or values not in (None, first) or second not in self.numeric:
            return None
        found_numbers = self._numbers(second)
        if not found_numbers or min(found_numbers) < 0:
            return None
        if not all(x.is_integer() for x in found_numbers):
            short = not self.headed and len(found_numbers) < 30 and max(found_numbers) <= 1
            return second if short or abs(sum(found_numbers) - 1) <= MOST_ROUNDING else None
        if len(set(self.cells[first])) < len(self.cells[first]) or self._is_series(second):
            return None
        if self.headed:
            return second if headers.may_count(self.sheet.headers[second]) else None
        steps = {low < high for low, high in pairwise(self._numbers(first))}
        return second if values is None and len(steps) < 2 else None  # a table is in order

    def _is_series(self, counts: int) -> bool:
        """Whether it is like "Year, Count", whose counts may well be the observations."""
        first, names = self.useful[0], self.sheet.headers
        return first in self.numeric and headers.name_a_series(names[first], names[counts])

    def values(self, weights: int | None) -> tuple[int, ...]:
        """The only column that can hold the values, or a pair such as "From" and "To"."""
        others = [i for i in range(len(self.cells)) if i != weights] or [0]
        rest = [i for i in others if i in self.useful and not self.roles.get(i)] or others
        if len(rest) == 1 or (weights is not None and limits_at(self.sheet, rest[0]) == (*rest,)):
            return tuple(rest)
        named = [i for i in rest if headers.names_values(self.sheet.headers[i])]
        if len(named) == 1 and (weights is not None or set(self.numeric) <= set(named)):
            return (named[0],)
        raise self._which_column()

    def _unlikeliness(self, column: int) -> tuple[bool, ...]:
        return bool(self.roles.get(column)), column not in self.useful, column not in self.numeric

    def _which_column(self) -> Question:
        names = self.sheet.names
        likely = sorted(range(len(names)), key=self._unlikeliness)[:_MOST_BUTTONS]
        buttons = [Button(names[i], "column", names[i]) for i in likely]
        advice = f"Say which, as in column={names[likely[0]]!r}."
        if len(self.useful) == 2 and self.useful[1] in self.numeric:
            values, counts = (names[i] for i in self.useful)
            if self._is_series(self.useful[1]) and self.roles.get(self.useful[1]):
                del buttons[0]  # it would bring the counts, as the next button does
            buttons.append(Button(f"{values}, counted by {counts}", "weights", counts))
            advice += f" If {quoted(counts)} counts the values, say weights={counts!r}."
        if len(self.numeric) > 1:
            buttons.append(Button("All cells", "column", ALL))
            advice += f" If every cell is an observation, say column={ALL!r}."
        if len(self.sheet.rows) == 2 < len(names) and not self.headed:
            buttons.append(Button("The second line counts the first", "runs", "across"))
            advice += " If the second line counts the first, begin them with “x” and “count”."
        words = f"There are several columns: {headers.listing(names)}. Which holds the values?"
        return Question(words, advice, *buttons)

    def is_block(self) -> bool:
        """Whether the columns look like one sample, cut into lines to fit the page."""
        lengths = list(map(len, self.cells))
        if self.headed or len(lengths) == 1:
            return False
        if self.sheet.outline.across and self.sheet.packed[-1].endswith("\n"):
            return True  # lines too long to be rows, the last of them short
        if len(self.numeric) < len(lengths) or len(lengths) < 3:
            return False
        if lengths == sorted(lengths, reverse=True) and lengths[0] > lengths[-1]:
            return True
        columns = [self._numbers(i)[:100] for i in self.numeric]
        if not all(columns) or np.ptp(np.concatenate(columns)) == 0:
            return True
        if lengths[0] == 2 and all(low[0] < high[0] for low, high in pairwise(columns)):
            return False  # perhaps values, above their counts
        from scipy.stats import kruskal  # which is slow to load

        numbered = lengths[0] > 2 and self._counts_rows(0)
        return not numbered and bool(kruskal(*columns).pvalue > _ALIKE)


def limits_at(sheet: NamedColumns, column: int) -> tuple[int, ...]:
    """The column, and the next one too if they hold the lower and upper limits of classes."""
    pair = sheet.headers[column : column + 2]
    limits = pair[1:] and headers.name_limits(*pair) and any(map(is_number, sheet.cells(column, 2)))
    return (column, column + 1) if limits else (column,)

"""Which column holds the values, and which their probabilities or counts."""

import math
from dataclasses import dataclass, replace

import numpy as np

from sampling.errors import InputError
from variate_lab.inputs.data import headers
from variate_lab.inputs.data.cells import is_number, number
from variate_lab.inputs.data.named_columns import NamedColumns, lettered
from variate_lab.inputs.data.record import quoted

ALL, NONE = "*", "-"  # in place of a column's name: all cells as observations; no weights
_SAMPLE = 2_000
_BLOCK = 100  # rows from which columns are compared


@dataclass(frozen=True)
class Choice:
    """Two columns by their places, or the columns whose cells are `pooled` as observations.

    `doubt` says why it is only a guess, if it is, and which argument would settle it.
    """

    values: int
    weights: int | None = None
    role: str = ""
    doubt: str = ""
    pooled: tuple[int, ...] = ()

    def value_columns(self, sheet: NamedColumns) -> tuple[int, ...]:
        """Beside weights, a column of lower limits brings the upper ones with it."""
        pair = sheet.headers[self.values : self.values + 2]
        if self.weights not in (None, self.values + 1) and pair[1:] and headers.name_limits(*pair):
            return self.values, self.values + 1
        return self.pooled or (self.values,)


def _place(sheet: NamedColumns, wanted: str | int) -> int | None:
    place = headers.place_of(sheet.names, wanted)
    if place is None and isinstance(wanted, str):
        return headers.place_of(tuple(map(lettered, sheet.places)), wanted)
    return place


def is_column(sheet: NamedColumns, wanted: str | int) -> bool:
    return wanted in (ALL, NONE) or _place(sheet, wanted) is not None


def find(sheet: NamedColumns, wanted: str | int) -> int:
    """A column by its name in any letter case, or by its place from 0."""
    if (place := _place(sheet, wanted)) is None:
        raise InputError(
            f"There is no column {quoted(str(wanted))}. There are: {headers.listing(sheet.names)}."
        )
    return place


def choose(
    sheet: NamedColumns, column: str | int | None = None, weights: str | int | None = None
) -> Choice:
    """The columns that are asked for, and else those that the headers and numbers point to."""
    guess = _Guess(sheet)
    if column == ALL and ALL not in sheet.names:
        if weights not in (None, NONE):
            raise InputError("With all cells as observations, none is left for weights.")
        return guess.pool()
    asked = None if column is None else find(sheet, column)
    choice = guess.choose(asked)
    if weights is None:
        return choice
    if weights == NONE and NONE not in sheet.names:
        doubt = choice.doubt if asked is None else ""
        return replace(choice, weights=None, role="", doubt=doubt)
    place = find(sheet, weights)
    if asked is None:
        others = [i for i in range(len(sheet.names)) if i != place]
        rest = [i for i in others if i in guess.useful and not guess.roles.get(i)] or others
        choice = guess.among(rest) if rest else Choice(place)
    if choice.values == place:
        raise InputError("The values and their weights must be in different columns.")
    role = "running" * (headers.role(sheet.headers[place]) == "running")
    return Choice(choice.values, place, role, choice.doubt if asked is None else "")


class _Guess:
    """What the top of each column suggests. Row numbers and remarks are not `useful`."""

    def __init__(self, sheet: NamedColumns) -> None:
        self.sheet, self.every = sheet, range(len(sheet.names))
        self.cells = [[cell for cell in sheet.cells(i, _SAMPLE) if cell] for i in self.every]
        tops = [cells[:50] for cells in self.cells]
        self.numeric = [i for i in self.every if 2 * sum(map(is_number, tops[i])) > len(tops[i])]
        self.headed = any(sheet.headers)
        self._consider(None)

    def _consider(self, asked: int | None) -> None:
        names = self.sheet.headers

        def passed_over(i: int) -> bool:
            index = self.headed and self._counts_rows(i) and headers.names_an_index(names[i])
            return i != asked and (index or headers.names_remarks(names[i]))

        useful = [i for i in self.every if not passed_over(i)] or list(self.every)
        if len(useful) == 1 < len(self.every) and headers.role(names[useful[0]], ""):
            unnamed = not names[0] and not headers.role(names[useful[0]])
            useful = useful if unnamed else sorted({0, *useful})  # the row numbers are the values

        def beside(i: int) -> str | None:
            others = [names[j] for j in useful if j != i]
            return (
                others[0] if len(others) == 1 else next(filter(headers.names_values, others), None)
            )

        roles = {i: headers.role(names[i], beside(i)) for i in useful if i in self.numeric}
        if len(useful) == 2 and all(roles.get(i) for i in useful):
            roles[useful[0]] = ""  # as in "n, probability"
        self.useful, self.roles = useful, roles

    def _counts_rows(self, column: int, starts: tuple[int, ...] = (0, 1)) -> bool:
        cells = [cell.removesuffix(".0") for cell in self.cells[column]]
        return any(cells == [str(i + start) for i in range(len(cells))] for start in starts)

    def choose(self, asked: int | None) -> Choice:
        self._consider(asked)
        wrapped = self.sheet.outline.across and self.sheet.packed[-1].endswith("\n")
        if wrapped and asked is None and not self.headed:
            return self.pool()
        if len(self.useful) == 1:
            return Choice(self.useful[0])
        if asked is not None and self.roles.get(asked):
            return Choice(asked)
        rest = [i for i in self.useful if not self.roles.get(i)] or self.useful[:1]
        choice = self.among(rest) if asked is None else Choice(asked)
        for role in ("counts", "probabilities", "weights", "running"):
            if found := [i for i in self.roles if self.roles[i] == role and i != choice.values]:
                limits = len(Choice(rest[0], found[0]).value_columns(self.sheet)) == 2 == len(rest)
                doubt = "" if limits else choice.doubt
                if len(found) > 1:
                    name = self.sheet.names[found[0]]
                    doubt = f"Several columns hold {role}. Say which, as in weights={name!r}."
                return Choice(rest[0] if choice.doubt else choice.values, found[0], role, doubt)
        if (
            len(self.useful) == 2
            and asked in (None, self.useful[0])
            and (pair := self._pair(asked))
        ):
            return pair
        if asked is None and not self.headed and self._is_block():
            return self.pool()
        return choice

    def among(self, columns: list[int]) -> Choice:
        """The likeliest column of values: one so named, or of numbers that don't count the rows."""
        named = [i for i in columns if headers.names_values(self.sheet.headers[i])]
        numeric = [i for i in columns if i in self.numeric]
        measured = [i for i in numeric if len(self.cells[i]) < 3 or not self._counts_rows(i)]
        measured.sort(key=lambda i: headers.names_an_occasion(self.sheet.headers[i]))
        values = (named or measured or numeric or columns)[0]
        return Choice(values, doubt="" if 1 in (len(columns), len(named)) else self._doubt(values))

    def _doubt(self, values: int) -> str:
        names = self.sheet.names
        return (
            f"There are several columns: {headers.listing(names)}. Say which holds the values, as "
            f"in column={names[values]!r}, with weights= if another holds their counts, or "
            f"column={ALL!r} if every cell is an observation."
        )

    def _pair(self, asked: int | None) -> Choice | None:
        """Two columns whose second holds weights, though its header doesn't plainly say so."""
        first, second = self.useful
        role = _role_by_numbers(self.cells[second], self.headed) if second in self.numeric else ""
        if role == "probabilities":
            return Choice(first, second, role)
        if not role or len(set(self.cells[first])) < len(self.cells[first]):
            return None
        timed = first in self.numeric and headers.names_an_occasion(self.sheet.headers[first])
        if headers.may_count(self.sheet.headers[second]) and not timed:
            return Choice(first, second, role)
        if asked is not None:
            return None
        if not self.headed:
            return Choice(first, second, role)
        if timed:
            return Choice(second, doubt=self._doubt(second))
        if first not in self.numeric or self._counts_rows(first, (0,)):
            return Choice(first, second, role, self._doubt(first))
        return None

    def pool(self) -> Choice:
        """All cells, but for row numbers, and for words beside numbers."""
        columns = [i for i in self.useful if i in self.numeric] or self.useful
        return Choice(columns[0], pooled=tuple(columns))

    def _is_block(self) -> bool:
        """Whether the columns look like one sample, cut into lines to fit the page."""
        if len(self.numeric) < len(self.every) or len(self.every) < 3:
            return False
        lengths = list(map(len, self.cells))
        if lengths == sorted(lengths, reverse=True) and lengths[0] > lengths[-1]:
            return True
        if lengths[0] > 2 and self._counts_rows(0):
            return False
        columns = [[number(cell) for cell in cells[:_BLOCK]] for cells in self.cells]
        pool = np.sort(np.concatenate(columns))
        ranks = [np.searchsorted(pool, c) + np.searchsorted(pool, c, "right") for c in columns]
        spread = np.var(np.concatenate(ranks))
        between = sum(len(r) * (r.mean() - len(pool)) ** 2 for r in ranks)
        # Kruskal and Wallis's H, which is about chi-squared if the columns are alike. In a small
        # block it can't reach five standard deviations, so the way to its largest value counts too.
        h, df = between / spread * (1 - 1 / len(pool)) if spread else 0, len(columns) - 1
        return bool(h <= df + min(5 * math.sqrt(2 * df), 0.75 * (len(pool) - 1 - df)))


def _role_by_numbers(cells: list[str], headed: bool) -> str:
    found = np.array([number(cell) for cell in cells])
    found = found[np.isfinite(found)]
    if not len(found) or found.min() < 0 or found.max() > 1e15:
        return ""
    if np.all(found == np.round(found)):
        return "counts"
    near = abs(found.sum() - 1) < (1e-9 if headed else 0.5)
    return "probabilities" if near or (not headed and len(found) < 30 and found.max() <= 1) else ""

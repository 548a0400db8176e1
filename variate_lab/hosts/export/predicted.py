"""Films' arrays stored as their differences from a prediction, which compress far better.

Most of a film's columns follow from another: x lies on a smooth curve against u, and the mean so
far comes from x. Each array names a rule and an earlier array, its base, and keeps only how far the
rule misses. Nothing is lost, because `predicted.js` makes the same predictions bit for bit, and a
rule that predicts badly only costs room.
"""

import zlib
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sampling.arrays import Floats, Ints
from variate_lab.hosts.wire import smallest

_SHORTEST = 100  # a shorter array gains less than it costs to name a rule
_SMALLEST_LENT = 1_000  # compressed bytes


@dataclass(eq=False)
class _Column:
    values: NDArray[Any]
    index: int = -1  # its place among the stored columns, once it has one

    @cached_property
    def numbers(self) -> Floats:
        """As a base. What isn't finite counts as 0, so that every engine sorts it alike."""
        return np.where(np.isfinite(self.values), self.values, 0).astype(float)

    @cached_property
    def order(self) -> Ints:
        return np.argsort(self.numbers, kind="stable")

    @property
    def looks_uniform(self) -> bool:
        """Such a column is likely to be the same in other pictures."""
        return bool(abs(self.numbers.mean() - 1 / 2) + abs(self.numbers.var() - 1 / 12) < 0.03)

    @cached_property
    def mean(self) -> Floats:
        return np.cumsum(self.numbers) / np.arange(1, len(self.values) + 1)

    @cached_property
    def sd(self) -> Floats:
        count = np.arange(1, len(self.values) + 1)
        return np.sqrt((np.cumsum(self.numbers**2) - count * self.mean**2) / (count - 1))


def _misses(column: _Column, rule: str, base: _Column | None) -> NDArray[Any]:
    """How many representable numbers lie between each value and its prediction, with a sign bit.

    "step" and "curve" go through the rows in the order of the base, or in their own if there is
    none. The first predicts the value before, and the second the line through the two before.
    """
    values = column.values
    if base and rule in ("mean", "sd"):
        guess = getattr(base, rule)
    else:
        values = values[base.order] if base else values
        guess = np.zeros(len(values))
        guess[1:] = values[:-1]
        if rule == "curve":
            gaps = np.diff(base.numbers[base.order]) if base else np.ones(len(values) - 1)
            rise = (guess[2:] - guess[1:-1]) * gaps[1:] / gaps[:-1]
            guess[2:] += np.where(gaps[:-1] > 0, rise, 0)
    whole = f"<i{values.itemsize}"
    guess = np.where(np.isfinite(guess), guess, 0).astype(values.dtype)
    gap = values.view(whole) - guess.view(whole)
    return np.asarray((gap << 1) ^ (gap >> (8 * values.itemsize - 1)))


def _bits(misses: NDArray[Any]) -> float:
    """Roughly what it takes to store them."""
    return float(np.frexp(misses.view(f"<u{misses.itemsize}"))[1].sum())


def _best_rule(column: _Column, bases: Mapping[str, _Column]) -> tuple[str, str]:
    """The rule, or "" for none, and the name of its base, or ""."""
    floats = column.values.dtype.kind == "f"
    along = ("step", "curve") if floats else ("step",)
    rules = [(rule, name) for name in ("", *bases) for rule in along]
    rules += [(rule, name) for name in bases for rule in ("mean", "sd") if floats]
    costs = {(rule, name): _bits(_misses(column, rule, bases.get(name))) for rule, name in rules}
    best = min(costs, key=costs.__getitem__)
    both = _misses(column, best[0], bases.get(best[1])), column.values
    with_rule, without = (len(zlib.compress(_octets(numbers), 1)) for numbers in both)
    return best if with_rule < without else ("", "")


def _octets(numbers: NDArray[Any]) -> bytes:
    """All their first bytes, then their second, and so on."""
    return numbers.view("u1").reshape(-1, numbers.itemsize).T.tobytes()


def _replaced(value: Any, path: str, change: Callable[[str, NDArray[Any]], Any]) -> Any:
    """A copy of nested dicts and lists, with each long array of numbers changed."""
    if isinstance(value, Mapping):
        return {key: _replaced(item, f"{path}.{key}", change) for key, item in value.items()}
    if isinstance(value, list):
        return [_replaced(item, f"{path}.{i}", change) for i, item in enumerate(value)]
    long = isinstance(value, np.ndarray) and len(value) >= _SHORTEST and value.dtype.kind in "biuf"
    return change(path, smallest(value)) if long else value


def with_predictions(replies: Sequence[Mapping[str, Any]]) -> dict[str, Any]:
    """The `replies`, whose films refer by `{"$column": i}` to a list of `columns`."""
    columns: dict[tuple[str, bytes], _Column] = {}
    found: list[dict[str, _Column]] = []
    places: dict[_Column, dict[str, int]] = {}  # filled in once the columns are in order

    def collect(path: str, values: NDArray[Any]) -> Any:
        if values.itemsize > 4:  # these are few, and JavaScript has no plain 64-bit arithmetic
            return values
        column = columns.setdefault((values.dtype.str, values.tobytes()), _Column(values))
        found[-1][path] = column
        return places.setdefault(column, {})

    stripped = []
    for each in replies:
        found.append({})
        stripped.append({**each, "film": _replaced(each["film"], "", collect)})
    with np.errstate(all="ignore"):
        stored = _stored(found)
    for column, place in places.items():
        place["$column"] = column.index
    return {"replies": stripped, "columns": stored}


def _stored(films: Sequence[Mapping[str, _Column]]) -> list[dict[str, Any]]:
    uses = Counter(column for film in films for column in film.values())
    stored: list[dict[str, Any]] = []
    rules: dict[tuple[str, str, bool], tuple[str, str]] = {}  # searched for twice, and then reused
    for film in films:
        # Those that films or pictures share, and then the roughest, come first and serve as bases.
        ranks = {
            path: (uses[column], column.looks_uniform, _bits(_misses(column, "step", None)))
            for path, column in film.items()
            if column.index < 0
        }
        for path in sorted(ranks, key=ranks.__getitem__, reverse=True):
            if (column := film[path]).index >= 0:
                continue
            bases = {
                name: other
                for name, other in {**film, "first": films[0].get(path, column)}.items()
                if other.index >= 0 and len(other.values) == len(column.values)
            }
            kind = column.values.dtype.str[1:]
            key = path, kind, film is films[0]
            if key not in rules or rules[key][1] not in ("", *bases):
                rules[key] = _best_rule(column, bases)
            rule, base = rules[key][0], bases.get(rules[key][1])
            octets = _octets(_misses(column, rule, base) if rule else column.values)
            column.index = len(stored)
            stored.append(
                {"kind": kind, "rule": rule, "base": base and base.index, "octets": octets}
            )
    return stored


class SharedColumns:
    """A lesson's pictures have many columns alike, such as the uniforms. Each is stored once."""

    def __init__(self) -> None:
        self._places: dict[bytes, tuple[str, int]] = {}

    def share(self, package: str, columns: Sequence[dict[str, Any]]) -> set[str]:
        """Replace octets that an earlier package has by `from`, their place there.

        Returns the packages so named. A picture's own film never waits for the large package of
        another's further positions, and a small column isn't worth fetching a package for.
        """
        for i, column in enumerate(columns):
            place = self._places.get(column["octets"])
            if place and (package.endswith("-more") or not place[0].endswith("-more")):
                column["from"] = self._places[column.pop("octets")]
            elif len(zlib.compress(column["octets"], 1)) >= _SMALLEST_LENT:
                self._places[column["octets"]] = package, i
        return {column["from"][0] for column in columns if "from" in column}

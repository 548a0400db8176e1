"""The variables' names, and lists of them such as X1, ..., X100."""

import re
from collections.abc import Iterable
from itertools import groupby

from sampling import InputError
from variate_lab.inputs.brackets import DOTS
from variate_lab.inputs.formula import canonical
from variate_lab.inputs.formula.functions import SPELLINGS
from variate_lab.inputs.formula.symbols import GREEK, SIGNS

MOST_VARIABLES = 500
FEW = 6  # so many can be listed, or given a lane each
OPEN_ENDED = (
    "Say where the list ends, as in X1, ..., X20. For a random number of terms, draw that number "
    "and end the list with its name: N ~ Poisson(10), then X1, ..., XN ~ Exponential(1)."
)
_NAME = re.compile(rf"(?:[A-Za-z]{{1,10}}|[{''.join(GREEK.values())}])[0-9]{{0,4}}")
_NUMBERED = re.compile(r"(\D+)(0|[1-9][0-9]*)")


def numbered(name: str) -> tuple[str, int] | None:
    """X and 12, for X12."""
    match = _NUMBERED.fullmatch(name)
    return (match[1], int(match[2])) if match else None


def shifted(name: str, by: int) -> str:
    """X12, for X10 and 2."""
    stem, index = numbered(name) or (name, 0)
    return f"{stem}{index + by}"


def stems(names: Iterable[str]) -> dict[str, list[int]]:
    """The numbers that follow each stem."""
    found: dict[str, list[int]] = {}
    for stem, index in filter(None, map(numbered, names)):
        found.setdefault(stem, []).append(index)
    return found


def stretches(names: Iterable[str]) -> list[list[str]]:
    """The names in order, with those together that count up one by one."""

    def start(placed: tuple[int, str]) -> object:
        place, name = placed
        return (parts[0], parts[1] - place) if (parts := numbered(name)) else name

    return [[name for _, name in group] for _, group in groupby(enumerate(names), start)]


def abridged(names: Iterable[str]) -> list[str]:
    """The names, with dots for the middle of each long stretch."""
    return [
        name
        for stretch in stretches(names)
        for name in (stretch if len(stretch) <= FEW else [stretch[0], DOTS, stretch[-1]])
    ]


def read_names(text: str) -> tuple[str, ...]:
    """The names in "X, Y and Z", in "X1, ..., X100", or before the bar of "Y | X"."""
    if text.strip().startswith(("(", "[")):
        raise InputError(
            "A joint distribution is beyond this page. Give one variable, and then the next in "
            "terms of it: X ~ Normal(0, 1), then Y ~ Normal(0.8 X, 0.6)."
        )
    text, bar, given = text.partition("|")
    if bar and re.search(r"[<>≤≥]|=\s*[^\sa-zα-ω]", given):
        raise InputError(
            "A distribution for each case is beyond this page. Put the cases in a parameter, as "
            "in Y ~ Normal(4 if B = 1 else 0, 1), or draw both and write Y = Y1 if B = 1 else Y2."
        )
    spaced = text.replace(DOTS, f",{DOTS},")
    typed = [part.strip() for part in re.split(r",|&|\band\b", spaced) if part.strip()]
    names: list[str] = []
    for before, part, after in zip(["", *typed], typed, [*typed[1:], ""], strict=False):
        names += _between(before, after, names) if part == DOTS else [read_name(part)]
        refuse_too_many(len(names))
    return tuple(names) or (read_name(""),)


def _between(before: str, after: str, so_far: list[str]) -> list[str]:
    first, last = numbered(canonical(before)), numbered(canonical(after))
    if first and not last:
        raise InputError(OPEN_ENDED)
    read_name(after)
    earlier = numbered(so_far[-2]) if len(so_far) > 1 else None
    skips = first and earlier and earlier[0] == first[0] and earlier[1] != first[1] - 1
    if not (first and last and first[0] == last[0] and first[1] < last[1]) or skips:
        raise InputError("Dots count up one by one from a name to its like, as in X1, ..., X20.")
    refuse_too_many(last[1] - first[1] + 1)
    return [f"{first[0]}{index}" for index in range(first[1] + 1, last[1])]


def refuse_too_many(count: int) -> None:
    if count > MOST_VARIABLES:
        raise InputError(f"There can be {MOST_VARIABLES} variables, and here are {count:,}.")


def read_name(typed: str) -> str:
    name = canonical(typed)
    if not _NAME.fullmatch(name):
        raise InputError(f"“{typed[:20]}” can't be a name. Use letters, as in X, X2 or Cost.")
    word = name.lower() if len(name) > 1 else ""
    if name in ("g", "e", "π") or word in SPELLINGS or word in SIGNS:
        raise InputError(f"“{typed}” already has a meaning in formulas. Choose another name.")
    return name

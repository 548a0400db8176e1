"""What the stage shows of a visitor's own source: how far it goes, and each draw's numbers."""

from typing import Any

import numpy as np

from sampling.arrays import Ints
from variate_lab.stage.downsample import chosen
from variate_lab.stage.film import Film
from variate_lab.stage.random_source import OwnList, OwnSource, TypedList
from variate_lab.stage.settings import Settings

MOST_ROWS = 100  # of a generator's table. A list's has a row for every draw.
_MOST_IN_A_ROW = 30


def spent(film: Film, source: OwnSource, draws: int) -> Ints:
    """How many uniforms had been used when each of the first draws was done.

    Every draw takes as many, unless the film has the column `spent`.
    """
    rows = np.arange(draws)
    if "spent" in film.draws:
        return chosen(film.draws["spent"], rows)
    return -(-(rows + 1) * source.reach.count // film.n)


def draws_given(film: Film, source: OwnList) -> int:
    """How many of the film's draws use nothing but the list."""
    length = len(source.typed.values)
    return int(np.count_nonzero(spent(film, source, min(film.n, length)) <= length))


def offer_working(settings: Settings, film: Film, source: OwnSource) -> None:
    """Add the button for the table of working and, for a list, say how far that goes."""
    ends = spent(film, source, film.n if isinstance(source, OwnList) else min(film.n, MOST_ROWS))
    numbers = [
        ", ".join(source.written(start, min(stop, start + _MOST_IN_A_ROW)))
        + (f", … ({stop - start:,} in all)" if stop - start > _MOST_IN_A_ROW else "")
        for start, stop in zip([0, *ends[:-1].tolist()], ends.tolist(), strict=True)
    ]
    table: dict[str, Any] = {"numbers": numbers}
    rows = np.arange(len(ends))
    cases = chosen(film.draws.get("case", np.zeros_like), rows).astype(int)
    if film.working:
        table["columns"] = {name: chosen(column, rows) for name, column in film.working.items()}
    elif "x" in film.steps and not any("{x|" in film.sentences[case] for case in np.unique(cases)):
        table["x"] = chosen(film.steps["x"], rows)
    if isinstance(source, OwnList):
        words = _account(source.typed, film.n, int(ends[-1]), settings.most_draws is not None)
        settings.working(place="top", words=words, **table)
        settings.add("note", "source.note", "", text=words, place="top")
    else:
        rule = source.rule
        words = (
            f"From s = {source.seed}, each state s is followed by ({rule.a}s + {rule.c}) mod "
            f"{rule.m}, and u is the new state over {rule.m}."
        )
        settings.working(place="top", words=words, **table)


def _account(typed: TypedList, draws: int, used: int, cut_short: bool) -> str:
    length = len(typed.values)
    if cut_short:
        spare = f", with {_count(length - used, 'number')} left over" if length > used else ""
        how_far = f"The list runs out after {_count(draws, 'draw')}{spare}."
    else:
        how_far = f"This uses {used:,} of the list's {_count(length, 'number')}."
    ends = "A 0 or a 1 is moved just inside, by 10⁻¹⁶ or so." * bool({0, 1} & {*typed.values})
    return " ".join(filter(None, [typed.reading, how_far, ends]))


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"

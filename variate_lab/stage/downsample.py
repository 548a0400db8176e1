"""Cutting a film down to the rows that the browser gets, so that its size doesn't grow with n."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from sampling.arrays import Ints
from variate_lab.stage.film import Column, Film, Lookup, Table, Tally

HEAD = 2_000  # the first draws, which are all sent
WINDOW = (50, 250)  # single draws before and after a position beyond those
# 40 a decade, at round numbers that don't depend on n.
_CHECKPOINTS = np.array([int(float(f"{10 ** (i / 40):.2g}")) for i in range(133, 241)])


def positions(n: int, at: int) -> Ints:
    """The numbers of draws at which the film can be shown."""
    window = np.arange(at - WINDOW[0], at + WINDOW[1] + 1) if at > HEAD else _CHECKPOINTS[:0]
    far = np.unique(np.concatenate([_CHECKPOINTS, window, [n]]))
    return np.append(np.arange(1, min(HEAD, n) + 1), far[(far > HEAD) & (far <= n)])


def chosen(column: Column, rows: Ints) -> NDArray[Any]:
    """A column's numbers for these draws, counted from 0."""
    with np.errstate(all="ignore"):
        return np.asarray(column(rows) if callable(column) else column[rows])


def downsample(film: Film, at: int) -> dict[str, Any]:
    """The film as the player reads it, with single draws around `at`."""
    shown = positions(film.n, at)
    if film.earlier is not None:
        far = shown[shown > HEAD]
        spans = map(np.arange, far - chosen(film.earlier, far - 1), far)
        shown = np.unique(np.concatenate([shown, *spans]))
    return {
        "n": film.n,
        "positions": shown,
        "draws": {name: chosen(column, shown - 1) for name, column in film.draws.items()},
        "tallies": {name: _tally(tally, shown) for name, tally in film.tallies.items()},
        "tables": {name: _table(table) for name, table in film.tables.items()},
        "constants": film.constants,
        "sentences": film.sentences,
        "verdicts": film.verdicts,
        "description": film.description,
        "figures": [vars(figure) for figure in film.figures],
        "setting_handles": [vars(handle) for handle in film.setting_handles],
        "what_ifs": [
            vars(what_if)
            | {"along_x": _lookup(what_if.along_x), "along_y": _lookup(what_if.along_y)}
            for what_if in film.what_ifs
        ],
        "seconds": film.seconds,
    }


def _table(table: Table) -> dict[str, NDArray[Any]]:
    return {name: np.asarray(column) for name, column in table.items()}


def _lookup(lookup: Lookup | None) -> dict[str, Any] | None:
    return {"key": lookup.key, "rows": _table(lookup.rows)} if lookup else None


def _tally(tally: Tally, shown: Ints) -> dict[str, Any]:
    """Each row's own bin and, where draws were skipped before it, what they added to each bin."""
    bins = _table(tally.bins)
    size = len(next(iter(bins.values())))
    skipped = [
        np.bincount(tally.bin[shown[row] : shown[row + 1] - 1] + 1, minlength=size + 1)[1:]
        for row in np.flatnonzero(np.diff(shown) > 1)
    ]
    return {"bins": bins, "bin": tally.bin[shown - 1], "skipped": np.array(skipped, int).ravel()}

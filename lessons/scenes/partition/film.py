"""The film of drawing from a discrete distribution by cutting up [0, 1]."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lessons.programs import inversion_program, seed_of
from lessons.scenes.inversion import Words, inversion_film
from lessons.scenes.journey import U_GRID
from lessons.scenes.partition.scene import SCENE
from sampling import Discrete, InputError, inverse_transform
from sampling.arrays import Floats, Ints
from sampling.distributions.base import DiscreteDistribution, values_between
from sampling.distributions.parameters import Parameter
from variate_lab.stage.digits import enough_digits
from variate_lab.stage.film import (
    Column,
    Figure,
    Film,
    Lookup,
    Sampled,
    SettingHandle,
    Table,
    WhatIfHandle,
)
from variate_lab.stage.numbers import shown
from variate_lab.stage.parts.axes import round_step
from variate_lab.stage.parts.figures import exact, moment_figures, running_moments, running_share
from variate_lab.stage.parts.tally import tally_in
from variate_lab.stage.settings import Settings
from variate_lab.stage.theory import answer

MOST_PIECES = 80  # more than this are drawn as a smooth cdf, and counted in bins
_U = "{u|#digits|blue}"
_LAY = Parameter("lay", "Lay the bars end to end", 2, (0, 2), step=0.05)
_MOST_PARTS = 4096  # a larger denominator is harder to read than a decimal
_CROWDED = 0.06  # cuts that are closer than this would cover each other's handles


@dataclass(frozen=True)
class Style:
    """How a partition is worded.

    `names` replace the values 0, 1, 2, …, and `colours` their places in the palette. `cuts` says
    how many, from the bottom, can be dragged; they send `cut.0`, `cut.1` and so on. `formula` is a
    sentence to show in place of the search, with a function of u for its column `working`.
    """

    fractions: bool = False
    names: Sequence[str] = ()
    colours: Sequence[int] = ()
    cuts: int = 0
    formula: tuple[str, Callable[[Floats], Floats]] | None = None


class _Pieces:
    """The values that the axis shows, and their pieces of [0, 1]."""

    def __init__(self, distribution: DiscreteDistribution, values: Floats, style: Style) -> None:
        self.distribution, self.values, self.style = distribution, values, style
        self.chances = distribution.pmf(values)
        self.chance_words = _chance_words(self.chances.tolist(), style.fractions)
        # The cut below the first value, then the one above each.
        self.cuts = distribution.cdf(np.append(np.nextafter(values[0], -np.inf), values))
        self.cut_words = [_cut_words(cut, style.fractions) for cut in self.cuts.tolist()]
        self.names = [style.names[int(v)] if style.names else shown(v, 6) for v in values]
        own = [style.colours[int(v)] if style.colours else i for i, v in enumerate(values)]
        self.colours = [-1, *own, -1]  # places in the palette, with −1 beyond the axis's ends

    def table(self, left: float, right: float) -> Table:
        """One row a piece, between a row for all those below the axis and one for those above."""
        return {
            "lo": np.concatenate([[0], self.cuts]),
            "hi": np.concatenate([self.cuts, [1]]),
            "x": np.concatenate([[left], self.values, [right]]),
            "next": np.concatenate([self.values, [right, right]]),
            "colour": self.colours,
            "name": ["…", *self.names, "…"],
            "cut": [*self.cut_words, ""],
            "length": ["", *self.chance_words, ""],
        }

    def search(self, u: Floats) -> dict[str, NDArray[Any]]:
        """The columns that the sentences need, for these u's."""
        piece = np.searchsorted(self.cuts, u)
        off_axis = (piece == 0) | (piece == len(self.cuts))
        piece = np.clip(piece, 1, len(self.cuts) - 1)
        # Enough digits to show u on the right side of both of its cuts.
        gap = np.minimum(np.abs(u - self.cuts[piece - 1]), np.abs(self.cuts[piece] - u))
        digits = np.clip(np.ceil(0.3 - np.log10(np.maximum(gap, 1e-9))), 4, 6).astype(int)
        columns = {
            "u": u,
            "x": self.distribution.quantile(u),
            "lower": piece - 1,
            "upper": piece,
            "digits": np.where(np.round(u, 3) == u, 3, digits),
            "case": np.select([u == 0, u == 1, off_axis], [2, 3, 1], 0),
        }
        if self.style.formula:
            with np.errstate(all="ignore"):
                columns["working"] = self.style.formula[1](u)
        return columns


def _cut_words(cut: float, fraction: bool) -> str:
    text = shown(cut, 6, fraction=fraction)
    return repr(cut) if text == "1" and cut < 1 else text  # only the last cut is 1


def _chance_words(chances: list[float], fractions: bool) -> list[str]:
    """The probabilities over one denominator, if fractions are wanted and it is small."""
    exactly = [Fraction(p).limit_denominator(_MOST_PARTS) for p in chances]
    common = math.lcm(*(p.denominator for p in exactly))
    true = np.allclose(np.array(exactly, float), chances, rtol=1e-12, atol=0)  # but for rounding
    if fractions and true and 1 < common <= _MOST_PARTS:
        return [f"{p * common}/{common}" for p in exactly]
    return [shown(round(p, 3)) if p >= 0.001 else "" if p else "0" for p in chances]


def partition_film(
    settings: Settings,
    distribution: DiscreteDistribution,
    style: Style,
    usual_axes: tuple[float, float, float] | None = None,
    *,
    bars: bool = False,
) -> Film:
    """Draw by partitioning. The film's `subject` is the record of the draws.

    With `bars`, a dial turns the pieces back into the bars of the probabilities.
    """
    if len(values_between(distribution, *_bulk(distribution), MOST_PIECES)) > MOST_PIECES - 4:
        words = Words(("*x* = *F*^[−1]({u|u|blue}) = {x|g|orange}",), pdf="probability per unit")
        return inversion_film(settings, distribution, words, None, slices=False)
    if bars:
        settings.dial("lay", _LAY)
    settings.toggle("theory", "Show the theory")
    left, right, top = settings.axes(usual_axes, lambda: fitted_steps(distribution))
    values = values_between(distribution, left, right, MOST_PIECES)
    if not len(values):  # axes that were fitted to other values
        values = values_between(distribution, *_bulk(distribution), MOST_PIECES)
        left, right, top = fitted_steps(distribution)
    pieces = _Pieces(distribution, values, style)
    n = settings.draws()
    record = inverse_transform(distribution, n, settings.uniforms())
    u, x = record.u, record.x
    chances, table = pieces.chances, pieces.table(left, right)
    half = min(0.3 * np.diff(values).min(initial=right - left), (right - left) / 14)
    half = max(half, (right - left) / 400)
    bins = np.searchsorted(values, x) + (x >= values[0])
    per_bin = {"colour": pieces.colours, "p": np.pad(chances, 1), "words": table["length"]}
    setting_handles = pieces.cuts[1 : style.cuts + 1]
    across = _across(setting_handles)
    endless = values[-1] < distribution.support[1]
    lookup = pieces.search(np.union1d(U_GRID, pieces.cuts))
    named = range(min(len(style.names), len(values), 4))

    def searched(name: str, rows: Ints) -> NDArray[Any]:
        return pieces.search(u[rows])[name]

    draws: dict[str, Column] = {name: partial(searched, name) for name in lookup}
    if style.formula:
        draws["u_text"] = enough_digits(u, style.formula[1], 3)
    shares = {f"share{i}": running_share(x == values[i]) for i in named}
    figures = [
        Figure(f"share of {{name{i}|s}}", f"{{share{i}|3}}", exact(chances[i])) for i in named
    ]
    handle = WhatIfHandle("Drag u", "stairs", "film.left", "now.u", along_y=Lookup("u", lookup))
    return Film(
        SCENE,
        n,
        draws | (shares or running_moments(x)),
        _sentences(style),
        "The interval from 0 to 1 is cut into one piece for each value, as long as its "
        "probability. Each uniform u moves right to the cdf's staircase, then down to its value, "
        "whose bar grows.",
        tallies={"outputs": tally_in(bins, values - half, values + half, 1, **per_bin)},
        tables={"pieces": table, "cuts": {"at": setting_handles, "across": across}},
        constants={
            "backward": False,
            "left": left,
            "right": right,
            "top": top,
            "half": half,
            "broad": int(len(values) <= 4 and chances.min() > 0.08),  # a bar can hold its words
            "first": values[0],
            "floor": pieces.cuts[0],
            "ticks": _ticks(values, left, right, style),
            "named": bool(style.names),
            "names": style.names,
            "cut_words": pieces.cut_words,
            "few": len(values) <= 16,
            "has_handles": style.cuts > 0,
            "high": distribution.cdf(right - (right - left) / 9) > 0.97,
            "lens": 0.95 if endless else 1,
            "rest": _rest(pieces) if endless else "",
            **{f"name{i}": pieces.names[i] for i in named},
        },
        figures=figures or moment_figures(distribution),
        what_ifs=[handle],
        setting_handles=[
            SettingHandle(f"Drag cut {i + 1}", "strip", across[i], cut, "y", f"cut.{i}", 0, 1, 0.01)
            for i, cut in enumerate(setting_handles.tolist())
        ],
        steps={"u": u, "x": (lambda i: np.array(style.names)[x[i].astype(int)]) if named else x},
        code=(inverse_transform, type(distribution)._quantile),
        program=lambda: inversion_program(distribution, n, seed_of(settings), record, style.names),
        subject=record,
        sampled=Sampled(distribution=_as_named(distribution, style.names)),
    )


def fitted_steps(distribution: DiscreteDistribution) -> tuple[float, float, float]:
    """Left, right and top for a bar of each likely value."""
    low, high = _bulk(distribution)
    if max(abs(low), abs(high)) > 1e12:
        raise InputError("These values are too extreme to draw.")
    values = values_between(distribution, low, high, MOST_PIECES)
    pad = max(np.diff(values).min(initial=high - low), (high - low) / 12) or 1.0
    top = min(1.0, math.ceil(26 * distribution.pmf(values).max()) / 20)
    return float(low - pad), float(high + pad), top


def _bulk(distribution: DiscreteDistribution) -> tuple[float, float]:
    if isinstance(distribution, Discrete):
        return float(distribution.values[0]), float(distribution.values[-1])
    return distribution.quantile(0.0005), distribution.quantile(0.9995)


def _as_named(distribution: DiscreteDistribution, names: Sequence[str]) -> DiscreteDistribution:
    """The distribution of x, where the pieces are named by whole numbers in another order."""
    numbered = names and all(re.fullmatch("0|[1-9][0-9]{0,8}", name) for name in names)
    if not (numbered and isinstance(distribution, Discrete)):
        return distribution
    values = np.array([int(names[int(piece)]) for piece in distribution.values])
    return Discrete(np.sort(values), distribution.probabilities[np.argsort(values)])


def _sentences(style: Style) -> list[str]:
    x = "{x|@names|orange}" if style.names else "{x|g|orange}"
    found = f"{{lower|@cut_words}} < {_U} ≤ {{upper|@cut_words}}, so *x* = {x}"
    off_axis = f"*u* = {_U} is in the piece for *x* = {x}, beyond the axis"
    if style.formula:
        found = off_axis = style.formula[0]
    plain = f"*u* = {_U} gives *x* = {x}"
    return [
        answer(found, plain),
        answer(off_axis, plain),
        f"*u* = {_U} is in no piece; the generator never gives it",
        f"*u* = {_U} gives the upper end of the values, *x* = {x}",
    ]


def _across(cuts: Floats) -> list[float]:
    """Where each cut's handle stands across the strip.

    Of cuts that crowd together the lowest stands apart, and the highest covers the others. So
    the two that are free to leave can always be taken hold of.
    """
    return [0.56 if gap < _CROWDED else 0.14 for gap in np.diff(cuts, prepend=-1)]


def _ticks(values: Floats, left: float, right: float, style: Style) -> list[float]:
    whole = np.all(values == np.round(values))
    if whole and values[-1] - values[0] < 13:  # the gaps are numbered too
        values = np.arange(values[0], values[-1] + 1)
    if style.names or len(values) <= 13:
        return [float(value) for value in values]
    step = round_step((right - left) / 10)
    step = max(1, 2 if step == 2.5 else step) if whole else step
    return [i * step for i in range(math.ceil(left / step), math.floor(right / step) + 1)]


def _rest(pieces: _Pieces) -> str:
    """Two lines about the pieces beyond the axis, split by a bar."""
    endless = math.isinf(pieces.distribution.support[1])
    share = 1 - pieces.cuts[-1]
    length = shown(share, 2) if share > 1e-12 else "1e−12 or less"
    count = "Endlessly many" if endless else "The"
    return f"{count} pieces after {pieces.names[-1]}|share the last {length}"

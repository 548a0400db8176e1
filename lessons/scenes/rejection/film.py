"""The film of accept–reject, for any target and proposal. A draw is one try."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lessons.programs import seed_of
from lessons.scenes.rejection.constant import Constant, choose_constant, verdict
from lessons.scenes.rejection.one_try import FALL, FLIP, JUDGE, PICK
from lessons.scenes.rejection.program import rejection_program
from lessons.scenes.rejection.shapes import Axes, Shapes, as_columns, as_curves, fitted
from sampling import Laplace, Normal
from sampling.arrays import Bools, Floats, Ints
from sampling.distributions.base import Distribution
from sampling.methods import rejection
from sampling.methods.rejection import AcceptReject, SignedTries
from sampling.numerics.ratio import height, ratio
from variate_lab.stage.film import (
    Column,
    Figure,
    Film,
    Lookup,
    Sampled,
    Table,
    Tally,
    WhatIfHandle,
    shared,
)
from variate_lab.stage.numbers import shown
from variate_lab.stage.parts.axes import round_step
from variate_lab.stage.parts.figures import exact, running_share
from variate_lab.stage.parts.tally import tally_in
from variate_lab.stage.settings import Settings
from variate_lab.stage.theory import answer

Columns = dict[str, Column]
_WAIT_BARS = 8
_REJECTED, _KEPT, _KEPT_NEGATIVE, _NEVER_PROPOSED = range(4)  # a try's `case`


@dataclass(frozen=True)
class Staging:
    """What a preset may fix. Whatever is left out is fitted to the pair.

    `axes` are left, right, the histogram's top and the board's. `c` holds the slider's ends.
    A `signed` film gives each kept value a fair sign. `names` replace the values 0, 1, 2, ….
    """

    axes: Axes | None = None
    c: tuple[float, float] | None = None
    c_step: float = 0.01
    signed: bool = False
    names: Sequence[str] = ()


def rejection_film(
    settings: Settings, target: Distribution, proposal: Distribution, staging: Staging
) -> Film:
    """Make n tries. The film's `subject` is their record, whose `x` holds the kept values."""
    constant = choose_constant(settings, target, proposal, staging.c, staging.c_step)
    settings.toggle("theory", "Show the theory")
    fit = partial(fitted, constant, staging.signed)
    usual = fit() if staging.axes and constant.off_slider else staging.axes
    axes = settings.axes(usual, fit, ends=4)
    n = settings.draws(label="Tries n")
    source = settings.uniforms()
    # Her own numbers are spent as on paper. A seed spends three a try, as stored links expect.
    signed = rejection.signed_if_kept if settings.own_source else rejection.signed_tries
    sampler = signed if staging.signed else rejection.fixed_tries
    record = sampler(target, proposal, n, source, constant.c)
    y, kept = record.y, record.kept
    x = np.where(record.u3 < 0.5, -y, y) if isinstance(record, SignedTries) else y
    shapes = as_columns(constant, axes, x, kept)
    names = staging.names if shapes else ()
    shapes = shapes or as_curves(constant, axes, x, kept, staging.signed)
    values = np.cumsum(kept, dtype=np.intp)
    waits, cost_tables, cost_constants = _costs(constant, kept, values)
    figures, running = _figures(constant, shapes, record, values, names)
    running["above"] = _above(constant, shapes, record, axes[3])
    if sampler is rejection.signed_if_kept:
        running["spent"] = lambda rows: 2 * (rows + 1) + values[rows]
    steps: Columns = {
        "u1": record.u1,
        "y": y,
        "u2": record.u2,
        "chance": lambda rows: ratio(target, proposal, y[rows]) / constant.c,
        "kept": lambda rows: kept[rows].astype(int),
        **({"u3": record.u3} if isinstance(record, SignedTries) else {}),
        "x": lambda rows: np.where(kept[rows], x[rows], np.nan),
    }
    # With a fair sign, the half-normal and its exponential become a normal and a Laplace.
    pair = (Normal(), Laplace(0, proposal.mean)) if staging.signed else (target, proposal)
    return Film(
        shapes.scene,
        n,
        _tries(constant, shapes, record, x) | running,
        _sentences("@names" if names else shapes.constants["form"], staging.signed),
        "Each try is a point under c times the proposal. A point "
        "that is also under the target is kept and falls into a histogram; the others stay as "
        "crosses. Two small charts follow the share kept and the tries that each value took.",
        tallies={"outputs": shapes.outputs, "waits": waits},
        tables={**shapes.tables, **cost_tables},
        constants={
            **dict(zip(("left", "right", "top", "ceiling"), axes, strict=True)),
            **shapes.constants,
            **cost_constants,
            "c": constant.c,
            "wrong": constant.too_small,
            "wasteful": constant.too_large,
            "signed": staging.signed,
            "falls": FALL[0] if staging.signed else FLIP[0],
            "named": bool(names),
            "names": names,
            "marked": names[int(_marked(target, shapes))] if names else "",
        },
        figures=figures,
        verdicts=[verdict(constant, axes[:2], named=bool(names))],
        what_ifs=[_what_if(constant, shapes, axes[3])],
        steps=steps,
        code=(sampler, rejection.try_each, type(proposal)._quantile),
        program=lambda: rejection_program(target, proposal, seed_of(settings), record),
        seconds=2.6,
        subject=record,
        sampled=Sampled("the target", *pair),
    )


def _judged(constant: Constant, y: Floats) -> dict[str, Floats]:
    """The heights at y, and the chance that a try there is kept."""
    target, proposal = constant.target, constant.proposal
    with np.errstate(over="ignore"):
        return {
            "f": np.minimum(height(target, y), 1e300),
            "roof": np.minimum(constant.c * height(proposal, y), 1e300),
            "chance": ratio(target, proposal, y) / constant.c,
        }


def _tries(constant: Constant, shapes: Shapes, record: AcceptReject, x: Floats) -> Columns:
    y, kept, proposal = record.y, record.kept, constant.proposal
    heights = shared(lambda rows: _judged(constant, y[rows]))

    def judged(name: str, rows: Ints) -> Floats:
        return heights(rows)[name]

    def place(rows: Ints) -> Floats:
        """In a column, a point stands as far across as u1 was through that value's piece."""
        if not shapes.column_width:
            return y[rows]
        rest = (proposal.cdf(y[rows]) - record.u1[rows]) / height(proposal, y[rows])
        return y[rows] + (0.5 - np.clip(rest, 0, 1)) * 0.94 * shapes.column_width

    def case(rows: Ints) -> NDArray[Any]:
        return np.select([~kept[rows], x[rows] != y[rows]], [_REJECTED, _KEPT_NEGATIVE], _KEPT)

    return {
        "y": y,
        "u2": record.u2,
        "kept": kept,
        "x": x,
        "place": place,
        "case": case,
        "height": lambda rows: record.u2[rows] * judged("roof", rows),
        **{name: partial(judged, name) for name in ("f", "roof", "chance")},
    }


def _above(constant: Constant, shapes: Shapes, record: AcceptReject, ceiling: float) -> Column:
    """The running count of points above the board, where c·g rises out of it."""
    if shapes.column_width or np.max(shapes.tables["curves"]["roof"]) <= ceiling:
        return np.zeros_like
    with np.errstate(over="ignore"):
        heights = record.u2 * constant.c * height(constant.proposal, record.y)
    return np.cumsum(heights > ceiling)


def _what_if(constant: Constant, shapes: Shapes, ceiling: float) -> WhatIfHandle:
    stops = shapes.stops
    across = {"place": stops, "y": stops, "x": stops, **_judged(constant, stops)}
    return WhatIfHandle(
        "Drag the point",
        "board",
        "now.place",
        "now.height",
        along_x=Lookup("place", across),
        along_y=Lookup("height", {"height": np.linspace(0, ceiling, 301)}),
        derived={
            "height": "min(now.height, now.roof)",
            "u2": "now.roof > 0 ? now.height / now.roof : 0",
            "kept": "now.roof > 0 && now.chance > 0 && now.u2 <= now.chance",
            "case": f"now.roof > 0 ? now.kept : {_NEVER_PROPOSED}",
        },
    )


def _sentences(form: str, signed: bool) -> list[str]:
    f, g = (f"*{letter}*" + ("" if signed else "(*y*)") for letter in "fg")
    y, x = f"*y* = {{y|{form}|ink}}", f"*x* = {{x|{form}|orange}}"
    tried = f"{y}{{>{PICK[0]}}}, and *u*_[2] = {{u2|4|blue}}{{>{JUDGE}}}"
    chance = f"{f}/(*c*·{g})" + answer(" = {chance|4}", "")
    keep = f"{tried} ≤ {chance}: keep"
    sign = f"{keep}{{>{FLIP[0]}}}; *u*_[3] %s ½, so {x}"
    return [
        f"{tried} > {chance}: reject",
        sign % "≥" if signed else keep,
        sign % "<",
        f"{y} is never proposed, since *g*(*y*) = 0",
    ]


def _marked(target: Distribution, shapes: Shapes) -> float:
    """The value that the figures follow: the likeliest, or a round number near the median."""
    if shapes.column_width:
        return float(shapes.stops[np.argmax(height(target, shapes.stops))])
    lower, middle, upper = target.quantile([0.25, 0.5, 0.75]).tolist()
    digits = -math.floor(math.log10(max((upper - lower) / 2, 1e-300)))
    return float(round(middle, digits))


def _figures(
    constant: Constant, shapes: Shapes, record: AcceptReject, values: Ints, names: Sequence[str]
) -> tuple[list[Figure], Columns]:
    """How often anything is kept, what a value costs, and how often certain values are kept."""
    outcome, y, kept = constant.outcome, record.y, record.kept
    marked = _marked(outcome.target, shapes)
    if shapes.column_width:
        sign, hits, due = "=", y == marked, outcome.height(np.array([marked]))[0]
    else:
        sign, hits, due = "≤", y <= marked, outcome.cdf(np.array([marked]))[0]
    running: Columns = {
        "values": values,
        "share": lambda rows: values[rows] / (rows + 1),
        "wait": lambda rows: np.where(values[rows], (rows + 1) / values[rows], np.nan),
        "joint": running_share(hits & kept),
    }
    if constant.too_small:
        poked = np.cumsum(kept & outcome.pokes[np.searchsorted(outcome.cuts, y)])
        running["poked"] = lambda rows: poked[rows] / np.maximum(values[rows], 1)
    rate, words = outcome.acceptance, "{marked|s}" if names else shown(marked, 6)
    return [
        Figure("share kept", "{share|3}", exact(rate)),
        Figure("tries per value", "{wait|3}", exact(1 / rate)),
        Figure(f"*y* {sign} {words} and kept", "{joint|3}", exact(rate * due)),
    ], running


def _costs(
    constant: Constant, kept: Bools, values: Ints
) -> tuple[Tally, dict[str, Table], dict[str, Any]]:
    """The tally of the tries that each value took, and the two small charts' other numbers."""
    n, rate = len(kept), constant.outcome.acceptance
    # The charts are scaled for the smallest c, so that they stay put while its slider moves.
    steady = constant.natural == constant.envelope.c and not constant.off_slider
    slowest = constant.natural if steady else 1 / rate
    stride = 1 if slowest < 6 else math.ceil(round_step(slowest / 2.5))  # tries to a bar
    bins = np.full(n, -1)
    took = np.diff(np.flatnonzero(kept), prepend=-1)
    bins[kept] = np.minimum((took + stride - 1) // stride, _WAIT_BARS + 1)
    ends = stride * np.arange(_WAIT_BARS + 1)
    middles = (ends[:-1] + 1 + ends[1:]) / 2
    k = np.unique(np.append(np.round(10 ** np.arange(0, math.log10(n), 0.04)), n)).astype(int)
    covered = not constant.too_small
    rate_words = exact(rate) if rate > 0.01 else shown(rate, 3)
    tables: dict[str, Table] = {
        "geometric": {"x": middles, "p": -np.diff((1 - rate) ** ends)},
        "running": {"k": k, "share": values[k - 1] / k},
    }
    constants = {
        "n": n,
        "rate": rate,
        "most_rate": 1 if stride == 1 else float(f"{max(3 / slowest, 1.3 * rate):.2g}"),
        "rate_name": f"{'1/c =' if covered else 'exact'} {rate_words}",
        "mean_name": f"mean {'c = ' * covered}{shown(1 / rate)}",
        "longest": int(ends[-1]),
        "wait_ticks": ends[1:].tolist(),
    }
    return tally_in(bins, middles - 0.42 * stride, middles + 0.42 * stride, 1), tables, constants

"""The right formula as a table of its values, by which a browser can judge with no server.

`player/base/formula_verdict.js` reads the table. `judge_formula` gives Python's own verdict.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

import numpy as np

from sampling import InputError
from sampling.arrays import Floats
from sampling.distributions.base import ContinuousDistribution
from variate_lab.inputs.formula import read
from variate_lab.inputs.typed import from_cdf, from_pdf
from variate_lab.stage.exercises.answers import (
    GRID,
    TOLERANCE,
    FormulaInU,
    Mistake,
    Verdict,
    margins,
)
from variate_lab.stage.exercises.typed import formulas_in

CDF_MARGIN = 0.005  # so that constants rounded to three digits pass
# The places in GRID that a table keeps: closer in the tails, and alike at both ends.
_HALF = np.array([0, 1, 3, 7, 15, *range(30, len(GRID) // 2, 50)])
_KEPT = np.concatenate([_HALF, len(GRID) - 1 - _HALF[::-1]])
_LEVELS = (np.arange(100) + 0.5) / 100  # a cdf or a density is compared at these quantiles
_PROBES = np.array([0.7, 0.3, 0.8, 0.6, 0.4, 0.2, 0.9])
_RANGE = re.compile(r"(?:,\s*|\s+(?:for|on|if)\s+)(?=[^,]*[<>≤≥]|[\[(][^()\[\]]*[\])]\s*$)")

Values = tuple[float | None, ...]  # None where there is no finite one


@dataclass(frozen=True)
class Curve:
    """A formula as it is typed, its values, and how far a student's may be from each."""

    text: str
    values: Values
    margins: Values
    why: str = ""
    mirrored: str = ""


@dataclass(frozen=True)
class FormulaTable:
    """The right formula and the known mistakes at some `points` of the `variable`.

    Where only a number can be taken, a student gives the formula's value at the `probe`. The
    values of a valid generator, once sorted, lie between `least` and `most`.
    """

    kind: Literal["inverse", "cdf", "density"]
    variable: str
    points: tuple[float, ...]
    right: Curve
    mistakes: tuple[Curve, ...]
    probe: float
    least: Values = ()
    most: Values = ()
    any_generator: bool = False

    @property
    def label(self) -> str:
        name = {"inverse": "F⁻¹", "cdf": "F", "density": "f"}[self.kind]
        return f"{name}({self.variable}) ="

    @property
    def rule(self) -> str:
        if self.kind == "inverse":
            return FormulaInU.rule
        return f"Type one formula in {self.variable}, for the values that can occur."

    def at_probe(self, curve: Curve) -> float:
        return float(_values(curve.text, self.variable, np.array([self.probe]))[0])


@lru_cache(maxsize=256)  # a draft is read again at every pause in typing
def read_table(kind: str, text: str, mistakes: tuple[Mistake[str], ...] = ()) -> FormulaTable:
    """A lecturer's answer: an inverse in u, or a cdf or a density followed by its range."""
    if kind != "inverse":
        return _in_x("cdf" if kind == "cdf" else "density", text, mistakes)
    part = FormulaInU("", None, _without_range(text), mistakes)
    if not np.isfinite(part.values).all():
        at = GRID[~np.isfinite(part.values)]
        raise InputError(f"This inverse has no value at u = {at[len(at) // 2]:.2f}.")
    if (np.diff(part.values) < 0).any() or part.values[0] == part.values[-1]:
        raise InputError("An inverse rises with u, and this doesn't. Should u be 1 − u?")
    return table_of(part)


def _without_range(text: str) -> str:
    return _RANGE.split(text, maxsplit=1)[0].rpartition("=")[2].strip()


def table_of(part: FormulaInU) -> FormulaTable:
    def curve(text: str, values: Floats, allowed: Floats) -> Curve:
        return Curve(text, _listed(values[_KEPT]), _listed(allowed[_KEPT], 3))

    mistakes = []
    for mistake, values in zip(part.mistakes, part.mistaken_values, strict=True):
        allowed = np.minimum(margins(values), TOLERANCE * (1 + 3 * np.abs(values)))
        known = curve(mistake.answer, values, allowed)
        mistakes.append(replace(known, why=mistake.why, mirrored=mistake.mirrored))
    right = curve(part.answer, part.values, margins(part.values))
    probe = _probe(_PROBES, "u", [right, *mistakes])
    least, most = (_listed(bound[_KEPT]) for bound in part.sorted_bounds)
    points = tuple(GRID[_KEPT].tolist())
    return FormulaTable(
        "inverse", "u", points, right, tuple(mistakes), probe, least, most, part.any_generator
    )


def _in_x(
    kind: Literal["cdf", "density"], text: str, mistakes: Sequence[Mistake[str]]
) -> FormulaTable:
    formula = _without_range(text)
    variable, *others = read(formula).names or ("x",)
    if others:
        raise InputError(f"This formula has both {variable} and {others[0]}. It may have one.")
    target = (from_cdf if kind == "cdf" else from_pdf)(text)
    points = np.array(_listed(target.quantile(_LEVELS)))

    def curve(typed: str, why: str = "") -> Curve:
        values = _values(typed, variable, points)
        sizes = np.abs(np.nan_to_num(values, posinf=0, neginf=0))
        allowed = TOLERANCE * (sizes + np.median(sizes) / 2)
        allowed = np.full_like(sizes, CDF_MARGIN) if kind == "cdf" else allowed
        return Curve(typed, _listed(values), _listed(allowed, 3), why)

    right = curve(formula)
    is_cdf = kind == "cdf"
    true = target.cdf if is_cdf or not isinstance(target, ContinuousDistribution) else target.pdf
    if not _fits(true(points), right):
        whole = "rise from 0 to 1" if is_cdf else "have the area 1"
        raise InputError(
            f"A {kind} must be one formula, and {whole} over its range. Check its constant."
        )
    known = tuple(curve(mistake.answer, mistake.why) for mistake in mistakes)
    inner = target.quantile(_PROBES)
    rounded = [np.array(_listed(inner, digits)) for digits in (2, 3, 4, 9)]
    probes = next((x for x in rounded if (abs(target.cdf(x) - _PROBES) < 0.08).all()), inner)
    probe = _probe(probes, variable, [right, *known])
    return FormulaTable(kind, variable, tuple(points.tolist()), right, known, probe)


def _probe(candidates: Floats, variable: str, curves: Sequence[Curve]) -> float:
    """The first at which the right value is not 0, and is far from each mistake's."""
    right, *wrong = (_values(curve.text, variable, candidates) for curve in curves)
    clashes = sum(np.isclose(each, right, rtol=5 * TOLERANCE) for each in wrong)
    return float(candidates[np.argmin(clashes + len(curves) * np.isclose(right, 0))])


def _values(text: str, variable: str, at: Floats) -> Floats:
    return formulas_in(text, variable)[0].value(at)


def _listed(values: Floats, digits: int = 12) -> Values:
    return tuple(float(f"{x:.{digits}g}") if np.isfinite(x) else None for x in values)


def _fits(values: Floats, curve: Curve) -> bool:
    wanted, allowed = (np.array(each, dtype=float) for each in (curve.values, curve.margins))
    near = np.abs(values - wanted) <= allowed + 1e-9
    return bool(np.where(np.isnan(wanted), ~np.isfinite(values), near).all())


def judge_formula(table: FormulaTable, typed: str) -> Verdict:
    """An inverse is judged at all of GRID, as in the exercises."""
    if table.kind == "inverse":
        return _inverse(table).judge(typed)
    try:
        meanings = formulas_in(typed, table.variable)
    except InputError as error:
        return Verdict("unread", problem=str(error))
    for curve in (table.right, *table.mistakes):
        if any(_fits(each.value(np.array(table.points)), curve) for each in meanings):
            return Verdict("right" if curve is table.right else "wrong", curve.why)
    return Verdict("wrong", problem=meanings[0].doubt)


@lru_cache(maxsize=64)
def _inverse(table: FormulaTable) -> FormulaInU:
    mistakes = [Mistake(each.text, each.why, each.mirrored) for each in table.mistakes]
    return FormulaInU("", None, table.right.text, mistakes, table.any_generator)

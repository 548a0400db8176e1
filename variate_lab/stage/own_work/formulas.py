"""Judging her inverse, her cdf and her density, by their values beside the true ones."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from sampling import InputError, Uniforms
from sampling.arrays import Floats
from sampling.distributions.base import Distribution
from sampling.distributions.parameters import parameters_of
from variate_lab.inputs.definitions.definition import Kind, read_definition
from variate_lab.inputs.formula import canonical
from variate_lab.inputs.typed import Typed
from variate_lab.judge.reference import midpoints, written
from variate_lab.judge.verdict import judge
from variate_lab.stage.exercises.answers import GRID, alike
from variate_lab.stage.own_work.film import NO_CURVE, Above, Work, curve_of_map, slope_of, span_of
from variate_lab.stage.own_work.truth import Judged, Truth

_DRAWS, _SHOWN = 100_000, 20_000
_SOLVED_FOR = re.compile(r"^\s*(?:[xXyYtT]|[FQG][^=\n]{0,12}\))\s*=(?!=)", re.MULTILINE)
_DRAWS_A_UNIFORM = re.compile(r"\b(?:runif|random|rand|uniform) *\(", re.IGNORECASE)
_LOWER_LIMIT = "Did you leave out the lower limit?"

Function = Callable[[Floats], Floats]


def _symbols(target: Distribution | None) -> dict[str, float]:
    """The letters on the target's sliders, which she may use."""
    if isinstance(target, Typed):
        return {canonical(name): value for name, value in target.parameters.items()}
    declared = parameters_of(target) if target else ()
    return {each.label.split()[-1]: getattr(target, each.name) for each in declared}


def _read(text: str, kind: Kind, truth: Truth) -> tuple[Function, str, str]:
    """Her formula as a function, its variable, and how it was read as LaTeX."""
    if not text.strip():
        raise InputError("Type your formula here first.")
    reading = read_definition(text, kind)
    values = _symbols(truth.distribution) | {canonical(name): x for name, x in reading.stated}
    formula, variable = reading.formula, reading.variable
    for name in formula.names:
        if name != variable and canonical(name) not in values:
            advice = f"Write a number for it, or add “where {name} = 2”."
            raise InputError(f"{name} has no value. {advice}")
    return lambda x: formula.evaluate(values | {variable: x}), variable, reading.latex


def check_inverse(text: str, truth: Truth) -> Judged:
    if _DRAWS_A_UNIFORM.search(text):
        raise InputError(
            "Write u in place of the call that draws a uniform, and give only the formula. To run "
            "code, choose “Write it yourself”."
        )
    hers, variable, latex = _read(_SOLVED_FOR.sub("", text), "pdf", truth)
    if variable.lower() != "u":
        raise InputError(
            f"An inverse is a formula in u, and this one is in {variable}. Solve u = F(x) for x."
        )
    u, mine, true = Uniforms(1).take(_DRAWS), hers(GRID), truth.quantile(GRID)
    check = judge(x := hers(u), truth.reference)
    rises = bool((np.diff(mine) >= 0).all())
    is_exact = truth.pdf is not None
    # With steps, or with a table that is only estimated, single values may differ by chance.
    is_inverse = alike(mine, true) if is_exact else rises and check.ok
    is_mirror = is_exact and alike(mine[::-1], true)
    ok = is_inverse or is_mirror or (check.ok and not rises)
    if is_inverse:
        message = "Your formula rises with u, and its draws follow the target. It is the inverse."
    elif ok:
        message = "Your formula's draws have the right distribution, so it is a valid sampler. "
        message += "It is F⁻¹(1 − u), and 1 − U is as uniform as U. " * is_mirror
        message += "But it is not the inverse itself, which rises with u."
    elif not np.isfinite(mine).all():
        at = GRID[~np.isfinite(mine)]
        message = (
            f"Your formula has no value at u = {at[len(at) // 2]:.2f}. Does it take the "
            "logarithm or the root of something negative?"
        )
    else:
        tried = np.arange(1, 20) / 20
        at = tried[[np.abs(truth.cdf(hers(tried)) - tried).argmax()]]
        message = (
            f"At u = {at[0]:g} your formula gives {written(hers(at)[0], 4)}, where the true "
            f"inverse gives {written(truth.quantile(at)[0], 4)}."
        )
        if truth.pdf and alike(mine, truth.pdf(GRID)):
            message += " Yours is the density, f(u). Find the cdf F, then solve u = F(x) for x."
        elif check.cause:
            message += f" Look at its draws. {check.cause}"
    u, x = u[:_SHOWN], x[:_SHOWN]
    work = Work(x, curve_of_map(u, x), u=u, true=truth.quantile(u))
    return Judged(ok, message, work, f"x = {latex.partition(' = ')[2]}")


def check_cdf(text: str, truth: Truth) -> Judged:
    formula, _, latex = _read(text, "cdf", truth)
    low, high = truth.quantile(np.array([1e-9, 1 - 1e-9]))

    def hers(x: Floats) -> Floats:
        """Where she gives no formula, a cdf stays as it was, and ends at 1."""
        inside = x >= low
        heights = np.where(inside, formula(np.minimum(x, high)), np.nan)
        last = np.maximum.accumulate(np.where(np.isnan(heights), -1, np.arange(len(x))))
        ended = np.arange(len(x)) > max(last[-1], 0)
        return np.where(ended, 1, np.where(last < 0, 0, heights[last]))

    at = truth.places
    mine, true = hers(at), truth.cdf(at)
    gap, factor = float(np.median(mine - true)), float(mine @ true / (true @ true))
    density = truth.pdf(at) if truth.pdf else np.full(len(at), np.nan)
    known = {
        "Yours is P(X > x). The cdf is 1 minus that.": 1 - true,
        "Yours is the density. The cdf is the area under it, up to x.": density,
        f"Yours is off by {written(gap)} everywhere. {_LOWER_LIMIT}": true + gap,
        f"Yours is {written(factor)} times the true one. Check its constant.": true * factor,
    }
    cause = next((words for words, heights in known.items() if truth.agree(mine, heights)), "")
    judged = _compared("cdf", hers, truth, cause, latex)
    beyond = np.ceil(high + (high - low) * np.array([0.1, 3])) + np.array([0, 1])
    if judged.ok and (formula(beyond) == 0).all():
        message = (
            f"Your cdf is right where the values lie, but it gives P(X ≤ {written(beyond[0], 12)}) "
            "= 0. Above the largest value, a cdf is 1."
        )
        return replace(judged, ok=False, message=message)
    return judged


def check_density(text: str, truth: Truth) -> Judged:
    formula, _, latex = _read(text, "pdf", truth)
    table = truth.reference.x
    ends = np.clip(table[[0, -1]], *truth.reference.support)
    low, high = truth.quantile(np.array([0.001, 0.999]))
    middle = np.linspace(low, high, 20_000)
    fine = np.interp(np.arange(16 * len(table)) / 16, np.arange(len(table)), table)
    edges = np.union1d(np.clip(fine, *ends), middle)
    heights = np.nan_to_num(formula(midpoints(edges)), posinf=0, neginf=0)
    areas = np.append(0, np.cumsum(heights * np.diff(edges)))
    total, at, cause = float(areas[-1]), truth.places, ""
    if truth.agree(formula(at), truth.cdf(at)):
        cause = "Yours is the cdf. The density is its derivative."
    elif total and abs(total - 1) > truth.tolerance:
        cause = f"Over the values that occur, its area is {written(total)} and not 1."
        if truth.agree(np.interp(at, edges, areas) / total, truth.cdf(at)):
            cause += f" Its shape is right, so divide it by {written(total)}."
    return _compared("density", lambda x: np.interp(x, edges, areas), truth, cause, latex)


def _compared(name: str, hers: Function, truth: Truth, cause: str, latex: str) -> Judged:
    """Her cdf, which takes rising values, beside the true one. The draws on show are ours."""
    at = truth.places
    rounded = [] if truth.has_steps else [float(f"{x:.2g}") for x in at[50:-50]]
    at = np.union1d(at, rounded)
    mine, true = hers(at), truth.cdf(at)
    message = f"Your {name} agrees with the true one, to {truth.tolerance:.3f} in every chance."
    if not (ok := truth.agree(mine, true)):
        weights = np.where(np.isin(at, rounded), 2, 1)  # a round x is easier to check
        i = (np.abs(mine - true) * weights).argmax()
        message = (
            f"Your {name} gives P(X ≤ {written(at[i], 5)}) = {written(mine[i])}, where the true "
            f"chance is {written(true[i])}. {cause or _moved(at, mine, truth)}"
        ).strip()
    draws = truth.quantile(Uniforms(1).take(_SHOWN))
    x = np.linspace(*span_of(truth.reference, draws), 401)
    heights = np.nan_to_num(hers(x))
    label = "your cdf" if name == "cdf" else "the area under yours"
    above = Above({"x": x, "y": np.clip(heights, -1, 2)}, label)
    density = NO_CURVE if truth.has_steps else slope_of(x, heights)
    return Judged(ok, message, Work(draws, above, density=density, are_ours=True), latex)


def _moved(at: Floats, mine: Floats, truth: Truth) -> str:
    """Whether her cdf is the true one stretched or shifted."""
    inner = (mine > 0.02) & (mine < 0.98)
    if inner.sum() < 20 or (np.diff(mine) < 0).any() or truth.has_steps:
        return ""
    x, true = at[inner], truth.quantile(mine[inner])
    scale, shift = float(x @ true / (true @ true)), float(np.median(x - true))
    if truth.agree(truth.cdf(at / scale), mine):
        return f"Yours is right for {written(scale)}·X, and not for X. Check the rate or the scale."
    is_moved = truth.agree(truth.cdf(at - shift), mine)
    return f"Yours is the true one, moved by {written(shift)}." if is_moved else ""

"""A typed distribution as code. Formulas are printed from their trees, never as they were typed."""

import math
from collections.abc import Mapping
from textwrap import indent

import numpy as np

from lessons.programs.distributions import density_code, quantile_code, search_code
from lessons.programs.knots import STRIPS, TAIL, knots_of
from lessons.programs.text import BLANK, MOST_LISTED, Code, function, joined, listed, number
from sampling import Discrete, InputError
from sampling.arrays import Floats
from sampling.distributions.base import DiscreteDistribution, values_between
from variate_lab.inputs.formula import identifier
from variate_lab.inputs.typed import Typed
from variate_lab.inputs.typed.base import formula_with_ties
from variate_lab.inputs.typed.density import TypedDensity
from variate_lab.inputs.typed.masses import TypedMasses

_MOST_SUMMED = 1_000_000
_TRIED = np.concatenate([[1e-7, 1e-4], np.linspace(0.01, 0.99, 41), [1 - 1e-4, 1 - 1e-7]])


@quantile_code.register
def _quantile(typed: Typed, name: str = "inverse_cdf") -> Code:
    if table := _as_table(typed):
        return quantile_code(table, name)
    if typed.algebra:
        return _by_algebra(typed, name)
    _require_plain(typed)
    if isinstance(typed, TypedMasses):
        return function(name, "u", {}, _by_summing(typed))
    search = _by_strips(typed) if isinstance(typed, TypedDensity) else _by_halving(typed)
    return function(name, "u", {}, search)


@density_code.register
def _density(typed: Typed, name: str = "f") -> Code:
    if table := _as_table(typed):
        return density_code(table, name)
    _require_plain(typed)
    if typed.reading.kind != "cdf":
        return _formula(typed, name)
    if isinstance(typed, DiscreteDistribution):
        jump = "F(x) - F(x - 1)  # the cdf's jump at a whole number"
        if np.any(typed.quantile(_TRIED) % 1):
            raise InputError("A short program can't list this many values.")
        return function(name, "x", {}, _using(typed, "F", Code.alike(jump)))
    h = float(f"{1e-6 * math.sqrt(np.var(typed.quantile(_TRIED[2:-2]))):.0e}")
    slope = "(F(x + h) - F(x - h)) / (2 * h)  # the cdf's slope, found numerically"
    return function(name, "x", {"h": h}, _using(typed, "F", Code.alike(slope)))


def _defaults(typed: Typed) -> Mapping[str, float]:
    return {identifier(name): value for name, value in typed.parameters.items()}


def _quietly(x: str, value: Code) -> Code:
    """Every piece of a formula is worked out for every x, even where it is undefined."""
    return Code(
        f'{x} = np.asarray({x}, float)\nwith np.errstate(all="ignore"):\n'
        + indent(f"value = {value.python}", "    "),
        f"value <- suppressWarnings({value.r})",
    )


def _using(typed: Typed, name: str, *steps: Code) -> Code:
    """Define the formula under this name, then take these steps."""
    return joined(_formula(typed, name), BLANK, *steps)


def _formula(typed: Typed, name: str) -> Code:
    """Define the cdf, or the density or mass function, on the whole line."""
    x = identifier(typed.reading.variable)
    formula = formula_with_ties(typed.reading, typed.parameters)
    steps = [_quietly(x, Code(formula.python(), formula.r(scalars=typed.parameters)))]
    cdf = typed.reading.kind == "cdf"
    if cdf or not typed.reading.has_support:
        for sign, end, beyond in zip("<>", typed.support, (0, int(cdf)), strict=True):
            if math.isfinite(end):
                test = f"{x} {sign}{'=' * beyond} {number(end)}"
                masked = f"value = np.where({test}, {beyond}, value)"
                steps.append(Code(masked, f"value[{test}] <- {beyond}"))
    scaled = "" if typed.total == 1 else f" / {number(float(f'{typed.total:.12g}'))}"
    last = Code(f"np.fmax(value, 0){scaled}", f"pmax(value, 0, na.rm = TRUE){scaled}")
    return function(name, x, _defaults(typed), joined(*steps, last))


def _plain(typed: Typed, x: Floats) -> Floats:
    """What `_formula` gives within the support."""
    formula = formula_with_ties(typed.reading, typed.parameters)
    value = formula.evaluate({**typed.parameters, typed.reading.variable: x})
    with np.errstate(all="ignore"):
        return np.asarray(np.fmax(value, 0) / np.float64(typed.total))


def _is_plain(typed: Typed) -> bool:
    """Whether ordinary arithmetic will do. The app itself works with logarithms."""
    x = typed.quantile(_TRIED)
    if isinstance(typed, TypedMasses):
        return bool(np.allclose(_plain(typed, x), typed.pmf(x), rtol=1e-7, atol=0))
    marks = typed.landmarks
    x = np.setdiff1d(np.append(x, marks[:-1] / 2 + marks[1:] / 2), marks)
    true = typed.pdf(x) if isinstance(typed, TypedDensity) else typed.cdf(x)
    return bool(np.allclose(_plain(typed, x), true, rtol=1e-7, atol=1e-9))


def _require_plain(typed: Typed) -> None:
    if not _is_plain(typed):
        raise InputError(
            "A short program can't compute this formula: somewhere it is undefined, or too large "
            "for ordinary arithmetic. Cover every gap, or move large factors into one exp(…)."
        )


def _as_table(typed: Typed) -> Discrete | None:
    """A short table of the values, if summing the formula over whole numbers wouldn't do."""
    if not isinstance(typed, DiscreteDistribution):
        return None
    values = values_between(typed, typed.quantile(TAIL), typed.quantile(1 - TAIL), MOST_LISTED + 1)
    summable = isinstance(typed, TypedMasses) and np.all(values % 1 == 0) and _is_plain(typed)
    if summable or len(values) > MOST_LISTED:
        return None
    chances = typed.pmf(values)
    return Discrete(values, chances / chances.sum())


def _by_algebra(typed: Typed, name: str) -> Code:
    *lower, top = typed.algebra
    u = top.uniform
    python, r = top.formula.python(), top.formula.r(scalars=typed.parameters)
    if not lower and u in top.formula.names:
        return function(name, u, _defaults(typed), Code(python, r))
    steps = [_quietly(u, Code(python, r))]
    for piece in reversed(lower):
        test = f"{u} <= {number(float(f'{piece.high:.12g}'))}"
        python = f"    value = np.where({test}, {piece.formula.python()}, value)"
        inverse = piece.formula.r(scalars=typed.parameters)
        r = f"value <- ifelse({test}, suppressWarnings({inverse}), value)"
        steps = [Code(f"{steps[0].python}\n{python}", f"{steps[0].r}\n{r}")]
    return function(name, u, _defaults(typed), joined(*steps, Code("value", "value")))


def _by_summing(typed: TypedMasses) -> Code:
    first, last = typed.quantile([TAIL, 1 - TAIL])
    remark = ""
    if last - first > _MOST_SUMMED:
        first = max(first, typed.quantile(0.5) - _MOST_SUMMED // 2)
        last = first + _MOST_SUMMED
        missed = 1 - typed.cdf(last) + typed.cdf(first - 1)
        if missed > 1e-3:
            raise InputError("A short program can't add up this many probabilities.")
        remark = f"  # the rest have {missed:.0e} of the probability, and are cut off"
    below = number(typed.cdf(first - 1)) + " + " if typed.cdf(first - 1) > TAIL else ""
    values = Code(
        f"values = np.arange({number(first)}, {number(last + 1)}){remark}",
        f"values <- as.numeric({number(first)}:{number(last)}){remark}",
    )
    return _using(typed, "p", values, search_code("p(values)", below))


def _by_strips(typed: TypedDensity) -> Code:
    knots, error = knots_of(typed, lambda x: _plain(typed, x))
    remark = (
        "# Build the cdf from thin strips, the same number between each knot and the next.\n"
        f"# It is right to about {max(error, 1e-9):.0e}. Other parameters may need other knots."
    )
    strips = Code(
        f"""
        grid = np.unique(np.linspace(knots[:-1], knots[1:], {STRIPS + 1}))
        areas = f((grid[:-1] + grid[1:]) / 2) * np.diff(grid)
        cdf = np.append(0, np.cumsum(areas)) / areas.sum()
        np.interp(u, cdf, grid)
        """,
        f"""
        grid <- unique(c(mapply(seq, head(knots, -1), knots[-1], length.out = {STRIPS + 1})))
        areas <- f((head(grid, -1) + grid[-1]) / 2) * diff(grid)
        cdf <- c(0, cumsum(areas)) / sum(areas)
        approx(cdf, grid, u, ties = "ordered", rule = 2)$y
        """,
    )
    return _using(typed, "f", Code.alike(remark), listed("knots", knots), strips)


def _by_halving(typed: Typed) -> Code:
    low, high = typed.quantile([TAIL, 1 - TAIL])
    reach = max(-low, high, 1e-300)
    end = number(10.0 ** math.ceil(math.log10(reach) + 0.01))
    nearest = np.abs(x := typed.quantile(_TRIED))[x != 0].min(initial=reach)
    steps = 60 + math.ceil(math.log2(reach) - math.log2(nearest))
    halving = Code(
        f"""
        low, high = -{end}, {end}
        for _ in range({steps}):  # halve the stretch that holds the least x with F(x) >= u
            middle = (low + high) / 2
            reached = F(middle) >= u
            low, high = np.where(reached, low, middle), np.where(reached, middle, high)
        high
        """,
        f"""
        low <- -{end}
        high <- {end}
        for (step in 1:{steps}) {{  # halve the stretch that holds the least x with F(x) >= u
          middle <- (low + high) / 2
          reached <- F(middle) >= u
          low <- ifelse(reached, low, middle)
          high <- ifelse(reached, middle, high)
        }}
        high
        """,
    )
    return _using(typed, "F", halving)

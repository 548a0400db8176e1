"""A typed distribution as Python and R, printed from its parsed tree and never from its text."""

import math
from collections.abc import Mapping

import numpy as np

from lessons.programs import Code, density_code, listed, number, quantile_code
from lessons.programs.text import function, joined
from sampling import InputError
from sampling.arrays import Floats
from sampling.distribution import ContinuousDistribution, DiscreteDistribution, values_between
from sampling.formula import Formula, identifier
from sampling.typed import Typed

_TAIL = np.array([1e-13, 1e-10, 1e-7, 1e-5, 1e-4, 1e-3, 0.01, 0.1])
_MOST_KNOTS = 60
_MOST_VALUES = 2_000_000
_STEPS = 50_000  # between two knots


@density_code.register
def _density(typed: Typed, name: str = "f") -> Code:
    if typed.reading.kind != "cdf":
        return _formula(typed, name)
    cdf = f"{name}_cdf"
    if isinstance(typed, DiscreteDistribution):
        value = f"{cdf}(x) - {cdf}(x - 1e-9 * (1 + abs(x)))  # the jump"
    else:
        h = number(float(f"{1e-6 * np.ptp(typed.quantile([0.1, 0.9])):.0e}"))
        value = f"({cdf}(x + {h}) - {cdf}(x - {h})) / (2 * {h})  # the slope"
    return _paragraphs(_formula(typed, cdf), function(name, "x", {}, Code(value, value)))


@quantile_code.register
def _quantile(typed: Typed, name: str = "inverse_cdf") -> Code:
    if typed.algebra:
        return _solved(typed, name)
    cdf = typed.reading.kind == "cdf"
    own = ("" if name == "inverse_cdf" else f"{name}_") + ("cdf" if cdf else "f")
    search = _bisecting if cdf else _summing if typed.reading.kind == "pmf" else _integrating
    return _paragraphs(_formula(typed, own), function(name, "u", {}, search(typed, own)))


def _paragraphs(*pieces: Code) -> Code:
    return Code("\n\n".join(p.python for p in pieces), "\n\n".join(p.r for p in pieces))


def _defaults(typed: Typed) -> dict[str, float]:
    return {identifier(name): value for name, value in typed.parameters.items()}


def _formula(typed: Typed, name: str) -> Code:
    """The formula as a function: normalised, and 0 where it is undefined or doesn't hold."""
    formula, x = typed.reading.formula, identifier(typed.reading.variable)
    _refuse_overflow(typed, formula, typed.parameters)
    low, high = typed.support
    python, r = "np.nan_to_num(value)", "ifelse(is.na(value), 0, value)"
    if abs(typed.total - 1) > 1e-13:
        divided = f" / {number(float(f'{typed.total:.14g}'))}"
        python, r = python + divided, r + divided
    ends = []
    if math.isfinite(low) and not typed.reading.has_support:
        ends.append((f"{x} < {number(low)}", 0))
    if math.isfinite(high) and typed.reading.kind == "cdf":
        ends.append((f"{x} >= {number(high)}", 1))
    for test, value in ends:
        python, r = f"np.where({test}, {value}, {python})", f"ifelse({test}, {value}, {r})"
    body = Code(
        f'with np.errstate(all="ignore"):\n    value = {formula.python()}\n{python}',
        f"value <- suppressWarnings({formula.r()})\n{r}",
    )
    return function(name, x, _defaults(typed), body)


def _refuse_overflow(typed: Typed, formula: Formula, parameters: Mapping[str, float]) -> None:
    """The stage works in logarithms where it must. A short program can't."""
    x = typed.quantile([0.001, 0.3, 0.5, 0.7, 0.999])
    heights = formula.evaluate({**parameters, typed.reading.variable: x})
    usable = np.isfinite(heights) & (heights > 0)
    if typed.reading.kind != "cdf" and not (1e-290 < typed.total < 1e290 and usable[1:-1].all()):
        raise InputError(
            "The parts of this formula are too large or too small for a short program. "
            "Download the draws as CSV instead."
        )


def _solved(typed: Typed, name: str) -> Code:
    """The algebra's last lines, each for its range of u."""
    *earlier, last = typed.algebra
    u, python, r = last.uniform, last.formula.python(), last.formula.r()
    for inverse in reversed(earlier):
        test = f"{u} <= {number(float(f'{inverse.high:.14g}'))}"
        python = f"np.where({test}, {inverse.formula.python()},\n        {python})"
        r = f"ifelse({test}, {inverse.formula.r()},\n  {r})"
    body = Code(
        f'with np.errstate(all="ignore"):\n    value = {python}\nvalue + 0 * {u}',
        f"suppressWarnings({r}) + 0 * {u}",
    )
    if not earlier and u in last.formula.names:
        body = Code(python, r)
    return function(name, u, _defaults(typed), body)


def _knots(typed: Typed) -> Floats:
    """The breaks and peaks, and round places that follow each tail or pole out."""
    marks = typed.landmarks
    if len(marks) > _MOST_KNOTS:
        marks = marks[np.linspace(0, len(marks) - 1, _MOST_KNOTS).astype(int)]
    levels = [0.5]
    for end, tail in zip(typed.support, (_TAIL, 1 - _TAIL), strict=True):
        height = typed.pdf(end) if isinstance(typed, ContinuousDistribution) else 1
        if math.isinf(end) or math.isinf(height):
            levels += tail.tolist()
        elif height == 0:  # the inverse is steep there
            levels += tail[3::2].tolist()
    x = np.union1d(typed.quantile(levels), marks)
    gaps = np.minimum(np.diff(x, prepend=-np.inf), np.diff(x, append=np.inf))
    rounded = [
        float(f"{at:.15g}") if at in marks else round(at, 1 - math.floor(math.log10(gap)))
        for at, gap in zip(x.tolist(), np.minimum(gaps, 1e300).tolist(), strict=True)
    ]
    return np.unique(rounded)


def _integrating(typed: Typed, f: str) -> Code:
    table = Code(
        f"""
        # Add up thin strips between the knots to tabulate the cdf, then look u up.
        steps = np.linspace(0, len(knots) - 1, {_STEPS} * (len(knots) - 1) + 1)
        x = np.interp(steps, np.arange(len(knots)), knots)
        area = np.append(0, np.cumsum({f}((x[:-1] + x[1:]) / 2) * np.diff(x)))
        np.interp(u * area[-1], area, x)
        """,
        f"""
        # Add up thin strips between the knots to tabulate the cdf, then look u up.
        x <- approx(seq_along(knots), knots, n = {_STEPS} * (length(knots) - 1) + 1)$y
        area <- c(0, cumsum({f}((head(x, -1) + x[-1]) / 2) * diff(x)))
        approx(area, x, u * max(area), ties = "ordered")$y
        """,
    )
    return joined(listed("knots", _knots(typed)), table)


def _bisecting(typed: Typed, cdf: str) -> Code:
    low, high = np.where(np.isinf(typed.support), typed.quantile([1e-15, 1 - 1e-15]), typed.support)
    return Code(
        f"""
        low, high = np.full_like(u, {number(low)}), np.full_like(u, {number(high)})
        for _ in range(200):  # halve the range that holds x
            middle = (low + high) / 2
            reached = {cdf}(middle) >= u
            low, high = np.where(reached, low, middle), np.where(reached, middle, high)
        high
        """,
        f"""
        low <- rep({number(low)}, length(u)); high <- rep({number(high)}, length(u))
        for (step in 1:200) {{  # halve the range that holds x
          middle <- (low + high) / 2
          reached <- {cdf}(middle) >= u
          low <- ifelse(reached, low, middle); high <- ifelse(reached, middle, high)
        }}
        high
        """,
    )


def _summing(typed: Typed, p: str) -> Code:
    assert isinstance(typed, DiscreteDistribution)
    for rest in (1e-13, 1e-9, 1e-6):
        first, last = typed.quantile([rest, 1 - rest]).tolist()
        if last - first <= _MOST_VALUES:
            break
    else:
        raise InputError("This has too many values for a short program. Download the CSV instead.")
    few = values_between(typed, first, last, 500)
    if np.any(few != np.round(few)):
        values = listed("values", few)
    else:
        remark = f"  # the rest have a chance under {2 * rest:.0e}"
        remark = "" if (first, last) == typed.support else remark
        values = Code(
            f"values = np.arange({first:.1f}, {number(last + 1)}){remark}",
            f"values <- seq({number(first)}, {number(last)}) + 0{remark}",
        )
    search = Code(
        f"""
        cuts = np.cumsum({p}(values))[:-1]
        values[np.searchsorted(cuts, u)]
        """,
        f"""
        cuts <- head(cumsum({p}(values)), -1)
        values[findInterval(u, cuts, left.open = TRUE) + 1]
        """,
    )
    return joined(values, search)

"""An integral that is typed in, with the controls of the method chosen for it."""

import math
from collections.abc import Callable
from functools import lru_cache, partial
from typing import TypeVar

import numpy as np

import sampling as s
from lessons.authoring import (
    Code,
    Parameter,
    SettingError,
    Settings,
    decimals_for,
    quantile_code,
    round_step,
)
from lessons.better_estimates import methods
from lessons.better_estimates.film import Problem
from lessons.better_estimates.integrand import Integral
from lessons.better_estimates.proposal import SHAPES, first_proposal
from lessons.programs.text import function
from variate_lab.inputs import formula
from variate_lab.inputs.formula.ambiguity import read_or_ask
from variate_lab.inputs.formula.expression import constant
from variate_lab.inputs.typed.density import TypedDensity
from variate_lab.stage.parts.running import round_range

T = TypeVar("T")

_METHODS = {
    "mirror": "Mirror the uniforms",
    "control": "Control variate",
    "weight": "Importance sampling",
}
_END = Parameter("The end", "", 0, (0, 1), least=-1e6, most=1e6)
_SLOPE = Parameter("slope", "Slope b", 1, (-4, 4), least=-1e100, most=1e100)
_ENDLESS = "An endless range needs importance sampling. Even “plain” draws thin out, like 1/x²."
_ADVICE = "To gain more, make the proposal g follow the curve."
_UNCHECKED = "The exact area wasn't found, so nothing checks that it and the variance are finite."
_TOP = {"place": "top", "inline": True}
_integral = lru_cache(maxsize=32)(Integral)


def typed_integral(usual: str, method: str, settings: Settings) -> Problem:
    """`usual` and `method` are the example's own."""
    h = _box(settings, "h", "h(x) =", usual, partial(read_or_ask, names="x"))
    a, b = (_box(settings, key, key, end, _end) for key, end in [("from", "0"), ("to", "1")])
    if not (a < b and b - a >= 1e-4 * max(abs(a), abs(b), 1e-5)):
        raise s.InputError("The range must end above its start, by at least 0.01% of either end.")
    integral = _integral(h, a, b)
    notes = [*h.notes, *[_UNCHECKED] * math.isnan(integral.mean), *[_ENDLESS] * math.isinf(b - a)]
    if notes:
        settings.add("note", "reading", "", text=" ".join(notes))
    (x, heights), width = integral.sketch(), integral.width
    area = integral.area if math.isfinite(integral.area) else float(np.trapezoid(abs(heights), x))
    low, high = np.quantile(heights, [0.02, 0.98] if math.isinf(integral.variance) else [0, 1])
    low, high = min(low, 0), max(high, 0)
    top = high + 0.1 * (high - low) if high > low else 1
    centre = integral.mean if math.isfinite(integral.mean) else float(np.trapezoid(heights, x))
    reach = max(np.fmin(0.6 * math.sqrt(integral.variance), area), 1e-6 * area) or 1
    if np.ptp(integral.term(x)) < 1e-12 * area:  # plain draws are exact, but others may not be
        reach = area / 4
    span = round_range(centre - reach, centre + reach)
    decimals, nanoseconds = decimals_for(span[1] - span[0]), h.cost
    if math.isinf(width):
        method = settings.texts["method"] = "weight"
    offered = {method: _METHODS[method]} | ({} if math.isinf(width) else _METHODS)
    method = settings.choice("method", "Method", offered)
    if method == "mirror":
        better, variance = methods.mirrored(integral, decimals), integral.pair_variance
    elif method == "control":
        if settings.action("best"):
            settings.texts["slope"] = f"{np.nan_to_num(integral.slope):.4g}"
        slope = settings.slider("slope", _SLOPE)
        settings.add("button", "best", "Use the best slope", sends="1")
        unit = round_step((top - low) / 8)  # the line's own area is a round number, not the answer
        better = methods.controlled(integral, decimals, slope, centre / width // unit * unit)
        change = slope * (slope - 2 * integral.slope) * width**4 / 12
        variance = integral.variance + (0 if math.isinf(integral.variance) else change)
    else:
        top, (g, proposal) = 1.4 * max(high, -low) or 1, _proposal(settings, integral)
        axes = (*integral.window, low, top)
        better = methods.weighted(integral.h, integral.plain, proposal, axes, area or 1, typed=True)
        variance, nanoseconds = integral.weighted_variance(g, proposal), h.cost + g.cost
    return Problem(
        h=integral.term,
        inputs=integral.plain,
        method=better,
        estimated="integral",
        exact=integral.mean,
        variances=(integral.variance, variance),
        span=span,
        curve={"x": x, "height": np.clip(heights, 2 * low - high, 2 * high - low)},
        axes=(*integral.window, 1.1 * low, top),
        nanoseconds=nanoseconds,
        definitions=lambda: [quantile_code(integral.plain), _term_code(integral)],
    )


def _box(settings: Settings, key: str, label: str, usual: str, read: Callable[[str], T]) -> T:
    """A link's text that raises a question stays in its box, where other bad text is replaced."""
    try:
        read(settings.texts.get(key, usual))
    except s.InputError as error:
        if isinstance(error, formula.FormulaError) and error.mend:
            raise SettingError(key, str(error), error.mend) from None
    return settings.text(key, label, usual, read, **_TOP)


def _end(text: str) -> float:
    value = constant(read_or_ask(text, ()).tree)
    return value if math.isinf(value) else _END.check(formula.number(text))


def _proposal(settings: Settings, integral: Integral) -> tuple[formula.Formula, TypedDensity]:
    """Any shape, cut to the range and scaled. Its letters m and s start from where h's area is."""
    first, edited = first_proposal(integral), {*settings.edited}
    if {"h", "from", "to"} & edited:  # what wasn't typed suited the last integral
        for key in {"g.m", "g.s", *["g"] * (settings.texts.get("g") in SHAPES)} - edited:
            settings.texts.pop(key, None)
    read = partial(read_or_ask, names="xms")
    g = settings.text("g", "proposal's shape", first.shape, read, **_TOP)
    left, right = integral.window
    step = round_step((right - left) / 100)
    settings.add("note", "advice", "", text=_ADVICE)
    sliders = [
        Parameter("m", "Proposal's centre m", first.m, (left, right), step),
        Parameter("s", "Proposal's spread s", first.s, (step, right - left), step, above=0),
    ]
    values = {p.name: settings.slider(f"g.{p.name}", p) for p in sliders if p.name in g.names}
    try:
        return g, s.from_pdf(settings.values["g"], (integral.a, integral.b), **values)
    except s.InputError as error:
        raise s.InputError(f"This proposal can't be used on this range. {error}") from None


def _term_code(integral: Integral) -> Code:
    h, stretch = integral.formula, integral.stretch
    texts = [text if h.names else f"{text} + 0 * x" for text in (h.python(), h.r())]
    if integral.width != 1 or h.is_condition:
        term = "{} * ({})  # the height over the plain draws' density"
        texts = [term.format(stretch.python(), texts[0]), term.format(stretch.r(), texts[1])]
    return function("h", "x", {}, Code(*texts))

"""Each example's question, its exact answer, and the method that should beat plain sampling."""

import math
from typing import Any

import numpy as np

import sampling as s
from lessons.programs import Code, number, quantile_code
from lessons.programs.text import function
from lessons.scenes.running import round_range
from lessons.stage.settings import Settings
from lessons.topics.better_estimates import methods
from lessons.topics.better_estimates.film import Problem
from lessons.topics.better_estimates.integrand import moments, sketch
from sampling.distributions.parameters import Parameter
from sampling.inputs import formula

_METHODS = {"mirror": "Mirror the uniforms", "control": "Control variate"}
_END = Parameter("The end", "", 0, (0, 1), least=-1e6, most=1e6)
_SLOPE = Parameter("slope", "Slope b", 1, (-4, 4), least=-1e100, most=1e100)
_SHIFT = Parameter("shift", "Proposal's mean", 4, (0, 7), 0.1, least=-10, most=10)
_RATE = Parameter("rate", "Proposal's rate", 4, (0.2, 5), 0.05, least=0.01, most=100)
_CUT = 4


def integral(usual: str, method: str, settings: Settings) -> Problem:
    """The integral of a typed h. Each term is the range's width times a height."""
    top: dict[str, Any] = {"place": "top", "inline": True}
    h = settings.text("h", "h(x) =", usual, lambda text: formula.read(text, ["x"]), **top)
    a, b = (
        settings.text(key, key, end, lambda text: _END.check(formula.number(text)), **top)
        for key, end in [("from", "0"), ("to", "1")]
    )
    if not b - a >= 1e-4 * max(abs(a), abs(b), 1e-5):
        raise s.InputError("The range must end above its start, by at least 0.01% of either end.")
    if h.notes:
        settings.add("note", "reading", "", text=" ".join(h.notes))
    method = settings.choice("method", "Method", {method: _METHODS[method]} | _METHODS)
    (x, heights), known, width = sketch(h, a, b), moments(h, a, b), b - a
    low, high = np.quantile(heights, [0.02, 0.98] if math.isinf(known.variance) else [0, 1])
    low, high = min(low, 0), max(high, 0)
    reach = max(0.6 * float(np.clip(heights, low, high).std()), 1e-6 * (high - low)) or 1
    centre = known.mean if math.isfinite(known.mean) else heights.mean()
    if method == "mirror":
        better, variance = methods.mirrored(width), known.pair_variance
    else:
        best = float(f"{known.slope if math.isfinite(known.slope) else 0:.4g}")
        if settings.action("best"):
            settings.texts["slope"] = str(best)
        slope = settings.slider("slope", _SLOPE)
        settings.add("button", "best", "Use the best slope", sends="1")
        better = methods.controlled(slope, centre, a, b)
        variance = known.variance + slope * (slope - 2 * known.slope) * width**2 / 12
    scaled = "" if width == 1 and not h.is_condition else f"{number(width)} * "
    sources = (text if h.names else f"{text} + 0 * x" for text in (h.python(), h.r()))
    body = Code(*(f"{scaled}({text})" if scaled else text for text in sources))
    return Problem(
        h=lambda x: width * h.evaluate({"x": x}),
        inputs=s.Uniform(a, b),
        method=better,
        estimated="integral",
        exact=width * known.mean,
        variances=(width**2 * known.variance, width**2 * variance),
        span=round_range(width * (centre - reach), width * (centre + reach)),
        curve={"x": x, "height": np.clip(heights, 2 * low - high, 2 * high - low)},
        axes=(a, b, 1.1 * low, high + 0.1 * (high - low) if high > low else 1),
        nanoseconds=h.cost,
        definitions=[quantile_code(s.Uniform(a, b)), function("h", "x", {}, body)],
    )


def fans(_: Settings) -> Problem:
    """P(X₁ > X₂), for means of 50 and 25 months. Fan 1 wins below the curve."""
    u, wins = np.linspace(0, 1, 81), "x[:, 0] > x[:, 1]"
    lives = Code(
        "-np.log(1 - u) * [50, 25]  # a column for each fan",
        "-log(1 - u) %*% diag(c(50, 25))  # a column for each fan",
    )
    return Problem(
        h=lambda x1, x2: x1 > x2,
        inputs=(s.Exponential(1 / 50), s.Exponential(1 / 25)),
        method=methods.MIRRORED_FANS,
        estimated="P(X₁ > X₂)",
        exact=2 / 3,
        variances=(2 / 9, 1 / 18),
        span=(0.4, 0.9),
        curve={"x": u, "height": 1 - (1 - u) ** 2},
        axes=(0, 1, 0, 1),
        names=("u₁", "u₂"),
        event=True,
        definitions=[
            function("inverse_cdf", "u", {}, lives),
            function("h", "x", {}, Code(f"1.0 * ({wins})", "1 * (x[, 1] > x[, 2])")),
        ],
    )


def rare_event(settings: Settings) -> Problem:
    """P(Z > 4), from a normal that is shifted towards the event."""
    target, shift = s.Normal(0, 1), settings.slider("shift", _SHIFT)
    p = target.cdf(-_CUT)
    square = math.exp(shift**2) * target.cdf(-_CUT - shift)  # the mean of a term's square
    x, event = np.linspace(-4, 9, 131), f"1 * (x > {_CUT})"
    return Problem(
        h=lambda x: x > _CUT,
        inputs=target,
        method=methods.weighted(target, s.Normal(shift, 1), x, usual_weight=p, cut=_CUT),
        estimated=f"P(Z > {_CUT})",
        exact=p,
        variances=(p * (1 - p), square - p**2),
        span=(0, 1e-4),
        curve={"x": x, "height": target.pdf(x)},
        axes=(-4, 9, 0, 0.5),
        names=("x", "density"),
        event=True,
        definitions=[quantile_code(target), function("h", "x", {}, Code(event, event))],
    )


def light_tail(settings: Settings) -> Problem:
    """The mean of Exponential(1), from an exponential whose tail may be too light."""
    target, rate = s.Exponential(1), settings.slider("rate", _RATE)
    x = np.linspace(0, 5, 151)
    return Problem(
        h=lambda x: x,
        inputs=target,
        method=methods.weighted(target, s.Exponential(rate), x, usual_weight=1),
        estimated="mean of X",
        exact=1,
        variances=(1, 2 / (rate * (2 - rate) ** 3) - 1 if rate < 2 else math.inf),
        span=(0, 2),
        curve={"x": x, "height": target.pdf(x)},
        axes=(0, 5, 0, 2),
        names=("x", "density"),
        definitions=[quantile_code(target), function("h", "x", {}, Code("x", "x"))],
    )

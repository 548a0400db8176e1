"""The examples that aren't typed: each one's question, exact answer and better method."""

import math

import numpy as np

import sampling as s
from lessons.authoring import Code, Floats, Parameter, Settings, quantile_code
from lessons.better_estimates.film import Problem
from lessons.better_estimates.methods import MIRRORED_FANS, weighted
from lessons.programs.text import function

_SHIFT = Parameter("shift", "Proposal's mean", 4, (0, 7), 0.1, least=-10, most=10)
_RATE = Parameter("rate", "Proposal's rate", 4, (0.2, 5), 0.05, least=0.01, most=100)
_CUT = 4


def fans(_: Settings) -> Problem:
    """P(X₁ > X₂), for means of 50 and 25 months. Fan 1 wins below the curve."""
    u = np.linspace(0, 1, 81)
    lives = Code(
        "-np.log(1 - u) * [50, 25]  # a column for each fan",
        "-log(1 - u) %*% diag(c(50, 25))  # a column for each fan",
    )
    wins = Code("1.0 * (x[:, 0] > x[:, 1])", "1 * (x[, 1] > x[, 2])")
    return Problem(
        h=lambda x1, x2: x1 > x2,
        inputs=(s.Exponential(1 / 50), s.Exponential(1 / 25)),
        method=MIRRORED_FANS,
        estimated="P(X₁ > X₂)",
        exact=2 / 3,
        variances=(2 / 9, 1 / 18),
        span=(0.4, 0.9),
        curve={"x": u, "height": 1 - (1 - u) ** 2},
        axes=(0, 1, 0, 1),
        names=("u₁", "u₂"),
        event=True,
        definitions=lambda: [function("inverse_cdf", "u", {}, lives), function("h", "x", {}, wins)],
    )


def rare_event(settings: Settings) -> Problem:
    """P(Z > 4), from a normal that is shifted towards the event."""

    def beyond(x: Floats) -> Floats:
        return (x > _CUT).astype(float)

    target, shift = s.Normal(0, 1), settings.slider("shift", _SHIFT)
    p, proposal, axes = target.cdf(-_CUT), s.Normal(shift, 1), (-4, 9, 0, 0.5)
    square = math.exp(shift**2) * target.cdf(-_CUT - shift)  # the mean of a term's square
    x, event = np.linspace(-4, 9, 131), Code.alike(f"1 * (x > {_CUT})")
    return Problem(
        h=beyond,
        inputs=target,
        method=weighted(beyond, target, proposal, axes, p, cut=_CUT, target_x=-2.3, target_y=0.2),
        estimated=f"P(Z > {_CUT})",
        exact=p,
        variances=(p * (1 - p), square - p**2),
        span=(0, 1e-4),
        curve={"x": x, "height": target.pdf(x)},
        axes=axes,
        names=("x", "density"),
        event=True,
        definitions=lambda: [quantile_code(target), function("h", "x", {}, event)],
    )


def light_tail(settings: Settings) -> Problem:
    """The mean of Exponential(1), from an exponential whose tail may be too light."""
    target, rate = s.Exponential(1), settings.slider("rate", _RATE)
    x, proposal, axes = np.linspace(0, 5, 151), s.Exponential(rate), (0, 5, 0, 2)
    labels = {"target_x": 1.6, "target_y": 0.3, "proposal_x": 1.1, "proposal_y": 1.3}
    return Problem(
        h=lambda x: x,
        inputs=target,
        method=weighted(lambda x: x, target, proposal, axes, 1, typed=False, **labels),
        estimated="mean of X",
        exact=1,
        variances=(1, 2 / (rate * (2 - rate) ** 3) - 1 if rate < 2 else math.inf),
        shows_false_band=rate >= 2,
        span=(0, 2),
        curve={"x": x, "height": target.pdf(x)},
        axes=axes,
        names=("x", "density"),
        definitions=lambda: [quantile_code(target), function("h", "x", {}, Code.alike("x"))],
    )

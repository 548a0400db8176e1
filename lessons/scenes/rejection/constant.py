"""The constant c on stage: its control, and what the stage says about it."""

import math
from collections.abc import Sequence
from functools import lru_cache

from sampling import InputError
from sampling.distributions.base import ContinuousDistribution, Distribution
from sampling.distributions.parameters import Parameter
from sampling.numerics.envelope import Envelope, find_envelope
from sampling.numerics.short_envelope import KeptValues
from variate_lab.stage.numbers import read_number, shown
from variate_lab.stage.parts.axes import round_step
from variate_lab.stage.parts.figures import decimals_for
from variate_lab.stage.settings import Settings
from variate_lab.stage.theory import answer

AUTO = "auto"
_MOST_WATCHABLE = 1000  # a larger c keeps too little to be worth a film
_MOST_WAIT = 1e6
_ROUNDING = 5e-4  # the most that the stage's four digits can miss the smallest c by, as a share
_TALLY = "Kept so far: {values|i|orange} of {k|i}."
_STAND_IN = 1.5  # c, where no useful one covers f
_C = Parameter("c", "Constant c", _STAND_IN, (0.5, 3), least=0.01, most=_MOST_WAIT)
_remembered_envelope = lru_cache(maxsize=16)(find_envelope)


class Constant:
    """The c in use for a pair, the smallest that would do, and what comes out."""

    def __init__(self, outcome: KeptValues, envelope: Envelope, off_slider: bool) -> None:
        self.target, self.proposal, self.c = outcome.target, outcome.proposal, outcome.c
        self.outcome, self.envelope, self.off_slider = outcome, envelope, off_slider
        self.too_small = self.c < envelope.c * (1 - _ROUNDING)
        self.too_large = self.c > envelope.c * (1 + _ROUNDING)
        self.natural = _natural(envelope)


def _natural(envelope: Envelope) -> float:
    """The c that is used until one is set."""
    return envelope.c if envelope.c <= _MOST_WATCHABLE else _STAND_IN


def envelope_of(target: Distribution, proposal: Distribution) -> Envelope:
    """Search once for a pair of densities. Tables aren't kept, since one may be a user's file."""
    search = _remembered_envelope if isinstance(target, ContinuousDistribution) else find_envelope
    return search(target, proposal)


def choose_constant(
    settings: Settings,
    target: Distribution,
    proposal: Distribution,
    usual: tuple[float, float] | None,
    usual_step: float,
) -> Constant:
    """A slider for c. It reads "auto", and follows the smallest c, until it is set."""
    envelope = envelope_of(target, proposal)
    natural = _natural(envelope)
    step = usual_step if usual or natural < 5 else round_step(natural / 200)
    low, high = usual or (max(0.5, step), float(f"{2 * natural:.1g}"))

    def parse(text: str) -> float | None:
        return None if text.lower() in (AUTO, "") else _C.check(float(read_number(text)))

    chosen = settings.read("c", AUTO, parse)
    if chosen is None:
        settings.values["c"] = AUTO
    c = natural if chosen is None else chosen
    note = shown(c) if chosen is None else ""
    settings.add("slider", "c", _C.label, low=low, high=high, step=step, number=c, note=note)
    way_back = "Use the smallest c" if natural == envelope.c else "Reset c"
    settings.add("button", "c", way_back, sends=AUTO)
    outcome = KeptValues(target, proposal, c, smallest=envelope.c)
    if outcome.acceptance * _MOST_WAIT < 0.999:
        wait = 1 / outcome.acceptance if outcome.acceptance > 1e-15 else math.inf
        cost = f"about {shown(wait, 3)}" if math.isfinite(wait) else "more than 1e15"
        raise InputError(
            f"This is hopeless: each value would take {cost} tries. "
            "Choose a proposal more like the target."
        )
    return Constant(outcome, envelope, off_slider=not (chosen is None or low <= c <= high))


def _meeting(envelope: Envelope, span: Sequence[float], named: bool) -> str:
    """Where c·g comes down to f, in words."""
    left, right = span
    decimals = decimals_for(right - left)
    at = sorted({round(place, decimals) for place in envelope.at if left <= place <= right})
    if not at:
        return " far out in a tail" if envelope.reason == "limit" else " beyond the axis"
    if named or len(at) > 2:
        return ""
    return f" at *y* = {' and '.join(shown(place, 8) for place in at)}"


def verdict(constant: Constant, span: Sequence[float], *, named: bool) -> str:
    """A template for the sentence under the picture."""
    return answer(_judgement(constant, span, named), _TALLY)


def _judgement(constant: Constant, span: Sequence[float], named: bool) -> str:
    envelope, best = constant.envelope, shown(constant.envelope.c)
    if constant.too_large:
        extra = shown(100 * (constant.c / envelope.c - 1), 3)
        return (
            f"*c* = {best} would do. The kept values still follow *f*, "
            f"but the shaded band is waste: {extra}% more tries."
        )
    if not constant.too_small:
        if not math.isclose(constant.c, envelope.c):
            digits = next(d for d in range(7, 18) if shown(envelope.c, d) != shown(constant.c, d))
            side, cost = ("below", "fault") if constant.c < envelope.c else ("above", "waste")
            return (
                f"The smallest *c* is {shown(envelope.c, digits)}. Yours is a hair {side} that, "
                f"and the {cost} is too small to see. {_TALLY}"
            )
        if envelope.c < 1 + 1e-9:
            return (
                f"The proposal is the target itself, so *c* = 1 and nothing is rejected. {_TALLY}"
            )
        where = _meeting(envelope, span, named)
        return f"*c*·*g* meets *f*{where}, so {best} is the smallest *c* that covers it. {_TALLY}"
    if envelope.obstacle:
        lead = envelope.obstacle.replace(" c ", " *c* ").replace("f/g", "*f*/*g*")
    elif envelope.c > _MOST_WATCHABLE:
        lead = f"Covering *f* takes *c* = {best}, and that many tries per value: too slow to watch."
    else:
        lead = f"*c* is too small: *f* pokes through until *c* reaches {best}."
    low, high = constant.outcome.uncovered
    due = float((constant.target.cdf(high) - constant.target.cdf(low)).sum())
    if due > 1 - 1e-9:
        return f"{lead} Nothing of *f* is covered, so the kept values just follow *g*."
    if due < 0.0005:
        return f"{lead} With this *c* the fault is too rare to see."
    sample = "so far, {poked|%|alarm}"
    return f"{lead} The values marked red should be {due:.1%} of those kept; {sample}."

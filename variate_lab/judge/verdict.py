"""The verdict on a sample, and its picture in a notebook."""

import math
from dataclasses import dataclass, field, replace
from html import escape
from typing import Any

import numpy as np

from sampling.arrays import Floats
from sampling.errors import InputError
from variate_lab.judge.diagnosis import diagnose
from variate_lab.judge.fit import Fault, gap_limit, misfit
from variate_lab.judge.order import dependence
from variate_lab.judge.reference import Reference, Sample, written

FEWEST, MOST = 20, 10_000_000


@dataclass(frozen=True)
class Check:
    """Whether the draws passed, and a `message` that says what was seen.

    `cause` is the part of the message that names a mistake, if one fits. `where` is the stretch
    of values that is most at fault, or NaNs. `x` holds the draws as numbers.
    """

    ok: bool
    message: str
    cause: str
    where: tuple[float, float]
    x: Floats = field(repr=False)
    target: Reference = field(repr=False)

    def __bool__(self) -> bool:
        return self.ok

    def _repr_html_(self) -> str:
        """Bars for the shares of the draws, under a line at the shares that the target expects."""
        target, x = self.target, self.x[np.isfinite(self.x)]
        spread = np.quantile(x, [0.02, 0.98]) if len(x) else x
        ends = np.append(target.quantile(np.array([0.005, 0.995])), spread)
        listed = target.is_listed and len(target.values) <= 60
        edges = target.x if listed else np.linspace(ends.min(), ends.max(), 41)
        if target.is_whole and not listed:
            edges = np.arange(round(edges[0]) - 0.5, edges[-1] + 1, math.ceil(edges[1] - edges[0]))
        hers = np.histogram(x, edges)[0] / max(len(x), 1)
        true = np.diff(target.cdf_at(edges))
        width, scale = 480 / len(hers), 170 / max(hers.max(), true.max())
        bars = line = ""
        for i, (bar, due) in enumerate(zip(hers * scale, true * scale, strict=True)):
            bars += f"M{i * width:.1f} 180v{-bar:.1f}h{width - 1:.1f}V180"
            line += f"L{i * width:.1f} {180 - due:.1f}h{width:.1f}"
        names = map(target.name, target.values[[0, -1]]) if listed else map(written, edges[[0, -1]])
        first, last = map(escape, names)
        return (
            f'<svg viewBox="0 0 480 200" width="480" role="img" fill="currentColor" '
            f'aria-label="Your draws as bars, under the target as a line"><path d="{bars}" '
            f'fill="#a98be0"/><path d="M0 180{line}" fill="none" stroke="currentColor" '
            f'stroke-width="2"/><text y="196">{first}</text><text x="480" y="196" '
            f'text-anchor="end">{last}</text></svg>'
            f"<p><b>{'Passed.' if self.ok else 'Not yet.'}</b> {escape(self.message)}</p>"
        )


def judge(draws: Any, target: Reference) -> Check:
    """`draws` is a list, an array or a Series of numbers, or of the target's labels."""
    x, fault = as_numbers(draws, target)
    if not fault and len(x) < FEWEST:
        few = "One draw is" if len(x) == 1 else f"{len(x)} draws are"
        fault = Fault(f"{few} too few to judge. Give at least {FEWEST}, or thousands.")
    if not fault:
        with np.errstate(all="ignore"):
            sample = Sample(x, target)
            shape = misfit(sample, target)
            fault = dependence(sample, fits=not shape)
            fault = fault or (shape and _explained(shape, sample, target))
        if not fault:
            return Check(True, _passed(sample, target), "", (math.nan, math.nan), x, target)
    message = f"{fault.seen} {fault.cause}".strip()
    return Check(False, message, fault.cause, (fault.low, fault.high), x, target)


def as_numbers(draws: Any, target: Reference) -> tuple[Floats, Fault | None]:
    """The draws as floats, with NaN for each that is no number or no label."""
    if not hasattr(draws, "__len__") or isinstance(draws, str | dict | set):
        raise InputError("Give the draws as a list, an array or a Series.")
    if len(draws) > MOST:
        raise InputError(f"At most {MOST:,} draws can be checked at once.")
    is_plain = getattr(getattr(draws, "dtype", None), "kind", "") in tuple("fiub")
    given = np.asarray(draws, None if is_plain else object)
    if given.size != len(draws):
        raise InputError(f"Give one column of draws. These have the shape {given.shape}.")
    given = given.ravel()
    if target.labels:
        places = {label: i for i, label in enumerate(target.labels)}
        x = np.array([places.get(str(label).strip(), math.nan) for label in given.tolist()], float)
    else:
        try:
            x = given.astype(float)
        except (TypeError, ValueError, OverflowError):
            x = np.array([_number(each) for each in given])
    if not len(bad := np.flatnonzero(~np.isfinite(x))):
        return x, None
    kind = "one of the labels" if target.labels else "a finite number"
    more = f" Nor are {len(bad) - 1:,} of the others." if len(bad) > 1 else ""
    example = str(given[bad[0]])[:30]
    return x, Fault(f"Draw {bad[0] + 1:,} is “{example}”, which is not {kind}.{more}")


def _number(given: Any) -> float:
    try:
        return float(given)
    except (TypeError, ValueError, OverflowError):
        return math.nan


def _explained(fault: Fault, sample: Sample, target: Reference) -> Fault:
    if sample.ordered[0] == sample.ordered[-1]:
        return Fault(
            f"Every draw is {target.name(sample.x[0])}. Each draw needs fresh uniforms. If you "
            "set a seed, set it once, before all the draws."
        )
    cause = diagnose(sample, target)
    coarse = Sample(sample.x, target, any_rounding=True)
    if not (cause or len(target.values) or misfit(coarse, target)):
        cause = "The draws have very few digits. If they were rounded, give more."
    return replace(fault, cause=cause)


def _passed(sample: Sample, target: Reference) -> str:
    """A gap that is two standard errors beyond the limit is seen more than 97 times in 100."""
    fewest, most = sample.counts(target.x)
    hidden = (most - fewest).max() / sample.n + 3.3 / math.sqrt(target.size) + 0.001
    seen = gap_limit(sample.n) + 1 / math.sqrt(sample.n) + hidden
    percent = math.ceil(1000 * seen) / 10 if seen < 0.03 else math.ceil(100 * seen)
    power = f"With this many, an error of {percent:g}% in the cdf would have been seen."
    if seen > 0.1:
        power += " A smaller one could hide, so try more draws."
    if seen > 0.25:
        lacking = "digits" if hidden > 0.2 else "draws"
        power = f"But only a large error could have shown, so try more {lacking}."
    return f"These {sample.n:,} draws fit the distribution, and look independent. {power}"

"""The film of a Poisson process. A draw is one gap, and a run that passes its end gives a value."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from scipy import special

import sampling as s
from lessons.arrivals.inverse import cdf_table
from lessons.arrivals.process_scene import THINNING, THREE_LINES, TOTALS
from lessons.arrivals.programs import process_program
from lessons.authoring import (
    Code,
    Figure,
    Film,
    Floats,
    Ints,
    Parameter,
    Pile,
    Sampled,
    Scene,
    Settings,
    exact,
    fitted_axes,
    number,
    seed_of,
    shown,
)
from sampling.distributions.base import Distribution
from sampling.methods.arrivals import clock_readings

MOST_ARRIVALS = 40  # in a run, on average, since the picture shows each
_RANGE: dict[str, Any] = {"least": 0.001, "most": 1e6}
_RATE = Parameter("rate", "Rate λ", 2, (0.5, 3), 0.1, **_RANGE)
_UNTIL = Parameter("until", "Stop at t", 3, (1, 4), 0.1, **_RANGE)
_SLOPE = Parameter("slope", "Slope of λ(t)", 1, (0.2, 1.1), 0.05, **_RANGE)
_CLAIMS = Parameter("claims", "Claims a year", 10, (4, 14), 0.5, **_RANGE)
_MEAN = Parameter("mean", "Mean claim", 1000, (500, 1200), 50, **_RANGE)
_RESERVE = Parameter("reserve", "Reserve", 15_000, (5000, 25_000), 500, least=1, most=1e9)
_VIEWS = {"runs": "One run after another", "lines": "Three lines of arrivals"}
_V = "*v* = {v|u|blue}".replace(" ", "\N{NO-BREAK SPACE}")
_LINES = s.Uniform(0.45, 1.55), s.Exponential(1), s.Uniform(0.9, 1.1)  # gaps, each with the mean 1


@dataclass(frozen=True)
class Story:
    """A process, and what each arrival adds to the total of its run.

    `size` has that from the arrival's time and its second uniform v. `said` is the end of an
    arrival's sentence, and `code` is `size` in the programs. With no `code`, there is no v.
    """

    rate: float
    until: float
    target: Distribution
    constants: dict[str, Any]
    size: Callable[[Floats, Floats], Floats] = lambda t, _: np.ones_like(t)
    said: list[str] = field(default_factory=lambda: ["arrival number {total|i}"])
    code: Code | None = None
    scene: Scene = TOTALS


def _counts(settings: Settings) -> Story:
    rate = settings.slider("rate", _RATE, note=lambda rate: f"mean gap {shown(1 / rate, 3)}")
    until = settings.slider("until", _UNTIL)
    words = {"time": "minutes", "height": "count so far", "piled": "the count of arrivals"}
    return Story(rate, until, s.Poisson(rate * until), {"end": max(5, 1.25 * until), **words})


def _thinning(settings: Settings) -> Story:
    """The rate is slope · t up to t = 4. Tries come at its largest value."""
    ceiling = 4 * settings.slider("slope", _SLOPE, note=lambda slope: f"λ(t) = {shown(slope)} t")
    words = {"time": "hours", "height": "rate", "piled": "the count of kept tries"}
    test = _V + " %s *t*/4, so it is %s"
    return Story(
        ceiling,
        4,
        s.Poisson(2 * ceiling),
        {"end": 5, "ceiling": ceiling, "tall": max(4.8, 1.05 * ceiling), **words},
        lambda t, v: (v <= t / 4).astype(float),
        [test % ("≤", "kept"), test % (">", "rejected")],
        Code.alike("total = total + (v <= t / 4)  # keep it with chance rate(t) / rate(4)"),
        THINNING,
    )


def _claims(settings: Settings) -> Story:
    rate, mean = settings.slider("claims", _CLAIMS), settings.slider("mean", _MEAN)
    reserve = settings.slider("reserve", _RESERVE)
    # The exact cdf, in steps too small to see. It is a noncentral chi-squared's with df = 0.
    x = np.union1d(mean * np.linspace(0, rate + 30 + 9 * (2 * rate) ** 0.5, 2001), [reserve])
    below = np.maximum.accumulate(1 - special.chndtr(2 * rate, 2, 2 * np.minimum(x / mean, 1e4)))
    words = {"time": "years", "height": "total so far", "piled": "the total of the claims"}
    return Story(
        rate,
        1,
        s.PiecewiseCdf([(0, 0), *zip(x, below / below[-1], strict=True)]),
        {"end": 1.25, "reserve": reserve, **words},
        lambda _, v: s.Exponential(1 / mean).quantile(v),
        [_V + " gives a claim of {size|i}, and the total is {total|i}"],
        Code(
            f"total += -{number(mean)} * np.log(1 - v)",
            f"total <- total - {number(mean)} * log(1 - v)",
        ),
    )


@dataclass(frozen=True)
class Process:
    """A preset. `axes` are those of its pile."""

    label: str
    ask: Callable[[Settings], Story]
    axes: tuple[float, float, float]

    def make_film(self, settings: Settings) -> Film:
        story = self.ask(settings)
        if story.rate * story.until > MOST_ARRIVALS:
            raise s.InputError(
                f"The picture shows every arrival, so a run may have {MOST_ARRIVALS} on average."
            )
        settings.toggle("theory", "Show the theory")
        left, right, top = settings.axes(self.axes, lambda: _fitted(story.target))
        film = _film(settings, story, (left, right, top))
        if self.ask is _counts and settings.choice("picture", "Show", _VIEWS) == "lines":
            return _as_three_lines(film, story.rate)
        return film


PROCESSES = {
    "poisson": Process("A Poisson process", _counts, (-0.5, 17.5, 0.25)),
    "thinning": Process("A rate that changes", _thinning, (-0.5, 19.5, 0.25)),
    "claims": Process("A year's insurance claims", _claims, (0, 30_000, 0.00016)),
}


def _fitted(target: Distribution) -> tuple[float, float, float]:
    if isinstance(target, s.Poisson):
        return -0.5, np.ceil(target.quantile(0.999)) + 1.5, 1.3 * target.pmf(np.floor(target.mean))
    return fitted_axes(target)


def _film(settings: Settings, story: Story, axes: tuple[float, float, float]) -> Film:
    n, each, between = (
        settings.draws(20_000, "Gaps n"),
        1 + bool(story.code),
        s.Exponential(story.rate),
    )
    uniforms = settings.uniforms().take(n * each).reshape(n, each)
    u, v = uniforms[:, 0], uniforms[:, -1]
    gap = between.quantile(u)
    t = clock_readings(gap, story.until)
    ended = t > story.until
    runs: Ints = np.cumsum(ended)  # that are over
    run = runs - ended
    first = np.append(0, np.flatnonzero(ended) + 1)[run]  # the row at which each run starts
    brought = story.size(t, v)
    size = np.where(ended, 0, brought)
    sums = np.append(0, np.cumsum(size))
    total = sums[1:] - sums[first]
    columns = {"u": u, "gap": gap, "t": t} | ({"v": v, "size": size} if story.code else {})
    counts, reserve = isinstance(story.target, s.Poisson), story.constants.get("reserve", 0)
    bins = int(np.clip(axes[1] - axes[0], 1, 100)) if counts else 30
    pile = Pile(total, story.target, axes, bins, () if counts else [0], 2 * counts, ended)
    laid = "*u* = {u|u|blue} gives a gap of {gap|3|orange}{>0.7}, so *t* = {t|3}"
    return Film(
        story.scene,
        n,
        columns
        | {"run": run, "runs": runs, "size": brought, "total": total, "kept": size > 0}
        | {"case": np.where(ended, 0, 1 + (size == 0) * (len(story.said) - 1))}
        | {"over": lambda rows: np.cumsum(ended & (total > reserve))[rows] / runs[rows]},
        [f"{laid}, too late. This run gives {{total|i|orange}}"]
        + [f"{laid}: {said}" for said in story.said],
        "Each uniform becomes an exponential gap, and the gaps are laid end to end on a time line. "
        "When one passes the end, the run's total falls into a histogram and a new run starts.",
        parts=[pile],
        tables={"gap_cdf": cdf_table(between)},
        constants={"until": story.until, "digits": 3, "reserve": 0, "tall": axes[1]}
        | {"gap_right": story.constants["end"] / 2, **story.constants},
        figures=[Figure("over the reserve", "{over|4}", exact(1 - story.target.cdf(reserve), 4))]
        * bool(reserve),
        steps={"run": run + 1, **columns, "x": np.where(ended, total, np.nan)},
        code=(clock_readings,),
        sampled=Sampled(
            f"{story.constants['piled']}, from time 0 to {shown(story.until)}", story.target
        ),
        program=lambda: process_program(story, n, seed_of(settings), t, total[ended]),
        earlier=lambda rows: rows - first[rows],
    )


def _as_three_lines(film: Film, rate: float) -> Film:
    """The first uniforms as three lines of arrivals with one mean gap, and unlike spreads."""
    u = np.asarray(film.draws["u"])[:80]
    times = [np.cumsum(gaps.quantile(u)) / rate for gaps in _LINES]
    lines = {"line": np.repeat(range(3), len(u)), "t": np.concatenate(times)}
    return replace(
        film,
        scene=THREE_LINES,
        description="Three time lines have arrivals at the same rate. Those on A are scattered, "
        "those on B come in clumps, and those on C are almost evenly spaced.",
        tables={"lines": lines, "names": {"line": range(3), "name": list("ABC")}},
        constants={**film.constants, "long": 12},
    )

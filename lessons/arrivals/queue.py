"""The film of a queue. A draw is one customer."""

import math
from collections.abc import Callable
from copy import deepcopy
from dataclasses import dataclass, replace
from functools import partial, reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

import sampling as s
from lessons.arrivals.inverse import cdf_table
from lessons.arrivals.programs import queue_program
from lessons.arrivals.queue_scene import LANES, MANY_DAYS, PLACES, QUEUE
from lessons.arrivals.theory import day_wait, is_overloaded, long_run_wait
from lessons.authoring import (
    U_GRID,
    Column,
    Figure,
    Film,
    Floats,
    Ints,
    Lookup,
    Parameter,
    Sampled,
    Settings,
    WhatIfHandle,
    answer,
    decimals_for,
    exact,
    read_number,
    round_step,
    running_share,
    seed_of,
    shown,
)
from sampling.distributions.base import Distribution
from sampling.estimates import summarised_mean
from sampling.methods.arrivals import Queue
from sampling.numerics.guards import check_times
from variate_lab.stage.own_work.task import read_target

DAYS = 100
_MOST_FALLS = 20  # steps of the count in one gap. If more leave, a step stands for several.
_RANGE: dict[str, Any] = {"least": 0.001, "most": 1000}
_ARRIVAL = Parameter("arrival", "Arrival rate λ", 0.8, (0.3, 1.2), **_RANGE)
_SERVICE = Parameter("service", "Service rate μ", 1, (0.8, 1.6), **_RANGE)
_SIZE = Parameter(
    "size", "Customers in a day", 400, (100, 2000), 50, least=2, most=10_000, whole=True
)
_VIEWS = {"customers": "Each customer", "days": f"{DAYS} independent days"}
_HINT = "Gamma(2, 3), or 1.5, or table 1, 0.4; 3, 0.6"
_SENTENCE = (
    "Gap {gap|#digits}, service {service|#digits|green}.{>0.65} She arrives at {arrival|#digits}, "
    "waits %s{x|#digits|orange}, and leaves at {departure|#digits}"
)
_RULE = "max(0, {last_wait|#digits} + {last_service|#digits} − {gap|#digits}) {equals|s} "

Times = tuple[Distribution, Distribution]


def _by_rates(settings: Settings, arrival: str = "0.8", *, fixed: bool = False) -> Times:
    rate = settings.slider("arrival", _ARRIVAL, arrival)
    speed = settings.slider("service", _SERVICE, note=lambda mu: f"load {shown(rate / mu, 3)}")
    return s.Exponential(rate), s.Discrete([1 / speed], [1]) if fixed else s.Exponential(speed)


def _typed(settings: Settings, gaps: str, services: str) -> Times:
    def box(key: str, label: str, default: str, what: str) -> Distribution:
        about: dict[str, Any] = {"hint": _HINT, "place": "top", "inline": True, "refits": True}
        return settings.text(key, label, default, partial(_read_times, what), **about)

    return box("gaps", "Gaps", gaps, "A gap"), box("services", "Services", services, "A service")


def _read_times(what: str, text: str) -> Distribution:
    """A number is a time that never varies."""
    try:
        times: Distribution = s.Discrete([float(read_number(text))], [1])
    except s.InputError:
        times = read_target(text)
    check_times(times, what)
    if not 1e-6 <= times.mean <= 1e6:
        raise s.InputError(f"{what} needs a mean from 0.000001 to 1,000,000.")
    return times


@dataclass(frozen=True)
class Shop:
    """A preset. Its `axes` are 0, the minutes on show, and the longest wait on show."""

    label: str
    ask: Callable[[Settings], Times]
    axes: tuple[float, float, float] | None = (0, 20, 15)

    def make_film(self, settings: Settings) -> Film:
        between, service = times = self.ask(settings)
        settings.toggle("theory", "Show the theory")
        unit = round_step(max(between.mean, service.mean))
        left, right, top = settings.axes(self.axes, lambda: (0, 16 * unit, 15 * unit))
        n, source = settings.draws(50_000, "Customers n"), settings.uniforms()
        if settings.choice("view", "Show", _VIEWS) == "customers":
            return _one_day(settings, times, n, source, right - left, top)
        size = int(settings.slider("size", _SIZE))
        film = _one_day(settings, times, min(n, size), deepcopy(source), right - left, top)
        days = np.array([s.single_server_queue(*times, size, source).x for _ in range(DAYS)])
        return _many_days(film, settings, times, days, top)


SHOPS = {
    "queue": Shop("One server", _by_rates),
    "fixed": Shop("Fixed service times", partial(_by_rates, fixed=True)),
    "overloaded": Shop("An overloaded server", partial(_by_rates, arrival="1.1")),
    "hand": Shop(
        "Whole minutes, by hand",
        partial(_typed, gaps="DiscreteUniform(0, 5)", services="DiscreteUniform(1, 3)"),
        (0, 10, 15),
    ),
    "own": Shop(
        "Your own gaps and services",
        partial(_typed, gaps="Exponential(mean = 5)", services="Triangular(2, 3, 7)"),
        None,
    ),
}


def _one_day(
    settings: Settings, times: Times, n: int, source: s.Uniforms, span: float, top: float
) -> Film:
    (between, service), queue = times, s.single_server_queue(*times, n, source)
    wait, load = long_run_wait(*times), service.mean / between.mean
    whole = all(np.all(each % 1 == 0) for each in (queue.gap, queue.service))
    digits = 0 if whole else decimals_for(span)
    return Film(
        QUEUE,
        n,
        {
            **vars(queue),
            **_line(queue, span),
            "last_wait": lambda rows: queue.x[rows - 1] * (rows > 0),
            "last_service": lambda rows: queue.service[rows - 1] * (rows > 0),
            "mean": running_share(queue.x),
            "case": lambda rows: rows > 0,
        },
        [_SENTENCE % "", _SENTENCE % _RULE],
        "Two uniforms give a customer's gap and her service. She joins the line, waits and is "
        "served. Charts show the last few customers, the number present, and the mean wait.",
        tables={
            "gap_cdf": cdf_table(between),
            "service_cdf": cdf_table(service),
            "places": {"place": range(-4, PLACES + 1)},
        },
        constants={
            **dict.fromkeys(["gap_right", "service_right"], max(span / 4, 6 * whole)),
            "span": span,
            "top": top,
            "digits": digits,
            "equals": "=" if whole else "≈",
            "exact": wait,
            "exact_name": f"long-run mean {shown(wait, 3)}",
        },
        figures=[
            Figure("mean wait", "{mean|2}", "" if math.isnan(wait) else exact(wait, 2)),
            Figure("load", "", exact(load, 2)),
        ],
        verdicts=[_on_load(times, wait)],
        what_ifs=[_what_if(service)],
        steps=vars(queue),
        code=(s.single_server_queue,),
        program=lambda: queue_program(times, seed_of(settings), queue.x),
        seconds=2.6,
        subject=queue,
        sampled=Sampled(
            "the wait of customer 5, on a day that starts empty", sample=lambda: _fifth_waits(queue)
        ),
        earlier=lambda rows: np.full(len(rows), LANES),
    )


def _what_if(service: Distribution) -> WhatIfHandle:
    """Her own service changes when she leaves, but not her wait."""
    along = Lookup("u2", {"u2": U_GRID[1:-1], "service": service.quantile(U_GRID[1:-1])})
    leaves = {"departure": "now.arrival + now.x + now.service"}
    return WhatIfHandle("Drag her service's uniform", "service", "0", "now.u2", None, along, leaves)


def _fifth_waits(queue: Queue) -> Floats:
    """Independent waits to judge hers by: every five customers are taken as a day of their own."""
    gap, service = (x[: len(x) // 5 * 5].reshape(-1, 5).T for x in (queue.gap, queue.service))
    return np.asarray(
        reduce(lambda w, change: np.maximum(0, w + change), service[:-1] - gap[1:], 0)
    )


def _line(queue: Queue, span: float) -> dict[str, Column]:
    """Who is there as she arrives, who `left` in her gap, and how far `back` the picture looks."""
    arrival, departure = queue.arrival, queue.departure

    def gone(rows: Ints) -> Ints:  # one who leaves just as she arrives has gone, despite rounding
        found = np.searchsorted(departure, arrival[rows.clip(0)] * (1 + 1e-14), side="right")
        return np.asarray(np.minimum(found, rows.clip(0)))

    def count(rows: Ints) -> Ints:
        return np.asarray(rows + 1 - gone(rows))

    def falls(rows: Ints) -> NDArray[Any]:
        def text(i: int, first: int, last: int) -> str:
            some = departure[first : last : max(1, (last - first) // _MOST_FALLS)]
            shares = 100 - 100 * (arrival[i] - some) / max(queue.gap[i], 1e-300)
            return "".join(f"{min(max(share, 0), 100):.0f} " for share in shares.tolist())

        return np.array([*map(text, rows, gone(rows - 1), gone(rows))], object)

    def back(rows: Ints) -> Floats:
        since = np.where(rows < LANES, 0, arrival[(rows - LANES).clip(0)])
        return np.where(rows < 0, 0, np.minimum(arrival[rows] - since, 0.75 * span))

    return {
        "count": count,
        "most": lambda rows: count(rows[:, None] - np.arange(LANES + 1)).max(axis=1),
        "left": lambda rows: gone(rows) - gone(rows - 1),
        "falls": falls,
        "back": back,
        "back_before": lambda rows: back(rows - 1),
    }


def _on_load(times: Times, wait: float) -> str:
    between, service = (shown(each.mean, 3) for each in times)
    means = f"A service takes {service} on average, and a gap {between}. "
    if is_overloaded(*times):
        return means + "The server can't keep up, so the waits have no long-run mean."
    if math.isinf(wait):
        return means + answer("The services vary so much that the long-run mean is infinite.", "")
    return means + "For an interval, show independent days."


def _many_days(film: Film, settings: Settings, times: Times, days: Floats, top: float) -> Film:
    """The first day's waits, above the means of all the days."""
    size, means = days.shape[1], days.mean(axis=1)
    claimed = summarised_mean(means, days.std(axis=1, ddof=1), size)
    found, truth = s.estimate_mean(means), day_wait(*times, size)
    missed = (claimed.low > truth) | (claimed.high < truth)
    ends = {"low": found.low, "high": found.high}
    verdict = f"The mean wait in a day of {size:,} customers is about {{estimate|2|orange}}. "
    verdict += found.why or f"Its 95% interval, from {DAYS} days, is {{low|2}} to {{high|2}}."
    if math.isfinite(truth):
        verdict += answer(" Of the days' own intervals, {misses|i|alarm} miss the true mean.", "")
    if is_overloaded(*times):
        verdict += " Longer days would have longer waits, without limit."
    return replace(
        film,
        scene=MANY_DAYS,
        description=f"The first day's waits rise and fall in long swells. The means of {DAYS} days "
        "are scattered far more widely than each day's own interval suggests.",
        tables={
            "days": {"day": range(1, DAYS + 1), "mean": means, "missed": missed}
            | {"low": claimed.low, "high": claimed.high}
        },
        constants=dict(film.constants)
        | {"days": DAYS, "day_exact": truth, "day_top": max(0.7 * top, 1.1 * means.max())}
        | {"estimate": found.value, "misses": missed.sum(), **ends},
        verdicts=[verdict],
        what_ifs=(),
        sampled=None,
        program=lambda: queue_program(times, seed_of(settings), film.subject.x, days),
    )

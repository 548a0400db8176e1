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
from lessons.arrivals.typed import ask_times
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
    fitted_span,
    round_step,
    running_share,
    seed_of,
    shown,
)
from sampling.distributions.base import Distribution
from sampling.estimates import summarised_mean
from sampling.methods.arrivals import Queue

DAYS = 100
_MOST_FALLS = 20  # steps of the count in one gap. If more leave, a step stands for several.
_RANGE: dict[str, Any] = {"least": 0.001, "most": 1000}
_ARRIVAL = Parameter("arrival", "Arrival rate λ", 0.8, (0.3, 1.2), **_RANGE)
_SERVICE = Parameter("service", "Service rate μ", 1, (0.8, 1.6), **_RANGE)
_SIZE = Parameter(
    "size", "Customers in a day", 400, (100, 2000), 50, least=2, most=10_000, whole=True
)
_VIEWS = {"customers": "Each customer", "days": f"{DAYS} independent days"}
_SENTENCE = (
    "Gap {gap|#digits}, service {service|#digits|green}.{>0.65} She arrives at {arrival|#digits} "
    "and waits %s{x|#digits|orange}"
)
_RULE = "max(0, {last_wait|#digits} + {last_service|#digits} − {gap|#digits}) {equals|s} "

Times = tuple[Distribution, Distribution]


def _by_rates(settings: Settings, arrival: str = "0.8", *, fixed: bool = False) -> Times:
    rate = settings.slider("arrival.rate", _ARRIVAL, arrival)
    speed = settings.slider("service.rate", _SERVICE, note=lambda mu: f"load {shown(rate / mu, 3)}")
    return s.Exponential(rate), s.Discrete([1 / speed], [1]) if fixed else s.Exponential(speed)


@dataclass(frozen=True)
class Shop:
    """A preset. Its `axes` are 0, the minutes on show, and the longest wait on show.

    With none, they are fitted to the times.
    """

    label: str
    ask: Callable[[Settings], Times]
    axes: tuple[float, float, float] | None = (0, 20, 15)

    def make_film(self, settings: Settings) -> Film:
        between, service = times = self.ask(settings)
        settings.toggle("theory", "Show the theory")
        span, top = 10 * round_step(max(between.mean, service.mean)), 6 * round_step(service.mean)
        left, right, top = settings.axes(self.axes, lambda: (0, span, top))
        span = right - left
        gap, served = (span / 4 if self.axes else fitted_span(each)[1] for each in times)
        axes = {"span": span, "top": top, "gap_right": gap, "service_right": served}
        if settings.choice("view", "Show", _VIEWS) == "customers":
            n = settings.draws(50_000, "Customers n")
            return _one_day(settings, times, n, settings.uniforms(), axes)
        size, source = int(settings.slider("size", _SIZE)), settings.uniforms()
        film = _one_day(settings, times, size, deepcopy(source), axes)
        days = np.array([s.single_server_queue(*times, size, source).x for _ in range(DAYS)])
        return _many_days(film, settings, times, days)


SHOPS = {
    "queue": Shop("One server", _by_rates),
    "fixed": Shop("Fixed service times", partial(_by_rates, fixed=True)),
    "overloaded": Shop("An overloaded server", partial(_by_rates, arrival="1.1")),
    "hand": Shop(
        "Whole minutes, by hand",
        partial(ask_times, gaps="DiscreteUniform(0, 5)", services="DiscreteUniform(1, 3)"),
        None,
    ),
    "own": Shop(
        "Your own gaps and services",
        partial(ask_times, gaps="Exponential(mean = 5)", services="Triangular(2, 3, 7)"),
        None,
    ),
}


def _one_day(
    settings: Settings, times: Times, n: int, source: s.Uniforms, axes: dict[str, float]
) -> Film:
    (between, service), queue = times, s.single_server_queue(*times, n, source)
    wait, load = long_run_wait(*times), service.mean / between.mean
    whole = all(np.all(each % 1 == 0) for each in (queue.gap, queue.service))
    digits = 0 if whole else decimals_for(axes["span"])
    places = max(2, decimals_for(100 * service.mean))  # of a mean wait
    return Film(
        QUEUE,
        n,
        {
            **{name: column for name, column in vars(queue).items() if name != "departure"},
            **_line(queue, axes["span"]),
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
            **axes,
            "digits": digits,
            "places": places,
            "equals": "=" if whole else "≈",
            "exact": wait,
            "exact_name": f"long run: {shown(wait, 3)}",
        },
        figures=[
            Figure("mean wait", "{mean|#places}", _if_known(wait, places)),
            Figure("load", "", exact(load, 2)),
        ],
        verdicts=[_on_load(times, wait)],
        what_ifs=[_what_if(service)],
        steps=vars(queue),
        working={
            "Customer": lambda rows: rows + 1,
            "Gap": queue.gap,
            "Arrives": queue.arrival,
            "Wait": queue.x,
            "Starts": lambda rows: (queue.arrival + queue.x)[rows],
            "Service": queue.service,
            "Leaves": queue.departure,
            "Mean wait": running_share(queue.x),
        },
        code=(s.single_server_queue,),
        program=lambda: queue_program(times, seed_of(settings), queue.x),
        seconds=2.6,
        subject=queue,
        sampled=Sampled(
            "the wait of customer 5, on a day that starts empty", sample=lambda: _fifth_waits(queue)
        ),
        earlier=lambda rows: np.full(len(rows), LANES),
    )


def _if_known(value: float, places: int) -> str:
    return "" if math.isnan(value) else exact(value, places)


def _what_if(service: Distribution) -> WhatIfHandle:
    """Her own service changes when she leaves, but not her wait."""
    along = Lookup("u2", {"u2": U_GRID[1:-1], "service": service.quantile(U_GRID[1:-1])})
    return WhatIfHandle("Drag her service's uniform", "service", "0", "now.u2", None, along)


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

    def back(rows: Ints) -> Ints:  # in hundredths of the span
        since = np.where(rows < LANES, 0, arrival[(rows - LANES).clip(0)])
        share = np.where(rows < 0, 0, (arrival[rows] - since) / span)
        return np.asarray(np.ceil(100 * np.minimum(share, 0.75)), np.intp)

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


def _many_days(film: Film, settings: Settings, times: Times, days: Floats) -> Film:
    """The first day's waits, above the means of all the days."""
    size, means = days.shape[1], days.mean(axis=1)
    claimed = summarised_mean(means, days.std(axis=1, ddof=1), size)
    found, truth = s.estimate_mean(means), day_wait(*times, size)
    missed = (claimed.low > truth) | (claimed.high < truth)
    known = {**film.constants, "days": DAYS, "day_exact": truth, "misses": missed.sum()}
    known |= {"estimate": found.value, "low": found.low, "high": found.high}
    known["day_top"] = max(0.7 * known["top"], 1.1 * means.max())
    verdict = (
        f"In a day of {size:,} that starts empty, the mean wait is {{estimate|#places|orange}}. "
    )
    verdict += (
        f"{found.why} " if found.why else "Its 95% interval is {low|#places} to {high|#places}. "
    )
    nearer = "have no limit" if is_overloaded(*times) else "come nearer to the long run"
    verdict += f"Longer days {nearer}."
    return replace(
        film,
        scene=MANY_DAYS,
        description=f"Below the first day's waits are the means of {DAYS} days, each with the "
        "interval that its own waits claim. A band marks the interval from all the means.",
        tables={
            "days": {"day": range(1, DAYS + 1), "mean": means, "missed": missed}
            | {"low": claimed.low, "high": claimed.high}
        },
        constants=known,
        verdicts=[verdict],
        figures=[
            Figure("mean in a day", "{estimate|#places}", _if_known(truth, known["places"])),
            Figure("in the long run", "", _if_known(known["exact"], known["places"])),
        ],
        what_ifs=(),
        sampled=None,
        program=lambda: queue_program(times, seed_of(settings), film.subject.x, days),
    )

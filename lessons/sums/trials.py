"""The films of counting trials: the successes for a Binomial, and the tries for a Geometric."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from lessons.authoring import (
    U_GRID,
    Column,
    Film,
    Floats,
    Ints,
    Lookup,
    Sampled,
    SettingHandle,
    Settings,
    WhatIfHandle,
    fitted_span,
    moment_figures,
    parameters_of,
    round_step,
    running_moments,
    seed_of,
    shown,
    tally_in,
    tally_of,
)
from lessons.sums import shared
from lessons.sums.lamps import END, HANDLE_INSET, LAMPS, SCENE, START, TRIED
from lessons.sums.programs import story_program
from lessons.sums.run import Run
from sampling import Binomial, Geometric
from sampling.methods.sums import binomial_by_trials, geometric_by_trials

_MOST_BARS = 60


def binomial_film(settings: Settings) -> Film:
    """A row of trials. Dragging the first one adds its success to the `rest`, or doesn't."""
    trials, chance = parameters_of(Binomial)
    p = settings.slider("d.p", chance, "0.3")
    n = int(settings.slider("d.n", replace(trials, usual=(1, LAMPS), least=1), "10"))
    binomial = Binomial(n, p)
    run = Run(settings, binomial_by_trials, binomial)
    x = run.record.x
    columns: dict[str, Column] = {
        "failed": lambda rows: n - x[rows],
        "rest": lambda rows: x[rows] - (run.uniforms(rows, min(n, LAMPS))[:, 0] <= p),
    }
    derived = {"x": "now.rest + (now.t1 > 0)", "failed": "now.cost - now.x"}
    return _trials_film(settings, binomial, run, columns, derived)


def geometric_film(settings: Settings) -> Film:
    """Trials until a success. If the first is dragged to a failure, the `rest` more are needed."""
    geometric = settings.distribution("d", Geometric, {"p": "0.25"})
    run = Run(settings, geometric_by_trials, geometric)
    # After a success at once, the trials that follow are the next draw's.
    x = np.append(run.record.x, geometric_by_trials(geometric, 1, run.source).x)
    columns: dict[str, Column] = {
        "failed": lambda rows: x[rows] - 1,
        "rest": lambda rows: np.where(x[rows] > 1, x[rows] - 1, x[rows + 1]),
    }
    derived = {"x": "now.t1 > 0 ? 1 : 1 + now.rest", "cost": "now.x", "failed": "now.x - 1"}
    return _trials_film(settings, geometric, run, columns, derived)


def thousandths(u: Floats, p: float) -> Ints:
    """Each u rounded, but never to 0 or to the other side of p. A failure's is negative."""
    last = np.searchsorted(U_GRID, p, side="right") - 1  # the last thousandth that succeeds
    rounded = np.rint(1000 * u).astype(np.intp)
    return np.where(
        u <= p, np.maximum(np.minimum(rounded, last), 1), -np.maximum(rounded, last + 1)
    )


def _sentence(p: float, successes: str) -> str:
    return (
        f"Success is *u* ≤ {shown(p, 6)}: {{>{TRIED}}}{{failed|i}} failed and {successes} "
        "succeeded, so\N{NO-BREAK SPACE}*x* = {x|i|orange}"
    )


def _trials_film(
    settings: Settings,
    story: Binomial | Geometric,
    run: Run,
    columns: dict[str, Column],
    derived: dict[str, str],
) -> Film:
    """What the two share. Their own `columns` are `derived` afresh when a uniform is dragged."""
    binomial = isinstance(story, Binomial)
    width = min(story.n, LAMPS) if isinstance(story, Binomial) else LAMPS  # trials on show
    left, right, top = _axes(settings, story, 0.45 if binomial else 0.6)
    edges = _edges(left, right)
    gap = 0.15 * (edges[1] - edges[0])
    chances = np.pad(np.diff(story.cdf(edges)), 1)
    bins = tally_of(run.record.x, edges).bin
    tick = max(1, round_step((right - left) / 12) // 1)
    grouped = f" ({shown(size)} values a bar)" if (size := edges[1] - edges[0]) > 1 else ""
    dragged = Lookup("u", {"u": U_GRID[1:-1], "t1": thousandths(U_GRID[1:-1], story.p)})
    low, high = parameters_of(story)[-1].usual
    # A shorter axis that has room for every trial spreads the lamps out with it.
    end = right if left == START and width < right < END else END

    def trial(i: int, rows: Ints) -> Ints:
        return thousandths(run.uniforms(rows, width)[:, i], story.p)

    return Film(
        SCENE,
        run.n,
        shared.columns(run)
        | running_moments(run.record.x)
        | {f"t{i + 1}": partial(trial, i) for i in range(width)}
        | columns,
        [_sentence(story.p, "{x|i}" if binomial else "1")],
        "Each trial's uniform stands above a lamp, which lights if the uniform is at most p. "
        + ("The number of lit lamps" if binomial else "The first lit lamp's number")
        + " is x, whose bar grows.",
        tallies={"outputs": tally_in(bins, edges[:-1] + gap, edges[1:] - gap, 1, p=chances)},
        tables={"trials": {"i": np.arange(1, width + 1)}},
        constants={
            "left": left,
            "right": right,
            "top": top,
            "start": START,
            "end": end,
            "p": story.p,
            "title": f"x, the number of {'successes' if binomial else 'trials'}{grouped}",
            "counts_all": not binomial,
            "way": "by trials",
            "ticks": (tick * np.arange(np.ceil(left / tick), right / tick)).tolist(),
        },
        figures=[*moment_figures(story), shared.cost_figure(story)],
        what_ifs=[
            WhatIfHandle(
                "Drag the first uniform", "strip", "1", "abs(now.t1) / 1000", None, dragged, derived
            )
        ],
        setting_handles=[
            SettingHandle(
                "Drag p", "strip", end - HANDLE_INSET, story.p, "y", "d.p", low, high, 0.01
            )
        ],
        steps=shared.steps(run, "success", lambda u: (u <= story.p).astype(float)),
        code=(binomial_by_trials if binomial else geometric_by_trials,),
        program=lambda: story_program(story, run.record, seed_of(settings)),
        seconds=3,
        subject=run.record,
        sampled=Sampled(distribution=story),
    )


def _edges(left: float, right: float) -> Floats:
    """Bins of one whole number each, or of several if there would be too many bars."""
    first, values = np.ceil(left), max(1.0, np.floor(right) - np.ceil(left) + 1)
    width = np.ceil(values / _MOST_BARS)
    return np.asarray(first - 0.5 + width * np.arange(values // width + 1), float)


def _axes(settings: Settings, story: Binomial | Geometric, top: float) -> tuple[float, ...]:
    """The usual ones put each bar under the lamp of its number."""

    def fitted() -> tuple[float, float, float]:
        low, high = fitted_span(story)
        left, right = math.floor(low) - 0.7, math.ceil(high) + 0.7
        highest = np.diff(story.cdf(_edges(left, right))).max()
        return left, right, min(1.0, float(f"{1.3 * highest:.2g}"))

    settings.toggle("theory", "Show the theory")
    return settings.axes((START, END, top), fitted)

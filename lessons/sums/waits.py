"""The film of a Gamma as exponential waits laid end to end."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lessons.authoring import (
    U_GRID,
    Column,
    Film,
    Floats,
    Ints,
    Lookup,
    Pile,
    Settings,
    WhatIfHandle,
    chosen,
    decimals_for,
    enough_digits,
    parameters_of,
    seed_of,
    shown,
)
from lessons.sums import shared
from lessons.sums.programs import story_program
from lessons.sums.relay import LAID, SCENE, WAITS
from lessons.sums.run import Run
from sampling import Exponential, Gamma
from sampling.methods.sums import gamma_by_exponentials

_SHAPE, _RATE = parameters_of(Gamma)
_WAITS = replace(_SHAPE, label="Waits r", usual=(1, WAITS), step=1, whole=True)
_X = "{x|#decimals|orange}"
_MOST_WORKED = 4  # waits, if the sentence is to have room for their rule
_CURVE = np.linspace(0, 1, 13) ** 1.5  # where a wait's cdf is drawn, closer where it bends


def gamma_film(settings: Settings) -> Film:
    """r waits. Dragging the first one's uniform moves the `rest` along."""
    r = int(settings.slider("d.shape", _WAITS, "3"))
    rate = settings.slider("d.rate", _RATE, note=lambda rate: f"mean wait {shown(1 / rate, 3)}")
    gamma, wait = Gamma(r, rate), Exponential(rate).quantile
    run = Run(settings, gamma_by_exponentials, gamma)
    _, right, _ = axes = Pile.ask_axes(settings, gamma, (0, 12, 0.5))
    width, x = min(r, WAITS), run.record.x
    end = right if r <= WAITS and right > 0 else 2 * WAITS / rate
    decimals = decimals_for(end)

    def uniform(i: int, rows: Ints) -> Ints:
        return np.rint(10_000 * run.uniforms(rows, width)[:, i]).astype(np.intp)

    def spelled(i: int, rows: Ints) -> NDArray[Any]:
        texts = enough_digits(run.uniforms(rows, width)[:, i], wait, decimals)
        return chosen(texts, np.arange(len(rows)))

    def length(i: int, rows: Ints) -> Floats:
        return wait(run.uniforms(rows, width)[:, i])

    kinds = {"t{}": uniform, "w{}": length, **({"t{}_text": spelled} if r <= _MOST_WORKED else {})}
    each: dict[str, Column] = {
        name.format(i + 1): partial(column, i)
        for name, column in kinds.items()
        for i in range(width)
    }
    numbers = np.arange(1, width + 1)
    dragged = {"u": U_GRID[1:-1], "t1": np.arange(10, 10_000, 10), "w1": wait(U_GRID[1:-1])}
    return Film(
        SCENE,
        run.n,
        shared.columns(run) | each | {"rest": lambda rows: x[rows] - length(0, rows)},
        [_sentence(r, rate)],
        "Each uniform becomes an exponential wait by inversion. The waits are laid end to end, "
        "and their total x falls into a histogram.",
        parts=[Pile(x, gamma, axes, bins=40, decimals=decimals)],
        tables={
            "waits": {"i": numbers},
            "curves": {"i": np.repeat(numbers, len(_CURVE)), "share": np.tile(_CURVE, width)},
        },
        constants={
            "start": 0,
            "end": end,
            "rate": rate,
            "way": "by waits",
            "title": "x, the total wait",
        },
        figures=[shared.cost_figure(gamma)],
        what_ifs=[
            WhatIfHandle(
                "Drag the first uniform",
                "strip",
                "0",
                "now.t1 / 10000",
                along_y=Lookup("u", dragged),
                derived={"x": "now.rest + now.w1"},
            )
        ],
        steps=shared.steps(run, "wait", wait),
        code=(gamma_by_exponentials,),
        program=lambda: story_program(gamma, run.record, seed_of(settings)),
        seconds=3,
        subject=run.record,
    )


def _sentence(r: int, rate: float) -> str:
    """The sum, each term appearing as its wait is laid."""
    width = min(r, WAITS)
    terms = [
        f"{{>{LAID * (i + 0.72) / width:.3f}}}{' + ' * (i > 0)}{{w{i + 1}|#decimals}}"
        for i in range(width)
    ]
    total = "".join(terms if r <= WAITS else [*terms[:3], " + …"])
    worked = f"*x* ≈ {total}{{>{LAID}}} ≈ {_X}" if r > 1 else f"*x* ≈ {{>{LAID}}}{_X}"
    if r > _MOST_WORKED:
        return worked
    unbroken = worked.replace(" ", "\N{NO-BREAK SPACE}")
    return f"Each wait is −ln(1 − *u*) / {shown(rate, 9)}, so {unbroken}"

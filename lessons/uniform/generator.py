"""The film of a linear congruential generator: its arithmetic, its cycle and its pairs."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lessons.authoring import (
    Column,
    Film,
    Ints,
    Lookup,
    Sampled,
    Table,
    WhatIfHandle,
    answer,
    moment_figures,
    running_moments,
    tally_in,
)
from lessons.uniform.dial import HOP, SCENE
from lessons.uniform.programs import generator_program
from sampling import Uniform
from sampling.congruential import LONGEST_WALK, Congruential, Cycle, Rule, States

MOST_DOTS = 1_000
_MOST_NUMBERED = 32  # a dial with more states is marked only at 0 and m/2
_MOST_CHORDS = 256
_MOST_DRAGGED = 1_000
_S, _U = "*s*_[{k|g}]", "{u|u|blue}"
_RIM = np.linspace(0, 2 * np.pi, 97)

Step = Callable[[States], NDArray[Any]]
"""A column of the film, from the states that its steps start at."""


def generator_film(source: Congruential, n: int) -> Film:
    """n steps of the generator. The film's `subject` is the generator."""
    rule, cycle = source.rule, source.cycle
    m = rule.m
    states = source.states(n)
    u = source.take(n)
    starts = np.concatenate([np.array([source.state(0)], np.uint64), states[:-1]])
    sentence, columns = _arithmetic(rule)
    repeat = cycle.lead + cycle.period if cycle.period else None
    dots = min(repeat or MOST_DOTS, MOST_DOTS)
    bins = m if m <= _MOST_NUMBERED else 16
    bin_ = (states if bins == m else u * bins).astype(np.intp)
    edges = np.arange(bins + 1) / bins
    stops = min(m, _MOST_DRAGGED)
    dragged = np.array([i * m // stops for i in range(stops)], np.uint64)

    def by_row(column: Step) -> Column:
        return lambda rows: column(starts[rows])

    def verdict(rows: Ints) -> Ints:
        return (rows + 1 >= min(repeat or n + 1, n + 1)).astype(np.intp)

    return Film(
        SCENE,
        n,
        {name: by_row(column) for name, column in columns.items()}
        | {"verdict": verdict, "last": lambda rows: rows}
        | {"first": lambda rows: rows < dots}  # time round the cycle
        | running_moments(u),
        [sentence],
        f"The state hops round a dial of {m:,} places. Beside it, "
        "each u is plotted against the one before, above a histogram of the u's.",
        tallies={"uniforms": tally_in(bin_ + 1, edges[:-1], edges[1:], 1 / bins)},
        tables={"rim": {"x": np.sin(_RIM), "y": np.cos(_RIM)}, "marks": _marks(m)},
        constants={
            "width": 1 / bins,
            "seed": source.state(0) / m,
            "numbered": m <= _MOST_NUMBERED,
            "chords": dots <= _MOST_CHORDS,
            "dots": dots,
            "dot": 0.6 if dots <= _MOST_NUMBERED else 0.35 if dots <= 300 else 0.19,
            "period": _period_words(cycle, m),
            "square": "Successive pairs" if dots == repeat else f"First {dots:,} pairs",
        },
        figures=moment_figures(Uniform(0, 1)),
        verdicts=_verdicts(source, cycle),
        what_ifs=[
            WhatIfHandle(
                "Drag the u before",
                "pairs",
                "now.before",
                "0",
                along_x=Lookup("before", {name: of(dragged) for name, of in columns.items()}),
            )
        ],
        steps={"state": states, "u": u},
        code=(Rule.step, Rule.walk),
        program=partial(generator_program, source, u),
        seconds=2,
        subject=source,
        sampled=Sampled("the uniform distribution on [0, 1]", Uniform()),
    )


def _arithmetic(rule: Rule) -> tuple[str, dict[str, Step]]:
    """The sentence, with as many of its numbers as fit on a line, and the columns that it reads.

    Whole numbers travel as text, because the browser would round those above 2⁵³.
    """
    a, c, m = rule.a, rule.c, rule.m
    columns: dict[str, Step] = {
        "before": rule.fractions,
        "u": lambda s: rule.fractions(rule.step_each(s)),  # the arithmetic shows a 0 as 0
        "state": lambda s: rule.step_each(s).astype(str),
    }
    result = f"{{>{HOP[1]}}} = {{state|s|ink}}, so *u* ="
    if max(a, c, m) > 2**32:
        return f"{_S} = (*a* · *s*_[{{last|g}}] + *c*) mod *m*{result} {_S} / *m* ≈ {_U}", columns
    columns["old"] = lambda s: s.astype(str)
    total = f"({a} · {{old|s}} + {c})" if c else f"{a} · {{old|s}}"
    if max(a, c, m) > 9_999:
        return f"{_S} = {total} mod *m*{result} {_S} / *m* ≈ {_U}", columns
    columns["total"] = lambda s: a * s + c
    working = f"{_S} = {total} mod {m} = {{total|g}} mod {m}"
    return f"{working}{result} {{state|s}}/{m} ≈ {_U}", columns


def _marks(m: int) -> Table:
    if m <= _MOST_NUMBERED:
        return {"u": np.arange(m) / m, "name": np.arange(m).astype(str)}
    return {"u": [0, 0.5], "name": ["0", "m/2"]}


def _period_words(cycle: Cycle, m: int) -> str:
    if cycle.period is None:
        return "period too long to walk"
    return "period m" if cycle.period == m > LONGEST_WALK else f"period {cycle.period:,}"


def _verdicts(source: Congruential, cycle: Cycle) -> list[str]:
    """Before the first state that comes twice, and from then on."""
    if cycle.period is None:
        return ["No state comes twice in the first 4 billion steps. The search stopped there."]
    m, period, again = source.rule.m, cycle.period, source.state(cycle.lead)
    if period == 1:
        then = "The generator is stuck there for ever."
    elif period == m:
        then = f"The same {period:,} states now repeat for ever: all that there are."
    else:
        then = f"The same {period:,} states now repeat for ever, out of {m:,} possible."
    return [
        f"Starting from the seed {source.state(0)}, no state has come up twice yet.",
        f"Step {cycle.lead + period:,} came back to the state {again}. {answer(then, '')}",
    ]

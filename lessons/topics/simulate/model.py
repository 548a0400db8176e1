"""A simulation: independent variables, a function g of them, and perhaps an event."""

from collections.abc import Mapping
from dataclasses import dataclass
from time import thread_time

import numpy as np

from lessons.topics.simulate.variables import FAMILIES
from sampling import InputError, Uniforms
from sampling.arrays import Bools, Floats
from sampling.distributions.base import Distribution
from sampling.inputs.formula import Formula
from sampling.numerics.guards import refuse_overflow

MOST_WORK = 400_000_000  # about nanoseconds
_MOST_SECONDS = 1.0  # of the processor's time, for one formula
_FIRST_BLOCK, _LARGEST_BLOCK = 64, 16_384  # draws at a time, so that little memory is needed


@dataclass(frozen=True)
class Model:
    """The formulas may use the variables and the `sliders`, and the event may use g too."""

    variables: Mapping[str, Distribution]
    g: Formula
    event: Formula | None
    sliders: Mapping[str, float]

    @property
    def cost(self) -> int:
        """About how many nanoseconds one draw takes."""
        inverting = sum(FAMILIES[type(d).__name__].cost for d in self.variables.values())
        return inverting + self.g.cost + (self.event.cost if self.event else 0)


@dataclass(frozen=True)
class Simulation:
    """Draw i took the uniforms u[i], and gave x[name][i] and g[i].

    happened[i] is 1 or 0, or NaN if there is no event or the draw leaves it undefined.
    """

    u: Floats
    x: Mapping[str, Floats]
    g: Floats
    happened: Floats

    @property
    def defined(self) -> Bools:
        return np.isfinite(self.g)


def simulate(model: Model, n: int, uniforms: Uniforms) -> Simulation:
    """Draw each variable from a uniform of its own, then work out g."""
    refuse_long_work(model, n)
    u = uniforms.take(n * len(model.variables)).reshape(n, -1)  # a row for each draw
    x = {}
    for column, (name, distribution) in enumerate(model.variables.items()):
        x[name] = distribution.quantile(u[:, column])
        refuse_overflow(x[name])
    g = _evaluate(model.g, x, model.sliders)
    happened = _evaluate(model.event, x | {"g": g}, model.sliders)
    return Simulation(u, x, g, happened)


def refuse_long_work(model: Model, n: int) -> None:
    """Raise an error if n draws would keep other visitors waiting."""
    if n * model.cost > MOST_WORK:
        raise InputError(
            f"{n:,} draws of this take about {n * model.cost:,} operations, and the limit is "
            f"{MOST_WORK:,}. Make n at most {MOST_WORK // model.cost:,}."
        )


def _evaluate(
    formula: Formula | None, columns: Mapping[str, Floats], sliders: Mapping[str, float]
) -> Floats:
    """Block by block, watching the time: some functions are far slower for extreme arguments."""
    n = len(next(iter(columns.values())))
    values, done = np.full(n, np.nan), 0
    blocks: list[tuple[float, int]] = []
    while formula and done < n:
        _refuse_slow_work(blocks, n)
        rows = slice(done, min(done + min(max(done, _FIRST_BLOCK), _LARGEST_BLOCK), n))
        started = thread_time()
        values[rows] = formula.evaluate({**sliders, **{k: x[rows] for k, x in columns.items()}})
        blocks.append((thread_time() - started, rows.stop - done))
        done = rows.stop
    return values


def _refuse_slow_work(blocks: list[tuple[float, int]], n: int) -> None:
    """Judge by the blocks' seconds and draws, but for the slowest: it may have met a pause."""
    usual = sorted(blocks)[:-1]
    spent, done = sum(seconds for seconds, _ in usual), sum(draws for _, draws in usual)
    if spent > _MOST_SECONDS / 20 and spent * n / done > _MOST_SECONDS:
        raise InputError(
            f"This formula is too slow for {n:,} draws: there is time for about "
            f"{float(f'{_MOST_SECONDS * done / spent:.1g}'):,.0f}. Simplify it, or lower n."
        )

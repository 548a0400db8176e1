"""A simulation: variables, a function g of them, and perhaps an event and a condition."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import groupby
from time import thread_time

import numpy as np

from lessons.authoring import Bools, Floats
from lessons.simulate.problem.dependent import Dependent
from lessons.simulate.problem.laws import Variable
from lessons.simulate.problem.summaries import Summary
from lessons.simulate.problem.ties import Ties
from lessons.simulate.problem.variables import about
from sampling import Uniforms
from sampling.numerics.guards import refuse_overflow
from variate_lab.inputs.families import FAMILIES
from variate_lab.inputs.formula import Formula
from variate_lab.inputs.formula.ties import Accuracy, Rounding
from variate_lab.inputs.formula.values import snap_to_decimal
from variate_lab.stage.settings import TooManyDrawsError

MOST_WORK = 400_000_000  # about nanoseconds
MOST_UNIFORMS = 6_000_000  # with the values that they become, about 100 MB
_LOOK_UP_COST = 60  # of inverting a table, or a typed formula once it has been tabulated
_MOST_SECONDS = 1.0  # of the processor's time, for one formula
_FIRST_BLOCK, _LARGEST_BLOCK = 64, 16_384  # draws at a time, so that little memory is needed


@dataclass(frozen=True)
class Model:
    """The formulas may use the variables, the `sliders` and the `summaries`.

    The event may use g too, and so may `given`, the condition that a draw must meet to count.
    """

    variables: Mapping[str, Variable]
    g: Formula
    event: Formula | None
    sliders: Mapping[str, float]
    given: Formula | None = None
    summaries: Mapping[str, Summary] = field(default_factory=dict)
    own_uniforms: bool = False  # such as 0.7 from a list, with which continuous variables tie too
    g_accuracy: Accuracy | None = None  # known once the model is `computed`

    @cached_property
    def computed(self) -> "Model":
        """The model that the stage and the programs run, in which rounding decides nothing."""
        ties = Ties(self.variables, self.sliders, self.summaries, short=self.own_uniforms)
        rewritten = {each: ties.variable(each) for each in set(self.variables.values())}
        variables = {name: rewritten[each] for name, each in self.variables.items()}
        g = ties.formula(self.g, called="g")
        event, given = (each and ties.formula(each) for each in (self.event, self.given))
        formulas = g, event, self.sliders, given, ties.summaries
        return Model(variables, *formulas, self.own_uniforms, ties.known["g"])

    @property
    def cost(self) -> int:
        """About how many nanoseconds one draw takes."""
        dependent = {v for v in self.variables.values() if isinstance(v, Dependent)}
        formulas = [*filter(None, [self.g, self.event, self.given])]
        formulas += [formula for each in dependent for _, formula in each.arguments]
        summarising = sum(any(name in self.summaries for name in f.names) for f in formulas)
        return (
            sum(map(_cost, self.variables.values()))
            + sum(formula.cost for formula in formulas)
            + summarising * sum(summary.cost for summary in self.summaries.values())
        )

    @property
    def most_draws(self) -> int:
        return min(MOST_WORK // self.cost, MOST_UNIFORMS // len(self.variables))


def _cost(variable: Variable) -> int:
    if isinstance(variable, Dependent):
        return variable.family.inverse.cost
    family = FAMILIES.get(type(variable).__name__)
    return family.cost if family else _LOOK_UP_COST


@dataclass(frozen=True)
class Simulation:
    """Draw i took the uniforms u[i], and gave x[name][i] and g[i].

    happened[i] is 1 or 0, or NaN if there is no event or the draw leaves it undefined.
    met[i] says the same of the condition, and is 1 if there is none.
    """

    u: Floats
    x: Mapping[str, Floats]
    g: Floats
    happened: Floats
    met: Floats

    @property
    def counted(self) -> Bools:
        """The draws whose g goes on the pile."""
        return np.asarray(np.isfinite(self.g) & (self.met == 1))

    @property
    def decided(self) -> Bools:
        """The draws that count towards the event's probability."""
        return np.asarray(~np.isnan(self.happened) & (self.met == 1))


def simulate(model: Model, n: int, uniforms: Uniforms) -> Simulation:
    """Draw each variable from a uniform of its own, in order, then work out g."""
    refuse_long_work(model, n)
    model = model.computed
    u = uniforms.take(n * len(model.variables)).reshape(n, -1)  # a row for each draw
    x: dict[str, Floats] = {}
    for variable, alike in groupby(model.variables, model.variables.__getitem__):
        inverse_cdf = _inverse_cdf(variable, model, x)  # it may depend on the earlier variables
        for name in alike:
            with about(name):
                x[name] = inverse_cdf(u[:, len(x)])
                refuse_overflow(x[name])
    g = _evaluate(model.g, model, x)
    happened = _evaluate(model.event, model, x | {"g": g})
    met = _evaluate(model.given, model, x | {"g": g}) if model.given else np.ones(n)
    return Simulation(u, x, _tidied(g, model, x), happened, met)


def _tidied(g: Floats, model: Model, x: Mapping[str, Floats]) -> Floats:
    """Values of g that are equal on paper must fall in the same bar."""
    accuracy = model.g_accuracy
    if not accuracy or accuracy.rounding < Rounding.DRIFTING:
        return g
    size = _evaluate(Formula(accuracy.size), model, x) if accuracy.size else 0
    return np.asarray(snap_to_decimal(g, size))


def _inverse_cdf(
    variable: Variable, model: Model, earlier: Mapping[str, Floats]
) -> Callable[[Floats], Floats]:
    if not isinstance(variable, Dependent):
        return variable.quantile
    given = {word: _evaluate(formula, model, earlier) for word, formula in variable.arguments}
    return partial(variable.quantile, given=given)


def refuse_long_work(model: Model, n: int) -> None:
    """Raise an error if n draws would keep other visitors waiting."""
    if n * model.cost > MOST_WORK:
        need = f"about {n * model.cost:,} operations, and the limit is {MOST_WORK:,}"
    else:
        need = f"{n * len(model.variables):,} uniforms, and the limit is {MOST_UNIFORMS:,}"
    if n > model.most_draws:
        most = model.most_draws
        raise TooManyDrawsError(f"{n:,} draws of this take {need}. Make n at most {most:,}.", most)


def _evaluate(formula: Formula | None, model: Model, columns: Mapping[str, Floats]) -> Floats:
    """Block by block, watching the time: some functions are far slower for extreme arguments."""
    n = len(next(iter(columns.values())))
    values, done = np.full(n, np.nan), 0
    blocks: list[tuple[float, int]] = []
    while formula and done < n:
        _refuse_slow_work(blocks, n)
        rows = slice(done, min(done + min(max(done, _FIRST_BLOCK), _LARGEST_BLOCK), n))
        started = thread_time()
        block = _Block(model, columns, rows)
        values[rows] = formula.evaluate({name: block[name] for name in formula.names})
        blocks.append((thread_time() - started, rows.stop - done))
        done = rows.stop
    return values


class _Block(dict[str, Floats | float]):
    """Each name's values in some of the draws. A summary is worked out when first needed."""

    def __init__(self, model: Model, columns: Mapping[str, Floats], rows: slice) -> None:
        super().__init__(model.sliders)
        self._summaries, self._columns, self._rows = model.summaries, columns, rows

    def __missing__(self, name: str) -> Floats | float:
        if summary := self._summaries.get(name):
            self[name] = summary.evaluate(self.__getitem__, self._rows.stop - self._rows.start)
            return self[name]
        return self._columns[name][self._rows]


def _refuse_slow_work(blocks: list[tuple[float, int]], n: int) -> None:
    """Judge by the blocks' seconds and draws, but for the slowest: it may have met a pause."""
    usual = sorted(blocks)[:-1]
    spent, done = sum(seconds for seconds, _ in usual), sum(draws for _, draws in usual)
    if spent > _MOST_SECONDS / 20 and spent * n / done > _MOST_SECONDS:
        most = int(float(f"{_MOST_SECONDS * done / spent:.1g}"))
        raise TooManyDrawsError(
            f"This formula is too slow for {n:,} draws: there is time for about {most:,}. "
            "Simplify it, or lower n.",
            max(1, most // 2),  # since the next run may be slower
        )

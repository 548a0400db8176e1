"""A simulation: variables, a function g of them, and perhaps an event and a condition."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby
from time import thread_time

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from lessons.authoring import Bools, Floats, Ints
from lessons.simulate.problem.dependent import Dependent
from lessons.simulate.problem.laws import Variable
from lessons.simulate.problem.lists import Ragged, whole_lengths
from lessons.simulate.problem.mixtures import PART_OF, Mixture
from lessons.simulate.problem.summaries import Summary
from lessons.simulate.problem.ties import Ties
from lessons.simulate.problem.variables import about
from sampling import Uniforms
from sampling.distributions.base import Distribution
from sampling.numerics.guards import refuse_overflow
from sampling.uniforms import put_back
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
_LOOK_AHEAD = 250_000  # values at a time, when finding where each draw's uniforms begin
_PILOT = 100  # draws, to find how long the lists are on average
_Columns = Mapping[str, Floats | Ragged]


@dataclass(frozen=True)
class RandomList:
    """`length` independent terms, where that is a formula in the variables."""

    term: Distribution | Mixture
    length: Formula

    @property
    def width(self) -> int:
        """How many uniforms a term takes."""
        return 2 if isinstance(self.term, Mixture) else 1

    def terms(self, u: Floats) -> Floats:
        if isinstance(self.term, Mixture):
            return self.term.quantile(u[1::2], self.term.choice.quantile(u[::2]))
        return self.term.quantile(u)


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
    lists: Mapping[str, RandomList] = field(default_factory=dict)
    g_accuracy: Accuracy | None = None  # known once the model is `computed`

    @cached_property
    def computed(self) -> "Model":
        """The model that the stage and the programs run, in which rounding decides nothing."""
        terms = {stem: each.term for stem, each in self.lists.items()}
        ties = Ties(
            {**self.variables, **terms}, self.sliders, self.summaries, short=self.own_uniforms
        )
        rewritten = {each: ties.variable(each) for each in set(self.variables.values())}
        variables = {name: rewritten[each] for name, each in self.variables.items()}
        g = ties.formula(self.g, called="g")
        event, given = (each and ties.formula(each) for each in (self.event, self.given))
        lists = {s: RandomList(x.term, ties.formula(x.length)) for s, x in self.lists.items()}
        formulas = g, event, self.sliders, given, ties.summaries
        return Model(variables, *formulas, self.own_uniforms, lists, ties.known["g"])

    @cached_property
    def uniforms_each(self) -> int:
        """How many uniforms one draw takes. With lists, that is about their mean."""
        count = len(self.variables)
        if not self.lists:
            return count
        u = Uniforms(0).take(_PILOT * count).reshape(_PILOT, count)
        return int(np.ceil(_uniforms_taken(self.computed, u).sum() / _PILOT))

    @property
    def cost(self) -> int:
        """About how many nanoseconds one draw takes."""
        dependent = {v for v in self.variables.values() if isinstance(v, Dependent)}
        formulas = [*filter(None, [self.g, self.event, self.given])]
        formulas += [formula for each in dependent for _, formula in each.arguments]
        formulas += [each.length for each in self.lists.values()]
        summarising = sum(any(name in self.summaries for name in f.names) for f in formulas)
        # With lists, everything is worked out about once for each uniform: see `_take`.
        return (self.uniforms_each if self.lists else 1) * (
            sum(map(_cost, [*self.variables.values(), *(x.term for x in self.lists.values())]))
            + sum(formula.cost for formula in formulas)
            + summarising * sum(summary.cost for summary in self.summaries.values())
        )

    @property
    def most_draws(self) -> int:
        return min(MOST_WORK // self.cost, MOST_UNIFORMS // self.uniforms_each)


def _cost(variable: Variable) -> int:
    if isinstance(variable, Dependent):
        return variable.family.inverse.cost
    if isinstance(variable, Mixture):
        return _LOOK_UP_COST + max(map(_cost, variable.parts))
    family = FAMILIES.get(type(variable).__name__)
    return family.cost if family else _LOOK_UP_COST


@dataclass(frozen=True)
class Simulation:
    """Draw i took the uniforms u[i], and gave x[name][i] and g[i].

    happened[i] is 1 or 0, or NaN if there is no event or the draw leaves it undefined.
    met[i] says the same of the condition, and is 1 if there is none.
    The `terms` of the lists took further uniforms, and spent[i] counts all up to draw i's last.
    """

    u: Floats
    x: Mapping[str, Floats]
    g: Floats
    happened: Floats
    met: Floats
    terms: Mapping[str, Ragged]
    spent: Ints

    @property
    def counted(self) -> Bools:
        """The draws whose g goes on the pile."""
        return np.asarray(np.isfinite(self.g) & (self.met == 1))

    @property
    def decided(self) -> Bools:
        """The draws that count towards the event's probability."""
        return np.asarray(~np.isnan(self.happened) & (self.met == 1))


def simulate(model: Model, n: int, uniforms: Uniforms) -> Simulation:
    """Draw each variable from a uniform of its own, then any list's terms, then work out g."""
    refuse_long_work(model, n)
    u, terms, spent = _take(model, n, uniforms)  # u has a row for each draw
    model = model.computed
    x = _variables(model, u)
    g = _evaluate(model.g, model, x | terms)
    happened = _evaluate(model.event, model, x | terms | {"g": g})
    met = _evaluate(model.given, model, x | terms | {"g": g}) if model.given else np.ones(n)
    return Simulation(u, x, _tidied(g, model, x | terms), happened, met, terms, spent)


def _variables(model: Model, u: Floats) -> dict[str, Floats]:
    x: dict[str, Floats] = {}
    for variable, alike in groupby(model.variables, model.variables.__getitem__):
        arguments = variable.arguments if isinstance(variable, Dependent) else ()
        given = {word: _evaluate(formula, model, x) for word, formula in arguments}
        for name in alike:
            with about(name):
                if isinstance(variable, Dependent):
                    x[name] = variable.quantile(u[:, len(x)], given)
                elif isinstance(variable, Mixture):
                    x[name] = variable.quantile(u[:, len(x)], x[PART_OF + name])
                else:
                    x[name] = variable.quantile(u[:, len(x)])
                refuse_overflow(x[name])
    return x


def _take(model: Model, n: int, uniforms: Uniforms) -> tuple[Floats, dict[str, Ragged], Ints]:
    """The variables' uniforms, the lists' terms, and the uniforms spent by the end of each draw.

    Where a draw begins in the stream depends on the lengths of all the lists before it. So we
    work out what a draw would take if it began at each place, and then step from draw to draw.
    """
    count = len(model.variables)
    if not model.lists:
        return uniforms.take(n * count).reshape(n, count), {}, count * np.arange(1, n + 1)
    blocks, streams, done, spent = [], [], 0, 0
    while done < n:
        if spent > 2 * model.most_draws * model.uniforms_each:
            most = max(1, done // 2)
            raise TooManyDrawsError(f"These lists are long. Make n at most {most:,}.", most)
        places = min((n - done) * model.uniforms_each, _LOOK_AHEAD // count)
        put_back(uniforms, ahead := uniforms.take(places + count - 1))
        taken = _uniforms_taken(model.computed, sliding_window_view(ahead, count))
        steps, starts, at = taken.sum(axis=1).tolist(), [], 0
        while at < places and done < n:
            starts.append(at)
            at, done = at + steps[at], done + 1
        blocks.append(taken[starts])
        streams.append(uniforms.take(at))
        spent += at
    taken, stream = np.concatenate(blocks), np.concatenate(streams)
    owner = np.tile(np.arange(taken.shape[1], dtype=np.int8), n).repeat(taken.ravel())
    terms = {}
    for i, (stem, listed) in enumerate(model.lists.items(), 1):
        with about(stem):
            refuse_overflow(x := listed.terms(stream[owner == i]))
        terms[stem] = Ragged(x, np.append(0, np.cumsum(taken[:, i] // listed.width)))
    return stream[owner == 0].reshape(n, count), terms, np.cumsum(taken.sum(axis=1))


def _uniforms_taken(model: Model, u: Floats) -> Ints:
    """For each row of the variables' uniforms: their number, then the number for each list."""
    x, taken = _variables(model, u), [np.full(len(u), u.shape[1])]
    for stem, listed in model.lists.items():
        counts = _evaluate(listed.length, model, x)
        with about(stem):
            taken.append(listed.width * whole_lengths(counts))
    return np.column_stack(taken)


def _tidied(g: Floats, model: Model, x: _Columns) -> Floats:
    """Values of g that are equal on paper must fall in the same bar."""
    accuracy = model.g_accuracy
    if not accuracy or accuracy.rounding < Rounding.DRIFTING:
        return g
    size = _evaluate(Formula(accuracy.size), model, x) if accuracy.size else 0
    return np.asarray(snap_to_decimal(g, size))


def refuse_long_work(model: Model, n: int) -> None:
    """Raise an error if n draws would keep other visitors waiting."""
    if n * model.cost > MOST_WORK:
        need = f"about {n * model.cost:,} operations, and the limit is {MOST_WORK:,}"
    else:
        need = f"{n * model.uniforms_each:,} uniforms, and the limit is {MOST_UNIFORMS:,}"
    if n > model.most_draws:
        most = model.most_draws
        raise TooManyDrawsError(f"{n:,} draws of this take {need}. Make n at most {most:,}.", most)


def _evaluate(formula: Formula | None, model: Model, columns: _Columns) -> Floats:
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

    def __init__(self, model: Model, columns: _Columns, rows: slice) -> None:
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

"""A simulation as standalone programs. Formulas are printed from their trees, never as typed."""

import math
from collections.abc import Collection, Mapping
from itertools import groupby
from textwrap import indent
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lessons.authoring import (
    Code,
    Program,
    Seed,
    number,
    program,
    quantile_code,
    seeded,
    uniforms_code,
)
from lessons.programs.estimates import interval_of, mean_interval_of, student_code, wilson_code
from lessons.programs.text import function, joined
from lessons.programs.uniforms import BELOW_CUTS
from lessons.simulate.problem.dependent import Dependent
from lessons.simulate.problem.laws import Variable
from lessons.simulate.problem.mixtures import PART_OF, Mixture
from lessons.simulate.problem.model import Model, Simulation
from lessons.simulate.problem.names import FEW, numbered, stems, stretches
from lessons.simulate.problem.summaries import OPERATIONS, RAGGED, Summary, Terms
from sampling.distributions.base import DiscreteDistribution
from variate_lab.inputs.formula import Formula, identifier
from variate_lab.inputs.formula.tree import COMPARISONS, ZERO, Node, call, literal

# Names that the programs use themselves, and that a variable must therefore not take.
_TAKEN = frozenset(
    "u n z i rng hit miss met terms average share centre reach interval "  # noqa: SIM905
    "hits misses below snap len print range float math stats NormalDist Inf row rows "
    "round by_part".split()
)
_BY_ROWS = {"sum": "rowSums(terms)", "mean": "rowMeans(terms)"}
_BY_PART = Code(
    """
    def by_part(part, *draws):  # a mixture keeps the draw from the part that was picked
        return np.choose(part.astype(int) - 1, draws)
    """,
    """
    by_part <- function(part, ...) {  # a mixture keeps the draw from the part that was picked
      cbind(...)[cbind(seq_along(part), part)]
    }
    """,
)
_OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}


def simulation_program(
    model: Model, run: Simulation, seed: Seed, caution: str = "", variance: float = math.nan
) -> Program:
    """The programs that make these draws, and estimate from them. `variance` is g's, if known."""
    model = model.computed
    undecided = model.event is not None and np.isnan(run.happened).any()
    gaps = bool(not np.isfinite(run.g).all() or undecided or np.isnan(run.met).any())
    writer = _Writer(model, quiet=gaps)
    writer.draw(*run.u.shape)
    writer.assign("g", model.g)
    if model.given:
        writer.condition(model.given)
    results: dict[str, NDArray[Any]] = {
        called: run.x[name]
        for name in run.x
        if (called := writer.python.get(name, "")).isidentifier()
    }
    if model.event:
        writer.event(model.event)
        ending = wilson_code("hit")
        results |= interval_of(run.happened[run.decided] == 1)
    else:
        if model.given:
            writer.lines.append(_assigned("g", "g[met]", "g[met]"))
        if gaps:
            writer.lines.append(_assigned("g", "g[np.isfinite(g)]", "g[is.finite(g)]"))
        ending = student_code("g", variance)
        results |= mean_interval_of(run.g[run.counted], variance)
    return program(
        f"Simulation: draw every variable by inversion, work out g, and summarise. {caution}",
        seeded(seed),
        *writer.functions.values(),
        joined(*writer.lines),
        ending,
        results=results | {"g": run.g if model.event else run.g[run.counted]},
    )


class _Writer:
    """A program's functions and lines so far, and what each language calls each name.

    Variables such as X1 to X100 are kept in one list, as X[1] to X[100].
    """

    def __init__(self, model: Model, *, quiet: bool) -> None:
        self.model, self.quiet = model, quiet
        self.functions: dict[str, Code] = {}
        self.lines: list[Code] = []
        self._inverses: dict[Variable, str] = {}
        self._summarised: set[str] = set()
        parts = [part for summary in model.summaries.values() for part in summary.parts]
        moving = stems(each for part in parts for each in part.moving)
        self._typed = [name for name in model.variables if not name.startswith(PART_OF)]
        self._lists = {
            stem: numbers
            for stem, numbers in stems(self._typed).items()
            if stem in moving or len(numbers) > FEW
        }
        self.python = {
            name: _identifier(name) for name in (*self._typed, *model.sliders, *model.lists, "g")
        }
        for i, (stand_in, summary) in enumerate(model.summaries.items(), 1):
            self.python[stand_in] = f"{summary.operation}_{i}"
        self.r = dict(self.python)
        for stem, numbers in self._lists.items():
            for index in numbers:
                entry = self._entry(stem, index)
                self.python[f"{stem}{index}"], self.r[f"{stem}{index}"] = entry.python, entry.r

    def _list(self, stem: str) -> str:
        clashes = stem in (*self.model.variables, *self.model.sliders, "g")
        return _identifier(stem) + "_list" * clashes

    def _entry(self, stem: str, index: int, counter: str = "") -> Code:
        """The list's entry at the counter plus `index`. R's lists have no entry 0."""
        python, r = _plus(counter, index), _plus(counter, index + (0 in self._lists[stem]))
        return Code(f"{self._list(stem)}[{python}]", f"{self._list(stem)}[[{r}]]")

    def draw(self, n: int, count: int) -> None:
        """Write the lines that make every variable."""
        model = self.model
        self.lines += [
            _assigned(self.python[s], number(v), number(v)) for s, v in model.sliders.items()
        ]
        self.lines.append(self._with_terms(n, count) if model.lists else uniforms_code(n, count))
        self._draw_variables()

    def _with_terms(self, n: int, count: int) -> Code:
        """Leave the same `u`, but draw by draw, with the terms of each list in between."""
        before, self.lines = (
            self.lines,
            [uniforms_code(1, count), _appended("rows", Code("u", "u"))],
        )
        self._draw_variables()
        lists = {self.python[stem]: listed for stem, listed in self.model.lists.items()}
        for name, listed in lists.items():
            length = self._source(listed.length)
            python, r = f"round(np.ravel({length.python})[0])", f"round({length.r})"
            self.lines.append(_assigned(f"{name}_length", python, r))
        for name, listed in lists.items():
            width, x = listed.width, self._drawn(listed.term, listed.width - 1)
            python = f"rng.random(({name}_length, {width}))"
            r = f"matrix(runif({width} * {name}_length), ncol = {width}, byrow = TRUE)"
            some = f"{x.python} if len(u) else np.empty(0)", f"if (nrow(u)) {x.r} else numeric(0)"
            self.lines += [_assigned("u", python, r), _appended(name, Code(*some))]
        body, self.lines = joined(*self.lines), before
        self._summarised.clear()
        return joined(
            Code.alike("# A draw takes a uniform for each variable, and then those for its terms."),
            *(_assigned(name, "[]", "list()") for name in ("rows", *lists)),
            Code(
                f"for _ in range({n}):\n{indent(body.python, '    ')}\nu = np.vstack(rows)",
                f"for (row in 1:{n}) {{\n{indent(body.r, '  ')}\n}}\nu <- do.call(rbind, rows)",
            ),
        )

    def _draw_variables(self) -> None:
        self.lines += [_assigned(self._list(stem), "{}", "list()") for stem in self._lists]
        columns = {name: column for column, name in enumerate(self.model.variables)}
        for variable, alike in groupby(self._typed, self.model.variables.__getitem__):
            width = 2 if isinstance(variable, Mixture) else 1
            for names in stretches(alike):
                stem, first = numbered(names[0]) or ("", 0)
                if stem in self._lists and len(names) > 1:
                    counter = "2 * i" if width == 2 else "i"
                    value = self._drawn(variable, columns[names[0]] - width * first, counter)
                    entry, last = self._entry(stem, 0, "i"), first + len(names) - 1
                    python = f"for i in range({first}, {last + 1}):\n    {entry.python} = "
                    r = f"for (i in {first}:{last}) {entry.r} <- "
                    self.lines.append(Code(python + value.python, r + value.r))
                    continue
                for name in names:
                    value = self._drawn(variable, columns[name])
                    python, r = f"{self.python[name]} = ", f"{self.r[name]} <- "
                    self.lines.append(Code(python + value.python, r + value.r))

    def _drawn(self, variable: Variable, column: int, counter: str = "") -> Code:
        if isinstance(variable, Mixture):
            self.functions["by_part"] = _BY_PART
            picked = self._drawn(variable.choice, column - 1, counter)
            draws = [picked, *(self._drawn(part, column, counter) for part in variable.parts)]
            python, r = ", ".join(x.python for x in draws), ", ".join(x.r for x in draws)
            return Code(f"by_part({python})", f"by_part({r})")
        python, r = f"u[:, {_plus(counter, column)}]", f"u[, {_plus(counter, column + 1)}]"
        if self.model.own_uniforms and _is_discrete(variable):
            self.functions["below"] = BELOW_CUTS
            python, r = f"{python} * below", f"{r} * below"
        if isinstance(variable, Dependent):
            inverse = f"inverse_{variable.family.name.lower()}"
            arguments = ", ".join(["u", *variable.family.parameters])
            body = Code(*variable.family.inverse.code)
            self.functions[inverse] = function(inverse, arguments, {}, body)
            for key, formula in variable.parameters.items():
                value = self._source(formula)
                python, r = f"{python}, {key}={value.python}", f"{r}, {key} = {value.r}"
            return Code(f"{inverse}({python})", f"{inverse}({r})")
        inverse = self._inverses.setdefault(variable, f"inverse_cdf_{len(self._inverses) + 1}")
        if inverse not in self.functions:
            self.functions[inverse] = quantile_code(variable, inverse)
        # NumPy's whole numbers overflow silently, and refuse negative powers.
        cast = ".astype(float)" * isinstance(variable, DiscreteDistribution)
        return Code(f"{inverse}({python}){cast}", f"{inverse}({r})")

    def _source(self, formula: Formula) -> Code:
        """The formula's text, after writing the lines for any summary that it is first to use."""
        for name in formula.names:
            if name in self.model.summaries and name not in self._summarised:
                self._summarised.add(name)
                self._summarise(self.python[name], self.model.summaries[name])
        return Code(formula.python(self.python), _in_r(formula, self.r, self.model.sliders))

    def _summarise(self, name: str, summary: Summary) -> None:
        if summary.length:
            # It may use a mean, which is undefined in a draw with no terms.
            nested = any(each in self.model.summaries for each in summary.parts[0].first.names)
            self._set(name, self._ragged(summary), quiet=nested)
            return
        parts = [self._terms(part) for part in summary.parts]
        python = f"np.broadcast_arrays({', '.join(part.python for part in parts)})"
        self._set(
            "terms", Code(f"np.array({python}, float)", f"cbind({', '.join(p.r for p in parts)})")
        )
        python = OPERATIONS[summary.operation][1].format("terms")
        r = _BY_ROWS.get(summary.operation, f'apply(terms, 1, "{summary.operation}")')
        self._set(name, Code(python, r))

    def _ragged(self, summary: Summary) -> Code:
        """A summary of lists of random length, draw by draw."""
        term, operation = summary.parts[0].first, summary.operation
        self._source(term)
        random = [name for name in term.names if name not in self.model.sliders]
        python = term.python(self.python | {name: f"{self.python[name]}[i]" for name in random})
        scalars = [name for name in term.names if name not in summary.lists]
        in_r = self.r | {name: f"{self.r[name]}[[i]]" for name in random}
        r = _in_r(term, in_r, scalars, f"length({in_r[summary.lists[0]]})")
        if operation in ("min", "max"):
            empty = Formula(literal(RAGGED[operation][1]))
            python, r = f"{python}, initial={empty.python()}", f"{r}, {empty.r()}"
        return Code(
            f"np.array([np.{operation}({python}) for i in range(len(u))], float)",
            f"sapply(seq_len(nrow(u)), function(i) {operation}({r}))",
        )

    def _terms(self, part: Terms) -> Code:
        first = self._source(part.first)
        if not part.moving:
            return first
        places = {name: numbered(name) or (name, 0) for name in part.moving}
        start = places[part.moving[0]][1]
        entries = {name: self._entry(stem, i - start, "i") for name, (stem, i) in places.items()}
        python = part.first.python(self.python | {k: e.python for k, e in entries.items()})
        r = _in_r(part.first, self.r | {k: e.r for k, e in entries.items()}, self.model.sliders)
        last = start + (part.count - 1) * part.step
        step = f", {part.step}" * (part.step != 1)
        return Code(
            f"*[{python} for i in range({start}, {last + (1 if part.step > 0 else -1)}{step})]",
            f"do.call(cbind, lapply(seq({start}, {last}{step}), function(i) {r}))",
        )

    def _set(self, name: str, value: Code, *, quiet: bool = False) -> None:
        """If some draws are undefined, they raise no warning."""
        if not (quiet or self.quiet):
            self.lines.append(_assigned(name, value.python, value.r))
            return
        remark = "  # some draws are undefined"
        self.lines.append(
            Code(
                f'with np.errstate(all="ignore"):{remark}\n    {name} = {value.python}',
                f"{name} <- suppressWarnings({value.r}){remark}",
            )
        )

    def assign(self, name: str, formula: Formula) -> None:
        self._set(name, self._source(formula))

    def condition(self, given: Formula) -> None:
        """Leave `met`, which picks the draws that surely meet the condition."""
        remark = "# Only the draws that meet the condition count."
        source = self._source(given)
        python = self._surely(given, truth=True) if self.quiet else source.python
        self.lines.append(Code(remark, remark))
        self._set("met", Code(python, f"which({source.r})"))

    def event(self, event: Formula) -> None:
        """Leave `hit`, without the draws for which the event is undefined. R marks those itself."""
        source, given = self._source(event), self.model.given is not None
        if not self.quiet:
            self._set("hit", source)
            self.lines += [_assigned("hit", "hit[met]", "hit[met]")] * given
            return
        hit, miss = (self._surely(event, truth=truth) for truth in (True, False))
        counted = "(hit | miss) & met" if given else "hit | miss"
        self.lines.append(
            Code(
                f'with np.errstate(all="ignore"):\n    hit = {hit}\n    miss = {miss}\n'
                f"hit = hit[{counted}]  # an undefined draw is neither",
                f"hit <- suppressWarnings({source.r}){'[met]' * given}\nhit <- hit[!is.na(hit)]",
            )
        )

    def _surely(self, formula: Formula, *, truth: bool) -> str:
        return Formula(_surely(formula.tree, truth)).python(self.python)


def _in_r(
    formula: Formula, names: Mapping[str, str], scalars: Collection[str], count: str = "nrow(u)"
) -> str:
    """A choice that depends on `scalars` alone may give one value, where `count` are needed."""
    text = formula.r(names, scalars)
    return f"rep_len({text}, {count})" if "(if (" in text else text


def _is_discrete(variable: Variable) -> bool:
    if isinstance(variable, Dependent):
        return variable.family.discrete
    return isinstance(variable, DiscreteDistribution)


def _plus(counter: str, amount: int) -> str:
    if not counter:
        return str(amount)
    return f"{counter} {'+' if amount > 0 else '-'} {abs(amount)}" if amount else counter


def _identifier(name: str) -> str:
    plain = identifier(name)
    return f"{plain}_value" if plain in _TAKEN else plain


def _assigned(name: str, python: str, r: str) -> Code:
    return Code(f"{name} = {python}", f"{name} <- {r}")


def _appended(name: str, value: Code) -> Code:
    return Code(f"{name}.append({value.python})", f"{name}[[row]] <- {value.r}")


def _surely(node: Node, truth: bool) -> Node:
    """A condition that NumPy finds true just where `node` is defined and has this truth."""
    if node.op == "not":
        return _surely(node.args[0], not truth)
    if node.op in ("and", "or"):
        both = (node.op == "and") == truth
        return call("and" if both else "or", *(_surely(arg, truth) for arg in node.args))
    if node.op not in COMPARISONS:
        return _surely(call("!=", node, ZERO), truth)
    op = node.op if truth else _OPPOSITES[node.op]
    if op == "!=":  # which NumPy finds true of NaN
        return call(">", call("abs", call("-", *node.args)), ZERO)
    return call(op, *node.args)

"""A simulation as standalone programs. Formulas are printed from their trees, never as typed."""

import math
from collections.abc import Collection, Mapping, Sequence
from itertools import groupby
from textwrap import indent

import numpy as np

from lessons.authoring import Program, Seed, quantile_code, seeded, uniforms_code
from lessons.programs.estimates import interval_of, mean_interval_of, student_code, wilson_code
from lessons.programs.text import Code, function, joined, number, program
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
    writer.assign("g", writer.source(model.g))
    if model.given:
        writer.condition(model.given)
    results = {writer.python[name]: run.x[name] for name in writer.typed}
    results = {name: x for name, x in results.items() if name.isidentifier()}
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
        self.typed = [name for name in model.variables if not name.startswith(PART_OF)]
        self._lists = {
            stem: numbers
            for stem, numbers in stems(self.typed).items()
            if stem in moving or len(numbers) > FEW
        }
        self.python = {x: _identifier(x) for x in (*self.typed, *model.sliders, *model.lists, "g")}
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
        drawing = self._with_terms(n, count) if model.lists else uniforms_code(n, count)
        self.lines = [
            Code.alike(f"{self.python[s]} = {number(v)}") for s, v in model.sliders.items()
        ]
        self.lines.append(drawing)
        self._draw_variables()

    def _with_terms(self, n: int, count: int) -> Code:
        """Leave the same `u`, but draw by draw, with the terms of each list in between."""
        self.lines = [uniforms_code(1, count), Code("rows.append(u)", "rows[[row]] <- u")]
        self._draw_variables()
        lists = {self.python[stem]: listed for stem, listed in self.model.lists.items()}
        for name, listed in lists.items():
            length = self.source(listed.length)
            python, r = f"round(np.ravel({length.python})[0])", f"round({length.r})"
            self.lines.append(_assigned(f"{name}_length", python, r))
        for name, listed in lists.items():
            width, terms = listed.width, self._drawn(listed.term, listed.width - 1)
            python = f"""
                u = rng.random(({name}_length, {width}))
                {name}.append({terms.python} if len(u) else np.empty(0))"""
            r = f"""
                u <- matrix(runif({width} * {name}_length), ncol = {width}, byrow = TRUE)
                {name}[[row]] <- if (nrow(u)) {terms.r} else numeric(0)"""
            self.lines.append(Code(python, r))
        body = joined(*self.lines)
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
        for variable, alike in groupby(self.typed, self.model.variables.__getitem__):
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
            return _listed("by_part({})", "by_part({})", draws)
        python, r = f"u[:, {_plus(counter, column)}]", f"u[, {_plus(counter, column + 1)}]"
        discrete = isinstance(variable, DiscreteDistribution)
        if self.model.own_uniforms and (
            discrete or (isinstance(variable, Dependent) and variable.family.discrete)
        ):
            self.functions["below"] = BELOW_CUTS
            python, r = f"{python} * below", f"{r} * below"
        if isinstance(variable, Dependent):
            inverse = f"inverse_{variable.family.name.lower()}"
            arguments = ", ".join(["u", *variable.family.parameters])
            body = Code(*variable.family.inverse.code)
            self.functions[inverse] = function(inverse, arguments, {}, body)
            for key, formula in variable.parameters.items():
                value = self.source(formula)
                python, r = f"{python}, {key}={value.python}", f"{r}, {key} = {value.r}"
            return Code(f"{inverse}({python})", f"{inverse}({r})")
        inverse = self._inverses.setdefault(variable, f"inverse_cdf_{len(self._inverses) + 1}")
        if inverse not in self.functions:
            self.functions[inverse] = quantile_code(variable, inverse)
        # NumPy's whole numbers overflow silently, and refuse negative powers.
        return Code(f"{inverse}({python})" + ".astype(float)" * discrete, f"{inverse}({r})")

    def source(self, formula: Formula) -> Code:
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
            self.assign(name, self._ragged(summary), quiet=nested)
            return
        parts = [self._terms(part) for part in summary.parts]
        self.assign(
            "terms", _listed("np.array(np.broadcast_arrays({}), float)", "cbind({})", parts)
        )
        python = OPERATIONS[summary.operation][1].format("terms")
        r = _BY_ROWS.get(summary.operation, f'apply(terms, 1, "{summary.operation}")')
        self.assign(name, Code(python, r))

    def _ragged(self, summary: Summary) -> Code:
        """A summary of lists of random length, draw by draw."""
        term, operation = summary.parts[0].first, summary.operation
        self.source(term)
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
        first = self.source(part.first)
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

    def assign(self, name: str, value: Code, *, quiet: bool = False) -> None:
        """If some draws are undefined, they raise no warning."""
        python, r = f"{name} = {value.python}", f"{name} <- {value.r}"
        if quiet or self.quiet:
            remark = "  # some draws are undefined"
            python = f'with np.errstate(all="ignore"):{remark}\n    {python}'
            r = f"{name} <- suppressWarnings({value.r}){remark}"
        self.lines.append(Code(python, r))

    def condition(self, given: Formula) -> None:
        """Leave `met`, which picks the draws that surely meet the condition."""
        source = self.source(given)
        python = self._surely(given, truth=True) if self.quiet else source.python
        self.lines.append(Code.alike("# Only the draws that meet the condition count."))
        self.assign("met", Code(python, f"which({source.r})"))

    def event(self, event: Formula) -> None:
        """Leave `hit`, without the draws for which the event is undefined. R marks those itself."""
        source, given = self.source(event), self.model.given is not None
        if not self.quiet:
            self.assign("hit", source)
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


def _listed(python: str, r: str, items: Sequence[Code]) -> Code:
    """Each language's form, with the items between commas in place of its {}."""
    return Code(
        python.format(", ".join(x.python for x in items)), r.format(", ".join(x.r for x in items))
    )


def _plus(counter: str, amount: int) -> str:
    if not counter:
        return str(amount)
    return f"{counter} {'+' if amount > 0 else '-'} {abs(amount)}" if amount else counter


def _identifier(name: str) -> str:
    plain = identifier(name)
    return f"{plain}_value" if plain in _TAKEN else plain


def _assigned(name: str, python: str, r: str) -> Code:
    return Code(f"{name} = {python}", f"{name} <- {r}")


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

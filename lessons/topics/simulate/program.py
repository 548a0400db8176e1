"""A simulation as standalone programs. Formulas are printed from their trees, never as typed."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lessons.programs import Code, number, program, quantile_code, seeded
from lessons.programs.estimates import interval_of, mean_interval_of, student_code, wilson_code
from lessons.programs.text import joined
from lessons.stage.chance import Seed
from lessons.stage.film import Program
from lessons.topics.simulate.model import Model, Simulation
from sampling.distributions.base import DiscreteDistribution
from sampling.inputs.formula import Formula, identifier
from sampling.inputs.formula.tree import COMPARISONS, ZERO, Node, call

# Names that the programs use themselves, and that a variable must therefore not take.
_TAKEN = frozenset(
    "u n z rng hit miss average share centre reach interval "  # noqa: SIM905
    "len print range math stats NormalDist Inf".split()
)
_OPPOSITES = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}


def simulation_program(model: Model, run: Simulation, seed: Seed) -> Program:
    """The programs that make these draws, and estimate from them."""
    n, count = run.u.shape
    names = {name: _identifier(name) for name in (*model.variables, *model.sliders)}
    inverses: dict[Any, str] = {}
    lines = [
        Code(
            f"u = rng.random(({n}, {count}))  # a row for each draw",
            f"u <- matrix(runif({count} * {n}), ncol = {count}, byrow = TRUE)",
        )
    ]
    for i, (name, distribution) in enumerate(model.variables.items()):
        inverse = inverses.setdefault(distribution, f"inverse_cdf_{len(inverses) + 1}")
        # NumPy's whole numbers overflow silently, and refuse negative powers.
        cast = ".astype(float)" * isinstance(distribution, DiscreteDistribution)
        lines.append(
            _assigned(names[name], f"{inverse}(u[:, {i}]){cast}", f"{inverse}(u[, {i + 1}])")
        )
    lines += [_assigned(names[s], number(v), number(v)) for s, v in model.sliders.items()]
    decided = ~np.isnan(run.happened)
    gaps = not run.defined.all() or (model.event is not None and not decided.all())
    lines.append(_formula("g", model.g, names, quiet=gaps))
    results: dict[str, NDArray[Any]] = {names[name]: x for name, x in run.x.items()}
    if model.event:
        lines.append(_event(model.event, names, gaps=gaps))
        ending = wilson_code("hit")
        results |= interval_of(run.happened[decided] == 1)
    else:
        if gaps:
            lines.append(_assigned("g", "g[np.isfinite(g)]", "g[is.finite(g)]"))
        ending = student_code("g")
        results |= mean_interval_of(run.g[run.defined])
    return program(
        "Simulation: draw every variable by inversion, work out g, and summarise.",
        seeded(seed),
        *(quantile_code(distribution, name) for distribution, name in inverses.items()),
        joined(*lines),
        ending,
        results=results | {"g": run.g if model.event else run.g[run.defined]},
    )


def _identifier(name: str) -> str:
    plain = identifier(name)
    return f"{plain}_value" if plain in _TAKEN else plain


def _assigned(name: str, python: str, r: str) -> Code:
    return Code(f"{name} = {python}", f"{name} <- {r}")


def _formula(name: str, formula: Formula, names: dict[str, str], *, quiet: bool) -> Code:
    """If it is `quiet`, an undefined value raises no warning."""
    python, r = formula.python(names), formula.r(names)
    if not quiet:
        return _assigned(name, python, r)
    return Code(
        f'with np.errstate(all="ignore"):  # some draws are undefined\n    {name} = {python}',
        f"{name} <- suppressWarnings({r})  # some draws are undefined",
    )


def _event(event: Formula, names: dict[str, str], *, gaps: bool) -> Code:
    """Leave `hit`, without the draws for which the event is undefined. R marks those itself."""
    if not gaps:
        return _formula("hit", event, names, quiet=False)
    hit, miss = (Formula(_surely(event.tree, truth)).python(names) for truth in (True, False))
    return Code(
        f'with np.errstate(all="ignore"):\n    hit = {hit}\n    miss = {miss}\n'
        "hit = hit[hit | miss]  # an undefined draw is neither",
        f"hit <- suppressWarnings({event.r(names)})\nhit <- hit[!is.na(hit)]",
    )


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

"""Plain sampling and a better method, run on the same uniforms for the same work."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

import sampling as s
from lessons.programs import Code, program, seed_of, seeded
from lessons.programs.estimates import mean_interval_of, student_code
from lessons.scenes.figures import decimals_for, exact
from lessons.scenes.journey import U_GRID
from lessons.scenes.running import running_columns, running_constants
from lessons.stage.downsample import chosen
from lessons.stage.film import Column, Figure, Film, Lookup, Probe, Program, Table, shared
from lessons.stage.numbers import shown
from lessons.stage.scene import Scene
from lessons.stage.settings import Settings
from lessons.topics.better_estimates.verdicts import VERDICTS, judged, running_mean
from sampling.arrays import Floats, Ints
from sampling.estimates import Estimate, estimate_probability
from sampling.variance_reduction import Average, Function, Inputs, Weighted

Columns = dict[str, Column]
_MOST_NANOSECONDS = 2e9
_DRAGGED = U_GRID[1:-1] + 1e-9  # just off the round numbers, at which a typed h may be undefined


@dataclass(frozen=True)
class Method:
    """`marks` gives the columns that the scene and the sentence read, from the estimator's record.

    One term takes `cost` values of h. The program's `lines` make the terms `y` from `u`.
    """

    name: str
    scene: Scene
    estimator: Callable[..., Average]
    marks: Callable[[Any], Columns]
    sentence: str
    lines: Sequence[Code]
    cost: int = 1
    options: Mapping[str, Any] = field(default_factory=dict)
    constants: Mapping[str, Any] = field(default_factory=dict)
    tables: Mapping[str, Table] = field(default_factory=dict)


@dataclass(frozen=True)
class Problem:
    """The mean of h over its inputs, which is a probability if h is an `event`."""

    h: Function
    inputs: Inputs
    method: Method
    estimated: str
    exact: float
    variances: tuple[float, float]  # of a plain draw and of the method's term
    span: tuple[float, float]  # of the running estimates' axis
    curve: Table
    axes: tuple[float, float, float, float]  # the curve's left, right, bottom and top
    definitions: Sequence[Code]  # of `inverse_cdf` and `h`
    names: tuple[str, str] = ("x", "h(x)")
    event: bool = False
    nanoseconds: int = 0  # for one value of a typed h

    def run(self, n: int, source: s.Uniforms) -> Average:
        method = self.method
        return method.estimator(self.h, self.inputs, n=n, uniforms=source, **method.options)


def film_for(problem: Problem, settings: Settings) -> Film:
    """The film's `subject` holds the two records: the plain one, then the method's."""
    method, cost = problem.method, problem.method.cost
    n, source = settings.draws(label="Terms n"), settings.uniforms()
    if (most := _MOST_NANOSECONDS / (2 * cost * max(problem.nanoseconds, 1))) < n:
        raise s.InputError(f"This h is slow to work out, so n can be at most {int(most):,}.")
    plain = s.monte_carlo(problem.h, problem.inputs, cost * n, source)
    run = problem.run(n, s.Uniforms.scripted(plain.u[::cost].ravel()))
    running, plain_mean = shared(running_mean(run.y)), running_mean(plain.y)

    def plain_running(rows: Ints) -> Estimate[Floats]:
        k = cost * (rows + 1)
        return (
            estimate_probability(np.cumsum(plain.y)[k - 1], k)
            if problem.event
            else plain_mean(k - 1)
        )

    def plain_variance(rows: Ints) -> Floats:
        if isinstance(run, Weighted):  # plain draws may never meet a rare event, but these do
            return np.cumsum(run.h * run.y)[rows] / (rows + 1) - running(rows).value ** 2
        return plain_running(rows).standard_error ** 2 * (rows + 1)

    infinite = any(map(math.isinf, problem.variances))
    estimates = running_columns(running) | running_columns(plain_running, "plain_")
    decimals = decimals_for(problem.span[1] - problem.span[0])
    level = (problem.exact, f"exact {exact(problem.exact, decimals)}")
    left, right, bottom, top = problem.axes
    return Film(
        method.scene,
        n,
        {
            **method.marks(run),
            "y": run.y,
            **{name: column for name, column in estimates.items() if "error" not in name},
            **judged(run.y, running, plain_variance, infinite),
        },
        [method.sentence],
        f"Draws land on a curve. Below, the plain estimate and the {method.name} one each settle "
        "inside a narrowing 95% band.",
        tables={"curve": problem.curve, **method.tables},
        constants={
            "left": left,
            "right": right,
            "bottom": bottom,
            "top": top,
            "across": problem.names[0],
            "up": problem.names[1],
            "event": problem.event,
            "counted": "pairs so far" if cost == 2 else "draws so far",
            "method": method.name.capitalize(),
            "distrust": "can't be trusted",
            "decimals": decimals,
            "x_decimals": decimals_for(right - left),
            **method.constants,
            **running_constants(running, n, problem.estimated, problem.span, level),
        },
        figures=[
            Figure("plain", "{plain_estimate|#decimals}", _known(problem.exact, decimals)),
            Figure(method.name, "{estimate|#decimals}", _known(problem.exact, decimals)),
            Figure("gain", "{gain|g}", "none" if infinite else _gain(problem)),
        ],
        verdicts=list(VERDICTS.values()),
        probes=_probes(problem),
        steps={str(name): column.to_numpy() for name, column in run.to_frame().items()} | estimates,
        code=(s.monte_carlo, method.estimator),
        program=lambda: _program(problem, plain, run, settings),
        subject=(plain, run),
    )


def _known(value: float, decimals: int) -> str:
    return "" if math.isnan(value) else exact(value, decimals)


def _gain(problem: Problem) -> str:
    plain, better = problem.variances
    if math.isnan(plain + better) or plain <= 1e-24 * problem.exact**2:
        return ""
    return shown(plain / (problem.method.cost * better) if better > 1e-12 * plain else math.inf)


def _probes(problem: Problem) -> list[Probe]:
    if not isinstance(problem.inputs, s.Uniform | s.Normal | s.Exponential):
        return []
    run = problem.run(len(_DRAGGED), s.Uniforms.scripted(_DRAGGED))
    marks = {**problem.method.marks(run), "y": run.y}
    rows = np.arange(len(_DRAGGED))
    table = {name: chosen(marks[name], rows) for name in marks if "heaviest" not in name}
    return [Probe("Drag x", "curve", "now.x", "film.bottom", along_x=Lookup("x", table))]


def _program(problem: Problem, plain: Average, run: Average, settings: Settings) -> Program:
    count = len(plain.y)
    python, r, rows = f"{count}", f"runif({count})", "c(TRUE, FALSE)"
    if plain.u.ndim == 2:
        python, r = f"({count}, 2)", f"matrix(runif(2 * {count}), ncol = 2, byrow = TRUE)"
        rows += ", , drop = FALSE"
    fewer = "  # every other one, since each is now used twice"
    return program(
        f"The mean of h(X): plainly, then {problem.method.name}, from the same uniforms.",
        seeded(seed_of(settings)),
        *problem.definitions,
        Code(
            f'u = rng.random({python})\nplain = h(inverse_cdf(u))\nprint("plain:", np.mean(plain))',
            f'u <- {r}\nplain <- h(inverse_cdf(u))\ncat("plain:", mean(plain), "\\n")',
        ),
        *[Code(f"u = u[::2]{fewer}", f"u <- u[{rows}]{fewer}")] * (count > len(run.y)),
        *problem.method.lines,
        student_code("y"),
        results={"plain": plain.y, "y": run.y, **mean_interval_of(run.y)},
    )

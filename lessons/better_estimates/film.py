"""Plain sampling and a better method, run on the same uniforms for the same work."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

import sampling as s
from lessons.authoring import (
    U_GRID,
    Code,
    Column,
    Figure,
    Film,
    Floats,
    Ints,
    Lookup,
    Program,
    Sampled,
    Settings,
    Table,
    WhatIfHandle,
    chosen,
    decimals_for,
    exact,
    program,
    seed_of,
    seeded,
    shown,
    uniforms_code,
)
from lessons.better_estimates.methods import Method
from lessons.better_estimates.verdicts import VERDICTS, judged
from lessons.programs.estimates import mean_interval_of, student_code
from sampling.estimates import Estimate
from sampling.numerics.support import ROUNDING
from sampling.variance_reduction import Average, Function, Inputs
from variate_lab.stage.parts.figures import significant
from variate_lab.stage.parts.running import (
    Running,
    RunningMean,
    false_band,
    running_columns,
    running_constants,
    running_probability,
)

_MOST_NANOSECONDS = 2e9
_ROUNDING = 1e-12  # of the estimate's axis: a smaller sd is the arithmetic's own
_DRAGGED = U_GRID[1:-1] + 1e-9  # just off the round numbers, at which a typed h may be undefined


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
    definitions: Callable[[], Sequence[Code]]  # of `inverse_cdf` and `h`
    names: tuple[str, str] = ("x", "h(x)")
    event: bool = False
    shows_false_band: bool = False
    nanoseconds: int = 1  # for one value of the typed formulas

    def run(self, u: Floats) -> Average:
        """The method's terms from these uniforms, a row for each."""
        source, method = s.Uniforms.scripted(u.ravel()), self.method
        return method.estimator(self.h, self.inputs, n=len(u), uniforms=source, **method.options)

    @property
    def rounding(self) -> float:
        return _ROUNDING * max(map(abs, self.span))

    @property
    def size(self) -> float:
        """Of the numbers whose rounding errors are as large as `rounding`."""
        return self.rounding / ROUNDING

    def terms(self, run: Average) -> Floats:
        """With 0 for what is only the arithmetic's error, as in sin(x) + sin(2π − x)."""
        return np.where(np.abs(run.y) < self.rounding, 0, run.y)


def film_for(problem: Problem, settings: Settings) -> Film:
    """The film's `subject` holds the two records: the plain one, then the method's."""
    method, cost = problem.method, problem.method.cost
    n, source = settings.draws(label="Terms n"), settings.uniforms()
    if (most := _MOST_NANOSECONDS / (2 * cost * max(problem.nanoseconds, 1))) < n:
        raise s.InputError(f"This h is slow to work out, so n can be at most {int(most):,}.")
    plain = s.monte_carlo(problem.h, problem.inputs, cost * n, source)
    run = problem.run(plain.u[::cost])
    y = problem.terms(run)
    running = RunningMean(y, None, problem.variances[1], problem.size)
    plain_mean = RunningMean(plain.y, None, problem.variances[0], problem.size)
    each_draw: Running = running_probability(plain.y == 1) if problem.event else plain_mean

    def plain_running(rows: Ints) -> Estimate[Floats]:
        return each_draw(cost * (rows + 1) - 1)

    estimates = running_columns(running) | running_columns(plain_running, "plain_")
    claim, claim_steps = false_band(running) if problem.shows_false_band else ({}, {})
    decimals = decimals_for(problem.span[1] - problem.span[0])
    decimals = min(decimals, 7) if problem.event else decimals  # so that the table's cells fit
    known = "" if math.isnan(problem.exact) else exact(problem.exact, decimals)
    level = (problem.exact, f"exact {known}")
    return Film(
        method.scene,
        n,
        {
            "y": y,
            **method.marks(run),
            **{name: column for name, column in estimates.items() if "error" not in name},
            **judged(run, running, plain_mean, cost, problem.variances),
            "reach": _reach(running),
            "plain_reach": _reach(plain_running),
            **claim,
        },
        [method.sentence],
        f"Draws land on a curve. Below, side by side, the plain estimate and the {method.name} one "
        "each settle inside a narrowing 95% band, where the draws support one.",
        tables={"curve": problem.curve, **method.tables},
        constants={
            **dict(zip(("left", "right", "bottom", "top"), problem.axes, strict=True)),
            **dict(zip(("across", "up"), problem.names, strict=True)),
            "event": problem.event,
            "counted": "pairs so far" if cost == 2 else "draws so far",
            "method": method.name.capitalize(),
            "endless": "no interval",
            "decimals": decimals,
            **method.constants,
            **running_constants(running, n, problem.estimated, problem.span, level),
        },
        figures=[
            Figure("plain", "{plain_estimate|#decimals}", known),
            Figure(method.name, "{estimate|#decimals}", known),
            Figure("gain", "{gain|g}", _gain(problem)),
        ],
        verdicts=list(VERDICTS.values()),
        what_ifs=[_what_if(problem)] if plain.u.ndim == 1 else [],
        steps={str(name): column.to_numpy() for name, column in run.to_frame().items()}
        | estimates
        | claim_steps,
        code=(s.monte_carlo, method.estimator),
        program=lambda: _program(problem, plain, run, settings),
        subject=(plain, run),
        sampled=Sampled("the terms whose mean is this method's estimate", sample=lambda: run.y),
    )


def _reach(running: Running) -> Column:
    """How far the band reaches from the estimate."""

    def reach(rows: Ints) -> Floats:
        found = running(rows)
        return significant(np.maximum(found.high - found.value, found.value - found.low), 2)

    return reach


def _gain(problem: Problem) -> str:
    plain, better = problem.variances
    if math.isinf(better):
        return "none"
    if math.isnan(plain + better) or plain <= (_ROUNDING * problem.exact) ** 2:
        return ""
    gain = plain / (problem.method.cost * better) if better > _ROUNDING * plain else math.inf
    return shown(round(gain, 12))


def _what_if(problem: Problem) -> WhatIfHandle:
    run, rows = problem.run(_DRAGGED), np.arange(len(_DRAGGED))
    marks = {"y": problem.terms(run), **problem.method.marks(run)}
    table = {name: chosen(marks[name], rows) for name in marks if "heaviest" not in name}
    return WhatIfHandle("Drag x", "curve", "now.x", "film.bottom", along_x=Lookup("x", table))


def _program(problem: Problem, plain: Average, run: Average, settings: Settings) -> Program:
    fewer = "  # every other one, since each is now used twice"
    known = problem.variances[1], problem.size
    rows = "c(TRUE, FALSE)" + (", , drop = FALSE" if plain.u.ndim == 2 else "")
    return program(
        f"The mean of h(X): plainly, then {problem.method.name}, from the same uniforms.",
        seeded(seed_of(settings)),
        *problem.definitions(),
        uniforms_code(*plain.u.shape),
        Code(
            'plain = h(inverse_cdf(u))\nprint("plain:", np.mean(plain))',
            'plain <- h(inverse_cdf(u))\ncat("plain:", mean(plain), "\\n")',
        ),
        *[Code(f"u = u[::2]{fewer}", f"u <- u[{rows}]{fewer}")] * (problem.method.cost == 2),
        *problem.method.lines(),
        student_code("y", *known),
        results={"plain": plain.y, "y": run.y, **mean_interval_of(run.y, *known)},
    )

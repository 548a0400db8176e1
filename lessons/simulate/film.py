"""The numbers for one simulation."""

import math

import numpy as np

from lessons.authoring import (
    U_GRID,
    Column,
    Figure,
    Film,
    Floats,
    Ints,
    Lookup,
    Sampled,
    Settings,
    Table,
    WhatIfHandle,
    decimals_for,
    exact,
    seed_of,
    shown,
    tally_of,
)
from lessons.simulate import words
from lessons.simulate.boxes import Question
from lessons.simulate.digits import written_values
from lessons.simulate.findings import Findings, findings
from lessons.simulate.framing import Framing, framing
from lessons.simulate.problem.model import Model, Simulation, simulate
from lessons.simulate.program import simulation_program
from lessons.simulate.scene import ROOMY_LANES, SCENE
from lessons.simulate.theory import chance_of, cut_of
from sampling.distributions.base import Distribution
from variate_lab.stage.parts.running import round_range, running_columns, running_constants

_JUDGED_AGAINST = "the distribution of g, from a large sample"


def simulation_film(settings: Settings, question: Question) -> Film:
    """Run the model. The film's `subject` is the model, with the record of its draws."""
    model = question.model
    settings.toggle("theory", "Show the theory")
    settings.toggle("zoom", "Zoom in on the estimate", default=False)
    frame = framing(settings, question)
    n = settings.draws()
    run = simulate(model, n, settings.uniforms())
    found = findings(question, run)
    estimates = running_columns(found.running)
    names, edges = list(frame.lanes), frame.edges
    hidden = len(model.variables) - len(names)
    left, right = float(edges[0]), float(edges[-1])
    decimals = decimals_for(right - left)
    cut, side = (model.event and cut_of(model.event.tree, model)) or (math.nan, 0)
    what_ifs = _what_ifs(question, frame)
    sentences, g_decimals = words.sentences(model), 0 if frame.whole else decimals
    worked = "{x" in sentences[0] and not model.summaries
    roles = question.example.roles if question.same_variables else ()
    return Film(
        SCENE,
        n,
        _draws(run, names)
        | (written_values(model, run, frame.lanes, g_decimals) if worked else {})
        | ({"terms": words.terms_of(run), "spent": run.spent} if model.lists else {})
        | found.columns
        | {key: estimates[key] for key in ("estimate", "low", "high")},
        sentences,
        "Each variable is drawn from its own uniform, and g is worked out from them. "
        f"A histogram of g grows between {shown(left)} and {shown(right)}. Below it, the "
        f"running {'probability' if model.event else 'mean'} has a 95% band "
        "where the draws support one.",
        tallies={"outputs": tally_of(run.g, edges, run.counted)},
        tables={
            "lanes": {"i": np.arange(len(names)), "name": names, "role": roles or names},
            "density": _density(question, frame),
        },
        constants={
            "left": left,
            "right": right,
            "top": frame.top,
            "width": edges[1] - edges[0],
            "decimals": g_decimals,
            "places": 4 if model.event else decimals,
            **{f"places{i}": places for i, places in enumerate(frame.lanes.values())},
            "lanes": len(names),
            "hidden": hidden,
            "given": model.given is not None,
            "event": model.event is not None,
            "circle": question.finds_pi,
            "diagonals": question.example.diagonals and question.same_pile,
            "cut": cut,
            "side": side,
            "slider": next(iter(model.sliders.values()), 0),
            "draggable": bool(what_ifs),
            "across": names[0],
            "up": [*names, "g"][1],
            **dict(zip(("x_low", "x_high", "y_low", "y_high"), frame.plane, strict=True)),
            **_estimate_constants(question, found, n, (left, right)),
        },
        figures=_figures(question, decimals),
        verdicts=words.verdicts(finds_pi=question.finds_pi, given=model.given is not None),
        what_ifs=what_ifs,
        steps=_steps(model, run) | estimates | found.steps,
        code=(simulate,),
        program=lambda: simulation_program(
            model, run, seed_of(settings), _caution(settings), question.variance
        ),
        subject=(model, run),
        sampled=Sampled(_JUDGED_AGAINST, sample=lambda: run.g[run.counted]),
    )


def _caution(settings: Settings) -> str:
    """A link that can't be read opens the example, and its program must not pass for the link's."""
    ignored = any("ignored" in notice for notice in settings.notices)
    return "Part of the link was ignored, so this may not be the model that you meant." * ignored


def _draws(run: Simulation, lanes: list[str]) -> dict[str, Column]:
    def case(rows: Ints) -> Ints:
        outcome = np.nan_to_num(run.happened[rows], nan=words.NO_OUTCOME).astype(np.intp)
        kept = np.where(np.isfinite(run.g[rows]), outcome, outcome + 3)
        return np.where(run.met[rows] == 1, kept, words.SET_ASIDE)

    def percent(u: Floats) -> Column:
        return lambda rows: np.round(100 * u[rows]).astype(np.intp)

    in_lanes = [u for name, u in zip(run.x, run.u.T, strict=True) if name in lanes]
    uniforms: dict[str, Column] = {f"u{i}": u for i, u in enumerate(in_lanes)}
    if len(uniforms) > ROOMY_LANES:
        uniforms = {f"percent{i}": percent(u) for i, u in enumerate(in_lanes)}
    return {
        **uniforms,
        **{f"x{i}": run.x[name] for i, name in enumerate(lanes)},
        "g": run.g,
        "case": case,
    }


def _steps(model: Model, run: Simulation) -> dict[str, Column]:
    """A variable named like another column gives way to it."""
    taken = ("draw", "event", "condition", "estimate", "error", "low", "high")
    return {
        **{f"u for {name}": u for name, u in zip(run.x, run.u.T, strict=True)},
        **{f"variable {name}" if name in taken else name: x for name, x in run.x.items()},
        "g": run.g,
        **({"condition": run.met} if model.given else {}),
        **({"event": run.happened} if model.event else {}),
    }


def _density(question: Question, frame: Framing) -> Table:
    theory = question.theory
    if not (theory and theory.pdf):
        return {"x": [], "f": []}
    x = np.linspace(frame.edges[0], frame.edges[-1], 241)
    with np.errstate(all="ignore"):
        return {"x": x, "f": np.minimum(theory.pdf(x), 3 * frame.top)}


def _estimate_constants(
    question: Question, found: Findings, n: int, span: tuple[float, float]
) -> dict[str, object]:
    theory = question.theory
    if question.model.event:
        chance = chance_of(question.model, theory)
        name = "exact π/4" if question.finds_pi else f"exact {shown(chance)}"
        return running_constants(found.running, n, "probability", (0, 1), (chance, name))
    last = float(found.running(np.array([n - 1])).value[0])
    if abs(last) < 1e140 and not span[0] <= last <= span[1]:
        span = round_range(min(span[0], 1.1 * last), max(span[1], 1.1 * last))
    known = theory.mean if theory else None
    mean = known if known is not None and math.isfinite(known) else math.nan
    return running_constants(found.running, n, "mean of g", span, (mean, f"exact {shown(mean)}"))


def _figures(question: Question, decimals: int) -> list[Figure]:
    theory = question.theory
    mean, sd = "", ""
    if theory and theory.mean is not None and theory.variance is not None:
        mean, sd = exact(theory.mean, decimals), exact(math.sqrt(theory.variance), decimals)
    average = "mean" if question.model.event else "estimate"
    rows = [
        Figure("mean of *g*", f"{{{average}|{decimals}}}", mean),
        Figure("sd of *g*", f"{{sd|{decimals}}}", sd),
    ]
    if question.model.event:
        chance = chance_of(question.model, theory)
        # Four decimals would hide a rare event's chance. Far below 1e-8, a cdf has too few digits.
        known = shown(chance, 2) if 1e-8 < chance < 1e-4 else exact(chance, 4)
        rows.append(Figure("event", "{estimate|4}", "" if math.isnan(chance) else known))
    return rows


def _what_ifs(question: Question, frame: Framing) -> list[WhatIfHandle]:
    """A typed formula never runs in the browser, so only an example's own can be dragged."""
    variables = question.model.variables
    fixed = {name: d for name, d in variables.items() if isinstance(d, Distribution)}
    asked = question.model.event
    usual = question.same_g and question.same_given and (question.same_event or not asked)
    if not (question.example.whatif and usual and len(fixed) == len(variables)):
        return []
    g, event = question.example.whatif
    outcome = f"({event})" if asked else words.NO_OUTCOME
    derived = {  # g comes from the values as they are written
        f"x{i}": f"round(now.x{i} * {10**places}) / {10**places}"
        for i, places in enumerate(frame.lanes.values())
    }
    derived |= {"g": g, "case": f"{outcome} + (abs(now.g) < 1 / 0 ? 0 : 3)"}
    u = U_GRID[1:-1]  # at its ends a variable may be infinite
    return [
        WhatIfHandle(
            f"Drag the uniform of {name}",
            "lanes",
            f"now.u{i}",
            str(i),
            along_x=Lookup(f"u{i}", {f"u{i}": u, f"x{i}": distribution.quantile(u)}),
            derived=derived,
        )
        for i, (name, distribution) in enumerate(fixed.items())
    ]

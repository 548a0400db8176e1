"""Judges a run of her code and makes its film, inside Pyodide, for Python and R alike."""

import json
from dataclasses import replace
from typing import Any

import numpy as np

from variate_lab.hosts.code.python_runner import FEWEST_DRAWS as FEWEST
from variate_lab.hosts.wire import pack
from variate_lab.judge.reference import Reference, written
from variate_lab.judge.verdict import as_numbers, judge
from variate_lab.stage.own_work.film import her_film
from variate_lab.stage.own_work.trace import Proposal, Recording, traced


def show(result: dict[str, Any], task: str, *, final: bool) -> bytes:
    """The film of a runner's `result` and, if that is `final`, the verdict.

    `task` is JSON: what `target_data` gives, and the ready-made samplers that it will `allow`.
    """
    return pack(verdict_and_film(result, json.loads(task), final=final))


def verdict_and_film(
    result: dict[str, Any], about: dict[str, Any], *, final: bool
) -> dict[str, Any]:
    target = Reference.from_json(about["reference"])
    draws = result["x"] if isinstance(result["x"], list) else np.asarray(result["x"])
    x, _ = as_numbers(draws, target)
    blocks = np.array([result["starts"], result["sizes"]], np.intp).T.tolist()
    run = Recording(x, np.asarray(result["u"]), blocks, np.asarray(result["ends"], np.intp))
    reply: dict[str, Any] = {}
    where = np.nan, np.nan
    if final:
        check = judge(draws, target)
        objection = _objection(result, run, about["allow"])
        reply = {"ok": check.ok and not objection, "message": objection or check.message}
        where = check.where
        reply["more"] = _figures(run, with_mean=check.ok and not target.labels)
    if len(x):
        with np.errstate(all="ignore"):
            work = traced(run, target, [Proposal(**each) for each in about["proposals"]])
            reply["film"] = her_film(replace(work, where=where), target)
    return reply


def _figures(run: Recording, *, with_mean: bool) -> str:
    words = [f"Their mean is {written(run.x.mean(), 4)}."] if with_mean else []
    if len(run.u) and len(run.x):
        each = len(run.u) / len(run.x)
        cost = "1 uniform" if each == 1 else f"{written(each)} uniforms"
        words.append(f"Each value took {cost}{' on average' if each % 1 else ''}.")
    return " ".join(words)


def _objection(result: dict[str, Any], run: Recording, allow: list[str]) -> str:
    """Why the run doesn't count, however well its draws fit."""
    used = zip(result["families"], result["functions"], result["lines"], strict=True)
    for family, function, line in () if "any" in allow else used:
        if family not in allow:
            return (
                f"Line {line:.0f} calls {function}, which is a ready-made sampler. This task is "
                "about the method, so make your draws from uniforms between 0 and 1."
            )
    if len(run.x) < FEWEST:
        return f"Make at least {FEWEST:,} draws, so that they can be judged. You made {len(run.x)}."
    return ""

"""What the first k draws say: the event's probability if there is an event, or else g's mean."""

import math
from dataclasses import dataclass, field

import numpy as np

from lessons.authoring import Column, Ints
from lessons.simulate import words
from lessons.simulate.boxes import Question
from lessons.simulate.problem.model import Simulation
from sampling.numerics import support
from variate_lab.stage.parts.running import Running, RunningMean, false_band, running_probability

_FINDING = {
    "": words.MEAN,
    support.TOO_FEW: words.TOO_FEW,
    support.ALL_EQUAL: words.NO_SPREAD,
    support.LOPSIDED: words.LOPSIDED,
    support.TOO_CALM: words.TOO_CALM,
    support.INFINITE: words.NO_VARIANCE,
}


@dataclass(frozen=True)
class Findings:
    """The running estimate, and the columns that the figures and the verdicts read."""

    running: Running
    columns: dict[str, Column]
    steps: dict[str, Column] = field(default_factory=dict)


def findings(question: Question, run: Simulation) -> Findings:
    defined, has_event = run.counted, question.model.event is not None
    usable = run.decided if has_event else defined
    counted, undefined = np.cumsum(usable), np.cumsum(~(usable & defined) & (run.met != 0))
    hits = np.cumsum(usable & (run.happened == 1))
    theory, variance = question.theory, question.variance
    mean = RunningMean(run.g, defined, variance)

    def trust_in_mean(rows: Ints) -> Ints:
        if theory and theory.mean is not None and not math.isfinite(theory.mean):
            return np.full(len(rows), words.NO_MEAN)
        return np.array([_FINDING[why] for why in mean(rows).why], np.intp)

    def verdict(rows: Ints) -> Ints:
        finding = words.SHARE if has_event else trust_in_mean(rows)
        alone = 2 * np.where(counted[rows], finding, words.NOTHING_YET)
        return np.where(undefined[rows], alone + 1, alone)

    columns: dict[str, Column] = {"counted": counted, "undefined": undefined, "verdict": verdict}
    columns["sd"] = lambda rows: mean.summary(rows).sd
    if question.model.given:
        columns["met"] = np.cumsum(run.met == 1)
    if not has_event:
        # The example whose mean never settles shows the band that the formula would claim.
        on_purpose = question.same_pile and variance == math.inf
        claim, steps = false_band(mean) if on_purpose else ({}, {})
        return Findings(mean, columns | claim, steps)
    if question.finds_pi:
        columns["pi"] = lambda rows: 4 * hits[rows] / counted[rows]
    probability = running_probability(run.happened == 1, usable)
    columns["mean"] = lambda rows: mean.summary(rows).mean
    return Findings(probability, columns | {"hits": hits})

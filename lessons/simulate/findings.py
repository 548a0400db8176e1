"""What the first k draws say: the event's probability if there is an event, or else g's mean."""

import math
from dataclasses import dataclass

import numpy as np

from lessons.simulate import words
from lessons.simulate.boxes import Question
from lessons.simulate.problem.model import Simulation
from sampling.arrays import Ints
from variate_lab.stage.downsample import chosen
from variate_lab.stage.film import Column
from variate_lab.stage.parts.running import Running, RunningMean, running_probability

# Among this many draws, one that makes up this share of the squared deviations is a warning.
_ENOUGH, _LOPSIDED = 1000, 0.15


@dataclass(frozen=True)
class Findings:
    """The running estimate, and the columns that the figures and the verdicts read."""

    running: Running
    columns: dict[str, Column]


def findings(question: Question, run: Simulation) -> Findings:
    defined, has_event = run.counted, question.model.event is not None
    usable = run.decided if has_event else defined
    counted, undefined = np.cumsum(usable), np.cumsum(~(usable & defined) & (run.met != 0))
    hits = np.cumsum(usable & (run.happened == 1))
    mean, theory = RunningMean(run.g, defined), question.theory

    def trust_in_mean(rows: Ints) -> Ints:
        if theory and theory.mean is not None and not math.isfinite(theory.mean):
            return np.full(len(rows), words.NO_MEAN)
        sd, size = chosen(mean.moments["sd"], rows), counted[rows]
        lopsided = ~np.isfinite(sd) | ((size >= _ENOUGH) & (mean.share_of_one(rows) > _LOPSIDED))
        return np.select(
            [(sd == 0) | (size == 1), lopsided], [words.NO_SPREAD, words.LOPSIDED], words.MEAN
        )

    def verdict(rows: Ints) -> Ints:
        finding = words.SHARE if has_event else trust_in_mean(rows)
        alone = 2 * np.where(counted[rows], finding, words.NOTHING_YET)
        return np.where(undefined[rows], alone + 1, alone)

    columns: dict[str, Column] = {"counted": counted, "undefined": undefined, "verdict": verdict}
    if question.model.given:
        columns["met"] = np.cumsum(run.met == 1)
    if not has_event:
        return Findings(mean, columns | {"sd": mean.moments["sd"]})
    if question.finds_pi:
        columns["pi"] = lambda rows: 4 * hits[rows] / counted[rows]
    probability = running_probability(run.happened == 1, usable)
    return Findings(probability, columns | mean.moments | {"hits": hits})

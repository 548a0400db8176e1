"""What the first k draws say: the event's probability if there is an event, or else g's mean."""

import math
from dataclasses import dataclass

import numpy as np

from lessons.scenes.figures import running_moments
from lessons.scenes.running import Running
from lessons.stage.downsample import chosen
from lessons.stage.film import Column
from lessons.topics.simulate import words
from lessons.topics.simulate.boxes import Question
from lessons.topics.simulate.model import Simulation
from sampling.arrays import Floats, Ints
from sampling.estimates import Estimate, estimate_probability, summarised_mean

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
    moments = running_moments(run.g, defined)
    theory = question.theory

    def probability(rows: Ints) -> Estimate[Floats]:
        found = estimate_probability(hits[rows], np.maximum(counted[rows], 1))
        return Estimate(*(np.where(counted[rows], part, np.nan) for part in vars(found).values()))

    def mean(rows: Ints) -> Estimate[Floats]:
        sd = chosen(moments["sd"], rows)
        spread = np.where(sd > 0, sd, np.nan)  # equal draws don't show that there is no error
        return summarised_mean(chosen(moments["mean"], rows), spread, counted[rows])

    def trust_in_mean(rows: Ints) -> Ints:
        if theory and theory.mean is not None and not math.isfinite(theory.mean):
            return np.full(len(rows), words.NO_MEAN)
        average, sd = (chosen(moments[part], rows) for part in ("mean", "sd"))
        g = np.where(defined, run.g, np.nan)
        least, most = np.fmin.accumulate(g)[rows], np.fmax.accumulate(g)[rows]
        share = (np.maximum(most - average, average - least) / sd) ** 2 / (counted[rows] - 1)
        lopsided = ~np.isfinite(sd) | ((counted[rows] >= _ENOUGH) & (share > _LOPSIDED))
        return np.select([least == most, lopsided], [words.NO_SPREAD, words.LOPSIDED], words.MEAN)

    def verdict(rows: Ints) -> Ints:
        finding = words.SHARE if has_event else trust_in_mean(rows)
        alone = 2 * np.where(counted[rows], finding, words.NOTHING_YET)
        return np.where(undefined[rows], alone + 1, alone)

    columns: dict[str, Column] = {"counted": counted, "undefined": undefined, "verdict": verdict}
    if question.model.given:
        columns["met"] = np.cumsum(run.met == 1)
    if not has_event:
        return Findings(mean, columns | {"sd": moments["sd"]})
    if question.finds_pi:
        columns["pi"] = lambda rows: 4 * hits[rows] / counted[rows]
    return Findings(probability, columns | moments | {"hits": hits})

"""Naming a mistake. One is named only if the draws fit what it would give, and fit no other."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from sampling.arrays import Floats
from variate_lab.judge.fit import gap_limit, gaps, impossible, worst_stretch
from variate_lab.judge.reference import Reference, Sample, written

# Fewer draws than these fit too many things. Mistakes with something to guess need more.
_FEWEST, _FEWEST_TO_GUESS = 200, 8000
_U = np.linspace(0, 1, 257)

Candidates = Iterator[tuple[Reference, str]]


def diagnose(sample: Sample, target: Reference) -> str:
    """A known mistake, or else how the draws' shape is related to the target's, or nothing."""
    if sample.n < _FEWEST:
        return ""
    guessed = [_proposal, _rejection_mistakes, _reshaped] if sample.n >= _FEWEST_TO_GUESS else []
    for kind in (_known_mistakes, *guessed):
        with np.errstate(all="ignore"):
            found = [words for table, words in kind(sample, target) if _fits(sample, table)]
        if found:
            return found[0] if len(set(found)) == 1 or kind is _reshaped else ""
    return ""


def _fits(sample: Sample, table: Reference) -> bool:
    """A much stricter test than the verdict's, since a false cause is worse than none."""
    if not (np.isfinite(table.cdf).all() and np.isfinite(table.x).all()):
        return False
    if gaps(sample, table).max() >= gap_limit(sample.n, 0.005) or worst_stretch(sample, table, 0.5):
        return False
    return not (len(table.values) and impossible(sample, table).any())


def _known_mistakes(_: Sample, target: Reference) -> Candidates:
    for shift, scale, question in target.rescalings:
        yield target.moved(shift, scale), question
    if target.is_listed:
        yield from _table_mistakes(target)
    elif not len(target.values):
        yield Reference(_U, _U), "They are spread evenly from 0 to 1. Is every u returned as it is?"
        u = np.unique(np.clip(np.append(target.x, [0, 1]), 0, 1))
        at_u = Reference(target.cdf_at(u), u)
        yield at_u, "They fit F(u). Inversion needs the inverse: solve F(x) = u for x."


def _table_mistakes(target: Reference) -> Candidates:
    values, masses = target.values, np.diff(target.cdf)
    place, last = np.arange(len(values)), len(values) - 1
    off_by_one = "Each draw is one place too {} among the possible values. Is a count off by one?"
    up, down = off_by_one.format("late"), off_by_one.format("early")
    tables = [
        (values[np.minimum(place + 1, last)], masses, up),
        (values[np.maximum(place - 1, 0)], masses, down),
        (values[place - 1], masses, down),
    ]
    if np.ptp(np.diff(values, append=2 * values[-1] - values[last - 1])) == 0 and target.is_whole:
        tables += [(values + 1, masses, up), (values - 1, masses, down)]
    else:
        at_places = "They are places in the table, not the values that stand there."
        tables += [(place.astype(float) + first, masses, at_places) for first in (0, 1)]
    highest = np.append(np.maximum.accumulate(masses)[:-1], 1)
    unsummed = "Is u compared with each probability? Compare it with their running total."
    backwards = "The probabilities have gone to the values in reverse order."
    tables += [(values, np.diff(highest, prepend=0), unsummed), (values, masses[::-1], backwards)]
    for given, chances, words in tables if last > 1 else tables[-1:]:
        yield Reference.of_table(given[chances > 0], chances[chances > 0]), words


def _proposal(_: Sample, target: Reference) -> Candidates:
    if len(target.proposal):
        question = "They fit the proposal g. Is every try kept, even one that fails the test?"
        yield replace(target, cdf=target.proposal), question


def _rejection_mistakes(sample: Sample, target: Reference) -> Candidates:
    """What accept–reject gives with each fault, at whichever c comes nearest to the draws."""
    if not len(target.proposal):
        return
    p, q = np.diff(target.cdf), np.diff(target.proposal)
    width = np.ones(len(p)) if len(target.values) else np.diff(target.x)
    f, g = p / width, q / width
    ratio = np.where(q > 0, p / q, 0)
    seen = np.diff(np.clip(target.x, sample.ordered[0], sample.ordered[-1]))

    def nearest(masses: Callable[[Floats], Floats], c: float) -> tuple[Reference, float]:
        below = sample.counts(target.x[1:])[1] / sample.n
        for reach in (1000, 1.3, 1.01):
            tried = c * np.geomspace(1 / reach, reach, 61)
            sums = np.cumsum(masses(tried[:, None]), axis=1)
            apart = np.nan_to_num(np.abs(sums / sums[:, -1:] - below), nan=1).max(axis=1)
            c = tried[apart.argmin()]
        return target.with_masses(masses(np.array(c))), c

    flattened, c = nearest(lambda c: np.minimum(p, c * q), 1)
    too_small = (
        f"They fit accept–reject with a c of about {written(c, 2)}, which is too small: where f is "
        "above c·g, every try is kept. What is the largest value of f/g?"
    )
    yield flattened, too_small
    fixed = "They fit the proposal with its ends cut off. Does each test use a fresh uniform?"
    if np.ptp(g[q > 0]) > 1e-6 * g.max():  # with a flat proposal, these are no mistakes
        no_g = "They fit a test that leaves g out. Keep a try if u ≤ f/(c·g)."
        times_g = "They fit a test that multiplies by g. Write f/(c*g), with its brackets."
        even = "They fit tries that are spread evenly. Draw each try from g itself."
        yield nearest(lambda c: q * np.minimum(f, c), f.max())[0], no_g
        yield nearest(lambda c: q * np.minimum(f * g, c), (f * g).max())[0], times_g
        yield nearest(lambda c: seen * np.minimum(ratio, c), 1)[0], even
        yield target.with_masses(g * seen), fixed


def _reshaped(sample: Sample, target: Reference) -> Candidates:
    """The target scaled, shifted, turned round or cut off. The simplest comes first."""
    if len(target.values):
        return
    n, ends = sample.n, sample.ordered[[0, -1]]
    every = "They fit the target with every value"
    # The quartiles place a smooth shape best, and the extremes one that has sharp ends.
    for rows in (np.array([n // 4, 3 * n // 4]), np.array([0, n // 2]), np.array([0, n - 1])):
        hers, true = sample.ordered[rows], target.quantile((rows + 1) / (n + 1))
        scale, shift = float(np.ptp(hers) / np.ptp(true)), float(hers[0] - true[0])
        factor = float(hers[1] / true[1])
        if abs(factor - 1) > 5e-3:
            yield target.moved(0, factor), f"{every} multiplied by about {written(factor)}."
        yield target.moved(shift, 1), f"{every} moved by about {written(shift)}."
        if abs(scale - 1) > 5e-3:
            wider = target.moved(hers[0] - scale * true[0], scale)
            yield wider, f"They fit the target made about {written(scale)} times as wide."
    flipped = target.moved(sum(target.support) if np.isfinite(target.support).all() else 0, -1)
    yield flipped, "They fit the target turned left to right."
    x = np.union1d(target.x, ends)
    cdf = target.cdf_at(np.clip(x, *ends))
    missing = {f"below {written(ends[0])}": cdf[0], f"above {written(ends[1])}": 1 - cdf[-1]}
    if sides := " or ".join(side for side, share in missing.items() if share * n > 10):
        cut = Reference(x, (cdf - cdf[0]) / np.ptp(cdf))
        yield cut, f"They fit the target with all that lies {sides} cut off."

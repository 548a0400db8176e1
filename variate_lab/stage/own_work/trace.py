"""Working out, from the uniforms that her code took, how it turned them into draws."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from sampling.arrays import Floats, Ints
from variate_lab.judge.reference import Reference
from variate_lab.stage.own_work.film import Above, Work, curve_of_map, density_of, span_of

_MATCHED = 400  # draws, whose tries are drawn
_SEARCHED = 600_000  # uniforms, among which those are looked for
_MOST_TRIES = 1500


@dataclass(frozen=True)
class Recording:
    """Her draws `x`, and every uniform `u` that her code took, in order.

    Each of the `blocks` is the start and the size of an array that was taken at once. If she wrote
    `draw()`, then `ends` has the number of uniforms that had been taken when each value came.
    """

    x: Floats
    u: Floats
    blocks: Sequence[Sequence[int]]
    ends: Ints


@dataclass(frozen=True)
class Proposal:
    """A proposal whose tries can be recognised: flat from `a` to `b`, or exponential with rate `a`.

    An exponential's tries may be given a sign afterwards.
    """

    kind: Literal["flat", "exponential"]
    a: float
    b: float = 0

    def cdf(self, y: Floats) -> Floats:
        if self.kind == "flat":
            return (y - self.a) / (self.b - self.a)
        return -np.expm1(-self.a * np.abs(y))

    def quantile(self, u: Floats) -> Floats:
        return self.a + (self.b - self.a) * u if self.kind == "flat" else -np.log1p(-u) / self.a

    def pdf(self, y: Floats) -> Floats:
        if self.kind == "flat":
            return np.where((y >= self.a) & (y <= self.b), 1 / (self.b - self.a), 0)
        return np.where(y >= 0, self.a * np.exp(-self.a * np.abs(y)), 0)


def traced(run: Recording, target: Reference, proposals: Sequence[Proposal]) -> Work:
    x, u, n = run.x, run.u, len(run.x)
    work = Work(x)
    if len(run.ends):
        starts = np.append(0, run.ends)[np.searchsorted(run.ends, run.ends)]  # a pair shares them
        work = Work(x, taken=lambda k: u[starts[k] : run.ends[k]])
    elif n and len(u) % n == 0 and not run.blocks:
        work = Work(x, taken=lambda k: u.reshape(n, -1)[k])
    elif run.blocks and {size for _, size in run.blocks} == {n} and len(u) == n * len(run.blocks):
        work = Work(x, taken=lambda k: u[k::n])
    if len(u) == n:
        return replace(work, above=curve_of_map(u, x), u=u) if _is_a_map(u, x) else Work(x)
    return _with_tries(work, run, target, proposals)


def _is_a_map(u: Floats, x: Floats) -> bool:
    """Whether near uniforms give near values. They don't if she shuffled or sorted her draws."""
    ranks = np.searchsorted(np.sort(x[:2000]), x[:2000])
    jumps = np.abs(np.diff(ranks[np.argsort(u[:2000])])).sum()
    return bool(jumps <= np.abs(np.diff(ranks)).sum() / 4)


def _with_tries(work: Work, run: Recording, target: Reference, tried: Sequence[Proposal]) -> Work:
    """A kept value gives away the uniform that proposed it, which can be found in the stream."""
    x = run.x[:_MATCHED]
    for proposal in tried if len(x) >= 20 and not len(target.values) else ():
        for u in (run.u[:_SEARCHED], 1 - run.u[:_SEARCHED]):
            wanted = np.sort(proposal.cdf(x))
            nearest = wanted[np.minimum(np.searchsorted(wanted, u - 1e-12), len(x) - 1)]
            kept = np.flatnonzero(np.abs(nearest - u) < 1e-12)
            if len(kept) == len(x) and np.allclose(u[kept], proposal.cdf(x), 0, 1e-9):
                return _drawn(work, run, target, proposal, u, kept)
    return work


def _tries_around(kept: Ints, blocks: Sequence[Sequence[int]]) -> tuple[Ints, int]:
    """The places of all the proposals' uniforms, and how far from each its test's uniform is."""
    gaps = np.diff(kept)
    if gaps.min() == 1:  # the proposals were made all at once, and their tests too
        own = [(at, size) for at, size in blocks if ((kept >= at) & (kept < at + size)).any()]
        tries = np.concatenate([start + np.arange(size) for start, size in own] or [kept])
        return tries[tries <= kept[-1]], own[0][1] if own else 1
    stride = max(2, math.gcd(*(gaps - gaps.min()).tolist()))
    rejected = np.append(kept[0] // stride, (gaps - gaps.min()) // stride)
    runs = [at - stride * np.arange(k, -1, -1) for at, k in zip(kept, rejected, strict=True)]
    return np.concatenate(runs), 1


def _drawn(
    work: Work, run: Recording, target: Reference, proposal: Proposal, u: Floats, kept: Ints
) -> Work:
    """The tries as points under c·g, where c is the one that her test turns out to use.

    The uniforms `u` give the proposals, and `kept` has the places of those that she kept.
    """
    tries, apart = _tries_around(kept, run.blocks)
    tries = tries[:_MOST_TRIES]
    y = proposal.quantile(u[tries])
    is_kept = np.isin(tries, kept)
    either = [run.u.take(tries + side * apart, mode="wrap") for side in (1, -1)]
    test = min(either, key=lambda each: each[is_kept].mean())  # a kept try's tends to be low
    true = density_of(target, *span_of(target, run.x))
    at, f = np.asarray(true["x"]), np.asarray(true["y"])
    folded = proposal.kind == "exponential" and run.x.min() < 0
    if folded:
        at, f = at[at > 0], (f + np.interp(-at, at, f))[at > 0]
    height = test * proposal.pdf(y)
    c, per_value = np.quantile((np.interp(y, at, f) / height)[is_kept], 0.005), 1 / is_kept.mean()
    c = c if per_value / 2 < c < 2 * per_value else per_value
    k = np.searchsorted(kept, tries) + 1
    above = Above(
        {"x": at, "y": c * proposal.pdf(at)},
        "your c·g, and your tries",
        {"x": at, "y": f},
        "the density of |x|" if folded else "the target f",
        "height",
        1.1 * max(f.max(), c * proposal.pdf(at).max()),
        {"x": y, "y": c * height, "k": k, "kept": is_kept},
    )
    pairs = np.column_stack([run.u[tries], test])
    return replace(work, above=above, taken=work.taken or (lambda row: pairs[k == row + 1].ravel()))

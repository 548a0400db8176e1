"""Sums and counts: build a value as its story tells, from many uniforms.

A trial succeeds when its uniform is at most p. Uniforms are taken a block at a time and not
kept, so memory grows with the number of values, however many uniforms each one costs.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from sampling.arrays import Bools, Floats, Ints
from sampling.distributions.continuous import Exponential, Gamma
from sampling.distributions.counting import Binomial, Geometric
from sampling.distributions.parameters import sample_size
from sampling.errors import InputError
from sampling.methods.inversion import refuse_overflow
from sampling.uniforms import Uniforms, put_back, take_groups

MOST_UNIFORMS = 500_000_000  # a few seconds of work
_BLOCK = 2**16
_LONGEST_WAIT = 50  # in mean waits: a sound source goes beyond it with a chance below e⁻⁵⁰


@dataclass(frozen=True)
class Sums:
    """Draw i took the next cost[i] uniforms and gave x[i]."""

    x: Floats
    cost: Ints

    @property
    def spent(self) -> int:
        """The uniforms that all the draws took."""
        return int(self.cost.sum())


def binomial_by_trials(binomial: Binomial, n: int, uniforms: Uniforms) -> Sums:
    """Draw n values, each the number of successes in a row of trials."""
    refuse_costly(binomial, n)

    def success(u: Floats) -> Bools:
        return u <= binomial.p

    return _add_up(success, binomial.n, n, uniforms)


def geometric_by_trials(geometric: Geometric, n: int, uniforms: Uniforms) -> Sums:
    """Draw n values, each the number of trials up to and including the next success."""
    refuse_costly(geometric, n)
    successes = _successes(geometric.p, sample_size(n), uniforms)  # such as trials 3, 4, 9
    trials = np.diff(successes, prepend=0)  # which took 3, 1 and 5 trials
    return Sums(trials.astype(float), cost=trials)


def gamma_by_exponentials(gamma: Gamma, n: int, uniforms: Uniforms) -> Sums:
    """Draw n values, each the sum of r exponentials. The shape r must be whole."""
    if not gamma.shape.is_integer():
        raise InputError(
            f"shape must be a whole number to add up that many exponentials, not "
            f"{gamma.shape:.15g}. Inversion takes any shape."
        )
    refuse_costly(gamma, n)
    wait = Exponential(gamma.rate).quantile  # −ln(1 − u)/λ
    return _add_up(wait, int(gamma.shape), n, uniforms)


def mean_cost(distribution: Binomial | Geometric | Gamma) -> float:
    """The uniforms that one value takes, on average."""
    if isinstance(distribution, Binomial):
        return distribution.n
    return distribution.mean if isinstance(distribution, Geometric) else distribution.shape


def refuse_costly(
    distribution: Binomial | Geometric | Gamma, n: int, most: int = MOST_UNIFORMS
) -> None:
    """Raise an error, before any work, if n values would take more than `most` uniforms."""
    n = sample_size(n)
    needed = n * mean_cost(distribution) if n else 0
    if needed > most:
        about = "about " if isinstance(distribution, Geometric) else ""
        count = f"{about}{needed:,.0f}" if needed < 1e15 else f"about {needed:.3g}"
        raise InputError(
            f"{n:,} {'value' if n == 1 else 'values'} would take "
            f"{count if needed < 1e308 else 'over 1e308'} uniforms, and the limit is {most:,}. "
            "Ask for fewer or cheaper values, or use inversion, which takes one uniform each."
        )


def _add_up(
    term: Callable[[Floats], Floats | Bools], terms: int, n: int, uniforms: Uniforms
) -> Sums:
    """n sums of term(u), each over `terms` consecutive uniforms."""
    x = np.zeros(sample_size(n))
    rows = max(1, _BLOCK // max(terms, 1))
    for first in range(0, len(x), rows):
        sums = x[first : first + rows]
        for done in range(0, terms, _BLOCK):  # once, unless one value needs several blocks
            width = min(terms - done, _BLOCK)
            u = uniforms.take(len(sums) * width).reshape(len(sums), width)
            with np.errstate(over="ignore"):
                sums += np.einsum("ij->i", np.asarray(term(u), dtype=float))
    refuse_overflow(x)
    return Sums(x, cost=np.full(len(x), terms, dtype=np.intp))


def _successes(p: float, n: int, uniforms: Uniforms) -> Ints:
    """The numbers, from 1, of the first n trials that succeed. Later uniforms are put back."""
    numbers = np.empty(n, np.intp)
    found = tried = last = 0
    while found < n:
        if tried - last > _LONGEST_WAIT / p:
            raise InputError(
                f"{tried - last:,} trials in a row failed, which chance can't explain at "
                f"p = {p:g}. The source of uniforms seems never to go as low as p: use another."
            )
        likely_enough = int(min(1.1 * (n - found) / p + 16, _BLOCK))
        u = take_groups(uniforms, likely_enough, 1).ravel()
        new = tried + 1 + np.flatnonzero(u <= p)[: n - found]
        numbers[found : found + len(new)] = new
        found, last = found + len(new), int(new.max(initial=last))
        if found == n:
            put_back(uniforms, u[last - tried :])
        tried += len(u)
    return numbers

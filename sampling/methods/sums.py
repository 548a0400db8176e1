"""Sums and counts: build a value as its story tells, from many uniforms."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from sampling.arrays import Floats, Ints
from sampling.distributions.continuous import Gamma
from sampling.distributions.counting import Binomial, Geometric
from sampling.numerics.blocks import first_successes, sum_over_rows
from sampling.numerics.guards import refuse_costly, whole_shape
from sampling.records import numbered_frame
from sampling.uniforms import Uniforms


@dataclass(frozen=True)
class Sums:
    """Draw i took the next cost[i] uniforms and gave x[i]."""

    x: Floats
    cost: Ints

    @property
    def spent(self) -> int:
        """The uniforms that all the draws took."""
        return int(self.cost.sum())

    def to_frame(self) -> pd.DataFrame:
        """A row for each draw. Its uniforms were too many to keep."""
        return numbered_frame("draw", cost=self.cost, x=self.x)


def binomial_by_trials(binomial: Binomial, n: int, uniforms: Uniforms) -> Sums:
    """Draw n values, each the number of successes in a row of trials.
    >>> binomial_by_trials(Binomial(3, 0.5), 1, Uniforms.scripted([0.2, 0.9, 0.4])).x
    array([2.])
    """
    refuse_costly(binomial, n)
    x = sum_over_rows(lambda u: u <= binomial.p, n, binomial.n, uniforms)
    return Sums(x, cost=np.full(len(x), binomial.n))


def geometric_by_trials(geometric: Geometric, n: int, uniforms: Uniforms) -> Sums:
    """Draw n values, each the number of trials up to and including the next success.
    >>> geometric_by_trials(Geometric(0.5), 1, Uniforms.scripted([0.7, 0.9, 0.4])).x
    array([3.])
    """
    refuse_costly(geometric, n)
    successes = first_successes(geometric.p, n, uniforms)  # such as trials 3, 4 and 9
    trials = np.diff(successes, prepend=0)  # which took 3, 1 and 5 trials
    return Sums(trials.astype(float), cost=trials)


def gamma_by_exponentials(gamma: Gamma, n: int, uniforms: Uniforms) -> Sums:
    """Draw n values, each the sum of r exponentials. The shape r must be whole.
    >>> gamma_by_exponentials(Gamma(2, 1), 1, Uniforms.scripted([0.5, 0.8])).x
    array([2.3025...])
    """
    r = whole_shape(gamma)
    refuse_costly(gamma, n)
    x = sum_over_rows(lambda u: -np.log1p(-u) / gamma.rate, n, r, uniforms)  # −ln(1 − u)/λ
    return Sums(x, cost=np.full(len(x), r))

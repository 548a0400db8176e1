"""What her work is compared with, and what comes of the comparison."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sampling.arrays import Floats
from sampling.distributions.base import ContinuousDistribution, DiscreteDistribution, Distribution
from variate_lab.judge.reference import Reference
from variate_lab.stage.own_work.film import Work

_CDF_TOLERANCE = 0.005  # so that constants rounded to three digits pass


@dataclass(frozen=True)
class Truth:
    """A distribution or, where none is known, a large `sample` in rising order."""

    reference: Reference
    distribution: Distribution | None
    proposal: Distribution | None
    sample: Floats

    def cdf(self, x: Floats) -> Floats:
        if self.distribution:
            return self.distribution.cdf(x)
        hair = 1e-12 * np.abs(x)  # a sum such as 0.1 + 0.2 is a hair above its value
        return np.asarray(np.searchsorted(self.sample, x + hair, "right") / len(self.sample))

    def quantile(self, u: Floats) -> Floats:
        if self.distribution:
            return self.distribution.quantile(u)
        return self.sample[(u * len(self.sample)).astype(np.intp)]

    @property
    def pdf(self) -> Callable[[Floats], Floats] | None:
        known = self.distribution
        return known.pdf if isinstance(known, ContinuousDistribution) else None

    @cached_property
    def places(self) -> Floats:
        """Where her cdf is compared with this one."""
        return np.unique(self.quantile((np.arange(500) + 0.5) / 500))

    @property
    def tolerance(self) -> float:
        return _CDF_TOLERANCE + 2.3 / math.sqrt(self.reference.size)

    def agree(self, chances: Floats, others: Floats) -> bool:
        return bool(np.abs(chances - others).max() <= self.tolerance)

    @cached_property
    def has_steps(self) -> bool:
        repeats = len(self.sample) > 0 and (np.diff(self.sample) == 0).mean() > 0.9
        return bool(repeats) or isinstance(self.distribution, DiscreteDistribution)


@dataclass(frozen=True)
class Judged:
    """A verdict, the `work` to play with it, and how her formula was read, as LaTeX."""

    ok: bool
    message: str
    work: Work | None
    latex: str = ""

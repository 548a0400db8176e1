"""The normal folded onto the half line, where accept–reject can reach it."""

import math
from dataclasses import dataclass

from scipy import special

from sampling.arrays import Floats
from sampling.distributions.base import ContinuousDistribution


@dataclass(frozen=True)
class HalfNormal(ContinuousDistribution):
    """The size |Z| of a standard normal Z."""

    support = (0.0, math.inf)
    mean = math.sqrt(2 / math.pi)
    variance = 1 - 2 / math.pi

    def _logpdf(self, x: Floats) -> Floats:
        return math.log(2 / math.pi) / 2 - x * x / 2

    def _cdf(self, x: Floats) -> Floats:
        return special.erf(x / math.sqrt(2))

    def _quantile(self, u: Floats) -> Floats:
        return math.sqrt(2) * special.erfinv(u)

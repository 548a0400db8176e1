"""A symmetric distribution in two steps: its size by accept–reject, then a fair sign."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from sampling.arrays import Floats
from sampling.distributions.base import ContinuousDistribution, Distribution
from sampling.distributions.parameters import sample_size
from sampling.methods.inversion import refuse_overflow
from sampling.methods.rejection import AcceptReject, try_each
from sampling.uniforms import Uniforms


@dataclass(frozen=True)
class HalfNormal(ContinuousDistribution):
    """The size |Z| of a standard normal Z."""

    @property
    def support(self) -> tuple[float, float]:
        return 0.0, math.inf

    @property
    def mean(self) -> float:
        return math.sqrt(2 / math.pi)

    @property
    def variance(self) -> float:
        return 1 - 2 / math.pi

    def _logpdf(self, x: Floats) -> Floats:
        return math.log(2 / math.pi) / 2 - x * x / 2

    def _cdf(self, x: Floats) -> Floats:
        return special.erf(x / math.sqrt(2))

    def _quantile(self, u: Floats) -> Floats:
        return math.sqrt(2) * special.erfinv(u)


@dataclass(frozen=True)
class SignedTries(AcceptReject):
    """Try i also took u3[i], which gave its value a minus sign if it was below 1/2."""

    u3: Floats


def signed_tries(
    size: Distribution, proposal: Distribution, tries: int, uniforms: Uniforms, c: float
) -> SignedTries:
    """Make this many tries, three uniforms each."""
    u1, u2, u3 = uniforms.take(3 * sample_size(tries)).reshape(-1, 3).T
    sizes = try_each(size, proposal, c, u1, u2)
    refuse_overflow(sizes.y)
    x = np.where(u3[sizes.kept] < 0.5, -sizes.x, sizes.x)
    return SignedTries(u1, sizes.y, u2, sizes.kept, x, c, u3)

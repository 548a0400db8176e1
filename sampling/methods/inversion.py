"""Inversion: X = F⁻¹(U) has the cdf F, whatever F is."""

from dataclasses import dataclass

import pandas as pd

from sampling.arrays import Floats
from sampling.distributions.base import Distribution
from sampling.numerics.guards import refuse_overflow
from sampling.records import numbered_frame
from sampling.uniforms import Uniforms


@dataclass(frozen=True)
class Inversion:
    """Draw i took the uniform u[i] and gave x[i], which is a label if the values are labels."""

    u: Floats
    x: Floats

    def to_frame(self) -> pd.DataFrame:
        """A row for each draw."""
        return numbered_frame("draw", u=self.u, x=self.x)


def inverse_transform(distribution: Distribution, n: int, uniforms: Uniforms) -> Inversion:
    """Draw n values, one uniform each.
    >>> inverse_transform(Exponential(1), 2, Uniforms.scripted([0.5, 0.8])).x
    array([0.6931..., 1.6094...])
    """
    u = uniforms.take(n)
    x = distribution.quantile(u)  # F⁻¹(u)
    refuse_overflow(x)
    return Inversion(u, x)

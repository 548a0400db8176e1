"""Inversion: X = F⁻¹(U) has the cdf F, whatever F is."""

from dataclasses import dataclass

import numpy as np

from sampling.arrays import Floats
from sampling.distribution import Distribution
from sampling.errors import InputError
from sampling.uniforms import Uniforms


@dataclass(frozen=True)
class Inversion:
    """Draw i took the uniform u[i] and gave x[i], which is a label if the values are labels."""

    u: Floats
    x: Floats


def inverse_transform(distribution: Distribution, n: int, uniforms: Uniforms) -> Inversion:
    """Draw n values, one uniform each."""
    u = uniforms.take(n)
    x = distribution.quantile(u)
    refuse_overflow(x)
    return Inversion(u, x)


def refuse_overflow(x: Floats) -> None:
    """Raise an error rather than hand out a draw that a float can't hold."""
    if x.dtype.kind == "f" and not np.isfinite(x).all():
        raise InputError(
            "Some draws are beyond 1e308, the largest number that the computer holds. "
            "Choose less extreme parameters."
        )

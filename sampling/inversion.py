"""Inversion: X = F⁻¹(U) has the cdf F, whatever F is."""

from dataclasses import dataclass

import numpy as np

from sampling.arrays import Floats
from sampling.continuous import Exponential
from sampling.distribution import Distribution
from sampling.errors import InputError
from sampling.uniforms import Uniforms, on_the_grid


@dataclass(frozen=True)
class Inversion:
    """Draw i took the uniform u[i] and gave x[i], which is a label if the values are labels."""

    u: Floats
    x: Floats


def inverse_transform(distribution: Distribution, n: int, uniforms: Uniforms) -> Inversion:
    """Draw n values, one uniform each."""
    u = uniforms.take(n)
    x = _quantiles(distribution, u, uniforms)  # F⁻¹(u)
    return Inversion(u, x)


def _quantiles(distribution: Distribution, u: Floats, source: Uniforms) -> Floats:
    """`distribution.quantile(u)`, for uniforms that were just taken from this source.

    An exponential's formula is so cheap that guarding it adds a quarter to a draw's time. So it
    goes unguarded where no u can be out of range or lose a digit, and no x can overflow.
    """
    if (
        type(distribution) is Exponential
        and 1e-99 < distribution.rate < 1e99
        and on_the_grid(source)
    ):
        return distribution._plain_quantile(u)
    x = distribution.quantile(u)
    refuse_overflow(x)
    return x


def refuse_overflow(x: Floats) -> None:
    """Raise an error rather than hand out a draw that a float can't hold."""
    if x.dtype.kind == "f" and not np.isfinite(x).all():
        raise InputError(
            "Some draws are beyond 1e308, the largest number that the computer holds. "
            "Choose less extreme parameters."
        )

"""Inversion: X = F⁻¹(U) has the cdf F, whatever F is."""

from dataclasses import dataclass

import numpy as np

from sampling.arrays import Floats
from sampling.distributions.base import Distribution
from sampling.distributions.continuous import Exponential
from sampling.distributions.parameters import sample_size
from sampling.errors import InputError
from sampling.uniforms import Uniforms, on_the_grid, take_into

_BLOCK = 2**16  # draws that stay in the processor's cache from one step to the next


@dataclass(frozen=True)
class Inversion:
    """Draw i took the uniform u[i] and gave x[i], which is a label if the values are labels."""

    u: Floats
    x: Floats


def inverse_transform(distribution: Distribution, n: int, uniforms: Uniforms) -> Inversion:
    """Draw n values, one uniform each."""
    n = sample_size(n)
    if n > _BLOCK and type(distribution) is Exponential and _is_safe(distribution, uniforms):
        return _exponentials(distribution, n, uniforms)  # the same draws, in less time
    return invert(distribution, n, uniforms)


def invert(distribution: Distribution, n: int, uniforms: Uniforms) -> Inversion:
    """Draw n values, one uniform each."""
    u = uniforms.take(n)
    x = distribution.quantile(u)  # F⁻¹(u)
    refuse_overflow(x)
    return Inversion(u, x)


def _is_safe(distribution: Exponential, uniforms: Uniforms) -> bool:
    """Whether no u can be out of range or lose a digit, and no x can overflow."""
    return on_the_grid(uniforms) and 1e-99 < distribution.rate < 1e99


def _exponentials(distribution: Exponential, n: int, uniforms: Uniforms) -> Inversion:
    """The formula is so cheap that guards and trips to memory would add half to its time.

    So it goes unguarded, a block at a time. And u and x share one piece of memory, which glibc
    keeps for the next call, where it would hand two smaller ones back to the system.
    """
    u, x = np.empty((2, n))
    for start in range(0, n, _BLOCK):
        block = slice(start, start + _BLOCK)
        take_into(uniforms, u[block])
        distribution._plain_quantile(u[block], out=x[block])
    if not on_the_grid(uniforms):  # a 0 came up, and was moved
        x[:] = distribution.quantile(u)
    return Inversion(u, x)


def refuse_overflow(x: Floats) -> None:
    """Raise an error rather than hand out a draw that a float can't hold."""
    if x.dtype.kind == "f" and not np.isfinite(x).all():
        raise InputError(
            "Some draws are beyond 1e308, the largest number that the computer holds. "
            "Choose less extreme parameters."
        )

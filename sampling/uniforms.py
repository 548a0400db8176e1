"""The source of chance. Every sampler takes one as an argument."""

import math
from collections.abc import Iterable
from numbers import Integral

import numpy as np

from sampling.arrays import Floats
from sampling.distributions.parameters import sample_size
from sampling.errors import InputError

# The generator's values are multiples of 2⁻⁵³, so half of that is its own stand-in for 0.
SMALLEST = 2.0**-54
LARGEST = 1 - 2.0**-53


class Uniforms:
    """A stream of uniform numbers strictly between 0 and 1.

    The values come from PCG64's own stream, which NumPy promises to keep, and equal those of
    `numpy.random.default_rng(seed).random()`. An exact 0 is moved just inside the interval, so
    that no sampler takes the logarithm of 0. Another source of chance is a subclass that
    overrides `_generate`.

    >>> Uniforms(seed=7).take(2)
    array([0.6250..., 0.8972...])
    """

    def __init__(self, seed: int | None = None) -> None:
        if seed is not None and not (isinstance(seed, Integral) and seed >= 0):
            raise InputError(f"seed must be a whole number, at least 0, not {seed!r}.")
        self._bits = np.random.PCG64(seed)
        self._unused: Floats = np.empty(0)
        self._limit = math.inf
        self.used = 0

    @staticmethod
    def scripted(values: Iterable[float]) -> "Uniforms":
        """A stream of chosen values, for hand calculation and tests. It ends when they do."""
        try:
            script = np.array(list(values), dtype=float)
        except (TypeError, ValueError):
            script = np.array([math.nan])
        if script.ndim != 1 or not np.all((script >= 0) & (script <= 1)):
            raise InputError("Scripted uniforms must be a list of numbers from 0 to 1.")
        source = Uniforms(0)
        source._unused = np.where(script == 0, SMALLEST, np.minimum(script, LARGEST))
        source._limit = len(script)
        return source

    def take(self, n: int) -> Floats:
        """The next n uniforms."""
        n = sample_size(n)
        if n > self._remaining:
            raise InputError(
                f"The scripted uniforms ran out: {n} more needed, {self._remaining:.0f} left."
            )
        earlier, self._unused = self._unused[:n], self._unused[n:]
        fresh = self._generate(n - len(earlier))
        if fresh.size and fresh.min() == 0:
            fresh = np.where(fresh == 0, SMALLEST, fresh)
        self.used += n
        return np.concatenate([earlier, fresh]) if earlier.size else fresh

    def _generate(self, n: int) -> Floats:
        """n new values in [0, 1)."""
        top_bits = self._bits.random_raw(n) >> np.uint64(11)  # 53 of each word's 64
        return np.asarray(top_bits.view(np.int64) * 2.0**-53, np.float64)

    @property
    def _remaining(self) -> float:
        return self._limit - self.used


def take_groups(source: Uniforms, groups: int, size: int) -> Floats:
    """Up to `groups` rows of `size` consecutive uniforms: fewer only if a script is ending.

    For samplers that can't know how many uniforms they need. They `put_back` the rest.
    """
    groups = int(max(1, min(groups * size, source._remaining) // size))
    return source.take(groups * size).reshape(groups, size)


def put_back(source: Uniforms, unused: Floats) -> None:
    """Return the last uniforms taken, so that the stream goes on as if they never had been."""
    source._unused = np.concatenate([unused.ravel(), source._unused])
    source.used -= unused.size

"""Composition: to draw from a mixture, pick one of its parts, then draw from that part."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sampling.arrays import Floats, Ints
from sampling.distributions.base import Distribution
from sampling.numerics.guards import choice_of_part, refuse_overflow
from sampling.records import numbered_frame
from sampling.uniforms import Uniforms


@dataclass(frozen=True)
class Composition:
    """In draw i, u1[i] picked the part numbered part[i], from 0, and u2[i] drew x[i] from it."""

    u1: Floats
    part: Ints
    u2: Floats
    x: Floats

    def to_frame(self) -> pd.DataFrame:
        """A row for each draw."""
        return numbered_frame("draw", u1=self.u1, part=self.part, u2=self.u2, x=self.x)


def composition(
    parts: Sequence[Distribution], weights: Sequence[float], n: int, uniforms: Uniforms
) -> Composition:
    """Draw n values, two uniforms each, whose cdf is the weighted sum of the parts' cdfs.
    >>> parts = [Uniform(0, 1), Uniform(10, 20)]
    >>> composition(parts, [0.3, 0.7], 2, Uniforms.scripted([0.2, 0.5, 0.9, 0.5])).x
    array([ 0.5, 15. ])
    """
    choice = choice_of_part(parts, weights, n)  # j, with probability weights[j]
    u1, u2 = uniforms.take(2 * int(n)).reshape(-1, 2).T
    part = choice.quantile(u1).astype(int)
    x = np.empty(len(part))
    for j, distribution in enumerate(parts):
        x[part == j] = distribution.quantile(u2[part == j])  # Fⱼ⁻¹(u₂)
    refuse_overflow(x)
    return Composition(u1, part, u2, x)

"""Box–Muller: a random radius and a random angle give two independent standard normals."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from sampling.arrays import Floats
from sampling.distributions.parameters import sample_size
from sampling.records import numbered_frame
from sampling.uniforms import Uniforms


@dataclass(frozen=True)
class BoxMuller:
    """Pair i took u1[i] and u2[i] to the radius r[i], the angle theta[i], and z1[i] and z2[i].

    `x` is z1[0], z2[0], z1[1], z2[1], …, cut to the number of values asked for.
    """

    u1: Floats
    u2: Floats
    r: Floats
    theta: Floats
    z1: Floats
    z2: Floats
    x: Floats

    def to_frame(self) -> pd.DataFrame:
        """A row for each pair."""
        return numbered_frame(
            "pair", u1=self.u1, u2=self.u2, r=self.r, theta=self.theta, z1=self.z1, z2=self.z2
        )


def box_muller(n: int, uniforms: Uniforms) -> BoxMuller:
    """Draw n standard normals, two from each two uniforms. An odd n drops the last one.
    >>> box_muller(2, Uniforms.scripted([0.15, 0.16])).x
    array([1.6446..., 1.0437...])
    """
    pairs = (sample_size(n) + 1) // 2
    u1, u2 = uniforms.take(2 * pairs).reshape(pairs, 2).T
    r = np.sqrt(-2 * np.log(u1))
    theta = 2 * np.pi * u2
    z1 = r * np.sin(theta)
    z2 = r * np.cos(theta)
    x = np.column_stack([z1, z2]).ravel()[: int(n)]
    return BoxMuller(u1, u2, r, theta, z1, z2, x)

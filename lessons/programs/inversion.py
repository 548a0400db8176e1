"""The whole program for drawing by inversion."""

import re
from collections.abc import Sequence

import numpy as np

from lessons.programs.distributions import partition_code, quantile_code
from lessons.programs.text import Code, joined, printed, program
from lessons.programs.uniforms import BELOW_CUTS, seeded, uniforms_code
from sampling import Discrete
from sampling.distributions.base import DiscreteDistribution, Distribution
from sampling.methods.inversion import Inversion
from variate_lab.stage.film import Program
from variate_lab.stage.random_source import Seed


def inversion_program(
    distribution: Distribution, n: int, seed: Seed, record: Inversion, names: Sequence[str] = ()
) -> Program:
    """The program that makes `record`. `names` replace a table's values 0, 1, 2, …."""
    x, name, labelled = record.x, "inverse_cdf", record.x.dtype.kind == "O"
    if names and isinstance(distribution, Discrete):
        labelled = not all(re.fullmatch("0|[1-9][0-9]{0,8}", text) for text in names)
        values = np.array(names, object) if labelled else np.array([int(text) for text in names])
        x, name = values[x.astype(np.intp)], "value_for"  # in another order, it is no inverse
        in_order = values[distribution.values.astype(int)].tolist()
        inverse = partition_code(distribution, name, in_order)
    else:
        inverse = quantile_code(distribution)
    draw = Code.alike(f"x = {name}(u)")
    if isinstance(distribution, DiscreteDistribution) and not isinstance(seed, int):
        draw = joined(BELOW_CUTS, Code.alike(f"x = {name}(u * below)"))
    return program(
        "Inversion: each uniform u becomes one value x.",
        seeded(seed),
        inverse,
        joined(uniforms_code(n), draw),
        printed("x", mean=not labelled),
        results={"x": x},
    )

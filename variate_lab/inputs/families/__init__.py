"""The named families of distributions, for the workbench, /simulate and the generated programs.

    family = family_called("Gamma")
    named, notes = read_named(family, "(scale=3, shape=2)", read)    # `read` reads each argument
    named.member({})           # sampling.Gamma(shape=2, rate=1/3), given values for its letters
    named.written_out("cdf")   # a Formula in x

To add a family, write its class in `sampling` and declare it in `continuous.py` or `discrete.py`.
"""

from variate_lab.inputs.families.family import Family
from variate_lab.inputs.families.names import FAMILIES, family_called, unknown_family
from variate_lab.inputs.families.reading import Named, name_and_bracket, read_named

__all__ = [
    "FAMILIES",
    "Family",
    "Named",
    "family_called",
    "name_and_bracket",
    "read_named",
    "unknown_family",
]

"""A variable whose parameters are formulas in earlier ones, and so differ from draw to draw."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from lessons.authoring import Floats
from sampling import InputError
from sampling.distributions.base import Distribution
from variate_lab.inputs.families import Family, Named
from variate_lab.inputs.formula.values import BELOW_A_CUT

_MOST_POISSON_MEAN = 10_000  # a search of its own for each draw slows as the mean grows


def quick_member(family: Family, given: Mapping[str, float]) -> Distribution:
    """The member with these arguments, unless inverting it would be too slow."""
    for key, largest in family.largest.items():
        if given[key] > largest:
            raise InputError(f"{key} can be at most {largest:,.0f} here.")
    return family.member(given)


@dataclass(frozen=True)
class Dependent(Named):
    """A named distribution, some of whose arguments are random."""

    def quantile(self, u: Floats, given: Mapping[str, Floats]) -> Floats:
        """F⁻¹(u) for each draw, with that draw's values of the arguments."""
        values = self.family.values(given)
        if self.family.name == "Poisson" and values["mean"].max() > _MOST_POISSON_MEAN:
            raise InputError(f"a mean that is itself random can be at most {_MOST_POISSON_MEAN:,}.")
        for row in self._extreme_rows(values):
            try:
                quick_member(self.family, {word: float(x[row]) for word, x in given.items()})
            except InputError as error:
                raise InputError(f"in some draws its parameters are impossible: {error}") from None
        u = u * BELOW_A_CUT if self.family.discrete else u
        with np.errstate(all="ignore"):
            return np.asarray(self.family.inverse.compute(u=u, **values), float)

    def _extreme_rows(self, values: Mapping[str, Floats]) -> set[int]:
        """If the family allows these draws' parameters, it allows every draw's.

        Its rules bound a parameter, its fractional part, or the gap or ratio between two.
        """
        ordered = [values[key] for key in self.family.parameters]
        with np.errstate(all="ignore"):
            measures = [*ordered, *(x - np.floor(x) for x in ordered), ordered[0] / ordered[-1]]
            measures += [b - a for i, a in enumerate(ordered) for b in ordered[i + 1 :]]
        return {int(find(x)) for x in measures for find in (np.argmin, np.argmax)}

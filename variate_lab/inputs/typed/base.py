"""What every distribution made from a formula offers, besides being a distribution."""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sampling.arrays import Floats
from sampling.distributions.base import Distribution
from variate_lab.inputs.definitions.definition import Definition
from variate_lab.inputs.formula import Formula
from variate_lab.inputs.formula.printing import plain
from variate_lab.inputs.formula.ties import with_ties_in_x
from variate_lab.inputs.inversion.graph import Curve, Graph, Work
from variate_lab.inputs.inversion.inverse import InverseTable
from variate_lab.inputs.typed.algebra import Inverse


def formula_with_ties(reading: Definition, values: Mapping[str, float]) -> Formula:
    """The whole formula as it is computed: rounding decides none of its conditions."""
    return Formula(with_ties_in_x(reading.formula.expanded, reading.variable, reading.kind, values))


@dataclass(frozen=True)
class Problem:
    """A reading with values for its parameters, and the work that has gone into it."""

    reading: Definition
    values: Mapping[str, float]
    work: Work
    notes: list[str]

    @cached_property
    def curve(self) -> Curve:
        graph, tree = Graph(), formula_with_ties(self.reading, self.values).expanded
        self.work.spend(40_000 * tree.size)
        return Curve(graph, graph.include(tree, self.reading.variable, self.values))

    @property
    def advice(self) -> str:
        """What a refusal adds if nothing says where the formula holds."""
        x, listed = self.reading.variable, self.reading.kind == "pmf"
        example = f"{x} = 1, 2, …, 10" if listed else f"0 < {x} < 1 or {x} > 0"
        return "" if self.reading.has_support else f" A support is needed, such as {example}."

    def stretch(self, low: float, high: float) -> str:
        """An open interval in words, such as "0 < x < 0.25"."""
        x = self.reading.variable
        if abs(low) < 1e99 and abs(high) < 1e99:
            digits = 6 if high - low > 1e-4 * abs(low) else 12
            return f"{low + 0:.{digits}g} < {x} < {high + 0:.{digits}g}"
        if abs(low) < 1e99:
            return f"{x} > {low + 0:.6g}"
        return f"{x} < {high + 0:.6g}" if abs(high) < 1e99 else f"every {x}"


class Typed(Distribution):
    """A distribution made from a formula.

    `reading` tells how the formula was read, and `parameters` holds the values that were used.
    `total` is the integral or the sum that it was divided by, and `notes` are plain sentences on
    that and on every choice made. `landmarks` are its breaks, poles and peaks, in order.
    """

    total = 1.0
    landmarks: Floats
    breaks: Floats  # where a density or a cdf passes from one formula to another
    table: InverseTable
    support: tuple[float, float] = (-np.inf, np.inf)

    def __init__(self, problem: Problem) -> None:
        self.reading, self.parameters = problem.reading, dict(problem.values)
        self._notes = problem.notes

    def __repr__(self) -> str:
        given = "".join(f", {name} = {value:g}" for name, value in self.parameters.items())
        return f"<{self.reading.kind} {plain(self.reading.formula.tree)}{given}>"

    @property
    def notes(self) -> tuple[str, ...]:
        return (*self.reading.notes, *self._notes)

    @property
    def algebra(self) -> tuple[Inverse, ...]:
        """The inverse worked out for each range of u. Empty if the inverse is only numerical."""
        return ()

    @property
    def mean(self) -> float:
        return self._mean_and_variance[0]

    @property
    def variance(self) -> float:
        return self._mean_and_variance[1]

    @cached_property
    def _mean_and_variance(self) -> tuple[float, float]:
        with np.errstate(all="ignore"):
            return self._moments()

    @abstractmethod
    def _moments(self) -> tuple[float, float]: ...

    def _cdf(self, x: Floats) -> Floats:
        return self.table.cdf(x)

    def _quantile(self, u: Floats) -> Floats:
        return self.table.quantile(u)

    def _keep_landmarks(self, points: Floats) -> None:
        low, high = self.support
        points = np.union1d(points[(points >= low) & (points <= high)], self.support)
        self.landmarks = points[np.isfinite(points)]
        self.landmarks.flags.writeable = False

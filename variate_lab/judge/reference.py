"""What the judge knows: a table of the target, and the draws with their rounding."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from sampling.arrays import Floats, Ints

_FORGIVEN_STEP = 1e-4  # draws printed to four decimals are never at fault for that


@dataclass(frozen=True)
class Reference:
    """A distribution's `cdf` at the rising points `x`, none of which is a value with a jump.

    A discrete one lists its `values`, or the first stretch of them, and has `labels` if they are
    named. `proposal` is the cdf at `x` of a proposal for accept–reject, if one is known. Each of
    the `rescalings` is a known mistake: a shift, a scale, and the question to ask. A table that
    was made from a sample has that sample's `size`.
    """

    x: Floats
    cdf: Floats
    support: tuple[float, float] = (-math.inf, math.inf)
    values: Floats = field(default_factory=lambda: np.empty(0))
    labels: Sequence[str] = ()
    proposal: Floats = field(default_factory=lambda: np.empty(0))
    rescalings: Sequence[tuple[float, float, str]] = ()
    size: float = math.inf

    @staticmethod
    def of_table(values: Floats, masses: Floats) -> "Reference":
        """For separate values, in any order. Each `x` lies between two of them."""
        values, place = np.unique(values, return_inverse=True)
        padded = np.concatenate([values[:1] - 1, values, values[-1:] + 1])
        cdf = np.append(0, np.cumsum(np.bincount(place, masses)))
        return Reference(midpoints(padded), cdf / cdf[-1], values=values)

    def as_json(self) -> dict[str, Any]:
        """With texts for the numbers that JSON lacks."""
        plain = {name: np.asarray(value).tolist() for name, value in asdict(self).items()}
        texts = {"support": [*map(str, self.support)], "size": str(self.size)}
        return plain | texts | {"rescalings": self.rescalings}

    @staticmethod
    def from_json(plain: dict[str, Any]) -> "Reference":
        arrays = {name: np.array(plain[name], float) for name in ("x", "cdf", "values", "proposal")}
        numbers = {"support": tuple(map(float, plain["support"])), "size": float(plain["size"])}
        fields: dict[str, Any] = plain | arrays | numbers
        return Reference(**fields)

    @property
    def is_listed(self) -> bool:
        """Whether each value has a stretch of the table to itself."""
        return len(self.x) == len(self.values) + 1

    @property
    def is_whole(self) -> bool:
        return bool(len(self.values) and (self.values % 1 == 0).all())

    def cdf_at(self, x: Floats) -> Floats:
        return np.interp(x, self.x, self.cdf)

    def quantile(self, u: Floats) -> Floats:
        return np.interp(u, self.cdf, self.x)

    def moved(self, shift: float, scale: float) -> "Reference":
        """The table of shift + scale·X."""
        way = 1 if scale > 0 else -1
        cdf = self.cdf if scale > 0 else 1 - self.cdf[::-1]
        x, values = (shift + scale * each[::way] for each in (self.x, self.values))
        return Reference(x, cdf, values=values, size=self.size)

    def with_masses(self, masses: Floats) -> "Reference":
        """The table in which the stretches between the points `x` have these weights."""
        return replace(self, cdf=np.append(0, np.cumsum(masses)) / masses.sum())

    def name(self, value: float) -> str:
        """A value as a message writes it."""
        return f"“{self.labels[round(value)]}”" if self.labels else written(value, 7)


def midpoints(x: Floats) -> Floats:
    return x[:-1] / 2 + x[1:] / 2


def written(number: float, digits: int = 3) -> str:
    return f"{float(f'{number:.{digits}g}') + 0.0:.12g}".replace("-", "−")


class Sample:
    """Finite draws. Printed ones were rounded, so each stands for any value within a step of it.

    Rounding is forgiven up to a tenth of the target's interquartile range, or with `any_rounding`.
    """

    def __init__(self, x: Floats, target: Reference, *, any_rounding: bool = False) -> None:
        self.x, self.n = x, len(x)
        self.decimals, self._digits = _precision(x)
        is_single = not target.is_whole and (x[:99].astype(np.float32) == x[:99]).all()
        self._error = 1.2e-7 if is_single else 1e-14  # of a float, in its own terms
        spread = float(np.ptp(target.quantile(np.array([0.25, 0.75]))))
        self._most = math.inf if any_rounding else max(_FORGIVEN_STEP, spread / 10)
        if len(target.values):  # its values may be round by nature
            decimals, digits = _precision(target.values)
            if target.is_whole or (decimals <= self.decimals and digits <= max(self._digits, 3)):
                self._most = 0

    @cached_property
    def ordered(self) -> Floats:
        return np.sort(self.x)

    def step(self, at: Floats) -> Floats:
        """How far rounding may have moved a draw that is near each of these places."""
        printed = np.maximum(10.0**-self.decimals, 10.0 ** (_exponent(at) + 1 - self._digits))
        return np.asarray(np.minimum(printed, self._most) + self._error * np.abs(at) + 1e-300)

    def counts(self, at: Floats) -> tuple[Ints, Ints]:
        """The fewest and the most draws that can have been at or below each of these places."""
        step = self.step(at)
        fewest = np.searchsorted(self.ordered, at - step)
        return fewest, np.searchsorted(self.ordered, at + step, "right")


def _exponent(x: Floats) -> Floats:
    return np.floor(np.log10(np.maximum(np.abs(x), 1e-290)))


def _precision(x: Floats) -> tuple[float, float]:
    """How many decimals, and how many significant digits, are enough to write these numbers."""
    some = x[:: max(1, len(x) // 2000)]
    mantissas = [f"{value:.13e}".partition("e")[0] for value in some]
    digits = 14 - np.array([len(each) - len(each.rstrip("0")) for each in mantissas])
    needed = (digits - 1 - _exponent(some))[some != 0]
    return float(needed.max(initial=0)), float(digits.max())

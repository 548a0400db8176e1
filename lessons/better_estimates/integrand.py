"""What calculus says about a typed integral, for checking the estimates against.

A typed density has to find the area under any formula, with its poles and tails, so that is used.
"""

import math
from functools import cached_property
from typing import cast

import numpy as np

import sampling as s
from lessons.authoring import Floats, number
from sampling.distributions.base import ContinuousDistribution
from variate_lab.inputs.formula import Formula, read
from variate_lab.inputs.formula.printing import plain
from variate_lab.inputs.formula.tree import substitute
from variate_lab.inputs.typed import from_reading, read_as_written
from variate_lab.inputs.typed.density import TypedDensity
from variate_lab.stage.parts.running import round_range

_ACCURACY = 1e-9  # of an area. A smaller difference between two is no difference.
_SLOW = 25  # a slow tail is drawn only this many times as far from the median as a quartile is


class Integral:
    """h from a to b, as the mean of a plain draw's `term`. What can't be worked out is NaN.

    Plain draws are even. On an endless range they thin out, as x = u/(1 − u) does.
    """

    def __init__(self, formula: Formula, a: float, b: float) -> None:
        self.formula, self.a, self.b, self.width = formula, a, b, b - a
        self._h = f"({plain(formula.tree)})"
        self.plain: ContinuousDistribution
        if math.isfinite(self.width):
            self.plain, stretch = s.Uniform(a, b), number(self.width)
        else:
            end = next((end for end in (a, b) if math.isfinite(end)), 0)
            stretch = f"{math.isinf(a) + math.isinf(b)} * (1 + abs(x - ({number(end)})))^2"
            self.plain = s.from_pdf(f"1/({stretch})", (a, b))
        self.stretch = read(stretch, ["x"])  # 1 over the plain draws' density
        self.area, found = self._under(f"abs{self._h}")
        self.shape = found if isinstance(found, TypedDensity) else self.plain  # of the area
        if math.isinf(self.area):
            if math.isfinite(self.width):
                self.sketch()  # h may be finite, and only too large
            raise s.InputError(f"|h| has no finite integral. {found}")
        self.mean = self._signed(self._h) if self.area >= 0 else math.nan
        self.variance = self._variance(f"{self._h}^2 * {stretch}")

    def h(self, x: Floats) -> Floats:
        return self.formula.evaluate({"x": x})

    def term(self, x: Floats) -> Floats:
        return self.stretch.evaluate({"x": x}) * self.h(x)

    @cached_property
    def pair_variance(self) -> float:
        """Of the mean of the terms at x and at its mirror image."""
        mirror = read(f"{number(self.a + self.b)} - x").tree
        mirrored = plain(substitute(self.formula.tree, dict.fromkeys(self.formula.names, mirror)))
        return self._variance(f"({self._h} + ({mirrored}))^2 * {number(self.width / 4)}")

    @cached_property
    def slope(self) -> float:
        """Cov(h(X), X)/Var(X)."""
        lean = f"{self._h} * (x - ({number(self.plain.mean)}))"
        return 12 * self._signed(lean) / self.width**3 if self.area >= 0 else math.nan

    def weighted_variance(self, g: Formula, proposal: TypedDensity) -> float:
        """Of h/g, for the proposal that was made from the formula g."""
        square = f"{self._h}^2 / ({plain(g.tree)}) * {number(proposal.total)}"
        return self._variance(square, **proposal.parameters)

    @cached_property
    def window(self) -> tuple[float, float]:
        """The range, or as much of an endless one as holds most of the area."""
        if math.isfinite(self.width):
            return self.a, self.b
        first, lower, middle, upper, last = self.shape.quantile([0.05, 0.25, 0.5, 0.75, 0.95])
        far = _SLOW * min(middle - lower, upper - middle) or math.inf
        first, last = max(first, middle - far), min(last, middle + far)
        reach = max((last - first) / 2, 1e-4 * abs(first))
        left, right = round_range(first - reach, last + reach)
        return max(left, self.a), min(right, self.b)

    def sketch(self) -> tuple[Floats, Floats]:
        """Places across the window and h's heights there, unless it can't be drawn."""
        shares = (np.arange(400) + math.sqrt(0.2)) / 400  # never a round number, as poles are
        x = np.interp(shares, [0, 1], self.window)
        heights = self.h(x)
        if (bad := ~(np.abs(heights) < 1e100)).any():
            fault = "undefined" if np.isnan(heights[bad][0]) else "too large"
            raise s.InputError(f"h is {fault} at x = {x[bad][0]:.3g}. Change it, or the range.")
        if 0 < np.abs(heights).max() < 1e-100:
            raise s.InputError("h is too small to draw. Multiply it by a large number.")
        return x, heights

    def _under(self, curve: str, **letters: float) -> tuple[float, TypedDensity | s.InputError]:
        """The area under a curve that isn't negative, and its density or why it has none."""
        try:
            reading = read_as_written(curve, "pdf", (self.a, self.b), letters)
            found = cast(TypedDensity, from_reading(reading, letters))
        except s.InputError as refusal:
            areas = {"diverges": math.inf, "0 everywhere": 0.0}
            return next((areas[why] for why in areas if why in str(refusal)), math.nan), refusal
        return found.total, found

    def _signed(self, curve: str) -> float:
        above, below = (self._under(f"max({sign}{curve}, 0)")[0] for sign in ("", "-"))
        return 0.0 if abs(above - below) < _ACCURACY * above else above - below

    def _variance(self, square: str, **letters: float) -> float:
        """From the curve whose area is a term's mean square."""
        mean_square = self._under(square, **letters)[0] if self.area >= 0 else math.nan
        variance = mean_square - self.mean * self.mean
        return 0.0 if variance < _ACCURACY * mean_square else variance

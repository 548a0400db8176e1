"""A pile: the histogram of a film's draws, under the density that it should reach."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import altair as alt
import numpy as np

from sampling.arrays import Bools, Floats
from sampling.distributions.base import ContinuousDistribution, Distribution, MixedDistribution
from variate_lab.stage.film import Contents, Sampled, Table
from variate_lab.stage.parts.axes import bin_edges, curve_places, fitted_axes
from variate_lab.stage.parts.figures import decimals_for, moment_figures, running_moments
from variate_lab.stage.parts.histogram import Histogram
from variate_lab.stage.parts.tally import tally_of
from variate_lab.stage.scene import ORANGE, Axis, Box, Panel, part
from variate_lab.stage.settings import Settings

Axes = tuple[float, float, float]
"""The left and right ends of the x axis, and the top of the density axis."""

OUTPUTS = Histogram("outputs", "film.top", "film.width")
X_AXIS = "[film.left, film.right]"


@dataclass(frozen=True)
class Pile:
    """The draws `x`, which should follow the `target`. A film takes it as one of its `parts`.

    It gives the film the tally `outputs`, the table `density`, the running mean and sd with their
    figures, and the constants `left`, `right`, `top`, `width` (of a bin) and `decimals`.
    A scene shows it with `Pile.panel` and `Pile.marks`.
    """

    x: Floats
    target: Distribution
    axes: Axes
    bins: int = 32  # roughly, since their width is round
    jumps: Sequence[float] = ()  # values that get a bar of their own
    decimals: int | None = None  # by default, as many as suit the axis
    counted: Bools | None = None  # the draws that give a value, if not all do

    @staticmethod
    def ask_axes(settings: Settings, target: Distribution, usual: Axes | None = None) -> Axes:
        """Put "Show the theory" and "Fit axes" on stage. Call this after the sliders."""
        settings.toggle("theory", "Show the theory")
        left, right, top = settings.axes(usual, lambda: fitted_axes(target))
        return left, right, top

    @staticmethod
    def panel(wide: Box, narrow: Box, title: str = "'x'", **layout: Any) -> Panel:
        """The panel `below`. `title` is an expression, and `layout` is as for any `Panel`."""
        across = Axis.drawn(X_AXIS, title, ORANGE)
        return Panel("below", across, OUTPUTS.axis(), wide, narrow, **layout)

    @staticmethod
    def marks(
        panel: Panel, falling: tuple[float, float] = (0.75, 1), histogram: Histogram = OUTPUTS
    ) -> list[alt.Chart]:
        """The parts `pile` and `density`. A draw's brick is `falling` during that phase."""
        return [
            *part("pile", *histogram.marks(panel, falling)),
            *part("density", histogram.curve(panel, "density", "x", "f")),
        ]

    @cached_property
    def edges(self) -> Floats:
        return bin_edges(*self.axes[:2], self.bins)

    @cached_property
    def density(self) -> Table:
        """The curve over the pile, as the columns `x` and `f`."""
        target, edges, (left, right, top) = self.target, self.edges, self.axes
        if isinstance(target, ContinuousDistribution | MixedDistribution):
            x = curve_places(target, left, right)
            if isinstance(target, MixedDistribution):  # its density has steps
                x = np.union1d(x, np.linspace(left, right, 900))
            return {"x": x, "f": np.minimum(target.pdf(x), 3 * top)}
        # Too many separate values to show one by one: the height that each bin should reach.
        cuts = target.cdf(np.concatenate([np.nextafter(edges[:1], -np.inf), edges[1:]]))
        return {"x": np.repeat(edges, 2)[1:-1], "f": np.repeat(np.diff(cuts) / np.diff(edges), 2)}

    @cached_property
    def contents(self) -> Contents:
        left, right, top = self.axes
        decimals = decimals_for(right - left) if self.decimals is None else self.decimals
        width = self.edges[1] - self.edges[0]
        return Contents(
            draws=running_moments(self.x, self.counted),
            tallies={"outputs": tally_of(self.x, self.edges, self.counted, self.jumps)},
            tables={"density": self.density},
            constants={
                "left": left,
                "right": right,
                "top": top,
                "width": width,
                "decimals": decimals,
            },
            figures=moment_figures(self.target, decimals),
            sampled=Sampled(distribution=self.target),
        )

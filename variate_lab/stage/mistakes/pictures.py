"""Small still charts of a sample beside what was wanted. Their axes don't depend on the sample."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import altair as alt
import numpy as np
from numpy.typing import ArrayLike

from sampling.arrays import Floats
from variate_lab.stage.numbers import shown

# The page gives these the stage's colours, in either theme.
INK, MUTED, RULE, SKY, AMBER, ORANGE = (
    f"var(--vl-{name})" for name in ("ink", "muted", "edge", "sky", "amber", "orange")
)

_HEIGHT = 230
_TEXT = 14


@dataclass(frozen=True)
class Density:
    """A histogram under the `wanted` density, whose name starts at the point `label`."""

    wanted: Callable[[Floats], Floats]
    axes: tuple[float, float, float]  # left, right and top
    label: tuple[float, float]
    title: str = "x"
    bins: int = 30
    colour: str = AMBER

    def __call__(self, sample: Floats) -> alt.LayerChart:
        left, right, top = self.axes
        counts, edges = np.histogram(sample, self.bins, (left, right))
        heights = counts / len(sample) / np.diff(edges)
        x, y = _axes(self.title, (left, right), "density", (0, top))
        bars = _rows(x=edges[:-1], end=edges[1:], y=np.minimum(heights, top))
        along = np.linspace(left, right, 241)[1:-1]
        layers = [
            bars.mark_rect(fill=self.colour).encode(x, y, x2="end:Q", y2=alt.datum(0)),
            _rows(x=along, y=self.wanted(along)).mark_line(stroke=INK).encode(x, y),
            _label("wanted", *self.label).encode(x, y),
        ]
        for i in np.flatnonzero(heights > top):
            words = f"↑ reaches {shown(heights[i], 3)}"
            layers.append(_label(words, edges[i + 1], 0.94 * top).encode(x, y))
        return styled(layers)


@dataclass(frozen=True)
class Bars:
    """Each value's share of the sample, with a line at its `wanted` probability.

    With a `width`, the values are the middles of bins, and the sample is the bars' own heights.
    """

    values: Sequence[float]
    wanted: Sequence[float]
    top: float
    title: str = "share of draws"
    width: float | None = None

    def __call__(self, sample: Floats) -> alt.LayerChart:
        values, step = np.array(self.values), self.width or 1
        heights = sample if self.width else (sample[:, None] == values).mean(axis=0)
        reach = values[0] - step / 2, values[-1] + step / 2
        x, y = _axes("x", reach, self.title, (0, self.top), None if self.width else self.values)
        half = step * (0.47 if self.width else 0.3)
        bars = _rows(x=values - half, end=values + half, y=heights)
        lines = _rows(x=values - 0.42 * step, end=values + 0.42 * step, y=self.wanted)
        key = _label("━ wanted", reach[1], 0.94 * self.top, align="right", dx=0)
        return styled(
            [
                bars.mark_rect(fill=AMBER).encode(x, y, x2="end:Q", y2=alt.datum(0)),
                lines.mark_rule(stroke=INK, strokeWidth=2.5).encode(x, y, x2="end:Q"),
                key.encode(x, y),
            ]
        )


@dataclass(frozen=True)
class Plane:
    """Pairs (z₁, z₂) on equal scales. The sample has a row for each of the two."""

    reach: float = 4.0

    def __call__(self, sample: Floats) -> alt.LayerChart:
        ends = -self.reach, self.reach
        x, y = _axes("z₂", ends, "z₁", ends)
        points = _rows(x=sample[1], y=sample[0])
        dots = points.mark_circle(color=ORANGE, size=9, opacity=0.6, clip=True).encode(x, y)
        return styled([dots]).properties(width=_HEIGHT, autosize="pad")


def _rows(**columns: ArrayLike) -> alt.Chart:
    lists = [np.asarray(column, float).round(6).tolist() for column in columns.values()]
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*lists, strict=True)]
    return alt.Chart({"values": rows})


def _label(text: str, x: float, y: float, **style: Any) -> alt.Chart:
    style = {"align": "left", "dx": 5, **style}
    label: alt.Chart = _rows(x=[x], y=[y]).mark_text(text=text, fill=INK, fontSize=_TEXT, **style)
    return label


def _axes(
    across: str,
    width: tuple[float, float],
    up: str,
    height: tuple[float, float],
    ticks: Sequence[float] | None = None,
) -> tuple[alt.X, alt.Y]:
    def scale(ends: tuple[float, float]) -> alt.Scale:
        return alt.Scale(domain=[float(end) for end in ends], nice=False, zero=False)

    below = (
        alt.Axis(values=list(ticks), format="d", tickCount=len(ticks))
        if ticks
        else alt.Axis(format="~r")
    )
    return (
        alt.X("x:Q", title=across, scale=scale(width), axis=below),
        alt.Y("y:Q", title=up, scale=scale(height), axis=alt.Axis(format="~r")),
    )


def styled(layers: Sequence[alt.Chart]) -> alt.LayerChart:
    """The layers as one chart, in the look of every still chart."""
    chart: alt.LayerChart = (
        alt.LayerChart(layer=layers, height=_HEIGHT)
        .configure(background="transparent", font="Source Sans, system-ui, sans-serif")
        .configure_mark(aria=False)  # the whole chart has a description
        .configure_view(stroke=None)
        .configure_axis(
            aria=False,
            grid=False,
            tickCount=5,
            domainColor=RULE,
            tickColor=RULE,
            labelColor=MUTED,
            labelFontSize=_TEXT - 1,
            titleColor=MUTED,
            titleFontSize=_TEXT,
            titleFontWeight="normal",
        )
    )
    return chart

"""A student's formula, run on real uniforms and counted against the target."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import altair as alt
import numpy as np

from sampling import Uniforms, check_draws
from sampling.arrays import Floats
from sampling.distributions.base import ContinuousDistribution
from variate_lab.stage.mistakes.pictures import AMBER, INK, styled
from variate_lab.stage.parts.axes import round_step

DRAWS = 10_000
_BINS = 40
_HEADROOM = 3  # times the target's peak: a taller bar is cut, so that the target stays visible
_REACH = 2  # how many widths of the target the axis may add on each side, to show stray draws


@dataclass(frozen=True)
class FormulaCheck:
    """Bars between `edges` at density `heights`, and the target's `density` at `x`.

    `fault` is what the judge saw in the draws, if they failed.
    """

    edges: Floats
    heights: Floats
    x: Floats
    density: Floats
    below: int
    above: int
    undefined: int
    fault: str

    @property
    def top(self) -> float:
        return _HEADROOM * float(self.density.max())

    @property
    def caption(self) -> str:
        strays = {
            "fell left of the picture": self.below,
            "fell right of the picture": self.above,
            "gave no number": self.undefined,
        }
        told = "; ".join(f"{count:,} {what}" for what, count in strays.items() if count)
        shown = f"Bars: your formula, run on {DRAWS:,} uniforms. Line: the target's density."
        if self.heights.max() > self.top:
            shown += " A bar marked ▲ goes higher."
        return " ".join(filter(None, [shown, self.fault, told and f"Of the draws, {told}."]))


def run(formula: Callable[[Floats], Floats], target: ContinuousDistribution) -> FormulaCheck:
    draws = formula(Uniforms(1).take(DRAWS))
    judged = check_draws(draws, target)
    draws = draws[np.isfinite(draws)]
    low, high = target.quantile([0.0001, 0.97]).tolist()
    width = high - low
    if len(draws):
        least, most = np.quantile(draws, [0.005, 0.95], method="nearest").tolist()
        low = max(min(low, least), low - _REACH * width)
        high = min(max(high, most), high + _REACH * width)
    step = round_step((high - low) / _BINS)  # so that no bar straddles a round end of the support
    edges = step * np.arange(math.floor(low / step) - 2, math.ceil(high / step) + 3)
    counts, _ = np.histogram(draws, edges)
    x = np.linspace(edges[0], edges[-1], 400)
    return FormulaCheck(
        edges,
        counts / DRAWS / np.diff(edges),
        x,
        target.pdf(x),
        below=int(np.sum(draws < edges[0])),
        above=int(np.sum(draws > edges[-1])),
        undefined=DRAWS - len(draws),
        fault="" if judged.ok else judged.message.removesuffix(judged.cause).strip(),
    )


def check_chart(check: FormulaCheck) -> dict[str, Any]:
    """The formula's histogram under the target's density, in Vega-Lite."""
    edges, heights, top = check.edges.tolist(), check.heights.tolist(), check.top
    bars = [
        {"x": left, "end": right, "y": min(height, top), "cut": "▲" if height > top else ""}
        for left, right, height in zip(edges, edges[1:], heights, strict=False)
    ]
    curve = [{"x": x, "y": y} for x, y in np.column_stack([check.x, check.density]).tolist()]
    return {**_spec(), "datasets": {"bars": bars, "curve": curve}}


@cache
def _spec() -> dict[str, Any]:
    x = alt.X("x:Q", title="x", axis=alt.Axis(tickCount=8), scale=alt.Scale(nice=False, zero=False))
    y = alt.Y("y:Q", title="density", axis=alt.Axis(tickCount=4))
    bars = alt.Chart(alt.NamedData("bars"))
    layers = (
        bars.mark_rect(color=AMBER, x2Offset=-1).encode(x=x, x2="end:Q", y=y, y2=alt.datum(0)),
        bars.mark_text(color=INK, align="left", baseline="bottom").encode(x=x, y=y, text="cut:N"),
        alt.Chart(alt.NamedData("curve")).mark_line(color=INK).encode(x=x, y=y),
    )
    spec: dict[str, Any] = styled(layers).to_dict()
    return spec

"""The picture of a formula check: the formula's histogram under the target's density."""

from functools import cache
from typing import Any

import altair as alt
import numpy as np

from variate_lab.stage.exercises.formula_check import FormulaCheck
from variate_lab.stage.mistakes.pictures import AMBER, INK, styled


def check_chart(check: FormulaCheck) -> dict[str, Any]:
    """A Vega-Lite specification with its data."""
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
        bars.mark_rect(color=AMBER, x2Offset=-1, aria=False).encode(
            x=x, x2="end:Q", y=y, y2=alt.datum(0)
        ),
        bars.mark_text(color=INK, align="left", baseline="bottom", aria=False).encode(
            x=x, y=y, text="cut:N"
        ),
        alt.Chart(alt.NamedData("curve")).mark_line(color=INK, aria=False).encode(x=x, y=y),
    )
    spec: dict[str, Any] = styled(layers).to_dict()
    return spec

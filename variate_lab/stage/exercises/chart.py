"""The picture of a formula check: the formula's histogram under the target's density."""

from functools import cache
from typing import Any

import altair as alt
import numpy as np

from variate_lab.stage.exercises.formula_check import FormulaCheck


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
    ink, amber = "currentColor", "#e69f00"  # the server isn't told when the theme changes
    x = alt.X("x:Q", title="x", axis=alt.Axis(tickCount=8), scale=alt.Scale(nice=False, zero=False))
    y = alt.Y("y:Q", title="density", axis=alt.Axis(tickCount=4))
    bars = alt.Chart(alt.NamedData("bars"))
    layers = alt.layer(
        bars.mark_rect(color=amber, x2Offset=-1, aria=False).encode(
            x=x, x2="end:Q", y=y, y2=alt.datum(0)
        ),
        bars.mark_text(color=ink, align="left", baseline="bottom", aria=False).encode(
            x=x, y=y, text="cut:N"
        ),
        alt.Chart(alt.NamedData("curve")).mark_line(color=ink, aria=False).encode(x=x, y=y),
    )
    styled = layers.properties(height=250).configure_axis(
        labelColor=ink, titleColor=ink, labelFontSize=13, grid=False, domain=True, ticks=True
    )
    spec: dict[str, Any] = styled.configure_mark(tooltip=None).to_dict()
    return spec

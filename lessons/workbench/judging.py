"""Does the sample look like its distribution? A Q–Q plot, and the judge's verdict."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import altair as alt
import numpy as np

from lessons.authoring import Floats
from sampling import Discrete
from sampling.distributions.base import Distribution
from variate_lab.judge.targets import reference_of
from variate_lab.judge.verdict import FEWEST, Check, judge

_MOST_POINTS = 99

ABOUT_QUANTILES = (
    "The Q–Q plot sets the sample's quantiles against the exact ones. The dots of a good sample "
    "follow the line, and stray a little only at its ends."
)
ABOUT_SHARES = (
    "Labels have no quantiles, so the plot sets each one's share of the sample against its "
    "probability. The dots of a good sample follow the line."
)


def verdict(x: Floats, distribution: Distribution, labels: Sequence[str] = ()) -> Check:
    """The judge's verdict on the stage's own draws. `labels` name the values 0, 1, 2, …."""
    names = np.array(labels, object)
    reference = replace(reference_of(distribution), labels=tuple(labels))
    return judge(names[x.astype(np.intp)] if labels else x, reference)


def heading(check: Check) -> str:
    if len(check.x) < FEWEST:
        return "Nothing to test yet."
    return "The sample fits." if check.ok else "The sample doesn't fit."


def quantile_pairs(ordered: Floats, distribution: Distribution) -> tuple[Floats, Floats]:
    """The distribution's quantiles and the sample's, at the same levels."""
    count = min(len(ordered), _MOST_POINTS)
    levels = (np.arange(count) + 0.5) / count
    return distribution.quantile(levels), ordered[np.ceil(levels * len(ordered)).astype(int) - 1]


def share_pairs(ordered: Floats, table: Discrete) -> tuple[Floats, Floats]:
    """Labels have no quantiles: the likeliest ones' probabilities, and their shares."""
    likeliest = table.values[np.argsort(table.probabilities[:10_000])[-_MOST_POINTS:]]
    counts = np.searchsorted(ordered, likeliest, "right") - np.searchsorted(ordered, likeliest)
    return table.pmf(likeliest), counts / len(ordered)


def plot(exact: Floats, sample: Floats, *, labelled: bool) -> dict[str, Any]:
    """The Vega-Lite chart of these pairs and the line where they should lie. CSS colours it."""
    low, high = min(exact.min(), sample.min()), max(exact.max(), sample.max())
    low = 0 if labelled else low
    pad = 0.04 * (high - low) or 1
    ends = [float(low - pad), float(high + pad)]
    line = [{"exact": end, "sample": end} for end in ends]
    dots = [{"exact": a, "sample": b} for a, b in zip(exact.tolist(), sample.tolist(), strict=True)]
    return _chart(labelled) | {"datasets": {"line": line, "dots": dots}}


@cache
def _chart(labelled: bool) -> dict[str, Any]:
    across, up = ("probability", "share") if labelled else ("exact quantile", "quantile")
    ink = "currentColor"
    scale = alt.Scale(zero=False, nice=False, padding=0)
    words: dict[str, Any] = {"labelColor": ink, "labelFontSize": 14, "titleFontSize": 15}
    axis = alt.Axis(tickCount=4, grid=False, domain=True, ticks=True, titleColor=ink, **words)
    x = alt.X("exact:Q", title=across, scale=scale, axis=axis)
    y = alt.Y("sample:Q", title=f"the sample's {up}", scale=scale, axis=axis)
    line, dots = (alt.Chart(alt.NamedData(name)).encode(x, y) for name in ("line", "dots"))
    return alt.layer(
        line.mark_line(color=ink, strokeWidth=1.5, aria=False),
        dots.mark_circle(size=45, opacity=0.8, aria=False),
        description=f"The sample's {up} against the {across}, with the line where they agree.",
        width=330,
        height=310,
        autosize="fit",
        background="transparent",
        config={"font": "Source Sans, sans-serif", "view": {"stroke": None}},
    ).to_dict(validate=False)

"""Does the sample look like its distribution? A Q–Q plot and a chi-squared test."""

import math
from dataclasses import dataclass
from functools import cache
from typing import Any

import altair as alt
import numpy as np
from scipy import special

from sampling import Discrete
from sampling.arrays import Floats
from sampling.distributions.base import Distribution
from variate_lab.stage.numbers import shown

MOST_GROUPS = 20
_LEAST_EXPECTED = 5  # in a group, for the chi-squared approximation
_MOST_POINTS = 99

ABOUT_QUANTILES = (
    "The Q–Q plot sets the sample's quantiles against the exact ones. The dots of a good sample "
    "follow the line, and stray a little only at its ends."
)
ABOUT_SHARES = (
    "Labels have no quantiles, so the plot sets each one's share of the sample against its "
    "probability. The dots of a good sample follow the line."
)


@dataclass(frozen=True)
class Fit:
    """The test on n values. With fewer than two groups there is none, and `p` is NaN."""

    n: int
    groups: int
    statistic: float
    p: float


def goodness_of_fit(ordered: Floats, distribution: Distribution) -> Fit:
    """Pearson's test of a sorted sample, in groups that are about equally likely."""
    n = len(ordered)
    wanted = min(MOST_GROUPS, max(1, n // (2 * _LEAST_EXPECTED)))
    tops = distribution.quantile(np.arange(1, wanted) / wanted)
    if isinstance(distribution, Discrete) and len(distribution.values) <= MOST_GROUPS:
        tops = distribution.values
    # What lies just below a likely value is kept apart from it.
    tops = np.union1d(tops, np.nextafter(tops, -np.inf))
    edges, cuts = [], [0.0]
    for top, cut in zip(tops.tolist(), distribution.cdf(tops).tolist(), strict=True):
        if min(cut - cuts[-1], 1 - cut) * n >= _LEAST_EXPECTED:
            edges.append(top)
            cuts.append(cut)
    if not edges:
        return Fit(n, 1, math.nan, math.nan)
    expected = n * np.diff([*cuts, 1])
    observed = np.diff([0, *np.searchsorted(ordered, edges, side="right"), n])
    statistic = float(np.sum((observed - expected) ** 2 / expected))
    return Fit(n, len(expected), statistic, float(special.chdtrc(len(edges), statistic)))


def in_words(fit: Fit) -> str:
    """The verdict and its reason, as Markdown."""
    if fit.groups < 2:
        return (
            "**Nothing to test yet.** The test needs two groups of values, with at least "
            f"{_LEAST_EXPECTED} draws expected in each."
        )
    if fit.p >= 0.05:
        verdict, advice = "The sample fits.", "That is ordinary."
    elif fit.p >= 0.001:
        verdict = "A little unusual."
        advice = "Chance alone does this now and then. Try another seed: a real fault stays."
    else:
        verdict, advice = "The sample doesn't fit.", "That is too rare to blame on chance."
    if fit.p < 0.001:
        often = "fewer than 1 run in 1,000"
    elif fit.p < 0.05:
        often = f"about 1 run in {1 / fit.p:,.0f}"
    else:
        often = f"about {100 * fit.p:.0f} runs in 100" if fit.p < 0.995 else "nearly every run"
    p = f"p\xa0=\xa0{shown(fit.p, 2)}" if fit.p >= 0.001 else "p\xa0<\xa00.001"
    return (
        f"**{verdict}** All {fit.n:,} values of the run were sorted into {fit.groups} groups, "
        "and each group's count was compared with what the distribution expects. A perfect "
        f"sampler would miss by this much or more in {often}. {advice}\n\n"
        f"This is a chi-squared test: χ² = {shown(fit.statistic, 3)} with {fit.groups - 1} "
        f"{'degree' if fit.groups == 2 else 'degrees'} of freedom, {p}."
    )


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
    rows = [
        [{"exact": end, "sample": end} for end in ends],
        [{"exact": a, "sample": b} for a, b in zip(exact.tolist(), sample.tolist(), strict=True)],
    ]
    chart = _chart(labelled)
    layers = [
        layer | {"data": {"values": values}}
        for layer, values in zip(chart["layer"], rows, strict=True)
    ]
    return chart | {"layer": layers}


@cache
def _chart(labelled: bool) -> dict[str, Any]:
    across, up = ("probability", "share") if labelled else ("exact quantile", "quantile")
    ink = "currentColor"
    scale = alt.Scale(zero=False, nice=False, padding=0)
    words: dict[str, Any] = {"labelColor": ink, "labelFontSize": 14, "titleFontSize": 15}
    axis = alt.Axis(tickCount=4, grid=False, domain=True, ticks=True, titleColor=ink, **words)
    base = alt.Chart(alt.InlineData(values=[])).encode(
        alt.X("exact:Q", title=across, scale=scale, axis=axis),
        alt.Y("sample:Q", title=f"the sample's {up}", scale=scale, axis=axis),
    )
    chart = {"layer": [base.mark_line(color=ink, strokeWidth=1.5, aria=False)]}
    chart["layer"].append(base.mark_circle(size=45, opacity=0.8, aria=False))
    layers = [layer.to_dict(validate=False) for layer in chart["layer"]]
    return {
        "description": f"The sample's {up} against the {across}, with the line where they agree.",
        "width": 330,
        "height": 310,
        "autosize": "fit",
        "background": "transparent",
        "config": {"font": "Source Sans, sans-serif", "view": {"stroke": None}},
        "layer": [{key: layer[key] for key in ("mark", "encoding")} for layer in layers],
    }

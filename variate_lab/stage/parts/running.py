"""A running estimate with its band, against the number of draws on a log scale."""

import math
from collections.abc import Callable
from typing import Any

import altair as alt
import numpy as np

from sampling.arrays import Bools, Floats, Ints
from sampling.estimates import Estimate, estimate_probability, summarised_mean, supported
from sampling.numerics.support import Summary, summarise, why_endless
from variate_lab.stage.film import Column, shared
from variate_lab.stage.parts.axes import round_step
from variate_lab.stage.parts.labels import rimmed
from variate_lab.stage.scene import (
    ALARM,
    AMBER,
    GREY,
    INK,
    MUTED,
    ORANGE,
    PAPER,
    Axis,
    Box,
    Panel,
    Props,
    expr,
    part,
)

Running = Callable[[Ints], Estimate[Floats]]
"""The estimate after each of the chosen draws, counted from 0."""

_RANGE = "(show.zoom ? [film.near_low, film.near_high] : [film.far_low, film.far_high])"
# At most 16 points for each doubling of k are drawn, a few pixels apart.
_THINNED = "datum.k > 2000 || datum.k % max(1, pow(2, floor(log(datum.k) / LN2) - 4)) == 0"
_CLOSE = 14  # standard errors either side of the last estimate, when zoomed in


def running_panel(wide: Box, narrow: Box, counted: str) -> Panel:
    """The panel, with `counted` as the title of its horizontal axis."""
    return Panel(
        "running",
        Axis.drawn(
            "[1, film.last]",
            f"'{counted}'",
            log=True,
            values=[10**power for power in range(7)],
            tickCount=20,
            labelExpr="written(datum.value, 'i')",
            labelFlush=True,
        ),
        Axis.drawn(_RANGE, "film.estimated", ORANGE),
        wide,
        narrow,
        margin=(4.2, 1.5, 0.9, 3),
    )


def running_layer(panel: Panel, *false: alt.Chart) -> alt.LayerChart:
    """The parts `estimate`, its `band`, the `exact` value, and a `threshold` if there is one.

    The marks of a false band are the part `claim`.
    """
    *band, path, tip = running_marks(panel)
    words = "isFinite(now.high) ? 'band: ' + film.level + ' interval' : ''"
    return panel.layer(
        *part("band", *band, above(panel, words, fill=ORANGE)),
        *part("claim", *false),
        *part("estimate", path),
        *levels(panel),
        *part("estimate", tip),
    )


def running_marks(
    panel: Panel, prefix: str = "", fill: alt.ExprRef = AMBER, accent: alt.ExprRef = ORANGE
) -> list[alt.Chart]:
    """The band's marks, then the path and its last point, from the `running_columns`.

    Where the interval is endless, the chart is grey from top to bottom.
    """
    low, high, estimate = (f"datum.{prefix}{name}" for name in ("low", "high", "estimate"))
    along: Props = {"clip": True, "x": "datum.k", "when": f"({_THINNED}) && isFinite({estimate})"}
    area: Props = {"orient": "vertical", **along}
    y, y2 = (_near(f"isFinite({end}) ? {end} : {estimate}") for end in (low, high))
    band = panel.mark("area", "past", y=y, y2=y2, fill=fill, opacity=0.3, **area)
    whole: Props = {"y": f"{_RANGE}[0]", "y2": f"{_RANGE}[isFinite({high}) ? 0 : 1]"}
    endless = panel.mark(
        "area", "past", interpolate="step-after", fill=GREY, opacity=0.2, **whole, **area
    )
    corner: Props = {"x": 1, "y": f"{_RANGE}[1]", "dx": expr("0.3 * em"), "dy": expr("0.8 * em")}
    first = f"datum.k == 1 && !isFinite({high})"
    name = panel.label("'no interval'", "past", when=first, fill=MUTED, **corner)
    path = panel.line("line", "past", y=_near(estimate), stroke=accent, **along)
    now = f"now.{prefix}estimate"
    tip = panel.dot(when=f"phase == 1 && {_seen(now)}", x="now.k", y=now, fill=accent, stroke=PAPER)
    return [band, endless, name, path, tip]


def false_band_marks(panel: Panel) -> list[alt.Chart]:
    """The dashed edges of a `false_band`, if the film has one."""
    style: Props = {"clip": True, "x": "datum.k", "stroke": ALARM, "strokeDash": [5, 3]}
    when = f"({_THINNED}) && isFinite(datum.claim)"
    edges = [
        panel.line("line", "past", 1.3, when=when, y=_near(f"datum.estimate {way}"), **style)
        for way in ("- datum.claim", "+ datum.claim")
    ]
    corner: Props = {"x": "film.last", "y": f"{_RANGE}[0]", "dy": expr("-0.8 * em")}
    named: Props = {"when": "isFinite(now.claim)", "align": "right", "fill": ALARM}
    return [*edges, *rimmed(panel, "'dashed: a false band'", **corner, **named)]


def above(panel: Panel, text: str, **style: Any) -> alt.Chart:
    """Words over the panel's left end, clear of every line and of the lines' names."""
    place: Props = {"x": 1, "y": f"{_RANGE}[1]", "dx": expr("0.3 * em"), "dy": expr("-0.75 * em")}
    return panel.label(text, **place | style)


def levels(panel: Panel, named: str = "true") -> list[alt.Chart]:
    """The parts `exact` and `threshold`: level lines, named at their right ends while `named`.

    The lower line's name is under it and the upper's above. They never meet, or touch the axis.
    """
    tall = f"(box.{panel.name}[3] - box.{panel.name}[1])"
    height = {  # in pixels above the axis
        line: f"(film.{line} - {_RANGE}[0]) / span({_RANGE}) * {tall}"
        for line in ("exact", "threshold")
    }
    shown = {"exact": f"show.theory && {_seen('film.exact')}", "threshold": _seen("film.threshold")}
    marks = []
    for line, other, lower, colour, dash in [
        ("threshold", "exact", "!(film.threshold > film.exact)", MUTED, [7, 5]),
        ("exact", "threshold", "film.threshold > film.exact", INK, [1, 0]),
    ]:
        under = f"max({height[line]} - em, 0.7 * em)"
        over = f"max({height[line]} + 0.9 * em, {shown[other]} ? 1.9 * em : 0)"
        lifted = f"(isValid(film.{other}) && {lower}) ? {under} : {over}"
        end: Props = {"when": shown[line], "x": "film.last"}
        marks += part(
            line,
            panel.line(
                "rule", weight=1.8, x2=1, y=f"film.{line}", stroke=colour, strokeDash=dash, **end
            ),
            *rimmed(
                panel,
                f"film.{line}_name",
                y=f"{_RANGE}[0]",
                dy=expr(f"-({lifted})"),
                align="right",
                fill=colour,
                **end | {"when": f"{shown[line]} && {named}"},
            ),
        )
    return marks


def _near(column: str) -> str:
    """A canvas loses a path that strays very far."""
    low, high = f"{_RANGE}[0]", f"{_RANGE}[1]"
    return f"clamp({column}, 11 * {low} - 10 * {high}, 11 * {high} - 10 * {low})"


def _seen(value: str) -> str:
    return f"isValid({value}) && inrange({value}, {_RANGE})"


def running_probability(hits: Bools, counted: Bools | None = None, level: float = 0.95) -> Running:
    """The share of hits in the first k draws, or in those that count, with Wilson's interval."""
    totals = np.cumsum(hits if counted is None else hits & counted)
    sizes = None if counted is None else np.cumsum(counted)

    def running(rows: Ints) -> Estimate[Floats]:
        size = rows + 1 if sizes is None else sizes[rows]
        found = estimate_probability(totals[rows], np.maximum(size, 1), level)
        parts = found.value, found.standard_error, found.low, found.high
        return Estimate(*(np.where(size, part, np.nan) for part in parts))

    return running


class RunningMean:
    """The mean of the first k draws, or of those that count, with the interval that they support.

    `variance` and `size` are what `why_endless` can be told.
    """

    def __init__(
        self, x: Floats, counted: Bools | None = None, variance: float = math.nan, size: float = 0
    ) -> None:
        kept = x if counted is None else x[counted]

        @shared
        def summary(rows: Ints) -> Summary:
            sizes = rows + 1 if counted is None else np.cumsum(counted, dtype=np.intp)[rows]
            return summarise(kept, sizes)

        @shared
        def estimate(rows: Ints) -> Estimate[Floats]:
            return supported(summary(rows), why_endless(summary(rows), variance, size))

        self.summary, self._estimate = summary, estimate

    def __call__(self, rows: Ints) -> Estimate[Floats]:
        return self._estimate(rows)


def false_band(running: RunningMean) -> tuple[dict[str, Column], dict[str, Column]]:
    """For a lesson that shows on purpose what Student's formula claims of an infinite variance.

    The first columns are for the picture. The second are for the table of steps.
    """

    def claimed(rows: Ints) -> Estimate[Floats]:
        found = running.summary(rows)
        return summarised_mean(found.mean, found.sd, found.n)

    def claim(rows: Ints) -> Floats:
        return claimed(rows).high - claimed(rows).value

    return {"claim": claim}, running_columns(claimed) | {
        "why the interval is false": lambda rows: running(rows).why
    }


def running_columns(running: Running, prefix: str = "") -> dict[str, Column]:
    """The columns `estimate`, `error`, `low` and `high`, each after the prefix."""
    once = shared(running)

    def column(field: str) -> Column:
        return lambda rows: getattr(once(rows), field)

    fields = {"estimate": "value", "error": "standard_error", "low": "low", "high": "high"}
    return {prefix + name: column(field) for name, field in fields.items()}


def running_constants(
    running: Running,
    n: int,
    estimated: str,
    span: tuple[float, float],
    exact: tuple[float, str] = (math.nan, ""),
    threshold: tuple[float, str] = (math.nan, ""),
    level: float = 0.95,
) -> dict[str, Any]:
    """What the panel reads from `film`. `span` is its vertical range until it is zoomed in.

    `estimated` names the vertical axis. The two level lines each have a height and a name.
    """
    last = running(np.array([n - 1]))
    value, width = float(last.value[0]), float(last.high[0] - last.low[0])
    reach = _CLOSE * (width / 4 if math.isfinite(width) else float(last.standard_error[0]))
    near = span
    if 1e-12 * abs(value) < reach < span[1] - span[0]:
        marks = [value, exact[0]] if math.isfinite(exact[0]) else [value]
        low, high = round_range(min(marks) - reach, max(marks) + reach)
        near = (max(low, 0), min(high, 1)) if span == (0, 1) else (low, high)
    return {
        "last": max(n, 10),
        "estimated": estimated,
        "far_low": span[0],
        "far_high": span[1],
        "near_low": near[0],
        "near_high": near[1],
        "exact": exact[0],
        "exact_name": exact[1],
        "threshold": threshold[0],
        "threshold_name": threshold[1],
        "level": f"{level:.0%}",
    }


def round_range(low: float, high: float) -> tuple[float, float]:
    """Round ends, just outside these."""
    step = round_step((high - low) / 10)
    return math.floor(low / step) * step, math.ceil(high / step) * step

"""A running estimate with its band, against the number of draws on a log scale."""

import math
from collections.abc import Callable
from typing import Any

import altair as alt
import numpy as np

from sampling.arrays import Bools, Floats, Ints
from sampling.estimates import Estimate, estimate_probability, summarised_mean
from variate_lab.stage.downsample import chosen
from variate_lab.stage.film import Column, shared
from variate_lab.stage.parts.axes import round_step
from variate_lab.stage.parts.figures import running_moments
from variate_lab.stage.parts.labels import rimmed
from variate_lab.stage.scene import (
    AMBER,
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


def running_layer(panel: Panel) -> alt.LayerChart:
    """The parts `estimate`, its `band`, the `exact` value, and a `threshold` if there is one."""
    band, path, tip = running_marks(panel)
    band_name = above(panel, "'band: ' + film.level + ' interval'", fill=ORANGE)
    return panel.layer(
        *part("band", band, band_name),
        *part("estimate", path),
        *levels(panel),
        *part("estimate", tip),
    )


def running_marks(
    panel: Panel, prefix: str = "", fill: alt.ExprRef = AMBER, accent: alt.ExprRef = ORANGE
) -> tuple[alt.Chart, alt.Chart, alt.Chart]:
    """An estimate's band, path and last point, from the `running_columns` with this prefix."""
    low, high, estimate = (f"datum.{prefix}{name}" for name in ("low", "high", "estimate"))
    along: Props = {"clip": True, "x": "datum.k"}
    band = panel.mark(
        "area",
        "past",
        when=f"({_THINNED}) && isFinite({low}) && isFinite({high})",
        y=_near(low),
        y2=_near(high),
        orient="vertical",
        fill=fill,
        opacity=0.3,
        **along,
    )
    known = f"({_THINNED}) && isFinite({estimate})"
    path = panel.line("line", "past", when=known, y=_near(estimate), stroke=accent, **along)
    now = f"now.{prefix}estimate"
    tip = panel.dot(when=f"phase == 1 && {_seen(now)}", x="now.k", y=now, fill=accent, stroke=PAPER)
    return band, path, tip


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
        return Estimate(*(np.where(size, each, np.nan) for each in vars(found).values()))

    return running


class RunningMean:
    """The mean of the first k draws, or of those that count, with Student's interval.

    Equal draws don't show that there is no error, so they get no interval. They are equal if
    their sd is at most `rounding`.
    """

    def __init__(self, x: Floats, counted: Bools | None = None, rounding: float = 0) -> None:
        self.moments = running_moments(x, counted)
        self._x = x if counted is None else np.where(counted, x, np.nan)
        self._sizes = None if counted is None else np.cumsum(counted, dtype=np.intp)
        self._rounding = rounding
        self._once = shared(self._estimate)

    def __call__(self, rows: Ints) -> Estimate[Floats]:
        return self._once(rows)

    def _size(self, rows: Ints) -> Ints:
        return rows + 1 if self._sizes is None else self._sizes[rows]

    def _estimate(self, rows: Ints) -> Estimate[Floats]:
        mean, sd = (chosen(self.moments[name], rows) for name in ("mean", "sd"))
        spread = np.where(sd > self._rounding, sd, np.nan)
        return summarised_mean(mean, spread, self._size(rows))

    def variance(self, rows: Ints) -> Floats:
        """Of one draw, or NaN while the draws are equal."""
        return self(rows).standard_error ** 2 * self._size(rows)

    def share_of_one(self, rows: Ints) -> Floats:
        """How much of the squared deviations comes from the one draw that is furthest out."""
        mean, sd = (chosen(self.moments[name], rows) for name in ("mean", "sd"))
        least, most = np.fmin.accumulate(self._x)[rows], np.fmax.accumulate(self._x)[rows]
        furthest: Floats = np.maximum(most - mean, mean - least) / sd
        return furthest**2 / (self._size(rows) - 1)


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
    value, reach = float(last.value[0]), float(last.high[0] - last.low[0]) / 4 * _CLOSE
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

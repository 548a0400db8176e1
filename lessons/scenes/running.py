"""A running estimate with its 95% band, against the number of draws on a log scale."""

import math
from collections.abc import Callable
from typing import Any

import altair as alt
import numpy as np

from lessons.scenes.axes import round_step
from lessons.stage.film import Column, shared
from lessons.stage.scene import AMBER, MUTED, ORANGE, PAPER, Axis, Box, Panel, Props, expr, part
from sampling.arrays import Floats, Ints
from sampling.estimates import Estimate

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
        margin=(4.2, 0.9, 0.9, 3),
    )


def running_layer(panel: Panel) -> alt.LayerChart:
    """The parts `estimate`, its `band`, the `exact` value, and a `threshold` if there is one."""

    def within(column: str) -> str:  # a canvas loses a path that strays very far
        low, high = f"{_RANGE}[0]", f"{_RANGE}[1]"
        return f"clamp({column}, 11 * {low} - 10 * {high}, 11 * {high} - 10 * {low})"

    def seen(value: str) -> str:
        return f"isValid({value}) && inrange({value}, {_RANGE})"

    exact, threshold = f"show.theory && {seen('film.exact')}", seen("film.threshold")
    under = "(isValid(film.threshold) && film.threshold > film.exact)"
    across: Props = {"x": 1, "x2": "film.last"}
    band = panel.mark(
        "area",
        "past",
        when=f"({_THINNED}) && isFinite(datum.low) && isFinite(datum.high)",
        clip=True,
        x="datum.k",
        y=within("datum.low"),
        y2=within("datum.high"),
        orient="vertical",
        fill=AMBER,
        opacity=0.3,
    )
    band_name = panel.label(
        "'band: 95% interval'",
        x="film.last",
        y=f"{_RANGE}[film.crowded_below && !show.zoom ? 1 : 0]",
        dy=expr("(film.crowded_below && !show.zoom ? 0.6 : -0.7) * em"),
        align="right",
        fill=ORANGE,
    )
    path = panel.line(
        "line",
        "past",
        when=f"({_THINNED}) && isFinite(datum.estimate)",
        clip=True,
        x="datum.k",
        y=within("datum.estimate"),
        stroke=ORANGE,
    )
    tip = panel.dot(
        when=f"phase == 1 && {seen('now.estimate')}",
        x="now.k",
        y="now.estimate",
        fill=ORANGE,
        stroke=PAPER,
    )
    dashed: Props = {"stroke": MUTED, "strokeDash": [7, 5], **across}
    return panel.layer(
        *part("band", band, band_name),
        *part(
            "threshold",
            panel.line("rule", weight=1.8, when=threshold, y="film.threshold", **dashed),
        ),
        *part("exact", panel.line("rule", weight=1.8, when=exact, y="film.exact", **across)),
        *part("estimate", path, tip),
        *part("exact", _name(panel, "exact", exact, under)),
        *part("threshold", _name(panel, "threshold", threshold, f"!{under}", fill=MUTED)),
    )


def _name(panel: Panel, line: str, when: str, under: str, **style: Any) -> alt.Chart:
    """A level line's name, at its right end."""
    return panel.label(
        f"film.{line}_name",
        when=when,
        x="film.last",
        y=f"film.{line}",
        dy=expr(f"({under} ? 1 : -0.9) * em"),
        align="right",
        **style,
    )


def running_columns(running: Running) -> dict[str, Column]:
    """The columns `estimate`, `error`, `low` and `high`."""
    once = shared(running)

    def column(field: str) -> Column:
        return lambda rows: getattr(once(rows), field)

    fields = {"estimate": "value", "error": "standard_error", "low": "low", "high": "high"}
    return {name: column(field) for name, field in fields.items()}


def running_constants(
    running: Running,
    n: int,
    estimated: str,
    span: tuple[float, float],
    exact: tuple[float, str] = (math.nan, ""),
    threshold: tuple[float, str] = (math.nan, ""),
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
    lowest = np.nanmin([value, exact[0], threshold[0], span[1]])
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
        "crowded_below": bool(lowest < span[0] + 0.3 * (span[1] - span[0])),
    }


def round_range(low: float, high: float) -> tuple[float, float]:
    """Round ends, just outside these."""
    step = round_step((high - low) / 10)
    return math.floor(low / step) * step, math.ceil(high / step) * step

"""The film of her draws, from nothing but those and the judge's table of the target."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from sampling.arrays import Floats
from variate_lab.judge.reference import Reference, midpoints, written
from variate_lab.stage.downsample import downsample
from variate_lab.stage.film import Column, Film, Table, Tally
from variate_lab.stage.parts.axes import bin_edges, round_step
from variate_lab.stage.parts.tally import tally_in, tally_of

NO_CURVE: Table = {"x": [], "y": []}
_MOST_BARS = 45
_MOST_UNIFORMS_SHOWN = 6
_CURVE_POINTS = 300


@dataclass(frozen=True)
class Above:
    """The upper panel: her curve and the true one, with their names, and any tries."""

    hers: Table
    her_name: str
    true: Table | None = None  # the target's cdf, unless another is given
    true_name: str = "the true cdf"
    title: str = "share up to x"
    top: float = 1
    tries: Table = field(default_factory=lambda: {**NO_CURVE, "k": [], "kept": []})


@dataclass(frozen=True)
class Work:
    """Her draws, and what is known of how they were made.

    `taken` gives the uniforms that a draw took. Where each took one, those are `u`, and `true` has
    what the true inverse makes of them. `where` is the stretch to shade as faulty. The draws
    `are_ours` if she gave a formula for their distribution, whose `density` is laid over them.
    """

    x: Floats
    above: Above | None = None  # her draws' own cdf, unless another is given
    taken: Callable[[int], Floats] | None = None
    u: Floats | None = None
    true: Floats | None = None
    density: Table = field(default_factory=lambda: NO_CURVE)
    where: tuple[float, float] = (math.nan, math.nan)
    are_ours: bool = False


def curve_of_map(u: Floats, x: Floats) -> Above:
    """Her map from u to x, on the axes of the true cdf."""
    order = np.argsort(u[:5000])
    rows = order[:: max(1, len(order) // _CURVE_POINTS)]
    hers = {"x": x[rows], "y": u[rows]}
    return Above(hers, "your x for each u", true_name="the true inverse", title="u")


def span_of(target: Reference, x: Floats) -> tuple[float, float]:
    """Round ends that hold the target, and her draws if they aren't far off."""
    low, lower, upper, high = target.quantile(np.array([0.001, 0.25, 0.75, 0.999])).tolist()
    if not len(target.values) and upper > lower:
        low, high = max(low, lower - 5 * (upper - lower)), min(high, upper + 5 * (upper - lower))
    width, (first, last) = high - low or 1, target.support
    if not len(target.values):
        low = first if abs(first - low) < width / 4 else low
        high = last if abs(last - high) < width / 4 else high
    if len(finite := x[:5000][np.isfinite(x[:5000])]):
        least, most = np.quantile(finite, [0.03, 0.97], method="nearest").tolist()
        low, high = max(min(low, least), low - width), min(max(high, most), high + width)
    step = round_step(max(high - low, width) / 10)
    return step * math.floor(low / step), step * math.ceil(max(high, low + width) / step)


def density_of(target: Reference, left: float, right: float) -> Table:
    """The cdf's slope, over wider steps if the table is from a sample and so is rough."""
    edges = np.linspace(left, right, 401 if math.isinf(target.size) else 81)
    return slope_of(edges, target.cdf_at(edges))


def slope_of(x: Floats, y: Floats) -> Table:
    return {"x": midpoints(x), "y": np.diff(y) / np.diff(x)}


def _bars(x: Floats, target: Reference, left: float, right: float) -> Tally | None:
    """A bar for each separate value, hers included, if there are few enough."""
    values = np.union1d(target.values, x[:2000] if target.is_whole else [])
    values = values[(values >= left) & (values <= right)]
    if not (len(target.values) and 0 < len(values) <= _MOST_BARS):
        return None
    reach = np.diff(values).min(initial=1 if target.is_whole else right - left) / 2
    edges = np.concatenate([values[:1] - reach, midpoints(values), values[-1:] + reach])
    masses = np.append(np.diff(target.cdf), 0)[np.searchsorted(target.x, values) - 1]
    chances = np.pad(np.where(np.isin(values, target.values), masses, 0), 1)
    bins = np.where(np.isfinite(x), np.searchsorted(edges, x), -1)
    return tally_in(bins, values - 0.7 * reach, values + 0.7 * reach, 1, p=chances)


def _true_cdf(target: Reference, left: float, right: float) -> Table:
    if target.is_listed and len(target.values) <= _CURVE_POINTS:  # a staircase
        return {"x": [left, *np.repeat(target.values, 2), right], "y": np.repeat(target.cdf, 2)}
    x = np.union1d(np.linspace(left, right, 200), target.quantile(np.linspace(0.01, 0.99, 99)))
    return {"x": x, "y": target.cdf_at(x)}


def her_film(work: Work, target: Reference) -> dict[str, Any]:
    """As the player reads it."""
    x = work.x
    left, right = span_of(target, x)
    if tally := _bars(x, target, left, right):
        lows, highs = np.asarray(tally.bins["lo"]), np.asarray(tally.bins["hi"])
        left, right = 1.5 * lows[0] - 0.5 * highs[1], 1.5 * highs[-1] - 0.5 * lows[-2]
        density, width = NO_CURVE, 1.0
        places, heights = highs, np.asarray(tally.bins["p"])
    else:
        edges = bin_edges(left, right)
        if target.is_whole:  # so that each bar has as many values
            edges = np.arange(math.floor(left) - 0.5, right + 1, math.ceil(edges[1] - edges[0]))
        tally = tally_of(x, edges, np.isfinite(x))
        tally = replace(tally, bins={**tally.bins, "p": np.zeros(len(edges) + 1)})
        density, width = density_of(target, left, right), edges[1] - edges[0]
        if len(target.values):
            density = slope_of(edges, target.cdf_at(edges))
        places, heights = np.asarray(density["x"]), np.asarray(density["y"])
    top = 1.5 * max(float(np.quantile(heights, 0.97 if len(heights) > 50 else 1)), 1e-300)
    has_room = (heights <= 0.6 * top) & (heights > 0.1 * top) & (places < 0.2 * left + 0.8 * right)
    named = np.flatnonzero(has_room)
    beside = named[-1 - len(named) // 5] if len(named) else int(heights.argmax())
    above, in_bars = work.above or _own_cdf(x), density is NO_CURVE
    nothing = np.full(len(x), np.nan)
    draws: dict[str, Column] = {
        "x": x,
        "u": nothing if work.u is None else work.u,
        "true": nothing if work.true is None else work.true,
        "words": lambda rows: np.array([_in_words(work, target, k) for k in rows.tolist()], object),
    }
    tables = {
        "density": density,
        "her_density": work.density,
        "true": above.true or _true_cdf(target, left, right),
        "hers": above.hers,
        "tries": above.tries,
    }
    constants = {
        **{"left": left, "right": right, "top": top, "width": width},
        **{"low": work.where[0], "high": work.where[1]},
        **{"above_top": above.top, "above_title": above.title},
        **{"true_name": above.true_name, "her_name": above.her_name},
        **{"name_x": places[beside], "name_y": min(heights[beside], 0.8 * top)},
        "below_title": "share of draws" if in_bars else "density",
        "names": list(target.labels[:_MOST_BARS]) if in_bars and target.labels else None,
        "ours": work.are_ours,
        "least_tick": int(target.is_whole),
    }
    about = (
        f"Above, {above.her_name} beside {above.true_name}. "
        "Below, a histogram of the draws grows under the target."
    )
    scene: Any = None  # it is sent apart, since the browser's Python has no Altair
    film = Film(scene, len(x), draws, ["{words|s}"], about, {"outputs": tally}, tables, constants)
    return downsample(film, 1)


def _own_cdf(x: Floats) -> Above:
    ordered = np.sort(x[np.isfinite(x)])
    rows = np.linspace(0, len(ordered) - 1, min(len(ordered), _CURVE_POINTS)).astype(np.intp)
    return Above({"x": ordered[rows], "y": (rows + 1) / max(len(ordered), 1)}, "your draws' cdf")


def _in_words(work: Work, target: Reference, row: int) -> str:
    """One draw: the uniforms that it took, and the value that came."""

    def name(x: float) -> str:
        return "no value" if math.isnan(x) else target.name(x) if target.labels else written(x, 4)

    value = f"x = {name(work.x[row])}"
    if work.true is not None:
        value += f", and the true inverse gives {name(work.true[row])}"
    taken = work.taken(row) if work.taken else work.u[row : row + 1] if work.u is not None else ()
    if not len(taken):
        return value
    shown = ", ".join(f"{u:.3f}" for u in taken[-_MOST_UNIFORMS_SHOWN:])
    if len(taken) == 1:
        return f"u = {shown} gives {value}"
    earlier = "…, " * (len(taken) > _MOST_UNIFORMS_SHOWN)
    return f"{len(taken):,} uniforms ({earlier}{shown}) give {value}"

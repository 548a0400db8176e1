"""The target and c·g as the stage draws them: two curves, or a column for each value."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from lessons.scenes.partition.film import MOST_PIECES, fitted_steps
from lessons.scenes.rejection.constant import Constant
from lessons.scenes.rejection.scene import COLUMNS, CURVES
from sampling.arrays import Bools, Floats
from sampling.distributions.base import DiscreteDistribution, Distribution, values_between
from sampling.numerics.ratio import height, landmarks
from variate_lab.stage.film import Table, Tally
from variate_lab.stage.parts.axes import bin_edges, fitted_axes, round_step
from variate_lab.stage.parts.figures import decimals_for
from variate_lab.stage.parts.tally import tally_in, tally_of
from variate_lab.stage.scene import Scene

Axes = tuple[float, ...]
"""Left, right, the histogram's top and the board's."""

_Name = tuple[str, float, float, str, float, str]
_MOST_MARKS = 40


@dataclass(frozen=True)
class Shapes:
    """What differs between the two pictures. `stops` are the y's that a dragged point can take."""

    scene: Scene
    outputs: Tally
    stops: Floats
    tables: Mapping[str, Table]
    constants: Mapping[str, Any]
    column_width: float = 0.0


def _few_values(target: DiscreteDistribution) -> bool:
    """Whether the target's likely values can have a column each."""
    low, high = target.quantile([0.0005, 0.9995]).tolist()
    return len(values_between(target, low, high, MOST_PIECES)) <= MOST_PIECES - 4


def fitted(constant: Constant, signed: bool) -> Axes:
    """Axes that hold the target, and c·g above it."""
    target, proposal = constant.target, constant.proposal
    if isinstance(target, DiscreteDistribution) and _few_values(target):
        left, right, top = fitted_steps(target)
    else:
        left, right, top = fitted_axes(target)
    # Tries are spread as the proposal is, and a pole would leave the rest of the picture flat.
    levels = np.linspace(0.05, 0.95, 37)
    x = np.clip(np.append(target.quantile(levels), proposal.quantile(levels)), left, right)
    heights = np.append(height(target, x), constant.c * height(proposal, x))
    highest = heights[np.isfinite(heights)].max(initial=1e-100)
    if not isinstance(target, DiscreteDistribution):
        pole = np.isinf(height(proposal, landmarks(target, proposal))).any()
        room = 2 * max(constant.c / constant.natural, 1) if pole else 3 * max(constant.c, 1)
        highest = min(highest, room * top)
    ceiling = float(f"{1.35 * highest:.2g}")
    return (-right, right, 0.6 * top, ceiling) if signed else (left, right, top, ceiling)


def _heights(constant: Constant, x: Floats, ceiling: float) -> dict[str, Floats]:
    """f and c·g, the lower of them, and the part of c·g that is needed to cover f."""
    f, g = (height(d, x) for d in (constant.target, constant.proposal))
    with np.errstate(over="ignore"):
        roof, needed = constant.c * g, min(constant.c, constant.envelope.c) * g
    scaled = {"f": f, "roof": roof, "needed": needed}
    columns = {name: np.minimum(column, 20 * ceiling) for name, column in scaled.items()}
    return columns | {"covered": np.minimum(columns["f"], columns["roof"])}


def _names(*names: _Name) -> Table:
    """Labels: text, x, y, alignment, ems of lift (down is positive) and colour."""
    keys = ("text", "x", "y", "align", "lift", "colour")
    return {key: [name[i] for name in names] for i, key in enumerate(keys)}


def _times_c(constant: Constant, name: str) -> str:
    return name if constant.c == 1 else f"c·{name}"


def as_columns(constant: Constant, axes: Axes, x: Floats, kept: Bools) -> Shapes | None:
    """A column for each value that either distribution gives, unless they are too many."""
    left, right, top, ceiling = axes
    outcome = constant.outcome
    pair = [d for d in (outcome.target, outcome.proposal) if isinstance(d, DiscreteDistribution)]
    if not pair:
        return None
    values = np.union1d(*(values_between(d, left, right, MOST_PIECES + 3) for d in pair))
    values = values[(values > left) & (values < right)]
    if not 0 < len(values) <= MOST_PIECES:
        return None
    gap = float(np.diff(values).min(initial=(right - left) / 3))
    half = max(0.33 * gap, (right - left) / 400)
    lows, highs = values - half, values + half
    heights, got = _heights(constant, values, ceiling), outcome.height(values)
    bins = np.where(kept, np.searchsorted(values, x) + (x >= values[0]), -1)
    last = np.flatnonzero(np.append(True, heights["f"][1:] > 0.1 * ceiling))[-1]
    f, roof = (min(heights[name][last], 0.8 * ceiling) for name in ("f", "roof"))
    apart = 0.6 * math.copysign(abs(roof - f) < 0.1 * ceiling, roof - f)
    aim, out = (min(column[last], 0.85 * top) for column in (heights["f"], got))
    split = 0.6 * math.copysign(constant.too_small and abs(out - aim) < 0.2 * top, out - aim)
    edge = highs[last] + 0.2 * half
    below: list[_Name] = [("f", edge, aim, "left", split, "ink")]
    below += [("actual", edge, out, "left", -split, "alarm")] * constant.too_small
    whole = bool(np.all(values == np.round(values)))
    step = round_step((right - left) / 8)
    step = max(1, math.floor(step)) if whole else step
    ticks = np.arange(math.ceil(left / step), right / step) * step
    return Shapes(
        COLUMNS,
        tally_in(bins, lows, highs, 1, joint=np.pad(got * outcome.acceptance, 1)),
        values,
        {
            "columns": {"x": values, "lo": lows, "hi": highs, "got": got, **heights},
            "board_names": _names(
                ("f", highs[last], f, "left", apart, "ink"),
                (_times_c(constant, "g"), highs[last], roof, "left", -apart, "blue"),
            ),
            "below_names": _names(*below),
        },
        {
            "width": 1,
            "form": "g",
            "gap": gap,
            "ticks": (values if len(values) <= 12 else ticks).tolist(),
            "joint_name": "exact" if constant.too_small else "f/c =",
        },
        2 * half,
    )


def as_curves(constant: Constant, axes: Axes, x: Floats, kept: Bools, signed: bool) -> Shapes:
    """Curves, also for a discrete target with too many values to draw one by one."""
    left, right, top, ceiling = axes
    target, proposal, outcome = constant.target, constant.proposal, constant.outcome
    start = max(left, 0.0) if signed and right > 0 else left
    edges = bin_edges(left, right)
    discrete = isinstance(target, DiscreteDistribution)
    form = "g" if discrete else str(decimals_for(2 * (right - start)))
    along, stops = _along(target, proposal, start, right)
    heights = _heights(constant, along, ceiling)
    if discrete:  # the height that each bin should reach
        cuts = np.append(np.nextafter(left, -np.inf), edges[1:])
        f, got = (np.repeat(np.diff(d.cdf(cuts)) / np.diff(edges), 2) for d in (target, outcome))
        density = {"x": np.repeat(edges, 2)[1:-1], "f": f, "got": got}
    else:
        got = np.minimum(outcome.height(along), 20 * top)
        density = {"x": along, "f": heights["f"], "got": got}
    if signed:  # half of each height is mirrored to the left of 0
        inner = np.flatnonzero(density["x"] > start + (right - start) * 1e-7)
        both = {name: column[np.append(inner[::-1], inner)] for name, column in density.items()}
        signs = np.repeat([-1, 1], len(inner))
        density = {"x": signs * both["x"], "f": both["f"] / 2, "got": both["got"] / 2}
    low, high = np.clip(outcome.uncovered, start, right)[:, : _MOST_MARKS * constant.too_small]
    touching = not (constant.too_small or constant.too_large)
    touches = np.array([at for at in constant.envelope.at if touching and left <= at <= right])
    return Shapes(
        CURVES,
        tally_of(x, edges, kept),
        stops,
        {
            "curves": {"x": along, **heights},
            "mirror": {"x": -along, "f": heights["f"]} if signed else {"x": [], "f": []},
            "density": density,
            "pokes": {"lo": low, "hi": high},
            "touches": {"x": touches, "f": np.minimum(height(target, touches), 2 * ceiling)},
            "board_names": _board_names(constant, along, heights, axes),
            "below_names": _below_names(constant, density, axes, signed),
        },
        {"width": edges[1] - edges[0], "form": form},
    )


def _along(
    target: Distribution, proposal: Distribution, left: float, right: float
) -> tuple[Floats, Floats]:
    """Where the curves are drawn, and where a dragged point can stand."""
    if isinstance(target, DiscreteDistribution):
        x = np.clip(target.quantile(np.linspace(0.0005, 0.9995, 200)), left, right)
        if np.all(x == np.round(x)):
            x = np.append(x, np.round(np.linspace(left, right, 121)))
        return np.unique(x), np.unique(x)
    hair = (right - left) * 1e-6
    marks = landmarks(target, proposal)[:_MOST_MARKS]
    crowded = target.quantile(np.linspace(0.004, 0.996, 40))
    peaks = np.setdiff1d(getattr(target, "landmarks", ()), target.support)[:_MOST_MARKS]
    flanks = np.add.outer(peaks, np.outer([-hair, hair], [100, 1000]).ravel()).ravel()
    even = np.linspace(left, right, 121)
    x = np.concatenate([even, crowded, marks - hair, marks + hair, flanks])
    step = 10.0 ** math.floor(math.log10((right - left) / 100))
    step *= 1 if (right - left) / step <= 500 else 2
    stops: Floats = np.arange(math.ceil(left / step), math.floor(right / step) + 1, dtype=float)
    return np.sort(np.clip(x, left, right)), stops * step


def _flank(x: Floats, f: Floats, top: float, share: float, axes: Axes) -> tuple[float, float, str]:
    """A point on a curve's slope, and the side of it that has room for a name."""
    left, right = axes[:2]
    inner = np.abs(x - (left + right) / 2) <= 0.36 * (right - left)
    level = share * min(float(f.max()), top)
    miss = np.abs(f - level) / top - 0.15 * (x - left) / (right - left) + 9 * ~inner
    i = int(np.argmin(miss))
    rising = f[min(i + 2, len(f) - 1)] > f[max(i - 2, 0)]
    return float(x[i]), min(float(f[i]), 0.88 * top), "right" if rising else "left"


def _beside(
    x: Floats, own: Floats, other: Floats, share: float, axes: Axes
) -> tuple[float, float, str, float]:
    """Where a curve's name stands: above its slope, or under it if the other is in the way."""
    left, right, _, ceiling = axes
    at, level, side = _flank(x, own, ceiling, share, axes)
    reach = (right - left) / 10 * (1 if side == "left" else -1)
    passing = np.interp(np.linspace(at, at + reach, 9), x, other) - level
    if passing.max() > 0 and passing.min() < 0.08 * ceiling:
        return at, level, "left" if side == "right" else "right", 0.7
    return at, level, side, -0.8


def _board_names(constant: Constant, x: Floats, heights: dict[str, Floats], axes: Axes) -> Table:
    left, right, _, ceiling = axes
    f, roof = heights["f"], heights["roof"]
    names: list[_Name] = [
        ("f(y)", *_beside(x, f, roof, 0.55, axes), "ink"),
        (_times_c(constant, "g(y)"), *_beside(x, roof, f, 0.8, axes), "blue"),
    ]
    excess = np.minimum(f, ceiling) - roof
    if constant.too_small and excess.max() > 0:
        i = int(np.argmax(excess + 1e-9 * ceiling * (x - left) / (right - left)))
        half = (right - left) / 8  # of this name's width, on a phone
        # In a tail it leans away from the bulk. It stands above both curves.
        lean = half * np.sign(x[i] - x[np.argmax(roof)]) * (f[i] < 0.5 * roof.max())
        at = float(np.clip(x[i] + lean, left + half, right - half))
        under = np.maximum(f, roof)[np.abs(x - at) <= half].max(initial=f[i])
        level = min(under + 0.03 * ceiling, 0.88 * ceiling)
        names.append(("f pokes out", at, level, "center", -0.7, "alarm"))
    return _names(*names)


def _below_names(constant: Constant, density: dict[str, Floats], axes: Axes, signed: bool) -> Table:
    x, top = density["x"], axes[2]
    if not constant.too_small:
        at, level, side = _flank(x, density["f"], top, 0.5, axes)
        return _names(("normal" if signed else "target f", at, level, side, -0.8, "ink"))
    # The key stands in the third of the picture where the curves are lowest.
    third = np.clip((3 * (x - axes[0]) / (axes[1] - axes[0])).astype(int), 0, 2)
    higher = np.maximum(density["f"], density["got"])
    i = min((2, 0, 1), key=lambda i: max(higher[third == i].max(initial=0), 0.5 * top))
    at, side = axes[0] + (axes[1] - axes[0]) * i / 2, ("left", "center", "right")[i]
    level = (0.62 if side == "right" else 0.75) * top  # the top right corner counts the overflow
    return _names(
        ("··· target", at, level, side, 0, "ink"),
        ("— what comes out", at, level, side, 1.2, "alarm"),
    )

"""A small picture of each lesson, as SVG drawn from real draws. Its colours suit both themes.

Places are shares of the picture, from its lower left corner.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

import sampling as s
from sampling.arrays import Floats

WIDTH, HEIGHT = 240, 80
_BLUE, _AMBER, _GREY = "#4a9bd0", "#e69f00", "#7a828e"
_MARGIN = 7  # room for the largest dot


def _pixels(x: ArrayLike, y: ArrayLike) -> list[str]:
    across = _MARGIN + np.asarray(x) * (WIDTH - 2 * _MARGIN)
    down = HEIGHT - _MARGIN - np.clip(y, 0, 1) * (HEIGHT - 2 * _MARGIN)
    return [f"{a:.1f} {b:.1f}" for a, b in np.broadcast(across, down)]


def _path(moves: str, colour: str, width: float, cap: str = "round") -> str:
    return (
        f'<path d="{moves}" stroke="{colour}" stroke-width="{width:.1f}" stroke-linecap="{cap}"/>'
    )


def _line(x: ArrayLike, y: ArrayLike, colour: str = _GREY) -> str:
    return _path("M" + " ".join(_pixels(x, y)), colour, 2)


def _dots(x: ArrayLike, y: ArrayLike, colour: str, size: float = 3.5) -> str:
    return _path("".join(f"M{place}h.1" for place in _pixels(x, y)), colour, size)


def _pile(x: Floats, colour: str, bars: int = 24, top: float = 1) -> str:
    counts, edges = np.histogram(x, bars, (0, 1))
    middles = (edges[:-1] + edges[1:]) / 2
    ends = zip(_pixels(middles, 0), _pixels(middles, top * counts / counts.max()), strict=True)
    moves = "".join(f"M{foot} {head}" for foot, head in ends)
    return _path(moves, colour, (WIDTH - 2 * _MARGIN) / bars - 1, "butt")


def _running_mean(values: ArrayLike) -> Floats:
    sums = np.cumsum(values)
    return np.asarray(sums / np.arange(1, len(sums) + 1), float)


def _uniform(source: s.Uniforms) -> list[str]:
    u = source.take(2000)
    return [_pile(u, _BLUE, 12, 0.6), _dots(u[:30], 0.75 + 0.25 * source.take(30), _BLUE, 4.5)]


def _discrete(source: s.Uniforms) -> list[str]:
    u, cuts = source.take(45), np.cumsum([0, 2, 3, 1]) / 6
    pieces = [
        _path("M" + " ".join(_pixels([left + 0.004, right - 0.004], 0.1)), colour, 22, "butt")
        for left, right, colour in zip(cuts, cuts[1:], (_AMBER, "#1fae85", "#d58bb5"), strict=False)
    ]
    return [*pieces, _dots(u, 0.4 + 0.6 * source.take(45), _BLUE, 4.5)]


def _inversion(_: s.Uniforms) -> list[str]:
    wait, x = s.Weibull(2.5, 0.5), np.linspace(0, 1, 40)
    u = np.linspace(0.1, 0.9, 5)
    met = list(zip(u, wait.quantile(u), strict=True))
    across = [_line([0, at], height, _BLUE) for height, at in met]
    down = [_line(at, [height, 0], _AMBER) for height, at in met]
    return [*across, *down, _line(x, wait.cdf(x))]


def _accept_reject(source: s.Uniforms) -> list[str]:
    def curve(y: Floats) -> Floats:
        return 256 / 27 * y * (1 - y) ** 3

    y, u, x = source.take(220), source.take(220), np.linspace(0, 1, 40)
    kept = u <= curve(y)
    return [
        _dots(y[~kept], u[~kept], _GREY, 2),
        _dots(y[kept], u[kept], _AMBER),
        _line(x, curve(x)),
    ]


def _sums(source: s.Uniforms) -> list[str]:
    x, y = (each.ravel() for each in np.meshgrid(np.linspace(0, 1, 13), np.linspace(0, 1, 4)))
    lit = source.take(len(x)) <= 0.4
    return [_dots(x[~lit], y[~lit], _GREY, 5), _dots(x[lit], y[lit], _AMBER, 13)]


def _box_muller(source: s.Uniforms) -> list[str]:
    pairs = s.box_muller(400, source)
    side = (HEIGHT - 2 * _MARGIN) / (WIDTH - 2 * _MARGIN)
    near = pairs.r < 2.5
    return [
        _dots(0.05 + side * pairs.u1, pairs.u2, _BLUE, 2.5),
        _line([0.43, 0.57, 0.545, 0.57, 0.545], [0.5, 0.5, 0.58, 0.5, 0.42]),
        _dots(0.8 + side * pairs.z2[near] / 5, 0.5 + pairs.z1[near] / 5, _AMBER, 2.5),
    ]


def _fan_lifetime(source: s.Uniforms) -> list[str]:
    first, second = (s.Exponential(1 / mean).quantile(source.take(3)) / 130 for mean in (50, 25))
    return [
        _path("M" + " ".join(_pixels([0, min(life, 1)], y)), colour, 7)
        for lives, colour, top in ((first, _AMBER, 1), (second, "#1fae85", 0.86))
        for life, y in zip(lives, top - 0.43 * np.arange(3), strict=True)
    ]


def _simulate(source: s.Uniforms) -> list[str]:
    mean_of_two = source.take(8000).reshape(-1, 2).mean(axis=1)
    return [_pile(mean_of_two, _AMBER), _line([0, 0.5, 1], [0, 1, 0])]


def _better_estimates(source: s.Uniforms) -> list[str]:
    """Three runs that estimate the mean of eᵘ plainly, and with mirrored uniforms."""
    x, runs = np.linspace(0, 1, 50), source.take(150).reshape(3, -1)
    ways = ((np.exp(runs), _GREY), ((np.exp(runs) + np.exp(1 - runs)) / 2, _AMBER))
    return [
        _line(x, 0.5 + 1.2 * (_running_mean(run) - (np.e - 1)), colour)
        for values, colour in ways
        for run in values
    ]


def _workbench(source: s.Uniforms) -> list[str]:
    z = s.box_muller(4000, source).x
    return [_pile(np.append(0.27 + 0.1 * z[:2600], 0.74 + 0.09 * z[2600:]), _AMBER)]


_DRAWINGS: dict[str, Callable[[s.Uniforms], list[str]]] = {
    "uniform": _uniform,
    "discrete": _discrete,
    "inversion": _inversion,
    "accept_reject": _accept_reject,
    "sums": _sums,
    "box_muller": _box_muller,
    "fan_lifetime": _fan_lifetime,
    "simulate": _simulate,
    "better_estimates": _better_estimates,
    "workbench": _workbench,
}


@cache
def picture_of(path: str) -> str | None:
    """The SVG for the lesson at this path, if it has one."""
    if path not in _DRAWINGS:
        return None
    frame = f'viewBox="0 0 {WIDTH} {HEIGHT}" fill="none" stroke-linejoin="round"'
    marks = "".join(_DRAWINGS[path](s.Uniforms(7)))
    return f'<svg xmlns="http://www.w3.org/2000/svg" {frame}>{marks}</svg>'

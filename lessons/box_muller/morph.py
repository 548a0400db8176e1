"""The square on its way to the plane, as the dial `morph` goes from 0 to 1.

First it turns over like a page, since a larger u₁ means a smaller radius. Next it stretches until
each point lies r from its left edge. Then that edge shrinks to the origin as the sheet fans out.
"""

import numpy as np

from lessons.authoring import Props, Table, between

REACH = 3.5  # how far the plane is shown, each way from the origin
RINGS, SPOKES = 5, 8

_TURNED = "min(show.morph / 0.25, 1)"
_STRETCHED = "clamp((show.morph - 0.25) / 0.2, 0, 1)"
_FANNED = "clamp((show.morph - 0.45) / 0.55, 1e-4, 1)"
_EDGE = f"({2 * REACH} * (1 - {_FANNED}))"  # the length of the edge where r = 0
_BEND = f"({_EDGE} / (2 * PI * {_FANNED}))"  # and the radius of the arc that it makes


def morphed(row: str) -> Props:
    """x and y on the plane's scales, for a row with the columns u1, u2, r, z1 and z2."""
    angle = f"2 * PI * {row}.u2 * {_FANNED}"
    r = between(f"{REACH} * (1 - {row}.u1)", f"{row}.r", _STRETCHED)
    sway = f"sin(PI * {_FANNED})"  # keeps the half-open fan clear of the square
    fanned = {
        "x": f"({_BEND} + {r}) * cos({angle}) - {_BEND} + {sway}",
        "y": f"({_BEND} + {r}) * sin({angle}) - {_EDGE} / 2",
    }
    return {
        axis: f"show.morph == 1 ? {row}.{z} : "
        + between(
            f"invert('plane_{axis}', scale('square_{axis}', {row}.{u}))", fanned[axis], _TURNED
        )
        for axis, u, z in (("x", "u1", "z2"), ("y", "u2", "z1"))
    }


def grid() -> Table:
    """Points along the lines that cut the square into equally likely cells."""
    farthest = np.exp(-(REACH**2) / 2)  # u₁ = 0 itself is endlessly far out
    lines = [
        *((u1, np.linspace(0, 1, 49)) for u1 in np.arange(1, RINGS + 1) / RINGS),
        *((np.array([farthest, 1]), u2) for u2 in np.arange(SPOKES + 1) / SPOKES),
    ]
    points = [np.broadcast_arrays(number, u1, u2) for number, (u1, u2) in enumerate(lines)]
    line, u1, u2 = map(np.concatenate, zip(*points, strict=True))
    r, theta = np.sqrt(-2 * np.log(u1)), 2 * np.pi * u2
    z1, z2 = r * np.sin(theta), r * np.cos(theta)
    return {"line": line, "u1": u1, "u2": u2, "r": r, "z1": z1, "z2": z2}

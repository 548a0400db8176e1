"""The film of the pairs, which each view then adds to."""

import numpy as np

from lessons.authoring import (
    U_GRID,
    Column,
    Film,
    Floats,
    Ints,
    Lookup,
    Sampled,
    WhatIfHandle,
    enough_digits,
    tally_of,
)
from lessons.box_muller.corner import PILE_SCENE
from lessons.box_muller.morph import REACH, grid
from lessons.box_muller.plane import ANGLE, BIN
from sampling import Normal, box_muller
from sampling.methods.normals import BoxMuller

Z_EDGES = np.arange(-REACH, REACH + BIN, BIN)
_CLAUSES = (
    "*r* = √(−2 ln {u1|u|blue}) ≈ {r|3}",
    f"{{>{ANGLE[0]}}}*θ* = 360° · {{u2|u|blue}} ≈ {{degrees|1}}°",
    f"{{>{ANGLE[1]}}}*z*_[1] ≈ {{z1|3|orange}}, *z*_[2] ≈ {{z2|3|orange}}",
)
_SENTENCE = ", ".join(clause.replace(" ", "\N{NO-BREAK SPACE}") for clause in _CLAUSES)


def _radius(u1: Floats) -> Floats:
    return np.asarray(np.sqrt(-2 * np.log(u1)), float)


_GRID = grid()
_Z = np.arange(-100 * REACH, 100 * REACH + 1) / 100
_WHAT_IFS = (
    WhatIfHandle(
        "Drag the point in the square",
        "square",
        "now.u1",
        "now.u2",
        along_x=Lookup("u1", {"u1": U_GRID[1:], "r": _radius(U_GRID[1:])}),
        along_y=Lookup("u2", {"u2": U_GRID, "degrees": 360 * U_GRID}),
        derived={"z1": "now.r * sin(2 * PI * now.u2)", "z2": "now.r * cos(2 * PI * now.u2)"},
    ),
    WhatIfHandle(
        "Drag the point in the plane",
        "plane",
        "now.z2",
        "now.z1",
        along_x=Lookup("z2", {"z2": _Z}),
        along_y=Lookup("z1", {"z1": _Z}),
        derived={
            "r": "hypot(now.z1, now.z2)",
            "u1": "exp(-now.r * now.r / 2)",
            "u2": "(atan2(now.z1, now.z2) / (2 * PI) + 1) % 1",
            "degrees": "360 * now.u2",
        },
    ),
)


def pairs_film(pairs: BoxMuller) -> Film:
    """One draw is one pair. The film's `subject` is their record."""
    columns = {"u1": pairs.u1, "u2": pairs.u2, "r": pairs.r, "z1": pairs.z1, "z2": pairs.z2}
    z = np.linspace(-REACH, REACH, 71)
    return Film(
        PILE_SCENE,
        len(pairs.r),
        {
            **columns,
            "degrees": lambda rows: 360 * pairs.u2[rows],
            "u1_text": enough_digits(pairs.u1, _radius, 3),
        },
        [_SENTENCE],
        "Each pair of uniforms is a point in the unit square. The first gives a radius and the "
        "second an angle, which place a point in the plane. Its height z₁ and its sideways place "
        "z₂ each fill a bell-shaped histogram.",
        tallies={"z1": tally_of(pairs.z1, Z_EDGES), "z2": tally_of(pairs.z2, Z_EDGES)},
        tables={
            "grid": _GRID,
            "bell": {"z": z, "f": Normal().pdf(z)},
            "arc": {"share": np.linspace(0, 1, 25)},
        },
        what_ifs=_WHAT_IFS,
        steps={name: getattr(pairs, name) for name in ("u1", "u2", "r", "theta", "z1", "z2")},
        seconds=2.6,
        subject=pairs,
        sampled=Sampled("the standard normal distribution", Normal()),
        code=(box_muller,),
    )


def running_correlation(a: Floats, b: Floats) -> Column:
    """The correlation of the first k pairs."""

    def correlation(rows: Ints) -> Floats:
        x, y, k = a - a[0], b - b[0], rows + 1
        sx, sy, sxx, syy, sxy = (np.cumsum(term)[rows] for term in (x, y, x * x, y * y, x * y))
        spreads = (sxx - sx * sx / k) * (syy - sy * sy / k)
        return np.asarray((sxy - sx * sy / k) / np.sqrt(spreads), float)

    return correlation

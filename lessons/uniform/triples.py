"""Triples as points in a cube that turns: a congruential generator's beside the usual one's."""

import itertools
import math
from functools import partial

import altair as alt
import numpy as np

from lessons.authoring import (
    BAR,
    BLUE,
    GREY,
    INK,
    MUTED,
    SKY,
    Axis,
    Column,
    Figure,
    Film,
    Floats,
    Panel,
    Parameter,
    Props,
    Sampled,
    Scene,
    Table,
    answer,
    expr,
    part,
    tally_of,
)
from lessons.uniform.marks import equal_scale
from lessons.uniform.programs import triples_program
from sampling import Uniform, Uniforms
from sampling.congruential import Congruential, Rule

RANDU = Rule(65539, 0, 2**31)
WEIGHTS = np.array([9, -6, 1])  # RANDU makes 9u₁ − 6u₂ + u₃ a whole number
TURN = Parameter("turn", "Turn the cubes, degrees", 60, (0, 90), step=1)
EDGE_ON = 35
# The cubes lean towards the viewer by just enough that RANDU's planes are edge-on at that turn.
TILT = math.atan(9 * math.sin(math.radians(EDGE_ON)) - 6 * math.cos(math.radians(EDGE_ON)))
MOST_DOTS = 1_000
_EDGES = (np.arange(50) - 18.5) / 3  # every third bin has a whole number at its centre
_TOP = 0.42
_SIDES = {"left": 0.0, "right": 0.5}
_SUM = "9u₁ − 6u₂ + u₃"


def _cube(side: str) -> Panel:
    name, cell = f"{side}_cube", (_SIDES[side], 0, _SIDES[side] + 0.5, 0.76)
    x, y = (Axis(equal_scale(name, axis, 0.72)) for axis in (0, 1))
    return Panel(name, x, y, cell, (*cell[:3], 0.7), margin=(0.3, 1.5, 0.3, 0.3))


def _pile(side: str) -> Panel:
    cell = (_SIDES[side], 0.76, _SIDES[side] + 0.5, 1)
    x = Axis.drawn("[-6.2, 10.2]", f"'{_SUM}'", values=[-5, 0, 5, 9])
    narrow = (cell[0], 0.7, *cell[2:])
    return Panel(f"{side}_pile", x, Axis(f"[0, {_TOP}]"), cell, narrow, margin=(1, 0, 1, 2.9))


CUBES, PILES = ({side: panel(side) for side in _SIDES} for panel in (_cube, _pile))


def _seen(point: str, end: str = "") -> Props:
    """Where the point with coordinates `point`1, `point`2 and `point`3 appears."""
    u1, u2, u3 = (f"({point}{i} - 0.5)" for i in (1, 2, 3))
    sin, cos = "sin(show.turn * PI / 180)", "cos(show.turn * PI / 180)"
    depth = f"({u1} * {sin} + {u2} * {cos})"
    return {
        f"x{end}": f"{u1} * {cos} - {u2} * {sin}",
        f"y{end}": f"{math.cos(TILT):.6f} * {u3} + {math.sin(TILT):.6f} * {depth}",
    }


def _cube_layer(side: str) -> alt.LayerChart:
    cube = CUBES[side]
    return cube.layer(
        cube.label(
            f"film.{side}_name",
            x=0,
            y=f"domain('{cube.name}_y')[1]",
            dy=expr("-0.8 * em"),
            align="center",
            fontWeight=600,
        ),
        cube.line("rule", "edges", 1, stroke=GREY, **_seen("datum.p"), **_seen("datum.q", "2")),
        cube.label("datum.name", "names", align="center", fill=MUTED, **_seen("datum.p")),
        *part(
            "dots",
            cube.dot(
                "past",
                when=f"datum.k <= {MOST_DOTS}",
                size=expr("pow((narrow ? 0.13 : 0.19) * em, 2)"),
                shape="square",
                fill=BLUE,
                **_seen(f"datum.{side}"),
            ),
        ),
        *part(
            "newest",
            cube.dot(
                radius=6,
                when="!playing || now.k < 100",
                fill=BLUE,
                stroke=INK,
                **_seen(f"now.{side}"),
            ),
        ),
    )


def _pile_layer(side: str) -> alt.LayerChart:
    pile = PILES[side]
    height = f"min({_TOP}, 3 * datum.count / max(40, total.{side}))"
    theory = expr("show.theory ? 1 : 0")
    return pile.layer(
        pile.mark(
            "rect",
            side,
            when=f"datum.kind == {BAR} && datum.count",
            x="datum.lo",
            x2="datum.hi",
            y=0,
            y2=height,
            fill=SKY,
        ),
        pile.line("line", "density", 2, x="datum.sum", y="datum.f", opacity=theory),
        pile.label(
            "'line: if independent'",
            when=f"show.theory && {int(side == 'right')}",
            x=2,
            y=0.16,
            align="center",
            baseline="bottom",
            fontStyle="italic",
        ),
    )


def _layers() -> list[alt.LayerChart]:
    return [layer(side) for layer in (_cube_layer, _pile_layer) for side in _SIDES]


SCENE = Scene("uniform-triples", (*CUBES.values(), *PILES.values()), _layers, tall=0.78)


def sum_density(at: Floats) -> Floats:
    """The density of 9U₁ − 6U₂ + U₃ for independent uniforms: a term for each of the corners."""
    corners = np.array(list(itertools.product((0, 1), repeat=3)))
    beyond = np.maximum(at[:, None] - corners @ WEIGHTS, 0)
    return np.asarray(beyond**2 @ (-1) ** corners.sum(axis=1) / (2 * WEIGHTS.prod()), float)


def _frame() -> dict[str, Table]:
    corners = itertools.product((0, 1), repeat=3)
    edges = np.array([p + q for p, q in itertools.combinations(corners, 2) if math.dist(p, q) == 1])
    names = np.array([(0.6, -0.08, -0.06), (-0.08, 0.6, -0.06), (0.04, 0.96, 1.12)])
    at = np.linspace(-6, 10, 65)
    return {
        "edges": dict(zip(("p1", "p2", "p3", "q1", "q2", "q3"), edges.T, strict=True)),
        "names": dict(zip(("p1", "p2", "p3"), names.T, strict=True)) | {"name": ["u₁", "u₂", "u₃"]},
        "density": {"sum": at, "f": sum_density(at)},
    }


_TABLES = _frame()


def triples_film(source: Congruential, usual: Uniforms, n: int) -> Film:
    """n triples from each generator. The film's `subject` holds both, as rows of three."""
    randu = source.rule == RANDU
    triples = {"left": source.take(3 * n).reshape(n, 3), "right": usual.take(3 * n).reshape(n, 3)}
    sums = {side: 9 * u[:, 0] - 6 * u[:, 1] + u[:, 2] for side, u in triples.items()}
    points = {f"{side}{i + 1}": u[:, i] for side, u in triples.items() for i in range(3)}
    name = "RANDU" if randu else "Your generator"

    draws: dict[str, Column] = {**points, "sum": sums["left"]}
    draws["verdict"] = lambda rows: (rows + 1 >= 300).astype(np.intp)
    hint = "Do the points line up?"
    if randu:
        _, firsts = np.unique(np.rint(sums["left"]).astype(np.int8), return_index=True)
        draws["planes"] = lambda rows: np.searchsorted(np.sort(firsts), rows, side="right")
        hint = answer(f"At {EDGE_ON}° RANDU’s points line up in 15 planes.", hint)
    return Film(
        SCENE,
        n,
        draws,
        [f"{name}: 9 · {{left1|u|blue}} − 6 · {{left2|u|blue}} + {{left3|u|blue}} ≈ {{sum|3|ink}}"],
        f"Two cubes of points, each point made of three uniforms in a row. {name} fills one and "
        f"the usual generator the other. Below each is a histogram of {_SUM}.",
        tallies={side: tally_of(total, _EDGES) for side, total in sums.items()},
        tables=_TABLES,
        constants={"left_name": name, "right_name": "The usual generator"},
        figures=[Figure("planes met", "{planes|i}", "15")] if randu else [],
        verdicts=[
            "Three uniforms in a row make one point. Press Finish, then turn the cubes.",
            f"Turn the cubes slowly. {hint} Only the first {MOST_DOTS:,} are drawn.",
        ],
        steps={
            f"{who}_u{i}": points[f"{side}{i}"]
            for side, who in (("left", "lcg"), ("right", "usual"))
            for i in (1, 2, 3)
        },
        code=(Rule.step, Rule.walk),
        program=partial(triples_program, source, sums["left"]),
        seconds=1.1,
        subject=triples,
        sampled=Sampled("the uniform distribution on [0, 1]", Uniform()),
    )

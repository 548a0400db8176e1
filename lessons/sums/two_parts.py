"""A mixture as a picture: u₁ falls in a part's piece, and u₂ goes through that part's cdf."""

import altair as alt

from lessons.authoring import (
    BLUE,
    INK,
    MUTED,
    ORANGE,
    PAPER,
    X_AXIS,
    Axis,
    Panel,
    Pile,
    Props,
    Scene,
    beat,
    between,
    expr,
    part,
    rimmed,
)

PICKED, ACROSS, DOWN = 0.2, (0.3, 0.55), (0.55, 0.78)  # the beats; the brick falls after them

_TOP, _MIDDLE, _BOTTOM = (0, 0, 1, 0.2), (0, 0.2, 1, 0.58), (0, 0.58, 1, 1)
_REACH = "max(0.5, (box.pick[3] - box.pick[1]) / (6 * em))"  # keeps the pieces within 3 ems high
_LEVEL = Axis(f"[0.5 - {_REACH}, 0.5 + {_REACH}]")
PICK = Panel("pick", Axis("[0, 1]"), _LEVEL, _TOP, _TOP, margin=(3.8, 2.4, 0.9, 0.6))
CDFS = Panel(
    "cdfs",
    Axis.drawn(X_AXIS, "'x'", ORANGE, shares_axis_with="below"),
    Axis.drawn("[0, 1]", "film.added ? 'u₁ and u₂' : 'u₂'", BLUE, values=[0, 0.5, 1]),
    _MIDDLE,
    _MIDDLE,
    margin=(3.8, 1, 0.9, 3.1),
)
BELOW = Pile.panel(_BOTTOM, _BOTTOM, margin=(3.8, 0.5, 0.9, 3.1))

_COLOUR = expr("palette[datum.i]")
_IN_USE = "(film.added || datum.i == now.case + 1)"
_FADED = f"(!now.k && !whatif || phase < {PICKED} || {_IN_USE} ? 1 : 0.3)"
_CURVES: Props = {"series": "i", "x": "datum.x", "stroke": _COLOUR}
_BOLD: Props = {"size": 1.1, "fontWeight": 700}


def _pick() -> list[alt.Chart]:
    piece: Props = {"x": "datum.lo", "x2": "datum.hi", "y": 0, "y2": 1, "stroke": PAPER}
    room = "scale('pick_x', datum.hi) - scale('pick_x', datum.lo)"  # in pixels
    name = PICK.label(
        f"'part ' + datum.i + ({room} > 5 * em ? ': ' + written(datum.hi - datum.lo, 'g') : '')",
        "parts",
        when=f"{room} > 2.6 * em",
        x="(datum.lo + datum.hi) / 2",
        y=0.5,
        align="center",
    )
    pieces = PICK.mark("rect", "parts", fill=_COLOUR, opacity=expr(f"0.6 * {_FADED}"), **piece)
    u1: Props = {"when": "!film.added", "x": "now.u1", "y": 1}
    return [
        *part("pieces", pieces, name),
        PICK.label("0", x=0, y=0.5, dx=expr("-0.8 * em"), fill=MUTED),
        PICK.label("1", x=1, y=0.5, dx=expr("0.3 * em"), fill=MUTED),
        *part(
            "handle",
            PICK.dot(None, 8, x="film.weight", y=0, shape="diamond", fill=PAPER, stroke=INK),
        ),
        *part(
            "u1",
            PICK.ring(**u1),
            PICK.label(
                "'u₁ = ' + written(now.u1, 'u')",
                dy=expr("-1.25 * em"),
                align=expr("now.u1 > 0.85 ? 'right' : 'center'"),
                fill=BLUE,
                **u1 | _BOLD,
            ),
        ),
    ]


def _cdfs() -> list[alt.Chart]:
    """Each part that is in use takes a uniform right to its cdf, and down."""
    first = "film.added && datum.i == 1"
    u, x = f"({first} ? now.u1 : now.u2)", "clamp(now['x' + datum.i], film.left, film.right)"
    used: Props = {"data": "parts", "when": f"{_IN_USE} && phase > {PICKED}", "y": u}
    level: Props = {"x": "film.left", **used}
    lower = f"film.added && {u} < max(now.u1, now.u2) && {u} > 0.15"
    across = [
        CDFS.line("rule", x2=between("film.left", x, beat(*ACROSS)), stroke=BLUE, **level),
        *rimmed(
            CDFS,
            f"({first} ? 'u₁ = ' : 'u₂ = ') + written({u}, 'u')",
            dx=expr("em"),
            dy=expr(f"({lower} ? 0.8 : -0.8) * em"),
            fill=BLUE,
            **level | _BOLD,
        ),
        CDFS.ring(**level),
    ]
    falling: Props = used | {"when": f"{_IN_USE} && phase > {DOWN[0]}", "x": x}
    landed = f"phase >= {DOWN[1]}"
    foot: Props = {"x": x, "y": 0, "dx": expr("0.3 * em"), "dy": expr("-0.7 * em"), "fill": ORANGE}
    result: Props = {"when": landed, "x": "clamp(now.x, film.left, film.right)", "y": 0}
    far = "now.x - film.left > 0.7 * (film.right - film.left)"
    down = [
        CDFS.line("rule", y2=f"{u} * (1 - {beat(*DOWN)})", stroke=ORANGE, **falling),
        *rimmed(
            CDFS, "datum.i == 1 ? 'x₁' : 'x₂'", "parts", when=f"film.added && {landed}", **foot
        ),
        CDFS.dot(radius=8, shape="triangle-down", fill=ORANGE, **result),
        *rimmed(
            CDFS,
            "'x = ' + written(now.x, '' + film.decimals)",
            dx=expr(f"({far} ? -0.7 : 0.7) * em"),
            dy=expr("(film.added ? 1.1 : -0.8) * em"),
            align=expr(f"{far} ? 'right' : 'left'"),
            fill=ORANGE,
            **result | _BOLD,
        ),
    ]
    curves = CDFS.line("line", "curves", 3, y="datum.F", opacity=expr(_FADED), **_CURVES)
    names = rimmed(
        CDFS,
        "'part ' + datum.i",
        "parts",
        when="inrange(datum.mean, [film.left, film.right])",
        x="datum.mean",
        y="0.66 - 0.17 * datum.i",
        dx=expr("0.8 * em"),
    )
    return [
        *part("curves", curves),
        *part("u2", *across),
        *part("x", *down),
        *part("curves", *names),
    ]


def _below() -> list[alt.Chart]:
    """The parts' weighted densities lie between the histogram and their sum."""
    *pile, density = Pile.marks(BELOW, (DOWN[1], 1))
    theory: Props = {"opacity": expr("show.theory ? 1 : 0"), "clip": True}
    curves = BELOW.line("line", "curves", 5, y="datum.f", **_CURVES, **theory)
    names = rimmed(
        BELOW,
        "written(datum.hi - datum.lo, 'g') + (datum.i == 1 ? ' f₁' : ' f₂')",
        "parts",
        x="datum.mean",
        y="min(datum.peak, 0.8 * film.top)",
        dx=expr("(datum.i == 1 ? -1 : 1) * em"),
        dy=expr("-0.7 * em"),
        align=expr("datum.i == 1 ? 'right' : 'left'"),
        fontStyle="italic",
        **theory,
    )
    return [*pile, *part("weighted", curves, *names), density]


def _layers() -> list[alt.LayerChart]:
    return [BELOW.layer(*_below()), CDFS.layer(*_cdfs()), PICK.layer(*_pick())]


SCENE = Scene("mixture", (PICK, CDFS, BELOW), _layers, tall=1.3)

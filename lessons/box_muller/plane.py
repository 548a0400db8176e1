"""Box–Muller as a picture: the unit square, the plane, and a histogram along two of its sides."""

from dataclasses import replace

import altair as alt

from lessons.authoring import (
    AMBER,
    BLUE,
    GREY,
    MUTED,
    ORANGE,
    Axis,
    Histogram,
    Panel,
    Props,
    beat,
    between,
    expr,
    part,
    rimmed,
)
from lessons.box_muller.morph import REACH, morphed
from variate_lab.stage.parts.tally import ABOVE, BELOW

RADIUS, ANGLE, SHADOWS, FALLING = (0.05, 0.28), (0.33, 0.6), (0.63, 0.78), (0.78, 1)  # the beats
DOTS = 1_000  # pairs that stay in the picture
BIN = 0.25

Z_RANGE = f"[{-REACH}, {REACH}]"
Z1 = Histogram("z1", "0.5", str(BIN), sideways=True, bricks=10)
Z2 = Histogram("z2", "(narrow ? 0.5 : 0.75)", str(BIN), bricks=10)

_FIFTHS: Props = {"values": [0, 0.2, 0.4, 0.6, 0.8, 1], "tickCount": 9}
_WHOLES: Props = {"values": list(range(-3, 4)), "tickCount": 9}
_MARGIN = (3.9, 0.8, 0.6, 3.1)
IN_PLACE = "show.morph == 1"
UNIT = "(scale('plane_x', 1) - scale('plane_x', 0))"  # in pixels
_Z2_AXIS = Axis.drawn(Z_RANGE, "'z₂ = r cos θ'", ORANGE, **_WHOLES)

SQUARE = Panel(
    "square",
    Axis.drawn("[0, 1]", "'u₁ sets the radius'", BLUE, **_FIFTHS),
    Axis.drawn("[0, 1]", "'u₂ sets the angle'", BLUE, **_FIFTHS),
    wide=(0, 0, 0.44, 0.66),
    narrow=(0, 0, 0.53, 0.345),
    margin=_MARGIN,
    square=True,
)
PLANE = Panel(
    "plane",
    replace(_Z2_AXIS, shares_axis_with="under"),
    Axis.drawn(Z_RANGE, "'z₁ = r sin θ'", ORANGE, minExtent=expr("1.6 * em"), **_WHOLES),
    wide=(0.44, 0, 0.88, 0.66),
    narrow=(0, 0.345, 0.8, 0.865),
    margin=_MARGIN,
    square=True,
)
BESIDE = Panel(
    "beside",
    Axis(f"[0, {Z1.top}]"),
    Axis(Z_RANGE),
    wide=(0.88, 0, 1, 1),
    narrow=(0.8, 0, 1, 1),
    margin=(0, 0, 0.4, 0),
    same_y="plane",
)
UNDER = Panel(
    "under",
    _Z2_AXIS,
    Axis(f"[0, {Z2.top}]"),
    wide=(0, 0.66, 1, 1),
    narrow=(0, 0.865, 1, 1),
    margin=(0, -2.4, 0, 3.1),
    same_x="plane",
)
PANELS = (SQUARE, PLANE, BESIDE, UNDER)


def _cloud(panel: Panel, when: str = "true", **style: object) -> alt.Chart:
    """The pairs so far, as tiny squares, which are painted twice as fast as round dots."""
    side = expr("em / 4.8")
    plain: Props = {"when": f"datum.k <= {DOTS} && {when}", "width": side, "height": side, **style}
    return panel.mark("rect", "past", **plain)


def circle(r: str, **style: object) -> alt.Chart:
    """A circle of radius r about the plane's centre."""
    hollow: Props = {"when": IN_PLACE, "fill": "transparent", "clip": True, **style}
    return PLANE.dot(x=0, y=0, size=expr(f"pow(2 * {r} * {UNIT}, 2)"), **hollow)


def square_layer(square: Panel = SQUARE) -> alt.LayerChart:
    """The upright line through the point becomes its circle, and the level one its ray."""
    guide: Props = {"weight": 1.5, "stroke": BLUE, "strokeDash": [5, 4]}
    grid: Props = {"series": "line", "stroke": GREY, "opacity": 0.6}
    level = square.line("rule", when=f"phase > {ANGLE[0]}", x=0, x2=1, y="now.u2", **guide)
    return square.layer(
        square.mark("rect", x=0, x2=1, y=0, y2=1, fill=BLUE, opacity=0.06),
        *part("grid", square.line("line", "grid", 1, x="datum.u1", y="datum.u2", **grid)),
        *part("uniforms", _cloud(square, x="datum.u1", y="datum.u2", fill=BLUE)),
        *part("u1", square.line("rule", x="now.u1", y=0, y2=1, **guide)),
        *part("u2", level),
        *part("pair", square.ring(x="now.u1", y="now.u2")),
    )


def _arm(wall: float) -> list[alt.Chart]:
    """The current pair: an arm grows to its radius, swings to its angle, and casts two shadows."""
    r, angle = f"now.r * {beat(*RADIUS)}", f"2 * PI * now.u2 * {beat(*ANGLE)}"
    x, y = f"{r} * cos({angle})", f"{r} * sin({angle})"
    tip: Props = {"x": f"clamp({x}, {-REACH}, {REACH})", "y": f"clamp({y}, {-REACH}, {REACH})"}
    shadow: Props = {
        "weight": 1.5,
        "when": f"{IN_PLACE} && phase > {SHADOWS[0]} && max(abs(now.z1), abs(now.z2)) <= {REACH}",
        "x": "now.z2",
        "y": "now.z1",
        "stroke": ORANGE,
    }
    arc = f"min(0.6, 0.6 * {r})"
    # The radius is written beyond the tip, or before it if the tip is near the edge.
    out = f"({r} > 2.4 ? -1 : 1) * em"
    swept = PLANE.line(
        "line",
        "arc",
        2,
        x=f"{arc} * cos({angle} * datum.share)",
        y=f"{arc} * sin({angle} * datum.share)",
        opacity=expr(f"{IN_PLACE} ? 1 : 0"),
    )
    length = rimmed(
        PLANE,
        "'r = ' + written(now.r, '2')",
        when=f"{IN_PLACE} && phase > {RADIUS[1]} && !playing",
        dx=expr(f"cos({angle}) * 2.9 * {out}"),
        dy=expr(f"-sin({angle}) * 1.5 * {out}"),
        align="center",
        fontWeight=700,
        **tip,
    )
    # θ stands outside the middle of its arc or, if the angle is too thin for it, under the arc.
    aside = f"({angle} < 0.6 ? -0.35 : {angle} / 2)"
    theta = rimmed(
        PLANE,
        "'θ'",
        size=1.1,
        when=f"{IN_PLACE} && phase > {ANGLE[1]} && !playing",
        x=f"{arc} * cos({aside})",
        y=f"{arc} * sin({aside})",
        dx=expr(f"0.7 * em * cos({aside})"),
        dy=expr(f"-0.7 * em * sin({aside})"),
        align="center",
        fontWeight=700,
    )
    from_centre: Props = {"x": 0, "y": 0, "when": IN_PLACE, "clip": True}
    return [
        *part("circle", circle(r, stroke=BLUE, strokeDash=[5, 4], strokeWidth=expr("em / 10"))),
        *part("angle", swept, PLANE.line("rule", weight=1, x2=1, y2=0, **from_centre), *theta),
        *part(
            "shadows",
            PLANE.line("rule", x2=between("now.z2", wall, beat(*SHADOWS)), **shadow),
            PLANE.line("rule", y2=between("now.z1", -wall, beat(*SHADOWS)), **shadow),
        ),
        *part("arm", PLANE.line("rule", weight=3.5, x2=x, y2=y, stroke=ORANGE, **from_centre)),
        *part("r", *length),
        *part(
            "point",
            PLANE.ring(when=IN_PLACE, stroke=ORANGE, **tip),
            PLANE.ring(when=f"!({IN_PLACE})", stroke=ORANGE, **morphed("now")),
        ),
    ]


def plane_marks(wall: float = REACH) -> list[alt.Chart]:
    """The grid, the cloud and the current pair, wherever the square has got to.

    The pair's shadows fall on two lines that are `wall` from the centre.
    """
    lines: Props = {"series": "line", "stroke": GREY, "opacity": expr(f"{IN_PLACE} ? 0.6 : 1")}
    in_view = f"max(abs(datum.z1), abs(datum.z2)) <= {REACH}"
    return [
        *part("grid", PLANE.line("line", "grid", 1, **lines, **morphed("datum"))),
        *part("cloud", _cloud(PLANE, in_view, fill=AMBER, **morphed("datum"))),
        *_arm(wall),
    ]


def layers(*backdrop: alt.Chart) -> list[alt.LayerChart]:
    """The four panels, with any marks of the `backdrop` behind the plane's own."""
    beyond = [
        BESIDE.label(
            f"written(datum.count, 'i') + ' {arrow}'",
            "z1",
            when=f"datum.kind == {kind} && datum.count >= 1",
            x=Z1.top,
            y="datum.lo",
            align="right",
            baseline=baseline,
            fill=MUTED,
        )
        for kind, arrow, baseline in ((ABOVE, "↑", "top"), (BELOW, "↓", "bottom"))
    ]
    outcome = BESIDE.label(
        f"['Dots: the', 'first {DOTS:,}']",
        when=f"total.z1 > {DOTS}",
        x=Z1.top,
        y=-REACH,
        dy=expr("2.2 * em"),
        align="right",
        fill=MUTED,
    )
    return [
        square_layer(),
        BESIDE.layer(
            *part("pile", *Z1.marks(BESIDE, FALLING), *beyond, outcome),
            *part("bell", Z1.curve(BESIDE, "bell", "z", "f")),
        ),
        UNDER.layer(
            *part("pile", *Z2.marks(UNDER, FALLING)),
            *part("bell", Z2.curve(UNDER, "bell", "z", "f")),
        ),
        PLANE.layer(*backdrop, *plane_marks()),
    ]

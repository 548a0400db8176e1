"""The distance from the centre: a large plane, a thin ring in it, and a histogram of r."""

from dataclasses import replace

import altair as alt

from lessons.authoring import BLUE, GREEN, ORANGE, Axis, Props, Scene, expr, part
from lessons.box_muller.corner import CORNER, pile_marks
from lessons.box_muller.plane import (
    PLANE,
    SQUARE,
    UNIT,
    Z_RANGE,
    circle,
    plane_marks,
    square_layer,
)

RING_WIDTH = 0.2


def _through_centre(title: str, **places: str) -> Axis:
    """Axes that cross in the middle need no margins, which leaves the plane far larger."""
    style: Props = {"values": [-3, -2, -1, 1, 2, 3], "tickCount": 9, "titleAngle": 0}
    style |= {name: expr(place) for name, place in places.items()}
    return Axis.drawn(Z_RANGE, f"'{title}'", ORANGE, **style)


def _side(title: str) -> Axis:
    """Only its ends are numbered, so its title fits between them and the margin can be thin."""
    return Axis.drawn(
        "[0, 1]",
        f"'{title}'",
        BLUE,
        values=[0, 0.25, 0.5, 0.75, 1],
        tickCount=9,
        labelExpr="datum.value % 1 ? '' : datum.value",
        minExtent=0,
        maxExtent=expr("0.4 * em"),
    )


# The cloud is round, so the square can reach into the plane's empty corner and leave it larger.
_SQUARE = replace(
    SQUARE,
    x=_side("u₁"),
    y=_side("u₂"),
    wide=(0.1, 0, 0.46, 0.49),
    narrow=(0, 0, 0.5, 0.43),
    margin=(1.7, 0.6, 0.4, 1.6),
)
# On a phone the histogram's cell stops short of the edge, so that it may take the square's place.
_CORNER = replace(
    CORNER,
    y=Axis(CORNER.y.domain),
    wide=(0, 0.49, 0.39, 1),
    narrow=(0.5, 0, 0.99, 0.43),
    margin=(0.6, 1.9, 0.4, 3.1),
)
_PLANE = replace(
    PLANE,
    x=_through_centre(
        "z₂",
        offset="(box.plane[1] + box.plane[3]) / 2 - height",
        titleX="box.plane[2]",
        titleY="-1.3 * em",
        titleAlign="'right'",
    ),
    y=_through_centre(
        "z₁",
        offset="-(box.plane[0] + box.plane[2]) / 2",
        titleX="0.4 * em",
        titleY="box.plane[1] + em",
        titleAlign="'left'",
    ),
    wide=(0.39, 0, 1, 1),
    narrow=(0, 0.43, 1, 1),
    margin=(0.6, 0.1, 0.6, 0.1),
)


def _layers() -> list[alt.LayerChart]:
    """The ring, the stretch of the histogram that its points fall in, and the area beyond it."""
    ends: Props = {"x": f"show.ring_r - {RING_WIDTH / 2}", "x2": f"show.ring_r + {RING_WIDTH / 2}"}
    stretch, ring = part(
        "ring",
        _CORNER.mark("rect", y=0, y2="film.top", fill=GREEN, opacity=0.4, **ends),
        circle(
            "show.ring_r", stroke=GREEN, strokeWidth=expr(f"{RING_WIDTH} * {UNIT}"), opacity=0.5
        ),
    )
    beyond = _CORNER.mark(
        "area",
        "radii",
        when="datum.r >= show.ring_r - 1e-9",
        x="datum.r",
        y="datum.f",
        y2=0,
        fill=GREEN,
        opacity=0.45,
    )
    name = _CORNER.label("'P(R > r)'", x="min(show.ring_r + 0.4, 2.7)", y=0.68, fill=GREEN)
    return [
        square_layer(_SQUARE),
        _CORNER.layer(*pile_marks(), stretch, *part("beyond", beyond, name)),
        _PLANE.layer(*plane_marks(wall=0), ring),
    ]


DISTANCE_SCENE = Scene("box_muller_distance", (_SQUARE, _CORNER, _PLANE), _layers, 1.5)

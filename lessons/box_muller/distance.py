"""The distance from the centre: a large plane, a thin ring in it, and a histogram of r."""

from dataclasses import replace

import altair as alt

from lessons.authoring import GREEN, ORANGE, Axis, Props, Scene, expr, part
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


# On a phone the histogram's cell stops short of the edge, so that it may take the square's place.
_SQUARE = replace(SQUARE, wide=(0, 0, 0.43, 0.55), narrow=(0, 0, 0.53, 0.43))
_CORNER = replace(CORNER, wide=(0, 0.55, 0.43, 1), narrow=(0.42, 0, 0.99, 0.43))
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
    wide=(0.43, 0, 1, 1),
    narrow=(0, 0.43, 1, 1),
    margin=(0.6, 0.1, 0.6, 0.1),
)


def _layers() -> list[alt.LayerChart]:
    """The ring, and the stretch of the histogram that its points fall in."""
    ends: Props = {"x": f"show.ring - {RING_WIDTH / 2}", "x2": f"show.ring + {RING_WIDTH / 2}"}
    stretch, ring = part(
        "ring",
        _CORNER.mark("rect", y=0, y2="film.top", fill=GREEN, opacity=0.4, **ends),
        circle("show.ring", stroke=GREEN, strokeWidth=expr(f"{RING_WIDTH} * {UNIT}"), opacity=0.5),
    )
    return [
        square_layer(),
        _CORNER.layer(*pile_marks(), stretch),
        _PLANE.layer(*plane_marks(wall=0), ring),
    ]


DISTANCE_SCENE = Scene("box_muller_distance", (_SQUARE, _CORNER, _PLANE), _layers, 1.5)

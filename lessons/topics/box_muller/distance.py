"""The distance from the centre: a large plane, a thin ring in it, and a histogram of r."""

from dataclasses import replace

import altair as alt

from lessons.stage.scene import GREEN, Props, Scene, expr, part
from lessons.topics.box_muller.corner import CORNER, pile_marks
from lessons.topics.box_muller.plane import (
    PLANE,
    SQUARE,
    UNIT,
    Z2_AXIS,
    circle,
    plane_marks,
    square_layer,
)

RING_WIDTH = 0.2

# On a phone the square's cell dips into the plane's, which keeps it on the left in a step without
# the histogram. The histogram's stops short of the edge, so that it may take the square's place.
_SQUARE = replace(SQUARE, wide=(0, 0, 0.44, 0.55), narrow=(0, 0, 0.53, 0.451))
_CORNER = replace(CORNER, wide=(0, 0.55, 0.44, 1), narrow=(0.42, 0, 0.99, 0.45))
_PLANE = replace(PLANE, x=Z2_AXIS, wide=(0.44, 0, 1, 1), narrow=(0, 0.45, 1, 1))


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
        _PLANE.layer(*plane_marks(), ring),
    ]


DISTANCE_SCENE = Scene("box_muller_distance", (_SQUARE, _CORNER, _PLANE), _layers, 1.5)

"""The small picture on the start page."""

import sampling as s
from lessons.authoring import card


def draw(source: s.Uniforms) -> list[str]:
    pairs = s.box_muller(400, source)
    side = card.SQUARE
    near = pairs.r < 2.5
    return [
        card.dots(0.05 + side * pairs.u1, pairs.u2, card.BLUE, 2.5),
        card.line([0.43, 0.57, 0.545, 0.57, 0.545], [0.5, 0.5, 0.58, 0.5, 0.42]),
        card.dots(0.8 + side * pairs.z2[near] / 5, 0.5 + pairs.z1[near] / 5, card.AMBER, 2.5),
    ]

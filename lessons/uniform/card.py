"""The small picture on the start page."""

import sampling as s
from lessons.authoring import card


def draw(source: s.Uniforms) -> list[str]:
    u = source.take(2000)
    return [
        card.bars(u, card.BLUE, 12, 0.6),
        card.dots(u[:30], 0.75 + 0.25 * source.take(30), card.BLUE, 4.5),
    ]

"""The small picture on the start page."""

import numpy as np

import sampling as s
from lessons.authoring import card


def draw(source: s.Uniforms) -> list[str]:
    u, cuts = source.take(45), np.cumsum([0, 2, 3, 1]) / 6
    pieces = [
        card.line([left + 0.004, right - 0.004], 0.1, colour, 22, "butt")
        for left, right, colour in zip(
            cuts, cuts[1:], (card.AMBER, "#1fae85", "#d58bb5"), strict=False
        )
    ]
    return [*pieces, card.dots(u, 0.4 + 0.6 * source.take(45), card.BLUE, 4.5)]

"""The small picture on the start page."""

import numpy as np

import sampling as s
from lessons.authoring import Floats, card


def draw(source: s.Uniforms) -> list[str]:
    def curve(y: Floats) -> Floats:
        return 256 / 27 * y * (1 - y) ** 3

    y, u, x = source.take(220), source.take(220), np.linspace(0, 1, 40)
    kept = u <= curve(y)
    return [
        card.dots(y[~kept], u[~kept], card.GREY, 2),
        card.dots(y[kept], u[kept], card.AMBER),
        card.line(x, curve(x)),
    ]

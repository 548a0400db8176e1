"""The small picture on the start page."""

import numpy as np

import sampling as s
from lessons.authoring import card


def draw(source: s.Uniforms) -> list[str]:
    first, second = (s.Exponential(1 / mean).quantile(source.take(3)) / 130 for mean in (50, 25))
    return [
        card.line([0, min(life, 1)], y, colour, 7)
        for lives, colour, top in ((first, card.AMBER, 1), (second, "#1fae85", 0.86))
        for life, y in zip(lives, top - 0.43 * np.arange(3), strict=True)
    ]

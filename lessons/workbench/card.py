"""The small picture on the start page."""

import numpy as np

import sampling as s
from lessons.authoring import card


def draw(source: s.Uniforms) -> list[str]:
    z = s.box_muller(4000, source).x
    return [card.bars(np.append(0.27 + 0.1 * z[:2600], 0.74 + 0.09 * z[2600:]), card.AMBER)]

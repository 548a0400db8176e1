"""The small picture on the start page."""

import numpy as np

import sampling as s
from lessons.authoring import card


def draw(source: s.Uniforms) -> list[str]:
    x, y = (each.ravel() for each in np.meshgrid(np.linspace(0, 1, 13), np.linspace(0, 1, 4)))
    lit = source.take(len(x)) <= 0.4
    return [card.dots(x[~lit], y[~lit], card.GREY, 5), card.dots(x[lit], y[lit], card.AMBER, 13)]

"""The small picture on the start page."""

import numpy as np

import sampling as s
from lessons.authoring import card


def draw(source: s.Uniforms) -> list[str]:
    """Three runs that estimate the mean of eᵘ plainly, and with mirrored uniforms."""
    x, runs = np.linspace(0, 1, 50), source.take(150).reshape(3, -1)
    ways = ((np.exp(runs), card.GREY), ((np.exp(runs) + np.exp(1 - runs)) / 2, card.AMBER))
    return [
        card.line(x, 0.5 + 1.2 * (run.cumsum() / np.arange(1, 51) - (np.e - 1)), colour)
        for values, colour in ways
        for run in values
    ]

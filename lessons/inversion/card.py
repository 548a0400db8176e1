"""The small picture on the start page."""

import numpy as np

import sampling as s
from lessons.authoring import card


def draw(_: s.Uniforms) -> list[str]:
    wait, x = s.Weibull(2.5, 0.5), np.linspace(0, 1, 40)
    u = np.linspace(0.1, 0.9, 5)
    met = list(zip(u, wait.quantile(u), strict=True))
    across = [card.line([0, at], height, card.BLUE) for height, at in met]
    down = [card.line(at, [height, 0], card.AMBER) for height, at in met]
    return [*across, *down, card.line(x, wait.cdf(x))]

"""The small picture on the start page."""

import sampling as s
from lessons.authoring import card


def draw(source: s.Uniforms) -> list[str]:
    mean_of_two = source.take(8000).reshape(-1, 2).mean(axis=1)
    return [card.bars(mean_of_two, card.AMBER), card.line([0, 0.5, 1], [0, 1, 0])]

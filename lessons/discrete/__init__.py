"""Discrete partitioning."""

from pathlib import Path

from lessons.authoring import Film, Lesson, Settings
from lessons.discrete.examples import EXAMPLES
from lessons.scenes.partition.film import partition_film


def make_film(settings: Settings) -> Film:
    distribution, style, axes = settings.example(EXAMPLES, "Distribution").choose(settings)
    return partition_film(settings, distribution, style, axes, bars=True)


LESSON = Lesson(
    "discrete",
    "Discrete partitioning",
    "Cut [0, 1] into pieces as long as the probabilities, and see which piece u falls in.",
    make_film,
    Path(__file__).parent,
    number=2,
)

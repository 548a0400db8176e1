"""Discrete partitioning."""

from pathlib import Path

from lessons.scenes.partition.film import partition_film
from lessons.stage.film import Film
from lessons.stage.lesson import Lesson
from lessons.stage.settings import Settings
from lessons.topics.discrete.examples import EXAMPLES


def direct(settings: Settings) -> Film:
    distribution, style, axes = settings.example(EXAMPLES, "Distribution").choose(settings)
    return partition_film(settings, distribution, style, axes, bars=True)


LESSON = Lesson(
    "discrete",
    "Discrete partitioning",
    "Cut [0, 1] into pieces as long as the probabilities, and see which piece u falls in.",
    direct,
    Path(__file__).parent,
    number=2,
)

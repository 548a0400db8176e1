"""The uniform source."""

from pathlib import Path

from lessons.stage.film import Film
from lessons.stage.lesson import Lesson
from lessons.stage.settings import Settings
from lessons.topics.uniform.examples import EXAMPLES


def direct(settings: Settings) -> Film:
    return settings.example(EXAMPLES).direct(settings)


LESSON = Lesson(
    "uniform",
    "The uniform source",
    "Everything starts from a random number u, spread evenly between 0 and 1.",
    direct,
    Path(__file__).parent,
    number=1,
)

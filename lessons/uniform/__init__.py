"""The uniform source."""

from pathlib import Path

from lessons.uniform.examples import EXAMPLES
from variate_lab.stage.film import Film
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.settings import Settings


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

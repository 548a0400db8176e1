"""The uniform source."""

from pathlib import Path

from lessons.authoring import Film, Lesson, Settings
from lessons.uniform.examples import EXAMPLES


def make_film(settings: Settings) -> Film:
    return settings.example(EXAMPLES).make_film(settings)


LESSON = Lesson(
    "uniform",
    "The uniform source",
    "Everything starts from a random number u, spread evenly between 0 and 1.",
    make_film,
    Path(__file__).parent,
    number=1,
)

"""Accept–reject."""

from pathlib import Path

from lessons.accept_reject.examples import EXAMPLES
from lessons.scenes.rejection.film import rejection_film
from variate_lab.stage.film import Film
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.settings import Settings


def make_film(settings: Settings) -> Film:
    example = settings.example(EXAMPLES, "Target, from proposal")
    return rejection_film(settings, *example.choose(settings))


LESSON = Lesson(
    "accept_reject",
    "Accept–reject",
    "Throw points under a curve that is easy to draw from, and keep those under the one you want.",
    make_film,
    Path(__file__).parent,
    number=4,
)

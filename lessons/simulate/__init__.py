"""Simulate anything: the distribution of g(X, Y, Z), and an event's probability."""

from pathlib import Path

from lessons.authoring import Film, Lesson, Settings
from lessons.simulate.boxes import read_question
from lessons.simulate.examples import EXAMPLES, Example
from lessons.simulate.film import simulation_film
from lessons.simulate.logarithm import Logarithm, logarithm_film

_EXAMPLES: dict[str, Example | Logarithm] = {**EXAMPLES, "logarithm": Logarithm()}


def make_film(settings: Settings) -> Film:
    example = settings.example(_EXAMPLES)
    if isinstance(example, Logarithm):
        return logarithm_film(settings)
    return simulation_film(settings, read_question(settings, example))


LESSON = Lesson(
    "simulate",
    "Simulate anything",
    "Draw each variable, work out g, and repeat. A histogram shows what is hard to find on paper.",
    make_film,
    Path(__file__).parent,
    number=8,
)

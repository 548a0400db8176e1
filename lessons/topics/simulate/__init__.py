"""Simulate anything: the distribution of g(X, Y, Z), and an event's probability."""

from pathlib import Path

from lessons.stage.film import Film
from lessons.stage.lesson import Lesson
from lessons.stage.settings import Settings
from lessons.topics.simulate.boxes import read_question
from lessons.topics.simulate.examples import EXAMPLES
from lessons.topics.simulate.film import simulation_film


def direct(settings: Settings) -> Film:
    return simulation_film(settings, read_question(settings, settings.example(EXAMPLES)))


LESSON = Lesson(
    "simulate",
    "Simulate anything",
    "Draw each variable, work out g, and repeat. The pile shows what is hard to find on paper.",
    direct,
    Path(__file__).parent,
    number=8,
)

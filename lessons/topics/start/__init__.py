"""The start page's small stage."""

from dataclasses import dataclass
from pathlib import Path

import sampling as s
from lessons.scenes.inversion import Words, inversion_film
from lessons.stage.film import Film
from lessons.stage.lesson import Lesson
from lessons.stage.settings import Settings


@dataclass(frozen=True)
class Shape:
    label: str
    family: type[s.Normal | s.Exponential | s.Weibull]
    axes: tuple[float, float, float]


SHAPES = {
    "bell": Shape("A bell", s.Normal, (-4, 4, 0.6)),
    "waiting": Shape("A waiting time", s.Exponential, (0, 5, 1.6)),
    "hump": Shape("A lopsided hump", s.Weibull, (0, 4, 1.6)),
}


def direct(settings: Settings) -> Film:
    shape = settings.example(SHAPES, "Shape")
    distribution = settings.distribution("d", shape.family)
    words = Words(
        ["the uniform number {u|u|blue} becomes {x|3|orange}"],
        cdf="the cdf",
        pdf="our goal",
    )
    return inversion_film(settings, distribution, words, shape.axes, slices=False)


LESSON = Lesson(
    "",
    "Variate Lab",
    "A computer makes only one kind of random number: one spread evenly between 0 and 1. "
    "Here you watch, one draw at a time, how those become any distribution you like.",
    direct,
    Path(__file__).parent,
)

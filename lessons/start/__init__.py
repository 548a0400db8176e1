"""The start page's small stage."""

from dataclasses import dataclass, replace
from pathlib import Path

import sampling as s
from lessons.authoring import Film, Lesson, Settings
from lessons.scenes.inversion import Words, inversion_film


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


def make_film(settings: Settings) -> Film:
    shape = settings.example(SHAPES, "Shape")
    distribution = settings.distribution("d", shape.family)
    words = Words(
        ["the uniform number {u|u|blue} becomes {x|3|orange}"],
        cdf="the cdf",
        pdf="our goal",
    )
    film = inversion_film(settings, distribution, words, shape.axes, slices=False)
    # A link may still set these.
    settings.controls[:] = [c for c in settings.controls if c["key"] not in ("seed", "n", "axes")]
    return replace(film, figures=())


LESSON = Lesson(
    "",
    "Variate Lab",
    "How long will the queue get? Which part fails first? When the maths is too hard, a computer "
    "can try it thousands of times, with random waits and lifetimes. But it makes only one kind of "
    "random number, spread evenly between 0 and 1. Learn to turn that into any other.",
    make_film,
    Path(__file__).parent,
)

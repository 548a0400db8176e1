"""Sums and counts."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from lessons.authoring import Film, Lesson, Settings
from lessons.sums.mixture import mixture_film
from lessons.sums.trials import binomial_film, geometric_film
from lessons.sums.waits import gamma_film


@dataclass(frozen=True)
class Example:
    label: str
    film: Callable[[Settings], Film]


EXAMPLES = {
    "binomial": Example("Binomial: count successes", binomial_film),
    "geometric": Example("Geometric: try until a success", geometric_film),
    "gamma": Example("Gamma: add up waits", gamma_film),
    "mixture": Example("Mixture: pick a part, then draw", mixture_film),
}


def make_film(settings: Settings) -> Film:
    return settings.example(EXAMPLES, "Distribution").film(settings)


LESSON = Lesson(
    "sums",
    "Sums and counts",
    "When a distribution comes with a story, act the story out, with one uniform for each step.",
    make_film,
    Path(__file__).parent,
    number=5,
)

"""Better estimates: an integral is a mean, and less variance is worth more than more draws."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from lessons.authoring import Film, Lesson, Settings
from lessons.better_estimates.film import Problem, film_for
from lessons.better_estimates.problems import fans, light_tail, rare_event
from lessons.better_estimates.typed import typed_integral


@dataclass(frozen=True)
class Example:
    """`problem` asks for the example's own settings."""

    label: str
    problem: Callable[[Settings], Problem]


EXAMPLES = {
    "mirror": Example("eˣ, with mirrored uniforms", partial(typed_integral, "e^x", "mirror")),
    "fans": Example("The fans, mirrored", fans),
    "bowl": Example("A mirror that does harm", partial(typed_integral, "(x - 1/2)^2", "mirror")),
    "control": Example("eˣ, with a control variate", partial(typed_integral, "e^x", "control")),
    "tail": Example("A rare event, by importance", rare_event),
    "light": Example("A proposal with a light tail", light_tail),
    "own": Example("Your own integral", partial(typed_integral, "4 sqrt(1 - x^2)", "mirror")),
}


def make_film(settings: Settings) -> Film:
    problem = settings.example(EXAMPLES).problem(settings)
    settings.toggle("theory", "Show the theory")
    settings.toggle("zoom", "Zoom in on the estimate", default=False)
    return film_for(problem, settings)


LESSON = Lesson(
    "better_estimates",
    "Better estimates",
    "An integral is a mean. Choose the draws with care, and the same work gives far less error.",
    make_film,
    Path(__file__).parent,
    number=9,
)

"""Continuous inversion."""

from pathlib import Path

from lessons.scenes.inversion import inversion_film
from lessons.stage.film import Film
from lessons.stage.lesson import Lesson
from lessons.stage.settings import Settings
from lessons.topics.inversion.examples import EXAMPLES
from lessons.topics.inversion.views import as_proof, as_stairs, backwards

VIEWS = {
    "forward": "From u to x",
    "proof": "The proof",
    "backward": "Backwards, from x to u",
    "stairs": "A staircase in its place",
}


def direct(settings: Settings) -> Film:
    example = settings.example(EXAMPLES, "Distribution")
    distribution = settings.distribution("d", example.family, example.defaults, example.notes)
    view = settings.choice("view", "View", VIEWS, inline=True)
    words = example.words(distribution)
    film = inversion_film(
        settings, distribution, words, example.axes, slices=view in ("forward", "backward")
    )
    if view == "stairs":
        return as_stairs(film, settings, distribution)
    if view == "proof":
        return as_proof(film, settings, distribution)
    return backwards(film, distribution) if view == "backward" else film


LESSON = Lesson(
    "inversion",
    "Continuous inversion",
    "Pick a height u, move right until you meet the cdf, and read off x below.",
    direct,
    Path(__file__).parent,
    number=3,
)

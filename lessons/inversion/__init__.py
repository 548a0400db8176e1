"""Continuous inversion."""

from pathlib import Path

from lessons.authoring import Film, Lesson, Settings
from lessons.inversion.examples import EXAMPLES
from lessons.inversion.views import as_proof, as_stairs, backwards
from lessons.scenes.inversion import inversion_film

VIEWS = {
    "forward": "From u to x",
    "proof": "The proof",
    "backward": "Backwards, from x to u",
    "stairs": "A staircase in its place",
}


def make_film(settings: Settings) -> Film:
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
    make_film,
    Path(__file__).parent,
    number=3,
)

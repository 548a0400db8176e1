"""Continuous inversion."""

from pathlib import Path

from lessons.authoring import Film, Lesson, Settings
from lessons.inversion.area import as_area
from lessons.inversion.examples import EXAMPLES, NOTES
from lessons.inversion.views import as_proof, as_stairs, backwards, with_slope
from lessons.scenes.inversion import inversion_film

VIEWS = {
    "forward": "From u to x",
    "slope": "The slope is the density",
    "area": "The area is the cdf",
    "proof": "The proof",
    "backward": "Backwards, from x to u",
    "stairs": "A staircase in its place",
}


def make_film(settings: Settings) -> Film:
    example = settings.example(EXAMPLES, "Distribution")
    distribution = settings.distribution("d", example.family, example.defaults, NOTES)
    view = settings.choice("view", "View", VIEWS, inline=True)
    words, slices = example.words(distribution), view in ("forward", "slope", "backward")
    film = inversion_film(settings, distribution, words, example.axes, slices=slices)
    if view == "slope":
        return with_slope(film, distribution)
    if view == "area":
        return as_area(film, distribution)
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

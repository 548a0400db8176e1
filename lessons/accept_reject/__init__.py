"""Accept–reject."""

from pathlib import Path

from lessons.accept_reject.examples import EXAMPLES
from lessons.accept_reject.ratio import with_ratio
from lessons.authoring import Film, Lesson, Settings
from lessons.scenes.rejection.film import rejection_film

VIEWS = {"kept": "The kept values", "ratio": "The ratio f/g"}


def make_film(settings: Settings) -> Film:
    example = settings.example(EXAMPLES, "Target, from proposal")
    view = settings.choice("view", "View", VIEWS, inline=True)
    target, proposal, staging = example.choose(settings)
    film = rejection_film(settings, target, proposal, staging)
    return with_ratio(film, target, proposal) if view == "ratio" else film


LESSON = Lesson(
    "accept_reject",
    "Accept–reject",
    "Throw points under a curve that is easy to draw from, and keep those under the one you want.",
    make_film,
    Path(__file__).parent,
    number=4,
)

"""Box–Muller."""

from pathlib import Path

from lessons.authoring import Film, Lesson, Parameter, Settings
from lessons.box_muller.examples import EXAMPLES
from lessons.box_muller.views import VIEWS

MORPH = Parameter("morph", "Square → plane", 1, (0, 1))


def make_film(settings: Settings) -> Film:
    example = settings.example(EXAMPLES)
    names = {key: name for key, (name, _) in VIEWS.items()}
    _, film = VIEWS[settings.choice("view", "View", names, inline=True)]
    settings.dial("morph", MORPH)
    return film(settings, example)


LESSON = Lesson(
    "box_muller",
    "Box–Muller",
    "One uniform picks a radius and one picks an angle. The point's coordinates are two normals.",
    make_film,
    Path(__file__).parent,
    number=6,
)

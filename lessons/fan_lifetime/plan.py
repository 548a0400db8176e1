"""The planner: how many pairs a margin needs, at the confidence level that the stage then uses."""

from lessons.authoring import Parameter, Settings, read_number, spelled
from sampling import draws_needed
from variate_lab.stage.settings import MOST_DRAWS

_LEVELS = {"0.95": "95%", "0.9": "90%", "0.99": "99%"}
_MARGIN = Parameter("margin", "Margin ±", 0.01, (0.001, 0.1), least=0.00001, most=0.5)
_GUESS = Parameter("guess", "Guess at p", 0.5, (0.01, 0.99), above=0, below=1)


def planned_level(settings: Settings) -> float:
    """Put the planner on stage. Its button sets n, so call this before `settings.draws`."""
    margin, guess = _box(settings, _MARGIN), _box(settings, _GUESS)
    level = float(settings.choice("level", "Confidence", _LEVELS, place="top", inline=True))
    n = draws_needed(margin, guess, level)
    words = f"You need {n:,} {'pair' if n == 1 else 'pairs'}."
    if n > MOST_DRAWS:
        words += f" The stage stops at {MOST_DRAWS:,}."
    elif settings.action("run"):
        settings.texts |= {"n": str(n), "repeat": "0", "zoom": "1"}
        words += " Press Play."
    settings.add("note", "needed", "", text=words, place="top")
    if n <= MOST_DRAWS:
        settings.add("button", "run", "Run that many", sends="1", place="top")
    return level


def _box(settings: Settings, declared: Parameter) -> float:
    return settings.text(
        declared.name,
        declared.label,
        spelled(declared.default),
        lambda text: declared.check(float(read_number(text))),
        place="top",
        inline=True,
    )

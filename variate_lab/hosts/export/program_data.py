"""A stage's short program, as the player gets it."""

from typing import Any

from lessons.programs.histogram import with_histogram
from sampling import InputError
from variate_lab.stage.film import Film
from variate_lab.stage.markup import html_of

_MOST_SHOWN = 20_000  # characters. A longer program holds a table, and is slow to colour.
_TOO_LONG = "This program holds a long table. Press **Code**, above the picture, to save it."


def program_data(film: Film) -> dict[str, Any]:
    """Its text in each language, and under `html` what the page shows of it."""
    if not film.program:
        return {"error": "This picture has no short program."}
    try:
        program = with_histogram(film.program(), film.sampled)
    except InputError as error:
        return {"error": str(error)}
    texts = {"python": program.python, "r": program.r}
    html = {
        language: html_of(f"```{language}\n{text}```" if len(text) <= _MOST_SHOWN else _TOO_LONG)
        for language, text in texts.items()
    }
    return {**texts, "html": html}

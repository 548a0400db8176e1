"""What a player can ask for besides a film."""

import re
from collections.abc import Mapping
from typing import Any

import segno

from sampling import InputError
from variate_lab.hosts.export import lectures
from variate_lab.hosts.export.csv_export import csv_part
from variate_lab.hosts.export.html_export import html_of_stage
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.requests import Built, Want

_LONGEST_QR = 2_900  # bytes; the largest code holds 2,953
SLOW = {"csv", "demo", "export lecture"}  # can take far longer than their film
PRIVATE = {"read lecture", "decode"}  # are made from a visitor's own text, and never shared


def attachment(
    lesson: Lesson, done: Built, want: Want, given: Mapping[str, Any] | None = None
) -> dict[str, Any]:
    """What was asked for, or an `error` that says why not.

    A CSV comes in parts. Each but the last says under `next` which row to ask for.
    """
    try:
        match want.kind, want.args:
            case ("code" | "csv" | "demo", _) if done.held:
                raise InputError(
                    "What you last typed wasn't accepted, so this would be for the earlier "
                    "settings. Mend it first."
                )
            case ("csv", [row]) if re.fullmatch("[0-9]{1,7}", row):
                part, end = csv_part(done.film, int(row))
                return {"bytes": part, "next": end if end < done.film.n else None}
            case ("demo", _):
                return {"bytes": html_of_stage(lesson, done, given)}
            case ("code", _) if done.film.program:
                program = done.film.program()
                return {"python": program.python, "r": program.r}
            case ("qr", [link]):
                return {"modules": _qr(link)}
        return lectures.answer(want, done)
    except InputError as error:
        return {"error": str(error)}


def _qr(link: str) -> list[str]:
    """The code's rows, with 1 for a dark module."""
    if len(link.encode(errors="replace")) > _LONGEST_QR or not link.isascii():
        raise InputError("This link is too long for a QR code. Send it as text.")
    return ["".join(map(str, row)) for row in segno.make_qr(link).matrix_iter(border=4)]

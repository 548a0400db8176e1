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
from variate_lab.stage.requests import Take

_LONGEST_QR = 2_900  # bytes; the largest code holds 2,953


def is_slow(want: str) -> bool:
    """Whether it can take far longer than its film."""
    return want.startswith(("csv", "demo", "lecture read", "lecture export"))


def is_private(want: str) -> bool:
    """Whether it is made from a visitor's file or draft, and of no use to anyone else."""
    return want.startswith(("lecture read", "lecture decode"))


def attachment(
    lesson: Lesson, done: Take, want: str, given: Mapping[str, Any] | None = None
) -> dict[str, Any]:
    """Answer "csv [<row>]", "demo", "code", "lecture …" or "qr <link>", or say why not in `error`.

    A CSV comes in parts. Each but the last says under `next` which row to ask for.
    """
    kind, _, link = want.partition(" ")
    try:
        if kind in ("code", "csv", "demo") and done.held:
            raise InputError(
                "What you last typed wasn't accepted, so this would be for the earlier settings. "
                "Mend it first."
            )
        if kind == "csv" and re.fullmatch("[0-9]{0,7}", link):
            part, end = csv_part(done.film, int(link or 0))
            return {"bytes": part, "next": end if end < done.film.n else None}
        if kind == "demo":
            return {"bytes": html_of_stage(lesson, done, given)}
        if kind == "code" and done.film.program:
            program = done.film.program()
            return {"python": program.python, "r": program.r}
        if kind == "lecture":
            return lectures.answer(link, done)
        if kind == "qr":
            return {"modules": _qr(link)}
    except InputError as error:
        return {"error": str(error)}
    return {"error": "This stage doesn't offer that."}


def _qr(link: str) -> list[str]:
    """The code's rows, with 1 for a dark module."""
    if len(link.encode(errors="replace")) > _LONGEST_QR or not link.isascii():
        raise InputError("This link is too long for a QR code. Send it as text.")
    return ["".join(map(str, row)) for row in segno.make_qr(link).matrix_iter(border=4)]

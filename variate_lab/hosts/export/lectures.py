"""What the lecture page asks of the server. Each request carries the whole draft."""

import base64
import json
from dataclasses import asdict
from typing import Any

from lessons.course import BY_PATH, LECTURE
from lessons.workbench import Bench
from sampling import InputError
from variate_lab.hosts.export.html_export import SLIDES, head_of, pieces_of
from variate_lab.hosts.export.prepared import pictures_of, prepare
from variate_lab.inputs.typed import Typed
from variate_lab.stage.requests import Take
from variate_lab.stage.walk.lecture import Lecture, read_lecture
from variate_lab.stage.walk.lessons import steps_of
from variate_lab.stage.walk.saved import decoded
from variate_lab.stage.walk.steps import WalkError

EXAMPLES = ("starter", "fifty-minutes")


def lecture_in(text: str) -> Lecture:
    """A lecture's text, or a lesson's path for its own walk-through."""
    if text in BY_PATH and (steps := steps_of(BY_PATH[text])):
        return Lecture(BY_PATH[text].title, steps, ())
    return read_lecture(text, BY_PATH)


def answer(want: str, done: Take) -> dict[str, Any]:
    """Answer "example <name>", "decode <base 64>", "read <text>", "export <n> <text>" or "algebra".

    An export's part 0 is its head, and says how many parts follow.
    """
    kind, _, rest = want.partition(" ")
    if kind == "example" and rest in EXAMPLES:
        return {"text": LECTURE.reading(rest)}
    if kind == "decode":
        return {"text": decoded(base64.b64decode(rest.encode("ascii", "ignore") + b"=="))}
    if kind == "algebra":
        return {"text": _algebra(done)}
    if kind == "read":
        try:
            return {"lecture": json.dumps(asdict(read_lecture(rest, BY_PATH)))}
        except WalkError as error:
            return {"fault": str(error), "line": error.line}
    part, _, text = rest.partition(" ")
    if kind == "export" and part.isascii() and part.isdigit() and len(part) < 5:
        lecture = lecture_in(text)
        pictures = pictures_of(lecture.steps)
        if int(part) == 0:
            head = head_of(lecture.title, lecture.steps, SLIDES).encode()
            return {"pieces": {"head": head}, "parts": len(pictures), "title": lecture.title}
        for picture in pictures[int(part) - 1 :][:1]:
            return {"pieces": {k: v.encode() for k, v in pieces_of(prepare(picture)).items()}}
    raise InputError("This stage doesn't offer that.")


def _algebra(done: Take) -> str:
    """The lines that invert the workbench's cdf, a click apart."""
    bench = done.film.subject
    typed = bench.target.distribution if isinstance(bench, Bench) else None
    pieces = typed.algebra if isinstance(typed, Typed) else ()
    beats = [
        (f"For ${piece.condition}$:\n\n" if i == 0 and len(pieces) > 1 else "") + f"${line}$"
        for piece in pieces
        for i, line in enumerate(piece.lines)
    ]
    return "\n\n. . .\n\n".join(beats)

"""What the lecture page asks of the server. Each request carries the whole draft."""

import base64
import json
import re
from dataclasses import asdict
from typing import Any

from lessons.course import BY_PATH, LECTURE
from lessons.workbench import Bench
from sampling import InputError
from variate_lab.hosts.export.html_export import SLIDES, head_of, pieces_of
from variate_lab.hosts.export.prepared import pictures_of, prepare
from variate_lab.inputs.typed import Typed
from variate_lab.stage.requests import Built, Want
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


def answer(want: Want, done: Built) -> dict[str, Any]:
    """An export comes in parts. Part 0 is its head, and says how many parts follow."""
    match want.kind, want.args:
        case ("example lecture", [name]) if name in EXAMPLES:
            return {"text": LECTURE.reading(name)}
        case ("decode", [letters]):
            return {"text": decoded(base64.b64decode(letters.encode("ascii", "ignore") + b"=="))}
        case ("algebra", _):
            return {"text": _algebra(done)}
        case ("read lecture", [text]):
            try:
                return {"lecture": json.dumps(asdict(read_lecture(text, BY_PATH)))}
            except WalkError as error:
                return {"fault": str(error), "line": error.line}
        case ("export lecture", [part, text]) if re.fullmatch("[0-9]{1,4}", part):
            lecture = lecture_in(text)
            pictures = pictures_of(lecture.steps)
            if int(part) == 0:
                head = head_of(lecture.title, lecture.steps, SLIDES).encode()
                return {"pieces": {"head": head}, "parts": len(pictures), "title": lecture.title}
            for picture in pictures[int(part) - 1 :][:1]:
                return {"pieces": {k: v.encode() for k, v in pieces_of(prepare(picture)).items()}}
    raise InputError("This stage doesn't offer that.")


def _algebra(done: Built) -> str:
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

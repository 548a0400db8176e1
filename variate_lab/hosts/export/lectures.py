"""What the lecture page asks of the server. Each request carries the whole draft."""

import base64
import json
import re
from dataclasses import asdict
from typing import Any

from lessons.course import BY_PATH, LECTURE
from lessons.workbench import Bench
from lessons.workbench.costs import inverse_in_words
from sampling import InputError
from variate_lab.hosts.export.homework_files import homework_zip, plan_of
from variate_lab.hosts.export.html_export import SLIDES, head_of, pieces_of
from variate_lab.hosts.export.prepared import pictures_of, prepare
from variate_lab.hosts.sympy_queue import board_so_far
from variate_lab.stage.requests import Built, Want
from variate_lab.stage.walk.lecture import Lecture, images_in, read_lecture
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
    """An export comes in parts. Part 0 is its head, and says how many parts follow.

    It also names her own images, which the browser adds, since only it has them.
    """
    match want.kind, want.args:
        case ("example lecture", [name]) if name in EXAMPLES:
            return {"text": LECTURE.reading(name)}
        case ("decode", [letters]):
            return {"text": decoded(base64.b64decode(letters.encode("ascii", "ignore") + b"=="))}
        case ("algebra", _):
            return _algebra(done)
        case ("read lecture", [text]):
            try:
                return {"lecture": json.dumps(asdict(read_lecture(text, BY_PATH)))}
            except WalkError as error:
                return {"fault": str(error), "line": error.line}
        case ("plan homework", [text]):
            return plan_of(text)
        case ("homework", [versions, text]) if re.fullmatch("[0-9]{1,2}", versions):
            return homework_zip(text, int(versions))
        case ("export lecture", [part, text]) if re.fullmatch("[0-9]{1,4}", part):
            lecture = lecture_in(text)
            pictures = pictures_of(lecture.steps)
            if int(part) == 0:
                head = head_of(lecture.title, lecture.steps, SLIDES).encode()
                about = {"title": lecture.title, "images": images_in(lecture.steps)}
                return {"pieces": {"head": head}, "parts": len(pictures), **about}
            for picture in pictures[int(part) - 1 :][:1]:
                return {"pieces": {k: v.encode() for k, v in pieces_of(prepare(picture)).items()}}
    raise InputError("This stage doesn't offer that.")


def _algebra(done: Built) -> dict[str, Any]:
    """The workbench's board, a line a click. While it is `pending`, the player asks again."""
    bench = done.film.subject
    if not isinstance(bench, Bench):
        return {"text": ""}
    board = board_so_far(bench.target.distribution)
    beats = [f"{line.words}\n\n$\\displaystyle {line.equation}$" for line in board.lines]
    if beats and not board.solved:
        beats.append(inverse_in_words(bench.target, board))
    return {"text": "\n\n. . .\n\n".join(beats), "pending": board.pending}

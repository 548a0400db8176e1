"""What a player can ask for besides a film."""

import base64
import json
import re
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import segno

from sampling import InputError
from variate_lab.hosts.export import lectures
from variate_lab.hosts.export.csv_export import csv_part
from variate_lab.hosts.export.html_export import html_of_stage
from variate_lab.hosts.export.program_data import program_data
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.own_work.check import LARGE_SAMPLE, check, truth_of
from variate_lab.stage.own_work.task import target_data
from variate_lab.stage.own_work.truth import Truth
from variate_lab.stage.requests import Built, Request, Want, build
from variate_lab.stage.walk.steps import Task
from variate_lab.stage.walk.tasks import BLANK

_LONGEST_QR = 2_900  # bytes; the largest code holds 2,953
# These can take far longer than their film.
SLOW = {"csv", "demo", "export lecture", "check", "plan homework", "homework"}
# These are made from a visitor's own text, or may be unfinished, so their replies are never kept.
NOT_KEPT = {"read lecture", "decode", "check", "algebra", "plan homework", "homework"}


def attachment(
    lesson: Lesson, done: Built, want: Want, given: Mapping[str, Any] | None = None
) -> dict[str, Any]:
    """What was asked for, or an `error` that says why not.

    A CSV comes in parts. Each but the last says under `next` which row to ask for.
    """
    try:
        match want.kind, want.args:
            case ("code" | "csv" | "demo" | "check" | "task", _) if done.held:
                raise InputError(
                    "What you last typed wasn't accepted, so this would be for the earlier "
                    "settings. Mend it first."
                )
            case ("csv", [row]) if re.fullmatch("[0-9]{1,7}", row):
                part, end = csv_part(done.film, int(row))
                return {"bytes": part, "next": end if end < done.film.n else None}
            case ("demo", _):
                return {"bytes": html_of_stage(lesson, done, given)}
            case ("code", _):
                return program_data(done.film)
            case ("check", ["file", letters]):
                content = base64.b64decode(letters.encode("ascii", "ignore") + b"==")
                return check("draws", content, _truth(lesson, done, given))
            case ("check", [kind, text]) if done.film.sampled and kind in done.film.sampled.kinds:
                return check(kind, text, _truth(lesson, done, given))
            case ("task", _):
                truth = _truth(lesson, done, given)
                # Ready-made samplers are allowed here, since no method is asked for.
                task = Task(f"{lesson.path} stage", "", "", "", "#check-mine", ["any"], BLANK)
                target = target_data(truth.reference, truth.proposal)
                return {"task": asdict(task), "target": json.dumps(target)}
            case ("qr", [link]):
                return {"modules": _qr(link)}
        return lectures.answer(want, done)
    except InputError as error:
        return {"error": str(error)}


def _truth(lesson: Lesson, done: Built, given: Mapping[str, Any] | None) -> Truth:
    larger = Request(values=done.settings.values | LARGE_SAMPLE)
    return truth_of(done.film, lambda: build(lesson, larger, given).film)


def _qr(link: str) -> list[str]:
    """The code's rows, with 1 for a dark module."""
    if len(link.encode(errors="replace")) > _LONGEST_QR or not link.isascii():
        raise InputError("This link is too long for a QR code. Send it as text.")
    return ["".join(map(str, row)) for row in segno.make_qr(link).matrix_iter(border=4)]

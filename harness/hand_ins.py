"""Hand-ins made without a browser, as `docs/homework.md` describes them."""

import gzip
import json
from collections.abc import Mapping
from textwrap import wrap
from typing import Any

from variate_lab.hosts.export.lecture_homework import LectureHomework


def hand_in(
    source: LectureHomework,
    name: str,
    version: int = 1,
    typed: Mapping[int, str] | None = None,
    **changes: Any,
) -> dict[str, Any]:
    """Every answer is right, except those that are `typed`, by the question's number."""
    answers: dict[str, Any] = {}
    for number, each in enumerate(source.version(version).exercises, 1):
        texts = [(typed or {}).get(number, str(part.right.value)) for part in each.parts]
        answers[each.kind] = {"seed": each.seed, "typed": texts, "read": [""] * len(texts)}
        if each.parts[0].task:
            answers[each.kind] = {"seed": each.seed, "language": "python", "code": texts[0]}
    about = {"format": "variate-lab-hand-in", "version": 1, "homework": source.first.title}
    who = {"name": name, "number": "", "browser": name, "saved": "2030-04-01T18:30:00.000Z"}
    return about | who | {"homework_version": version, "answers": answers} | changes


def as_file(data: object, visible: str = "") -> bytes:
    digits = "\n".join(wrap(gzip.compress(json.dumps(data).encode(), mtime=0).hex(), 64))
    lines = f"BEGIN-VARIATE-LAB-HAND-IN\n{digits}\nEND-VARIATE-LAB-HAND-IN"
    return f"<!doctype html>{visible}<pre>{lines}</pre>".encode()

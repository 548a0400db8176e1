"""What a student has done, and the file that carries it from one browser to another."""

import json
import re
from collections.abc import Mapping
from typing import Any

from sampling import InputError

FORMAT = "variate-lab-progress"
VERSION = 1
OUTCOMES = ("tried", "shown", "helped", "solved")
"""In rising order: a wrong answer or a hint; the solution read; right after those; right first."""
MOST_BYTES = 2_000_000  # some 50,000 exercises

Progress = dict[str, str]
"""The outcome of each exercise begun, under its `entry`, and each walk-through step seen."""

_ENTRY = re.compile(r"[a-z][a-z0-9_]{0,29}\.[a-z][a-z0-9_]{0,29}/(0|[1-9][0-9]{0,8})")
_STEP = re.compile(r"(\w+)\.step_(\w+)/0")  # the entry that the player keeps for a step once seen
_NOT_PROGRESS = "This is not a progress file. Choose the one that “Download progress” saved."


def entry(kind: str, seed: int) -> str:
    return f"{kind}/{seed}"


def is_right(outcome: str | None) -> bool:
    return outcome in ("helped", "solved")


def merged(*records: Mapping[str, str]) -> Progress:
    """Every entry of each, at its highest outcome. The order makes no difference."""
    progress: Progress = {}
    for record in records:
        for name, outcome in record.items():
            progress[name] = max(outcome, progress.get(name, outcome), key=OUTCOMES.index)
    return progress


def first_open(progress: Progress, kind: str, after: int = 0) -> int:
    """The next seed whose exercise has been neither answered rightly nor given away."""
    seed = after + 1
    while progress.get(entry(kind, seed), "tried") != "tried":
        seed += 1
    return seed


def outcomes_of(progress: Progress, kind: str) -> list[str]:
    return [outcome for name, outcome in progress.items() if name.startswith(f"{kind}/")]


def sound_entries(stored: object) -> Progress:
    """What a browser reports, without any entry that is damaged."""
    entries = stored.items() if isinstance(stored, dict) else ()
    return {name: outcome for name, outcome in entries if _is_sound(name, outcome)}


def _is_sound(name: str, outcome: object) -> bool:
    return bool(_ENTRY.fullmatch(name)) and outcome in OUTCOMES


def exercises_in(progress: Progress) -> Progress:
    """Without the steps seen."""
    return {name: outcome for name, outcome in progress.items() if not _STEP.fullmatch(name)}


def write_progress(progress: Progress) -> str:
    exercises = dict(sorted(exercises_in(progress).items()))
    record: dict[str, Any] = {"format": FORMAT, "version": VERSION, "exercises": exercises}
    for seen in filter(None, map(_STEP.fullmatch, sorted(progress))):
        record.setdefault("steps", {}).setdefault(seen[1], []).append(seen[2].replace("_", "-"))
    return json.dumps(record, indent=2) + "\n"


def read_progress(content: bytes) -> Progress:
    """A whole file or an error, never a part. Kinds that this release lacks are kept."""
    record = _json_in(content)
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise InputError(_NOT_PROGRESS)
    version, exercises = record.get("version"), record.get("exercises")
    if isinstance(version, bool) or not (isinstance(version, int | float) and version >= VERSION):
        raise InputError(f"This file is damaged: its “version” should be the number {VERSION}.")
    if version != VERSION:
        raise InputError(
            f"This file is from a newer Variate Lab: this one reads version {VERSION} only. "
            "Keep the file, and restore it after an update."
        )
    if not isinstance(exercises, dict):
        raise InputError("This file is damaged: its list of “exercises” is missing.")
    for name, outcome in exercises.items():
        if not _is_sound(name, outcome):
            raise InputError(
                f"This file is damaged at {json.dumps(name[:70])}. An entry looks like "
                f'"discrete.cuts/1": "solved", and ends in one of: {", ".join(OUTCOMES)}.'
            )
    return exercises | _steps_in(record.get("steps", {}))


def _steps_in(steps: object) -> Progress:
    if isinstance(steps, dict) and all(isinstance(names, list) for names in steps.values()):
        pairs = [(lesson, name) for lesson, names in steps.items() for name in names]
        seen = {f"{lesson}.step_{name}/0".replace("-", "_"): "shown" for lesson, name in pairs}
        if sound_entries(seen) == seen:
            return seen
    raise InputError("This file is damaged: its “steps” should list each lesson's steps by name.")


def _json_in(content: bytes) -> Any:
    if len(content) > MOST_BYTES:
        raise InputError(f"{_NOT_PROGRESS} This one is over {MOST_BYTES // 10**6} MB.")
    try:
        # From bytes, `json` finds UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
        return json.loads(content, object_pairs_hook=_keep_highest)
    except json.JSONDecodeError as error:
        if FORMAT not in error.doc:
            raise InputError(_NOT_PROGRESS) from None
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"This file is damaged or cut short at {place}.") from None
    except (ValueError, RecursionError):
        raise InputError(_NOT_PROGRESS) from None


def _keep_highest(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Where two files were pasted together, an entry can occur twice."""
    record: dict[str, Any] = {}
    for name, value in pairs:
        if name in record and value != record[name]:
            if value not in OUTCOMES or record[name] not in OUTCOMES:
                raise ValueError(name)
            value = max(value, record[name], key=OUTCOMES.index)
        record[name] = value
    return record

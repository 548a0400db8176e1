"""A lecturer's own file: steps as in a lesson, and steps brought in from the lessons."""

import re
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from urllib.parse import parse_qsl

from sampling import InputError
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.walk.checks import checked, doubts_about
from variate_lab.stage.walk.lessons import steps_of
from variate_lab.stage.walk.lines import LINK, outside_code
from variate_lab.stage.walk.reader import HEADING, read_steps
from variate_lab.stage.walk.saved import MOST_CHARACTERS, TOO_LONG, tidied
from variate_lab.stage.walk.steps import Beat, Step, WalkError

MOST_STEPS = 150
MOST_BEATS = 1_000
MOST_SECONDS = 20  # for checking its pictures
_MOST_DOUBTS = 3
_NOT_SETTINGS = ("step", "beat", "chapter", "present", "notes", "at")


@dataclass(frozen=True)
class Section:
    """The lines, from 1, that give the steps from `step` on. An outline moves them as one."""

    title: str
    first: int
    last: int
    step: int


@dataclass(frozen=True)
class Lecture:
    title: str
    steps: Sequence[Step]
    outline: Sequence[Section]
    doubts: Sequence[str] = ()  # what was read, but probably not as she meant


def read_lecture(text: str, lessons: Mapping[str, Lesson]) -> Lecture:
    """`docs/lectures.md` describes the format. A fault raises `WalkError`."""
    if len(text) > MOST_CHARACTERS:
        raise InputError(TOO_LONG)
    title, lines = tidied(text, lessons)
    starts = _starts(lines)
    if sum(not lines[start].startswith("# ") for start in starts) > MOST_STEPS:
        raise WalkError(starts[MOST_STEPS] + 1, f"A lecture can have {MOST_STEPS} steps.")
    steps: list[Step] = []
    doubts: list[str] = []
    outline, chapter, named = [], "", False
    deadline = time.thread_time() + MOST_SECONDS
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=False):
        own = lines[start:end]
        if own[0].startswith("# "):
            words = own[0][2:].strip()
            title, chapter, named = (title, words, True) if named else (words, "", True)
            if not "".join(own[1:]).strip():
                continue
            own = [f"#{own[0]}", *own[1:]]  # words under a title are a step of their own
        new = _steps_in(own, start, title, lessons, steps[-1].beats[-1] if steps else Beat())
        doubts += (f"“{s.title}”: {doubt}" for s in new for doubt in doubts_about(s, lessons, own))
        more = f" (and {len(new) - 1} more)" if len(new) > 1 else ""
        outline.append(Section(new[0].title + more, start + 1, end, len(steps)))
        steps += _named([replace(step, chapter=chapter) for step in new], steps)
        if len(steps) > MOST_STEPS or sum(len(step.beats) for step in steps) > MOST_BEATS:
            limits = f"{MOST_STEPS} steps and {MOST_BEATS:,} clicks"
            raise WalkError(start + 1, f"A lecture can have {limits}. Split it here.")
        if time.thread_time() > deadline:
            raise WalkError(start + 1, "The pictures up to here take too long. Split it here.")
    if not steps:
        raise WalkError(1, "There is no step yet. Begin one with ## and a title.")
    return Lecture(title or "My lecture", steps, outline, doubts[:_MOST_DOUBTS])


def _lesson_step(line: str) -> tuple[str, dict[str, str]] | None:
    """The path and the query, if this line is a link to a lesson's step."""
    link = LINK.fullmatch(line.strip())
    values = dict(parse_qsl(link[2] or "")) if link else {}
    return (link[1], values) if link and "step" in values else None


def _starts(lines: Sequence[str]) -> list[int]:
    """Where each section begins: at a heading, or at a step's link that has no heading."""
    starts: list[int] = []
    bare = False  # nothing has followed the last step's heading
    for i, line, plain in outside_code(list(enumerate(lines))):
        heading = plain and HEADING.fullmatch(line)
        if heading or (plain and _lesson_step(line) and not bare) or (line.strip() and not starts):
            starts.append(i)
        bare = line.startswith("## ") if heading else bare and not line.strip()
    return starts


def _steps_in(
    lines: list[str], start: int, title: str, lessons: Mapping[str, Lesson], before: Beat
) -> list[Step]:
    headed = lines[0].startswith("## ")
    at = next((i for i, line in enumerate(lines) if line.strip() and i >= headed), 0)
    link = _lesson_step(lines[at])
    own = [*lines[:at], "", *lines[at + 1 :]] if link else lines
    own = own if headed else [f"## {title or 'My lecture'}", *own]
    (step,) = read_steps("\n".join(own), first_line=start + headed, before=before)
    if not link:
        return [checked(step, lessons, lines, start + 1)]
    brought = _brought_in(*link, lessons, start + at + 1)
    if headed:
        brought[0] = replace(brought[0], title=step.title)
    if step.path is not None or any(replace(beat, html="") != Beat() for beat in step.beats):
        advice = "Only words can follow a lesson's step. For more, begin a step with ##."
        raise WalkError(start + at + 2, advice)
    last = brought[-1]
    added = [last.beats[-1].carried_on(beat.html) for beat in step.beats if beat.html]
    brought[-1] = replace(last, beats=[*last.beats, *added], notes=last.notes + step.notes)
    changed = link[1].keys() - _NOT_SETTINGS
    return [checked(brought[0], lessons, lines, start + 1) if changed else brought[0], *brought[1:]]


def _brought_in(
    path: str, values: Mapping[str, str], lessons: Mapping[str, Lesson], line: int
) -> list[Step]:
    """The step as the link has it or, with `chapter=1`, all of its chapter."""
    walk = steps_of(lessons[path]) if path in lessons else ()
    step = next((s for i, s in enumerate(walk, 1) if values["step"] in (s.name, str(i))), None)
    if not step:
        raise WalkError(line, "No lesson has that step. Open the step, and use its Copy link.")
    chosen = [s for s in walk if s.chapter == step.chapter] if "chapter" in values else [step]
    if "chapter" not in values and step.path is not None:
        settings = {key: text for key, text in values.items() if key not in _NOT_SETTINGS}
        number = int(values["beat"]) if re.fullmatch(r"[1-9]\d?", values.get("beat", "")) else 1
        seen = step.beats[:number][-1]
        at = int(values["at"]) if re.fullmatch(r"[0-9]{1,7}", values.get("at", "")) else seen.at
        beats = [
            replace(
                beat,
                values={**beat.values}
                | {
                    k: text
                    for k, text in settings.items()
                    if beat.values.get(k) == seen.values.get(k)
                },
                at=at if beat.at == seen.at else beat.at,
            )
            for beat in step.beats
        ]
        chosen = [replace(step, beats=beats)]
    return [replace(each, anchors=()) for each in chosen]


def _named(new: Sequence[Step], earlier: Sequence[Step]) -> list[Step]:
    """A step whose name is taken, or that has none, is named by its number."""
    taken = {step.name for step in earlier}
    names = {
        step.name: f"step-{i}" if step.name in taken or step.name.startswith("step-") else step.name
        for i, step in enumerate(new, len(earlier) + 1)
    }
    return [replace(s, name=names[s.name], guess=names.get(s.guess, s.guess)) for s in new]

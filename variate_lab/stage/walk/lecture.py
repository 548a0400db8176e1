"""A lecturer's own file: steps as in a lesson, and steps brought in from the lessons."""

import re
import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, is_dataclass, replace
from html import unescape
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl

from sampling import InputError
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.walk.checks import checked, misspelt_settings
from variate_lab.stage.walk.dialects.images import Images
from variate_lab.stage.walk.dialects.slides import UNTITLED, is_rule
from variate_lab.stage.walk.dialects.source import Source
from variate_lab.stage.walk.lessons import borrowed
from variate_lab.stage.walk.lines import LINK, Lines, outside_code
from variate_lab.stage.walk.reader import HEADING, in_chapter, steps_in
from variate_lab.stage.walk.saved import MOST_CHARACTERS, TOO_LONG, tidied
from variate_lab.stage.walk.steps import Beat, Option, Question, Step, Target, WalkError
from variate_lab.stage.walk.varying import with_numbers
from variate_lab.stage.walk.words import UNREAD, plain

MOST_STEPS = 150
MOST_BEATS = 1_000
MOST_SECONDS = 20  # for checking its pictures
_IMAGE = re.compile(r'<img data-image="(\w+)"')
_NOT_SETTINGS = ("step", "beat", "chapter", "present", "notes", "at")


@dataclass(frozen=True)
class Section:
    """The lines, from 1, that give the steps from `step` on. An outline moves them as one.

    Lines that open a lecture need an `opening` anywhere else. Each of the `pauses` is a click.
    """

    title: str
    first: int
    last: int
    step: int
    opening: str = ""
    pauses: Sequence[int] = ()


@dataclass(frozen=True)
class Doubt:
    """Something at these lines that was left out, or probably not read as she meant."""

    lines: Sequence[int]
    message: str

    def __str__(self) -> str:
        word = "Lines" if len(self.lines) > 1 else "Line"
        return f"{word} {', '.join(map(str, self.lines))}: {self.message}"


@dataclass(frozen=True)
class Lecture:
    """`missing` are the picture files that it names, as they are written, if it has no folder."""

    title: str
    steps: Sequence[Step]
    outline: Sequence[Section]
    doubts: Sequence[Doubt] = ()
    missing: Sequence[str] = ()


def read_lecture(
    text: str, lessons: Mapping[str, Lesson], folder: Path | None = None, version: int = 1
) -> Lecture:
    """`docs/lectures.md` describes the format. A fault raises `WalkError`.

    Pictures are read from the `folder` and below. Never give one for a visitor's text.
    Numbers that vary take the values of the `version`.
    """
    images = Images(folder)
    text = images.taken_from(text)
    if len(text) > MOST_CHARACTERS:
        raise InputError(TOO_LONG)
    text = with_numbers(text, version)
    written = re.split(r"\r\n?|\n", text)
    title, lines, source = tidied(text, lessons, images)
    starts = _starts([line for _, line in lines])
    if sum(not lines[start][1].startswith("# ") for start in starts) > MOST_STEPS:
        raise WalkError(lines[starts[MOST_STEPS]][0], f"A lecture can have {MOST_STEPS} steps.")
    steps: list[Step] = []
    outline, chapter, title = [], "", plain(title)
    named, ruled = bool(title), source.dialect in ("marp", "xaringan")
    deadline = time.thread_time() + MOST_SECONDS
    for start, end in zip(starts, [*starts[1:], len(lines)], strict=False):
        own = lines[start:end]
        (first, head), last = own[0], lines[end][0] - 1 if end < len(lines) else len(written)
        if head.startswith("# "):
            words = plain(head[2:])
            title, chapter = (title, words * (words != title)) if named else (words, "")
            named = True
            if not any(line.strip() for _, line in own[1:]):
                continue
            own[0] = first, f"#{head}"  # words under a title are a step of their own
        before = steps[-1].beats[-1] if steps else Beat()
        new = _steps_in(own, written[first - 1 : last], title, lessons, before)
        _doubt(new, own, lessons, source)
        more = f" (and {len(new) - 1} more)" if len(new) > 1 else ""
        opening = "" if head.startswith("#") or _lesson_step(head) else f"## {new[0].title}"
        opening = "---" if ruled and not steps and not is_rule(written[first - 1]) else opening
        pauses = [number for number, line in own if line == ". . ."]
        last = max(first, last)
        outline.append(Section(new[0].title + more, first, last, len(steps), opening, pauses))
        steps += _named([in_chapter(step, chapter) for step in new], steps)
        if len(steps) > MOST_STEPS or sum(len(step.beats) for step in steps) > MOST_BEATS:
            limits = f"{MOST_STEPS} steps and {MOST_BEATS:,} clicks"
            raise WalkError(first, f"A lecture can have {limits}. Split it here.")
        if time.thread_time() > deadline:
            raise WalkError(first, "The pictures up to here take too long. Split it here.")
    if not steps:
        raise WalkError(1, "There is no step yet. Begin one with ## and a title.")
    doubts = [Doubt(sorted(set(at)), message) for message, at in source.doubts.items()]
    return Lecture(
        title or (steps[0].title if ruled else UNTITLED),
        _with_images(steps, images.urls) if images.urls else steps,
        outline,
        sorted(doubts, key=lambda doubt: doubt.lines[0]),
        images.missing,
    )


def _doubt(steps: list[Step], own: Lines, lessons: Mapping[str, Lesson], source: Source) -> None:
    """Note the formulas that couldn't be typeset, and the settings that look misspelt."""

    def line_with(text: str) -> int:
        return next((number for number, line in own if text in line), own[0][0])

    for step in steps:
        for latex in dict.fromkeys(map(unescape, UNREAD.findall("".join(_texts(step))))):
            message = f"The formula “{latex[:40]}” can't be read, and is left out."
            source.doubt(line_with(latex), message)
        hers = not any("step=" in line for _, line in own)
        for key, meant in misspelt_settings(step, lessons).items() if hers else ():
            source.doubt(line_with(f"{key}="), f"“{key}” has no effect. Did you mean “{meant}”?")
    if "[formula]" in steps[0].title:
        source.doubt(own[0][0], "A formula in this title can't be read, and is left out.")


def _texts(value: object) -> Iterator[str]:
    """All the texts in a step, or in a part of one."""
    if isinstance(value, str):
        yield value
    elif is_dataclass(value) or isinstance(value, list | tuple):
        for part in value if isinstance(value, list | tuple) else vars(value).values():
            yield from _texts(part)


def _with_images(value: Any, urls: Mapping[str, str]) -> Any:
    """Steps, or a part of one, with each image's data in place of its name."""
    if isinstance(value, str):
        return _IMAGE.sub(lambda m: f'<img src="{urls[m[1]]}"' if m[1] in urls else m[0], value)
    if isinstance(value, list):
        return [_with_images(each, urls) for each in value]
    if isinstance(value, Step | Beat | Question | Option | Target):
        return replace(value, **{key: _with_images(v, urls) for key, v in vars(value).items()})
    return value


def images_in(steps: Sequence[Step]) -> list[str]:
    """The names of the images that these steps show, and that only her browser has."""
    return sorted(set(_IMAGE.findall("".join(_texts(list(steps))))))


def _lesson_step(line: str) -> tuple[str, dict[str, str]] | None:
    """The path and the query, if this line is a link to a lesson's step."""
    link = LINK.fullmatch(line.strip())
    values = dict(parse_qsl(link[2] or "")) if link else {}
    return (link[1], values) if link and "step" in values else None


def _starts(lines: Sequence[str]) -> list[int]:
    """Where each section begins: at a heading, or at a step's link that has no heading."""
    starts: list[int] = []
    bare = False  # nothing has followed the last step's heading
    for i, line, outside in outside_code(list(enumerate(lines))):
        heading = outside and HEADING.fullmatch(line)
        linked = outside and _lesson_step(line) and not bare
        if heading or linked or (line.strip() and not starts):
            starts.append(i)
        bare = line.startswith("## ") if heading else bare and not line.strip()
    return starts


def _steps_in(
    lines: Lines, written: list[str], title: str, lessons: Mapping[str, Lesson], before: Beat
) -> list[Step]:
    """One section's steps, from its tidied `lines`. A fault is looked for in those `written`."""
    first, head = lines[0]
    headed = head.startswith("## ")
    at = next((i for i, (_, line) in enumerate(lines) if line.strip() and i >= headed), 0)
    link = _lesson_step(lines[at][1])
    own = [*lines[:at], *lines[at + 1 :]] if link else lines
    (step,) = steps_in(
        [(first, head if headed and HEADING.fullmatch(head) else "## …"), *own[headed:]], before
    )
    step = replace(step, title=(plain(step.title) if headed else title) or UNTITLED)
    if not link:
        return [checked(step, lessons, written, first)]
    brought = _brought_in(*link, lessons, lines[at][0])
    if headed:
        brought[0] = replace(brought[0], title=step.title)
    if step.path is not None or any(replace(beat, html="") != Beat() for beat in step.beats):
        advice = "Only words can follow a lesson's step. For more, begin a step with ##."
        raise WalkError(lines[at][0] + 1, advice)
    last = brought[-1]
    added = [last.beats[-1].carried_on(beat.html) for beat in step.beats if beat.html]
    brought[-1] = replace(last, beats=[*last.beats, *added], notes=last.notes + step.notes)
    changed = link[1].keys() - _NOT_SETTINGS
    return [checked(brought[0], lessons, written, first) if changed else brought[0], *brought[1:]]


def _brought_in(
    path: str, values: Mapping[str, str], lessons: Mapping[str, Lesson], line: int
) -> list[Step]:
    """The step as the link has it or, with `chapter=1`, all of its chapter."""
    chosen = path in lessons and borrowed(lessons[path], values["step"], values.get("chapter"))
    if not chosen:
        raise WalkError(line, "No lesson has that step. Open the step, and use its Copy link.")
    step = chosen[0]
    if "chapter" not in values and step.path is not None:
        settings = {key: text for key, text in values.items() if key not in _NOT_SETTINGS}
        number = int(values["beat"]) if re.fullmatch(r"[1-9]\d?", values.get("beat", "")) else 1
        seen = step.beats[:number][-1]
        at = int(values["at"]) if re.fullmatch(r"[0-9]{1,7}", values.get("at", "")) else seen.at

        def changed(beat: Beat) -> Beat:
            """The link's settings take the place of those that it was copied from."""
            own = {k: v for k, v in settings.items() if beat.values.get(k) == seen.values.get(k)}
            moved = at if beat.at == seen.at else beat.at
            return replace(beat, values={**beat.values, **own}, at=moved)

        chosen = [replace(step, beats=[*map(changed, step.beats)])]
    return [replace(each, anchors=()) for each in chosen]


def _named(new: Sequence[Step], earlier: Sequence[Step]) -> list[Step]:
    """A step whose name is taken, or that has none, is named by its number."""
    taken = {step.name for step in earlier}
    names = {
        step.name: f"step-{i}" if step.name in taken or step.name.startswith("step-") else step.name
        for i, step in enumerate(new, len(earlier) + 1)
    }
    return [replace(s, name=names[s.name], guess=names.get(s.guess, s.guess)) for s in new]

"""From Markdown to steps."""

import re
from collections.abc import Sequence
from dataclasses import replace
from urllib.parse import parse_qsl

from variate_lab.inputs.formula import number
from variate_lab.stage.walk.lines import (
    FORMULA_KEYS,
    HELP_KEYS,
    KEYS,
    ROOM_KEYS,
    Line,
    Lines,
    Sorted,
    blaming,
    outside_code,
    sort_lines,
)
from variate_lab.stage.walk.questions import question_in
from variate_lab.stage.walk.steps import Beat, Sample, Step, WalkError
from variate_lab.stage.walk.tasks import task_in
from variate_lab.stage.walk.timing import seconds
from variate_lab.stage.walk.words import block, inline

HEADING = re.compile(r"(#{1,2}) +(\S.{0,200}?)(?: *\{#([a-z][a-z0-9-]{0,23})\})? *")
_EXERCISE = re.compile(r"exercises?: +((?:[a-z_]+\.[a-z_0-9]+[, ]*)+)")
_PAUSE, _NOTES, _OPTIONAL = ". . .", "notes:", " {optional}"


def read_steps(text: str) -> list[Step]:
    """The first `#` names the whole, each later one begins a chapter, and `##` begins a step."""
    return steps_in(list(enumerate(text.split("\n"), 1)), Beat())


def steps_in(numbered: Lines, before: Beat) -> list[Step]:
    """The steps in a part of a longer text, given the beat `before` it."""
    titles: list[str] = []
    sections: list[tuple[re.Match[str], str, int, Lines]] = []
    for at, line, plain in outside_code(numbered):
        heading = HEADING.fullmatch(line) if plain else None
        if heading and heading[1] == "#":
            titles.append(heading[2])
        elif heading:
            sections.append((heading, titles[-1] if len(titles) > 1 else "", at, []))
        elif sections:
            sections[-1][3].append((at, line))
        elif line.strip():
            raise WalkError(at, "This stands before the first step. Begin one with ## and a title.")
    steps: list[Step] = []
    for heading, chapter, at, lines in sections:
        name = heading[3] or f"step-{len(steps) + 1}"
        if any(step.name == name for step in steps):
            raise WalkError(at, f"An earlier step is called {name} too.")
        before = steps[-1].beats[-1] if steps else before
        step = _step(Step(name, heading[2], "", None, ()), lines, before)
        steps.append(in_chapter(replace(step, seconds=seconds(step)), chapter))
    return steps


def in_chapter(step: Step, heading: str) -> Step:
    """The step, as part of the chapter with this heading."""
    chapter = heading.removesuffix(_OPTIONAL).rstrip()
    return replace(step, chapter=chapter, optional=heading.endswith(_OPTIONAL))


def _sorted(groups: Sequence[Lines], has_task: bool) -> list[Sorted]:
    """Each beat's lines. Help needs a question or a task, and `alone:` needs a room."""
    plain = [sort_lines(group) for group in groups]
    keys = [*KEYS, *ROOM_KEYS * any(each.all("room") for each in plain), *["hint"] * has_task]
    found = []
    for group, each in zip(groups, plain, strict=True):
        if each.posed or each.options:
            found.append(sort_lines(group, [*keys, *HELP_KEYS]))
        else:  # "cdf: …" is a formula's answer under `ask:`, and elsewhere it is prose
            asks = bool(each.all("ask"))
            found.append(sort_lines(group, [*keys, *(*HELP_KEYS, *FORMULA_KEYS) * asks]))
    return found


def _exercises_in(lines: Lines) -> tuple[list[str], Lines]:
    """The kinds that lines such as `exercise: inversion.formula` name. Each becomes a link."""
    kinds, rest = [], []
    for at, line, plain in outside_code(lines):
        found = _EXERCISE.fullmatch(line.rstrip()) if plain else None
        names = re.findall(r"[\w.]+", found[1]) if found else []
        links = [f"[Try the exercise “{name}”](practice?n=1&only={name})." for name in names]
        kinds += names
        rest.append((at, " ".join(links) or line))
    return kinds, rest


def _step(step: Step, lines: Lines, before: Beat) -> Step:
    groups: list[Lines] = [[]]
    notes = ""
    exercises, lines = _exercises_in(lines)
    task, lines = task_in(lines, step.name)
    for i, (at, line, plain) in enumerate(outside_code(lines)):
        if plain and line.strip() == _NOTES:
            notes = block("\n".join(text for _, text in lines[i + 1 :]))
            break
        if plain and line.strip() == _PAUSE:
            groups.append([])
        else:
            groups[-1].append((at, line))
    first, *later = _sorted(groups, task is not None)
    beats = [_beat(first, _opening(first.link, before))]
    for each in later:
        if each.link:
            raise WalkError(each.link.number, "A step has one link, before its first pause.")
        beats.append(_beat(each, beats[-1].carried_on()))
    asking = [group for group, beat in zip(groups, beats, strict=True) if beat.question]
    if len(asking) > 1:
        raise WalkError(asking[1][0][0], "A step has one question at most. Begin another with ##.")
    rooms = [line for each in (first, *later) for line in each.all("room")]
    if rooms and (asking or not first.link):
        message = "The room's draws need a step with a link and no question."
        raise WalkError(rooms[0].number, message)
    if task and (asking or first.link):
        at = first.link.number if first.link else asking[0][0][0]
        raise WalkError(at, "A step with a task has its own picture, and no other question.")
    if task:
        hints = [inline(text) for each in (first, *later) for text in each.texts("hint")]
        task = replace(task, hints=hints)
    if beats[-1].question:
        beats.append(beats[-1].carried_on())  # the click that shows the answer
    return replace(
        step,
        path=first.link.key if first.link else None,
        beats=beats,
        notes=notes,
        anchors=re.findall(r"[a-z0-9-]+", first.text("anchors")),
        guess=first.text("guess"),
        sample=_sample(rooms[-1]) if rooms else None,
        task=task,
        exercises=exercises,
    )


def _sample(line: Line) -> Sample:
    kind, _, button = (part.strip() for part in line.text.partition("="))
    if kind == "uniforms":
        return Sample("uniforms", button or "Draw my number")
    if kind == "seeds":
        return Sample("seeds", button or "Run my study")
    raise WalkError(line.number, "Write “room: uniforms” or “room: seeds”.")


def _opening(link: Line | None, before: Beat) -> Beat:
    """Without a position, the draws stay if the settings do."""
    if not link:
        return Beat()
    values = dict(parse_qsl(link.text, keep_blank_values=True))
    values.pop("present", None)
    ring = zip("xy", values.pop("ring", "").split("_")[1:], strict=False)
    with blaming(link):
        point = {axis: number(place) for axis, place in ring if place}
    if "at" in values:
        return Beat(at=_count(link, values.pop("at")), values=values, move="jump", point=point)
    if values == before.values and before.at:
        return Beat(values=values, at=before.at)
    return Beat(values=values, at=1, move="jump")


def _beat(lines: Sorted, beat: Beat) -> Beat:
    for line in lines.instructions:
        with blaming(line):
            beat = _followed(line, beat)
    html, alone = block("\n".join(lines.words)), block("\n\n".join(lines.texts("alone")))
    return replace(beat, html=html, alone=alone, question=question_in(lines))


def _followed(line: Line, beat: Beat) -> Beat:
    """The beat as one instruction leaves it."""
    text, names = line.text, line.text.split()
    match line.key:
        case "show":
            return replace(beat, show=names)
        case "add":
            return replace(beat, show=[*beat.show, *names])
        case "hide":
            return replace(beat, show=[name for name in beat.show if name not in names])
        case "light":
            return replace(beat, light=names)
        case "axes":
            return replace(beat, axes={**beat.axes, **_pairs(text)})
        case "controls":
            return replace(beat, controls=_pairs(text))
        case "set":
            return replace(beat, values={**beat.values, **dict(parse_qsl(text, True))})
        case "at":
            return replace(beat, at=_count(line, text), move="jump", point={})
        case "play":
            return replace(beat, at=_count(line, text), move="play", point={})
        case "draw":
            return replace(beat, at=beat.at + 1, move="draw", point={})
        case "point":
            return replace(beat, point={key: number(x) for key, x in _pairs(text).items()})
        case "lines":
            return replace(beat, lines=[number(name) for name in names])
        case "alt":
            return replace(beat, alt=text)
        case "next":
            return replace(beat, next=text)
    return beat


def _pairs(text: str) -> dict[str, str]:
    """From "a = one; b", a's text and an empty one for b."""
    pairs: Sequence[tuple[str, str, str]] = [item.partition("=") for item in text.split(";")]
    return {key.strip(): value.strip() for key, _, value in pairs if key.strip()}


def _count(line: Line, text: str) -> int:
    if not re.fullmatch(r"[0-9]{1,7}", digits := text.strip().replace(",", "")):
        raise WalkError(line.number, "A position must be a whole number of draws, such as 200.")
    return int(digits)

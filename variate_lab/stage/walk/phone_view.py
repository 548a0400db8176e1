"""A step as a class's phones may know it: nothing beyond the click on show, and no answer."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from variate_lab.stage.walk.phone_film import CUT, Cut
from variate_lab.stage.walk.steps import Beat, Option, Question, Step, Target


def step_so_far(steps: Sequence[Step], index: int, beat: int) -> Step:
    """The step up to this beat. A guess that a later step puts to the test stays sealed."""
    step = steps[index]
    beats = [_with_cut(step, i) for i in range(beat + 1)]
    deferred = any(other.guess == step.name for other in steps)
    for i, each in enumerate(beats):
        if each.question and (i == beat or deferred):
            beats[i] = replace(each, question=_sealed(each.question))
    task = step.task and replace(step.task, hints=())
    return replace(step, beats=beats, notes="", task=task)


def next_beat(steps: Sequence[Step], index: int, beat: int) -> tuple[Step, int] | None:
    """Where the next click leads, if a phone may fetch its film early: not past a question."""
    later = [(step, i) for step in steps[index : index + 2] for i in range(len(step.beats))]
    coming = later[beat + 1 : beat + 2]
    hidden = not coming or coming[0][0].path is None or steps[index].beats[beat].question
    return None if hidden else coming[0]


def link_to(step: Step, beat: int) -> dict[str, Any]:
    """What a phone asks for, to get a beat's film."""
    shown = _with_cut(step, beat)
    return {"path": step.path, "values": {**shown.values, "at": str(max(shown.at, 1))}}


def _with_cut(step: Step, index: int) -> Beat:
    """A beat that shows more has other settings, so the player fetches its film anew."""
    beat = step.beats[index]
    return replace(beat, values={**beat.values, CUT: Cut.of(step, index).name})


def _sealed(question: Question) -> Question:
    """Only the right shape is written at its true height, so every shape is given its area."""
    area = next((sum(option.heights) for option in question.options if option.right), 0)
    options = [
        Option(each.html, False, "", [round(h * area / sum(each.heights), 5) for h in each.heights])
        for each in question.options
    ]
    table = question.formula  # a class's answers are numbers, so that they can be charted
    at = f" Give its value at {table.variable} = {table.probe:.9g}." if table else ""
    return Question(
        question.kind,
        question.prompt + at,
        options,
        targets=[Target(0, 0, name=target.name) for target in question.targets if target.name],
        panel=question.panel,
        axis=question.axis,
        span=question.span,
        large=question.large,
        poll=True,
    )

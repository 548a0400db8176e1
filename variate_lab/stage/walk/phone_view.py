"""A step as a class's phones may know it: nothing beyond the click on show, and no answer."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from variate_lab.stage.walk.steps import Option, Question, Step, Target


def step_so_far(steps: Sequence[Step], index: int, beat: int) -> Step:
    """The step up to this beat. A guess that a later step puts to the test stays sealed."""
    step = steps[index]
    beats = list(step.beats[: beat + 1])
    deferred = any(other.guess == step.name for other in steps)
    for i, each in enumerate(beats):
        if each.question and (i == beat or deferred):
            beats[i] = replace(each, question=_sealed(each.question))
    return replace(step, beats=beats, notes="")


def next_link(steps: Sequence[Step], index: int, beat: int) -> dict[str, Any] | None:
    """The next click's picture, for a phone to fetch early, unless it may answer a question."""
    here = steps[index].beats[beat]
    later = [(step.path, each) for step in steps[index : index + 2] for each in step.beats]
    for path, coming in later[beat + 1 : beat + 2]:
        same = (path, coming.values) == (steps[index].path, here.values)
        if path is not None and not (same or here.question):
            return {"path": path, "values": {**coming.values, "at": str(max(coming.at, 1))}}
    return None


def _sealed(question: Question) -> Question:
    """Only the right shape is written at its true height, so every shape is given its area."""
    area = next((sum(option.heights) for option in question.options if option.right), 0)
    options = [
        Option(each.html, False, "", [round(h * area / sum(each.heights), 5) for h in each.heights])
        for each in question.options
    ]
    return Question(
        question.kind,
        question.prompt,
        options,
        targets=[Target(0, 0, name=target.name) for target in question.targets if target.name],
        panel=question.panel,
        axis=question.axis,
        span=question.span,
        large=question.large,
        poll=True,
    )

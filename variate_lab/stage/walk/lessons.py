"""Each lesson's own steps."""

import json
from dataclasses import asdict, replace
from functools import cache

from variate_lab.stage.lesson import Lesson
from variate_lab.stage.walk.reader import read_steps
from variate_lab.stage.walk.steps import Step


@cache
def steps_of(lesson: Lesson) -> tuple[Step, ...]:
    """The steps in its walk.md, if it has one."""
    if not (lesson.folder / "walk.md").exists():
        return ()
    return tuple(_named(step, lesson) for step in read_steps(lesson.reading("walk")))


def _named(step: Step, lesson: Lesson) -> Step:
    """The task of the step `write-table` in the lesson `discrete` is called `discrete.table`."""
    name = f"{lesson.path}.{step.name.removeprefix('write-').replace('-', '_')}"
    return replace(step, task=replace(step.task, name=name)) if step.task else step


@cache
def steps_json(lesson: Lesson) -> str:
    """The steps as the player reads them."""
    return json.dumps([asdict(step) for step in steps_of(lesson)], separators=(",", ":"))

"""Each lesson's own steps."""

import json
import tomllib
from dataclasses import asdict, replace
from functools import cache
from pathlib import Path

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
def released_chapters(path: str) -> list[list[str]]:
    """The names of the steps in each chapter that the lesson had in version 0.1."""
    text = Path(__file__).with_name("chapters-0.1.toml").read_text(encoding="utf-8")
    return [names.split() for names in tomllib.loads(text).get(path, {}).values()]


def borrowed(lesson: Lesson, name: str, chapter: str | None) -> list[Step]:
    """The step that a lecture names, or its chapter, or nothing if there is no such step.

    A stored lecture must stay as it was when a lesson is regrouped. So a number counts the steps of
    version 0.1, and a chapter is that version's unless it is the "current" one.
    """
    steps = {step.name: step for step in steps_of(lesson)}
    released = released_chapters(lesson.path)
    order = [each for names in released for each in names] or list(steps)
    step = steps.get({str(i): each for i, each in enumerate(order, 1)}.get(name, name))
    if not step or chapter is None:
        return [step] if step else []
    for names in released:
        if step.name in names and chapter != "current":
            return [steps[each] for each in names]
    return [each for each in steps.values() if each.chapter == step.chapter]


@cache
def steps_json(lesson: Lesson) -> str:
    """The steps as the player reads them."""
    return json.dumps([asdict(step) for step in steps_of(lesson)], separators=(",", ":"))

"""Each lesson's own steps."""

import json
from dataclasses import asdict
from functools import cache

from variate_lab.stage.lesson import Lesson
from variate_lab.stage.walk.reader import read_steps
from variate_lab.stage.walk.steps import Step


@cache
def steps_of(lesson: Lesson) -> tuple[Step, ...]:
    """The steps in its walk.md, if it has one."""
    if not (lesson.folder / "walk.md").exists():
        return ()
    return tuple(read_steps(lesson.reading("walk")))


@cache
def steps_json(lesson: Lesson) -> str:
    """The steps as the player reads them."""
    return json.dumps([asdict(step) for step in steps_of(lesson)], separators=(",", ":"))

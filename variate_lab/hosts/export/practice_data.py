"""Mistakes, exercises and the course as the data that `player/practice/` shows, in any host."""

from collections.abc import Iterable
from dataclasses import asdict
from functools import cache, lru_cache
from typing import Any

from variate_lab.hosts.export.exercise_data import exercise_data
from variate_lab.stage.exercises.answers import Verdict
from variate_lab.stage.exercises.exercise import Kind, exercise_of, kinds_of
from variate_lab.stage.exercises.formula_check import check_chart
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.markup import html_of, mathml
from variate_lab.stage.mistakes import FaultySampler, mistakes_of
from variate_lab.stage.mistakes.comparison import body_of
from variate_lab.stage.walk.lessons import steps_of
from variate_lab.stage.walk.words import inline

Data = dict[str, Any]
POOL = 12  # exercises of each kind, which are the app's own first ones
TASKS_TITLE = "Write it yourself"
TASKS_SENTENCE = (
    "Write a sampler in Python or R. It runs in your browser, and is played and judged."
)


def outline_of(lessons: Iterable[Lesson]) -> list[Data]:
    """What a browser needs to say how far a student has come."""
    return [
        {
            "path": lesson.path,
            "title": lesson.title,
            "steps": [
                {"name": step.name, "optional": step.optional or step.needs_room}
                for step in steps_of(lesson)
            ],
            "kinds": [kind.name for kind in kinds_of(lesson)],
        }
        for lesson in lessons
    ]


def tasks_data(lessons: Iterable[Lesson]) -> list[Data]:
    """Each lesson's tasks, with their words."""
    tasks = {
        lesson.title: [
            {"title": s.title, "html": "".join(b.html for b in s.beats), "task": asdict(s.task)}
            for s in steps_of(lesson)
            if s.task
        ]
        for lesson in lessons
    }
    return [{"title": title, "tasks": some} for title, some in tasks.items() if some]


def kind_data(kind: Kind) -> Data:
    return {"name": kind.name, "title": kind.title, "edition": kind.edition}


@lru_cache(maxsize=256)
def card_data(kind: Kind, seed: int) -> Data:
    data, made = asdict(exercise_data(kind, seed)), exercise_of(kind, seed)
    if made.stage:
        watch = f"Predict first. Then [open it on stage]({made.stage}) and press Play. {made.watch}"
        data["question"] += html_of(watch)
    return data


def verdict_data(verdict: Verdict) -> Data:
    fit = "follows" if verdict.mark == "valid" else "departs from"
    figure = verdict.check and {
        "chart": check_chart(verdict.check),
        "label": f"Your formula's histogram {fit} the target's density.",
        "caption": verdict.check.caption,
    }
    return {
        "mark": verdict.mark,
        "words": inline(verdict.words),
        "read_as": verdict.read_as and mathml(verdict.read_as),
        "problem": verdict.problem,
        "figure": figure,
    }


@cache
def mistakes_data(lesson: Lesson) -> list[Data]:
    """All that is shown before a prediction, which needs no sampler to be run."""
    return [
        {
            "title": mistake.title,
            "question": html_of(mistake.question),
            "options": [inline(option) for option in mistake.options],
            "answer": mistake.options.index(mistake.answer),
            "explanation": html_of(mistake.explanation),
            "code": [
                html_of(f"```python\n{body_of(sampler)}```")
                for sampler in (mistake.comparison.right, mistake.comparison.wrong)
            ],
        }
        for mistake in mistakes_of(lesson)
    ]


def figures_of(mistake: FaultySampler) -> list[Data]:
    """What the right sampler and the mistaken one give."""
    return [
        {"chart": each.chart, "label": f"Chart of the {side} code's output.", "caption": each.words}
        for side, each in zip(("right", "mistaken"), mistake.comparison.outcomes, strict=True)
    ]


def practice_of(lesson: Lesson) -> Data:
    """Its mistakes and exercises, prepared for a page that has no server."""
    pools = {kind.name: [card_data(kind, i + 1) for i in range(POOL)] for kind in kinds_of(lesson)}
    return {
        "lesson": lesson.path,
        "mistakes": mistakes_data(lesson),
        "figures": [figures_of(mistake) for mistake in mistakes_of(lesson)],
        "kinds": [kind_data(kind) | {"seeds": POOL} for kind in kinds_of(lesson)],
        "pools": pools,
    }

"""A lesson's mistakes and exercises, as the data that `player/site_practice.js` shows."""

from dataclasses import asdict
from typing import Any

from variate_lab.hosts.export.exercise_data import ExerciseData, exercise_data
from variate_lab.stage.exercises.exercise import Kind, kinds_of
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.markup import html_of
from variate_lab.stage.mistakes import FaultySampler, mistakes_of
from variate_lab.stage.walk.words import inline

POOL = 12  # exercises of each kind


def pool_of(kind: Kind) -> list[ExerciseData]:
    """The first seeds' exercises, which are the app's own, unless only the app can judge them."""
    pool = [exercise_data(kind, seed) for seed in range(1, POOL + 1)]
    return [exercise for exercise in pool if not exercise.needs_app]


def practice_of(lesson: Lesson) -> dict[str, Any]:
    kinds = [
        {"title": kind.title, "pool": [_exercise(each) for each in pool_of(kind)]}
        for kind in kinds_of(lesson)
    ]
    return {"mistakes": [_mistake(mistake) for mistake in mistakes_of(lesson)], "kinds": kinds}


def _exercise(exercise: ExerciseData) -> dict[str, Any]:
    data = asdict(exercise)
    for part in data["parts"]:
        for mistake in part["mistakes"]:
            mistake["feedback"] = inline(mistake["feedback"])
    if exercise.stage:
        data["question"] += f"\n\nPredict first. Then [open it on stage]({exercise.stage})."
        data["question"] += f" {exercise.watch}"
    return data | {text: html_of(data[text]) for text in ("question", "hint", "solution")}


def _mistake(mistake: FaultySampler) -> dict[str, Any]:
    return {
        "title": mistake.title,
        "question": html_of(mistake.question),
        "options": [inline(option) for option in mistake.options],
        "answer": mistake.options.index(mistake.answer),
        "explanation": html_of(mistake.explanation),
        "sides": [
            {"code": html_of(f"```python\n{o.code}```"), "chart": o.chart, "words": o.words}
            for o in mistake.comparison.outcomes
        ],
    }

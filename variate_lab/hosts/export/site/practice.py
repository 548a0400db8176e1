"""A lesson's mistakes and exercises, prepared for a page that has no server."""

from variate_lab.hosts.export.exercise_data import exercise_data
from variate_lab.hosts.export.practice_data import (
    Data,
    card_data,
    figures_of,
    kind_data,
    mistakes_data,
)
from variate_lab.stage.exercises.exercise import Kind, kinds_of
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.mistakes import mistakes_of

POOL = 12  # exercises of each kind


def _pool_of(kind: Kind) -> list[Data]:
    """The first seeds' exercises, which are the app's own, unless only the app can judge them."""
    seeds = range(1, POOL + 1)
    if any(exercise_data(kind, seed).needs_app for seed in seeds):
        return []
    return [card_data(kind, seed) for seed in seeds]


def practice_of(lesson: Lesson) -> Data:
    pools = {kind.name: _pool_of(kind) for kind in kinds_of(lesson)}
    return {
        "lesson": lesson.path,
        "mistakes": mistakes_data(lesson),
        "figures": [figures_of(mistake) for mistake in mistakes_of(lesson)],
        "kinds": [kind_data(kind) | {"seeds": len(pools[kind.name])} for kind in kinds_of(lesson)],
        "pools": pools,
    }

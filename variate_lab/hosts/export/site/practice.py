"""A lesson's mistakes and exercises, prepared for a page that has no server."""

from variate_lab.hosts.export.practice_data import (
    Data,
    card_data,
    figures_of,
    kind_data,
    mistakes_data,
)
from variate_lab.stage.exercises.exercise import kinds_of
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.mistakes import mistakes_of

POOL = 12  # exercises of each kind, which are the app's own first ones


def practice_of(lesson: Lesson) -> Data:
    pools = {
        kind.name: [card_data(kind, seed + 1) for seed in range(POOL)] for kind in kinds_of(lesson)
    }
    return {
        "lesson": lesson.path,
        "mistakes": mistakes_data(lesson),
        "figures": [figures_of(mistake) for mistake in mistakes_of(lesson)],
        "kinds": [kind_data(kind) | {"seeds": POOL} for kind in kinds_of(lesson)],
        "pools": pools,
    }

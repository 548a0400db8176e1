"""An exercise, and a kind: the recipe that makes one for every seed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from variate_lab.stage.exercises.answers import Part
from variate_lab.stage.exercises.dice import Dice
from variate_lab.stage.lesson import Lesson

_MOST_TRIES = 1000


@dataclass(frozen=True)
class Exercise:
    """Its texts are Markdown. A prediction has the address of the `stage` that will test it.

    `watch` says where to look on that stage, if that isn't plain. A stuck student gets one
    `hint` after another, and then the `solution` a paragraph at a time.
    """

    question: str
    parts: Sequence[Part]
    hint: str | Sequence[str]
    solution: str
    stage: str = ""
    watch: str = ""

    @property
    def hints(self) -> tuple[str, ...]:
        return (self.hint,) if isinstance(self.hint, str) else tuple(self.hint)

    @property
    def asks(self) -> tuple[str, ...]:
        """All that the student is given."""
        return self.question, *(part.label for part in self.parts)


@dataclass(frozen=True)
class Kind:
    """`name` is "lesson.word", as in links and in progress.

    `make` may return None to be asked again. A kind joins the sets of its `edition` and later.
    """

    name: str
    title: str
    make: Callable[[Dice], Exercise | None]
    edition: int = 1

    @property
    def lesson(self) -> str:
        return self.name.partition(".")[0]


@lru_cache(maxsize=512)
def exercise_of(kind: Kind, seed: int) -> Exercise:
    """The first that the seed's dice give in which no mistake could pass for another answer."""
    dice = Dice(kind.name, seed)
    for _ in range(_MOST_TRIES):
        exercise = kind.make(dice)
        if exercise and all(part.fair for part in exercise.parts):
            return exercise
    raise RuntimeError(f"{kind.name} made no fair exercise from the seed {seed}.")


@cache
def kinds_of(lesson: Lesson) -> tuple[Kind, ...]:
    """The `KINDS` in the lesson's exercises.py, if it has one."""
    module = lesson.module("exercises")
    return tuple(module.KINDS) if module else ()

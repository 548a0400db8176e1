"""A set of exercises in several versions, so that neighbours get different numbers."""

from collections.abc import Sequence
from dataclasses import dataclass
from hashlib import sha256
from itertools import count

from sampling import InputError
from variate_lab.hosts.export.exercise_data import ExerciseData, exercise_data
from variate_lab.stage.exercises.exercise import Kind, exercise_of
from variate_lab.stage.exercises.sets import MOST_EXERCISES, SEEDS, ExerciseSet

MOST_VERSIONS = 30
_MOST_REPEATS = 40  # in a row, after which a kind is taken to have no other question


@dataclass(frozen=True)
class Homework:
    """`versions[0]` is the set as its link gives it. Each version has the same kinds in order."""

    chosen: ExerciseSet
    versions: Sequence[Sequence[ExerciseData]]

    @property
    def title(self) -> str:
        return f"Variate Lab, set {code_of(self.chosen)}"

    def for_platform(self) -> dict[int, list[ExerciseData]]:
        """Under its number, the different variants of each exercise that a platform can mark."""
        found = {
            number: list({each.seed: each for each in variants}.values())
            for number, variants in enumerate(zip(*self.versions, strict=True), 1)
            if not any(each.needs_app for each in variants)
        }
        if not found:
            raise InputError("Every exercise here asks for a formula, which only the app can mark.")
        return found


def code_of(chosen: ExerciseSet) -> str:
    """Matches a sheet with its key. The seed itself would lead students to the solutions."""
    return sha256(chosen.query.encode()).hexdigest()[:6]


def homework(chosen: ExerciseSet, kinds: Sequence[Kind], versions: int) -> Homework:
    """A version doesn't depend on how many there are, so a key fits any earlier sheet."""
    if not 1 <= versions <= MOST_VERSIONS:
        raise InputError(f"The number of versions must be from 1 to {MOST_VERSIONS}.")
    items = chosen.exercises(kinds)
    dealt = {
        kind: iter(_deal(kind, [seed for each, seed in items if each is kind], versions))
        for kind in dict(items)
    }
    rows = [[exercise_data(kind, next(dealt[kind])) for kind, _ in items] for _ in range(versions)]
    return Homework(chosen, rows)


def _deal(kind: Kind, own: list[int], versions: int) -> list[int]:
    """Seeds for version after version. No question returns until all have been asked."""
    wanted, seeds = len(own) * versions, list(own)
    asked, repeats = {exercise_of(kind, seed).asks for seed in own}, 0
    further = count(own[0] + MOST_EXERCISES * SEEDS, SEEDS)  # beyond those of any set
    while len(seeds) < wanted and repeats < _MOST_REPEATS:
        asks = exercise_of(kind, seed := next(further)).asks
        repeats = repeats + 1 if asks in asked else 0
        if not repeats:
            asked.add(asks)
            seeds.append(seed)
    # Each round starts one further on, lest a place get the same question in every version.
    shift = len(own) > 1
    return [seeds[(i + shift * (i // len(seeds))) % len(seeds)] for i in range(wanted)]

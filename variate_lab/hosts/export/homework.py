"""Homework: a practice set's kinds of exercise, in several versions with secret numbers.

The numbers come from a secret of 128 bits, which is written only in the key's link. Each
exercise's seed and the homework's code are keyed hashes of the secret, so neither leads back to it.
"""

import hmac
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count, permutations
from secrets import token_bytes

from sampling import InputError
from variate_lab.hosts.export.exercise_data import ExerciseData, exercise_data, without_formulas
from variate_lab.stage.exercises.exercise import Kind, exercise_of
from variate_lab.stage.exercises.sets import ExerciseSet

MOST_VERSIONS = 30
LINK_KEY = "homework"
_MOST_REPEATS = 40  # in a row, after which a kind is taken to have no other question


@dataclass(frozen=True)
class HomeworkSource:
    """All that a homework is made from. Left to itself, it draws a new secret."""

    chosen: ExerciseSet
    secret: bytes = field(default_factory=lambda: token_bytes(16), repr=False)

    def _hash(self, purpose: str) -> bytes:
        return hmac.digest(self.secret, f"{self.chosen.query}/{purpose}".encode(), "sha256")

    @property
    def code(self) -> str:
        """Matches a sheet with its key. Students may see it."""
        return self._hash("code").hex()[:6]

    @property
    def query(self) -> str:
        """What the key's link says. The code in it shows whether the rest was copied whole."""
        return f"{self.chosen.query}&{LINK_KEY}={self.code}-{self.secret.hex()}"

    def seeds(self, kind: Kind) -> Iterator[int]:
        """Endless seeds of 256 bits, far beyond any that a practice link can name."""
        return (int.from_bytes(self._hash(f"{kind.name}/{i}")) for i in count())


def read_source(chosen: ExerciseSet, text: str) -> HomeworkSource:
    """The homework of a key's link, whose `LINK_KEY` has this text."""
    if found := re.fullmatch("([0-9a-f]{6})-([0-9a-f]{32})", text.strip().lower()):
        source = HomeworkSource(chosen, bytes.fromhex(found[2]))
        if source.code == found[1]:
            return source
    raise InputError(
        "This homework's link was cut short or changed. Open the key's file and click its link."
    )


@dataclass(frozen=True)
class Homework:
    """Every version has the same kinds of question, in the same order.

    The `code` matches a sheet with its key. A set's homework has the `query` that makes it again,
    and a lecture's has each version's `introductions`, in HTML.
    """

    title: str
    code: str
    versions: Sequence[Sequence[ExerciseData]]
    query: str = ""
    introductions: Sequence[str] = ()

    def for_platform(self) -> dict[int, list[ExerciseData]]:
        """Under its number, the different variants of each exercise, as a platform takes them."""
        return {
            number: [*map(without_formulas, {each.seed: each for each in variants}.values())]
            for number, variants in enumerate(zip(*self.versions, strict=True), 1)
        }


def check_versions(versions: int) -> None:
    if not 1 <= versions <= MOST_VERSIONS:
        raise InputError(f"The number of versions must be from 1 to {MOST_VERSIONS}.")


def homework(source: HomeworkSource, kinds: Sequence[Kind], versions: int) -> Homework:
    """A version doesn't depend on how many there are, so a key fits any earlier sheet."""
    check_versions(versions)
    items = source.chosen.exercises(kinds)
    dealt = {}
    for kind in dict(items):
        practice = [seed for each, seed in items if each is kind]
        dealt[kind] = iter(deal(kind, source.seeds(kind), len(practice), versions, practice))
    rows = [[exercise_data(kind, next(dealt[kind])) for kind, _ in items] for _ in range(versions)]
    return Homework(f"Variate Lab, homework {source.code}", source.code, rows, source.query)


def deal(
    kind: Kind, further: Iterator[int], places: int, versions: int, practice: Iterable[int] = ()
) -> list[int]:
    """Seeds for the kind's places, version after version. No question returns early.

    Students may have seen the solutions of the set's own `practice` seeds, so those questions
    come last.
    """
    wanted, repeats = places * versions, 0
    practised = {exercise_of(kind, seed).asks for seed in practice}
    fresh: dict[tuple[str, ...], int] = {}
    seen: dict[tuple[str, ...], int] = {}
    while len(fresh) < wanted and repeats < _MOST_REPEATS:
        asks = exercise_of(kind, seed := next(further)).asks
        found = seen if asks in practised else fresh
        repeats += 1
        if asks not in found and not _turns_on_a_comma(exercise_data(kind, seed)):
            found[asks], repeats = seed, 0
    seeds = [*fresh.values(), *seen.values()] or [seed]
    # Each round starts one further on, so that no place gets the same question in every version.
    shift = places > 1
    return [seeds[(i + shift * (i // len(seeds))) % len(seeds)] for i in range(wanted)]


def _turns_on_a_comma(exercise: ExerciseData) -> bool:
    """Whether one known answer is a thousand times another. Moodle can't tell 3,600 from 3.6."""
    return any(
        abs(float(large.value) / 1000 - float(small.value))
        <= large.tolerance / 1000 + small.tolerance
        for part in exercise.parts
        if part.type == "number"
        for large, small in permutations([part.right, *part.mistakes], 2)
    )

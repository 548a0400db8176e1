"""A mixed set of exercises, and the link that gives everyone the same one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from urllib.parse import urlencode

from variate_lab.stage.exercises.dice import Dice
from variate_lab.stage.exercises.exercise import Kind

SEEDS = 1_000_000
MOST_EXERCISES = 40


@dataclass(frozen=True)
class ExerciseSet:
    """What a link to /practice says. `only` names lessons or kinds, and none means all."""

    seed: int = 1000  # well past the first few, which the lessons set
    n: int = 8
    only: tuple[str, ...] = ()
    edition: int = 1

    @property
    def values(self) -> dict[str, str]:
        values = {"seed": str(self.seed), "n": str(self.n), "edition": str(self.edition)}
        return values | ({"only": ",".join(self.only)} if self.only else {})

    @property
    def query(self) -> str:
        return urlencode(self.values, safe=",")

    def exercises(self, kinds: Sequence[Kind]) -> list[tuple[Kind, int]]:
        """Each one's kind and seed. Lessons take turns, and so do the kinds within each.

        The first k don't depend on n.
        """
        decks: dict[str, list[Kind]] = {}
        for kind in sorted(kinds, key=lambda kind: kind.name):
            wanted = not self.only or kind.name in self.only or kind.lesson in self.only
            if wanted and kind.edition <= self.edition:
                decks.setdefault(kind.lesson, []).append(kind)
        dice = Dice("practice", self.seed)
        order = dice.shuffled(dice.shuffled(deck) for deck in decks.values())
        chosen = []
        for i in range(self.n):
            turn, lesson = divmod(i, len(order))
            repeat, place = divmod(turn, len(order[lesson]))
            chosen.append((order[lesson][place], self.seed + repeat * SEEDS))
        return chosen


def newest_edition(kinds: Sequence[Kind]) -> int:
    return max(kind.edition for kind in kinds)


def read_set(values: Mapping[str, str], kinds: Sequence[Kind]) -> tuple[ExerciseSet, list[str]]:
    """The set that a link asks for, and a notice for each value that gave way to its default."""
    notices = []

    def whole(key: str, default: int, least: int, most: int) -> int:
        text = values.get(key, str(default)).strip()
        if text.isascii() and text.isdigit() and len(text) < 20 and least <= int(text) <= most:
            return int(text)
        allowed = f"a whole number from {least} to {most:,}" if least < most else least
        notices.append(f"The link's “{key}” must be {allowed}, so {default} is used.")
        return default

    seed = whole("seed", ExerciseSet.seed, 0, SEEDS - 1)
    n = whole("n", ExerciseSet.n, 1, MOST_EXERCISES)
    named = {name.strip() for name in values.get("only", "").split(",")} - {""}
    # With no edition, a link means the first that has all that it names.
    firsts = [
        min((k.edition for k in kinds if name in (k.name, k.lesson)), default=1) for name in named
    ]
    edition = whole("edition", max(firsts, default=1), 1, newest_edition(kinds))
    known = {name for k in kinds if k.edition <= edition for name in (k.name, k.lesson)}
    if named - known:
        notices.append("The link's “only” names a lesson or kind that isn't here. It is left out.")
    return ExerciseSet(seed, n, tuple(sorted(named & known)), edition), notices

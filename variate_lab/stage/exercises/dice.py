"""The choices that make an exercise. All come from `Uniforms`, whose draws never change."""

from collections.abc import Iterable, Sequence
from hashlib import sha256
from itertools import pairwise
from typing import TypeVar

from sampling import Uniforms

T = TypeVar("T")


class Dice:
    """A stream of its own for each name and seed, so that no kind of exercise disturbs another."""

    def __init__(self, name: str, seed: int) -> None:
        digest = sha256(f"{name}/{seed}".encode()).digest()
        # Practice has always used 64 bits of it. Homework's long seeds fill the generator's 128.
        self._uniforms = Uniforms(int.from_bytes(digest if seed >= 2**64 else digest[:8]))

    def whole(self, low: int, high: int) -> int:
        """From low to high, both included."""
        return low + int(self._uniforms.take(1)[0] * (high - low + 1))

    def hundredths(self, low: int = 3, high: int = 97) -> float:
        """A number with two decimals, as a uniform in an exam has."""
        return self.whole(low, high) / 100

    def pick(self, options: Sequence[T]) -> T:
        return options[self.whole(0, len(options) - 1)]

    def shuffled(self, items: Iterable[T]) -> list[T]:
        left = list(items)
        return [left.pop(self.whole(0, len(left) - 1)) for _ in range(len(left))]

    def rising(self, count: int, low: int, high: int) -> list[int]:
        """Different whole numbers from low to high, in order."""
        return sorted(self.shuffled(range(low, high + 1))[:count])

    def shares(self, count: int, total: int) -> list[int]:
        """Whole numbers above 0 that add up to the total."""
        return [b - a for a, b in pairwise([0, *self.rising(count - 1, 1, total - 1), total])]

"""A cache with a limit on its size, for any thread."""

import threading
import time
from collections import OrderedDict
from collections.abc import Hashable
from typing import Any, Generic, TypeVar
from weakref import WeakSet

T = TypeVar("T")
_all: "WeakSet[BoundedCache[Any]]" = WeakSet()


def drop_idle(seconds: float) -> None:
    """Drop from every cache what hasn't been used for this long."""
    for cache in list(_all):
        cache.drop_idle(seconds)


class BoundedCache(Generic[T]):
    """What was used longest ago goes first. Sizes are in any one unit."""

    def __init__(self, most: int) -> None:
        self._most, self._size = most, 0
        self._kept: OrderedDict[Hashable, tuple[T, int, float]] = OrderedDict()
        self._lock = threading.Lock()
        _all.add(self)

    def get(self, key: Hashable) -> T | None:
        with self._lock:
            if key not in self._kept:
                return None
            value, size, _ = self._kept.pop(key)
            self._kept[key] = value, size, time.monotonic()
            return value

    def put(self, key: Hashable, value: T, size: int) -> None:
        with self._lock:
            if size <= self._most and key not in self._kept:
                self._shrink(self._most - size)
                self._kept[key] = value, size, time.monotonic()
                self._size += size

    def make_room(self, size: int) -> None:
        """For something so large that it shouldn't be made beside what it will displace."""
        with self._lock:
            self._shrink(self._most - size)

    def drop_idle(self, seconds: float) -> None:
        with self._lock:
            since = time.monotonic() - seconds
            self._shrink(sum(size for _, size, used in self._kept.values() if used > since))

    def _shrink(self, most: int) -> None:
        while self._kept and self._size > most:
            self._size -= self._kept.popitem(last=False)[1][1]

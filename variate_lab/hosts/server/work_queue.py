"""Work takes turns, so that a room that does one thing at once can't stall the server.

There are three queues, and work in one never waits for work in another. Each serves in order of
arrival, as adjusted by the `Asker`. A route uses one like this:

    try:
        result = await HEAVY.run(lambda: work(...))
    except Busy:
        ...
"""

import asyncio
import sys
import threading
import time
from collections.abc import Callable, Hashable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, TypeVar

T = TypeVar("T")

# A film gives up the interpreter lock hundreds of times, and behind a long job in pure Python it
# would wait the usual 5 ms to get it back each time.
sys.setswitchinterval(0.0005)


class Busy(Exception):
    """The queue is full. Asking again a moment later may succeed."""


@dataclass(frozen=True)
class Asker:
    """The lecturer goes `first`. Others count as having come `head_start` seconds earlier."""

    first: bool = False
    head_start: float = 0


ANYONE = Asker()


@dataclass(eq=False)
class _Job:
    rank: tuple[bool, float]
    key: Hashable
    called: Future[None] = field(default_factory=Future)
    result: Future[Any] = field(default_factory=Future)


class WorkQueue:
    """When it is full, the job that would go last is turned away, even if it came earlier."""

    def __init__(self, at_once: int, most_waiting: int) -> None:
        self._free, self._most_waiting = at_once, most_waiting
        self._threads = ThreadPoolExecutor(at_once)
        self._lock = threading.Lock()
        self._waiting: list[_Job] = []
        self._unfinished: dict[Hashable, _Job] = {}

    async def run(self, work: Callable[[], T], asker: Asker = ANYONE, key: Hashable = None) -> T:
        """Do the work on a thread in its turn, or raise `Busy`.

        While work with the same `key` is waiting or running, that one's result is shared.
        """
        job, new = self._join(asker, key)

        def serve() -> None:
            try:
                with self._serving(job):
                    result = work()
            except BaseException as error:
                job.result.set_exception(error)
            else:
                job.result.set_result(result)

        def start(called: Future[None]) -> None:
            if called.exception():
                job.result.set_exception(Busy())
            else:
                self._threads.submit(serve)

        if new:
            job.result.set_running_or_notify_cancel()  # so that no one sharer can cancel it
            job.called.add_done_callback(start)
            self._call_next()
        result: T = await asyncio.wrap_future(job.result)
        return result

    @contextmanager
    def turn(self, asker: Asker = ANYONE) -> Iterator[None]:
        """Block this thread until its turn, which lasts for the block, or raise `Busy`."""
        job, _ = self._join(asker, None)
        self._call_next()
        job.called.result()
        with self._serving(job):
            yield

    def _join(self, asker: Asker, key: Hashable) -> tuple[_Job, bool]:
        rank = not asker.first, time.monotonic() - asker.head_start
        with self._lock:
            if job := self._unfinished.get(key):
                job.rank = min(job.rank, rank)
                return job, False
            job = _Job(rank, key)
            self._waiting.append(job)
            if key is not None:
                self._unfinished[key] = job
            return job, True

    def _call_next(self) -> None:
        with self._lock:
            self._waiting.sort(key=lambda job: job.rank)
            called, rest = self._waiting[: self._free], self._waiting[self._free :]
            self._waiting, refused = rest[: self._most_waiting], rest[self._most_waiting :]
            self._free -= len(called)
            for job in refused:
                self._unfinished.pop(job.key, None)
        for job in called:
            job.called.set_result(None)
        for job in refused:
            job.called.set_exception(Busy())

    @contextmanager
    def _serving(self, job: _Job) -> Iterator[None]:
        try:
            yield
        finally:
            with self._lock:
                self._unfinished.pop(job.key, None)
                self._free += 1
            self._call_next()


# Two at once, so that one film that is slower than it looked holds up nobody.
QUICK = WorkQueue(at_once=2, most_waiting=256)
# One at a time, since a film of a million draws takes up to 300 MB.
HEAVY = WorkQueue(at_once=1, most_waiting=32)
# A lecturer waits for her lecture to be read, so that can't queue behind a download. It may take
# seconds, so it can't hold up the quick films either.
LECTURES = WorkQueue(at_once=1, most_waiting=32)

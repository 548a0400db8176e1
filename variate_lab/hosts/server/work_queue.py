"""Work takes turns, so that a room that does one thing at once can't stall the server.

There are three queues, and work in one never waits for work in another. Each serves in order of
arrival, as adjusted by the `Asker`.
"""

import asyncio
import sys
import threading
import time
from collections.abc import Callable, Hashable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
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
    """Without `work`, its result is only that its turn has come."""

    work: Callable[[], Any] | None
    rank: tuple[bool, float]
    key: Hashable
    result: Future[Any] = field(default_factory=Future)


class WorkQueue:
    """When it is full, the job that would go last is turned away, even if it came earlier."""

    def __init__(self, at_once: int, most_waiting: int) -> None:
        self._at_once, self._most_waiting = at_once, most_waiting
        self._threads, self._lock = ThreadPoolExecutor(at_once), threading.Lock()
        self._waiting: list[_Job] = []
        self._running: list[_Job] = []

    async def run(self, work: Callable[[], T], asker: Asker = ANYONE, key: Hashable = None) -> T:
        """Do the work on a thread in its turn, or raise `Busy`.

        While work with the same `key` is waiting or running, that one's result is shared.
        """
        result: T = await asyncio.wrap_future(self._join(work, asker, key).result)
        return result

    @contextmanager
    def turn(self, asker: Asker = ANYONE) -> Iterator[None]:
        """Block this thread until its turn, which lasts for the block, or raise `Busy`."""
        job = self._join(None, asker, None)
        job.result.result()
        try:
            yield
        finally:
            self._leave(job)

    def _join(self, work: Callable[[], Any] | None, asker: Asker, key: Hashable) -> _Job:
        rank = not asker.first, time.monotonic() - asker.head_start
        with self._lock:
            for job in (*self._running, *self._waiting) if key is not None else ():
                if job.key == key:
                    job.rank = min(job.rank, rank)
                    return job
            self._waiting.append(job := _Job(work, rank, key))
            job.result.set_running_or_notify_cancel()  # so that no one sharer can cancel it
            self._call_next()
            return job

    def _leave(self, job: _Job) -> None:
        with self._lock:
            self._running.remove(job)
            self._call_next()

    def _call_next(self) -> None:
        self._waiting.sort(key=lambda job: job.rank)
        if self._waiting and len(self._running) < self._at_once:
            self._running.append(job := self._waiting.pop(0))
            if job.work:
                self._threads.submit(self._serve, job, job.work)
            else:
                job.result.set_result(None)
        if len(self._waiting) > self._most_waiting:
            self._waiting.pop().result.set_exception(Busy())

    def _serve(self, job: _Job, work: Callable[[], Any]) -> None:
        """It leaves first, so that whoever hears the result and asks again gets new work."""
        try:
            tell = partial(job.result.set_result, work())
        except BaseException as error:
            tell = partial(job.result.set_exception, error)
        self._leave(job)
        tell()


# Two at once, so that one film that is slower than it looked holds up nobody.
QUICK = WorkQueue(at_once=2, most_waiting=256)
# One at a time, since a film of a million draws takes up to 300 MB.
HEAVY = WorkQueue(at_once=1, most_waiting=32)
# A lecturer waits for her lecture to be read, so that can't queue behind a download. It may take
# seconds, so it can't hold up the quick films either.
LECTURES = WorkQueue(at_once=1, most_waiting=32)

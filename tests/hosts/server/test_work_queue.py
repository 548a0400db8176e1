"""Work takes turns."""

import asyncio
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from harness.servers import run_async
from variate_lab.hosts.bounded_cache import BoundedCache
from variate_lab.hosts.server.work_queue import Asker, Busy, WorkQueue


def behind_a_long_job(queue, *jobs):
    """Queue each (asker, key) in order. Gives the order of the work done, and each outcome."""
    done, gate = [], threading.Event()

    def work(i):
        done.append(i)
        return i

    async def room():
        long = asyncio.ensure_future(queue.run(lambda: gate.wait(30)))
        asked = [
            asyncio.ensure_future(queue.run(lambda i=i: work(i), *job))
            for i, job in enumerate(jobs)
        ]
        await asyncio.sleep(0)
        gate.set()
        await long
        return await asyncio.gather(*asked, return_exceptions=True)

    outcomes = run_async(room())
    return done, ["busy" if isinstance(each, Busy) else each for each in outcomes]


def test_the_lecturer_goes_first_then_a_head_start_and_equals_keep_their_order():
    askers = [*(Asker(head_start=seconds) for seconds in (-50, 0, 0, 50)), Asker(True, -50)]
    assert behind_a_long_job(WorkQueue(1, 10), *zip(askers))[0] == [4, 3, 1, 2, 0]


def test_a_full_queue_turns_away_whoever_would_go_last():
    done, outcomes = behind_a_long_job(WorkQueue(1, 2), *[[Asker()]] * 3, [Asker(first=True)])
    assert (done, outcomes) == ([3, 0], [0, "busy", "busy", 3])


def test_the_same_work_is_done_once_and_takes_one_place():
    assert behind_a_long_job(WorkQueue(1, 1), *[(Asker(), "film")] * 100) == ([0], [0] * 100)


def test_sharing_work_does_not_cost_the_lecturer_her_place():
    jobs = (Asker(), "one"), (Asker(), "two"), (Asker(first=True), "two")
    assert behind_a_long_job(WorkQueue(1, 5), *jobs) == ([1, 0], [0, 1, 1])


def test_work_that_fails_gives_up_its_turn():
    queue = WorkQueue(1, 1)
    with pytest.raises(ZeroDivisionError), queue.turn():
        _ = 1 / 0
    with pytest.raises(ZeroDivisionError):
        run_async(queue.run(lambda: 1 / 0, key="film"))
    assert behind_a_long_job(queue, (Asker(), "film")) == ([0], [0])


def test_no_more_threads_work_at_once_than_it_allows():
    queue, inside, counts = WorkQueue(2, 50), [], []

    def visit(name):
        with queue.turn():
            inside.append(name)
            time.sleep(0.002)
            counts.append(len(inside))
            inside.remove(name)

    with ThreadPoolExecutor(20) as threads:
        list(threads.map(visit, range(100)))
    assert (len(counts), max(counts)) == (100, 2)


def test_a_cache_keeps_what_was_used_last_within_its_size():
    cache = BoundedCache(10)
    for key in "abc":
        cache.put(key, key, 3)
    cache.get("a")
    cache.put("d", "d", 4)
    cache.put("huge", "huge", 11)
    cache.drop_idle(60)
    assert [*map(cache.get, [*"abcd", "huge"])] == ["a", None, "c", "d", None]
    cache.drop_idle(-1)
    assert not any(map(cache.get, "acd"))

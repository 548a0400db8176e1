"""A room that does one thing at once, on one server process, which this starts on loopback.

In an "-own" scene each student has a seed of their own, so nothing can be shared. Meanwhile two
lecturers, one of them presenting, each move a slider twice a second on the same lesson. `upload`
takes minutes, so it runs only when it is named. Waits are in ms: the median, the 95th percentile
and the worst.
"""

import argparse
import asyncio
import re
import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from contextlib import AsyncExitStack
from functools import cache
from itertools import count
from multiprocessing import get_context
from threading import Barrier, Event

import numpy as np

from benchmarks.report import milliseconds, table
from harness.servers import Server, serve
from harness.visitor import BadReply, Visitor, outcome_of
from lessons.course import BY_PATH
from variate_lab.hosts.server.machine import allow_many_files

ACTS = ("drag", "million", "link", "demo", "csv")
SCENES = [f"{act}{own}" for act in ACTS for own in ("", "-own")]
_PAGE, _UPLOAD_PAGE = (BY_PATH["accept_reject"], "polynomial"), (BY_PATH["workbench"], "file")
_MILLION = {"n": "1000000"}
_DRAG, _PATIENCE = 6, 700  # seconds
_seeds = count(1_000)


@cache
def _measurements() -> bytes:
    values = np.random.default_rng(0).normal(5, 1, 320_000)
    return "".join(f"{i},{x:.6f}\n" for i, x in enumerate(values)).encode()


async def perform(act: str, student: Visitor, pages: AsyncExitStack) -> None:
    """Do it once, and check the result."""
    match act:
        case "drag" | "million":
            await student.edit(student.slid("c") if act == "drag" else _MILLION)
        case "link":
            await pages.enter_async_context(student.visiting())
        case "demo" if (await student.download("demo"))[0] < 1_000_000:
            raise BadReply("a demo that is too small to play")
        case "csv" if (await student.download("csv"))[1] != 1_000_001:
            raise BadReply("a CSV without a line for each draw")
        case "upload":
            name = f"{student.name}.csv"
            await student.upload(name, f"id,of {student.name}\n".encode() + _measurements())
            student.check({"file": name})


def lecture(server: Server, presenting: bool, ready: Barrier, done: Event) -> list[float]:
    """A lecturer's waits. She has a process of her own, so that the crowd's doesn't hold her up."""
    lecturer = Visitor(server, *_PAGE, time.time_ns(), first=presenting, patience=_PATIENCE)
    waits: list[float] = []

    async def slide() -> None:
        async with lecturer.visiting():
            await asyncio.to_thread(ready.wait, _PATIENCE)
            while not (waits and done.is_set()):
                start = time.perf_counter()
                # A value between the notches, which no cache holds.
                await lecturer.edit({"c": f"{lecturer.chance.uniform(2.2, 4):.6f}"})
                waits.append(time.perf_counter() - start)
                await asyncio.sleep(0.5)

    asyncio.run(slide())
    return waits


async def play(server: Server, scene: str, room: int, ready: Barrier) -> dict[str, str]:
    """How the students' turns ended, their waits, and what it cost the server."""
    act = scene.removesuffix("-own")
    link = {"seed": str(next(_seeds))} if scene in ACTS else {}
    link |= _MILLION if act in ("link", "csv") else {}
    page = _UPLOAD_PAGE if act == "upload" else _PAGE
    students = [
        Visitor(server, *page, next(_seeds), link, patience=_PATIENCE)
        for _ in range(max(1, room // 4) if act == "csv" else room)
    ]
    waits: list[float] = []

    async def take_part(student: Visitor) -> None:
        """A drag goes as fast as the films come, up to the 50 a second of a real one."""
        while True:
            start = time.perf_counter()
            await perform(act, student, pages)
            waits.append(time.perf_counter() - start)
            if act != "drag" or time.perf_counter() > began + _DRAG:
                return
            await asyncio.sleep(0.02 - waits[-1])

    async with AsyncExitStack() as pages:
        for student in students:
            # Some have not begun to play, some have finished, and some have paused.
            student.at = student.chance.choice([1, 10_000, student.chance.randint(2, 2_000)])
            if act != "link":
                await pages.enter_async_context(student.visiting())
        await asyncio.to_thread(ready.wait, _PATIENCE)
        began, cpu, memory = time.perf_counter(), server.seconds(), 0.0
        everyone = asyncio.gather(*(outcome_of(take_part(student)) for student in students))
        while not everyone.done():
            memory = max(memory, server.megabytes())
            await asyncio.wait([everyone], timeout=0.05)
        return {
            "Scene": scene,
            "Ends": "; ".join(f"{n} {end}" for end, n in Counter(everyone.result()).items()),
            "A student": milliseconds(waits),
            "All done, s": f"{time.perf_counter() - began:.1f}",
            "Server's CPU, s": f"{server.seconds() - cpu:.1f}",
            "Most memory, MB": f"{memory:.0f}",
        }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenes", nargs="*", default=SCENES, help=f"{', '.join(SCENES)}, upload")
    parser.add_argument("--visitors", type=int, default=120, choices=range(1, 1001), metavar="N")
    options = parser.parse_args()
    if unknown := set(options.scenes) - {*SCENES, "upload"}:
        sys.exit(f"There is no scene {min(unknown)!r}.")
    allow_many_files()
    rows, spawn = [], get_context("spawn")
    with serve() as server, ProcessPoolExecutor(2, spawn) as pool, spawn.Manager() as shared:
        for scene in options.scenes:
            ready, done = shared.Barrier(3), shared.Event()
            lecturers = [pool.submit(lecture, server, on, ready, done) for on in (True, False)]
            row = asyncio.run(play(server, scene, options.visitors, ready))
            done.set()
            presenting, other = (milliseconds(each.result()) for each in lecturers)
            rows.append(row | {"Lecturer, presenting": presenting, "Lecturer, not": other})
    table(rows)
    sys.exit(not all(re.fullmatch(r"\d+ served", row["Ends"]) for row in rows))


if __name__ == "__main__":
    main()

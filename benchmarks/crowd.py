"""A room that does one thing at once, on one server process, which this starts on loopback.

    python -m benchmarks.crowd [SCENE ...] [--visitors 120] [--websocket-only | --plain]

In an "-own" scene each student has a seed of their own, so nothing can be shared. Meanwhile two
lecturers, one of them presenting, each move a slider twice a second on the same lesson. They
have their own process, so that the crowd's doesn't hold them up. `upload` takes minutes, since
each file is read in turn, so it runs only when it is named; `upload-few` has a tenth of the room.
"""

import argparse
import asyncio
import multiprocessing
import statistics
import sys
import time
from collections import Counter
from collections.abc import Awaitable, Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import AsyncExitStack
from dataclasses import dataclass, field
from functools import cache
from http.client import HTTPException
from itertools import count
from multiprocessing.connection import Connection

import numpy as np
import psutil
from websockets.exceptions import WebSocketException

from benchmarks.report import table
from harness.servers import COMMAND, Server, serve
from harness.visitor import BadReply, TooBusy, Visitor
from lessons.course import BY_PATH
from variate_lab.hosts.server.machine import allow_many_files

MILLION = "1000000"
LESSON = "accept_reject", "polynomial"
_DRAG = 6  # seconds
_LONGEST = 700  # seconds that a student waits for anything
_PLAIN = (
    "import sys; from streamlit.web.cli import main;"
    "main(['run', 'app.py', '--server.headless=true', '--server.port', sys.argv[2]])"
)
_seeds = count(1_000)

Act = Callable[[Visitor, bool], Awaitable[list[float] | None]]


async def drag(student: Visitor, film_route: bool) -> list[float]:
    """As fast as the films come, up to the 50 a second of a real drag."""
    waits, end = [], time.perf_counter() + _DRAG
    while (start := time.perf_counter()) < end:
        await student.ask(edits := student.slid("c"), film_route=film_route)
        student.check({} if student.answer["refused"] else edits)
        waits.append(time.perf_counter() - start)
        await asyncio.sleep(0.02 - waits[-1])
    return waits


async def set_a_million(student: Visitor, film_route: bool) -> None:
    await student.ask({"n": MILLION}, film_route=film_route)
    student.check(student.link | {"n": MILLION})


async def download_demo(student: Visitor, film_route: bool) -> None:
    if (await student.download("demo", film_route=film_route))[0] < 1_000_000:
        raise BadReply("a demo that is too small to play")


async def download_csv(student: Visitor, film_route: bool) -> None:
    if (await student.download("csv", film_route=film_route))[1] != int(MILLION) + 1:
        raise BadReply("a CSV without a line for each draw")


@cache
def _measurements() -> bytes:
    values = np.random.default_rng(0).normal(5, 1, 320_000)
    return "".join(f"{i},{x:.6f}\n" for i, x in enumerate(values)).encode()


async def upload(student: Visitor, _: bool) -> None:
    name = f"{student.name}.csv"
    await student.upload(name, f"id,of {student.name}\n".encode() + _measurements())
    student.check({"file": name})


@dataclass(frozen=True)
class Scene:
    """With no `act`, what is timed is opening the link. `share` is the part of the room in it."""

    act: Act | None
    alike: bool
    link: Mapping[str, str] = field(default_factory=dict)
    share: float = 1
    page: tuple[str, str] = LESSON


SCENES = {
    "drag": Scene(drag, True),
    "drag-own": Scene(drag, False),
    "million": Scene(set_a_million, True),
    "million-own": Scene(set_a_million, False),
    "link": Scene(None, True, {"n": MILLION}),
    "link-own": Scene(None, False, {"n": MILLION}),
    "demo": Scene(download_demo, True),
    "demo-own": Scene(download_demo, False),
    "csv": Scene(download_csv, True, {"n": MILLION}, 1 / 4),
    "csv-own": Scene(download_csv, False, {"n": MILLION}, 1 / 4),
    "upload-few": Scene(upload, False, share=1 / 10, page=("workbench", "file")),
    "upload": Scene(upload, False, page=("workbench", "file")),
}


def lecturers(server: Server, film_route: bool, line: Connection) -> None:
    """Answer each message with the two lecturers' waits since the last, until one is false."""
    waits: dict[bool, list[float]] = {True: [], False: []}

    async def lecture(presenting: bool) -> None:
        lecturer = Visitor(server, BY_PATH[LESSON[0]], LESSON[1], int(presenting), first=presenting)
        lecturer.patience = _LONGEST
        async with lecturer.visiting():
            while True:
                start = time.perf_counter()
                # A value between the notches, which no cache holds.
                edits = {"c": f"{lecturer.chance.uniform(2.2, 4):.6f}"}
                await lecturer.ask(edits, film_route=film_route)
                lecturer.check(edits)
                waits[presenting].append(time.perf_counter() - start)
                await asyncio.sleep(0.5)

    async def report() -> None:
        async with asyncio.TaskGroup() as group:
            tasks = [group.create_task(lecture(presenting)) for presenting in waits]
            while await asyncio.to_thread(line.recv):
                while not all(waits.values()):
                    await asyncio.sleep(0.05)
                line.send(waits)
                waits.update({True: [], False: []})
            for task in tasks:
                task.cancel()

    asyncio.run(report())


async def play(
    server: Server, scene: Scene, room: int, film_route: bool, begin: Callable[[], object]
) -> tuple[list[float], Counter[str], dict[str, str]]:
    """The students' waits, how each one's turn ended, and what it cost the server."""
    path, example = scene.page
    link = {**scene.link, **({"seed": str(next(_seeds))} if scene.alike else {})}
    students = [
        Visitor(server, BY_PATH[path], example, next(_seeds), link)
        for _ in range(max(1, round(room * scene.share)))
    ]
    waits: list[float] = []
    process = psutil.Process(server.pid)

    async def take_part(student: Visitor) -> str:
        start, each = time.perf_counter(), None
        try:
            if scene.act:
                each = await scene.act(student, film_route)
            else:
                await pages.enter_async_context(student.visiting())
        except TooBusy:
            return "busy"
        except (BadReply, OSError, HTTPException, WebSocketException) as error:
            return str(error) or type(error).__name__
        waits.extend(each or [time.perf_counter() - start])
        return "served"

    async with AsyncExitStack() as pages:
        for student in students:
            student.patience = _LONGEST
            # Some have not begun to play, some have finished, and some have paused.
            student.at = student.chance.choice([1, 10_000, student.chance.randint(2, 2_000)])
            if scene.act:
                await pages.enter_async_context(student.visiting())
        begin()
        start, cpu, memory = time.perf_counter(), sum(process.cpu_times()[:2]), 0
        everyone = asyncio.gather(*map(take_part, students))
        while not everyone.done():
            memory = max(memory, process.memory_info().rss)
            await asyncio.wait([everyone], timeout=0.05)
        costs = {
            "All done, s": f"{time.perf_counter() - start:.1f}",
            "Server's CPU, s": f"{sum(process.cpu_times()[:2]) - cpu:.1f}",
            "Most memory, MB": f"{memory / 1e6:.0f}",
        }
    return waits, Counter(everyone.result()), costs


def _milliseconds(waits: list[float]) -> str:
    return f"{1000 * statistics.median(waits):,.0f}, {1000 * max(waits):,.0f}" if waits else ""


async def _measure(server: Server, line: Connection, options: argparse.Namespace) -> Counter[str]:
    asyncio.get_running_loop().set_default_executor(ThreadPoolExecutor(options.visitors))

    def lecturers_waits() -> dict[bool, list[float]]:
        line.send(True)
        return dict(line.recv())

    lecturers_waits()  # once they are in, the server is warm
    rows, ends = [], Counter[str]()
    for name in options.scenes:
        waits, ended, costs = await play(
            server, SCENES[name], options.visitors, not options.websocket_only, lecturers_waits
        )
        hers = lecturers_waits()
        rows.append(
            {
                "Scene": name,
                "Served, busy": f"{ended['served']}, {ended['busy']} of {ended.total()}",
                "A student": _milliseconds(waits),
                "Lecturer, presenting": _milliseconds(hers[True]),
                "Lecturer, not": _milliseconds(hers[False]),
                **costs,
            }
        )
        ends += ended
    table(rows)
    print("\nWaits are in milliseconds: the median, then the worst.")
    del ends["served"], ends["busy"]
    return ends


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("scenes", nargs="*", metavar="SCENE", help=", ".join(SCENES))
    parser.add_argument("--visitors", type=int, default=120)
    parser.add_argument("--websocket-only", action="store_true", help="don't use the film route")
    parser.add_argument("--plain", action="store_true", help="serve by `streamlit run app.py`")
    options = parser.parse_args()
    options.scenes = options.scenes or [name for name in SCENES if name != "upload"]
    if unknown := set(options.scenes) - SCENES.keys():
        parser.error(f"there is no scene {min(unknown)!r}")
    if not 1 <= options.visitors <= 1_000:
        parser.error("--visitors goes from 1 to 1000")

    allow_many_files()
    spawn = multiprocessing.get_context("spawn")
    line, theirs = spawn.Pipe()
    with serve([sys.executable, "-c", _PLAIN] if options.plain else COMMAND) as server:
        arguments = server, not options.websocket_only, theirs
        process = spawn.Process(target=lecturers, args=arguments, daemon=True)
        process.start()
        theirs.close()
        errors = asyncio.run(_measure(server, line, options))
        line.send(False)
        process.join(10)
    for message, times in errors.most_common():
        print(f"{times} × {message}")
    sys.exit(bool(errors))


if __name__ == "__main__":
    main()

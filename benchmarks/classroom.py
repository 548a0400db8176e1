"""A class on one server process, which this starts on loopback: waits, errors and memory.

    python -m benchmarks.classroom [--visitors 200] [--seconds 300] [--classes 2] [--cached]
    python -m benchmarks.classroom [--websocket-only] [--recess 150] [--vanish]
    python -m benchmarks.classroom --limit [--visitors 100]

Visitors are spread over the lessons and their presets. Each loads the page and its files, then
changes a setting every 10 s. `--limit` adds that many visitors at a time until the process gives
way, and stops after five minutes if it doesn't. The visitors run on the server's machine, so the
share of a core that they take is printed too.
"""

import argparse
import asyncio
import sys
import time
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from http.client import HTTPException
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import urlsplit

import numpy as np
import psutil
from websockets.exceptions import WebSocketException

from benchmarks.holdings import COMMAND, FILE, holdings
from benchmarks.report import table
from harness.driver import Stage
from harness.presets import PRESETS
from harness.servers import Server, chromium, serve
from harness.visitor import PATIENCE, BadReply, Visitor
from lessons.course import LESSONS
from variate_lab.hosts.server.runtime_route import NAME

SLOWEST = 0.5  # seconds, for the 95th percentile of changes
MOST_VISITORS = 2_000
_SEARCH = 300  # seconds, for `--limit`
_EMPTYING = 4  # seconds for the server to sweep a room that has left
_seeds = count(1_000)


class Classroom:
    """The visitors who are present, and what they have met since the last `report`."""

    def __init__(
        self,
        server: Server,
        files: Sequence[str],
        pause: float,
        *,
        film_route: bool = True,
        vanish: bool = False,
    ) -> None:
        self.vanish = vanish
        self.server, self.files, self.pause, self.film_route = server, files, pause, film_route
        self.loads: list[float] = []
        self.changes: list[float] = []
        self.errors: Counter[str] = Counter()
        self._stays: list[asyncio.Task[None]] = []
        self._bell = asyncio.Event()
        self._finished: list[Visitor] = []
        self._since = self._clocks()

    async def admit(self, visitors: int, seconds: float) -> None:
        """Let visitors arrive evenly over this time, and wait until each has a page or an error."""
        arrivals = [asyncio.Event() for _ in range(visitors)]
        for i, arrived in enumerate(arrivals):
            turn, place = divmod(len(self._stays), len(LESSONS))
            examples = [example for lesson, example in PRESETS if lesson is LESSONS[place]]
            example = examples[turn % len(examples)]
            visitor = Visitor(self.server, LESSONS[place], example, next(_seeds))
            stay = self._stay(visitor, seconds * i / visitors, arrived)
            self._stays.append(asyncio.create_task(stay))
        await asyncio.gather(*(arrived.wait() for arrived in arrivals))

    async def dismiss(self) -> None:
        """Let everyone leave, then check each one's last film."""
        self._bell.set()
        await asyncio.gather(*self._stays)
        for visitor in self._finished:
            try:
                visitor.check_film()
            except BadReply as error:
                self.errors[str(error)] += 1

    async def _stay(self, visitor: Visitor, delay: float, arrived: asyncio.Event) -> None:
        await asyncio.sleep(delay)
        start = time.perf_counter()
        try:
            async with visitor.visiting(self.files, vanish=self.vanish):
                self.loads.append(time.perf_counter() - start)
                arrived.set()
                due = time.perf_counter() + visitor.chance.uniform(0, self.pause)
                while not await self._bell_before(due):
                    start = time.perf_counter()
                    await visitor.change(film_route=self.film_route)
                    self.changes.append(time.perf_counter() - start)
                    due += self.pause
            self._finished.append(visitor)
        except (BadReply, OSError, HTTPException, WebSocketException) as error:
            self.errors[str(error) or type(error).__name__] += 1
        finally:
            arrived.set()

    async def _bell_before(self, due: float) -> bool:
        with suppress(TimeoutError):
            await asyncio.wait_for(self._bell.wait(), due - time.perf_counter())
        return self._bell.is_set()

    def _clocks(self) -> tuple[float, float, float]:
        server = psutil.Process(self.server.pid).cpu_times()
        return time.perf_counter(), server.user + server.system, time.process_time()

    def report(self) -> dict[str, str]:
        """A row of figures. The next one starts from here."""
        now = self._clocks()
        wall, server, own = np.subtract(now, self._since)
        row = {
            "Visitors": str(len(self._stays)),
            "First load, ms (50%, 95%, worst)": _percentiles(self.loads),
            "Changes": f"{len(self.changes):,}",
            "Change, ms (50%, 95%, worst)": _percentiles(self.changes),
            "Server's CPU": f"{server / wall:.0%}",
            "Visitors' CPU": f"{own / wall:.0%}",
            "Memory, MB": f"{_megabytes(self.server):.0f}",
        }
        self.loads, self.changes, self._since = [], [], now
        return {name: text for name, text in row.items() if text}


def _percentiles(seconds: Sequence[float]) -> str:
    waits: list[float] = np.percentile(seconds, [50, 95, 100]).tolist() if seconds else []
    return ", ".join(f"{1000 * wait:.0f}" for wait in waits)


def _megabytes(server: Server) -> float:
    return float(psutil.Process(server.pid).memory_info().rss / 1e6)


async def _settled_megabytes(server: Server, seconds: float) -> float:
    """Wait, and give the median of the last fifth: a single reading varies by 5 MB."""
    await asyncio.sleep(0.8 * seconds)
    readings = []
    for _ in range(60):
        await asyncio.sleep(0.2 * seconds / 60)
        readings.append(_megabytes(server))
    return float(np.median(readings))


def static_files(server: Server) -> list[str]:
    """The files that a real browser with an empty cache fetches for a whole lesson."""
    paths: list[str] = []
    with chromium() as browser:
        stage = Stage(browser, f"{server.url}/_stcore/health", ready=False)
        stage.page.on("request", lambda request: paths.append(urlsplit(request.url).path))
        stage.page.goto(f"{server.url}/inversion")
        stage.built()
        stage.page.wait_for_timeout(1000)  # for the fonts of what came last
    return [path for path in dict.fromkeys(paths) if path.startswith(("/static/", f"/{NAME}"))]


async def _warm_up(server: Server) -> None:
    """Build every scene, so that what a process does once isn't put down to the visitors."""
    for lesson, example in PRESETS:
        async with Visitor(server, lesson, example, next(_seeds)).visiting():
            pass


async def _classes(
    server: Server, files: list[str], stock: Path, options: argparse.Namespace
) -> Counter[str]:
    errors: Counter[str] = Counter()
    rows: list[dict[str, str]] = []
    memory = [_megabytes(server)]
    print(f"Memory before the first class: {memory[0]:.0f} MB\n", flush=True)
    for _ in range(options.classes):
        await asyncio.sleep(options.recess if rows else 0)
        room = Classroom(
            server,
            files,
            options.pause,
            film_route=not options.websocket_only,
            vanish=options.vanish,
        )
        await room.admit(options.visitors, options.arrival)
        memory.append(await _settled_megabytes(server, options.seconds))
        row = room.report() | {
            "Memory, MB": f"{memory[-1]:.1f}",
            "MB a visitor": f"{(memory[-1] - memory[0]) / options.visitors:.2f}",
        }
        if rows:
            row["Growth, MB"] = f"{memory[-1] - memory[-2]:+.1f}"
        await room.dismiss()
        await asyncio.sleep(_EMPTYING)
        row["Memory once empty, MB"] = f"{_megabytes(server):.1f}"
        rows.append(row | await holdings(server.pid, stock) | {"Errors": str(room.errors.total())})
        errors += room.errors
    table(rows)
    return errors


async def _limit(server: Server, options: argparse.Namespace) -> Counter[str]:
    """Only settled visitors are timed: the files of those who arrive are left out."""
    room, rows = Classroom(server, [], options.pause, film_route=not options.websocket_only), []
    end, present, holding = time.perf_counter() + _SEARCH, 0, True
    while holding and time.perf_counter() < end and present + options.visitors <= MOST_VISITORS:
        await room.admit(options.visitors, options.pause)
        present += options.visitors
        room.report()
        await asyncio.sleep(2 * options.pause)
        slow = float(np.percentile(room.changes or [PATIENCE], 95)) > SLOWEST
        holding = not (slow or room.errors)
        rows.append(room.report() | {"Errors": str(room.errors.total())})
    await room.dismiss()
    table(rows)
    gave_way = f"held {present - options.visitors} visitors, and gave way at {present}"
    print(f"\nOne process {gave_way if not holding else f'still held at {present} visitors'}.")
    return room.errors


async def _measure(
    server: Server, files: list[str], stock: Path, options: argparse.Namespace
) -> Counter[str]:
    asyncio.get_running_loop().set_default_executor(ThreadPoolExecutor(options.visitors))
    await _warm_up(server)
    return await (
        _limit(server, options) if options.limit else _classes(server, files, stock, options)
    )


def _allow_many_sockets() -> None:
    """The server inherits this. The usual allowance of 1,024 would pass for its limit."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, min(hard, 8192)), hard))


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--visitors", type=int, help="default: 200, or 100 a step with --limit")
    parser.add_argument(
        "--seconds", type=float, default=300, help="a class's length once all are in"
    )
    parser.add_argument("--classes", type=int, default=2, help="how many, one after another")
    parser.add_argument("--recess", type=float, default=0, help="seconds between two classes")
    parser.add_argument("--arrival", type=float, default=30, help="seconds in which all arrive")
    parser.add_argument("--pause", type=float, default=10, help="seconds between changes")
    parser.add_argument("--cached", action="store_true", help="visitors have the page's files")
    parser.add_argument("--websocket-only", action="store_true", help="sliders use the websocket")
    parser.add_argument("--vanish", action="store_true", help="a class ends by losing its network")
    parser.add_argument("--limit", action="store_true", help="find where one process gives way")
    options = parser.parse_args()
    if options.visitors is None:
        options.visitors = 100 if options.limit else 200
    if not (1 <= options.visitors <= MOST_VISITORS and 1 <= options.classes <= 100):
        parser.error(f"--visitors goes from 1 to {MOST_VISITORS}, and --classes from 1 to 100")
    if not all(0 < span <= 7200 for span in (options.seconds, options.arrival, options.pause)):
        parser.error("times must be above 0, and at most 7200 seconds")
    if not 0 <= options.recess <= 7200:
        parser.error("--recess goes from 0 to 7200 seconds")

    _allow_many_sockets()
    with TemporaryDirectory() as folder:
        stock = Path(folder, "holdings.json")
        with serve(COMMAND, environment={FILE: str(stock)}) as server:
            files = [] if options.cached or options.limit else static_files(server)
            errors = asyncio.run(_measure(server, files, stock, options))
    for message, times in errors.most_common():
        print(f"{times} × {message}")
    sys.exit(bool(errors) and not options.limit)


if __name__ == "__main__":
    main()

"""A class on one server process, which this starts on loopback: waits, errors and memory.

Visitors are spread over the lessons and their presets. Each loads the page and its files, then
changes a setting every 10 s. Waits are in ms: the median, the 95th percentile and the worst.
"""

import argparse
import asyncio
import sys
import time
from collections import Counter
from itertools import cycle, islice
from urllib.parse import urlsplit

from benchmarks.report import milliseconds, table
from harness.driver import Stage
from harness.presets import PRESETS, examples_of
from harness.servers import Server, chromium, serve
from harness.visitor import Visitor, outcome_of
from lessons.course import LESSONS
from variate_lab.hosts.server.machine import allow_many_files
from variate_lab.hosts.server.routes import RUNTIME

_ARRIVAL, _PAUSE = 30, 10  # seconds in which all arrive, and between a visitor's changes


def static_files(server: Server) -> list[str]:
    """The files that a real browser with an empty cache fetches for a whole lesson."""
    paths: list[str] = []
    with chromium() as browser:
        stage = Stage(browser, f"{server.url}/_stcore/health", ready=False)
        stage.page.on("request", lambda request: paths.append(urlsplit(request.url).path))
        stage.page.goto(f"{server.url}/inversion")
        stage.built()
        stage.page.wait_for_timeout(1000)  # for the fonts of what came last
    return [path for path in dict.fromkeys(paths) if path.startswith(("/static/", f"/{RUNTIME}"))]


async def teach(server: Server, files: list[str], visitors: int, seconds: float) -> Counter[str]:
    """Print the figures, and count how the visits ended."""
    for lesson, example in PRESETS:  # what a process does once isn't put down to the visitors
        async with Visitor(server, lesson, example, 0).visiting():
            pass
    examples = {lesson: cycle(examples_of(lesson)) for lesson in LESSONS}
    lessons = enumerate(islice(cycle(LESSONS), visitors), 1)
    room = [Visitor(server, lesson, next(examples[lesson]), seed) for seed, lesson in lessons]
    loads: list[float] = []
    changes: list[float] = []
    before, cpu, end = server.megabytes(), server.seconds(), time.monotonic() + _ARRIVAL + seconds
    dismissed = asyncio.Event()

    async def stay(visitor: Visitor) -> None:
        await asyncio.sleep(_ARRIVAL * room.index(visitor) / visitors)
        start = time.monotonic()
        async with visitor.visiting(files):
            loads.append(time.monotonic() - start)
            due = time.monotonic() + visitor.chance.uniform(0, _PAUSE)
            while due < end:
                await asyncio.sleep(due - time.monotonic())
                start, due = time.monotonic(), due + _PAUSE
                await visitor.change()
                changes.append(time.monotonic() - start)
            await dismissed.wait()
        visitor.check_film()

    everyone = asyncio.gather(*(outcome_of(stay(visitor)) for visitor in room))
    await asyncio.sleep(_ARRIVAL + seconds)
    row = {
        "Changes": f"{len(changes):,}",
        "A change": milliseconds(changes),
        "First load": milliseconds(loads),
        "Share of a core": f"{(server.seconds() - cpu) / (_ARRIVAL + seconds):.0%}",
        "MB before, in class": f"{before:.0f}, {server.megabytes():.0f}",
    }
    dismissed.set()
    table([row])
    return Counter(await everyone)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--visitors", type=int, default=200, choices=range(1, 2001), metavar="N")
    parser.add_argument("--seconds", type=int, default=300, help="its length once all are in")
    options = parser.parse_args()
    allow_many_files()
    with serve() as server:
        ends = asyncio.run(teach(server, static_files(server), options.visitors, options.seconds))
    print(*(f"{times} × {end}" for end, times in ends.most_common()), sep="\n")
    sys.exit(ends.keys() != {"served"})

"""The browser's memory over long play and many pages: python -m benchmarks.memory [minutes]"""

import sys
from itertools import cycle, islice

from playwright.sync_api import CDPSession

from benchmarks.report import table
from harness.driver import ROOT, Stage
from harness.servers import chromium, serve
from lessons.course import LESSONS

PAGES = 50
_KEEP_PLAYING = f"""setInterval(() => {{
    const {{ player }} = {ROOT};
    if (window.again && !player.clock.playing) player.toggle();
}}, 200)"""


def held(session: CDPSession, when: str) -> dict[str, str]:
    """What is still held after a full collection."""
    for _ in range(2):
        session.send("HeapProfiler.collectGarbage")
    heap, dom = session.send("Runtime.getHeapUsage"), session.send("Memory.getDOMCounters")
    return {
        "After": when,
        "Heap, MB": f"{heap['usedSize'] / 1e6:.1f}",
        "Arrays, MB": f"{heap['backingStorageSize'] / 1e6:.1f}",
        "Nodes": str(dom["nodes"]),
        "Listeners": str(dom["jsEventListeners"]),
    }


def main(minutes: int) -> None:
    rows = []
    with serve() as server, chromium() as browser:
        stage = Stage(browser, f"{server.url}/box_muller?n=50000")
        session = stage.page.context.new_cdp_session(stage.page)
        stage.page.evaluate(f"window.again = true; {_KEEP_PLAYING}")
        for minute in range(1, minutes + 1):
            stage.page.wait_for_timeout(60_000)
            if minute in (1, minutes // 2, minutes):
                rows.append(held(session, f"{minute} min of play"))
        stage.page.evaluate(f"window.again = false; {ROOT}.player.pause()")
        laps = PAGES // len(LESSONS) + 2  # the first only fills the caches
        for page, lesson in enumerate(islice(cycle(LESSONS), laps * len(LESSONS)), 1):
            stage.go(f"{lesson.path}?at=1500")
            stage.built()
            if page % len(LESSONS) == 0:  # always measured on the same page
                stage.page.wait_for_timeout(1000)
                rows.append(held(session, f"{page} pages"))
    table(rows)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 10)

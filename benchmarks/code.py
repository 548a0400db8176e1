"""A code task in headless Chromium, on loopback: python -m benchmarks.code"""

import statistics
import time

from playwright.sync_api import Browser

from benchmarks.report import table
from harness.driver import Stage
from harness.servers import chromium, serve
from harness.tasks import TASKS, solution

NAME = "accept_reject.polynomial"
_RUN = """async () => {
    const seen = (selector) => new Promise((done) => {
        const look = () =>
            document.querySelector(selector) ? done(performance.now()) : setTimeout(look, 5);
        look();
    });
    const start = performance.now();
    document.querySelector(".vl-task .vl-primary").click();
    const times = await Promise.all([".vl-own-stage[data-draws]", "[data-ok=true]"].map(seen));
    return times.map((time) => (time - start) / 1000);
}"""


def visit(browser: Browser, url: str, language: str) -> list[float]:
    """A new visitor's seconds: to the editor, on to ready, and from Run to picture and verdict."""
    start = time.monotonic()
    page = Stage(browser, f"{url}/write?task={NAME}&language={language}", ready=False).page
    page.get_by_test_id("code").wait_for()
    shown = time.monotonic()
    page.locator(f"[data-ready={language}]").wait_for()
    ready = time.monotonic()
    page.locator(".cm-content").fill(solution(TASKS[NAME].starters[language]))
    times = [shown - start, ready - shown, *page.evaluate(_RUN)]
    page.context.close()
    return times


def main() -> None:
    names = ("Editor", "Ready", "First picture", "Verdict")
    rows = []
    with serve() as server, chromium() as browser:
        visit(browser, server.url, "python")  # so that the server is warm
        for language in ("python", "r"):
            runs = zip(*(visit(browser, server.url, language) for _ in range(3)), strict=True)
            medians = (f"{statistics.median(times):.2f} s" for times in runs)
            rows.append({"Language": language, **dict(zip(names, medians, strict=True))})
    table(rows)


if __name__ == "__main__":
    main()

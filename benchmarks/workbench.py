"""The workbench in headless Chromium: the server's CPU for a newly typed formula, and how long
another visitor waits for a slider meanwhile, when it is the worst that is accepted.
"""

import time

from playwright.sync_api import Browser

from benchmarks.report import table
from benchmarks.stage import opened
from harness.driver import ROOT, Stage
from harness.servers import Server, chromium, serve

USUAL = (
    ("pdf", "20t(1-t)^3, 0 < t < 1"),
    ("pdf", "0.6 dnorm(x, 1) + 0.4 dnorm(x, 5)"),
    ("cdf", "1 - exp(-x^3), x > 0"),
    ("pmf", "k 0.9^k, k = 1, 2, ..."),
)


def worst(first: int) -> str:
    """Every term overflows, and so is worked out again in logarithms."""
    return " + ".join(f"x^{first + i}.5 e^(-x)" for i in range(12)) + ", x > 0"


def typing(browser: Browser, server: Server, method: str) -> list[dict[str, str]]:
    stage = opened(browser, f"{server.url}/workbench?method={method}")
    rows = []
    for kind, text in USUAL:
        link = {"kind": kind, "method": method}
        stage.page.evaluate(f"(link) => {ROOT}.player.open(link)", link)
        stage.settle()
        stage.page.wait_for_timeout(500)
        before = server.seconds()
        new = text if method == "inversion" else text.replace(" ", "  ")  # which no cache holds
        stage.type("f", new)
        stage.page.wait_for_timeout(500)
        spent = server.seconds() - before
        assert stage.values["f"] == new
        rows.append({"formula": f"`{text}`", "method": method, "server ms": f"{1000 * spent:.0f}"})
    stage.page.context.close()
    return rows


def slider_wait(stage: Stage, rate: float) -> float:
    started = time.monotonic()
    stage.type("d.rate", str(rate))
    return time.monotonic() - started


def neighbour(browser: Browser, server: Server, method: str) -> dict[str, str]:
    other = opened(browser, f"{server.url}/inversion?at=1")
    hog = opened(browser, f"{server.url}/workbench?method={method}&n=1000000")
    alone = max(slider_wait(other, 1 + i / 10) for i in range(1, 4))
    waits, before = [], server.seconds()
    for i in range(3):
        text = worst(400 + 20 * i + (method == "rejection"))
        hog.field("f").locator("textarea").fill(text)
        hog.field("f").locator("textarea").blur()
        waits.append(slider_wait(other, 0.5 + i / 10))
        hog.settle()
        assert hog.values["f"] == text
    spent = (server.seconds() - before) / 3
    for stage in (other, hog):
        stage.page.context.close()
    return {
        "worst formula, n = 1,000,000": method,
        "server ms": f"{1000 * spent:.0f}",
        "other's wait alone, ms": f"{1000 * alone:.0f}",
        "meanwhile, ms": f"{1000 * max(waits):.0f}",
    }


if __name__ == "__main__":
    methods = ("inversion", "rejection")
    with chromium() as browser, serve() as server:
        table([row for method in methods for row in typing(browser, server, method)])
        table([neighbour(browser, server, method) for method in methods])

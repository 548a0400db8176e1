"""The exports' sizes, and first visits on a slow phone: python -m benchmarks.site [FOLDER]

FOLDER holds a site that was built with --no-code. Without one, the site is built first.
"""

import gzip
import mimetypes
import shutil
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from functools import cache, partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from playwright.sync_api import Browser

from benchmarks.report import table
from harness.servers import COMMAND, ROOT, chromium, serve
from variate_lab.hosts.export.site.build import WALKED

_NETWORK = {"offline": False, "latency": 150, "downloadThroughput": 2e5, "uploadThroughput": 9e4}
# A time is noted in the frame after the one that painted the thing.
_WATCH = """
globalThis.seen = {};
const things = {
    picture: ".vl-first:not([hidden]) .vl-canvas svg, [data-testid=stage] canvas",
    live: "[data-testid=stage] canvas",
};
(function look() {
    for (const [name, selector] of Object.entries(things)) {
        if (document.querySelector(selector))
            requestAnimationFrame(() => { seen[name] ??= performance.now() / 1000; });
    }
    if (!seen.live) requestAnimationFrame(look);
})();
"""
_FIGURES = """() => seen.live && [
    performance.getEntriesByName("first-contentful-paint")[0].startTime / 1000,
    seen.picture,
    seen.live,
    performance.getEntries().reduce((sum, entry) => sum + (entry.transferSize ?? 0), 0) / 1000,
]"""
_NAMES = ["words, s", "picture, s", "controls live, s", "kB by then"]
_LESSONS = WALKED[2::3]
_LECTURE = "lessons/lecture/fifty-minutes.md"


@cache
def _compressed(path: Path) -> bytes:
    return gzip.compress(path.read_bytes(), 6)


class _Host(SimpleHTTPRequestHandler):
    def do_GET(self) -> None:
        path = Path(self.translate_path(self.path))
        self.send_response(200)
        self.send_header("content-type", mimetypes.guess_type(path)[0] or "")
        self.send_header("content-encoding", "gzip")
        self.end_headers()
        self.wfile.write(_compressed(path))

    def log_message(self, *_: object) -> None:
        pass


def first_visit(browser: Browser, url: str) -> list[float]:
    """The figures in `_NAMES`, with an empty cache."""
    page = browser.new_context(viewport={"width": 390, "height": 844}).new_page()
    session = page.context.new_cdp_session(page)
    session.send("Network.enable")
    session.send("Network.emulateNetworkConditions", _NETWORK)
    session.send("Emulation.setCPUThrottlingRate", {"rate": 4})
    page.add_init_script(_WATCH)
    page.goto(url, wait_until="commit")
    with page.context:
        return list(page.wait_for_function(_FIGURES, polling=200, timeout=90_000).json_value())


def _visits(browser: Browser, name: str, url: str) -> dict[str, str]:
    visits = [first_visit(browser, url) for _ in range(3)]
    medians = [f"{statistics.median(some):.1f}" for some in zip(*visits, strict=True)]
    return {"page": name, **dict(zip(_NAMES, medians, strict=True))}


def _seconds_for(*arguments: str) -> str:
    began = time.perf_counter()
    subprocess.run([*COMMAND, *arguments], cwd=ROOT, check=True, capture_output=True)
    return f"{time.perf_counter() - began:.0f}"


def main(scratch: Path) -> None:
    folder, file = Path(sys.argv[1]) if sys.argv[1:] else scratch / "site", scratch / "lecture.html"
    building = "" if sys.argv[1:] else _seconds_for("site", str(folder), "--no-code")
    exporting = _seconds_for("export", _LECTURE, "-o", str(file))
    zipped = Path(shutil.make_archive(str(scratch / "site"), "zip", folder))
    made = {zipped: building, file: exporting}
    table([{"": p.name, "MB": f"{p.stat().st_size / 1e6:.1f}", "s": s} for p, s in made.items()])
    rows = []
    with chromium() as browser:
        with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Host, directory=str(folder))) as host:
            threading.Thread(target=host.serve_forever, daemon=True).start()
            for lesson in _LESSONS:
                url = f"http://127.0.0.1:{host.server_port}/{lesson.path}.html"
                rows.append(_visits(browser, f"site: {lesson.path}", url))
            host.shutdown()
        with serve() as server:
            server.wait_for_first_screens()
            for lesson in _LESSONS:
                rows.append(_visits(browser, f"app: {lesson.path}", f"{server.url}/{lesson.path}"))
    table(rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary))

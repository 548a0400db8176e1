"""A built site on a slow phone: python -m benchmarks.site FOLDER"""

import gzip
import mimetypes
import statistics
import sys
import threading
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from playwright.sync_api import Browser

from benchmarks.report import table
from harness.driver import PHONE
from harness.servers import chromium
from variate_lab.hosts.export.site.build import WALKED

_NETWORK = {
    "offline": False,
    "latency": 150,
    "downloadThroughput": 200_000,  # bytes a second
    "uploadThroughput": 90_000,
}
_PICTURE = """() => document.querySelector("[data-testid=stage] canvas") && [
    performance.getEntriesByName("first-contentful-paint")[0].startTime / 1000,
    performance.now() / 1000,
    performance.getEntries().reduce((sum, entry) => sum + (entry.transferSize ?? 0), 0) / 1000,
]"""


@cache
def _compressed(path: Path) -> bytes:
    return gzip.compress(path.read_bytes(), 6)


class _Host(BaseHTTPRequestHandler):
    def do_GET(self) -> None:
        path = Path(sys.argv[1], self.path.partition("?")[0].lstrip("/"))
        self.send_response(200)
        self.send_header("content-type", mimetypes.guess_type(path)[0] or "")
        self.send_header("content-encoding", "gzip")
        self.end_headers()
        self.wfile.write(_compressed(path))

    def log_message(self, *_: object) -> None:
        pass


def first_visit(browser: Browser, url: str) -> list[float]:
    """Seconds to the words and to the picture, and the kB that came by then."""
    page = browser.new_context(viewport={"width": PHONE["width"], "height": 844}).new_page()
    session = page.context.new_cdp_session(page)
    session.send("Network.enable")
    session.send("Network.emulateNetworkConditions", _NETWORK)
    session.send("Emulation.setCPUThrottlingRate", {"rate": 4})
    page.goto(url, wait_until="commit")
    figures: list[float] = page.wait_for_function(_PICTURE, polling=50).json_value()
    page.context.close()
    return figures


def main() -> None:
    rows = []
    with ThreadingHTTPServer(("127.0.0.1", 0), _Host) as host, chromium() as browser:
        threading.Thread(target=host.serve_forever, daemon=True).start()
        for lesson in WALKED[::4]:
            url = f"http://127.0.0.1:{host.server_port}/{lesson.path}.html"
            visits = [first_visit(browser, url) for _ in range(3)]
            medians = [f"{statistics.median(some):.1f}" for some in zip(*visits, strict=True)]
            names = ["page", "words, s", "picture, s", "kB"]
            rows.append(dict(zip(names, [lesson.path, *medians], strict=True)))
        host.shutdown()
    table(rows)


if __name__ == "__main__":
    main()

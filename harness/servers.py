"""A real server on loopback, and a real browser. The benchmarks use these too."""

import asyncio
import os
import socket
import subprocess
import sys
import time
from collections.abc import Coroutine, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from http.client import HTTPConnection, HTTPResponse
from pathlib import Path
from typing import Any, TypeVar

import psutil
from playwright.sync_api import Browser, BrowserType, sync_playwright

from run import find_browser

T = TypeVar("T")

ROOT = Path(__file__).parent.parent
COMMAND = (sys.executable, "-m", "variate_lab.hosts.server.command")
# Each new window would load Chromium's own toolbar pages, which costs as much as loading ours.
# The list replaces Playwright's, so it ends with those that keep the browser to itself.
_UNWANTED = (
    "InitialWebUI,PreloadTopChromeWebUI,SpareRendererForSitePerProcess,WebUIReloadButton,"
    "WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,"
    "AimEnabled,DestroyProfileOnBrowserClose,HttpsFirstBalancedModeAutoEnable,HttpsUpgrades,"
    "LensOverlay,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,PaintHolding,"
    "PreconnectToSearch,SkipListAccountsWithoutGaiaCookies"
)
_FLAGS = ["--disable-gpu", f"--disable-features={_UNWANTED}"]


@dataclass(frozen=True)
class Server:
    url: str
    port: int
    pid: int

    def request(
        self,
        method: str,
        path: str,
        body: str | bytes | None = None,
        headers: Mapping[str, str] | None = None,
        timeout: float = 60,
    ) -> tuple[HTTPResponse, bytes]:
        """The response and its body as sent, on a connection of their own."""
        with closing(HTTPConnection("localhost", self.port, timeout=timeout)) as connection:
            connection.request(method, path, body, headers or {})
            response = connection.getresponse()
            return response, response.read()

    def wait_for_first_screens(self) -> None:
        """The server draws them a while after its start."""
        for _ in range(180):
            if b"vl-first" in self.request("GET", "/inversion", headers={"accept": "text/html"})[1]:
                return
            time.sleep(1)
        raise RuntimeError("The lessons had no first screens after three minutes.")

    def seconds(self) -> float:
        """The CPU time that it has used."""
        return sum(psutil.Process(self.pid).cpu_times()[:2])

    def megabytes(self) -> float:
        return float(psutil.Process(self.pid).memory_info().rss / 1e6)

    def metrics(self) -> str:
        return self.request("GET", "/_stcore/metrics")[1].decode()


def run_async(coroutine: Coroutine[Any, Any, T]) -> T:
    """`asyncio.run` fails on a thread where an earlier test has started Playwright."""
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(asyncio.run, coroutine).result()


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


@contextmanager
def serve(
    command: Sequence[str] = COMMAND,
    *,
    port: int | None = None,
    folder: Path = ROOT,
    environment: Mapping[str, str] | None = None,
) -> Iterator[Server]:
    """Run the app until the block ends. No page has been asked for when it begins."""
    port = port or free_port()
    env = {**os.environ, **(environment or {})}
    arguments = [*command, "--port", str(port), "--no-browser"]
    base = f"/{env.get('STREAMLIT_SERVER_BASE_URL_PATH', '')}".rstrip("/")
    with subprocess.Popen(arguments, cwd=folder, env=env, stdout=subprocess.DEVNULL) as process:
        server, end = Server(f"http://localhost:{port}{base}", port, process.pid), time.time() + 60
        try:
            while True:
                with suppress(OSError):
                    if server.request("GET", f"{base}/_stcore/health", timeout=5)[0].status == 200:
                        break
                if process.poll() is not None or time.time() > end:
                    raise RuntimeError("The server stopped, or didn't start within a minute.")
                time.sleep(0.05)
            yield server
        finally:
            process.kill()


def launch(
    kind: BrowserType, without: Sequence[str] | None = None, extra: Sequence[str] = ()
) -> Browser:
    """The machine's own Chromium or Chrome, or else Playwright's, `without` some default flags."""
    flags = [*_FLAGS, *extra]
    return kind.launch(executable_path=find_browser(), args=flags, ignore_default_args=without)


@contextmanager
def chromium() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        browser = launch(playwright.chromium)
        yield browser
        browser.close()

"""What the server does beyond Streamlit's own work."""

import gc
import gzip
import logging
import re
import socket
from importlib import import_module
from threading import Thread, Timer

import psutil
from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from variate_lab.hosts.server.first_screens import draw_first_screens, first_screen_at
from variate_lab.hosts.server.runtime_route import NAME
from variate_lab.hosts.server.streamlit_internals import static_files

_ROOT = b'<script>window.__streamlit={BACKEND_BASE_URL:new URL(".",location).href}</script>'
# The picture waits for this face alone. Asking early for the others too would hold up the page.
_ITALIC = "".join(
    f'<link rel="preload" as="font" crossorigin href="{path}">'
    for path in static_files("static/media/SourceSansVF-Italic.*")
)
_EARLY = f'<link rel="modulepreload" href="{NAME}">{_ITALIC}'.encode()
_STYLE_SHEET = re.compile(rb'<link rel="stylesheet"[^>]*>')
_QUIET = 20  # seconds after the start, by which the lecturer's own first page has been served


def send_at_once() -> None:
    """Streamlit's socket holds a small write back until the last is acknowledged: up to 40 ms.

    Connections inherit the option from the listening socket. Windows doesn't say which that is.
    """
    for found in psutil.Process().net_connections("tcp"):
        if found.status == psutil.CONN_LISTEN and found.fd >= 0:
            with socket.fromfd(found.fd, found.family, found.type) as listener:
                listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)


def warm_up() -> None:
    """Bundle the runtime and import the lessons while the browser is still starting."""

    def load() -> None:
        gc.disable()  # what is imported stays, so searching it for garbage is wasted, now and later
        try:
            import_module("variate_lab.hosts.runtime").start_bundling()
            import_module("variate_lab.hosts.server.film_cache")  # and with it the course
            import_module("sampling").from_pdf("x, 0 < x < 1")  # builds the formulas' parser
        except Exception:
            logging.getLogger(__name__).exception("Warming up failed. The first visit will retry.")
        finally:
            gc.freeze()
            gc.enable()

    Thread(target=load, daemon=True).start()
    later = Timer(_QUIET, draw_first_screens)
    later.daemon = True
    later.start()


def _prepared(page: bytes, screen: bytes) -> bytes:
    page = page.replace(b"<head>", b"<head>" + _ROOT, 1)
    page = page.replace(b"</head>", _EARLY + b"</head>", 1)
    if not screen:
        return page
    # A style sheet holds up all that follows it, so Streamlit's goes after the first screen.
    sheets = b"".join(_STYLE_SHEET.findall(page))
    return _STYLE_SHEET.sub(b"", page).replace(b"</body>", screen + sheets + b"</body>", 1)


class PrepareThePage:
    """Tell the page where the server's root is, and have it fetch what the stage needs at once.

    Without the root, Streamlit's page first tries its own path, and a link to a lesson
    begins with two failed requests. A lesson's page also gets its first screen.
    """

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or scope["method"] != "GET":
            await self.app(scope, receive, send)
            return
        page: list[Message] = []

        async def intercept(message: Message) -> None:
            starts = message["type"] == "http.response.start"
            kind = MutableHeaders(scope=message).get("content-type", "") if starts else ""
            if not page and not (kind.startswith("text/html") and message["status"] == 200):
                await send(message)
                return
            page.append(message)
            if not starts and not message.get("more_body"):
                body = b"".join(part.get("body", b"") for part in page)
                body = _prepared(body, screen := first_screen_at(scope["path"]))
                headers = MutableHeaders(scope=page[0])
                if screen and "gzip" in Headers(scope=scope).get("accept-encoding", ""):
                    body, headers["content-encoding"] = gzip.compress(body, 6), "gzip"
                    headers.add_vary_header("Accept-Encoding")
                headers["content-length"] = str(len(body))
                await send(page[0])
                await send({"type": "http.response.body", "body": body})

        if any(name == b"accept" and b"text/html" in value for name, value in scope["headers"]):
            plain = [pair for pair in scope["headers"] if pair[0] != b"accept-encoding"]
            await self.app({**scope, "headers": plain}, receive, intercept)
        else:
            await self.app(scope, receive, send)

"""What the server does to Streamlit's own page and files on their way out."""

import asyncio
import gzip
import re

from starlette.datastructures import Headers
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from variate_lab.hosts.server.routes import RUNTIME
from variate_lab.hosts.server.startup import FIRST_SCREENS
from variate_lab.hosts.server.streamlit_internals import static_files

_MOST_FILES, _MOST_BYTES = 2_000, 32_000_000
_ROOT = b'<script>window.__streamlit={BACKEND_BASE_URL:new URL(".",location).href}</script>'
# The picture waits for this face alone. Asking early for the others too would hold up the page.
_ITALIC = "".join(
    f'<link rel="preload" as="font" crossorigin href="{path}">'
    for path in static_files("static/media/SourceSansVF-Italic.*")
)
_EARLY = f'<link rel="modulepreload" href="{RUNTIME}">{_ITALIC}'.encode()
_FILE = re.compile(r"\.(?!html$)\w+$")  # which is no page, and may be large
_STYLE_SHEET = re.compile(rb'<link rel="stylesheet"[^>]*>')


class KeepStaticFiles:
    """Streamlit's scripts, styles and fonts, compressed once and served from memory.

    Streamlit reads each from disk for every visitor and sends it as it is: some 80 files and 6 MB,
    which cost a third of a second of CPU. A class that arrives together would wait for those.
    Only what it marks as immutable is kept, so nothing here is any one visitor's.
    """

    def __init__(self, app: ASGIApp) -> None:
        self.app, self._size, self._reading = app, 0, asyncio.Lock()
        self._kept: dict[str, Response] = {}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        whole = _accepts(scope, "accept-encoding", "gzip") and "range" not in Headers(scope=scope)
        if whole and "/static/" in scope["path"] and scope["path"] not in self._kept:
            async with self._reading:
                await self._keep(scope, receive)
        kept = self._kept.get(scope["path"]) if whole else None
        app = Response(kept.body, headers=kept.headers) if kept else self.app  # others add headers
        await app(scope, receive, send)

    async def _keep(self, scope: Scope, receive: Receive) -> None:
        if (
            scope["path"] in self._kept
            or len(self._kept) >= _MOST_FILES
            or self._size > _MOST_BYTES
        ):
            return
        plain = [pair for pair in scope["headers"] if pair[0] == b"host"]
        file = await _response_of(self.app, {**scope, "headers": plain}, receive)
        headers = file.headers
        lasting = "immutable" in headers.get("cache-control", "") and "set-cookie" not in headers
        if file.status_code == 200 and lasting and int(headers["content-length"]) == len(file.body):
            del headers["etag"], headers["accept-ranges"]
            await asyncio.to_thread(_compress, file)
            self._kept[scope["path"]] = file
            self._size += len(file.body)


class PrepareThePage:
    """Tell the page where the server's root is, and have it fetch what the stage needs at once.

    Without the root, Streamlit's page first tries its own path, and a link to a lesson
    begins with two failed requests. A lesson's page also gets its first screen.
    """

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if not _accepts(scope, "accept", "text/html") or _FILE.search(scope["path"]):
            await self.app(scope, receive, send)
            return
        plain = [pair for pair in scope["headers"] if pair[0] != b"accept-encoding"]
        page = await _response_of(self.app, {**scope, "headers": plain}, receive)
        if page.status_code == 200 and page.headers.get("content-type", "").startswith("text/html"):
            screen = FIRST_SCREENS.get(scope["path"].rpartition("/")[2], b"")
            page.body = _prepared(bytes(page.body), screen)
            page.headers["content-length"] = str(len(page.body))
            if screen and _accepts(scope, "accept-encoding", "gzip"):
                _compress(page)
        await page(scope, receive, send)


def _prepared(page: bytes, screen: bytes) -> bytes:
    page = page.replace(b"<head>", b"<head>" + _ROOT, 1)
    page = page.replace(b"</head>", _EARLY + b"</head>", 1)
    if not screen:
        return page
    # A style sheet holds up all that follows it, so Streamlit's goes after the first screen.
    sheets = b"".join(_STYLE_SHEET.findall(page))
    return _STYLE_SHEET.sub(b"", page).replace(b"</body>", screen + sheets + b"</body>", 1)


def _accepts(scope: Scope, header: str, kind: str) -> bool:
    return scope.get("method") == "GET" and kind in Headers(scope=scope).get(header, "")


async def _response_of(app: ASGIApp, scope: Scope, receive: Receive) -> Response:
    messages: list[Message] = []

    async def collect(message: Message) -> None:
        messages.append(message)

    await app(scope, receive, collect)
    response = Response(b"".join(each.get("body", b"") for each in messages), messages[0]["status"])
    response.raw_headers = list(messages[0]["headers"])
    return response


def _compress(response: Response) -> None:
    response.body = gzip.compress(response.body, 6)
    response.headers.update({"content-encoding": "gzip", "content-length": str(len(response.body))})
    response.headers.add_vary_header("Accept-Encoding")

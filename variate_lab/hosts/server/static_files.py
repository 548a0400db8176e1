"""Streamlit's own scripts, styles and fonts, compressed once and served from memory.

Streamlit reads each from disk for every visitor and sends it as it is: some 80 files and 6 MB,
which cost a third of a second of CPU. A class that arrives together would wait for those.
"""

import asyncio
import gzip

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_MOST_FILES = 2_000
_MOST_BYTES = 32_000_000


class KeepStaticFiles:
    """Only what Streamlit marks as immutable is kept, so nothing here is any one visitor's."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app
        self._kept: dict[str, tuple[list[tuple[bytes, bytes]], bytes]] = {}
        self._size = 0
        self._reading = asyncio.Lock()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if _wants_whole_file(scope):
            if scope["path"] not in self._kept:
                async with self._reading:
                    await self._keep(scope, receive)
            if kept := self._kept.get(scope["path"]):
                await send({"type": "http.response.start", "status": 200, "headers": [*kept[0]]})
                await send({"type": "http.response.body", "body": kept[1]})
                return
        await self.app(scope, receive, send)

    async def _keep(self, scope: Scope, receive: Receive) -> None:
        if (
            scope["path"] in self._kept
            or len(self._kept) >= _MOST_FILES
            or self._size > _MOST_BYTES
        ):
            return
        messages: list[Message] = []

        async def collect(message: Message) -> None:
            messages.append(message)

        plain = [pair for pair in scope["headers"] if pair[0] == b"host"]
        await self.app({**scope, "headers": plain}, receive, collect)
        headers = MutableHeaders(scope=messages[0])
        body = b"".join(message.get("body", b"") for message in messages)
        lasting = "immutable" in headers.get("cache-control", "") and "set-cookie" not in headers
        if (
            messages[0]["status"] != 200
            or not lasting
            or headers["content-length"] != str(len(body))
        ):
            return
        body = await asyncio.to_thread(gzip.compress, body, 6)
        del headers["etag"], headers["accept-ranges"]
        headers.update({"content-encoding": "gzip", "content-length": str(len(body))})
        headers.add_vary_header("Accept-Encoding")
        self._kept[scope["path"]] = headers.raw, body
        self._size += len(body)


def _wants_whole_file(scope: Scope) -> bool:
    if scope["type"] != "http" or scope["method"] != "GET" or "/static/" not in scope["path"]:
        return False
    headers = Headers(scope=scope)
    return "gzip" in headers.get("accept-encoding", "") and "range" not in headers

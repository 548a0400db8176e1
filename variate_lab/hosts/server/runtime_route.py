"""The stage's runtime and the formulas' font as files, which a browser can fetch early and keep.

Through Streamlit it comes uncompressed, on every visit, and only once the page has been built.
"""

import asyncio
import gzip
from functools import cache
from hashlib import sha256

from starlette.requests import Request
from starlette.responses import Response

from variate_lab.hosts import runtime
from variate_lab.hosts.math_font import woff

_preparing, _cutting = asyncio.Lock(), asyncio.Lock()


async def serve_font(_: Request) -> Response:
    async with _cutting:
        font = await asyncio.to_thread(woff)
    return Response(font, headers={"cache-control": "max-age=86400"}, media_type="font/woff")


async def serve_runtime(request: Request) -> Response:
    async with _preparing:
        plain, packed, tag = await asyncio.to_thread(_prepared)
    # The browser asks each time whether its copy is current, so an upgrade takes effect at once.
    headers = {"etag": f'W/"{tag}"', "cache-control": "no-cache", "vary": "Accept-Encoding"}
    if tag in request.headers.get("if-none-match", ""):
        return Response(status_code=304, headers=headers)
    if zipped := "gzip" in request.headers.get("accept-encoding", ""):
        headers["content-encoding"] = "gzip"
    return Response(packed if zipped else plain, headers=headers, media_type="text/javascript")


@cache
def _prepared() -> tuple[bytes, bytes, str]:
    plain = (runtime.EAGER + runtime.script()).encode()
    return plain, gzip.compress(plain, 6), sha256(plain).hexdigest()[:32]

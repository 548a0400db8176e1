"""The stage's runtime and the formulas' font as files, which a browser can fetch early and keep.

Through Streamlit it comes uncompressed, on every visit, and only once the page has been built.
This route serves the stage alone, and may change between releases.
"""

import asyncio
import gzip
from functools import cache
from hashlib import sha256

from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

NAME = "_runtime.js"
FONT = "_math.woff"

_preparing, _cutting = asyncio.Lock(), asyncio.Lock()


def runtime_routes() -> list[Route]:
    """Under whichever base path the server has."""
    return [Route(f"/{{base:path}}{NAME}", _serve), Route(f"/{{base:path}}{FONT}", _serve_font)]


async def _serve_font(_: Request) -> Response:
    from variate_lab.hosts.math_font import woff  # late, as below

    async with _cutting:
        font = await asyncio.to_thread(woff)
    return Response(font, headers={"cache-control": "max-age=86400"}, media_type="font/woff")


async def _serve(request: Request) -> Response:
    async with _preparing:
        plain, packed, tag = await asyncio.to_thread(_prepared)
    # The browser asks each time whether its copy is current, so an upgrade takes effect at once.
    headers = {"etag": f'W/"{tag}"', "cache-control": "no-cache", "vary": "Accept-Encoding"}
    if tag in request.headers.get("if-none-match", ""):
        return Response(status_code=304, headers=headers)
    if "gzip" not in request.headers.get("accept-encoding", ""):
        return Response(plain, headers=headers, media_type="text/javascript")
    headers["content-encoding"] = "gzip"
    return Response(packed, headers=headers, media_type="text/javascript")


@cache
def _prepared() -> tuple[bytes, bytes, str]:
    from variate_lab.hosts import runtime  # late, so that the server listens while the lessons load

    plain = (runtime.EAGER + runtime.script()).encode()
    return plain, gzip.compress(plain, 6), sha256(plain).hexdigest()[:32]

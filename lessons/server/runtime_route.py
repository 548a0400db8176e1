"""The stage's runtime as a file, which a browser can fetch early and keep.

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
# Chromium then compiles all of it on another thread, while the page is still starting.
_EAGER = b"//# allFunctionsCalledOnLoad\n"

_preparing = asyncio.Lock()


def runtime_route() -> Route:
    """Under whichever base path the server has."""
    return Route(f"/{{base:path}}{NAME}", _serve)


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
    from lessons.stage import runtime  # late, so that the server listens while the lessons load

    plain = _EAGER + runtime.script().encode()
    return plain, gzip.compress(plain, 6), sha256(plain).hexdigest()[:32]

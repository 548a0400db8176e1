"""Films and downloads over plain HTTP.

Each reply through Streamlit makes the browser render the whole page again, which takes longer
than making the film. This route serves the stage alone, and may change between releases.
"""

import asyncio
import json
from collections.abc import AsyncIterator, Callable
from importlib import import_module
from typing import TYPE_CHECKING

from starlette.requests import ClientDisconnect
from starlette.requests import Request as HttpRequest
from starlette.responses import Response, StreamingResponse
from starlette.routing import Route

from variate_lab.hosts.server.work_queue import Busy

if TYPE_CHECKING:
    from variate_lab.hosts.server.film_cache import Answer, FilmOrder
    from variate_lab.stage.lesson import Lesson
    from variate_lab.stage.requests import Request

    Ordering = Callable[[Lesson, Request], FilmOrder]

MOST_BYTES = 1_000_000
BUSY = 429  # not 503, which a proxy sends when the route itself is out of reach
_CHUNK = 256_000  # bytes
_TYPE = "application/x-film"

_routes: list[Route] = []
_loaded = asyncio.Event()


def film_routes() -> list[Route]:
    """The routes for the server to add, under whichever base path it has."""
    _routes[:] = [Route("/{base:path}_film", serve_film, methods=["POST"])]
    return _routes


def has_own_routes() -> bool:
    """It isn't under `streamlit run app.py`."""
    return bool(_routes)


async def serve_film(request: HttpRequest, ordering: "Ordering | None" = None) -> Response:
    """A class's route has its own `ordering`."""
    # A browser won't send this type from another site's page without the server's leave.
    if request.headers.get("content-type") != "application/json":
        return Response(status_code=415)
    if int(request.headers.get("content-length", MOST_BYTES + 1)) > MOST_BYTES:
        return Response(status_code=413)
    body = bytearray()
    try:
        async for chunk in request.stream():  # the stated length may be false
            body += chunk
            if len(body) > MOST_BYTES:
                return Response(status_code=413)
    except ClientDisconnect:
        return Response(status_code=400)
    if not _loaded.is_set():  # late and on a thread, so that the server listens while they load
        await asyncio.to_thread(import_module, "variate_lab.hosts.server.film_cache")
        _loaded.set()
    if not (order := _order(body, ordering)):
        return Response(status_code=400)
    try:
        answer = order.cached() or await _in_turn(order)
    except Busy:
        return Response("The server is busy. Try again.", BUSY, {"retry-after": "1"})
    start, reply = order.start(answer), answer.reply
    if reply.deflated and "gzip" in request.headers.get("accept-encoding", ""):
        return Response(reply.gzipped(start), 200, {"content-encoding": "gzip"}, _TYPE)
    # Naming an encoding keeps Streamlit from compressing it again for each visitor.
    headers = {"content-encoding": "identity", "content-length": str(len(start) + len(reply.rest))}
    if len(reply.rest) < _CHUNK:
        return Response(start + reply.rest, 200, headers, _TYPE)
    return StreamingResponse(_chunks(start, reply.rest), 200, headers, _TYPE)


def _order(body: bytearray, ordering: "Ordering | None") -> "FilmOrder | None":
    from lessons.course import BY_PATH
    from variate_lab.hosts.server.film_cache import FilmOrder
    from variate_lab.stage.requests import Request

    try:
        message = json.loads(body)
        lesson, request = BY_PATH[message["path"]], Request.received(message)
    except (ValueError, KeyError, TypeError, RecursionError):
        return None
    return (ordering or FilmOrder)(lesson, request)


async def _in_turn(order: "FilmOrder") -> "Answer":
    """Work that is shared may turn out to suit only the visitor who began it."""
    common, exact = order.keys
    answer = await order.queue.run(order.answer, order.asker, common)
    if answer.key not in order.keys:
        answer = await order.queue.run(order.answer, order.asker, (exact, "alone"))
    return answer


async def _chunks(start: bytes, rest: bytes) -> AsyncIterator[bytes]:
    """A slow connection then holds no copy of its own."""
    yield start
    for place in range(0, len(rest), _CHUNK):
        yield rest[place : place + _CHUNK]

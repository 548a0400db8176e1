"""Films and downloads over plain HTTP.

Each reply through Streamlit makes the browser render the whole page again, which takes longer
than making the film.
"""

import json
from collections.abc import AsyncIterator, Callable

from starlette.requests import ClientDisconnect
from starlette.requests import Request as HttpRequest
from starlette.responses import Response, StreamingResponse

from lessons.course import BY_PATH
from variate_lab.hosts.server.film_cache import Answer, FilmOrder
from variate_lab.hosts.server.work_queue import Busy
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.requests import Request

MOST_BYTES = 1_000_000
BUSY = 429  # not 503, which a proxy sends when the route itself is out of reach
_CHUNK = 256_000  # bytes
_TYPE = "application/x-film"


async def serve_film(
    request: HttpRequest, ordering: Callable[[Lesson, Request], FilmOrder] = FilmOrder
) -> Response:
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
        message = json.loads(body)
        lesson, asked = BY_PATH[message["path"]], Request.received(message)
    except (ClientDisconnect, ValueError, KeyError, TypeError, RecursionError):
        return Response(status_code=400)
    order = ordering(lesson, asked)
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


async def _in_turn(order: FilmOrder) -> Answer:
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

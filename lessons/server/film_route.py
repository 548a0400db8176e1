"""Films for a slider in motion or a step, and the lecture page's requests, over plain HTTP.

Each reply through Streamlit makes the browser render the whole page again, which takes longer
than making the film. This route serves the stage alone, and may change between releases.
"""

import json

from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect
from starlette.requests import Request as HttpRequest
from starlette.responses import Response
from starlette.routing import Route

MOST_BYTES = 1_000_000

_routes: list[Route] = []


def film_routes() -> list[Route]:
    """The routes for the server to add, under whichever base path it has."""
    _routes[:] = [Route("/{base:path}_film", _serve, methods=["POST"])]
    return _routes


def has_own_routes() -> bool:
    """It isn't under `streamlit run app.py`."""
    return bool(_routes)


async def _serve(request: HttpRequest) -> Response:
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
    film = await run_in_threadpool(_answer, bytes(body))
    if film is None:
        return Response(status_code=400)
    # Naming an encoding keeps Streamlit from compressing it, which would add half to its cost.
    return Response(film, headers={"content-encoding": "identity"}, media_type="application/x-film")


def _answer(body: bytes) -> bytes | None:
    # Imported late, so that the server listens while the lessons load.
    from lessons.course import BY_PATH
    from lessons.export.attachments import attachment
    from lessons.stage.director import Request, reply, take
    from lessons.stage.wire import pack

    try:
        message = json.loads(body)
        lesson = BY_PATH[message["path"]]
    except (ValueError, KeyError, TypeError, RecursionError):
        return None
    request = Request.received(message)
    done = take(lesson, request)
    answer = reply(done, request)
    if request.want.startswith("lecture "):
        answer["attachment"] = attachment(lesson, done, request.want)
    return pack(answer)

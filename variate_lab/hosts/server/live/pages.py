"""What a class has over plain HTTP."""

import secrets
from pathlib import Path

from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, Response

from variate_lab.hosts.server.film_route import BUSY, serve_film
from variate_lab.hosts.server.live.codes import code_of
from variate_lab.hosts.server.live.sockets import ROOMS
from variate_lab.hosts.server.work_queue import Busy

_PAGE = Path(__file__).with_name("phone.html").read_text(encoding="utf-8")
_FRESH = {"cache-control": "no-store"}


async def start(_: Request) -> Response:
    """Nothing is kept until she connects."""
    key = secrets.token_hex(16)
    try:
        return JSONResponse({"key": key, "code": await code_of(key)}, headers=_FRESH)
    except Busy:
        return Response(status_code=BUSY)


async def page(request: Request) -> Response:
    root = "./" if request.url.path.endswith("/class") else "../"
    return HTMLResponse(_PAGE.replace("{root}", root), headers={"cache-control": "no-cache"})


async def led(request: Request) -> Response:
    """Whether she is on the worker that a new phone would reach. If not, she moves there."""
    room = ROOMS.get(request.path_params["code"])
    return JSONResponse(bool(room and room.lecturer), headers=_FRESH)


async def film(request: Request) -> Response:
    """Until she has said where she is, there is no knowing what a phone may see."""
    room = ROOMS.get(request.path_params["code"])
    if not (room and room.cuts):
        return Response(status_code=404)
    return await serve_film(request, room.film_order)


async def image(request: Request) -> Response:
    room = ROOMS.get(request.path_params["code"])
    if not (room and (found := room.image(request.path_params["name"]))):
        return Response(status_code=404, headers=_FRESH)
    headers = {"cache-control": "private, max-age=10800", "x-content-type-options": "nosniff"}
    return Response(found.content, headers=headers, media_type=found.media_type)

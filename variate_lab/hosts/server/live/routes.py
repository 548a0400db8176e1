"""A class's addresses. All but the first hold its code, by which a proxy chooses the worker."""

import asyncio
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, cast

from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.routing import BaseRoute, Route, WebSocketRoute
from starlette.websockets import WebSocket

from variate_lab.hosts.server.film_route import serve_film
from variate_lab.hosts.server.live.codes import code_of, new_key
from variate_lab.hosts.server.work_queue import Busy

if TYPE_CHECKING:
    from variate_lab.hosts.server.live.sockets import Classes

_SOCKETS = "variate_lab.hosts.server.live.sockets"
_FRESH = {"cache-control": "no-store"}


def class_routes() -> list[BaseRoute]:
    """Under whichever base path the server has."""
    return [
        Route("/{base:path}_class", _start, methods=["POST"]),
        Route("/{base:path}class", _page),
        Route("/{base:path}class/", _page),
        Route("/{base:path}class/{code}", _page),
        Route("/{base:path}class/{code}/led", _led),
        Route("/{base:path}class/{code}/_film", _film, methods=["POST"]),
        Route("/{base:path}class/{code}/image/{name}", _image),
        WebSocketRoute("/{base:path}class/{code}/lead", _lead),
        WebSocketRoute("/{base:path}class/{code}/follow", _follow),
    ]


async def _classes() -> "Classes":
    """Imported late and on a thread, so that the server listens while the lessons load."""
    return cast("Classes", (await asyncio.to_thread(import_module, _SOCKETS)).CLASSES)


async def _start(_: Request) -> Response:
    """Nothing is kept until she connects."""
    key = new_key()
    try:
        return JSONResponse({"key": key, "code": await code_of(key)}, headers=_FRESH)
    except Busy:
        return Response(status_code=429)


async def _page(request: Request) -> Response:
    root = "./" if request.url.path.endswith("/class") else "../"
    return HTMLResponse(_template().replace("{root}", root), headers={"cache-control": "no-cache"})


@cache
def _template() -> str:
    return Path(__file__).with_name("phone.html").read_text(encoding="utf-8")


async def _led(request: Request) -> Response:
    """Whether she is on the worker that a new phone would reach. If not, she moves there."""
    room = (await _classes()).rooms.get(request.path_params["code"])
    return JSONResponse(bool(room and room.lecturer), headers=_FRESH)


async def _film(request: Request) -> Response:
    """Until she has said where she is, there is no knowing what a phone may see."""
    room = (await _classes()).rooms.get(request.path_params["code"])
    if not (room and room.cuts):
        return Response(status_code=404)
    return await serve_film(request, room.film_order)


async def _image(request: Request) -> Response:
    room = (await _classes()).rooms.get(request.path_params["code"])
    if not (room and (image := room.image(request.path_params["name"]))):
        return Response(status_code=404, headers=_FRESH)
    headers = {"cache-control": "private, max-age=10800", "x-content-type-options": "nosniff"}
    return Response(image.content, headers=headers, media_type=image.media_type)


async def _lead(socket: WebSocket) -> None:
    await (await _classes()).lead(socket)


async def _follow(socket: WebSocket) -> None:
    await (await _classes()).follow(socket)

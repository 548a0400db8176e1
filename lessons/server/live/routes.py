"""A class's addresses. All but the first hold its code, by which a proxy chooses the worker."""

import asyncio
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.routing import BaseRoute, Route, WebSocketRoute
from starlette.websockets import WebSocket

from lessons.server.live.codes import code_of, new_key

if TYPE_CHECKING:
    from lessons.server.live.sockets import Classes

_FRESH = {"cache-control": "no-store"}


def class_routes() -> list[BaseRoute]:
    """Under whichever base path the server has."""
    return [
        Route("/{base:path}_class", _start, methods=["POST"]),
        Route("/{base:path}class", _page),
        Route("/{base:path}class/", _page),
        Route("/{base:path}class/{code}", _page),
        Route("/{base:path}class/{code}/led", _led),
        WebSocketRoute("/{base:path}class/{code}/lead", _lead),
        WebSocketRoute("/{base:path}class/{code}/follow", _follow),
    ]


@cache
def _classes() -> "Classes":
    from lessons.server.live.sockets import Classes  # late, so that the server listens at once

    return Classes()


async def _start(_: Request) -> Response:
    """Nothing is kept until she connects."""
    key = new_key()
    return JSONResponse({"key": key, "code": await asyncio.to_thread(code_of, key)}, headers=_FRESH)


async def _page(request: Request) -> Response:
    root = "./" if request.url.path.endswith("/class") else "../"
    return HTMLResponse(_template().replace("{root}", root), headers={"cache-control": "no-cache"})


@cache
def _template() -> str:
    return Path(__file__).with_name("phone.html").read_text(encoding="utf-8")


async def _led(request: Request) -> Response:
    """Whether she is on the worker that a new phone would reach. If not, she moves there."""
    room = _classes().rooms.get(request.path_params["code"])
    return JSONResponse(bool(room and room.lecturer), headers=_FRESH)


async def _lead(socket: WebSocket) -> None:
    await _classes().lead(socket)


async def _follow(socket: WebSocket) -> None:
    await _classes().follow(socket)

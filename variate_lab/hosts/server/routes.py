"""Our own addresses, under whichever base path the server has. They may change between releases."""

import asyncio
from collections.abc import Callable
from importlib import import_module
from types import ModuleType
from typing import Any

from starlette.routing import BaseRoute, Route, WebSocketRoute

RUNTIME, FONT = "_runtime.js", "_math.woff"

_routes: list[BaseRoute] = []


def own_routes() -> list[BaseRoute]:
    """A proxy chooses a class's worker by the code in its addresses."""
    base, in_class = "/{base:path}", "/{base:path}class/{code}"
    _routes[:] = [
        Route(f"{base}_class", _late("live.pages", "start"), methods=["POST"]),
        Route(f"{base}class", _late("live.pages", "page")),
        Route(f"{base}class/", _late("live.pages", "page")),
        Route(in_class, _late("live.pages", "page")),
        Route(f"{in_class}/led", _late("live.pages", "led")),
        Route(f"{in_class}/_film", _late("live.pages", "film"), methods=["POST"]),
        Route(f"{in_class}/image/{{name}}", _late("live.pages", "image")),
        WebSocketRoute(f"{in_class}/lead", _late("live.sockets", "lead")),
        WebSocketRoute(f"{in_class}/follow", _late("live.sockets", "follow")),
        Route(f"{base}_film", _late("film_route", "serve_film"), methods=["POST"]),
        Route(f"{base}{RUNTIME}", _late("runtime_route", "serve_runtime")),
        Route(f"{base}{FONT}", _late("runtime_route", "serve_font")),
        Route(f"{base}code/{{name}}", _late("code_route", "serve_code")),
    ]
    return _routes


def has_own_routes() -> bool:
    """It hasn't under `streamlit run app.py`."""
    return bool(_routes)


def _late(module: str, name: str) -> Callable[[Any], Any]:
    """Imported at first use and on a thread, so that the server listens while the lessons load."""
    loaded: ModuleType | None = None

    async def endpoint(connection: Any) -> Any:
        nonlocal loaded
        loaded = loaded or await asyncio.to_thread(import_module, f"{__package__}.{module}")
        return await getattr(loaded, name)(connection)

    return endpoint

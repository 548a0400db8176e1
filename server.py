"""What `variate-lab` runs: app.py, warmed up before its first visitor."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

import streamlit as st
from starlette.middleware import Middleware

from lessons.server.film_route import film_routes
from lessons.server.heap import give_back_free_pages
from lessons.server.runtime_route import runtime_route
from lessons.server.session_cleanup import NoticeGoodbyes, forget_the_departed
from lessons.server.startup import PrepareThePage, ask_nobody, send_at_once, warm_up
from lessons.server.static_files import KeepStaticFiles

ask_nobody()


@asynccontextmanager
async def lifespan(_: st.App) -> AsyncIterator[None]:
    send_at_once()
    warm_up()
    chores = [asyncio.create_task(chore()) for chore in (forget_the_departed, give_back_free_pages)]
    yield
    for chore in chores:
        chore.cancel()


app = st.App(
    Path(__file__).with_name("app.py"),
    lifespan=lifespan,
    routes=[*film_routes(), runtime_route()],
    middleware=[
        Middleware(KeepStaticFiles),
        Middleware(PrepareThePage),
        Middleware(NoticeGoodbyes),
    ],
)

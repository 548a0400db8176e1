"""What `variate-lab` runs: app.py, warmed up before its first visitor."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

import streamlit as st
from starlette.middleware import Middleware

from variate_lab.hosts.server.live.message_size import limit_class_messages
from variate_lab.hosts.server.machine import network_address, open_browser
from variate_lab.hosts.server.middleware import KeepStaticFiles, PrepareThePage
from variate_lab.hosts.server.routes import own_routes
from variate_lab.hosts.server.startup import send_at_once, sweep_sessions, warm_up
from variate_lab.hosts.server.streamlit_internals import use_local_address

use_local_address(network_address)
limit_class_messages()


@asynccontextmanager
async def lifespan(_: st.App) -> AsyncIterator[None]:
    send_at_once()
    warm_up()
    if not st.get_option("server.headless"):
        names = ("address", "port", "baseUrlPath")
        open_browser(*(st.get_option(f"server.{name}") for name in names))
    sweeping = asyncio.create_task(sweep_sessions())
    yield
    sweeping.cancel()


app = st.App(
    Path(__file__).with_name("app.py"),
    lifespan=lifespan,
    routes=own_routes(),
    middleware=[Middleware(KeepStaticFiles), Middleware(PrepareThePage)],
)

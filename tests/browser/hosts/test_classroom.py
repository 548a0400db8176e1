"""A room of visitors who use one real server at the same moment."""

import asyncio
import socket
import time
from contextlib import AsyncExitStack
from urllib.parse import quote

import pytest

from harness.presets import examples_of
from harness.servers import run_async
from harness.visitor import Visitor
from lessons.course import LESSONS
from lessons.inversion import LESSON
from variate_lab.stage.settings import LONGEST_TEXT

both_ways = pytest.mark.parametrize("film_route", [True, False])


def all_at_once(room, act):
    async def together():
        async with AsyncExitStack() as pages:
            for visitor in room:
                visitor.patience = 300
                await pages.enter_async_context(visitor.visiting())
            return await asyncio.gather(*map(act, room))

    return run_async(together())


@both_ways
def test_a_small_class_gets_its_own_films_in_every_lesson(server, film_route):
    async def work(visitor):
        for _ in range(3):
            await visitor.change(film_route=film_route)
        visitor.check_film()

    room = [Visitor(server, each, examples_of(each)[0], i) for i, each in enumerate(LESSONS)]
    all_at_once(room, work)


@both_ways
def test_everyone_who_asks_for_heavy_work_at_once_is_served(server, film_route):
    async def work(visitor):
        size, _ = await visitor.download("demo", film_route=film_route)
        await visitor.ask({"n": "1000000"}, film_route=film_route)
        return size > 1_000_000, visitor.answer["film"]["n"]

    room = [Visitor(server, LESSON, "exponential", 1) for _ in range(5)]
    assert all_at_once(room, work) == [(True, 1_000_000)] * 5


def test_one_visitors_refused_edit_does_not_give_another_their_settings(server):
    links = [{"seed": "3", "n": "900000", "d.rate": rate} for rate in "123"]
    room = [Visitor(server, LESSON, "exponential", i, link) for i, link in enumerate(links)]
    all_at_once(room, lambda visitor: visitor.ask({"d.rate": "-1"}))
    assert [visitor.answer["values"]["d.rate"] for visitor in room] == [*"123"]


def test_a_long_link_that_arrives_in_pieces_opens(server):
    link = f"/workbench?data={quote('数' * LONGEST_TEXT)}"
    head = f"GET {link} HTTP/1.1\r\nHost: localhost\r\nReferer: {server.url}{link}\r\n\r\n".encode()
    with socket.create_connection(("localhost", server.port), timeout=60) as connection:
        for start in range(0, len(head), 4000):
            connection.sendall(head[start : start + 4000])
            time.sleep(0.02)  # as on a slow network, so that the server reads each piece alone
        assert connection.recv(12) == b"HTTP/1.1 200"

"""The class benchmark's visitors, against a real server."""

import asyncio

import pytest

from benchmarks.classroom import Classroom
from benchmarks.crowd import SCENES, play
from harness.servers import run_async
from harness.visitor import BadReply, Visitor
from lessons.course import LESSONS


@pytest.fixture(autouse=True)
def untimed(monkeypatch):
    monkeypatch.setattr("harness.visitor.PATIENCE", 300)


@pytest.mark.parametrize("film_route", [True, False])
def test_a_small_class_gets_its_own_replies_in_every_lesson(server, film_route):
    async def lesson():
        room = Classroom(server, [], pause=0.5, film_route=film_route)
        await room.admit(len(LESSONS), 1)
        while len(room.changes) < 3 * len(LESSONS) and not room.errors:
            await asyncio.sleep(0.1)
        await room.dismiss()
        return room

    room = run_async(lesson())
    assert not room.errors
    assert len(room.loads) == len(LESSONS)


@pytest.mark.parametrize("film_route", [True, False])
@pytest.mark.parametrize("scene", ["million", "demo"])
def test_everyone_in_a_room_that_acts_at_once_is_served(server, scene, film_route):
    _, ended, _ = run_async(play(server, SCENES[scene], 5, film_route, lambda: None))
    assert ended == {"served": 5}


def test_one_visitors_refused_edit_does_not_give_another_their_settings(server):
    (lesson,) = (lesson for lesson in LESSONS if lesson.path == "inversion")
    links = [{"seed": "3", "n": "900000", "d.rate": rate} for rate in "123"]
    room = [Visitor(server, lesson, "exponential", i, link) for i, link in enumerate(links)]

    async def together():
        async with room[0].visiting(), room[1].visiting(), room[2].visiting():
            await asyncio.gather(*(visitor.ask({"d.rate": "-1"}) for visitor in room))

    run_async(together())
    assert [visitor.answer["values"]["d.rate"] for visitor in room] == [*"123"]


def test_another_visitors_settings_or_film_would_be_noticed(server):
    (lesson,) = (lesson for lesson in LESSONS if lesson.path == "inversion")
    mine, theirs = (Visitor(server, lesson, "exponential", seed) for seed in (1, 2))

    async def both():
        async with mine.visiting(), theirs.visiting():
            mine.check_film()

    run_async(both())
    mine.answer, mine.film = theirs.answer, theirs.film
    with pytest.raises(BadReply, match="own seed"):
        mine.check(mine.link)
    with pytest.raises(BadReply, match="own film"):
        mine.check_film()

"""A live class of simulated phones on one server process, which this starts on loopback.

The lecturer clicks through the first steps of the inversion lesson. Each phone does what its page
does: it hears the step, fetches its film and the next, and answers within three seconds. Waits
are until 95% of the phones, in ms: the median click, the 95th percentile and the worst.
"""

import argparse
import asyncio
import json
import random
import secrets
import time
from collections.abc import Callable
from contextlib import closing
from typing import Any

import numpy as np
from websockets.asyncio.client import ClientConnection, connect

from benchmarks.report import milliseconds, table
from harness.servers import Server, serve
from harness.visitor import Connection
from lessons.inversion import LESSON
from variate_lab.hosts.server.machine import allow_many_files
from variate_lab.stage.walk.lessons import steps_of

PATIENCE = 60  # seconds for anything, after which the run stops
_SPREAD, _TALK = 2, 3  # seconds over which phones fetch the next film, and between two clicks
_JOINING, _THINKING = 10, 3  # seconds over which phones arrive, and over which they answer


class Phone:
    def __init__(self, server: Server, code: str, number: int) -> None:
        self.server, self.code, self.device = server, code, secrets.token_hex(16)
        self.chance = random.Random(number)
        self.heard: dict[tuple[int, int], float] = {}  # when each beat came, and its picture
        self.seen: dict[tuple[int, int], float] = {}
        self.new_films: set[tuple[int, int]] = set()
        self.given: dict[str, Any] = {}  # by round, as the server's receipts have them
        self._link: object = None
        self._early: tuple[object, asyncio.Task[None]] | None = None

    async def attend(self) -> None:
        await asyncio.sleep(self.chance.uniform(0, _JOINING))
        async with _socket(self.server, self.code, "follow") as socket:
            await socket.send(json.dumps({"device": self.device}))
            async for text in socket:
                message = json.loads(text) or {}
                if "receipt" in message:
                    self.given[str(message["round"])] = message["answer"]
                elif "step" in message:
                    await self._follow(socket, message)

    async def _follow(self, socket: ClientConnection, state: dict[str, Any]) -> None:
        step = state["step"]
        place, beat = (state["index"], len(step["beats"]) - 1), step["beats"][-1]
        self.heard[place] = time.perf_counter()
        link = beat["values"] | {"at": str(max(1, beat["at"]))}
        early, self._early = self._early, None
        if step["path"] and beat["values"] != self._link:
            self._link = beat["values"]
            self.new_films.add(place)
            await (early[1] if early and early[0] == link else self._film(step["path"], link))
        self.seen[place] = time.perf_counter()
        if ahead := state["ahead"]:
            fetch = self._film(ahead["path"], ahead["values"], self.chance.uniform(0, _SPREAD))
            self._early = ahead["values"], asyncio.create_task(fetch)
        if state["open"]:
            await asyncio.sleep(self.chance.uniform(0, _THINKING))
            vote = {"id": 1, "round": state["round"], "answer": self._answer(beat["question"])}
            for _ in range(self.chance.choice([1, 1, 2])):  # as after a break in the connection
                await socket.send(json.dumps(vote))
            if step["sample"]:  # its own draw is a film that no other phone has
                u = f"{self.chance.uniform(0.001, 0.999):.4f}"
                own = {"source": "list", "source.list": u, "n": "1", "at": "1"}
                await self._film(step["path"], beat["values"] | own)

    def _answer(self, question: dict[str, Any] | None) -> object:
        if not question or question["kind"] in ("number", "mark"):
            return self.chance.random()
        if question["kind"] == "choice":
            return self.chance.randrange(len(question["options"]))
        parts = question["targets"] or question["options"][0]["heights"]
        return [round(self.chance.random(), 4) for _ in parts]

    async def _film(self, path: str, values: dict[str, str], after: float = 0) -> None:
        """On a new connection, since a browser's last one has idled out between two clicks."""
        await asyncio.sleep(after)
        with closing(Connection(self.server)) as http:
            await http.film(
                f"/class/{self.code}/_film", {"id": "1", "path": path, "values": values}
            )


def _socket(server: Server, code: str, end: str) -> connect:
    address = f"ws://127.0.0.1:{server.port}/class/{code}/{end}"
    return connect(address, proxy=None, ping_interval=None, max_size=None, open_timeout=PATIENCE)


async def _until(condition: Callable[[], bool]) -> None:
    async with asyncio.timeout(PATIENCE):
        while not condition():
            await asyncio.sleep(0.1)


async def _lecture(server: Server, count: int, steps: int) -> dict[str, str]:
    started = json.loads(server.request("POST", "/_class")[1])
    phones = [Phone(server, started["code"], number) for number in range(count)]
    record: dict[str, dict[str, Any]] = {}
    words, films, memory = list[float](), list[float](), list[float]()

    async def listen(socket: ClientConnection) -> None:
        async for text in socket:
            for round_, answers in json.loads(text)["answers"].items():
                record.setdefault(round_, {}).update(answers)
            memory.append(server.megabytes())

    async def click(socket: ClientConnection, index: int, beat: int, asks: bool) -> None:
        order = {"deck": LESSON.path, "step": index, "beat": beat, "round": index + 1, "vote": 1}
        began, place = time.perf_counter(), (index, beat)
        await socket.send(json.dumps(order | {"open": asks}))
        await _until(lambda: all(place in phone.seen for phone in phones))
        if place != (0, 0):  # they are still arriving
            words.append(float(np.quantile([p.heard[place] for p in phones], 0.95)) - began)
            if place in phones[0].new_films:
                films.append(float(np.quantile([p.seen[place] for p in phones], 0.95)) - began)
        if asks:
            await _until(lambda: all(str(index + 1) in phone.given for phone in phones))
        await asyncio.sleep(_TALK)

    async with _socket(server, started["code"], "lead") as socket, asyncio.TaskGroup() as group:
        await socket.send(json.dumps({"key": started["key"]}))
        await socket.recv()
        tasks = [group.create_task(job) for job in (listen(socket), *(p.attend() for p in phones))]
        for index, step in enumerate(steps_of(LESSON)[:steps]):
            for number, beat in enumerate(step.beats):
                asks = beat.question or (step.sample and not number)
                await click(socket, index, number, bool(asks))
        for task in tasks:
            task.cancel()
    given = {(r, p.device, str(answer)) for p in phones for r, answer in p.given.items()}
    kept = {(r, d, str(answer)) for r, answers in record.items() for d, answer in answers.items()}
    return {
        f"The words of {len(words)} clicks": milliseconds(words),
        f"The {len(films)} new films": milliseconds(films),
        "Answers given, counted, differing": f"{len(given):,}, {len(kept):,}, {len(given ^ kept)}",
        "Most memory": f"{max(memory):.0f} MB",
    }


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--phones", type=int, default=1_000)
    parser.add_argument("--steps", type=int, default=14)
    options = parser.parse_args()
    allow_many_files()
    with serve() as server:
        table([asyncio.run(_lecture(server, options.phones, options.steps))])

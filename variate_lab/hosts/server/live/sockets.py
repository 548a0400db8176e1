"""The two ends of a class: the lecturer's websocket, and each phone's."""

import asyncio
import json
import secrets
import time
from collections.abc import Callable, Coroutine, Sequence
from contextlib import suppress
from typing import Any
from urllib.parse import urlsplit

from starlette.websockets import WebSocket, WebSocketDisconnect

from lessons.course import BY_PATH
from sampling import InputError
from variate_lab.hosts.export.lectures import lecture_in
from variate_lab.hosts.server.live.codes import TOKEN, code_of
from variate_lab.hosts.server.live.message_size import MOST_BYTES
from variate_lab.hosts.server.live.room import MOST_PHONES, Room
from variate_lab.hosts.server.work_queue import LECTURES, QUICK, Asker, Busy
from variate_lab.stage.walk.steps import Step

MOST_CLASSES = 40
MOST_SOCKETS = 3_000
IDLE = 3 * 3600  # seconds without a move, after which a class ends
AWAY = 4  # seconds without her, after which its phones look for the class afresh
KEPT = 600  # seconds for which a class waits for her, with the answers that she has missed
_GREETING = 10  # seconds for a socket's first message
_HEARTBEAT = 4  # seconds of silence at most, so that a browser can tell a dead connection
_BATCH = 0.2  # seconds between her reports
_PHONE, _LECTURER = 0.25, 0.03  # seconds from one message to the next. Faster ones wait.
# Codes to close with: the browser should come back, should not, or has given way to another tab.
AGAIN, FINAL, REPLACED = 4000, 4001, 4002

ROOMS: dict[str, Room] = {}  # this process's, by their codes
_sockets: set[int] = set()  # the ids of those that are open
_Talk = Callable[[WebSocket, str, str], Coroutine[Any, Any, None]]


class TurnedAway(Exception):
    """Closes a socket, with words for its user."""

    def __init__(self, words: str, code: int = FINAL) -> None:
        super().__init__(words)
        self.code = code


async def lead(socket: WebSocket) -> None:
    await _serve(socket, "key", _lead)


async def follow(socket: WebSocket) -> None:
    await _serve(socket, "device", _follow)


async def _serve(socket: WebSocket, greeting: str, talk: _Talk) -> None:
    origin = socket.headers.get("origin")
    if origin and urlsplit(origin).netloc != socket.headers.get("host"):
        return await socket.close()
    _sockets.add(id(socket))
    try:
        await socket.accept()
        if len(_sockets) > MOST_SOCKETS:
            raise TurnedAway("The server is full.", AGAIN)
        token = (await asyncio.wait_for(_read(socket), _GREETING)).get(greeting)
        if not (isinstance(token, str) and TOKEN.fullmatch(token)):
            raise TurnedAway("That is no greeting.")
        await talk(socket, socket.path_params["code"], token)
    except (TurnedAway, Busy) as error:
        reason = TurnedAway("The server is busy.", AGAIN) if isinstance(error, Busy) else error
        with suppress(WebSocketDisconnect, RuntimeError):  # it may have gone already
            await socket.close(reason.code, str(reason))
    except (WebSocketDisconnect, TimeoutError):
        pass
    finally:
        _sockets.remove(id(socket))


async def _lead(socket: WebSocket, code: str, key: str) -> None:
    if await code_of(key) != code:
        raise TurnedAway("This class is not yours.")
    if code not in ROOMS and len(ROOMS) >= MOST_CLASSES:
        if not (left := [(room.moved, name) for name, room in ROOMS.items() if not room.lecturer]):
            raise TurnedAway(f"This server already has {MOST_CLASSES} classes.", AGAIN)
        del ROOMS[min(left)[1]]
    room = ROOMS.setdefault(code, Room(key))
    if not secrets.compare_digest(room.key, key):
        raise TurnedAway("Another class has this code. End this one, and start again.")
    room.welcome(socket)
    try:
        await _either(_report(socket, room), _obey(socket, room))
    finally:
        if room.lecturer is socket:
            room.lecturer, room.moved = None, time.monotonic()
            loop = asyncio.get_running_loop()
            loop.call_later(0 if room.ended else KEPT, _forget, code, room, room.moved)


def _forget(code: str, room: Room, moved: float) -> None:
    if ROOMS.get(code) is room and room.moved == moved:
        del ROOMS[code]


async def _follow(socket: WebSocket, code: str, device: str) -> None:
    if not (room := ROOMS.get(code)):
        raise TurnedAway("No class has this code just now.", AGAIN)
    if room.phones.total() >= MOST_PHONES:
        raise TurnedAway("This class is full.", AGAIN)
    room.phones[device] += 1
    try:
        await _either(_keep_up(socket, room), _collect(socket, room, device))
    finally:
        room.phones[device] -= 1
        if not room.phones[device]:
            del room.phones[device]


async def _either(*jobs: Coroutine[Any, Any, None]) -> None:
    """Run these until one ends or raises."""
    tasks = [asyncio.create_task(job) for job in jobs]
    try:
        done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        await asyncio.gather(*done)
    finally:
        for task in tasks:
            task.cancel()


async def _read(socket: WebSocket, end: str = "follow") -> dict[str, Any]:
    event = await socket.receive()
    if event["type"] == "websocket.disconnect":
        raise WebSocketDisconnect
    text = event.get("text") or ""
    with suppress(ValueError, RecursionError):
        if len(text) <= MOST_BYTES[end] and isinstance(message := json.loads(text), dict):
            return message
    raise TurnedAway("That message can't be read.")


async def _report(socket: WebSocket, room: Room) -> None:
    """Send her the new answers, those that came too late, and the number of phones.

    Her browser is also told which of her images the class wants.
    """
    phones, due, asked = None, 0.0, list[str]()
    while room.lecturer is socket:
        news = room.untold or room.late or {*room.wanted_images} - {*asked}
        if news or phones != len(room.phones) or time.monotonic() > due:
            due = time.monotonic() + _HEARTBEAT
            phones, answers, room.untold = len(room.phones), room.untold, {}
            late, room.late = {"late": room.late} if room.late else {}, {}
            wanted = {"wanted": asked} if (asked := room.wanted_images) else {}
            await socket.send_json({"phones": phones, "answers": answers, **late, **wanted})
        if time.monotonic() > room.moved + IDLE:
            room.end()
            raise TurnedAway(f"The class ended after {IDLE // 3600} hours without a move.")
        await asyncio.sleep(_BATCH)
    raise TurnedAway("Another tab is leading this class now.", REPLACED)


async def _obey(socket: WebSocket, room: Room) -> None:
    while True:
        order = await _read(socket, "lead")
        if room.lecturer is not socket:
            continue
        if order.get("end"):
            room.end()
            raise TurnedAway("The class has ended.")
        if "image" in order:
            room.take_image(order["image"], order.get("url"))
            await asyncio.sleep(_LECTURER)
            continue
        if isinstance(text := order.get("deck"), str) and text != room.text:
            room.teach(text, await _steps_in(text), text if text in BY_PATH else "")
        try:
            room.show(order)
        except ValueError as error:
            raise TurnedAway(str(error), AGAIN) from None
        await asyncio.sleep(_LECTURER)


async def _steps_in(text: str) -> Sequence[Step]:
    """The server reads her Markdown itself, so that nobody can send phones HTML of their own."""
    try:
        queue = QUICK if text in BY_PATH else LECTURES
        return (await queue.run(lambda: lecture_in(text), Asker(first=True))).steps
    except InputError:
        raise TurnedAway("The server couldn't read this lecture.", AGAIN) from None


async def _keep_up(socket: WebSocket, room: Room) -> None:
    """Send a phone the latest state. A slow one skips those in between, and holds up nobody."""
    sent = None
    while True:
        # She may be leading it on another worker now.
        if not (room.lecturer or room.ended) and time.monotonic() > room.moved + AWAY:
            raise TurnedAway("Waiting for the lecturer.", AGAIN)
        news, state = room.news, room.state
        await socket.send_text("null" if state is sent else state)
        sent = state
        if room.ended and not news.is_set():
            raise TurnedAway("The class has ended.")
        with suppress(TimeoutError):
            async with asyncio.timeout(_HEARTBEAT):
                await news.wait()


async def _collect(socket: WebSocket, room: Room, device: str) -> None:
    while True:
        message = await _read(socket)
        round_ = message.get("round")
        receipt = {"receipt": message.get("id"), "round": round_}
        try:
            receipt["answer"] = room.take(device, round_, message.get("answer"))
        except ValueError as error:
            receipt["refused"] = str(error)
        await socket.send_json(receipt)
        await asyncio.sleep(_PHONE)

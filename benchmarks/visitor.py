"""A visitor without a browser, who sends Streamlit the messages that a browser would."""

import asyncio
import json
import random
from collections.abc import AsyncIterator, Iterable, Mapping
from contextlib import asynccontextmanager, closing
from http.client import HTTPConnection
from itertools import count
from typing import Any
from urllib.parse import urlencode

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import ClientConnection, connect
from websockets.frames import CloseCode
from websockets.typing import Origin, Subprotocol

from lessons.stage.director import Request, reply, take
from lessons.stage.lesson import Lesson
from lessons.stage.wire import pack
from tests.servers import Server

PATIENCE = 30  # seconds before a missing answer counts as an error
_JSON = {"Content-Type": "application/json"}
_DONE = (ForwardMsg.FINISHED_SUCCESSFULLY, ForwardMsg.FINISHED_FRAGMENT_RUN_SUCCESSFULLY)


class BadReply(Exception):
    """The server answered, but not as it should."""


def fetch(server: Server, paths: Iterable[str]) -> None:
    """Download these paths one after another, on one connection."""
    with closing(HTTPConnection("localhost", server.port, timeout=PATIENCE)) as connection:
        for i, path in enumerate(paths):
            accept = "*/*" if i else "text/html"
            connection.request("GET", path, headers={"Accept": accept, "Accept-Encoding": "gzip"})
            response = connection.getresponse()
            response.read()
            if response.status != 200:
                raise BadReply(f"status {response.status} for {path}")


def post(server: Server, message: object) -> bytes:
    """Ask for a film over the film route."""
    response, film = server.request("POST", "/_film", json.dumps(message), _JSON, PATIENCE)
    if response.status != 200:
        raise BadReply(f"status {response.status} from the film route")
    return film


def _parts(packed: bytes) -> tuple[dict[str, Any], bytes]:
    """A reply's header, and the bytes of its arrays."""
    end = 4 + int.from_bytes(packed[:4], "little")
    return json.loads(packed[4:end]), packed[end:]


class Visitor:
    """One tab on one lesson. No two visitors may share a seed, so that a mix-up shows."""

    def __init__(self, server: Server, lesson: Lesson, example: str, seed: int) -> None:
        self.server, self.lesson = server, lesson
        self.link = {"example": example, "seed": str(seed)}
        self.chance = random.Random(seed)
        self.answer: dict[str, Any] = {}
        self.film = b""
        self._request = Request(values=self.link)
        self._socket: ClientConnection
        self._page = self._stage = self._fragment = ""
        self._follows = False
        self._runs, self._turns = 0, count()
        self._cached: dict[str, tuple[int, ForwardMsg]] = {}

    @asynccontextmanager
    async def visiting(
        self, files: Iterable[str] = (), *, vanish: bool = False
    ) -> AsyncIterator[None]:
        """Load the page, with the `files` that the browser hasn't got yet, and stay connected.

        At the end the tab is closed, or with `vanish` the connection breaks.
        """
        page = f"/{self.lesson.path}?{urlencode(self.link)}"
        await asyncio.to_thread(
            fetch, self.server, [page, *files, "/_stcore/health", "/_stcore/host-config"]
        )
        async with connect(
            f"ws://localhost:{self.server.port}/_stcore/stream",
            origin=Origin(self.server.url),
            subprotocols=[Subprotocol("streamlit")],
            proxy=None,
            max_size=None,
            open_timeout=PATIENCE,
            ping_interval=None,
        ) as self._socket:
            await self._run()
            self.check(self.link)
            yield
            if vanish:
                self._socket.transport.abort()
            else:
                await self._socket.close(CloseCode.GOING_AWAY)

    async def change(self, *, film_route: bool = True) -> None:
        """Move one of the sliders, or change n a little if the stage has none.

        As in a browser, a slider's request goes over the film route, and over the websocket too
        if the page around the stage follows it.
        """
        values = self.answer["values"]
        sliders = [
            c for c in self.answer["controls"] if c["kind"] == "slider" and not c.get("local")
        ]
        if sliders:
            slider = self.chance.choice(sliders)
            steps = self.chance.randint(0, int((slider["high"] - slider["low"]) / slider["step"]))
            edits = {slider["key"]: f"{slider['low'] + steps * slider['step']:.10g}"}
        else:
            edits = {"n": str(int(values["n"]) + (-1) ** self._runs)}
        self._request = Request(
            f"{self.link['seed']}-{next(self._turns)}",
            values | {"at": str(self.chance.randint(1, 500))},
            edits=edits,
            scene=self.answer["scene"],
        )
        message = vars(self._request) | {"path": self.lesson.path}
        early = (
            await asyncio.to_thread(post, self.server, message) if sliders and film_route else b""
        )
        if early and not self._follows:
            self.answer, self.film = _parts(early)
        else:
            await self._run()
        if early and _parts(early)[1] != self.film:
            refusals = [answer["refused"] for answer in (_parts(early)[0], self.answer)]
            raise BadReply(f"two films for one request: {message}, refused as {refusals}")
        kept = {key: text for key, text in values.items() if key != "axes"}
        self.check(kept if self.answer["refused"] else kept | edits)

    def check(self, expected: Mapping[str, str]) -> None:
        """The reply answers this visitor's request, and holds their settings."""
        if self.answer["id"] != self._request.id:
            raise BadReply("the answer to another request")
        if wrong := [key for key in expected if self.answer["values"].get(key) != expected[key]]:
            raise BadReply(f"not the visitor's own {wrong[0]} in /{self.lesson.path}")

    def check_film(self) -> None:
        """The last film is, byte for byte, the one that this visitor's settings give."""
        _, film = _parts(
            pack(reply(take(self.lesson, self._request), self._request), shuffled=True)
        )
        if film != self.film:
            raise BadReply(f"not the visitor's own film in /{self.lesson.path}")

    async def _run(self) -> None:
        """Ask for the page until there is a change, and for the stage's fragment after that."""
        self.answer = {}
        async with asyncio.timeout(PATIENCE):
            await self._socket.send(self._rerun().SerializeToString())
            while not self._read(ForwardMsg.FromString(await self._socket.recv(decode=False))):
                pass
        self._runs += 1
        # A browser offers the large messages of its last runs, so that they aren't sent again.
        self._cached = {key: kept for key, kept in self._cached.items() if kept[0] > self._runs - 3}
        if not self.answer:
            raise BadReply(f"no stage in /{self.lesson.path}")

    def _rerun(self) -> BackMsg:
        message = BackMsg()
        state = message.rerun_script
        state.query_string = urlencode(self.link)
        state.context_info.url = f"{self.server.url}/{self.lesson.path}"
        state.context_info.color_scheme = "light"
        state.cached_message_hashes.extend(self._cached)
        state.page_script_hash = self._page
        if self._request.id:
            state.fragment_id = self._fragment
            request = json.dumps({"request": vars(self._request) | {"try": self._runs}})
            state.widget_states.widgets.add(id=self._stage, json_value=request)
        elif not self._page:
            state.page_name = self.lesson.path
        return message

    def _read(self, message: ForwardMsg) -> bool:
        """Take in one message, and say whether the run is over."""
        if message.HasField("ref_hash"):
            message = self._cached[message.ref_hash][1]
        element = message.delta.new_element
        if message.HasField("navigation"):
            self._page = message.navigation.page_script_hash
        elif message.HasField("page_not_found") or element.HasField("exception"):
            raise BadReply(f"{element.exception.message or 'no page'} in /{self.lesson.path}")
        elif element.bidi_component.component_name == "variate_reading":
            self._cached[message.hash] = self._runs, message
        elif element.bidi_component.component_name == "variate_stage":
            self._stage, self._fragment = element.bidi_component.id, message.delta.fragment_id
            self.answer, self.film = _parts(element.bidi_component.bytes)
            self._follows = self.answer["page"]["follows"]
            self._cached[message.hash] = self._runs, message
        elif message.HasField("script_finished") and message.script_finished not in _DONE:
            raise BadReply(f"a run of /{self.lesson.path} ended early")
        return message.HasField("script_finished")

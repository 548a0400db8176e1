"""A visitor without a browser, who sends Streamlit the messages that a browser would."""

import asyncio
import gzip
import json
import random
import time
from collections.abc import AsyncIterator, Awaitable, Iterable, Mapping
from contextlib import asynccontextmanager, closing
from dataclasses import asdict
from itertools import count
from typing import Any
from urllib.parse import urlencode

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetStates
from websockets.asyncio.client import ClientConnection, connect
from websockets.exceptions import WebSocketException
from websockets.frames import CloseCode
from websockets.typing import Origin, Subprotocol

from harness.servers import Server
from variate_lab.hosts.server.film_route import BUSY
from variate_lab.hosts.wire import pack
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.requests import Request, Want, build, reply

_JSON = {"Content-Type": "application/json", "Accept-Encoding": "gzip"}
_MOST_REFUSALS, _PAUSE = 40, 0.25  # as in `request_queue.js`
_DONE = (ForwardMsg.FINISHED_SUCCESSFULLY, ForwardMsg.FINISHED_FRAGMENT_RUN_SUCCESSFULLY)


class BadReply(Exception):
    """The server answered, but not as it should."""


async def outcome_of(visit: Awaitable[None]) -> str:
    """What went wrong, or else the word "served"."""
    try:
        await visit
    except (BadReply, OSError, WebSocketException) as error:
        return str(error) or type(error).__name__
    return "served"


class Connection:
    """One connection that is kept open, as a browser's is. A thread each would slow a crowd."""

    def __init__(self, server: Server) -> None:
        self._port = server.port
        self._streams: tuple[asyncio.StreamReader, asyncio.StreamWriter] | None = None

    async def send(
        self, line: str, headers: Mapping[str, str], body: bytes = b""
    ) -> tuple[int, dict[str, str], bytes]:
        """The response's status, headers and body. `line` is the method and the path."""
        kept = self._streams is not None
        self._streams = self._streams or await asyncio.open_connection("localhost", self._port)
        reader, writer = self._streams
        fields = {"Host": f"localhost:{self._port}", "Content-Length": len(body), **headers}
        head = "".join(f"{name}: {value}\r\n" for name, value in fields.items())
        writer.write(f"{line} HTTP/1.1\r\n{head}\r\n".encode() + body)
        try:
            status, *lines = (await reader.readuntil(b"\r\n\r\n")).decode().strip().split("\r\n")
            found = {name.lower(): text for name, text in (each.split(": ", 1) for each in lines)}
            content = await reader.readexactly(int(found.get("content-length", 0)))
        except (asyncio.IncompleteReadError, ConnectionError) as error:
            self.close()
            if kept:  # the server closes one that has been idle
                return await self.send(line, headers, body)
            raise BadReply(f"no response to {line}") from error
        return int(status.split()[1]), found, content

    async def film(self, route: str, request: Mapping[str, Any]) -> bytes:
        """Ask a film route, and again after a pause while it is busy."""
        for refusals in count():
            status, found, body = await self.send(
                f"POST {route}", _JSON, json.dumps(request).encode()
            )
            if status != BUSY:
                break
            if request.get("want") and refusals == _MOST_REFUSALS:
                raise BadReply("told to try again in a minute")
            await asyncio.sleep(random.uniform(1, 2))
        if status != 200:
            raise BadReply(f"status {status} from the film route")
        return gzip.decompress(body) if found.get("content-encoding") == "gzip" else body

    def close(self) -> None:
        if self._streams:
            self._streams[1].close()
        self._streams = None


def _parts(packed: bytes) -> tuple[dict[str, Any], bytes]:
    """A reply's header, and the bytes of its arrays."""
    end = 4 + int.from_bytes(packed[:4], "little")
    return json.loads(packed[4:end]), packed[end:]


class Visitor:
    """One tab on one lesson. Each has a seed of its own, so that a mix-up shows.

    A `link` may set another seed, and more. `first` is for the lecturer's page. An answer that
    takes more than `patience` seconds counts as an error.
    """

    def __init__(
        self,
        server: Server,
        lesson: Lesson,
        example: str,
        seed: int,
        link: Mapping[str, str] | None = None,
        *,
        first: bool = False,
        patience: float = 30,
    ) -> None:
        self.server, self.lesson, self.name, self.first = server, lesson, str(seed), first
        self.link = {"example": example, "seed": str(seed), **(link or {})}
        self.at, self.patience, self.chance = 1, patience, random.Random(seed)
        self.answer: dict[str, Any] = {}
        self.film = b""
        self._request = Request(values=self.link)
        self._socket: ClientConnection
        self._page = self._stage = self._fragment = self._session = self._uploader = ""
        self._follows = self._routed = False
        self._answered = self._resumed = 0.0
        self._http = Connection(server)
        self._widgets = WidgetStates()
        self._runs, self._turns = 0, count()
        self._cached: dict[str, tuple[int, ForwardMsg]] = {}

    @asynccontextmanager
    async def visiting(self, files: Iterable[str] = ()) -> AsyncIterator[None]:
        """Load the page, with the `files` that the browser hasn't got yet, and stay connected."""
        page = f"/{self.lesson.path}?{urlencode(self.link)}"
        async with asyncio.timeout(self.patience):
            for path in (page, *files, "/_stcore/health", "/_stcore/host-config"):
                wanted = {
                    "Accept": "text/html" if path == page else "*/*",
                    "Accept-Encoding": "gzip",
                }
                if (status := (await self._http.send(f"GET {path}", wanted))[0]) != 200:
                    raise BadReply(f"status {status} for {path}")
        async with connect(
            f"ws://localhost:{self.server.port}/_stcore/stream",
            origin=Origin(self.server.url),
            subprotocols=[Subprotocol("streamlit")],
            proxy=None,
            max_size=None,
            open_timeout=self.patience,
            ping_interval=None,
        ) as self._socket:
            await self._run()
            self.check(self.link)
            with closing(self._http):
                yield
            await self._socket.close(CloseCode.GOING_AWAY)

    async def change(self, *, film_route: bool = True) -> None:
        """Move one of the sliders, or change n a little if the stage has none."""
        self.at, sliders = self.chance.randint(1, 500), list(self._sliders())
        n = {"n": str(int(self.answer["values"]["n"]) + self.chance.choice([-1, 1]))}
        edits = self.slid(self.chance.choice(sliders)) if sliders else n
        await self.edit(edits, film_route=film_route)

    async def edit(self, edits: dict[str, str], *, film_route: bool = True) -> None:
        """Ask, and check that the other settings are kept."""
        kept = {key: text for key, text in self.answer["values"].items() if key != "axes"}
        await self.ask(edits, film_route=film_route)
        self.check(kept if self.answer["refused"] else kept | edits)

    def slid(self, key: str) -> dict[str, str]:
        """An edit that puts this slider on any of its notches."""
        slider = self._sliders()[key]
        steps = self.chance.randint(0, int((slider["high"] - slider["low"]) / slider["step"]))
        return {key: f"{slider['low'] + steps * slider['step']:.10g}"}

    def _sliders(self) -> dict[str, dict[str, Any]]:
        controls = self.answer["controls"]
        return {c["key"]: c for c in controls if c["kind"] == "slider" and not c.get("local")}

    async def ask(
        self, edits: Mapping[str, str], want: Want | None = None, *, film_route: bool = True
    ) -> None:
        """Send a request by the path that `adapter.js` would choose in Explore.

        Where the page around the stage follows it, a slider's request goes over the websocket too.
        """
        if (now := time.monotonic()) > self._answered + _PAUSE:
            self._resumed = now
        self._request = Request(
            f"{self.name}-{next(self._turns)}",
            self.answer["values"] | {"at": str(self.at)},
            edits=dict(edits),
            scene=self.answer["scene"],
            want=want,
            first=self.first,
            streak=now - self._resumed,
        )
        dragged = bool(edits) and edits.keys() <= self._sliders().keys()
        routed = film_route and self._routed and (want or dragged or not self._follows)
        if routed:
            message = asdict(self._request) | {"path": self.lesson.path}
            async with asyncio.timeout(self.patience):
                self.answer, self.film = _parts(await self._http.film("/_film", message))
        if not routed or (self._follows and not want):
            early = self.film
            await self._run()
            if routed and early != self.film:
                raise BadReply(f"two films for one request: {self._request}")
        self._answered = time.monotonic()

    async def download(self, kind: str, *, film_route: bool = True) -> tuple[int, int]:
        """Fetch "demo" or "csv", and count its bytes and its lines."""
        want: Want | None = Want(kind, ("0",))
        size = lines = 0
        while want:
            await self.ask({}, want, film_route=film_route)
            made = self.answer["attachment"]
            if "error" in made:
                raise BadReply(made["error"])
            _, start, end, _ = made["bytes"]["$array"]
            size, lines = size + end - start, lines + self.film.count(b"\n", start, end)
            want = Want(kind, (str(made["next"]),)) if made.get("next") else None
            if "page" in self.answer:  # so that Streamlit lets go of it
                await self.ask({}, film_route=False)
        return size, lines

    async def upload(self, name: str, content: bytes) -> None:
        """Give the page's uploader a file, and wait for its film."""
        asking = BackMsg()
        asking.file_urls_request.request_id = asking.file_urls_request.session_id = self._session
        asking.file_urls_request.file_names.append(name)
        await self._socket.send(asking.SerializeToString())
        told = ForwardMsg()
        while not told.HasField("file_urls_response"):
            told = ForwardMsg.FromString(await self._socket.recv(decode=False))
        (urls,) = told.file_urls_response.file_urls
        cookie = (await self._http.send("GET /_stcore/health", {}))[1]["set-cookie"].split(";")[0]
        headers = {
            "Content-Type": "multipart/form-data; boundary=edge",
            "Cookie": cookie,
            "X-Xsrftoken": cookie.partition("=")[2],
        }
        head = f'--edge\r\nContent-Disposition: form-data; name="file"; filename="{name}"\r\n\r\n'
        body = b"".join([head.encode(), content, b"\r\n--edge--\r\n"])
        if (status := (await self._http.send(f"PUT {urls.upload_url}", headers, body))[0]) != 204:
            raise BadReply(f"status {status} for an upload")
        del body
        files = self._widgets.widgets.add(id=self._uploader).file_uploader_state_value
        files.uploaded_file_info.add(
            name=name, size=len(content), file_id=urls.file_id, file_urls=urls
        )
        await self._run()
        await self.ask({})  # as `upload.js` does

    def check(self, expected: Mapping[str, str]) -> None:
        """The reply answers this visitor's request, and holds their settings."""
        if self.answer["id"] != self._request.id:
            raise BadReply("the answer to another request")
        if wrong := [key for key in expected if self.answer["values"].get(key) != expected[key]]:
            raise BadReply(f"not the visitor's own {wrong[0]} in /{self.lesson.path}")

    def check_film(self) -> None:
        """The last film is, byte for byte, the one that this visitor's settings give."""
        expected = reply(build(self.lesson, self._request), self._request)
        if _parts(pack(expected, shuffled=True))[1] != self.film:
            raise BadReply(f"not the visitor's own film in /{self.lesson.path}")

    async def _run(self) -> None:
        """Ask for the page until there is a change, and for the stage's fragment after that."""
        self.answer = {}
        async with asyncio.timeout(self.patience):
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
        state.widget_states.CopyFrom(self._widgets)
        if self._request.id or self._widgets.widgets:
            state.fragment_id = self._fragment
        if self._request.id:
            request = json.dumps({"request": asdict(self._request) | {"try": self._runs}})
            state.widget_states.widgets.add(id=self._stage, json_value=request)
        elif not self._page:
            state.page_name = self.lesson.path
        return message

    def _read(self, message: ForwardMsg) -> bool:
        """Take in one message, and say whether the run is over."""
        if message.HasField("ref_hash"):
            message = self._cached[message.ref_hash][1]
        element = message.delta.new_element
        if message.HasField("new_session"):
            self._session = message.new_session.initialize.session_id
        elif element.HasField("file_uploader"):
            self._uploader = element.file_uploader.id
        elif message.HasField("navigation"):
            self._page = message.navigation.page_script_hash
        elif message.HasField("page_not_found") or element.HasField("exception"):
            raise BadReply(f"{element.exception.message or 'no page'} in /{self.lesson.path}")
        elif element.bidi_component.component_name == "variate_reading":
            self._cached[message.hash] = self._runs, message
        elif element.bidi_component.component_name == "variate_stage":
            self._stage, self._fragment = element.bidi_component.id, message.delta.fragment_id
            self.answer, self.film = _parts(element.bidi_component.bytes)
            self._follows = self.answer["page"]["follows"]
            self._routed = self.answer["page"]["film_route"]
            self._cached[message.hash] = self._runs, message
        elif message.script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN and self._uploader:
            return False  # a new file makes the whole page run
        elif message.HasField("script_finished") and message.script_finished not in _DONE:
            raise BadReply(f"a run of /{self.lesson.path} ended early")
        return message.HasField("script_finished")

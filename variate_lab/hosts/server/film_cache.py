"""The same film is made once, for the film route and for Streamlit's pages alike.

Two things are kept: replies, ready to send, and the draws behind them, from which a reply for
another position or a download is soon made. Nothing made from an upload is kept.
"""

import json
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from hashlib import sha256
from typing import Any

from sampling import InputError
from variate_lab.hosts.bounded_cache import BoundedCache
from variate_lab.hosts.export.attachments import NOT_KEPT, SLOW, attachment
from variate_lab.hosts.server.work_queue import HEAVY, LECTURES, QUICK, Asker
from variate_lab.hosts.wire import SharedReply
from variate_lab.stage.downsample import HEAD
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.numbers import read_number
from variate_lab.stage.requests import Built, Request, build, reply
from variate_lab.stage.settings import MOST_DRAWS
from variate_lab.stage.walk.phone_film import Cut

MOST_QUICK_DRAWS = 50_000  # the longest film that a lesson starts with
# Head starts, in seconds. A download that has begun is finished while its draws are at hand.
_BEGUN, _LONG_DRAG = 600, -5
_LEAST_DRAWS = 10_000  # that a film counts as, since it holds tables too

# Heavy work has caches of its own, so that a download doesn't push out a room's films.
_BUILT = {QUICK: BoundedCache[Built](50 * _LEAST_DRAWS), HEAVY: BoundedCache[Built](2 * MOST_DRAWS)}
_REPLIES = {queue: BoundedCache["Answer"](64_000_000) for queue in (QUICK, HEAVY)}


@dataclass(frozen=True)
class Answer:
    """A reply, the furthest position that it can start at, and the key of those whom it suits."""

    reply: SharedReply
    last: int
    key: bytes


class FilmOrder:
    """A request, seen as work that others may have asked for too.

    Requests are alike if they differ only in their position, or in the values that their edits
    replace. Those old values count again if the edits aren't taken, so each thing kept has one
    of two keys: the `common` one, or else the exact one.
    """

    def __init__(
        self,
        lesson: Lesson,
        request: Request,
        given: Mapping[str, Any] | None = None,
        cut: Cut | None = None,
    ) -> None:
        """With `given`, the order is one visitor's alone. With a `cut`, it is a class's phone's."""
        self.lesson, self.request, self._given, self._cut = lesson, request, given, cut
        values, self._edited = request.values, request.held | request.edits
        self._at = MOST_DRAWS
        if re.fullmatch("[0-9]{1,9}", at := values.get("at", "1")) and "at" not in self._edited:
            self._at, values = max(int(at), 1), values | {"at": str(MOST_DRAWS)}
        self._at_the_end = replace(request, values=values)
        common = {key: None if key in self._edited else text for key, text in values.items()}
        self._built_keys = [
            _digest(lesson.path, each, request.held, request.edits) for each in (common, values)
        ]
        self._kind = request.want.kind if request.want else ""
        window = self._at if self._at > HEAD or self._kind == "demo" else 0
        view = _digest(window, request.scene, repr(request.want), repr(cut))
        self.keys = [key + view for key in self._built_keys]
        self._draws = _most_draws(request)
        self._built = _BUILT[HEAVY if self._draws > MOST_QUICK_DRAWS else QUICK]
        self.queue = HEAVY if self._draws > MOST_QUICK_DRAWS or self._kind in SLOW else QUICK
        self._replies = _REPLIES[self.queue]
        if self._kind == "read lecture":
            self.queue = LECTURES
        self.asker = Asker(request.first, _head_start(request))

    def cached(self) -> Answer | None:
        """The answer, if it is ready. This is quick enough for the event loop."""
        found = map(self._replies.get, self.keys if self._given is None else ())
        return next(filter(None, found), None)

    def answer(self) -> Answer:
        """Call this or `make` in a turn of the `queue`."""
        return self.cached() or self.make()[1]

    def make(self) -> tuple[Built, Answer]:
        """The draws too, which may be large: let go of them before the turn ends."""
        request, whole = self.request, self._build_at_the_end()
        whole = self._cut.shortened(whole) if self._cut else whole
        done = replace(whole, at=min(self._at, whole.at))
        if found := self.cached():
            return done, found
        message = reply(done, request)
        message = self._cut.blanked(message, done.film.scene.spec) if self._cut else message
        del message["id"], message["at"]
        if request.want:
            message["attachment"] = attachment(self.lesson, done, request.want, self._given)
        # Compressing a download would take as long as making it.
        shared = SharedReply(message, compress=not request.want and self._given is None)
        answer = Answer(shared, whole.at, self.keys[self._is_exact(done)])
        if self._given is None and self._kind not in NOT_KEPT:
            self._replies.put(answer.key, answer, len(shared.rest) + len(shared.deflated))
        return done, answer

    def start(self, answer: Answer, **more: Any) -> bytes:
        """This visitor's own start of the reply."""
        return answer.reply.start({"id": self.request.id, "at": min(self._at, answer.last), **more})

    def _build_at_the_end(self) -> Built:
        """Its position is then the film's last, or 1 if the request makes the film start anew."""
        if self._given is not None:
            return build(self.lesson, self._at_the_end, self._given)
        if found := next(filter(None, map(self._built.get, self._built_keys)), None):
            return found
        self._built.make_room(self._draws)
        done = build(self.lesson, self._at_the_end)
        self._built.put(
            self._built_keys[self._is_exact(done)], done, max(done.film.n, _LEAST_DRAWS)
        )
        return done

    def _is_exact(self, done: Built) -> bool:
        return bool(done.refused or self._edited.keys() & set(done.settings.unread))


def _head_start(request: Request) -> float:
    """One click goes before a drag, and a short drag before a long one."""
    begun = request.want and request.want.kind == "csv" and request.want.args != ("0",)
    return _BEGUN if begun else max(-request.streak, _LONG_DRAG)


def _digest(*parts: object) -> bytes:
    return sha256(json.dumps(parts).encode()).digest()


def _most_draws(request: Request) -> int:
    """The largest n that it names. An edit of n may be refused, and the old one used."""
    most = 0
    for texts in (request.values, request.held, request.edits):
        with suppress(InputError):
            n = int(read_number(texts.get("n", "0"), whole=True))
            most = max(most, n if n <= MOST_DRAWS else 0)
    return most

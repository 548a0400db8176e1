"""One class: the step on show, its phones, and their answers to the round that is open.

The lecturer's browser holds the record, so a room can be lost and made again at any time.
"""

import asyncio
import base64
import json
import time
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from hashlib import sha256
from typing import Any, NamedTuple, TypeAlias

from variate_lab.hosts.server.film_cache import FilmOrder
from variate_lab.hosts.server.live.codes import lot
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.requests import Request
from variate_lab.stage.walk.dialects.images import MOST_IN_ALL, raster_type
from variate_lab.stage.walk.lecture import images_in
from variate_lab.stage.walk.phone_film import CUT, Cut
from variate_lab.stage.walk.phone_view import link_to, next_beat, step_so_far
from variate_lab.stage.walk.steps import Question, Step

MOST_PHONES = 1_200  # connected at once, and answering one round
_LARGEST = 1e15
_U_STEPS, _SEEDS = 10_000, 1_000_000

Answer: TypeAlias = float | list[float] | None
"""An option's id, a number, a sketch's heights or a goal's values. None takes one back."""


class Image(NamedTuple):
    content: bytes
    media_type: str


class Room:
    def __init__(self, key: str) -> None:
        self.key = key
        self.lecturer: object | None = None  # her connection
        self.moved = time.monotonic()
        self.phones = Counter[str]()  # each device's connections
        self.ended = False
        self.state = "{}"  # what phones are sent
        self.news = asyncio.Event()  # is set, and replaced, when that changes
        self.answers: dict[str, Answer] = {}
        self.untold: dict[int, dict[str, Answer]] = {}  # by round, those that she hasn't been sent
        self.late: dict[str, int] = {}  # likewise, devices whose answers came after their rounds
        self.cuts: list[Cut] = []  # the beat's, and the next one's if phones may fetch it early
        self._images: dict[str, Image] = {}  # her own, on their way from her browser to the phones
        self._needed: Sequence[str] = ()  # those of this step and the next, so no click waits long
        self.text = ""  # that the steps were read from
        self._about: dict[str, str] = {}
        self._steps: Sequence[Step] = ()
        self._step: Step | None = None
        self._round, self._open = 0, False
        self._options: list[int] = []

    def teach(self, text: str, steps: Sequence[Step], lesson: str) -> None:
        """Take up these steps. `lesson` is their path, unless they are a lecture's."""
        self.text, self._steps = text, steps
        self._about = {"deck": sha256(text.encode(errors="replace")).hexdigest()[:12]}
        self._about["lesson"] = lesson

    def show(self, order: Mapping[str, Any]) -> None:
        """Follow an `Order` of `class_types.d.ts`. Raises `ValueError` if it names no beat."""
        index, beat, round_, vote = (
            order.get(key, -1) for key in ("step", "beat", "round", "vote")
        )
        steps, first = self._steps, order.get("first", round_)
        whole = all(map(_is_count, (index, beat, round_, vote, first)))
        if not (whole and index < len(steps) and beat < len(steps[index].beats)):
            raise ValueError("There is no such step.")
        step = step_so_far(steps, index, beat)
        places = list(range(len(step.question.options) if step.question else 0))
        options = order.get("options") or places
        listed = type(options) is list and all(map(_is_count, options))
        if not listed or len(options) < len(places):
            raise ValueError("These are not the question's options.")
        if round_ != self._round:
            self.answers = {}
        asks = step.sample or step.beats[beat].question
        self._round, self._open = round_, bool(order.get("open") is True and round_ and asks)
        self._step, self._options = step, options[: len(places)]
        self.moved = time.monotonic()
        self._needed = images_in([replace(s, notes="") for s in steps[index : index + 2]])
        coming = next_beat(steps, index, beat)
        self.cuts = [Cut.of(steps[index], beat), *([Cut.of(*coming)] if coming else [])]
        here, ahead = link_to(steps[index], beat), coming and link_to(*coming)
        place = {"index": index, "count": len(steps), "step": asdict(step)}
        place["ahead"] = ahead if ahead and _film_of(ahead) != _film_of(here) else None
        voting = {"round": round_, "vote": vote, "first": first, "options": self._options}
        self._tell(self._about | place | voting | {"open": self._open})

    def film_order(self, lesson: Lesson, request: Request) -> FilmOrder:
        """Whatever a phone asks for, it gets no more than the beat shows, and no download."""
        values = dict(request.values)
        name = values.pop(CUT, "")
        cut = next((cut for cut in self.cuts if cut.name == name), self.cuts[0])
        return FilmOrder(lesson, replace(request, values=values, want=None), cut=cut)

    def image(self, name: str) -> Image | None:
        """One of her own images, if phones have been shown the words that it stands in."""
        return self._images.get(name) if name in self.state else None

    @property
    def wanted_images(self) -> list[str]:
        return [name for name in self._needed if name not in self._images]

    def take_image(self, name: Any, url: Any) -> None:
        """Keep a wanted image in pixels. Beyond the limit, the oldest go."""
        with suppress(ValueError):
            content = base64.b64decode(str(url).partition(",")[2])
            if name in self.wanted_images and (media_type := raster_type(content)):
                self._images[name] = Image(content, media_type)
        while sum(len(image.content) for image in self._images.values()) > MOST_IN_ALL:
            del self._images[next(iter(self._images))]

    def end(self) -> None:
        self.ended, self._open = True, False
        self._tell({"ended": True})

    def welcome(self, lecturer: object) -> None:
        """She may have missed any of this round's answers while she was away."""
        self.lecturer = lecturer
        self.moved = time.monotonic()
        if self.answers:
            self.untold[self._round] = self.answers | self.untold.get(self._round, {})

    def take(self, device: str, round_: Any, answer: Any) -> Answer:
        """Count an answer in place of the device's last. Raises `ValueError` if it can't be."""
        step = self._step
        if not (step and self._open and round_ == self._round):
            if answer is not None and _is_count(round_) and len(self.late) < MOST_PHONES:
                self.late[device] = round_
            raise ValueError("This round is closed.")
        if device not in self.answers and len(self.answers) >= MOST_PHONES:
            raise ValueError("This round is full.")
        taken: Answer = None
        if step.sample:
            drawn = lot(self.key, self._round, device)
            u = (1 + drawn % (_U_STEPS - 1)) / _U_STEPS
            taken = u if step.sample.kind == "uniforms" else drawn % _SEEDS
        elif step.question and answer is not None:
            taken = _checked(step.question, self._options, answer)
        self.answers[device] = self.untold.setdefault(self._round, {})[device] = taken
        return taken

    def _tell(self, state: dict[str, Any]) -> None:
        text = json.dumps(state, separators=(",", ":"))
        if text != self.state:
            self.state = text
            news, self.news = self.news, asyncio.Event()
            news.set()


def _is_count(value: Any) -> bool:
    return type(value) is int and 0 <= value < _LARGEST


def _film_of(link: dict[str, Any]) -> object:
    """The same for all positions in one film."""
    return link["path"], link["values"] | {"at": ""}


def _checked(question: Question, options: Sequence[int], answer: Any) -> Answer:
    """Nothing but numbers gets through, and only as many as the question takes."""
    if question.kind == "choice":
        if type(answer) is not int or answer not in options:
            raise ValueError("There is no such option.")
        return answer
    if question.kind in ("number", "mark"):
        return _number(answer)
    parts = question.options[0].heights if question.kind == "sketch" else question.targets
    if type(answer) is not list or len(answer) != len(parts):
        raise ValueError("That is no answer to this question.")
    numbers = [_number(each) for each in answer]
    return [float(f"{max(h, 0):.3g}") for h in numbers] if question.kind == "sketch" else numbers


def _number(value: Any) -> float:
    if type(value) not in (int, float) or not abs(value) < _LARGEST:
        raise ValueError("That number is too large.")
    return float(value)

"""One class: the step on show, its phones, and their answers to the round that is open.

The lecturer's browser holds the record, so a room can be lost and made again at any time.
"""

import asyncio
import json
import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict
from hashlib import sha256
from typing import Any, TypeAlias

from variate_lab.hosts.server.live.codes import lot
from variate_lab.stage.walk.phone_view import next_link, step_so_far
from variate_lab.stage.walk.steps import Question, Step

MOST_PHONES = 1_200  # connected at once, and answering one round
_LARGEST = 1e15
_U_STEPS, _SEEDS = 10_000, 1_000_000

Answer: TypeAlias = float | list[float] | None
"""An option's place, a number, a sketch's heights or a goal's values. None takes one back."""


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
        self.text = ""  # that the steps were read from
        self._about: dict[str, str] = {}
        self._steps: Sequence[Step] = ()
        self._step: Step | None = None
        self._round, self._open = 0, False

    def teach(self, text: str, steps: Sequence[Step], lesson: str) -> None:
        """Take up these steps. `lesson` is their path, unless they are a lecture's."""
        self.text, self._steps = text, steps
        self._about = {"deck": sha256(text.encode(errors="replace")).hexdigest()[:12]}
        self._about["lesson"] = lesson

    def show(self, index: Any, beat: Any, round_: Any, vote: Any, is_open: Any) -> None:
        """Go to a step's beat. Raises `ValueError` if there is none such."""
        whole = all(type(n) is int and 0 <= n < _LARGEST for n in (index, beat, round_, vote))
        if not (whole and index < len(self._steps) and beat < len(self._steps[index].beats)):
            raise ValueError("There is no such step.")
        if round_ != self._round:
            self.answers = {}
        self._step = step = step_so_far(self._steps, index, beat)
        asks = step.sample or step.beats[beat].question
        self._round, self._open = round_, bool(is_open is True and round_ and asks)
        self.moved = time.monotonic()
        place = {"index": index, "count": len(self._steps), "step": asdict(step)}
        place["ahead"] = next_link(self._steps, index, beat)
        self._tell(self._about | place | {"round": round_, "vote": vote, "open": self._open})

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
            raise ValueError("This round is closed.")
        if device not in self.answers and len(self.answers) >= MOST_PHONES:
            raise ValueError("This round is full.")
        taken: Answer = None
        if step.sample:
            drawn = lot(self.key, self._round, device)
            u = (1 + drawn % (_U_STEPS - 1)) / _U_STEPS
            taken = u if step.sample.kind == "uniforms" else drawn % _SEEDS
        elif step.question and answer is not None:
            taken = _checked(step.question, answer)
        self.answers[device] = self.untold.setdefault(self._round, {})[device] = taken
        return taken

    def _tell(self, state: dict[str, Any]) -> None:
        text = json.dumps(state, separators=(",", ":"))
        if text != self.state:
            self.state = text
            news, self.news = self.news, asyncio.Event()
            news.set()


def _checked(question: Question, answer: Any) -> Answer:
    """Nothing but numbers gets through, and only as many as the question takes."""
    if question.kind == "choice":
        if type(answer) is not int or not 0 <= answer < len(question.options):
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

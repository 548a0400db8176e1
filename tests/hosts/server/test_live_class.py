"""A live class as its websockets see it."""

import json
import socket
import threading
import urllib.error
import urllib.request
from dataclasses import asdict

import numpy as np
import pytest
import uvicorn
from scipy import stats
from starlette.applications import Starlette
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

from harness.presets import film_of
from lessons.course import BY_PATH, LESSONS
from tests.live import End
from variate_lab.hosts.server import routes
from variate_lab.hosts.server.live import message_size, room, sockets
from variate_lab.stage.walk.lecture import read_lecture
from variate_lab.stage.walk.lessons import steps_of
from variate_lab.stage.walk.phone_film import CUT
from variate_lab.stage.walk.phone_view import next_beat, step_so_far
from variate_lab.stage.walk.saved import MOST_CHARACTERS
from variate_lab.stage.walk.steps import WalkError

LECTURE = """## Choose
- [ ] <img src=x onerror=alert(1)>
  > Hidden feedback.
- [x] Right

. . .

The hidden reason.

## Number
number: 0.288

## Sketch
/inversion?at=0
sketch: below from 0 to 4
- [x] Falling `exp(-x)`
- [ ] Flat `1`

## Goal
/inversion
goal: d.rate = 2

## Draw
/inversion?at=0
room: uniforms
"""
CHOOSE, NUMBER, SKETCH, GOAL, DRAW = range(5)
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@pytest.fixture(scope="module")
def url():
    message_size.limit_class_messages()
    app = Starlette(routes=routes.own_routes())
    routes._routes.clear()  # or later tests' pages would count on them
    server = uvicorn.Server(uvicorn.Config(app, log_level="error", ws="websockets-sansio"))
    with socket.create_server(("127.0.0.1", 0)) as listening:
        thread = threading.Thread(target=server.run, args=([listening],))
        thread.start()
        yield f"http://127.0.0.1:{listening.getsockname()[1]}"
        server.should_exit = True
        thread.join()


class Lecturer:
    def __init__(self, url, ends):
        with DIRECT.open(f"{url}/_class", b"") as response:
            started = json.load(response)
        self.url, self.ends, self.code, self.key = url, ends, started["code"], started["key"]
        self.end = self.join(key=self.key)

    def join(self, **who):
        self.ends.append(End(self.url, self.code, **who))
        return self.ends[-1]

    def show(self, step, beat=0, round_=1, is_open=True):
        self.end.send(deck=LECTURE, step=step, beat=beat, round=round_, vote=1, open=is_open)

    def phone_at(self, step, **who):
        self.show(step)
        self.end.hear("phones")
        phone = self.join(**who)
        phone.hear("step", index=step)
        return phone

    def answers(self, count):
        found = {}
        while len(found) < count:
            found |= self.end.hear("answers")["answers"].get("1", {})
        return found


@pytest.fixture
def start(url):
    ends = []
    sockets.ROOMS.clear()
    yield lambda: Lecturer(url, ends)
    for end in ends:
        end.socket.close()


def turned_away(end):
    with pytest.raises(ConnectionClosed) as closed:
        end.hear("nothing has this field")
    return closed.value.rcvd.reason


def test_a_phone_is_sent_the_answer_only_with_the_click_that_shows_it(start):
    her = start()
    her.show(CHOOSE)
    her.end.hear("phones")
    phone = her.join()
    asked = json.dumps(phone.hear("step"))
    assert "idden" not in asked
    assert '"right": true' not in asked
    assert "<img" not in asked
    her.show(CHOOSE, beat=1)
    told = json.dumps(phone.hear("step"))
    assert all(words in told for words in ("Hidden feedback", "hidden reason", '"right": true'))
    assert "refused" in phone.answer(1, 1)


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson.path)
def test_no_open_question_of_any_lesson_tells_its_answer(lesson):
    steps = steps_of(lesson)
    tested_later = {step.guess for step in steps}
    for index, step in enumerate(steps):
        for i, beat in enumerate(step.beats):
            sent = step_so_far(steps, index, i)
            assert [each.html for each in sent.beats] == [b.html for b in step.beats[: i + 1]]
            assert not sent.notes
            assert not (beat.question and next_beat(steps, index, i))
            if not (beat.question or (step.name in tested_later and sent.question)):
                continue
            question = asdict(sent.question)
            assert not any(question[key] for key in ("mistakes", "right", "low", "high"))
            assert not any(t["value"] or t["within"] or t["why"] for t in question["targets"])
            assert not any(option["right"] or option["why"] for option in question["options"])
            areas = [sum(option["heights"]) for option in question["options"]] or [0]
            assert np.ptp(areas) < 1e-3


def test_a_device_counts_once_however_often_and_wherever_it_answers(start):
    her = start()
    phone = her.phone_at(CHOOSE)
    second_tab, other = her.join(device=phone.device), her.join()
    for end, answer in [(phone, 0), (second_tab, 1), (other, 0)]:
        assert end.answer(1, answer)["answer"] == answer
    her.end = her.join(key=her.key)  # as after a reload
    report = her.end.hear("answers")
    assert report == {"phones": 2, "answers": {"1": {phone.device: 1, other.device: 0}}}


@pytest.mark.parametrize(
    ("step", "good", "bad"),
    [
        (CHOOSE, 1, [2, -1, 0.5, True, "1", [1]]),
        (NUMBER, -2.5, ["=1+1", 1e15, 10**400, float("nan"), [1], {}]),
        (SKETCH, [0.5] * 41, [[0.5] * 40, ["a"] * 41, [float("inf")] * 41, 1]),
        (GOAL, [2.5], [[], [1, 2], [[1]], 2.5]),
    ],
)
def test_only_numbers_that_fit_the_question_are_taken(start, monkeypatch, step, good, bad):
    monkeypatch.setattr(sockets, "_PHONE", 0)
    her = start()
    phone = her.phone_at(step)
    assert phone.answer(1, good)["answer"] == good
    assert all("refused" in phone.answer(1, answer) for answer in bad)
    assert "refused" in phone.answer(2, good)
    assert her.answers(1) == {phone.device: good}


def test_a_phone_cannot_choose_or_redraw_its_uniform(start):
    phone = start().phone_at(DRAW)
    assert phone.answer(1, 0.5)["answer"] == phone.answer(1, 0.9)["answer"] not in (0.5, 0.9)


def test_the_rooms_draws_are_uniform():
    hall = room.Room("0" * 32)
    hall.teach(LECTURE, read_lecture(LECTURE, BY_PATH).steps, "")
    hall.show({"step": DRAW, "beat": 0, "round": 1, "vote": 1, "open": True})
    drawn = [hall.take(f"{device:032x}", 1, 0) for device in range(room.MOST_PHONES)]
    assert 0 < min(drawn) < max(drawn) < 1
    assert stats.kstest(drawn, "uniform").pvalue > 0.001
    with pytest.raises(ValueError, match="full"):
        hall.take("one more", 1, 0)


def test_only_her_key_leads_and_classes_are_kept_apart(start):
    her, other = start(), start()
    phone, stranger = her.phone_at(CHOOSE), other.phone_at(NUMBER)
    assert "not yours" in turned_away(her.join(key=other.key))
    phone.send(step=NUMBER, beat=0, round=1, open=True, end=True, answer=1)
    stranger.answer(1, 7)
    assert (her.answers(1), other.answers(1)) == ({phone.device: 1}, {stranger.device: 7})
    assert her.join().hear("step")["index"] == CHOOSE


def test_another_sites_page_is_refused(start, url):
    address = f"{url.replace('http', 'ws')}/class/{start().code}/follow"
    with pytest.raises(InvalidStatus), connect(address, origin="http://elsewhere", proxy=None):
        pass


@pytest.mark.parametrize(("end", "size"), [("follow", 2_001), ("lead", 1_250_001)])
def test_a_long_message_is_refused_before_any_of_it_is_sent(url, end, size):
    with connect(f"{url.replace('http', 'ws')}/class/BBBBBB/{end}?x", proxy=None) as link:
        link.socket.sendall(b"\x81\xff" + size.to_bytes(8) + b"mask")  # a frame's header alone
        with pytest.raises(ConnectionClosed, match="1009"):
            link.recv(60)


def test_the_longest_lecture_is_not_too_long_a_message(start):
    her = start()
    text = "## Long\nnotes:\n" + "é" * (MOST_CHARACTERS - 15)
    her.end.send(deck=text, step=0, beat=0, round=0, vote=0, open=False)
    her.end.hear("phones")
    assert her.join().hear("step")["step"]["title"] == "Long"


def test_an_answer_names_an_option_by_its_id_and_a_late_one_is_reported(start):
    her = start()
    phone = her.phone_at(CHOOSE)
    order = {"step": CHOOSE, "beat": 0, "round": 1, "vote": 1, "options": [2, 0, 1]}
    her.end.send(**order, open=True)
    phone.hear("step", options=[2, 0])
    assert "refused" in phone.answer(1, 1)
    assert phone.answer(1, 2)["answer"] == 2
    her.end.send(**order, open=False)
    phone.hear("step", open=False)
    slow = her.join()
    assert "refused" in slow.answer(1, 0)
    assert her.end.hear("late")["late"] == {slow.device: 1}


def test_the_class_route_gives_only_the_film_of_the_beat_on_show(start, url):
    her = start()

    def film(**request):
        body = json.dumps({"path": "accept_reject", **request}).encode()
        headers = {"content-type": "application/json"}
        asked = urllib.request.Request(f"{url}/class/{her.code}/_film", body, headers)
        with DIRECT.open(asked) as response:
            return response.read()

    def show(beat):
        text = "## Share\n/accept_reject?example=polynomial&theory=1\nnumber: 64/135"
        her.end.send(deck=text, step=0, beat=beat, round=1, vote=1, open=True)
        return phone.hear("step", open=not beat)["step"]["beats"][-1]["values"]

    her.end.hear("phones")
    phone = her.join()
    with pytest.raises(urllib.error.HTTPError, match="404"):
        film()
    settled = show(1)
    assert b"0.474" in film(values=settled)
    asked = show(0)
    assert asked["theory"] == "0"
    for values in (asked, settled, {}):
        assert b"0.474" not in film(values=values)
    assert b"0.474" not in film(values=asked, edits={"theory": "1", CUT: settled[CUT]})
    assert b"attachment" not in film(want={"kind": "code", "args": []})


@pytest.mark.parametrize("message", ["", "[]", "{", "[" * 1500, b"1"])
def test_a_phone_that_sends_nonsense_is_dropped_and_the_class_goes_on(start, message):
    her = start()
    phone = her.phone_at(CHOOSE)
    phone.socket.send(message)
    assert "can't be read" in turned_away(phone)
    assert her.join().answer(1, 0)["answer"] == 0


def test_phones_and_classes_have_limits(start, monkeypatch):
    monkeypatch.setattr(sockets, "MOST_PHONES", 1)
    monkeypatch.setattr(sockets, "MOST_CLASSES", 1)
    her = start()
    her.phone_at(CHOOSE)
    assert "full" in turned_away(her.join())
    assert "already has 1" in turned_away(start().end)
    assert "No class" in turned_away(End(her.url, "BBBBBB"))


def test_an_idle_class_ends_and_phones_are_told(start, monkeypatch):
    her = start()
    phone = her.phone_at(CHOOSE)
    monkeypatch.setattr(sockets, "IDLE", 0)
    assert phone.hear("ended")
    assert "without a move" in turned_away(her.end)


def test_a_newer_tab_takes_the_class_over(start):
    her = start()
    her.end.hear("phones")
    her.join(key=her.key)
    assert "Another tab" in turned_away(her.end)


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ("room: uniforms", "a link and no question"),
        ("/inversion\nroom: uniforms\nnumber: 2", "a link and no question"),
        ("/inversion\nroom: 101", "room: uniforms"),
        ("/box_muller\nroom: uniforms", "needs more"),
        ("/accept_reject\nroom: uniforms", "needs more"),
        ("/inversion\nroom: seeds", "repeated study"),
    ],
)
def test_a_picture_that_the_room_cannot_sample_is_refused_at_its_line(lines, words):
    with pytest.raises(WalkError, match=words) as fault:
        read_lecture(f"## A step\n{lines}", BY_PATH)
    assert f"## A step\n{lines}".split("\n")[fault.value.line - 1].startswith("room:")


def test_each_phones_study_is_its_own_bar_in_the_stack():
    def studies(seeds):
        done = film_of(BY_PATH["fan_lifetime"], repeat="1", size="100", n="100", seeds=seeds)
        assert not done.settings.notices
        return done.film.tables["studies"]

    seeds = [482913, 0, 77]
    pairs = [-np.log1p(-np.random.default_rng(s).random((100, 2))) * [50, 25] for s in seeds]
    stack = studies(" ".join(map(str, seeds)))
    np.testing.assert_allclose(stack["estimate"], [np.mean(x[:, 0] > x[:, 1]) for x in pairs])
    assert studies("77")["low"] == stack["low"][2]
    assert len(studies("none")["low"]) == 0
    assert len(studies(" ".join(["999999"] * 500))["low"]) == 500


def test_about_one_of_the_rooms_studies_in_twenty_misses():
    (step,) = (step for step in steps_of(BY_PATH["fan_lifetime"]) if step.sample)
    pairs = int(step.beats[0].values["size"])
    intervals = [stats.binomtest(k, pairs).proportion_ci(method="wilson") for k in range(pairs + 1)]
    missing = [k for k, (low, high) in enumerate(intervals) if not low <= 2 / 3 <= high]
    assert f"{pairs} pairs" in step.beats[0].html
    assert round(1 / stats.binom.pmf(missing, pairs, 2 / 3).sum()) == 20

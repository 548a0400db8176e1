"""A film that is shared is the one that each visitor would have got alone."""

import asyncio
import gzip
import json
import random
from dataclasses import replace

import pytest

from harness.presets import STAGES, film_of, named
from harness.servers import run_async
from lessons import workbench
from lessons.inversion import LESSON
from lessons.workbench import upload
from variate_lab.hosts.bounded_cache import drop_idle
from variate_lab.hosts.export import html_export
from variate_lab.hosts.export.attachments import attachment
from variate_lab.hosts.export.csv_export import PART_BYTES
from variate_lab.hosts.server.film_cache import FilmOrder
from variate_lab.hosts.server.work_queue import HEAVY, QUICK
from variate_lab.hosts.wire import pack
from variate_lab.stage.requests import Request, Want, build, reply


def parts(packed):
    end = 4 + int.from_bytes(packed[:4], "little")
    return json.loads(packed[4:end]), packed[end:]


def served(lesson, request, given=None):
    order = FilmOrder(lesson, request, given)
    answer = order.answer()
    start = order.start(answer)
    if answer.reply.deflated:
        assert gzip.decompress(answer.reply.gzipped(start)) == start + answer.reply.rest
    return parts(start + answer.reply.rest)


def counted(lesson, name):
    """The lesson under a path that no cache knows, and a list that grows with each film."""
    made = []
    make_film = lambda settings: made.append(1) or lesson.make_film(settings)  # noqa: E731
    return replace(lesson, path=name, make_film=make_film), made


@pytest.mark.parametrize("lesson", STAGES, ids=named)
def test_every_reply_is_what_it_would_be_with_no_cache(lesson):
    chance, first = random.Random(1), film_of(lesson, n=3000)
    keys = [c["key"] for c in first.settings.controls if c["kind"] == "slider"][:1]
    example = first.settings.values["example"]
    edits = [{}, {"n": "2500"}, {"n": "oops"}, {"other": "3"}, {"example": example}, {"at": "5"}]
    edits += [{key: text} for key in keys for text in ("1", "oops")]
    for i in range(40):
        values = first.settings.values | {
            "n": chance.choice(["3000", "2600"]),
            "other": chance.choice("12"),
            "at": chance.choice(["0", "7", "2000", "2001", "2550", "99999", "1e2", "-1"]),
        }
        held = chance.choice([{}, {}, {}, {"seed": "oops"}])
        want, scene = (
            chance.choice([None, None, Want("code")]),
            chance.choice(["", first.film.scene.name]),
        )
        request = Request(f"ü{i}", values, held, chance.choice(edits), scene, want)
        done = build(lesson, request)
        alone = reply(done, request) | (
            {"attachment": attachment(lesson, done, want)} if want else {}
        )
        assert served(lesson, request) == parts(pack(alone, shuffled=not want)), request


def test_a_room_that_sets_n_alike_costs_one_film_wherever_each_stands():
    lesson, made = counted(LESSON, "room")
    for i, at in enumerate([1, 500, 2345, 9000, 10_000]):
        values = {"n": str(10_000 + i), "at": str(at)}
        header, _ = served(lesson, Request(str(i), values, edits={"n": "100000"}))
        assert (header["id"], header["at"], header["film"]["n"]) == (str(i), at, 100_000)
    assert len(made) == 1


def test_nothing_made_from_an_upload_is_kept():
    lesson, request = workbench.LESSON, Request(values={"kind": "file", "seed": "918273"})
    for name in ("mine.csv", "theirs.csv"):
        given = {"upload": upload.Upload.read(name, b"1\n2\n2\n")}
        assert served(lesson, request, given)[0]["values"]["file"] == name
    assert FilmOrder(lesson, request).cached() is None
    assert "file" not in served(lesson, request)[0]["values"]


@pytest.mark.parametrize(
    ("request_", "queue"),
    [
        (Request(), QUICK),
        (Request(values={"n": "50000"}, want=Want("code")), QUICK),
        (Request(edits={"n": "1e9"}), QUICK),
        (Request(edits={"n": "1,000,000"}), HEAVY),
        (Request(values={"n": "1e6"}, edits={"n": "oops"}), HEAVY),
        (Request(want=Want("demo")), HEAVY),
        (Request(want=Want("csv", ("40000",))), HEAVY),
        (Request(want=Want("export lecture", ("3", "inversion"))), HEAVY),
    ],
)
def test_heavy_work_is_known_before_it_is_done(request_, queue):
    assert FilmOrder(LESSON, request_).queue is queue


def test_a_lecture_is_read_while_a_download_is_being_made():
    order = FilmOrder(LESSON, Request(want=Want("read lecture", ("## One\n\nWords.",))))
    with FilmOrder(LESSON, Request(want=Want("demo"))).queue.turn():
        answer = run_async(asyncio.wait_for(order.queue.run(order.answer), 60))
    assert "lecture" in parts(order.start(answer) + answer.reply.rest)[0]["attachment"]


def test_a_room_shares_a_demos_films_wherever_each_stands_until_they_lie_idle(monkeypatch):
    made, prepare = [], html_export.prepare
    monkeypatch.setattr(html_export, "prepare", lambda *args: made.append(1) or prepare(*args))
    for at in ("1", "30", "77"):
        served(LESSON, Request(values={"n": "77", "at": at}, want=Want("demo")))
    assert len(made) == 1
    drop_idle(-1)
    served(LESSON, Request(values={"n": "77"}, want=Want("demo")))
    assert len(made) == 2


def test_a_begun_download_goes_first_and_a_long_drag_last():
    messages = [{"want": {"kind": "csv", "args": ["9"]}}, {}, {"streak": 0.5}, {"streak": 4}]
    starts = [FilmOrder(LESSON, Request.received(each)).asker.head_start for each in messages]
    assert starts == sorted(set(starts), reverse=True)
    for odd in (-9, "9", None, float("nan")):
        assert FilmOrder(LESSON, Request.received({"streak": odd})).asker.head_start == 0


def test_a_large_csv_comes_in_small_parts_that_hold_every_draw_once():
    done, want, pieces = film_of(LESSON, n=200_000), Want("csv", ("0",)), []
    while want:
        part = attachment(LESSON, done, want)
        pieces.append(part["bytes"])
        want = part["next"] and Want("csv", (str(part["next"]),))
    assert len(pieces) > 1
    assert max(map(len, pieces)) < 2 * PART_BYTES
    numbers = [line.partition(b",")[0] for line in b"".join(pieces).splitlines()[1:]]
    assert numbers == [b"%d" % k for k in range(1, 200_001)]
    assert "error" in attachment(LESSON, done, Want("csv", ("-1",)))


def test_a_file_that_lost_its_reading_to_others_is_read_again_the_same(monkeypatch):
    content = b"x\n" + b"1.25\n2.5\n2.5\n" * 20_000
    monkeypatch.setattr(upload, "MOST_READ", 2 * len(content))
    files = [upload.Upload.read("a.csv", content) for _ in range(3)]
    assert all(file.is_slow(anew=False) for file in files)
    request = Request(values={"kind": "file"})
    films = [served(workbench.LESSON, request, {"upload": file}) for file in files]
    assert [file.is_slow(anew=False) for file in files] == [True, False, False]
    assert served(workbench.LESSON, request, {"upload": files[0]}) == films[0]


def test_there_is_room_for_a_file_again_once_another_has_gone():
    file = upload.Upload.read("a.csv", bytes(5_000_000))
    assert not upload.has_room(upload.MOST_HELD - 4_900_000)
    del file
    assert upload.has_room(upload.MOST_HELD - 4_900_000)

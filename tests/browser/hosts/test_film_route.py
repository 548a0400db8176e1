"""The route that carries a slider's films, and the way round it."""

import gzip
import json
import sys

import pytest
from playwright.sync_api import expect

from harness.driver import ROOT
from harness.presets import csv_of, film_of
from harness.servers import serve
from lessons.inversion import LESSON
from tests.browser.checks import assert_counts_are_pythons
from variate_lab.hosts.export.csv_export import PART_BYTES
from variate_lab.hosts.server.film_route import BUSY, MOST_BYTES

JSON = {"Content-Type": "application/json"}
GOOD = json.dumps({"path": "inversion", "edits": {"d.rate": "2"}})


def post(server, body, headers):
    response, film = server.request("POST", "/_film", body, {"Accept-Encoding": "gzip", **headers})
    return response.status, film


def slide(stage, key, text):
    stage.field(key).get_by_role("slider").fill(text)
    stage.settle()
    assert stage.values[key] == text


def test_a_film_comes_back_compressed_if_that_is_accepted(server):
    status, packed = post(server, GOOD, JSON)
    film = post(server, GOOD, JSON | {"Accept-Encoding": "identity"})[1]
    assert gzip.decompress(packed) == film
    header = json.loads(film[4 : 4 + int.from_bytes(film[:4], "little")])
    assert (status, header["values"]["d.rate"]) == (200, "2")


@pytest.mark.parametrize(
    ("body", "headers", "status"),
    [
        (GOOD, {"Content-Type": "text/plain"}, 415),
        ("", {**JSON, "Content-Length": str(MOST_BYTES + 1)}, 413),
        ("{", JSON, 400),
        ("[]", JSON, 400),
        ("[" * 100_000, JSON, 400),
        (b"\xff\xfe\xfd", JSON, 400),
        ('{"path": "nowhere"}', JSON, 400),
        ('{"path": []}', JSON, 400),
        ('{"path": "inversion", "values": 3, "edits": {"d.rate": null}}', JSON, 200),
    ],
    ids=range(9),
)
def test_a_bad_request_is_turned_away(server, body, headers, status):
    assert post(server, body, headers)[0] == status


def test_a_slider_uses_it_and_the_rest_of_the_page_follows(reused_page):
    stage = reused_page("workbench?f=x%5Ek,+0+<+x+<+1&d.k=1")
    strip = stage.page.locator(".st-key-understood")
    before = strip.inner_text()
    with stage.page.expect_response("**/_film") as response:
        slide(stage, "d.k", "2")
    assert response.value.ok
    expect(strip).not_to_have_text(before, use_inner_text=True, timeout=60_000)
    expect(strip).to_contain_text("3")  # the area under x² is a third


def test_a_film_is_made_once_where_nothing_follows(visit):
    stage, sent = visit("inversion?at=1", ready=False), []
    stage.page.on("websocket", lambda line: line.on("framesent", lambda data: sent.append(data)))
    stage.page.reload()
    stage.built()
    slide(stage, "d.rate", "1.85")
    stage.type("n", "900")
    stage.page.wait_for_timeout(800)  # longer than a slider's rest
    assert sent
    assert not any(b"1.85" in message for message in sent)
    assert_counts_are_pythons(stage, LESSON)


def test_streamlit_carries_the_film_when_it_fails(reused_page):
    stage = reused_page("inversion?at=300")
    with stage.page.route("**/_film", lambda route: route.fulfill(status=502)):
        slide(stage, "d.rate", "2")
    assert_counts_are_pythons(stage, LESSON)
    assert "502" in stage.errors.pop()


def test_the_page_says_that_it_waits_and_asks_a_busy_server_again(reused_page):
    stage, held = reused_page("inversion?at=300"), []
    with stage.page.route("**/_film", lambda route: held.append(route)):
        stage.field("d.rate").get_by_role("slider").fill("2")
        expect(stage.root).to_contain_text("Waiting for the server", timeout=30_000)
        held[0].fulfill(status=BUSY)
        expect(stage.root).to_contain_text("The server is busy", timeout=30_000)
    stage.settle()
    expect(stage.root).not_to_contain_text("Waiting")
    assert stage.values["d.rate"] == "2"
    assert_counts_are_pythons(stage, LESSON)
    assert str(BUSY) in stage.errors.pop()


def test_a_download_that_finds_no_room_says_so_and_can_be_tried_again(visit):
    stage = visit("inversion?n=150000", ready=False)
    # A minute of asking again passes in a moment.
    stage.page.add_init_script(
        "{ const wait = setTimeout;"
        "window.setTimeout = (f, t, ...a) => wait(f, window.hurry && t < 2001 ? 1 : t, ...a); }"
    )
    stage.page.reload()
    stage.settle()
    stage.page.evaluate("window.hurry = true")
    with stage.page.route("**/_film", lambda route: route.fulfill(status=BUSY)):
        stage.press("Download", settle=False)
        stage.press("CSV", settle=False)
        expect(stage.root).to_contain_text("busy. Try again in a minute.", timeout=60_000)
    stage.page.evaluate("window.hurry = false")
    stage.press("Close")
    file = stage.download("CSV")
    assert len(file) > 2 * PART_BYTES
    assert file == csv_of(film_of(LESSON, n=150_000).film)
    stage.errors[:] = [error for error in stage.errors if str(BUSY) not in error]


def test_streamlits_own_command_needs_none(visit):
    script = (
        "import sys; from streamlit.web.cli import main;"
        "main(['run', 'app.py', '--server.headless=true', '--server.port', sys.argv[2]])"
    )
    with serve([sys.executable, "-c", script]) as plain:
        stage = visit("", url=plain.url)
        stage.go("inversion?at=300")
        slide(stage, "d.rate", "2")
        assert stage.page.evaluate(f"{ROOT}.player.page.film_route") is False
        assert_counts_are_pythons(stage, LESSON)
        stage.page.close()


def test_a_body_longer_than_it_says_is_refused(server):
    body = GOOD.ljust(MOST_BYTES + 1)
    headers = {**JSON, "Content-Length": "10", "Transfer-Encoding": "chunked"}
    assert post(server, f"{len(body):x}\r\n{body}\r\n0\r\n\r\n", headers)[0] in (400, 413)

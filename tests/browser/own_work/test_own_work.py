"""Her own code and her own draws, in a real browser."""

import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import numpy as np
import pytest
from playwright.sync_api import expect

from harness.driver import PHONE
from harness.servers import serve
from harness.tasks import TASKS, run, solution

HUMP = TASKS["accept_reject.polynomial"].starters
REACH = """
import js
def draw(): return 0.5
for act in (
    lambda: js.fetch(URL),
    lambda: js.eval(f"const r = new XMLHttpRequest(); r.open('GET', '{URL}', false); r.send()"),
    lambda: js.eval(f"import('{URL}').catch(() => {{}})"),
    lambda: js.WebSocket.new(URL.replace("http", "ws")),
    lambda: print("opened", js.indexedDB.open("ours")),
    lambda: print("opened", js.localStorage),
    lambda: print("opened", js.caches),
):
    try: act()
    except Exception: pass
print("origin", js.origin)
"""


@pytest.fixture
def listener():
    """Another host, on loopback, that notes who calls."""
    calls = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            calls.append(self.path)
            self.send_error(404)

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/", calls
        server.shutdown()


def test_she_writes_a_sampler_gets_it_wrong_and_mends_it(visit, listener):
    stage = visit("write?task=accept_reject.polynomial", ready=False)
    page, output = stage.page, stage.page.get_by_role("log")
    assert "where it says" in run(page)[1]
    expect(page.locator(".vl-own-stage canvas")).to_be_attached()  # made ahead, and not yet shown
    expect(page.locator(".vl-own-stage canvas")).to_be_hidden()
    ok, words = run(page, solution(HUMP["python"]).replace("2.11", "1.5") + "\nprint('<b>', 1)")
    assert not ok
    assert "too small" in words
    expect(output).to_have_text("<b> 1")
    assert "Line 2" in run(page, "def draw():\n    return nothing")[1]
    assert "too much memory" in run(page, "x = bytearray(1_500_000_000)")[1]

    run(page, f"URL = {listener[0]!r}{REACH}")
    expect(output).to_contain_text("origin null")
    expect(output).not_to_contain_text("opened")

    endless = "while True: print('x' * 50)"
    assert "never ends" in run(page, endless)[1]
    expect(output).to_contain_text("The rest is left out")
    assert listener[1] == []
    stage.errors.clear()  # the browser reports each thing that it refused
    page.reload()
    expect(page.get_by_test_id("code")).to_contain_text(endless)
    expect(output).to_be_hidden()  # nothing runs until she presses Run

    assert run(page, solution(HUMP["python"]))[0]
    page.get_by_role("button", name="One draw").click()
    expect(page.locator(".vl-own-sentence")).to_contain_text("uniforms (")
    page.get_by_role("link", name="All the tasks").click()
    expect(page.get_by_role("listitem").filter(has_text="solved")).to_have_count(1)


@pytest.mark.slow
def test_on_a_phone_she_puts_rs_lines_in_order_within_the_lesson(visit):
    page = visit("inversion?step=write-exponential", viewport=PHONE, has_touch=True).page
    page.get_by_role("button", name="R", exact=True).tap()
    for line in TASKS["inversion.exponential"].starters["r"].lines:
        page.get_by_role("button", name=line.strip(), exact=True).tap()
    ok, words = run(page)
    assert ok, words
    assert "1 uniform" in words


def test_a_page_with_no_task_fetches_no_runtime_and_checks_her_work(visit, tmp_path):
    stage = visit("inversion?example=exponential&d.rate=2")
    page, mine = stage.page, stage.page.get_by_test_id("check-mine")
    verdict = mine.get_by_test_id("verdict")
    mine.get_by_label("Hide the answers").check()
    expect(stage.field("theory").locator("input")).not_to_be_checked()

    np.savetxt(tmp_path / "draws.csv", np.random.default_rng(1).exponential(2, 100_000))
    mine.locator("input[type=file]").set_input_files(tmp_path / "draws.csv")
    expect(verdict).to_contain_text("The rate is 2, so divide by it.", timeout=60_000)
    expect(mine.locator(".vl-own-stage")).to_have_attribute("data-draws", "100000")
    stage.errors[:] = [error for error in stage.errors if "413" not in error]

    mine.get_by_role("button", name="My inverse").click()
    mine.get_by_role("textbox").fill("-ln(1 - u/2")
    page.keyboard.press("Enter")
    expect(mine.get_by_role("alert")).to_contain_text("bracket", timeout=60_000)
    mine.get_by_role("textbox").fill("-ln(1 - u)/2")
    page.keyboard.press("Enter")
    expect(verdict).to_have_attribute("data-ok", "true", timeout=60_000)
    stage.type("d.rate", "1.5")
    expect(verdict).to_have_count(0)  # it was for the other rate
    expect(mine.get_by_role("textbox")).to_have_value("-ln(1 - u)/2")
    names = page.evaluate("performance.getEntriesByType('resource').map(({ name }) => name)")
    assert not [name for name in names if "/code/" in name]

    mine.get_by_role("button", name="Write it yourself").click()
    ok, words = run(page, "import random\ndef draw(): return random.expovariate(1.5)")
    assert ok, words


@pytest.mark.slow
def test_without_the_runtimes_a_task_says_how_to_get_them(visit, tmp_path):
    with serve(environment={"VARIATE_LAB_RUNTIMES": str(tmp_path)}) as server:
        stage = visit("write?task=discrete.table", url=server.url, ready=False)
        expect(stage.page.get_by_text("variate-lab runtimes")).to_be_visible(timeout=60_000)
        stage.page.get_by_role("link", name="Check mine").click()
        expect(stage.page.get_by_test_id("check-mine")).to_be_in_viewport(timeout=60_000)
        assert stage.values["kind"] == "data"
        stage.page.close()

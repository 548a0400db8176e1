"""A lesson's first screen, before the player has come: on the site and in the app."""

import threading
from functools import partial
from http.server import ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from harness.driver import LAPTOP, PHONE, Stage, until
from harness.servers import serve
from lessons.course import BY_PATH
from tests.slow.test_site import Quiet
from variate_lab.hosts.export.site.build import WALKED, site_files
from variate_lab.hosts.export.site.folder import write_site
from variate_lab.stage.walk.lessons import steps_of

LESSON = BY_PATH["inversion"]
STEPS = steps_of(LESSON)
PARTS = (".vl-canvas", ".vl-step", ".vl-next", ".vl-tabs")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    write_site(folder, site_files([], lambda *_: None, [LESSON]))
    return folder


@pytest.fixture
def host(folder):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=folder)) as host:
        threading.Thread(target=host.serve_forever, daemon=True).start()
        yield host
        host.shutdown()


@pytest.fixture
def site(host):
    return f"http://127.0.0.1:{host.server_port}/{LESSON.path}.html"


@pytest.fixture(scope="module")
def app():
    with serve() as server:
        server.wait_for_first_screens()
        yield f"{server.url}/{LESSON.path}"


def opened_without_scripts(browser, url, viewport):
    """The page, and a function that lets its scripts come."""
    stage = Stage(browser, "about:blank", ready=False, viewport=viewport, reduced_motion="reduce")
    held = []
    stage.page.route("**/*.js", lambda route: held.append(route))
    stage.page.goto(url, wait_until="commit")

    def release():
        stage.page.route("**/*.js", lambda route: route.continue_())
        for route in held:
            route.continue_()
        stage.root.wait_for()
        stage.settle()

    return stage, release


@pytest.mark.parametrize("viewport", [PHONE, LAPTOP], ids=["phone", "laptop"])
@pytest.mark.parametrize("where", ["site", "app"])
def test_the_player_takes_over_with_everything_in_place(browser, request, where, viewport):
    stage, release = opened_without_scripts(browser, request.getfixturevalue(where), viewport)
    first = stage.page.locator(".vl-first")
    expect(first.locator(".vl-canvas svg")).to_be_visible()
    before = [first.locator(part).bounding_box() for part in PARTS]
    words = [first.locator(part).inner_text() for part in PARTS[1:]]
    release()
    expect(first).to_have_count(0)
    assert [stage.root.locator(part).inner_text() for part in PARTS[1:]] == words
    for part, box in zip(PARTS, before, strict=True):
        assert stage.root.locator(part).bounding_box() == pytest.approx(box, abs=3), part
    stage.page.context.close()


@pytest.mark.parametrize("where", ["site", "app"])
def test_an_early_tap_counts_once_and_a_return_skips_the_first_screen(browser, request, where):
    url = request.getfixturevalue(where)
    stage, release = opened_without_scripts(browser, url, PHONE)
    stage.page.locator(".vl-first .vl-next").dblclick()
    release()
    second = {"step": STEPS[0].name, "beat": "2"} if STEPS[0].beats[1:] else {"step": STEPS[1].name}
    until(stage.page, lambda: stage.query == second)
    stage.page.route("**/*.js", lambda _: None)
    stage.page.goto(url, wait_until="commit")
    stage.page.wait_for_function("document.readyState !== 'loading'")
    expect(stage.page.locator(".vl-first")).to_have_count(0)
    stage.page.context.close()


def test_an_early_tap_on_the_picture_is_her_guess(browser, app):
    asked = {lesson.path: steps_of(lesson)[0].beats[0].question for lesson in WALKED}
    paths = [path for path, question in asked.items() if question and question.kind == "mark"]
    if not paths:
        pytest.skip("No lesson opens by asking for a mark.")
    stage, release = opened_without_scripts(browser, app.replace(LESSON.path, paths[0]), PHONE)
    stage.page.locator(".vl-first .vl-picture").click()
    release()
    expect(stage.page.get_by_test_id("question")).to_contain_text("Your guess")
    stage.page.context.close()


def test_a_lesson_opened_once_works_and_reopens_when_its_host_has_gone(browser, host, site):
    stage = Stage(browser, site, reduced_motion="reduce")
    stage.page.locator("html[data-kept]").wait_for()
    host.shutdown()
    host.server_close()
    stage.page.context.new_cdp_session(stage.page).send("Network.clearBrowserCache")
    for _ in range(2):
        stage.press("Explore")
        stage.choose("example", "exponential")
        slider = stage.field("d.rate").get_by_role("slider")
        slider.press("End")
        stage.settle()
        assert stage.values["d.rate"] == slider.get_attribute("max")
        expect(stage.page.get_by_test_id("exercise")).to_be_visible()
        stage.page.goto(f"{site}?step=2")
        stage.settle()
    stage.page.context.close()


def test_explore_says_why_a_slider_is_missing(browser, site):
    stage = Stage(browser, f"{site}?example=weibull")
    expect(stage.root).to_contain_text("made ahead, so some settings are fixed")
    stage.page.context.close()

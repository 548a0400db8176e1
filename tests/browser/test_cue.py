"""What stands below the stage comes when the browser has time for it."""

import psutil
import pytest
from playwright.sync_api import expect

from tests.browser.driver import PHONE, ROOT

# Presses Play as soon as there is a stage, however busy the machine is.
EAGER = f"""new MutationObserver((_, watcher) => {{
    if (!{ROOT}) return;
    watcher.disconnect();
    {ROOT}.player.clock.speed = 0.25;
    {ROOT}.player.toggle();
}}).observe(document, {{ subtree: true, attributeFilter: ["data-testid"] }})"""


def playing_from_the_start(visit, path, **context):
    stage = visit("_stcore/health", ready=False, **context)
    stage.page.add_init_script(EAGER)
    stage.page.goto(stage.page.url.replace("_stcore/health", path))
    stage.page.wait_for_function(f"{ROOT}?.dataset.draws >= 2")
    stage.page.wait_for_timeout(1000)
    assert stage.page.locator(".stMarkdown h2").count() == 0
    return stage


@pytest.mark.parametrize("path", ["inversion", "workbench"])
def test_it_waits_for_a_pause_and_leaves_the_stage_as_it_was(visit, path):
    stage = playing_from_the_start(visit, path)
    stage.field("n").locator("input").fill("777")
    stage.page.keyboard.press("Enter")
    stage.page.evaluate(f"window.before = {ROOT}")
    stage.page.evaluate(f"{ROOT}.player.seek(40)")
    stage.built()
    assert stage.page.evaluate(f"window.before === {ROOT}")
    assert (stage.draws, stage.query["n"]) == (40, "777")
    expect(stage.page.locator(".vl-awaited")).to_have_count(0)


def test_scrolling_brings_it_while_the_film_plays(visit):
    stage = playing_from_the_start(visit, "inversion", viewport=PHONE)
    stage.page.mouse.move(200, 400)
    stage.page.mouse.wheel(0, 3000)
    stage.built()
    assert stage.page.evaluate(f"{ROOT}.player.clock.playing")


def test_a_presentation_goes_without_it_until_it_ends(visit):
    stage = visit("inversion?present=1")
    stage.settle()
    stage.page.wait_for_timeout(1500)
    assert stage.page.locator(".stMarkdown h2").count() == 0
    stage.page.keyboard.press("Escape")
    stage.built()


def test_it_comes_even_if_the_stage_never_does(visit):
    stage = visit("inversion")
    with stage.page.route("**/_runtime.js", lambda r: r.fulfill(content_type="text/javascript")):
        stage.page.reload()
        stage.built()
    assert stage.root.count() == 0


def test_a_link_to_a_heading_ends_there_however_late_the_formulas_come(visit):
    stage, late = visit("_stcore/health", ready=False), []
    stage.page.route("**/rehype-katex*.js", lambda route: late.append(route))
    stage.page.goto(stage.page.url.replace("_stcore/health", "inversion#exercises"))
    stage.built()
    stage.page.wait_for_timeout(1000)
    late[0].continue_()
    stage.page.locator(".katex-display").first.wait_for()
    expect(stage.page.locator("#exercises")).to_be_in_viewport(timeout=30_000)


@pytest.mark.parametrize("way", ["menu", "history"])
def test_asking_for_it_never_undoes_a_move_to_another_page(visit, server, way):
    stage, process = playing_from_the_start(visit, "inversion"), psutil.Process(server.pid)
    process.suspend()  # a slow server, which has yet to answer the move
    try:
        if way == "menu":
            stage.page.get_by_role("link", name="Box–Muller").click()
        else:
            stage.page.evaluate(f"{ROOT}.player.host.visit('box_muller', {{}})")
        stage.page.evaluate(f"{ROOT}.player.pause()")
        stage.page.wait_for_timeout(1000)
    finally:
        process.resume()
    stage.built()
    assert stage.page.evaluate(f"{ROOT}.player.page.path") == "box_muller"

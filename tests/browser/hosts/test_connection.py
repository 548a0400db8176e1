"""A server that goes away and comes back."""

import pytest
from playwright.sync_api import expect

from harness.driver import Stage
from harness.presets import every_lesson
from harness.servers import free_port, serve
from tests.browser.checks import assert_counts_are_pythons, with_slider

WAITING = "waiting for the server"


@pytest.fixture(scope="module")
def cut_off(browser, server):
    """A visitor whose line can be cut, while the server and its session live on."""
    stage = Stage(browser, f"{server.url}/discrete", ready=False)
    stage.page.add_init_script(
        """window.WebSocket = class extends WebSocket {
            constructor(...given) { super(...given); window.line = this; }
        }"""
    )
    stage.page.reload()
    stage.settle()
    yield stage
    stage.page.context.close()


@every_lesson("discrete", "inversion")
def test_a_film_plays_through_a_dropped_connection(cut_off, lesson):
    stage, (example, control) = cut_off, with_slider(lesson)
    stage.go(f"{lesson.path}?example={example}&seed=4&at=20")
    values = stage.values
    stage.press("Play", settle=False)
    stage.page.context.set_offline(True)
    stage.page.evaluate("line.close()")
    expect(stage.root).to_contain_text(WAITING, timeout=30_000)
    expect(stage.root).not_to_have_attribute("data-draws", str(stage.draws), timeout=30_000)
    stage.press("Pause")
    draws = stage.draws
    stage.field(control["key"]).get_by_role("slider").fill(f"{control['high']:g}")
    stage.page.context.set_offline(False)
    expect(stage.root).not_to_contain_text(WAITING, timeout=30_000)
    stage.settle()
    assert float(stage.values[control["key"]]) == control["high"]
    assert (stage.values["seed"], stage.values["example"], stage.draws) == ("4", example, draws)
    assert stage.values.keys() >= values.keys()
    assert_counts_are_pythons(stage, lesson)


@pytest.mark.slow
def test_pages_carry_on_after_a_restart(browser):
    port = free_port()
    with serve(port=port) as first:
        waiting, idle = (Stage(browser, f"{first.url}/inversion?seed=5&at=80") for _ in range(2))
        for stage in (waiting, idle):
            stage.type("d.rate", "0.5")  # over the film route, so Streamlit never hears of it
    for stage in (waiting, idle):
        expect(stage.root).to_contain_text(WAITING, timeout=30_000)
    waiting.field("d.rate").get_by_role("slider").fill("1.5")
    if not any("still running" in error for error in waiting.errors):
        waiting.page.wait_for_event("console", lambda message: "still running" in message.text)
    waiting.press("Step", settle=False)  # no notice of Streamlit's is in the way
    with serve(port=port):
        for stage in (waiting, idle):
            expect(stage.root).not_to_contain_text(WAITING, timeout=90_000)
        waiting.settle()
        idle.type("n", "900")
        assert (waiting.values["d.rate"], waiting.values["seed"], waiting.draws) == ("1.5", "5", 81)
        assert (idle.values["d.rate"], idle.values["seed"], idle.draws) == ("0.5", "5", 80)
        assert (idle.query["d.rate"], idle.query["n"]) == ("0.5", "900")
        for stage in (waiting, idle):
            stage.page.context.close()

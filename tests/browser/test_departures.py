"""Which sessions the server keeps when a page is left, and the Back button brings it to life."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.driver import ROOT, Stage, until
from tests.servers import launch

CONNECTED = """document.querySelector("[data-test-connection-state=CONNECTED]") !== null"""
# Chromium doesn't keep a page that is left while it is still building: Back then loads it afresh.
QUIET = """async () => {
    performance.clearResourceTimings();
    await document.fonts.ready;
    await new Promise((done) => setTimeout(() => requestIdleCallback(done), 300));
    return !performance.getEntriesByType("resource").length;
}"""


@pytest.fixture(scope="module")
def reviving(browser):
    """Playwright's usual Chromium loads a page afresh on Back, unlike a student's."""
    with launch(browser.browser_type, without=["--disable-back-forward-cache"]) as launched:
        yield launched


def events(server, kind):
    return int(re.search(rf'session_events_total{{type="{kind}"}} (\d+)', server.metrics())[1])


def leave_and_return(stage, server):
    """Whether the old session was resumed, and a way to read the page: Playwright loses it."""
    line = stage.page.context.new_cdp_session(stage.page)

    def read(expression):
        return line.send("Runtime.evaluate", {"expression": expression})["result"].get("value")

    stage.built()
    until(stage.page, lambda: stage.page.evaluate(QUIET))
    new, resumed = events(server, "connect"), events(server, "reconnect")
    read("window.same = true")
    stage.page.goto(f"{server.url}/_stcore/health")
    read("history.back()")
    until(
        stage.page, lambda: events(server, "connect") + events(server, "reconnect") > new + resumed
    )
    until(stage.page, lambda: read(f"{CONNECTED} && {ROOT}?.ariaBusy === 'false'"))
    assert read("window.same")
    return events(server, "reconnect") > resumed, read


def test_a_page_without_work_is_forgotten_at_once_and_carries_on_after_back(reviving, server):
    stage = Stage(reviving, f"{server.url}/inversion?seed=5&at=80")
    stage.type("d.rate", "0.5")
    resumed, read = leave_and_return(stage, server)
    assert not resumed
    assert read(f"{ROOT}.dataset.draws") == "80"
    assert (
        read("""document.querySelector('[data-key="d.rate"] input:not([type])').value""") == "0.5"
    )
    stage.page.context.close()


@pytest.mark.parametrize(("button", "shown"), [("Hint", "Hint."), ("Another one", "no. 2")])
def test_work_on_an_exercise_is_there_after_back(reviving, server, button, shown):
    stage = Stage(reviving, f"{server.url}/discrete")
    stage.built()
    stage.page.get_by_role("button", name=button, exact=True).click()
    expect(stage.page.locator(".st-key-exercises")).to_contain_text(shown, timeout=60_000)
    resumed, read = leave_and_return(stage, server)
    assert resumed
    assert shown in read("document.querySelector('.st-key-exercises').textContent")
    stage.page.context.close()

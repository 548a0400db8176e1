"""What stands below the stage."""

import inspect
import re

import pytest
from playwright.sync_api import expect

from harness.driver import PHONE
from sampling import box_muller

WAIT = {"timeout": 60_000}


@pytest.mark.parametrize("heading", ["exercises", "one-rule-for-every-cdf"])
def test_a_link_to_a_heading_ends_there(visit, heading):
    stage = visit(f"inversion#{heading}", ready=False)
    stage.built()
    expect(stage.page.locator(f"#{heading}")).to_be_in_viewport(ratio=0.9)


def test_a_visitor_who_scrolls_away_from_a_linked_heading_is_not_taken_back(visit):
    stage = visit("inversion#things-to-try")
    expect(stage.page.locator("#things-to-try")).to_be_in_viewport(**WAIT)
    stage.page.mouse.move(700, 400)
    stage.page.mouse.wheel(0, -90_000)
    expect(stage.page.get_by_role("heading", level=1)).to_be_in_viewport(**WAIT)
    stage.page.set_viewport_size(PHONE)
    stage.settle()
    expect(stage.page.locator("#things-to-try")).not_to_be_in_viewport()


def test_the_code_is_copied_as_it_is(reused_page):
    stage = reused_page("box_muller")
    stage.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    stage.page.get_by_text("The package's source").click()
    block = stage.page.locator(".vl-source details pre")
    block.get_by_role("button", name="Copy").click()
    expect(block.get_by_role("button")).to_have_text("Copied")
    copied = stage.page.evaluate("navigator.clipboard.readText()")
    heading, *_, steps = inspect.getsource(box_muller).strip().split('"""')
    assert copied.startswith(heading)
    assert copied.strip().endswith(steps)
    assert ">>>" not in copied


def test_the_program_follows_the_settings_and_her_language_is_kept(reused_page):
    stage = reused_page("inversion")
    stage.choose("example", "weibull")
    expect(stage.page.get_by_test_id("source")).to_contain_text("# in class Weibull")
    program = stage.page.get_by_test_id("program")
    expect(program).to_be_empty()  # it is out of sight, so no slider waits for it
    stage.page.locator("#the-code").scroll_into_view_if_needed()
    expect(program).to_contain_text("plt.hist", **WAIT)
    stage.page.get_by_test_id("source").get_by_role("button", name="R", exact=True).click()
    stage.type("n", "1234")
    stage.page.locator("#the-code").scroll_into_view_if_needed()
    expect(program).to_contain_text("runif(1234)", **WAIT)
    stage.press("Code")
    expect(stage.root.get_by_role("textbox", name="Program")).to_have_value(re.compile("runif"))

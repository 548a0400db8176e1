"""What stands below the stage."""

import inspect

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
    block = stage.page.locator(".vl-reading pre")
    block.get_by_role("button", name="Copy").click()
    expect(block.get_by_role("button")).to_have_text("Copied")
    copied = stage.page.evaluate("navigator.clipboard.readText()")
    heading, *_, steps = inspect.getsource(box_muller).strip().split('"""')
    assert copied.startswith(heading)
    assert copied.strip().endswith(steps)
    assert ">>>" not in copied


def test_the_code_follows_the_example(reused_page):
    stage = reused_page("inversion")
    stage.choose("example", "weibull")
    expect(stage.page.get_by_test_id("source")).to_contain_text("# in class Weibull")

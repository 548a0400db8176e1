"""The way into the course, and back to where the reader left off."""

from playwright.sync_api import expect

from harness.driver import PHONE
from lessons import box_muller, sums
from variate_lab.stage.walk.lessons import steps_of
from variate_lab.stage.walk.timing import main_path

_TICKED = """links => links
    .filter((link) => getComputedStyle(link, "::after").display !== "none")
    .map((link) => link.pathname)"""


def test_start_becomes_continue_and_the_menu_ticks_what_is_finished(visit):
    stage = visit("", viewport=PHONE, has_touch=True, reduced_motion="reduce")
    page = stage.page
    menu = page.get_by_test_id("stSidebar").locator("a")
    start = page.get_by_role("link", name="Start →")
    expect(start).to_be_in_viewport(ratio=1)
    expect(stage.root.locator("canvas")).to_be_in_viewport(ratio=0.9)
    expect(stage.field("seed")).to_have_count(0)
    expect(menu.filter(has_text="Your own lecture")).to_be_visible()
    start.click()
    page.wait_for_url("**/uniform?*")
    page.wait_for_selector("[data-testid=stage]:not(.vl-teaser)")
    assert menu.evaluate_all(_TICKED) == []

    stage.go(f"box_muller?step={len(steps_of(box_muller.LESSON))}")
    assert menu.evaluate_all(_TICKED) == ["/box_muller"]
    stage.go("sums?step=5")
    stage.go("sums?step=3")
    stage.go("")
    page.reload()
    where = f"Sums and counts, step 3 of {len(main_path(steps_of(sums.LESSON)))}"
    expect(page.get_by_text(where)).to_be_in_viewport(timeout=60_000)
    assert menu.evaluate_all(_TICKED) == ["/box_muller"]
    page.get_by_role("link", name="Continue →").click()
    expect(page.get_by_test_id("step")).to_have_attribute("data-step", "3", timeout=60_000)
    assert "/sums?" in page.url

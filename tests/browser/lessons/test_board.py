"""From a density to its inverse, in a real browser."""

import pytest
from playwright.sync_api import expect

PATIENT = {"timeout": 60_000}


@pytest.mark.slow
def test_a_density_is_worked_a_line_at_a_time_and_can_be_hidden(visit):
    stage = visit("workbench?example=density", reduced_motion="reduce")
    page = stage.page
    lines, costs = page.locator(".st-key-board li"), page.get_by_role("row", name="Beforehand")
    expect(costs).to_contain_text("tabulate", **PATIENT)
    page.get_by_role("button", name="Show all").click()
    expect(page.get_by_text("the last step is numerical")).to_be_visible(**PATIENT)

    stage.type("f", "λ e^(-λx), x > 0")
    expect(costs).to_contain_text("on paper", **PATIENT)
    expect(lines).to_have_count(1, **PATIENT)
    page.get_by_role("button", name="Next line").click()
    expect(lines).to_have_count(2, **PATIENT)
    stage.type("d.λ", "1.5")
    page.get_by_role("button", name="Next line").click()
    expect(lines).to_have_count(3, **PATIENT)

    theory = stage.root.get_by_label("Show the theory")
    theory.uncheck()
    expect(lines.first).to_be_hidden()
    expect(page.get_by_text("Try it on paper first")).to_be_visible()
    theory.check()
    expect(lines.last).to_be_visible()
    expect(page.get_by_text("Try it on paper first")).to_be_hidden()

    stage.type("f", "3x^2, 0 < x < 1")
    stage.press("Add to my lecture")
    stage.press("Add its algebra, a line a click")
    stage.press("Open my lecture", settle=False)
    assert "Take the cube root." in page.get_by_label("in Markdown").input_value()

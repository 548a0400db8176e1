"""What goes wrong, in a browser."""

from playwright.sync_api import expect

from harness.driver import PHONE


def test_a_prediction_brings_both_charts_and_leaves_the_stage_alone(visit):
    stage = visit("inversion?d.rate=2&at=40", viewport=PHONE, color_scheme="dark")
    stage.built()
    before = stage.values
    section = stage.page.get_by_test_id("mistake").filter(has_text="Putting u into the cdf")
    section.get_by_text("Putting u into the cdf").click()
    expect(section.get_by_role("figure")).to_have_count(0)
    section.get_by_text("They are uniform between 0 and 1.").click()
    chart = section.get_by_role("img", name="Chart of the mistaken code's output.")
    curve = chart.locator(".mark-line path")
    expect(curve).to_have_css("stroke", "rgb(241, 243, 246)", timeout=60_000)
    expect(section.get_by_text("No. They all lie below 0.64")).to_be_visible()
    expect(section.get_by_role("img", name="Chart of the right code's output.")).to_be_visible()
    box = chart.bounding_box()
    assert 0 <= box["x"] < box["x"] + box["width"] <= PHONE["width"]
    assert (stage.values, stage.draws) == (before, 40)

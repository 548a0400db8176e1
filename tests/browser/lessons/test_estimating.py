"""The fans and the simulator, as a visitor uses them."""

from itertools import combinations

import pytest

from harness.driver import ROOT

# Every item that is drawn in a panel: its kind, its words, its data and its box.
DRAWN = f"""(panel) => {{
    const found = [];
    const visit = (mark) => mark.items.forEach((item) => {{
        if (mark.marktype === "group") return item.items.forEach(visit);
        const {{ x1, y1, x2, y2 }} = item.bounds;
        if (!item.opacity || !mark.name?.startsWith(panel)) return;
        const {{ text, stroke }} = item, {{ u1, u2 }} = item.datum;
        found.push({{ kind: mark.marktype, text, stroke, u1, u2, box: [x1, y1, x2, y2] }});
    }});
    visit({ROOT}.player.picture.view.scenegraph().root);
    return found;
}}"""


def verdict(stage):
    return stage.root.get_by_test_id("verdict").inner_text()


def test_the_fans_reach_a_verdict_and_the_study_can_be_repeated(reused_page):
    stage = reused_page("fan_lifetime")
    assert "too close to call" in verdict(stage)
    stage.press("Finish")
    assert "choose fan 1" in verdict(stage)
    stage.press("Repeat the study 100 times")
    assert verdict(stage).startswith("Of 100 studies with 500 pairs each")
    stage.press("Back to one study")
    assert "of 50,000" in verdict(stage)


def test_the_planner_runs_her_own_fans_at_her_own_level(reused_page):
    stage = reused_page("fan_lifetime?fan1.mean=30&fan2.mean=70")
    stage.root.get_by_label("Plan how many pairs").check()
    stage.choose("level", "0.99")
    stage.press("Run that many")
    stage.press("Finish")
    assert all(words in verdict(stage) for words in ("of 16,588", "99% interval", "choose fan 2"))


def test_the_poor_sources_pairs_lie_on_three_lines_in_the_square(reused_page):
    stage = reused_page("fan_lifetime?example=poor&at=50000")
    dots = [item for item in stage.page.evaluate(DRAWN, "square") if item["kind"] == "symbol"]
    lines = [round(3 * dot["u1"] - dot["u2"], 4) for dot in dots if dot["u1"] is not None]
    assert (len(lines), set(lines)) == (300, {0, 1, 2})


@pytest.mark.parametrize("phone", [False, True])
def test_the_zoomed_estimates_labels_keep_apart(reused_page, phone):
    for link in [
        "example=close",
        "example=poor&threshold=0.65",
        "threshold=0.635",
        "threshold=0.69",
    ]:
        stage = reused_page(f"fan_lifetime?{link}&zoom=1&at=50000", phone=phone)
        drawn = stage.page.evaluate(DRAWN, "running")
        boxes = [item["box"] for item in drawn if item["text"] and not item["stroke"]]
        assert len(boxes) == 3
        assert max(box[3] for box in boxes) <= stage.signal("box")["running"][3]
        for a, b in combinations(boxes, 2):
            assert min(a[2], b[2]) <= max(a[0], b[0]) or min(a[3], b[3]) <= max(a[1], b[1]), link


def test_a_typed_model_is_typeset_and_a_bad_one_gets_a_message(reused_page):
    stage = reused_page("simulate?example=ratio&at=1000")
    stage.type("g", "sqrt(X")
    assert "closing bracket is missing" in stage.field("g").inner_text()
    stage.type("g", "sqrt(X)")
    assert "Left out: undefined values" in verdict(stage)
    stage.page.locator(".st-key-above msqrt").wait_for()
    stage.type("event", "g > c")
    assert "The event happened" in verdict(stage)
    assert stage.values["p.c"] == "2"


def test_her_own_integral_gets_a_gain_or_a_warning(reused_page):
    stage = reused_page("better_estimates?example=own&at=10000")
    stage.type("h", "sin(x)")
    stage.type("to", "pi")
    assert "It does harm" in verdict(stage)
    stage.type("h", "1/x")
    assert "no finite integral" in stage.field("h").inner_text()
    stage.type("h", "x^-0.6")
    assert "no interval" in verdict(stage)
    stage.choose("method", "weight")
    stage.type("g", "x^-0.5")
    assert "no interval" not in verdict(stage)
    plain, better = (stage.signal("box")[panel] for panel in ("plain", "better"))
    assert plain[2] < better[0]
    assert plain[1::2] == better[1::2]

"""The partition's own gestures and labels."""

from itertools import combinations

import pytest

from harness.driver import ROOT

MARKS = f"{ROOT}.player.picture.view.scenegraph().root.items[0].items"
# A rimmed label is drawn twice, so those with a stroke are left out.
LABELS = f"""() => {MARKS}
    .filter((mark) => mark.marktype === "text")
    .flatMap((mark) => mark.items)
    .filter(({{ text, opacity, stroke }}) => String(text) && opacity > 0 && !stroke)
    .map(({{ text, bounds: b }}) => [String(text), b.x1 + 1, b.y1 + 1, b.x2 - 1, b.y2 - 1])"""
# The solid rectangle for the value 2, in every frame until the picture rests.
FOLLOW_A_BAR = f"""async () => {{
    const [root, seen] = [{ROOT}, []];
    root.querySelector(".vl-next").click();
    for (let i = 0; i < 3600 && (i < 1 || root.ariaBusy !== "false"); i++) {{
        await new Promise(requestAnimationFrame);
        const rects = {MARKS}.filter((m) => m.marktype === "rect").flatMap((m) => m.items);
        const bar = rects.find(({{ datum, opacity }}) => datum.name === "2" && opacity > 0.5);
        if (bar) seen.push([bar.x, bar.y, bar.height]);
    }}
    return seen;
}}"""


def test_a_bar_rises_and_then_slides_into_its_piece_keeping_its_length(reused_page):
    stage = reused_page("discrete?step=end-to-end", motion=True)
    rising, sliding = (stage.page.evaluate(FOLLOW_A_BAR) for _ in range(2))
    left, top, _, bottom = stage.signal("box")["strip"]
    for frames, axis in [(rising, 1), (sliding, 0)]:
        assert len({round(frame[axis]) for frame in frames}) > 3
        assert frames[-1][2] == pytest.approx((bottom - top) / 2, abs=2)
    assert sliding[-1][:2] == pytest.approx([left, top + (bottom - top) / 6], abs=2)


@pytest.mark.parametrize("phone", [False, True])
def test_cuts_that_were_dragged_together_can_be_parted(reused_page, phone):
    def cuts():
        return [float(handle.get_attribute("aria-valuenow")) for handle in handles]

    stage = reused_page("discrete?example=three", phone=phone)
    stage.page.get_by_test_id("stMain").evaluate("main => main.scrollTo(0, 0)")
    handles = [stage.root.get_by_role("slider", name=f"Drag cut {i}") for i in (1, 2)]
    stage.drag(handles[1], 0, -80)
    stage.drag(handles[0], 0, handles[1].bounding_box()["y"] - handles[0].bounding_box()["y"] - 9)
    assert cuts() == [1, 1]
    stage.drag(handles[0], 0, 80)
    stage.drag(handles[1], 0, 40)
    assert cuts()[0] < cuts()[1] < 1


def test_a_value_typed_beyond_fitted_axes_is_shown(reused_page):
    stage = reused_page("discrete?example=three&at=100")
    stage.press("Fit axes")
    box = stage.root.get_by_role("textbox", name="Value 3")
    box.fill("30")
    box.press("Enter")
    stage.settle()
    assert stage.signal("film")["ticks"] == [1, 2, 30]
    assert stage.counts()["outputs"][-1] == 0


@pytest.mark.parametrize("example", ["poisson", "geometric"])
def test_no_labels_overlap_on_a_phone(reused_page, example):
    stage, overlaps = reused_page(f"discrete?example={example}", phone=True), []
    for k in range(1, 21):
        stage.page.evaluate(f"{ROOT}.player.seek({k})")
        stage.settle()
        labels = stage.page.evaluate(LABELS)
        assert any(text.startswith("Endlessly") for text, *_ in labels)
        overlaps += [
            (k, one, other)
            for (one, *a), (other, *b) in combinations(labels, 2)
            if all(max(a[i], b[i]) < min(a[i + 2], b[i + 2]) for i in (0, 1))
        ]
    assert overlaps == []

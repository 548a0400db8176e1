"""Dragging in the Box–Muller lesson and in sums and counts, where the browser joins the parts."""

import math
from statistics import NormalDist

import pytest

from harness.driver import ROOT
from lessons.box_muller.morph import REACH
from sampling import Uniforms, box_muller

# The rectangles that the stage fills directly, and those that Vega's own renderer fills as paths.
_REPAINT = f"""async () => {{
    const {{ view }} = {ROOT}.player.picture, brush = CanvasRenderingContext2D.prototype;
    const {{ rect, fill, fillRect }} = brush, ours = [], vegas = [];
    let path = [];
    const painted = (c, box) => JSON.stringify([...box, c.fillStyle, c.globalAlpha]);
    brush.fillRect = function (...box) {{ if (box[2] < 10) ours.push(painted(this, box)); }};
    const sheet = document.createElement("canvas").getContext("2d");
    view._renderer.draw(sheet, view.scenegraph().root, null); // all of it, not only what is stale
    brush.fillRect = fillRect;
    brush.rect = (...box) => {{ path = box; }};
    brush.fill = function () {{ vegas.push(painted(this, path)); }};
    await view.toCanvas();
    Object.assign(brush, {{ rect, fill }});
    return [ours, vegas];
}}"""

# For each bar, its count and the stretches of solid colour along its middle.
_BRICKS = f"""([tally, panel]) => {{
    const {{ picture }} = {ROOT}.player, [left, top, right, bottom] = picture.boxes[panel];
    const brush = picture.view._renderer.context(), upright = panel === "under";
    const bars = picture.view.data(tally).filter((bin) => bin.kind === 0 && !bin.current);
    return bars.map(({{ lo, hi, count }}) => {{
        const middle = picture.scale(panel, upright ? "x" : "y")((lo + hi) / 2);
        const line = upright ? [middle, top, 1, bottom - top] : [left, middle, right - left, 1];
        const blues = brush.getImageData(...line).data.filter((_, i) => i % 4 === 2);
        return [count, blues.filter((blue, i) => blue < 30 && !(blues[i - 1] < 30)).length];
    }});
}}"""


def handle(stage, name):
    return stage.root.get_by_role("slider", name=name, exact=True)


def test_a_point_dragged_in_the_square_or_the_plane_moves_in_both(reused_page):
    stage = reused_page("box_muller?example=scaled")
    left, top, right, bottom = stage.signal("box")["plane"]
    assert right - left == bottom - top
    for place, dx, dy in [("square", -90, 110), ("plane", 70, 120)]:
        before = stage.signal("now")
        stage.drag(handle(stage, f"Drag the point in the {place}"), dx, dy)
        now = stage.signal("now")
        assert all(now[name] != before[name] for name in ("u1", "u2", "z1", "z2"))
        r, theta = math.sqrt(-2 * math.log(now["u1"])), 2 * math.pi * now["u2"]
        z1, z2 = r * math.sin(theta), r * math.cos(theta)
        found = [now[name] for name in ("r", "degrees", "z1", "z2", "value")]
        assert found == pytest.approx([r, math.degrees(theta), z1, z2, 1 + 2 * z1], abs=1e-4)
    for view, tally in {"radius": "z1", "slices": "z1", "distance": "outputs"}.items():
        stage.choose("view", view)
        stage.press("+100")
        assert sum(stage.counts()[tally]) == stage.draws


def test_the_clouds_have_the_places_and_colours_that_vega_would_give_them(reused_page):
    stage = reused_page("box_muller?at=600")
    ours, vegas = stage.page.evaluate(_REPAINT)
    pairs = box_muller(1200, Uniforms(int(stage.values["seed"])))
    in_view = (abs(pairs.z1) <= REACH) & (abs(pairs.z2) <= REACH)
    assert len(set(ours)) == 600 + in_view.sum()
    assert set(ours) <= set(vegas)


def test_dragging_the_first_uniform_retells_the_story(reused_page):
    stage = reused_page("sums")
    for example in ("binomial", "geometric", "gamma"):
        stage.choose("example", example)
        for dy in (250, -180):
            stage.drag(handle(stage, "Drag the first uniform"), 0, dy)
            now = stage.signal("now")
            if example == "gamma":
                assert now["w1"] == pytest.approx(-math.log(1 - now["t1"] / 10_000), rel=1e-5)
                assert now["x"] == pytest.approx(now["w1"] + now["w2"] + now["w3"], rel=1e-5)
                continue
            lit = [now[f"t{i + 1}"] > 0 for i in range(int(now["cost"]))]
            assert lit[0] == (dy > 0)
            assert now["x"] == (sum(lit) if example == "binomial" else lit.index(True) + 1)
            assert f"{lit.count(False)} failed and {sum(lit)} succeeded" in stage.sentence


def test_one_dragged_uniform_picks_a_mixtures_part_and_the_other_draws_from_it(reused_page):
    stage = reused_page("sums?example=mixture&at=1")
    for label, dx, dy, mean in [("Drag u₁", -350, 0, 0), ("Drag u₂", 0, 50, 4)]:
        stage.drag(handle(stage, label), dx, dy)
        now = stage.signal("now")
        assert now["x"] == pytest.approx(NormalDist(mean).inv_cdf(now["u2"]), abs=1e-5)
        assert f"picks part {1 if mean == 0 else 2}" in stage.sentence


@pytest.mark.parametrize(("tally", "panel"), [("z2", "under"), ("z1", "beside")])
def test_a_bar_shows_one_brick_for_each_draw(reused_page, tally, panel):
    stage = reused_page("box_muller?at=40&theory=0")
    bars = stage.page.evaluate(_BRICKS, [tally, panel])
    assert max(count for count, _ in bars) > 2
    assert [bricks for _, bricks in bars] == [count for count, _ in bars]

"""Doing homework on the stage: her own random numbers, a typed u, and no answers given away."""

import pytest
from playwright.sync_api import expect

from harness.driver import PHONE, ROOT


def test_her_list_is_worked_copied_and_kept_in_the_link(reused_page):
    stage = reused_page("inversion?example=weibull&at=500")
    stage.choose("source", "list")
    stage.type("source.list", "75 50")
    assert (stage.draws, stage.query["source.list"]) == (2, "75 50")
    expect(stage.field("source.note")).to_contain_text("The list runs out after 2 draws.")
    stage.press("Show the working")
    expect(stage.root.get_by_role("dialog").get_by_role("row")).to_have_count(3)
    stage.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    stage.press("Copy")
    expect(stage.root.get_by_role("dialog")).to_contain_text("Copied.")
    assert stage.page.evaluate("navigator.clipboard.readText()").split("\n") == [
        "Draw\tRandom numbers\tWorking",
        "1\t75\tx = (−ln(1 − 0.750))^(1/2) ≈ 1.177",
        "2\t50\tx = (−ln(1 − 0.500))^(1/2) ≈ 0.833",
    ]


def test_u_can_be_typed(reused_page):
    stage = reused_page("inversion?example=cauchy")
    box = stage.root.get_by_label("Try u =")
    for text, said in [
        ("0.00531", "x = tan(π(0.00531 − ½)) ≈ −59.940"),
        ("3/4", "x = tan(π(0.750 − ½)) ≈ 1.000"),
        ("0", "by convention"),
    ]:
        box.fill(text)
        box.press("Enter")
        expect(stage.root.get_by_test_id("sentence")).to_contain_text(said)
    box.fill("7")
    box.press("Enter")
    expect(stage.root.get_by_text("Type a number from 0 to 1.")).to_be_visible()
    expect(box).to_have_value("7")


@pytest.mark.parametrize(
    ("link", "aim"), [("inversion", 0.7), ("discrete?d.table=1:0.37;2:0.63", 0.37)]
)
def test_a_finger_that_is_near_a_round_value_or_a_cut_lands_on_it(reused_page, link, aim):
    stage = reused_page(link, phone=True)
    ring = stage.root.get_by_role("slider", name="Drag u")
    ring.scroll_into_view_if_needed()
    box = ring.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    way = stage.page.evaluate(
        f"""(aim) => {{
            const {{ picture, filmRows }} = {ROOT}.player;
            const scale = picture.scale(filmRows.film.what_ifs[0].panel, "y");
            return scale(aim) - scale(picture.view.signal("now").u);
        }}""",
        aim,
    )
    touch = stage.page.context.new_cdp_session(stage.page)
    for kind, at in [("Start", [y]), ("Move", [y + 30]), ("Move", [y + way - 3]), ("End", [])]:
        points = [{"x": x, "y": each} for each in at]
        touch.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
    expect(stage.root.get_by_label("Try u =")).to_have_value(str(aim))


def test_unticking_the_theory_takes_c_off_the_stage(reused_page):
    stage = reused_page("accept_reject?at=40")
    assert stage.root.inner_text().count("2.109") == 3
    stage.field("theory").get_by_role("checkbox").uncheck()
    stage.settle()
    picture = stage.page.evaluate(f"{ROOT}.player.picture.view.toSVG()")
    for answer in ("2.109", "0.474"):
        assert answer not in stage.root.inner_text()
        assert f"{answer}<" not in picture
    assert "f(y)/(c·g(y)):" in stage.sentence


def test_on_a_phone_the_picture_comes_to_a_slider_that_is_dragged(reused_page):
    stage = reused_page("accept_reject", phone=True)
    slider, picture = stage.field("c").get_by_role("slider"), stage.root.locator(".vl-picture")
    slider.evaluate("(slider) => slider.scrollIntoView({ block: 'center' })")
    before = picture.bounding_box()
    assert before["y"] < 0
    stage.drag(slider, -40, 0, release=False)
    box = picture.bounding_box()
    assert 0 <= box["y"] < box["y"] + box["height"] <= PHONE["height"]
    assert box["height"] > 350
    assert not box["y"] < slider.bounding_box()["y"] < box["y"] + box["height"]
    stage.page.mouse.up()
    expect(picture).to_have_css("transform", "none")

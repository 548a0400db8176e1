import pytest


def test_c_follows_the_proposal_until_it_is_set(reused_page):
    stage = reused_page("accept_reject?example=normal-rate&at=200")
    slider = stage.field("c").get_by_role("slider")
    stage.type("g.rate", "1")
    assert float(slider.input_value()) == pytest.approx(1.315, abs=0.01)
    slider.fill("1.1")
    stage.settle()
    stage.type("g.rate", "0.9")
    assert stage.query["c"] == "1.1"
    assert "too small" in stage.root.get_by_test_id("verdict").inner_text()
    stage.press("Use the smallest c")
    assert stage.query["c"] == "auto"
    assert "1.329 is the smallest" in stage.root.get_by_test_id("verdict").inner_text()
    assert stage.draws == 200


@pytest.mark.parametrize("example", ["polynomial", "three"])
def test_a_dragged_point_is_judged_where_it_stands(reused_page, example):
    stage = reused_page(f"accept_reject?example={example}")
    point = stage.root.get_by_role("slider", name="Drag the point")
    stage.drag(point, 120, -300)
    assert stage.signal("now")["u2"] == 1
    assert stage.sentence.endswith("reject")
    stage.drag(point, 0, 300)
    assert stage.signal("now")["u2"] == 0
    assert stage.sentence.endswith("keep")

"""Inversion's own gestures and layout."""

import pytest


def test_dragging_x_fills_the_area_that_the_cdf_then_shows(reused_page):
    stage = reused_page("inversion?step=area&beat=2")
    left, _, right, _ = stage.signal("box")["pdf"]
    stage.drag(stage.root.get_by_role("slider", name="Drag x"), -0.2 * (right - left), 0)
    now = stage.signal("now")
    assert (now["x"], now["area"]) == pytest.approx((0.5, 0.25), abs=0.01)


def test_a_small_projector_has_room_for_the_histogram_of_heights(visit):
    size = {"width": 1024, "height": 768}
    stage = visit("inversion?step=backwards&beat=2&present=1", viewport=size)
    stage.settle()
    left, _, right, _ = stage.signal("box")["side"]
    assert right - left > 80

"""The pictures' labels keep clear of the curves and of each other, and steps' panels are large."""

from itertools import combinations

import pytest

from harness.driver import ROOT
from tests.browser.lessons.test_partition import LABELS


def overlaps(labels):
    return [
        (one, other)
        for (one, *a), (other, *b) in combinations(labels, 2)
        if all(max(a[i], b[i]) < min(a[i + 2], b[i + 2]) for i in (0, 1))
    ]


def labels_of_first_draws(stage):
    for k in range(1, 9):  # the seventh u is tiny, and the second large
        stage.page.evaluate(f"{ROOT}.player.seek({k})")
        stage.settle()
        yield stage.page.evaluate(LABELS)


@pytest.mark.parametrize("example", ["exponential", "cauchy"])
def test_x_is_written_where_no_cdf_can_pass(reused_page, example):
    stage = reused_page(f"inversion?example={example}", phone=True)
    for labels in labels_of_first_draws(stage):
        ((_, left, top, right, bottom),) = (each for each in labels if each[0].startswith("x = "))
        box = stage.signal("box")
        assert box["cdf"][3] < top < bottom < box["below"][1]
        assert 0 < left < right < stage.signal("width")


@pytest.mark.parametrize(
    "link",
    ["simulate?example=spare", "simulate?example=sum", "workbench", "accept_reject?example=cauchy"],
)
def test_no_labels_overlap_beside_a_phones_first_bricks(reused_page, link):
    for labels in labels_of_first_draws(reused_page(link, phone=True)):
        assert labels
        assert overlaps(labels) == []


def test_each_track_says_whose_uniform_it_holds(reused_page):
    texts = {
        text for text, *_ in reused_page("simulate?step=machine", phone=True).page.evaluate(LABELS)
    }
    assert {"u for the power", "u for the fan", "u for the spare"} <= texts


def test_the_angle_is_named_in_a_plane_that_fills_half_a_phones_picture(reused_page):
    stage = reused_page("box_muller?step=angle", phone=True)
    assert "θ" in {text for text, *_ in stage.page.evaluate(LABELS)}
    left, top, right, bottom = stage.signal("box")["plane"]
    assert bottom - top > stage.signal("height") / 2
    assert (left + right) / 2 == pytest.approx(stage.signal("width") / 2, abs=2)


def test_a_lectures_preview_has_room_for_its_picture_on_a_laptop(visit):
    stage = visit("lecture")
    stage.page.get_by_test_id("step").get_by_role("heading").wait_for()
    stage.settle()
    picture = stage.root.locator(".vl-picture").bounding_box()
    assert picture["width"] > 600
    assert picture["height"] > 280

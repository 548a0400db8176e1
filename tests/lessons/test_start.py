"""The start page's stage, and the lessons' pictures."""

from xml.etree import ElementTree

import pytest

from harness.presets import film_of, named
from lessons.course import LESSONS, START
from variate_lab.stage.card import HEIGHT, WIDTH, picture_of


def test_a_link_sets_the_seed_though_the_page_has_no_box_for_it():
    done = film_of(START, seed=5, n=30)
    assert not {"seed", "n"} & {control["key"] for control in done.settings.controls}
    assert (done.settings.values["seed"], done.film.n) == ("5", 30)


@pytest.mark.parametrize("lesson", [each for each in LESSONS if each.module("card")], ids=named)
def test_a_lessons_picture_is_small_and_within_its_frame(lesson):
    svg = picture_of(lesson)
    assert len(svg) < 8_000
    moves = " ".join(mark.get("d") for mark in ElementTree.fromstring(svg))
    numbers = [float(text) for text in moves.replace("h.1", "").replace("M", " ").split()]
    assert all(0 < x < WIDTH for x in numbers[::2])
    assert all(0 < y < HEIGHT for y in numbers[1::2])


def test_a_lesson_can_do_without_a_picture():
    assert picture_of(START) == ""

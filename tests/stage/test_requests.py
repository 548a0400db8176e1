"""From links and edits to films."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness.presets import film_of
from lessons.box_muller import LESSON as BOX_MULLER
from lessons.inversion import LESSON
from variate_lab.stage.downsample import downsample, positions
from variate_lab.stage.requests import MOST_UNREAD, MOST_UNREAD_TEXT, Request, build


def edited(done, lesson=LESSON, **edits):
    edits = {key.replace("_", "."): text for key, text in edits.items()}
    return build(lesson, Request(values=done.settings.values, held=dict(done.held), edits=edits))


@pytest.mark.parametrize(
    ("key", "text"),
    [("n", "0"), ("n", "1000001"), ("seed", "-1"), ("at", "1.5"), ("example", "?"), ("axes", "1")],
)
def test_a_bad_value_in_a_link_falls_back_alone(key, text):
    done = film_of(LESSON, **{"d.rate": 2, key: text})
    assert [key in notice for notice in done.settings.notices] == [True]
    assert done.settings.values == film_of(LESSON, **{"d.rate": 2}).settings.values


def test_a_links_values_that_clash_give_the_examples_own():
    done = film_of(LESSON, example="uniform", **{"d.low": 3, "d.high": 1})
    assert done.settings.values["d.low"] == "-1"
    assert "high must be above low" in done.settings.notices[0]


def test_a_refused_edit_stays_in_its_box_while_others_take_effect():
    done = edited(edited(film_of(LESSON), d_rate="fast"), n="50")
    assert (done.refused.key, done.held, done.film.n) == ("d.rate", {"d.rate": "fast"}, 50)


def test_another_example_keeps_only_the_seed_n_and_theory():
    first = film_of(LESSON, example="weibull", seed=3, n=20, theory=0, **{"d.scale": 2})
    wanted = film_of(LESSON, example="laplace", seed=3, n=20, theory=0)
    assert edited(first, example="laplace").settings.values == wanted.settings.values


def test_another_example_keeps_the_view_but_not_its_threshold():
    done = edited(film_of(LESSON, view="proof", c=2.5), example="laplace")
    assert done.settings.values == film_of(LESSON, example="laplace", view="proof").settings.values


def test_a_setting_waits_in_the_link_while_another_view_is_on():
    away = edited(film_of(LESSON, view="proof", c=2.5), view="stairs")
    reloaded = film_of(LESSON, **edited(away, d_rate="2").settings.values)
    assert edited(reloaded, view="proof").film.constants["c"] == 2.5


def test_every_view_of_box_muller_finds_its_sliders_as_they_were_left():
    done = film_of(BOX_MULLER, n=50)
    (views,) = (dict(c["options"]) for c in done.settings.controls if c["key"] == "view")
    left = {}
    for view in views:
        done = edited(done, BOX_MULLER, view=view)
        moved = {c["key"]: str(c["high"]) for c in done.settings.controls if c["kind"] == "slider"}
        done = build(BOX_MULLER, Request(values=done.settings.values, edits=moved))
        left |= moved
    assert len(left) > 2
    assert left.items() <= edited(done, BOX_MULLER, view=next(iter(views))).settings.values.items()


def test_a_refused_text_is_not_what_waits():
    refused = edited(film_of(LESSON, view="proof", c=2.5), c="far")
    assert edited(refused, view="forward").settings.values["c"] == "2.5"


@pytest.mark.parametrize("key", ["step", "beat", "notes", "present", "resume", "at", "utm_source"])
def test_what_is_no_setting_is_never_kept(key):
    assert film_of(LESSON, **{key: 1}).settings.values == film_of(LESSON).settings.values


@pytest.mark.parametrize("length", [1, 3000, 100_000])
def test_unread_settings_are_limited(length):
    settings = film_of(LESSON, **{f"k{i}": "1" * length for i in range(90)}).settings
    assert len(settings.unread) == min(MOST_UNREAD, MOST_UNREAD_TEXT // length)


def test_a_slider_keeps_the_uniforms():
    first = film_of(LESSON)
    doubled = edited(first, d_rate="2").film.subject
    np.testing.assert_array_equal(doubled.u, first.film.subject.u)
    np.testing.assert_allclose(doubled.x, first.film.subject.x / 2)


def test_a_request_of_the_wrong_shape_is_harmless():
    request = Request.received({"values": [1], "edits": {"n": 5, "seed": "2"}, "id": None})
    assert (request.values, request.edits) == ({}, {"seed": "2"})


@given(st.integers(1, 60_000), st.integers(1, 60_000))
def test_a_reel_holds_the_position_and_every_draws_count(n, at):
    done = film_of(LESSON, n=n, at=at)
    assert {1, min(at, n), n} <= set(positions(n, done.at).tolist())
    tally = downsample(done.film, done.at)["tallies"]["outputs"]
    assert len(tally["bin"]) + tally["skipped"].sum() == n

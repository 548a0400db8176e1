"""From links and edits to films."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lessons.stage.director import Request, take
from lessons.stage.downsample import downsample, positions
from lessons.topics.inversion import LESSON
from tests.presets import film_of


def edited(done, **edits):
    edits = {key.replace("_", "."): text for key, text in edits.items()}
    return take(LESSON, Request(values=done.settings.values, held=dict(done.held), edits=edits))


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

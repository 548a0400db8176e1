"""The numbers that the inversion and accept–reject walk-throughs state, by SciPy."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

from harness.presets import answer_of, film_of, text_of
from lessons import accept_reject, inversion

INVERSION, REJECTION = inversion.LESSON, accept_reject.LESSON
GRID = np.linspace(0, 10, 10_001)
PEAK = -optimize.minimize_scalar(lambda t: -stats.beta.pdf(t, 2, 4), bounds=(0, 1)).fun


def smallest_c(rate):
    def ratio(y):
        return stats.halfnorm.pdf(y) / stats.expon.pdf(y, scale=1 / rate)

    return -optimize.minimize_scalar(lambda y: -ratio(y), bounds=(0, 4)).fun


@pytest.mark.parametrize(
    ("lesson", "step", "value"),
    [
        (INVERSION, "by-hand", stats.expon.ppf(0.25)),
        (INVERSION, "from-density", stats.beta.ppf(0.36, 2, 1)),
        (INVERSION, "powers", stats.beta.ppf(0.488, 1, 3)),
        (INVERSION, "jump", 1),
        (REJECTION, "bad-luck", stats.geom.sf(2, 2 / 3)),
        (REJECTION, "peak", max(stats.gamma.pdf(GRID, 2, scale=0.5) / stats.expon.pdf(GRID))),
        (REJECTION, "lid", PEAK),
        (REJECTION, "share", 1 / PEAK),
        (REJECTION, "why-c", (3 / 6) / (1 / 3)),
        (REJECTION, "joint", (1 / 6) / 1.5),
        (REJECTION, "any", 1 / 1.5),
        (REJECTION, "price", stats.geom.mean(2 / 3)),
        (REJECTION, "outcome", 3 / 6),
        (REJECTION, "best-rate", optimize.minimize_scalar(smallest_c, bounds=(0.3, 2)).x),
    ],
)
def test_the_answers(lesson, step, value):
    assert answer_of(lesson, step) == pytest.approx(value, rel=1e-4)


def test_the_stated_numbers():
    assert f"u = {stats.weibull_min.cdf(2, 2, scale=1.5):.3f}" in text_of(INVERSION)
    assert f"= {stats.expon.ppf(0.25):.3f}" in text_of(INVERSION)
    assert f"f(1/4) = {PEAK:.3f}" in text_of(REJECTION)
    assert f"takes $c = {smallest_c(1):.3f}$ tries" in text_of(REJECTION)
    assert math.isclose(20 / PEAK, 256 / 27)


def test_the_first_three_tries_go_as_the_words_say():
    assert film_of(REJECTION, example="polynomial", n=3).film.subject.kept.tolist() == [0, 0, 1]

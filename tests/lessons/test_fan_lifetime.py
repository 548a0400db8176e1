"""The fans: their film, their verdicts, and the numbers in their reading."""

import math
from fractions import Fraction

import numpy as np
import pytest
from scipy import integrate, stats
from streamlit.testing.v1 import AppTest

import sampling as s
from lessons.stage.downsample import chosen
from lessons.topics.fan_lifetime import LESSON
from lessons.topics.fan_lifetime.study import chance_of_outlasting, race
from sampling.estimates import draws_needed, estimate_probability
from tests.fit import LEVEL, SEED, fits_continuous
from tests.presets import film_of

FANS = s.Exponential(0.02), s.Exponential(0.04)


def last(film, name):
    return chosen(film.draws[name], np.array([film.n - 1]))[0]


def test_a_pair_takes_two_consecutive_uniforms():
    pairs = race(*FANS, 2, s.Uniforms.scripted([0.5, 0.8, 0.25, 0]))
    assert pairs.x1 == pytest.approx([50 * math.log(2), 50 * math.log(4 / 3)])
    assert pairs.x2 == pytest.approx([25 * math.log(5), 0])
    assert pairs.wins.tolist() == [False, True]


def test_the_default_study_fits():
    film = film_of(LESSON, seed=SEED).film
    assert film.n == 50_000
    assert fits_continuous(film.subject.x1, stats.expon(scale=50).cdf)
    assert fits_continuous(film.subject.x2, stats.expon(scale=25).cdf)
    assert stats.binomtest(last(film, "wins"), film.n, 2 / 3).pvalue > LEVEL
    assert film.constants["exact_name"] == "exact 2/3"


@pytest.mark.parametrize("means", [(50, 25), (10, 100), (51, 49)])
def test_the_exact_chance_is_the_integral_and_the_area_in_the_square(means):
    first, second = (stats.expon(scale=mean) for mean in means)
    oracle = integrate.quad(lambda t: first.sf(t) * second.pdf(t), 0, np.inf)[0]
    assert chance_of_outlasting(*(s.Exponential(1 / m) for m in means)) == pytest.approx(oracle)
    border = film_of(LESSON, n=1, **{"fan1.mean": means[0], "fan2.mean": means[1]})
    curve = border.film.tables["border"]
    assert np.trapezoid(curve["u2"], curve["u1"]) == pytest.approx(oracle, abs=0.002)


@pytest.mark.parametrize("threshold", [0.5, 0.8])
def test_the_verdict_is_too_close_exactly_while_the_interval_covers_the_threshold(threshold):
    film = film_of(LESSON, n=120, threshold=threshold, seed=SEED).film
    wins, said = np.cumsum(film.subject.x1 > film.subject.x2), set()
    for k, verdict in enumerate(chosen(film.draws["verdict"], np.arange(film.n)), 1):
        low, high = stats.binomtest(wins[k - 1], k).proportion_ci(method="wilson")
        word = "first" if low > threshold else "second" if high < threshold else "undecided"
        assert f"{{{word}|" in film.verdicts[verdict]
        said.add(film.constants[word])
    assert said >= {"too close to call", "choose fan 1" if threshold == 0.5 else "choose fan 2"}


def test_repeated_studies_follow_one_another_and_miss_as_they_say():
    film = film_of(LESSON, repeat=1, size=400, seed=SEED).film
    u = np.random.default_rng(SEED).random((100, 400, 2))
    wins = (stats.expon.ppf(u[..., 0], scale=50) > stats.expon.ppf(u[..., 1], scale=25)).sum(axis=1)
    intervals = [stats.binomtest(won, 400).proportion_ci(method="wilson") for won in wins]
    missed = [not low <= 2 / 3 <= high for low, high in intervals]
    assert film.tables["studies"]["estimate"].tolist() == (wins / 400).tolist()
    assert film.tables["studies"]["missed"].tolist() == missed
    assert film.constants["misses"] == sum(missed)
    assert stats.binomtest(sum(missed), 100, 0.05).pvalue > LEVEL


def test_a_poor_source_is_confidently_wrong_and_randu_is_not():
    poor = film_of(LESSON, example="poor", threshold=0.65).film
    assert round(last(poor, "estimate"), 2) == 0.62
    assert "{second|" in poor.verdicts[last(poor, "verdict")]
    assert np.mean(poor.subject.x1) == pytest.approx(50, rel=0.02)
    randu = film_of(LESSON, example="poor", **{"lcg.a": 65539, "lcg.m": "2^31"}).film
    assert last(randu, "low") < 2 / 3 < last(randu, "high")


def test_the_numbers_in_the_reading():
    text = " ".join(LESSON.reading(name) for name in ("story", "why", "plan"))
    text = " ".join(text.split())
    p = Fraction(4, 100) / (Fraction(2, 100) + Fraction(4, 100))
    error = math.sqrt(p * (1 - p) / 50_000)
    found = estimate_probability(33_480, 50_000)
    for number in [
        f"{stats.expon.cdf(1):.0%} of fans",
        f"to be {p},",
        f"is {error:.6f}",
        f"estimate, {found.value}, is {(found.value - p) / error:.2f} standard",
        f"from 0 to {estimate_probability(0, 77).high:.4f}",
        f"needs {draws_needed(0.01):,}",
        "from {:.0f} to {:.0f} is ordinary".format(*stats.binom(100, 0.05).interval(0.95)),
    ]:
        assert number in text


def test_the_planner_links_to_a_study_that_is_long_enough():
    def page():
        from lessons.topics.fan_lifetime import LESSON
        from lessons.ui.planner import planner

        planner(LESSON)

    app = AppTest.from_function(page, default_timeout=60).run()
    assert "**9,604 pairs**. [Run that many](fan_lifetime?n=9604&" in app.markdown[0].value
    app.number_input[0].set_value(0.0001).run()
    assert "96,036,471 pairs**. The stage stops at 1,000,000." in app.markdown[0].value

"""The partition's film, and the numbers that its walk-through states, by SciPy."""

import math
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

from harness.presets import answer_of, film_of, question_of, text_of
from lessons.discrete import LESSON
from variate_lab.stage.requests import Request, build

THREE = stats.rv_discrete(values=([1, 2, 3], [2 / 6, 3 / 6, 1 / 6]))
BY_CDF = stats.rv_discrete(values=([1, 2, 4], [0.1, 0.6, 0.3]))


@pytest.mark.parametrize(
    ("step", "value"),
    [
        ("end-to-end", THREE.cdf(3)),
        ("how-often", 600 * THREE.pmf(2)),
        ("move-right", THREE.ppf(0.45)),
        ("from-cdf", BY_CDF.pmf(2)),
        ("bernoulli", stats.bernoulli.cdf(0, 3 / 4)),
        ("flipped", stats.bernoulli.pmf(0, 3 / 4)),
        ("binomial", stats.binom.cdf(1, 2, 1 / 4)),
        ("poisson", stats.poisson.cdf(2, 1)),
        ("by-hand", stats.geom.ppf(0.7, 0.3)),
    ],
)
def test_the_answers(step, value):
    assert answer_of(LESSON, step) == pytest.approx(value)


@pytest.mark.parametrize(
    ("step", "value"),
    [
        ("your-turn", THREE.ppf(0.9)),
        ("no-jump", BY_CDF.pmf(3)),
        ("three-lines", BY_CDF.cdf(2)),
        ("on-a-cut", BY_CDF.ppf(0.7)),
    ],
)
def test_the_ticked_choices(step, value):
    (ticked,) = (option for option in question_of(LESSON, step).options if option.right)
    assert float(ticked.html) == pytest.approx(value)


def test_the_goal_is_met_by_the_cuts_of_the_chances_asked_for():
    cuts = film_of(LESSON, **{"d.table": "1:0.1;2:0.6;3:0.3"}).film.tables["cuts"]["at"]
    goals = [target.value for target in question_of(LESSON, "your-own").targets]
    assert goals == pytest.approx(BY_CDF.cdf([1, 2])) == list(cuts)


def test_the_stated_numbers():
    terms = " + ".join(f"{p:.3f}" for p in stats.poisson.pmf([0, 1, 2], 1))
    assert f"{terms} = {stats.poisson.cdf(2, 1):.3f}" in text_of(LESSON)
    assert f"= {math.log(0.3) / math.log(0.7):.2f}$" in text_of(LESSON)
    first, second, third = stats.poisson.cdf([0, 1, 2], 1)
    assert f"{first:.3f} and {second:.3f}, and stops at {third:.3f}" in text_of(LESSON)
    ratio, x = math.log(0.4) / math.log(0.7), stats.geom.ppf(0.6, 0.3)
    assert f"the ratio is {ratio:.2f}, which gives [{x:g}]" in text_of(LESSON)


@pytest.mark.parametrize("n", range(1, 6))
@pytest.mark.parametrize("p", [Fraction(1, 4), Fraction(1, 3), Fraction(3, 5)], ids=str)
def test_chances_that_are_small_fractions_are_written_as_fractions(n, p):
    film = film_of(LESSON, example="binomial", n=1, **{"d.n": n, "d.p": p}).film
    written = [Fraction(words) for words in film.tables["pieces"]["length"][1:-1]]
    assert written == [math.comb(n, k) * p**k * (1 - p) ** (n - k) for k in range(n + 1)]


def test_any_crowd_of_cuts_leaves_its_lowest_and_highest_within_reach():
    rng = np.random.default_rng(7)
    for _ in range(30):
        values = {"n": "1", "d.table": ";".join(f"{x}:1/5" for x in range(5))}
        for i in rng.integers(4, size=6):
            edits = {f"cut.{i}": str(rng.choice([0, 0.5, 1]))}
            done = build(LESSON, Request(values=values, edits=edits))
            values = done.settings.values
        setting_handles = done.film.setting_handles
        for height in {handle.y for handle in setting_handles}:
            lowest, *others = (handle for handle in setting_handles if handle.y == height)
            assert all(other.x - lowest.x > 0.4 for other in others)


def test_a_value_keeps_its_colour_when_the_bernoulli_is_flipped():
    def colours(example):
        film = film_of(LESSON, example=example, n=1).film
        pieces = film.tables["pieces"]
        assert list(film.tallies["outputs"].bins["colour"]) == list(pieces["colour"])
        return dict(zip(pieces["name"], pieces["colour"], strict=True))

    assert colours("bernoulli-flipped") == colours("bernoulli")


def test_the_flipped_bernoulli_is_checked_and_plotted_against_the_same_distribution():
    target = film_of(LESSON, example="bernoulli-flipped").film.sampled.distribution
    assert target.pmf(np.array([0, 1])) == pytest.approx([1 / 4, 3 / 4])

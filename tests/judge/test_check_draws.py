"""The judge passes right samplers, catches wrong ones, and never names a false cause."""

import doctest
import re

import numpy as np
import pandas as pd
import pytest

import sampling as s
from harness.student_samplers import BELL, HUMP, RIGHT, UNKNOWN, WRONG, kept
from variate_lab.judge import targets
from variate_lab.judge.targets import reference_from, reference_of
from variate_lab.judge.verdict import judge


@pytest.fixture
def rng():
    return np.random.default_rng(1)


@pytest.mark.parametrize("name", RIGHT)
def test_a_right_sampler_passes_at_any_n_however_it_is_printed(name, rng):
    target, draw = RIGHT[name]
    reference = reference_of(target)
    for n in (20, 21, 100, 1000, 30_000):
        x = draw(rng, n).astype(float)
        for printed in (x, x.round(4), [float(f"{each:.12g}") for each in x]):
            check = judge(printed, reference)
            assert check.ok, check.message


@pytest.mark.slow
@pytest.mark.parametrize("name", RIGHT)
def test_false_alarms_are_rare(name, rng):
    """At 1 in 10,000, more than 2 of these 1,000 would fail with a chance of 0.0002."""
    target, draw = RIGHT[name]
    reference = reference_of(target)
    assert sum(not judge(draw(rng, n), reference) for n in (20, 40, 200, 1000) * 250) <= 2


@pytest.mark.parametrize("name", WRONG)
def test_a_known_mistake_is_caught_and_named(name, rng):
    target, draw, words = WRONG[name]
    check = s.check_draws(draw(rng, 100_000), target)
    assert not check.ok
    assert re.search(words, check.cause), check.message
    assert check.message.endswith(check.cause)


@pytest.mark.parametrize("name", UNKNOWN)
def test_another_mistake_is_caught_and_given_no_cause(name, rng):
    target, draw = UNKNOWN[name]
    checks = [s.check_draws(draw(rng, n), target) for n in (300, 2000, 10_000, 100_000)]
    assert not checks[-1].ok
    assert [check.cause for check in checks] == [""] * 4


def test_a_given_proposal_lets_its_mistakes_be_named(rng):
    target, proposal = s.Gamma(2, 1), s.Exponential(0.5)
    x = kept(rng, 50_000, lambda y: 2 * y * np.exp(-y / 2), lambda r, n: r.exponential(2, n))
    assert "a c of about 1, which is too small" in s.check_draws(x, target, proposal).cause


def test_the_message_gives_a_count_that_she_can_check(rng):
    x = rng.normal(size=100_000)
    x = x[x < 3]
    check = s.check_draws(x, BELL)
    end, due = map(
        float, re.match(r"No draw is above (\S+), where about (\d+)", check.message).groups()
    )
    assert due == pytest.approx(len(x) * (1 - BELL.cdf(end)), abs=0.5)
    assert check.where == (end, np.inf)


def test_a_pass_says_truly_what_would_have_been_seen(rng):
    message = s.check_draws(rng.random(10_000), s.Uniform(0, 1)).message
    error = float(re.search(r"error of ([\d.]+)%", message)[1]) / 100
    bent = s.PiecewiseCdf([(0, 0), (0.5, 0.5 + error), (1, 1)])
    reference = reference_of(s.Uniform(0, 1))
    assert sum(not judge(bent.quantile(rng.random(10_000)), reference) for _ in range(100)) >= 95
    assert "only a large error" in s.check_draws(rng.random(20), s.Uniform(0, 1)).message


@pytest.mark.parametrize(
    ("target", "stray", "words"),
    [
        (s.Discrete([1, 2, 4], [0.1, 0.6, 0.3]), 3, "3 is not a value"),
        (s.Poisson(1e7), 1e7 + 0.5, "not a value"),
        (s.from_pmf("1, k = 0, 2, 4, 6"), 3, "3 is not a value"),
        (s.Discrete([0.1, 0.2, 5], [0.4, 0.3, 0.3]), 0.3, "0.3 is not a value"),
        (s.Exponential(1), -0.01, "−0.01 is not a value"),
        (s.from_pdf("1, 0 < x < 1\n1, 2 < x < 3"), 1.5, "1.5 is not a value"),
        (BELL, np.nan, "Draw 8 is “nan”, which is not a finite number"),
        (BELL, -np.inf, "Draw 8 is “-inf”"),
    ],
)
def test_one_value_that_cannot_occur_is_enough(target, stray, words, rng):
    x = target.quantile(rng.random(1000))
    assert s.check_draws(x, target)
    x[7] = stray
    assert words in s.check_draws(x, target).message


def test_lists_series_columns_and_labels_are_all_taken(rng):
    x = rng.beta(2, 4, 500)
    series = pd.Series(x, index=np.arange(500)[::-1])
    for given in (
        x.tolist(),
        tuple(x),
        series,
        series.astype("Float64"),
        x[:, None],
        x.astype("f4"),
    ):
        assert s.check_draws(given, HUMP).ok
    colours = s.Discrete(["red", "<b>"], [0.7, 0.3])
    drawn = rng.choice(["red", "<b>"], 2000, p=[0.7, 0.3])
    assert s.check_draws(pd.Series(drawn, dtype="category"), colours).ok
    assert (
        "“blue”, which is not one of the labels" in s.check_draws([*drawn, "blue"], colours).message
    )
    even = s.check_draws(rng.choice(["red", "<b>"], 2000), colours)
    assert "draws are “<b>”, where about 600 should be" in even.message
    assert "<svg" in even._repr_html_()
    assert "&lt;b&gt;" in even._repr_html_()


def test_what_cannot_be_judged_says_why():
    assert "too few" in s.check_draws([0.1, 0.2], HUMP).message
    assert "<svg" in s.check_draws([], HUMP)._repr_html_()
    assert "“None”" in s.check_draws([0.1, None] * 20, HUMP).message
    assert "Every draw is 0.25" in s.check_draws([0.25] * 100, HUMP).message
    for draws, target in [(np.ones((30, 2)), HUMP), ("0.1 0.2", HUMP), ([0.1] * 30, "beta")]:
        with pytest.raises(s.InputError):
            s.check_draws(draws, target)


def test_coarse_rounding_hides_no_fault(rng):
    assert not s.check_draws(np.floor(rng.exponential(1, 5000)), s.Exponential(1))
    assert not s.check_draws(rng.binomial(1000, 0.5, 100_000) + 1, s.Binomial(1000, 0.5))


def test_a_table_made_from_a_sample_allows_for_its_own_noise(rng):
    def total(n):
        return rng.choice([0.1, 0.2], n) + rng.choice([0.1, 0.2], n)

    assert judge(total(300_000).round(4), reference_from(total(50_000)))
    assert judge(rng.normal(size=300_000), reference_from(rng.normal(size=50_000)))
    assert not judge(rng.normal(0.1, size=30_000), reference_from(rng.normal(size=500_000)))


def test_the_example_runs():
    assert doctest.testmod(targets) == (0, 4)

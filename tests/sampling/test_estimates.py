"""Estimates and their intervals, against SciPy's, and how often the intervals are right."""

import math

import numpy as np
import pytest
from scipy import stats

import sampling as s
from sampling.estimates import draws_needed, estimate_mean, estimate_probability, summarised_mean
from tests.fit import LEVEL, SEED


def test_the_ends_of_the_range_are_exact_and_the_interval_has_a_width():
    none, every = estimate_probability(0, 77), estimate_probability(38, 38)
    assert (none.low, none.high) == (0, pytest.approx(0.0475184253, abs=1e-10))
    assert (every.low, every.high) == (pytest.approx(0.9081901318, abs=1e-10), 1)
    assert type(none.low) is type(none.value) is float


def test_wilson_agrees_with_scipy():
    rng = np.random.default_rng(SEED)
    for n in np.round(10 ** rng.uniform(0, 6, 60)).astype(int):
        hits, level = int(rng.integers(n + 1)), rng.choice([0.5, 0.9, 0.95, 0.999])
        found = estimate_probability(hits, n, level)
        oracle = stats.binomtest(hits, n).proportion_ci(level, "wilson")
        assert (found.low, found.high) == pytest.approx(oracle, abs=1e-13)
        assert found.value == hits / n
        assert found.standard_error == pytest.approx(stats.binom(n, hits / n).std() / n)


def test_arrays_give_what_their_entries_give():
    many = estimate_probability([0, 1, 5], [1, 1, 9])
    for i, one in enumerate(map(estimate_probability, [0, 1, 5], [1, 1, 9])):
        assert vars(one) == {name: column[i] for name, column in vars(many).items()}


@pytest.mark.parametrize("n", [30, 100, 1000])
def test_the_exact_coverage_is_near_the_level_where_the_plain_intervals_is_not(n):
    hits, p = np.arange(n + 1), np.linspace(0.001, 0.999, 999)[:, None]
    found, chances = estimate_probability(hits, n), stats.binom.pmf(hits, n, p)
    coverage = (chances * ((found.low <= p) & (p <= found.high))).sum(axis=1)
    plain = (chances * (abs(found.value - p) <= 1.96 * found.standard_error)).sum(axis=1)
    assert coverage.mean() == pytest.approx(0.95, abs=0.005)
    assert coverage.min() > 0.83  # its known dip, to exp(−0.1765), where 0.1765 hits are expected
    assert plain.min() < 0.7


def test_a_rare_event_that_never_came_is_not_called_impossible():
    z = s.inverse_transform(s.Normal(), 1000, s.Uniforms(SEED)).x
    found = estimate_probability(int(np.sum(z > 4)), len(z))
    assert found.value == found.low == 0
    assert found.high > 3.16712e-5


def test_a_cauchy_has_probabilities_though_it_has_no_mean():
    x = s.inverse_transform(s.Cauchy(), 100_000, s.Uniforms(SEED)).x
    found = estimate_probability(int(np.sum(x > 2)), len(x), 1 - LEVEL)
    assert found.low < 0.1475836177 < found.high
    assert math.isnan(s.Cauchy().mean)


@pytest.mark.parametrize("n", [2, 3, 30, 5000])
def test_a_mean_agrees_with_scipy(n):
    x = np.random.default_rng(SEED).exponential(3, n)
    found = estimate_mean(x, 0.9)
    assert (found.value, found.standard_error) == pytest.approx((x.mean(), stats.sem(x)))
    assert (found.low, found.high) == pytest.approx(
        stats.ttest_1samp(x, 0).confidence_interval(0.9)
    )


@pytest.mark.parametrize("unit", [1e-300, 1e300])
def test_a_mean_of_extreme_numbers(unit):
    found = estimate_mean([unit, 2 * unit, 3 * unit])
    assert (found.value / unit, found.standard_error / unit) == pytest.approx((2, 3**-0.5))


def test_a_means_interval_covers_as_often_as_it_says():
    x = np.random.default_rng(SEED).normal(5, 2, (20_000, 4))
    found = summarised_mean(x.mean(axis=1), x.std(axis=1, ddof=1), np.full(len(x), 4))
    covered = int(np.sum((found.low <= 5) & (found.high >= 5)))
    too_narrow = int(np.sum(abs(found.value - 5) <= 1.96 * found.standard_error))
    assert stats.binomtest(covered, len(x), 0.95).pvalue > LEVEL
    assert stats.binomtest(too_narrow, len(x), 0.95).pvalue < LEVEL


def test_one_draw_has_no_interval_and_equal_draws_have_no_error():
    assert math.isnan(summarised_mean(3.0, 0.0, 1).low)
    assert vars(estimate_mean([0, 0])) == {"value": 0, "standard_error": 0, "low": 0, "high": 0}


def test_the_draws_that_a_margin_needs():
    assert [draws_needed(m) for m in (0.05, 0.03, 0.01)] == [385, 1068, 9604]
    assert draws_needed(1e-200) > 10**399
    for margin, p, level in np.random.default_rng(SEED).uniform(0.001, [0.05, 0.9, 0.99], (50, 3)):
        n, z = draws_needed(margin, p, level), stats.norm.interval(level)[1]
        assert (n - 1) * margin**2 < z**2 * p * (1 - p) <= n * margin**2


@pytest.mark.parametrize(
    ("call", "arguments", "named"),
    [
        (estimate_probability, (0, 0), "n must"),
        (estimate_probability, (1, math.inf), "n must"),
        (estimate_probability, (4, 3), "hits must"),
        (estimate_probability, (0.5, 3), "hits must"),
        (estimate_probability, (math.nan, 3), "hits must"),
        (estimate_probability, ("many", 3), "hits must"),
        (estimate_probability, ([1, 2], [3, 4, 5]), "same length"),
        (estimate_probability, (1, 3, 95), "level must"),
        (estimate_mean, ([1],), "at least two"),
        (estimate_mean, ([1, math.inf],), "finite"),
        (draws_needed, (0,), "margin must"),
        (draws_needed, (0.1, 1), "p must"),
    ],
)
def test_bad_input_is_named(call, arguments, named):
    with pytest.raises(s.InputError, match=named):
        call(*arguments)

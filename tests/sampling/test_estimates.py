"""Estimates and their intervals, against SciPy's, and how often the intervals are right."""

import math

import numpy as np
import pytest
from scipy import stats

import sampling as s
from sampling.estimates import draws_needed, estimate_mean, estimate_probability
from tests.fit import LEVEL, SEED


def test_the_ends_of_the_range_are_exact_and_the_interval_has_a_width():
    none, every = estimate_probability(0, 77), estimate_probability(38, 38)
    assert (none.low, none.high) == (0, pytest.approx(0.0475184253, abs=1e-10))
    assert (every.low, every.high) == (pytest.approx(0.9081901318, abs=1e-10), 1)
    assert type(none.low) is type(none.value) is float


def test_the_interval_is_wilsons_unless_there_are_very_few_hits_or_misses():
    rng = np.random.default_rng(SEED)
    for n in np.round(10 ** rng.uniform(0, 6, 60)).astype(int):
        hits, level = int(rng.integers(n + 1)), rng.choice([0.5, 0.9, 0.95, 0.999])
        found = estimate_probability(hits, n, level)
        low, high = stats.binomtest(hits, n).proportion_ci(level, "wilson")
        if hits <= 3:
            low = min(low, stats.binomtest(hits, n, alternative="greater").proportion_ci(level).low)
        if n - hits <= 3:
            high = max(high, stats.binomtest(hits, n, alternative="less").proportion_ci(level).high)
        assert (found.low, found.high) == pytest.approx((low, high), abs=1e-10)
        assert found.value == hits / n
        assert found.standard_error == pytest.approx(stats.binom(n, hits / n).std() / n)


def test_arrays_give_what_their_entries_give():
    many = estimate_probability([0, 1, 5], [1, 1, 9])
    for i, one in enumerate(map(estimate_probability, [0, 1, 5], [1, 1, 9])):
        assert (one.value, one.low, one.high) == (many.value[i], many.low[i], many.high[i])


@pytest.mark.parametrize("n", [30, 100, 1000])
def test_the_exact_coverage_is_near_the_level_where_the_plain_intervals_is_not(n):
    hits, p = np.arange(n + 1), np.linspace(0.001, 0.999, 999)[:, None]
    found, chances = estimate_probability(hits, n), stats.binom.pmf(hits, n, p)
    coverage = (chances * ((found.low <= p) & (p <= found.high))).sum(axis=1)
    plain = (chances * (abs(found.value - p) <= 1.96 * found.standard_error)).sum(axis=1)
    assert coverage.mean() == pytest.approx(0.95, abs=0.01)
    assert coverage.min() > 0.92  # Wilson's own falls to 0.84, where 0.18 hits are expected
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


@pytest.mark.parametrize("n", [200, 5000])
def test_a_mean_agrees_with_scipy(n):
    x = np.random.default_rng(SEED).exponential(3, n)
    found = estimate_mean(x, 0.9)
    assert (found.value, found.standard_error) == pytest.approx((x.mean(), stats.sem(x)))
    assert (found.low, found.high) == pytest.approx(
        stats.ttest_1samp(x, 0).confidence_interval(0.9)
    )


@pytest.mark.parametrize("unit", [1e-300, 1e300])
def test_a_mean_of_extreme_numbers(unit):
    x = np.arange(40.0)
    found = estimate_mean(unit * x)
    assert (found.low / unit, found.high / unit) == pytest.approx(
        stats.ttest_1samp(x, 0).confidence_interval()
    )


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

import math
from statistics import NormalDist

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import sampling as s
from tests.fit import SEED, fits_continuous, fits_discrete

HUMPS = [s.Normal(0, 1), s.Normal(4, 1)]


def two_humps(x):
    return 0.3 * stats.norm.cdf(x) + 0.7 * stats.norm.cdf(x, 4)


def test_the_cdf_is_the_weighted_sum_of_the_parts_cdfs():
    draws = s.composition(HUMPS, [0.3, 0.7], 200_000, s.Uniforms(SEED))
    assert fits_continuous(draws.x, two_humps)
    assert np.array_equal(draws.part, np.random.default_rng(SEED).random(400_000)[::2] > 0.3)
    assert fits_continuous(draws.x[draws.part == 0], stats.norm.cdf)


def test_the_test_catches_one_uniform_used_twice():
    twice = s.Uniforms.scripted(np.repeat(s.Uniforms(SEED).take(10_000), 2))
    assert not fits_continuous(s.composition(HUMPS, [0.3, 0.7], 10_000, twice).x, two_humps)


def test_parts_may_be_discrete_and_a_weight_may_be_zero():
    parts = [s.Discrete([0], [1]), s.Uniform(50, 60), s.Poisson(3)]
    k = np.arange(40)
    oracle = stats.rv_discrete(values=(k, 0.25 * (k == 0) + 0.75 * stats.poisson.pmf(k, 3)))
    x = s.composition(parts, np.array([0.25, 0, 0.75]), 50_000, s.Uniforms(SEED)).x
    assert x.max() < 50
    assert fits_discrete(x, oracle)


@given(st.integers(0, 2**32), st.integers(0, 20))
def test_each_draw_takes_the_next_two_uniforms(seed, n):
    source = s.Uniforms(seed)
    by_hand = [
        NormalDist(0 if u1 <= 0.3 else 4).inv_cdf(u2)
        for u1, u2 in np.random.default_rng(seed).random((20, 2))
    ]
    assert s.composition(HUMPS, [0.3, 0.7], n, source).x == pytest.approx(by_hand[:n])
    assert source.used == 2 * n


def test_a_uniform_on_a_cut_picks_the_part_below():
    parts = [s.Uniform(0, 2), s.Uniform(10, 12), s.Uniform(20, 22)]
    draws = s.composition(parts, [0.1, 0.6, 0.3], 1, s.Uniforms.scripted([0.7, 0.5]))
    assert draws.to_frame().to_dict("list") == {"u1": [0.7], "part": [1], "u2": [0.5], "x": [11]}


@pytest.mark.parametrize(
    ("parts", "weights", "n", "reason"),
    [
        (HUMPS, [-0.5, 1.5], 1, "weights must be from 0 to 1, not -0.5"),
        (HUMPS, [3, 7], 1, "The weights add up to 10, not 1"),
        (HUMPS, [math.nan, 1], 1, "weights must be finite"),
        (HUMPS, 0.3, 1, "weights must be a list"),
        (HUMPS, [1], 1, "There are 2 parts but 1 weights"),
        ([], [], 1, "parts must be a list of 1 to 100"),
        (HUMPS[0], [1], 1, "parts must be a list"),
        (HUMPS * 51, [1 / 102] * 102, 1, "parts must be a list of 1 to 100"),
        ([0, 4], [0.3, 0.7], 1, "Each part must be a distribution"),
        ([s.Discrete(["red"], [1])], [1], 1, "a distribution of numbers"),
        (HUMPS, [0.3, 0.7], 2.5, "n must be"),
        (HUMPS, [0.3, 0.7], 10**7 + 1, "at most 10,000,000"),
        ([s.Exponential(1e-308)], [1], 1000, "1e308"),
    ],
)
def test_bad_input_is_refused_with_its_cause(parts, weights, n, reason):
    with pytest.raises(s.InputError, match=reason):
        s.composition(parts, weights, n, s.Uniforms(1))

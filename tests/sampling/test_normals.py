import math
import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from sampling import InputError, Uniforms
from sampling.methods.normals import box_muller
from tests.fit import LEVEL, SEED, fits_continuous


@pytest.fixture(scope="module")
def pairs():
    return box_muller(1_000_000, Uniforms(SEED))


def independent(a, b):
    """Chi-squared, over a grid of cells that independent standard normals fill equally."""
    edges = stats.norm.ppf(np.linspace(0, 1, 11)[1:-1])
    cells = np.searchsorted(edges, a) * 10 + np.searchsorted(edges, b)
    return stats.chisquare(np.bincount(cells, minlength=100)).pvalue > LEVEL


def test_the_worked_example():
    pair = box_muller(2, Uniforms.scripted([0.15, 0.16]))
    assert pair.r[0] == pytest.approx(1.947881, abs=5e-7)
    assert pair.theta[0] == pytest.approx(math.radians(57.6))
    assert pair.x == pytest.approx([1.644650, 1.043727], abs=5e-7)


def test_the_values_are_standard_normal_out_to_the_tails(pairs):
    assert fits_continuous(pairs.x, stats.norm.cdf)
    far = int(np.sum(np.abs(pairs.x) > 3.5))
    assert stats.binomtest(far, len(pairs.x), 2 * stats.norm.sf(3.5)).pvalue > LEVEL


def test_the_squared_radius_is_exponential_with_mean_two(pairs):
    assert fits_continuous(pairs.z1**2 + pairs.z2**2, stats.expon(scale=2).cdf)


def test_values_are_independent_within_a_pair_and_between_pairs(pairs):
    assert independent(pairs.z1, pairs.z2)
    assert independent(pairs.z2[:-1], pairs.z1[1:])


def test_the_tests_catch_one_uniform_used_twice():
    twice = box_muller(20_000, Uniforms.scripted(np.repeat(Uniforms(SEED).take(10_000), 2)))
    assert not independent(twice.z1, twice.z2)
    assert not fits_continuous(twice.x, stats.norm.cdf)


@pytest.mark.parametrize("u1", [0, 5e-324, 1])
@pytest.mark.parametrize("u2", [0, 0.25, 1])
def test_the_edges_of_the_square_give_finite_values(u1, u2):
    assert np.isfinite(box_muller(2, Uniforms.scripted([u1, u2])).x).all()


@given(st.integers(0, 2**32), st.integers(0, 41))
def test_each_pair_takes_the_next_two_uniforms(seed, n):
    source = Uniforms(seed)
    x = box_muller(n, source).x
    by_hand = [
        math.sqrt(-2 * math.log(u1)) * turn(2 * math.pi * u2)
        for u1, u2 in np.random.default_rng(seed).random((21, 2))
        for turn in (math.sin, math.cos)
    ]
    assert x == pytest.approx(by_hand[:n], rel=1e-12)
    assert np.array_equal(x, box_muller(50, Uniforms(seed)).x[:n])
    assert source.used == n + n % 2


@pytest.mark.parametrize("n", [-1, 2.5, math.nan, "3", 10**12])
def test_a_bad_size_is_refused(n):
    with pytest.raises(InputError, match="n must be"):
        box_muller(n, Uniforms(1))


def test_memory_is_a_few_floats_a_value():
    tracemalloc.start()
    box_muller(200_000, Uniforms(1))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 200_000 * 8 * 5

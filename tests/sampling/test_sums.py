import math
import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from sampling import Binomial, Gamma, Geometric, InputError, Uniforms
from sampling.methods.sums import binomial_by_trials, gamma_by_exponentials, geometric_by_trials
from tests.fit import SEED, fits_continuous, fits_discrete

SAMPLERS = {
    Binomial: binomial_by_trials,
    Geometric: geometric_by_trials,
    Gamma: gamma_by_exponentials,
}


def draw(distribution, n, source):
    return SAMPLERS[type(distribution)](distribution, n, source)


def by_hand(d, rng):
    """One value and its cost, a uniform at a time."""
    if isinstance(d, Binomial):
        return sum(rng.random() <= d.p for _ in range(d.n)), d.n
    if isinstance(d, Gamma):
        return sum(-math.log1p(-rng.random()) / d.rate for _ in range(int(d.shape))), d.shape
    trials = 1
    while rng.random() > d.p:
        trials += 1
    return trials, trials


@pytest.mark.parametrize(
    ("distribution", "oracle", "n"),
    [
        (Binomial(10, 0.3), stats.binom(10, 0.3), 1_000_000),
        (Binomial(1459, 0.4), stats.binom(1459, 0.4), 5000),
        (Geometric(0.25), stats.geom(0.25), 1_000_000),
        (Geometric(0.001), stats.geom(0.001), 5000),
    ],
)
def test_counts_fit(distribution, oracle, n):
    assert fits_discrete(draw(distribution, n, Uniforms(SEED)).x, oracle)


@pytest.mark.parametrize(("r", "rate", "n"), [(3, 2, 500_000), (1, 0.5, 50_000), (400, 7, 5000)])
def test_sums_of_exponentials_fit(r, rate, n):
    x = draw(Gamma(r, rate), n, Uniforms(SEED)).x
    assert fits_continuous(x, stats.gamma(r, scale=1 / rate).cdf)


def test_the_fit_catches_counting_only_the_failures():
    x = draw(Geometric(0.25), 5000, Uniforms(SEED)).x
    assert not fits_discrete(x - 1, stats.geom(0.25))


@given(
    st.builds(Binomial, st.integers(0, 30), st.floats(0, 1))
    | st.builds(Geometric, st.floats(0.02, 1))
    | st.builds(Gamma, st.integers(1, 30), st.floats(0.1, 10)),
    st.integers(0, 25),
    st.integers(0, 2**32),
)
def test_values_take_consecutive_uniforms_and_leave_the_rest(distribution, n, seed):
    source, rng = Uniforms(seed), np.random.default_rng(seed)
    drawn = draw(distribution, n, source)
    expected = [by_hand(distribution, rng) for _ in range(n)]
    assert drawn.x == pytest.approx([x for x, _ in expected], rel=1e-12)
    assert drawn.cost.tolist() == [cost for _, cost in expected]
    assert drawn.spent == source.used
    assert source.take(1)[0] == rng.random()


@pytest.mark.parametrize("distribution", [Binomial(9, 0.3), Geometric(0.1), Gamma(13, 0.7)])
def test_the_first_draws_do_not_depend_on_n(distribution):
    many = draw(distribution, 20_000, Uniforms(3)).x
    for n in (1, 2, 5, 9001):
        assert np.array_equal(draw(distribution, n, Uniforms(3)).x, many[:n])


@pytest.mark.parametrize(
    ("distribution", "script", "x"),
    [
        (Binomial(3, 0.3), [0.3, 0.31, 0.1], [2]),
        (Binomial(2, 0), [0, 1], [0]),
        (Binomial(2, 1), [0, 1], [2]),
        (Geometric(0.2), [0.9, 0.21, 0.2, 0, 1, 0.1], [3, 1, 2]),
        (Geometric(1), [1, 0], [1, 1]),
        (Gamma(2, 2), [0.5, 0.75], [math.log(8) / 2]),
        (Gamma(1, 1), [0, 1], [2.0**-54, 53 * math.log(2)]),
    ],
)
def test_scripted_uniforms(distribution, script, x):
    drawn = draw(distribution, len(x), Uniforms.scripted(script))
    assert drawn.x == pytest.approx(x, rel=1e-12, abs=0)
    assert drawn.spent == len(script)


@pytest.mark.parametrize(
    ("distribution", "n", "source", "message"),
    [
        (Binomial(10**6, 0.5), 1000, Uniforms(1), "take 1,000,000,000 uniforms"),
        (Geometric(1e-9), 2, Uniforms(1), "about 2,000,000,000 uniforms"),
        (Geometric(1e-17), 1, Uniforms(1), r"about 1e\+17 uniforms"),
        (Geometric(5e-324), 1, Uniforms(1), "over 1e308 uniforms"),
        (Gamma(10**5, 1), 10**5, Uniforms(1), "10,000,000,000 uniforms"),
        (Gamma(2.5, 1), 1, Uniforms(1), "whole number"),
        (Binomial(2, 0.5), -1, Uniforms(1), "n must be"),
    ],
)
def test_a_request_is_refused_before_any_uniform_is_spent(distribution, n, source, message):
    with pytest.raises(InputError, match=message):
        draw(distribution, n, source)
    assert source.used == 0


def test_a_sum_too_large_for_a_float_is_refused():
    with pytest.raises(InputError, match="1e308"):
        draw(Gamma(100, 1e-307), 1, Uniforms(1))


def test_waiting_ends_when_no_success_can_come():
    class Stuck(Uniforms):
        def _generate(self, n):
            return np.full(n, 0.9)

    with pytest.raises(InputError, match="in a row failed"):
        draw(Geometric(0.5), 3, Stuck())
    with pytest.raises(InputError, match="ran out"):
        draw(Geometric(0.5), 1, Uniforms.scripted([0.9, 0.8]))


@pytest.mark.parametrize("distribution", [Binomial(10**6, 0.5), Geometric(1e-6), Gamma(10**5, 1)])
def test_memory_does_not_grow_with_the_uniforms_spent(distribution):
    tracemalloc.start()
    drawn = draw(distribution, 12, Uniforms(1))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 3_000_000 < drawn.spent * 8

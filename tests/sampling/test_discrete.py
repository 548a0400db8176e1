import math
from fractions import Fraction
from itertools import accumulate

import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import sampling as s
from sampling.numerics.cuts import piece_holding
from tests.fit import SEED, fits_discrete

mp.mp.dps = 60

ORACLES = [
    (
        s.Discrete([4, 1, 2], [0.3, 0.1, 0.6]),
        stats.rv_discrete(values=([1, 2, 4], [0.1, 0.6, 0.3])),
    ),
    (s.Bernoulli(0.75), stats.bernoulli(0.75)),
    (s.Binomial(2, 0.25), stats.binom(2, 0.25)),
    (s.Binomial(1459, 0.4), stats.binom(1459, 0.4)),
    (s.Binomial(10**9, 1e-8), stats.binom(10**9, 1e-8)),
    (s.Geometric(0.2), stats.geom(0.2)),
    (s.Geometric(0.001), stats.geom(0.001)),
    (s.Poisson(1), stats.poisson(1)),
    (s.Poisson(1000), stats.poisson(1000)),
    (s.DiscreteUniform(-2, 4), stats.randint(-2, 5)),
    (s.NegativeBinomial(3, 0.4), stats.nbinom(3, 0.4, loc=3)),
    (s.NegativeBinomial(200, 0.9), stats.nbinom(200, 0.9, loc=200)),
    (s.NegativeBinomial(2, 0.001), stats.nbinom(2, 0.001, loc=2)),
]


@pytest.mark.parametrize(("ours", "oracle"), ORACLES, ids=[repr(d) for d, _ in ORACLES])
def test_formulas_and_draws_match_scipy(ours, oracle):
    u = np.array([1e-30, 1e-9, 0.013, 0.31, 0.53, 0.93, 1 - 1e-9])
    x = np.concatenate([oracle.ppf(u), [-1, 0.5, 3]])
    assert ours.quantile(u).tolist() == oracle.ppf(u).tolist()
    tiny = np.finfo(float).tiny  # SciPy flushes smaller probabilities to 0
    assert ours.cdf(x) == pytest.approx(oracle.cdf(x), rel=1e-7, abs=tiny)
    assert ours.pmf(x) == pytest.approx(oracle.pmf(x), rel=1e-7, abs=0)
    assert (ours.mean, ours.variance) == pytest.approx((oracle.mean(), oracle.var()))
    assert ours.support == oracle.support()
    assert fits_discrete(s.inverse_transform(ours, 200_000, s.Uniforms(SEED)).x, oracle)


def test_a_slightly_wrong_sampler_fails_the_fit():
    x = s.inverse_transform(s.Poisson(1.02), 200_000, s.Uniforms(SEED)).x
    assert not fits_discrete(x, stats.poisson(1))


@pytest.mark.parametrize(
    ("distribution", "u", "x"),
    [
        (s.Discrete([0, 1], [0, 1]), [5e-324], [1]),
        (s.Discrete([0, 1], [1, 0]), [1 - 2**-53, 1], [0, 0]),
        (s.Discrete(range(1, 8), [1 / 7] * 7), [1 - 2**-53], [7]),
        (s.Discrete([1, 2, 4], [0.1, 0.6, 0.3]), [0.7], [2]),
        (s.Discrete(range(100), [0.01] * 100), [0.07], [6]),
        (s.Discrete([2, 1, 2], [0.25, 0.5, 0.25]), [0.5, 0.6], [1, 2]),
        (s.Geometric(0.2), [0.36], [2]),
        (s.Geometric(1), [1e-300, 0.5, 1], [1, 1, 1]),
        (s.DiscreteUniform(1, 100), [1e-300, 0.07, 0.0701, 1], [1, 7, 8, 100]),
        (s.DiscreteUniform(3, 3), [1e-300, 1], [3, 3]),
        (s.NegativeBinomial(2, 0.1), [0.01, 0.028, 0.0281], [2, 3, 4]),
        (s.NegativeBinomial(100, 0.5), [0.5], [199]),
        (s.NegativeBinomial(4, 1), [1e-300, 0.5, 1], [4, 4, 4]),
        (s.Poisson(0), [0.5, 1], [0, 0]),
        (s.Poisson(1000), [0.1, 0.5, 0.9], [960, 1000, 1041]),
        (s.Poisson(604800), [0.1, 0.5, 0.9], [603803, 604800, 605797]),
        (s.Binomial(1459, 0.4), [0.1, 0.5, 0.9], [560, 584, 608]),
        (s.Binomial(1459, 0.5), [0.5], [729]),
        (s.Binomial(100, 0), [0.5, 1], [0, 0]),
        (s.Binomial(100, 1), [1e-9, 1], [100, 100]),
        (s.Bernoulli(0.9), [0.1], [0]),
        (s.Bernoulli(0.75), [0, 0.1, 0.25, 0.5, 0.8, 1], [-math.inf, 0, 0, 1, 1, 1]),
    ],
)
def test_hard_quantiles(distribution, u, x):
    assert distribution.quantile(u).tolist() == x


def test_a_tiny_chance_of_success():
    assert s.Geometric(1e-17).quantile(0.5) == pytest.approx(6.93147180559945e16, rel=1e-14)


@pytest.mark.parametrize("mean", [604800, 10**9, 10**12])
@pytest.mark.parametrize("z", [-6, 0, 5])
def test_huge_poisson_means_keep_their_digits(mean, z):
    k = mean + round(z * math.sqrt(mean))
    d = s.Poisson(mean)
    exact_pmf = mp.exp(k * mp.log(mean) - mean - mp.loggamma(k + 1))
    assert d.pmf(k) == pytest.approx(float(exact_pmf), rel=1e-11, abs=0)
    steps = [mean + j * math.sqrt(mean) for j in range(0, 41, 2)]
    exact = mp.quad(lambda t: mp.exp(k * mp.log(t) - t - mp.loggamma(k + 1)), steps)
    assert d.cdf(k) == pytest.approx(float(exact), rel=1e-9, abs=0)
    assert d.quantile(float(exact - exact_pmf / 2)) == k


@given(st.lists(st.integers(0, 60), min_size=2, max_size=30).filter(any))
def test_a_u_on_a_cut_belongs_below_and_the_next_float_above(weights):
    total = sum(weights)
    d = s.Discrete(range(len(weights)), [w / total for w in weights])
    for value, running in enumerate(accumulate(weights)):
        if weights[value] and running < total:
            assert d.quantile(running / total) == value
            assert d.quantile(math.nextafter(running / total, 1)) > value


@given(st.integers(1, 99), st.integers(1, 7))
def test_typed_cuts_of_named_distributions(percent, k):
    p = Fraction(percent, 100)
    assert s.Geometric(percent / 100).quantile(float(1 - (1 - p) ** k)) == k
    cut = sum(math.comb(7, j) * p**j * (1 - p) ** (7 - j) for j in range(k))
    assert s.Binomial(7, percent / 100).quantile(float(cut)) == k - 1


def test_the_guide_table_agrees_with_a_plain_search():
    rng = np.random.default_rng(SEED)
    cuts = np.sort([*rng.random(40), 0.25, 0.25, 0.5, 1])
    u = np.concatenate([rng.random(50_000), cuts[:-1], np.arange(1024) / 1024])
    assert np.array_equal(piece_holding(u, cuts), np.searchsorted(cuts, u))


@pytest.mark.parametrize(
    ("values", "probabilities", "message"),
    [
        ([1, 2, 3], [0.2, 0.3, 0.4], "add up to 0.9.*rescale"),
        ([1, 2], [1.5, -0.5], "from 0 to 1"),
        ([1, 2], [1], "2 values but 1"),
        ([1, math.nan], [0.5, 0.5], "values must be finite"),
        ([], [], "values must be a list"),
    ],
)
def test_a_bad_table_is_refused(values, probabilities, message):
    with pytest.raises(s.InputError, match=message):
        s.Discrete(values, probabilities)


@pytest.mark.parametrize(
    "wide",
    [
        s.Poisson(90_001),
        s.Poisson(1e12),
        s.Binomial(361_000, 0.5),
        s.Binomial(10**9, 0.36),
        s.Binomial(10**9, 1e-4),
        s.Binomial(10**9, 0.9999),
        s.NegativeBinomial(1, 1e-3),
        s.NegativeBinomial(5, 1e-8),
        s.NegativeBinomial(10**6, 0.5),
        s.DiscreteUniform(-(10**9), 10**11),
    ],
    ids=repr,
)
def test_a_wide_distributions_quantile_is_the_first_value_that_reaches_u(wide):
    u = np.concatenate([np.random.default_rng(SEED).random(600), [1e-300, 1e-17, 1e-6, 1 - 1e-12]])
    k = wide.quantile(u)
    cuts = wide.cdf(k)
    assert np.all((wide.cdf(k - 1) < u) & (u <= cuts))
    np.testing.assert_array_equal(wide.quantile(cuts[:-1]), k[:-1])
    np.testing.assert_array_equal(wide.quantile(np.nextafter(cuts[:-1], 1)), k[:-1] + 1)


def test_parameters_that_do_not_go_together_are_refused():
    with pytest.raises(s.InputError, match="high must be at least low"):
        s.DiscreteUniform(6, 1)
    with pytest.raises(s.InputError, match="mean r/p must be at most"):
        s.NegativeBinomial(3, 1e-15)

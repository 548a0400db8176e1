import math

import numpy as np
import pytest
from scipy import stats

import sampling as s
from sampling.distributions.half_normal import HalfNormal
from sampling.methods.rejection import accept_reject, fixed_tries, signed_tries
from tests.fit import LEVEL, SEED, fits_continuous, fits_discrete

POLYNOMIAL = s.Beta(2, 4), s.Uniform(0, 1)
TABLES = s.Discrete([1, 2, 3], [2 / 6, 3 / 6, 1 / 6]), s.Discrete([1, 2, 3], [1 / 3] * 3)


@pytest.mark.parametrize(
    ("target", "proposal", "cdf"),
    [
        (*POLYNOMIAL, lambda t: 10 * t**2 - 20 * t**3 + 15 * t**4 - 4 * t**5),
        (s.Beta(2.5, 1.5), s.Uniform(-1, 1), stats.beta(2.5, 1.5).cdf),
        (s.Normal(0, 1), s.Cauchy(0, 1), stats.norm.cdf),
        (HalfNormal(), s.Exponential(0.5), stats.halfnorm.cdf),
        (s.Gamma(0.5, 1), s.Weibull(0.5, 1), stats.gamma(0.5).cdf),
    ],
    ids=lambda value: repr(value)[:12],
)
def test_continuous_draws_fit(target, proposal, cdf):
    x = accept_reject(target, proposal, 200_000, s.Uniforms(SEED)).x
    assert len(x) == 200_000
    assert fits_continuous(x, cdf)


@pytest.mark.parametrize(
    ("target", "proposal", "oracle"),
    [
        (*TABLES, stats.rv_discrete(values=([1, 2, 3], [2 / 6, 3 / 6, 1 / 6]))),
        (s.Binomial(10, 0.3), s.Poisson(3), stats.binom(10, 0.3)),
        (s.Geometric(0.5), s.Geometric(0.2), stats.geom(0.5)),
    ],
    ids=lambda value: repr(value)[:12],
)
def test_discrete_draws_fit(target, proposal, oracle):
    assert fits_discrete(accept_reject(target, proposal, 10**6, s.Uniforms(SEED)).x, oracle)


def test_tries_are_geometric_with_mean_c():
    record = accept_reject(*POLYNOMIAL, 100_000, s.Uniforms(SEED))
    waits = np.diff(np.flatnonzero(record.kept), prepend=-1)
    assert fits_discrete(waits, stats.geom(64 / 135))


def test_each_value_is_proposed_and_kept_p_over_c_of_the_time():
    record = fixed_tries(*TABLES, 90_000, s.Uniforms(SEED), 1.5)
    outcomes = np.bincount(np.where(record.kept, record.y, 0).astype(int))
    assert stats.chisquare(outcomes, [30_000, 20_000, 30_000, 10_000]).pvalue > LEVEL


def test_a_larger_c_still_fits_and_a_smaller_one_gives_the_lower_curve():
    def draws(c):
        return accept_reject(*POLYNOMIAL, 100_000, s.Uniforms(SEED), c).x

    t = np.linspace(0, 1, 100_001)
    areas = np.cumsum(np.minimum(20 * t * (1 - t) ** 3, 1.8))
    assert fits_continuous(draws(5), stats.beta(2, 4).cdf)
    assert not fits_continuous(draws(1.8), stats.beta(2, 4).cdf)
    assert fits_continuous(draws(1.8), lambda x: np.interp(x, t, areas / areas[-1]))


def test_a_fair_sign_makes_the_normal():
    c = math.sqrt(2 * math.e / math.pi)
    record = signed_tries(HalfNormal(), s.Exponential(1), 200_000, s.Uniforms(SEED), c)
    assert fits_continuous(record.x, stats.norm.cdf)
    assert np.array_equal(record.kept, record.u2 <= np.exp(-((record.y - 1) ** 2) / 2))
    script = s.Uniforms.scripted([0.5, 0.1, 0.49, 0.5, 0.99, 0.1, 0.75, 0.1, 0.5])
    x = signed_tries(HalfNormal(), s.Exponential(1), 3, script, c).x
    assert x == pytest.approx([-math.log(2), math.log(4)])


def test_a_scripted_run_records_every_try_and_leaves_the_rest():
    # With c = 2.5, y = 1/2 is kept with probability exactly 1/2.
    script = s.Uniforms.scripted([0.5, 0.5000001, 0.5, 0.5, 0.25, 0.8, 0.11, 0.22, 0.33])
    record = accept_reject(*POLYNOMIAL, 2, script, c=2.5)
    assert record.y.tolist() == record.u1.tolist() == [0.5, 0.5, 0.25]
    assert record.u2.tolist() == [0.5000001, 0.5, 0.8]
    assert record.kept.tolist() == [False, True, True]
    assert (record.x.tolist(), record.c, script.used) == ([0.5, 0.25], 2.5, 6)
    assert script.take(3).tolist() == [0.11, 0.22, 0.33]


def test_the_edges_of_the_uniforms():
    impossible = s.Discrete([1, 2, 3], [0, 0.5, 0.5])
    script = s.Uniforms.scripted([0, 0, 1, 1])
    assert accept_reject(impossible, TABLES[1], 1, script).kept.tolist() == [False, True]
    # The proposal rounds onto 1, where both densities are infinite.
    x = accept_reject(s.Beta(1, 0.5), s.Beta(0.5, 0.5), 1, s.Uniforms.scripted([1, 0.5])).x
    assert x.tolist() == [1]
    with pytest.raises(s.InputError, match="ran out"):
        accept_reject(*POLYNOMIAL, 1, s.Uniforms.scripted([0.9, 0.9, 0.5]))


def test_the_draws_depend_on_neither_n_nor_the_blocks():
    whole = accept_reject(*POLYNOMIAL, 30_000, s.Uniforms(7))
    source = s.Uniforms(7)
    parts = [accept_reject(*POLYNOMIAL, n, source).x for n in (0, 1, 17, 9000, 20_982)]
    assert np.array_equal(np.concatenate(parts), whole.x)
    assert source.used == 2 * len(whole.y)
    fixed = fixed_tries(*POLYNOMIAL, len(whole.y), s.Uniforms(7), whole.c)
    assert np.array_equal(fixed.x, whole.x)
    y, u = np.random.default_rng(7).random((len(whole.y), 2)).T
    assert np.array_equal(whole.x, y[u <= 20 * y * (1 - y) ** 3 * 64 / 135])


def test_a_long_run_of_bad_luck_is_recorded_whole():
    record = accept_reject(*POLYNOMIAL, 1, s.Uniforms.scripted([0.9, 0.9] * 500 + [0.25, 0.5]))
    assert record.y.tolist() == [0.9] * 500 + [0.25]
    assert record.kept.tolist() == [False] * 500 + [True]


def test_a_source_that_is_never_accepted_ends_in_a_message():
    class Stuck(s.Uniforms):
        def _generate(self, n):
            return np.full(n, 0.9)

    with pytest.raises(s.InputError, match="Check the source"):
        accept_reject(*POLYNOMIAL, 10, Stuck())


@pytest.mark.parametrize(
    ("pair", "n", "c", "words"),
    [
        ((s.Cauchy(0, 1), s.Normal(0, 1)), 1, None, "heavier right tail"),
        ((s.Normal(0, 1e-6), s.Normal(0, 1)), 1000, None, "about 1,000,000,000 tries"),
        (POLYNOMIAL, 1000, 1e9, "1 try in 1,000,000,000"),
        ((s.Normal(10, 1), s.Normal(0, 1)), 1000, 1, "1 try in 1,744,278"),
        ((s.Uniform(2, 3), s.Uniform(0, 1)), 1, 2, "no try"),
        (POLYNOMIAL, 1, 0, "c must be"),
        (POLYNOMIAL, 1, math.inf, "c must be"),
        (POLYNOMIAL, -1, None, "n must be"),
    ],
)
def test_hopeless_work_is_refused_before_any_draw(pair, n, c, words):
    source = s.Uniforms(SEED)
    with pytest.raises(s.InputError, match=words):
        accept_reject(*pair, n, source, c)
    assert source.used == 0


@pytest.mark.parametrize(("a", "b"), [(1, 1), (1, 5), (2, 4), (6, 6), (7, 6), (2, 3.5)])
def test_the_beta_density_is_the_same_on_its_quick_path(a, b):
    x = np.array([0, 1e-30, 0.3, 1 - 1e-12, 1])
    assert s.Beta(a, b).pdf(x) == pytest.approx(stats.beta.pdf(x, a, b), rel=1e-12, abs=0)

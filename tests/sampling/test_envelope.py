import math
from fractions import Fraction

import mpmath as mp
import numpy as np
import pytest
from scipy import integrate, stats

import sampling as s
from sampling.distributions.half_normal import HalfNormal
from sampling.numerics.envelope import envelope_constant, find_envelope
from sampling.numerics.short_envelope import KeptValues
from tests.fit import SEED
from variate_lab.inputs.typed import from_cdf, from_pdf, from_pmf

INF = math.inf
BIG = stats.binom.pmf(360_000, 10**6, 0.36) / stats.poisson.pmf(360_000, 360_000)
THREE = s.Discrete([1, 2, 3], [2 / 6, 3 / 6, 1 / 6])
EQUAL = s.Discrete([1, 2, 3], [1 / 3] * 3)

FINITE = [
    (THREE, EQUAL, 1.5, [2]),
    (s.Beta(2, 4), s.Uniform(0, 1), 135 / 64, [0.25]),
    (s.Beta(2, 6), s.Uniform(0, 1), 2.8131430041, [1 / 6]),
    (s.Normal(0, 1), s.Cauchy(0, 1), 1.5203469011, [-1, 1]),
    (HalfNormal(), s.Exponential(1), math.sqrt(2 * math.e / math.pi), [1]),
    (s.Beta(3, 1), s.Uniform(0, 1), 3, [1]),
    (s.Exponential(2), s.Exponential(1), 2, [0]),
    (s.Laplace(0, 1), s.Cauchy(0, 1), math.pi / 2, [0]),
    (s.Beta(0.5, 1), s.Beta(0.5, 0.5), math.pi / 2, [0]),  # both are infinite there
    (s.Beta(2, 4), s.Beta(2, 2), 20 / 6, [0]),  # both are 0 there
    (s.Cauchy(0, 2), s.Cauchy(0, 1), 2, [-INF, INF]),
    (s.Pareto(2, 3), s.Pareto(2, 1), 9, None),
    (s.Normal(5, 2), s.Normal(5, 2), 1, None),
    (s.Gamma(2, 1), s.Exponential(0.999), 1000 / 0.999 / math.e, [1000]),  # where both underflow
    (s.Beta(2e6, 2e6), s.Uniform(0, 1), stats.beta.pdf(0.5, 2e6, 2e6), [0.5]),
    (s.Exponential(2e-200), s.Exponential(1e-200), 2, [0]),
    (s.Normal(0, 1e-100), s.Laplace(0, 1e-100), math.sqrt(2 * math.e / math.pi), None),
    (s.Poisson(3), s.Poisson(4), math.e, [0]),
    (s.Geometric(0.5), s.Geometric(0.2), 2.5, [1]),
    (s.Bernoulli(1), s.Bernoulli(0.25), 4, [1]),
    (s.Discrete([0, 1, 2], [0.5, 0, 0.5]), s.Discrete([0, 2], [0.75, 0.25]), 2, [2]),
    (s.Binomial(10**6, 0.36), s.Poisson(3.6e5), BIG, None),
]

NONE = [
    (s.Beta(0.5, 0.5), s.Uniform(0, 1), "pole", 0),
    (s.Beta(1, 0.999), s.Uniform(0, 1), "pole", 1),
    (s.Exponential(1), s.Gamma(2, 1), "zero", 0),
    (s.Beta(2, 4), s.Beta(2.001, 1), "zero", 0),  # far below the peak as near to 0 as floats go
    (s.Weibull(2, math.sqrt(2)), s.Normal(0, 1), "tail", INF),
    (s.Cauchy(0, 1), s.Normal(0, 100), "tail", INF),
    (s.Normal(-0.001, 1), s.Normal(0, 1), "tail", -INF),
    (s.Gamma(1.01, 1), s.Exponential(1), "tail", INF),
    (s.Pareto(0.99, 1), s.Cauchy(0, 1), "tail", INF),
    (s.Poisson(4), s.Poisson(3.99), "tail", INF),
    (s.Geometric(0.9), s.Poisson(50), "tail", INF),
    (s.Exponential(1), s.Uniform(0, 10), "missed", 10),
    (s.Exponential(1), s.Uniform(0, 1000), "missed", 1000),
    (s.Uniform(0, 1), s.Uniform(1e-9, 1), "missed", 0),
    (s.Poisson(1), s.Geometric(0.5), "missed", 0),
    (s.Poisson(1), s.Binomial(10**5, 1e-5), "missed", 10**5),
    (THREE, s.Discrete([1, 3], [0.5, 0.5]), "missed", 2),
    (s.Normal(800, 1), s.Normal(0, 2), "huge", 3200 / 3),
]


@pytest.mark.parametrize(("target", "proposal", "c", "at"), FINITE, ids=repr)
def test_the_smallest_c_and_where_it_is_needed(target, proposal, c, at):
    found = find_envelope(target, proposal)
    assert found.c == envelope_constant(target, proposal) == pytest.approx(c, rel=1e-8)
    assert not found.obstacle
    if at:
        assert sorted(found.at) == pytest.approx(at, rel=1e-5, abs=1e-7)


@pytest.mark.parametrize(("target", "proposal", "reason", "at"), NONE, ids=repr)
def test_each_way_of_having_no_finite_c(target, proposal, reason, at):
    found = find_envelope(target, proposal)
    assert (found.c, found.reason) == (INF, reason)
    assert found.obstacle.startswith("No finite c")
    if reason == "missed":
        assert found.at[0] >= at
        assert not proposal.support[0] <= found.at[0] <= proposal.support[1] or target is THREE
    else:
        assert found.at[0] == pytest.approx(at)


UNIT, ROOT_2PI = s.Uniform(0, 1), math.sqrt(2 * math.pi)


@pytest.mark.parametrize(
    ("target", "proposal", "c", "reason", "at"),
    [
        ("6x^2(1-x)^2, -1<=x<=1", s.Uniform(-1, 1), 7.5, "peak", -1),
        ("x exp(-x^2/2), x>0", s.Normal(0, 1), INF, "tail", INF),
        ("x exp(-x^2/2), x>0", "exp(-x^2/2)", INF, "tail", INF),
        ("ln(1+x) exp(-x), x>0", s.Exponential(1), INF, "tail", INF),
        ("(1+sin(x)) x exp(-x), x>0", s.Exponential(1), INF, "tail", INF),
        ("(1+sin(x)) exp(-x), x>0", s.Exponential(1), 4 / 3, "peak", None),
        ("x/(1+x) exp(-x), x>0", s.Exponential(1), 1 / (1 - mp.e * mp.e1(1)), "limit", INF),
        ("1 + dnorm(x, 0.7312, 1e-5), 0<x<1", UNIT, 0.5 + 5e4 / ROOT_2PI, "peak", 0.7312),
        ("1 + 1e-8 dnorm(x, 0.7312, 1e-9), 0<x<1", UNIT, 1 + 10 / ROOT_2PI, "peak", 0.7312),
        (
            "(1-cos(x))/x^2, -1<x<1",
            s.Uniform(-1, 1),
            0.5 / (mp.si(1) + mp.cos(1) - 1),
            "peak",
            None,
        ),
        ("(x if x < 1 else 0.1), 0<x<2", s.Uniform(0, 2), 10 / 3, "peak", 1),
        ("(2 if x <= 1 else 1), 0<x<2", "(3 if x < 1 else 1), 0<x<2", 4 / 3, "peak", None),
        ("abs(x-0.3)^(-1/2), 0<x<1", UNIT, INF, "pole", 0.3),
        ("-ln(abs(x-0.3)), 0<x<1", UNIT, INF, "pole", 0.3),
        (UNIT, "abs(x-1/3), 0<x<1", INF, "zero", 1 / 3),
        (UNIT, "(0 if 0.4<x<0.400001 else 1), 0<x<1", INF, "missed", 0.4),
        ("max(0, abs(x) - 1/2), -1<x<1", "max(0, abs(x) - 1/4), -1<x<1", 1.5, "peak", None),
    ],
    ids=repr,
)
def test_typed_densities(target, proposal, c, reason, at):
    found = find_envelope(*(from_pdf(d) if isinstance(d, str) else d for d in (target, proposal)))
    assert (found.c, found.reason) == (pytest.approx(float(c), rel=1e-7), reason)
    assert at is None or found.at[0] == pytest.approx(at, rel=1e-5)


def test_typed_cdfs_and_probabilities():
    assert envelope_constant(from_cdf("1/(1+exp(-x))"), s.Laplace(0, 1)) == pytest.approx(2)
    squares = from_pmf("1/k^2, k = 1, 2, ...")
    assert envelope_constant(squares, s.Geometric(1e-4)) == INF
    c = envelope_constant(squares, from_pmf("1/(k(k+1)), k = 1, 2, ..."))
    assert c == pytest.approx(12 / math.pi**2)


def power_peak(powers, rate=None):
    """The logarithm of the largest x^a (1 − x)^b, or of the largest x^a exp(−rate·x)."""
    if min(powers) < 0 or (rate is not None and rate <= 0):
        return mp.inf
    total = sum(powers) if rate is None else mp.e * rate
    return sum(p * mp.log(p / total) for p in powers if p)


def test_random_pairs_match_their_closed_forms():
    rng = np.random.default_rng(SEED)
    for _ in range(40):
        a, b = np.exp(rng.uniform(-1.5, 4, 2))
        k, m = (a, b) * rng.choice([0.3, 0.9, 1, 1.02], 2)
        beta = power_peak([a - k, b - m]) + mp.log(mp.beta(k, m) / mp.beta(a, b))
        scale = a * mp.log(b) - k * mp.log(m) + mp.loggamma(k) - mp.loggamma(a)
        gamma = 0 if (a, b) == (k, m) else power_peak([a - k], b - m) + scale
        normal = mp.log(m / b) + (a - k) ** 2 / (2 * (m * m - b * b)) if m > b else mp.inf
        normal = 0 if (a, b) == (k, m) else normal
        for family, log_c in ((s.Beta, beta), (s.Gamma, gamma), (s.Normal, normal)):
            c = envelope_constant(family(a, b), family(k, m))
            assert c == pytest.approx(float(mp.exp(log_c)), rel=1e-7), (family, a, b, k, m)


def test_random_tables_match_exact_fractions():
    rng = np.random.default_rng(SEED)
    for _ in range(30):
        p, q = rng.integers(0, 9, 7) + np.eye(7, dtype=int)[0], rng.integers(1, 9, 7)
        exact = max(Fraction(int(a * q.sum()), int(b * p.sum())) for a, b in zip(p, q, strict=True))
        pair = (s.Discrete(np.arange(7) / 4, weights / weights.sum()) for weights in (p, q))
        assert envelope_constant(*pair) == pytest.approx(float(exact), rel=1e-12)


@pytest.mark.parametrize(
    ("target", "proposal", "words"),
    [
        (s.Poisson(1), s.Exponential(1), "must be discrete too"),
        (s.Exponential(1), s.Poisson(1), "must be continuous too"),
        (s.PiecewiseCdf([(0, 0), (0, 0.5), (1, 1)]), s.Uniform(0, 1), "use inversion"),
        (s.Uniform(0, 1), "uniform", "needs a proposal"),
        (s.Discrete(["red", "blue"], [0.5, 0.5]), s.Bernoulli(0.5), "labels"),
    ],
)
def test_a_pair_of_different_kinds_is_refused(target, proposal, words):
    with pytest.raises(s.InputError, match=words):
        envelope_constant(target, proposal)


@pytest.mark.parametrize(
    ("target", "f", "proposal", "g", "c"),
    [
        (s.Beta(2, 4), stats.beta(2, 4), s.Uniform(0, 1), stats.uniform(), 1.2),
        (s.Beta(2, 4), stats.beta(2, 4), s.Uniform(-1, 2), stats.uniform(-1, 3), 9),
        (s.Beta(0.5, 0.5), stats.beta(0.5, 0.5), s.Uniform(0, 1), stats.uniform(), 0.5),
        (s.Cauchy(0, 1), stats.cauchy(), s.Normal(0, 1), stats.norm(), 1.5),
        (s.Exponential(1), stats.expon(), s.Uniform(0.5, 2), stats.uniform(0.5, 1.5), 0.5),
    ],
    ids=lambda value: repr(value)[:12],
)
def test_the_capped_shape_matches_quadrature(target, f, proposal, g, c):
    def lower(x):
        return np.minimum(f.pdf(x), c * g.pdf(x))

    x = np.union1d(np.linspace(-9, 9, 360_001), np.add.outer([0, 0.5, 1, 2], [-1e-12, 1e-12]))
    areas = integrate.cumulative_trapezoid(lower(x), x, initial=0)
    outcome, some = KeptValues(target, proposal, c), np.array([-3, 0.2, 0.7, 1.5, 8])
    assert outcome.acceptance == pytest.approx(areas[-1] / c, rel=1e-7)
    assert outcome.cdf(some) == pytest.approx(np.interp(some, x, areas) / areas[-1], abs=1e-7)
    assert outcome.height(some) == pytest.approx(lower(some) / areas[-1], rel=1e-7)


@pytest.mark.parametrize("share", [0.8, 1, 1.5])
@pytest.mark.parametrize(
    ("target", "proposal"),
    [
        (s.Normal(0, 1), s.Cauchy(0, 1)),
        (s.Beta(2, 4), s.Uniform(-1, 1)),
        (s.Poisson(4), s.Geometric(0.25)),
        (s.Binomial(9, 0.5), s.Poisson(4)),
    ],
    ids=repr,
)
def test_knowing_the_smallest_c_leaves_the_capped_shape_as_it_is(target, proposal, share):
    smallest = s.envelope_constant(target, proposal)
    c, x = share * min(smallest, 5), np.linspace(-3, 9, 49)
    told, searched = KeptValues(target, proposal, c, smallest), KeptValues(target, proposal, c)
    assert told.acceptance == searched.acceptance
    assert np.array_equal(told.cdf(x), searched.cdf(x))
    assert np.array_equal(told.uncovered, searched.uncovered)


@pytest.mark.parametrize(
    ("target", "f"),
    [(s.Poisson(4), stats.poisson(4)), (s.Binomial(9, 0.5), stats.binom(9, 0.5))],
    ids=["endless", "listed"],
)
def test_a_capped_discrete_shape_matches_its_sum(target, f):
    k = np.arange(80.0)
    lower = np.minimum(f.pmf(k), 1.3 * stats.geom.pmf(k, 0.25))
    outcome = KeptValues(target, s.Geometric(0.25), 1.3)
    assert outcome.area == pytest.approx(lower.sum(), rel=1e-12)
    assert outcome.cdf(k + 0.5) == pytest.approx(np.cumsum(lower) / lower.sum(), abs=1e-12)

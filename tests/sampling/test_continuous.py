import math

import mpmath as mp
import numpy as np
import pytest
from scipy import stats

import sampling as s
from sampling.distributions.parameters import parameters_of
from tests.fit import SEED, fits_continuous

mp.mp.dps = 60

ORDINARY = [
    (s.Uniform(-2, 5), stats.uniform(-2, 7)),
    (s.Exponential(2), stats.expon(scale=0.5)),
    (s.Laplace(1, 2), stats.laplace(1, 2)),
    (s.Normal(3, 0.5), stats.norm(3, 0.5)),
    (s.Cauchy(-1, 3), stats.cauchy(-1, 3)),
    (s.Gamma(0.5, 2), stats.gamma(0.5, scale=0.5)),
    (s.Gamma(7, 0.1), stats.gamma(7, scale=10)),
    (s.Beta(2, 4), stats.beta(2, 4)),
    (s.Beta(0.5, 1), stats.beta(0.5, 1)),
    (s.Weibull(0.7, 3), stats.weibull_min(0.7, scale=3)),
    (s.Pareto(3, 2), stats.pareto(3, scale=2)),
    (s.Triangular(2, 4, 8), stats.triang(1 / 3, 2, 6)),
    (s.Triangular(-1, -1, 3), stats.triang(0, -1, 4)),
    (s.Triangular(0, 5, 5), stats.triang(1, 0, 5)),
    (s.Lognormal(1, 0.5), stats.lognorm(0.5, scale=math.e)),
    (s.ChiSquared(1), stats.chi2(1)),
    (s.ChiSquared(7.5), stats.chi2(7.5)),
    (s.StudentT(2), stats.t(2)),
    (s.StudentT(9.5), stats.t(9.5)),
]


def student_cdf(df):
    def cdf(x):
        tail = mp.betainc(df / 2, 0.5, 0, df / (df + x * x), regularized=True) / 2
        return tail if x < 0 else 1 - tail

    return cdf


EXTREME = [
    (s.Exponential(1e-200), lambda x: -mp.expm1(-x * mp.mpf(1e-200))),
    (s.Exponential(1e100), lambda x: -mp.expm1(-x * mp.mpf(1e100))),
    (s.Laplace(0, 1e-8), lambda x: mp.exp(x / 1e-8) / 2 if x < 0 else 1 - mp.exp(-x / 1e-8) / 2),
    (s.Normal(0, 1e50), lambda x: mp.ncdf(x / 1e50)),
    (s.Cauchy(0, 1), lambda x: mp.atan2(1, -x) / mp.pi),
    (s.Gamma(0.5, 1), lambda x: mp.gammainc(0.5, 0, x, regularized=True)),
    (s.Gamma(1e4, 1), lambda x: mp.gammainc(1e4, 0, x, regularized=True)),
    (s.Beta(2, 6), lambda x: mp.betainc(2, 6, 0, x, regularized=True)),
    (s.Beta(0.5, 300), lambda x: mp.betainc(0.5, 300, 0, x, regularized=True)),
    (s.Weibull(50, 2), lambda x: -mp.expm1(-((x / 2) ** 50))),
    (s.Lognormal(-50, 10), lambda x: mp.ncdf((mp.log(x) + 50) / 10)),
    (s.ChiSquared(3), lambda x: mp.gammainc(1.5, 0, x / 2, regularized=True)),
    *[(s.StudentT(df), student_cdf(df)) for df in (0.5, 1, 3, 12, 300)],
]


@pytest.mark.parametrize(("ours", "oracle"), ORDINARY, ids=lambda each: type(each).__name__)
def test_formulas_match_scipy(ours, oracle):
    u = np.array([1e-12, 1e-3, 0.1, 0.25, 0.5, 0.8, 0.999, 1 - 1e-9])
    x = np.concatenate([oracle.ppf(u), [-50.0, 300.0]])
    assert ours.quantile(u) == pytest.approx(oracle.ppf(u), rel=1e-9, abs=0)
    assert ours.cdf(x) == pytest.approx(oracle.cdf(x), rel=1e-9, abs=1e-15)
    assert ours.pdf(x) == pytest.approx(oracle.pdf(x), rel=1e-10, abs=0)
    assert ours.logpdf(x[:-2]) == pytest.approx(oracle.logpdf(x[:-2]))
    assert (ours.mean, ours.variance) == pytest.approx(oracle.stats(), nan_ok=True)
    assert ours.support == oracle.support()


@pytest.mark.parametrize(("ours", "cdf"), EXTREME, ids=[repr(d) for d, _ in EXTREME])
@pytest.mark.parametrize("u", [1e-100, 2.0**-54, 1e-6, 0.3, 1 - 1e-6, 1 - 2.0**-53])
def test_tails_match_mpmath(ours, cdf, u):
    x = ours.quantile(u)
    exact = cdf(mp.mpf(x))
    assert abs(exact - u) <= 1e-9 * min(u, 1 - u)
    assert ours.cdf(x) == pytest.approx(float(exact), rel=1e-9, abs=0)


@pytest.mark.parametrize(("ours", "oracle"), ORDINARY, ids=lambda each: type(each).__name__)
def test_inversion_fits(ours, oracle):
    assert fits_continuous(s.inverse_transform(ours, 100_000, s.Uniforms(SEED)).x, oracle.cdf)


def test_a_slightly_wrong_sampler_fails_the_fit():
    x = s.inverse_transform(s.Exponential(1.03), 100_000, s.Uniforms(SEED)).x
    assert not fits_continuous(x, stats.expon.cdf)


@pytest.mark.parametrize("ours", [d for d, _ in ORDINARY], ids=repr)
def test_ends_and_shapes(ours):
    low, high = ours.support
    assert (ours.quantile(0), ours.quantile(1)) == (-math.inf, high)
    assert ours.cdf([-math.inf, math.inf]).tolist() == [0, 1]
    assert ours.pdf([-math.inf, math.inf]).tolist() == [0, 0]
    assert math.isnan(ours.cdf(math.nan))
    assert type(ours.quantile(0.5)) is float
    assert ours.quantile(np.full((2, 3), 0.5)).shape == (2, 3)
    x = s.inverse_transform(ours, 2, s.Uniforms.scripted([0, 1])).x
    assert np.isfinite(x).all()
    assert low <= x[0] <= x[1] <= high


@pytest.mark.parametrize("u", [-0.1, 1.1, math.nan, [0.5, 2], "half"])
def test_u_outside_the_unit_interval_is_refused(u):
    with pytest.raises(s.InputError, match="u must"):
        s.Normal(0, 1).quantile(u)


@pytest.mark.parametrize(
    "family", [each for name in s.__all__ if parameters_of(each := getattr(s, name))]
)
def test_a_bad_parameter_is_named_with_its_range(family):
    for declared in parameters_of(family):
        bounded = declared.above is not None or declared.least in (0, 1)
        for bad in [math.nan, math.inf, -math.inf, "1", None, 10**400] + [-1] * bounded:
            with pytest.raises(s.InputError, match=f"^{declared.name} must be {declared.allowed}"):
                family(**{declared.name: bad})


def test_moments_that_do_not_exist_or_nearly_cancel():
    assert math.isnan(s.Cauchy(0, 1).mean)
    assert 1 - s.Cauchy(0, 1).cdf(2) == pytest.approx(0.1475836177, abs=1e-10)
    assert (s.Pareto(1, 1).mean, s.Pareto(2, 1).variance) == (math.inf, math.inf)
    t = 1 / mp.mpf(10**7)
    exact = float(mp.gamma(1 + 2 * t) - mp.gamma(1 + t) ** 2)
    assert s.Weibull(1e7, 1).variance == pytest.approx(exact, rel=1e-12, abs=0)


def test_a_reversed_uniform_and_an_overflowing_draw_are_refused():
    with pytest.raises(s.InputError, match="high must be above low"):
        s.Uniform(2, 1)
    with pytest.raises(s.InputError, match="1e308"):
        s.inverse_transform(s.Pareto(0.001, 1), 1, s.Uniforms.scripted([0.9]))


def test_a_cdf_with_a_jump_and_a_flat_stretch():
    d = s.PiecewiseCdf([(0, 0), (1, 1 / 2), (1, 2 / 3), (2, 2 / 3), (3, 1)])
    assert d.quantile([0.1, 0.5, 0.6, 2 / 3, 0.9]) == pytest.approx([0.2, 1, 1, 1, 2.7])
    assert d.cdf([-1, 0.5, 1, 1.5, 2.5, 3]) == pytest.approx([0, 1 / 4, 2 / 3, 2 / 3, 5 / 6, 1])
    assert d.pdf([0.5, 1.5, 2.5]) == pytest.approx([1 / 2, 0, 1 / 3])
    assert d.jumps == pytest.approx({1: 1 / 6})
    assert (d.mean, d.variance) == pytest.approx((5 / 4, 22 / 9 - 25 / 16))


@pytest.mark.parametrize(
    "corners",
    [[], [1, 2], [(0, 0), (1, 0.5)], [(1, 0), (0, 1)], [(0, 0), (1, 0.6), (2, 0.5), (3, 1)]],
)
def test_corners_that_are_no_cdf_are_refused(corners):
    with pytest.raises(s.InputError):
        s.PiecewiseCdf(corners)


def test_the_triangular_by_hand_and_at_its_ends():
    assert s.Triangular(2, 4, 8).quantile([0.25, 0.9]) == pytest.approx([3.732051, 6.450807])
    falling = s.Triangular(0, 0, 1)
    assert falling.quantile(1e-100) == pytest.approx(5e-101, rel=1e-12, abs=0)
    assert falling.cdf([0, 1e-100, 1]) == pytest.approx([0, 2e-100, 1], rel=1e-12, abs=0)
    assert falling.pdf([0, 1]).tolist() == [2, 0]
    with pytest.raises(s.InputError, match="The order is low, mode, high"):
        s.Triangular(2, 8, 4)
    with pytest.raises(s.InputError, match="high must be above low"):
        s.Triangular(1, 1, 1)


def test_heavy_tails_have_no_moments_and_many_degrees_make_a_normal():
    assert np.isnan([s.StudentT(1).mean, s.StudentT(1).variance]).all()
    assert s.Lognormal(0, 50).mean == s.Lognormal(0, 50).variance == math.inf
    assert s.StudentT(1e12).pdf(1.5) == pytest.approx(stats.norm.pdf(1.5), rel=1e-10)

"""Distributions from typed formulas, against hand-worked values and SciPy's distributions."""

import math
import random
import re

import numpy as np
import pytest
from scipy import stats

from sampling import InputError, Uniforms, from_cdf, from_pdf, from_pmf, inverse_transform
from sampling.distributions.base import MixedDistribution, values_between
from tests.fit import SEED, fits_continuous, fits_discrete
from tests.inputs.formulas import SUPPORTS, expression, mangled
from variate_lab.inputs.formula.printing import plain
from variate_lab.inputs.typed import read_distribution

U = np.sort([*np.random.default_rng(SEED).random(2000), 1e-12, 1e-8, 1 - 1e-8])
TRIANGLE = r"\begin{cases}x, & 0 \leq x \leq 1 \\ 2 - x, & 1 < x \leq 2 \end{cases}"
FLAT = "0, x<0\nx, 0<=x<0.25\n0.25, 0.25<=x<0.5\nx^2, 0.5<=x<1"
JUMP = "x/2 if x < 1 else 2/3 if x < 2 else 2/3 + (x-2)/3"
SPIKE = "0.5 + 0.5*dnorm(x, 0.7312, 1e-5)"


@pytest.mark.parametrize(
    ("make", "text", "support", "quantiles"),
    [
        (from_pdf, "f(x) = 20t(1-t)^3, 0<t<1", None, [0.1122349585, 0.3138101705, 0.5838903746]),
        (from_pdf, "g=3(1-x^2)/2", (0, 1), [0.0667658737, 0.3472963553, 0.7292992757]),
        (from_pdf, "f(x) = 2x exp(-x²), x ≥ 0", None, [0.324592846, 0.8325546112, 1.5174271294]),
        (from_pdf, "f(x)=x^(-1/2)/2", (0, 1), [0.01, 0.25, 0.81]),
        (from_pdf, TRIANGLE, None, [0.4472135955, 1, 1.5527864045]),
        (from_pdf, "x if x <= 1 else 2 - x", (0, 2), [0.4472135955, 1, 1.5527864045]),
        (
            from_pdf,
            "0.6*dnorm(x,1)+0.4*dnorm(x,5)",
            None,
            [0.0325775287, 1.9642256795, 5.674496705],
        ),
        (from_pdf, "=EXP(-(A1^2)/2)/SQRT(2*PI())", None, [-1.2815515655, 0, 1.2815515655]),
        (from_pdf, "np.exp(-(x-800)**2/2)", None, [798.7184484345, 800, 801.2815515655]),
        (from_pdf, SPIKE, (0, 1), [0.2, 0.7311938357, 0.8]),
        (from_pdf, "λe^(-λx), x>0 where λ = 2", None, [0.0526802578, 0.3465735903, 1.1512925465]),
        (from_pdf, "1, 0<x<1; 1, 2<x<3", None, [0.2, 1, 2.8]),
        (from_pdf, "2^-floor(x)", "x > 0", [0.2, 1, 3.4]),
        (from_cdf, FLAT, None, [0.1, 0.7071067812, 0.9486832981]),
        (from_cdf, JUMP, (0, 3), [0.2, 1, 2.7]),
        (from_pmf, "n p^2 (1-p)^(n-1), n = 1, 2, ..., p = 0.001", None, [532, 1678, 3888]),
        (from_pmf, "2^-k, k = 2, 4, 6, …", None, [2, 2, 4]),
        (from_pmf, "P(X=1)=0.2, P(X=2.5)=0.8", None, [1, 2.5, 2.5]),
        (from_pmf, "1/(k(k+1))", None, [1, 1, 9]),
    ],
)
def test_worked_quantiles(make, text, support, quantiles):
    assert make(text, support).quantile([0.1, 0.5, 0.9]) == pytest.approx(quantiles, abs=1e-9)


def assert_same_moments_and_support(typed, oracle):
    assert typed.support == pytest.approx(oracle.support(), rel=1e-15)
    expected = pytest.approx([oracle.mean(), oracle.var()], rel=1e-7, abs=1e-10, nan_ok=True)
    assert [typed.mean, typed.variance] == expected


@pytest.mark.parametrize(
    ("make", "text", "oracle"),
    [
        (from_pdf, "x^-0.99 e^-x, x>0", stats.gamma(0.01)),
        (from_pdf, "x^999999 e^-x, x>0", stats.gamma(1e6)),
        (from_pdf, "x/(1-x)^0.9, 0<x<1", stats.beta(2, 0.1)),
        (from_pdf, "1/sqrt(x(1-x))", stats.arcsine()),
        (from_pdf, "|x|^(-1/2) exp(-|x|)", stats.dgamma(0.5)),
        (from_pdf, "|x|^(-2/3) exp(-|x|)", stats.dgamma(1 / 3)),
        (from_pdf, "x^-1.05, x>1", stats.pareto(0.05)),
        (from_pdf, "x^-3, x>1", stats.pareto(2)),
        (from_pdf, "x^-3.1, x>1", stats.pareto(2.1)),
        (from_pdf, "1/(1+x^2)", stats.cauchy()),
        (from_pdf, "exp(-x^2/2 + 800x)", stats.norm(800)),
        (from_pdf, "dnorm(x, 1e-20, 1e-22)", stats.norm(1e-20, 1e-22)),
        (from_pdf, "exp(-ln(x)^2/18)/x", stats.lognorm(3)),
        (from_pdf, "e^x/(1+e^x)^2", stats.logistic()),
        (from_pdf, "x - 3x^2 + 3x^3 - x^4, 0<x<1", stats.beta(2, 4)),
        (from_pdf, "1 + cos x, -π<x<π", stats.cosine()),
        (from_cdf, "1 - exp(-x^2)", stats.weibull_min(2)),
        (from_cdf, "x^0.05", stats.beta(0.05, 1)),
        (from_cdf, "3x^2 - 2x^3, 0<x<1", stats.beta(2, 2)),
        (from_cdf, "10t^2 - 20t^3 + 15t^4 - 4t^5, 0<t<1", stats.beta(2, 4)),
        (from_cdf, "e^x/(1+e^x)", stats.logistic()),
        (from_cdf, "x/(1+x), x>0", stats.lomax(1)),
        (from_cdf, "1/2 + arctan(x)/π", stats.cauchy()),
        (from_cdf, "1/2 + x/(2sqrt(2+x^2))", stats.t(2)),
        (from_cdf, "Φ(ln(x)/2)", stats.lognorm(2)),
        (from_cdf, "e^x/2 if x<0 else 1 - e^(-x)/2", stats.laplace()),
        (from_cdf, "pgamma(x, 3)", stats.gamma(3)),
    ],
)
def test_continuous_formulas_match_scipy(make, text, oracle):
    typed = make(text)
    x = typed.quantile(U)
    assert (np.diff(x) >= 0).all()
    # Beside a pole, one float can hold more than the u-error.
    assert (oracle.cdf(np.nextafter(x, -np.inf)) - 1e-9 <= U).all()
    assert (oracle.cdf(np.nextafter(x, np.inf)) + 1e-9 >= U).all()
    np.testing.assert_allclose(typed.cdf(x), oracle.cdf(x), rtol=0, atol=1e-9)
    np.testing.assert_allclose(typed.pdf(x[50:1000]), oracle.pdf(x[50:1000]), rtol=1e-7)
    assert_same_moments_and_support(typed, oracle)


@pytest.mark.parametrize(
    ("make", "text", "oracle"),
    [
        (from_pmf, "1000^k e^-1000/k!", stats.poisson(1000)),
        (from_pmf, "dpois(k, 604800)", stats.poisson(604800)),
        (from_pmf, "C(1459,k) 0.4^k 0.6^(1459-k), k=0,…,1459", stats.binom(1459, 0.4)),
        (from_pmf, "1/(k!(10-k)!)", stats.binom(10, 0.5)),
        (from_pmf, "0.3 * 0.7^(k-1)", stats.geom(0.3)),
        (from_pmf, "(1-p)^k, k≥1, p=1e-9", stats.geom(1e-9)),
        (from_pmf, "B(k, 4), k ∈ ℕ", stats.yulesimon(3.0)),
        (from_pmf, "e^(-|k|/2), k in Z", stats.dlaplace(0.5)),
        (from_pmf, "1, 1 ≤ k ≤ 1e6", stats.randint(1, 10**6 + 1)),
        (from_cdf, "floor(x)/6, 1≤x≤6", stats.randint(1, 7)),
        (from_cdf, "1 - 0.8^floor(x), x≥1", stats.geom(0.2)),
    ],
)
@pytest.mark.filterwarnings("ignore:divide by zero:RuntimeWarning:scipy")
def test_discrete_formulas_match_scipy(make, text, oracle):
    typed = make(text)
    k = typed.quantile(U)
    assert (oracle.cdf(k - 1) - 1e-9 <= U).all()
    assert (oracle.cdf(k) + 1e-9 >= U).all()
    np.testing.assert_allclose(typed.cdf(k), oracle.cdf(k), rtol=0, atol=1e-9)
    np.testing.assert_allclose(typed.pmf(k[5:-5]), np.exp(oracle.logpmf(k[5:-5])), rtol=1e-7)
    assert typed.pmf(k[1000] + 0.5) == 0
    assert values_between(typed, k[1000], math.inf, 2).tolist() == [k[1000], k[1000] + 1]
    assert_same_moments_and_support(typed, oracle)


def test_draws_fit_and_do_not_depend_on_how_many_are_taken():
    rayleigh, poisson = from_pdf("x exp(-x^2/2), x>0"), from_pmf("3^k/k!")
    x = inverse_transform(rayleigh, 100_000, Uniforms(SEED)).x
    assert fits_continuous(x, stats.rayleigh.cdf)
    assert (inverse_transform(rayleigh, 50, Uniforms(SEED)).x == x[:50]).all()
    assert fits_discrete(inverse_transform(poisson, 100_000, Uniforms(SEED)).x, stats.poisson(3))


def test_a_spike_is_found_wherever_it_is():
    rng = random.Random(SEED)
    for _ in range(12):
        centre, width = rng.uniform(-1, 1) * 10 ** rng.randint(0, 3), 10 ** rng.uniform(-4, -2)
        for spike in ("dnorm(x, m, s)", "dcauchy(x, m, s)", "dunif(x, m - s, m + s)"):
            typed = from_pdf(f"dnorm(x, 5, 100) + {spike}", m=centre, s=width)
            assert typed.total == pytest.approx(2, abs=2e-9)
            assert typed.cdf(centre) == pytest.approx(
                stats.norm.cdf(centre, 5, 100) / 2 + 0.25, abs=1e-9
            )


def test_a_spike_at_a_root_or_in_every_period_is_found():
    root = 1.324717957244746
    hidden = from_pdf("1 + 1e6 exp(-1e12 (x^3 - x - 1)^2)", (0, 2))
    assert hidden.total == pytest.approx(2 + math.sqrt(math.pi) / (3 * root**2 - 1), rel=1e-9)
    comb = from_pdf("exp(-1e8 sin(x)^2)", (1, 20))
    assert comb.total == pytest.approx(6 * math.sqrt(math.pi / 1e8), rel=1e-8)


def test_a_formula_that_skips_values_is_followed_to_its_end():
    for text in "(1 + (-1)^k) 3^k/k!", "(k mod 2 == 0) 3^k/k!", "cos(πk/2)^2 3^k/k!":
        assert from_pmf(text).mean == pytest.approx(3 * math.tanh(3), rel=1e-12)


def test_a_u_on_a_cut_goes_below_it():
    assert from_cdf(FLAT).quantile(0.25) == pytest.approx(0.25, abs=1e-15)
    assert from_cdf(JUMP, (0, 3)).quantile(2 / 3) == 1
    assert from_pmf("0.2 * 0.8^(k-1), k = 1, 2, …").quantile(0.36) == 2
    assert from_pmf("1/100", (0, 99)).quantile(0.07) == 6


def test_a_cdf_with_a_jump_is_mixed():
    typed = from_cdf(JUMP, (0, 3))
    assert isinstance(typed, MixedDistribution)
    assert typed.jumps == pytest.approx({1: 1 / 6})
    assert typed.pdf([0.5, 1.5, 2.5]) == pytest.approx([1 / 2, 0, 1 / 3])
    assert typed.cdf(1) == pytest.approx(2 / 3)
    assert (typed.mean, typed.variance) == pytest.approx((5 / 4, 127 / 144))


def test_logpdf_outlasts_underflow_and_landmarks_hold_the_peak():
    for typed in from_pdf("x exp(-x^2/2), x>0"), from_cdf("1 - exp(-x^2/2), x>0"):
        assert typed.logpdf(100) == pytest.approx(math.log(100) - 5000, abs=1e-9)
        assert typed.landmarks == pytest.approx([0, 1], abs=1e-6)


def test_rescaling_is_reported():
    typed = from_pdf("kx(1-x)", (0, 1))
    assert typed.total == pytest.approx(1 / 6)
    assert "integrates to 1/6" in typed.notes[0]
    assert "k = 6" in typed.notes[0]
    assert from_pdf("3x^2", (0, 1)).notes == ()


def test_parameters_are_known_before_their_values():
    text = r"f(t;\lambda) = \lambda e^{-\lambda (t-\mu)}, t > \mu, \lambda > 0"
    reading = read_distribution(text, "pdf")
    assert (reading.variable, [p.name for p in reading.parameters]) == ("t", ["λ", "μ"])
    assert reading.latex.endswith(r"\quad t > \mu")
    assert from_pdf(text, **{p.name: p.default for p in reading.parameters}).mean == pytest.approx(
        0.5
    )
    assert from_pdf(text, lam=4, mu=1).mean == pytest.approx(1.25)
    for given, message in [
        ({"mu": 0}, "λ needs a value"),
        ({"lam": -1, "mu": 0}, "λ > 0, but λ = -1"),
        ({"lam": math.nan, "mu": 0}, "λ must be a finite number"),
        ({"rate": 1}, "no parameter rate"),
    ]:
        with pytest.raises(InputError, match=message):
            from_pdf(text, **given)


LINEAR = [
    "2x 0<x<1",
    "2x (0 ≤ x ≤ 1)",
    "f(x) = 2x if 0<x<1, 0 otherwise",
    "2x for 0<x<1 and 0 elsewhere.",
    "2y on [0,1]",
    "2x, x ∈ (0, 1)",
    "2x for x from 0 to 1",
    "2x for x between 0 and 1",
    "x*2,0<x<1",
    "2x\nx >= 0, x <= 1",
    "p(θ) ∝ 2θ, 0<θ<1",
    "2x, 0<t<1",
    "0, x<0 or x>1\n2x otherwise",
    "if x<0 then 0 else if x<1 then 2x else 0",
    "{0<x<1: 2x}",
    "function(x) ifelse(x>0 & x<1, 2*x, 0)",
    r"$f_X(x) = 2x\,\mathbf{1}_{[0,1]}(x)$",
    r"f(x)=\left\{\begin{array}{ll} 2x & \text{if } 0<x<1 \\ 0 & \mbox{else}\end{array}\right.",
]
COUNTS = [
    "P(X = x) = x/6, x = 1,2,3",
    "k/6, k ∈ {1, …, 3}",
    "n/6 for n in 1..3",
    "k/6, k = 1:3",
    "x/6, x=1,2,3, 0 otherwise",
    "1/6 if x=1; 1/3 if x=2; 1/2 if x=3",
    "1: 1/6, 2: 1/3, 3: 1/2",
]


@pytest.mark.parametrize("text", LINEAR)
def test_ways_to_write_one_density(text):
    reading = read_distribution(text, "pdf")
    assert reading.formula.evaluate({reading.variable: [-1, 0.25, 2]}).tolist() == [0, 0.5, 0]


@pytest.mark.parametrize("text", COUNTS)
def test_ways_to_write_one_pmf(text):
    assert from_pmf(text).pmf([0, 1, 2, 3, 4]) == pytest.approx([0, 1 / 6, 1 / 3, 1 / 2, 0])


def test_the_algebra_reads_like_a_students():
    (inverse,) = from_cdf("1 - e^(-λx), x>0", λ=2).algebra
    assert inverse.lines == (
        r"u = 1 - e^{-\lambda x}",
        r"e^{-\lambda x} = 1 - u",
        r"-\lambda x = \ln(1 - u)",
        r"x = -\frac{\ln(1 - u)}{\lambda}",
    )
    pieces = from_cdf(JUMP, (0, 3)).algebra
    assert [plain(piece.formula.tree) for piece in pieces] == ["2*u", "1", "3*(u - 2/3) + 2"]
    assert pieces[1].condition == r"0.5 < u \le \frac{2}{3}"
    assert from_cdf("3x^2 - 2x^3", (0, 1)).algebra == ()


@pytest.mark.parametrize(
    "text",
    [
        FLAT,
        "x^2/2 if x<1 else 1 - (2-x)^2/2, 0<x<2",
        "1 - x^2, -1<x<0",
        "(x^3 + 1)/2, -1<x<1",
        "1 - (2/x)^3, x>2",
        "1 - x^-2, x>1",
        "1/(1 + exp(-(x-3)/2))",
        "exp(-exp(-x))",
        "1/2 + arctan(x)/π",
        "(1 - cos x)/2, 0<x<π",
        "sin(x)^2, 0<x<π/2",
        "(2/π) asin(√x)",
        "1 - 2^-x, x>0",
        "log10(x), 1<x<10",
        "min(1, max(0, x/3))",
        "pnorm(x, 1, 2)",
        "x^2 I(0<x<1) + I(x≥1)",
    ],
)
def test_the_algebra_inverts_the_cdf(text):
    typed = from_cdf(text)
    assert (typed.algebra[0].low, typed.algebra[-1].high) == (0, 1)
    for inverse in typed.algebra:
        u = np.linspace(inverse.low, inverse.high, 9)[1:-1]
        assert typed.cdf(inverse.formula.evaluate({"u": u})) == pytest.approx(u, abs=1e-12)


@pytest.mark.parametrize(
    ("make", "text", "support", "message"),
    [
        (from_cdf, "x^2/16", (0, 2), "ends at 0.25, not 1"),
        (from_cdf, "sin(x)", (0, 3), "decreases for 1.5708 < x < 3"),
        (from_cdf, "x, 0<x<1; 0 otherwise", None, "decreases at x = 1"),
        (from_cdf, "x - 1", (0, 2), "starts at -1"),
        (from_cdf, "x/4, 0<x<1; x/3, 2<x<3", None, "not defined for 1 < x < 2"),
        (from_pdf, "1/x", (0, 1), "integral diverges at x = 0"),
        (from_pdf, "1/(x ln x)", (2, None), "integral diverges"),
        (from_pdf, "x", None, "A support is needed"),
        (from_pdf, "exp(-x)", None, "A support is needed"),
        (from_pdf, "x - 0.25", (0, 1), "negative for 0 < x < 0.25"),
        (from_pdf, "ln(x)", (-1, 1), "undefined for -1 < x < 0"),
        (from_pdf, "0", (0, 1), "0 everywhere"),
        (from_pdf, "x", (1, 0), "must run upwards"),
        (from_pdf, "x", (0, math.nan), "must be numbers"),
        (from_pdf, "x", 3, "must be a pair"),
        (from_pdf, "6x2(1-x)2", (0, 1), "6x^2(1-x)^2"),
        (from_pdf, "f(x) = epx(-x)", None, "character 8"),
        (from_pdf, "4xe-2x, x>0", None, "Did you mean “e^(-2x)”?"),
        (from_pdf, "N(0)", None, "name of a distribution"),
        (from_pdf, "x, 0<x<1; 2-x", None, "where “2 - x” holds"),
        (from_pdf, "1 + dnorm(x, 1, 1e-30)", (0, 2), "too narrow"),
        (from_pdf, "dnorm(x) + dnorm(x, 1e200)", None, "too far out"),
        (from_pdf, "1/(x ln(x)^2)", (2, None), "tail is too heavy"),
        (from_pdf, "sin(x)^2/x^2", None, "smaller support"),
        (from_pdf, "x exp(-1e17)", (0, 1), "digits"),
        (from_pdf, "x exp(-1e17) exp(1e7)", (0, 1), "digits"),
        (from_pdf, "+".join(f"sin({i}00x)^2" for i in range(1, 30)), (0, 1), "too much work"),
        (from_pmf, "1/k", None, "sum diverges"),
        (from_pmf, "k - 2", (0, 5), "negative at k = 0"),
        (from_pmf, "1/k", (0, 5), "infinite at k = 0"),
        (from_pmf, "0.2, 0.3, 0.4", None, "add up to 0.9"),
    ],
)
def test_a_refusal_names_its_cause(make, text, support, message):
    with pytest.raises(InputError, match=re.escape(message)):
        make(text, support)


def test_mangled_definitions_are_read_or_refused():
    rng, read = random.Random(3), 0
    for _ in range(1500):
        text = mangled(rng, rng.choice([*LINEAR, *COUNTS, TRIANGLE, FLAT, JUMP]))
        support = rng.choice([None, None, mangled(rng, "0 < x < 1")])
        try:
            reading = read_distribution(text, rng.choice(["pdf", "cdf", "pmf"]), support)
        except InputError:
            continue
        assert " = " in reading.latex
        read += 1
    assert read > 50


def test_random_formulas_give_a_sound_distribution_or_an_input_error():
    rng, made, u = random.Random(4), 0, np.linspace(0.01, 0.99, 21)
    for _ in range(120):
        make, text = rng.choice([from_pdf, from_cdf, from_pmf]), expression(rng, 3)
        support = rng.choice(SUPPORTS)
        if make is from_cdf:
            text, support = f"1 - exp(-x abs({text}))", (0, None)
        try:
            typed = make(text, support)
        except InputError:
            continue
        x = typed.quantile(u)
        assert typed.support[0] <= x[0] <= x[-1] <= typed.support[1], text
        assert (np.diff(x) >= 0).all(), text
        assert (typed.cdf(np.nextafter(x, np.inf)) >= u - 1e-9).all(), text
        assert not typed.variance < 0, text
        made += 1
    assert made > 25


@pytest.mark.parametrize(
    ("text", "area"), [("e^x", math.e - 1), ("e^-x", 1 - 1 / math.e), ("e - x", math.e - 0.5)]
)
def test_a_short_formula_is_not_taken_for_a_familys_name(text, area):
    assert from_pdf(text, (0, 1)).total == pytest.approx(area)

"""Formulas as homework sets them. The values are worked by hand, or are SciPy's."""

import math
import random
import re
from fractions import Fraction
from itertools import accumulate

import numpy as np
import pytest
from scipy import stats

from sampling import InputError, from_cdf, from_pdf, from_pmf
from sampling.distributions.base import DiscreteDistribution
from tests.fit import SEED
from variate_lab.inputs.typed import free_factor, from_reading, read_distribution

U = np.array([0.03, 0.26, 0.51, 0.72, 0.97])


def as_on_the_page(kind, text, **moved):
    """With each slider where it starts, unless it is moved."""
    reading = read_distribution(text, kind)
    sliders = {p.name: p.default for p in reading.parameters if p.name != free_factor(reading)}
    return from_reading(reading, sliders | moved)


def table(values, chances):
    return stats.rv_discrete(values=(values, chances))


@pytest.mark.parametrize(
    ("text", "oracle"),
    [
        ("F(k) = 1 - 0.7^k, k = 1, 2, ...", stats.geom(0.3)),
        ("1 - 0.7^k, k ∈ ℕ", stats.geom(0.3)),
        ("1 - 0.7^k, k >= 1, k integer", stats.geom(0.3)),
        ("F(n) = 1 - 0.7^(n+1), n = 0,1,2,...", stats.geom(0.3, loc=-1)),
        ("1 - 0.999^k, k = 1, 2, ...", stats.geom(0.001)),
        ("x/50000, x = 1, 2, ..., 50000", stats.randint(1, 50001)),
        ("1 - 6/((k+1)(k+2)(k+3)), k = 1, 2, ...", stats.yulesimon(3.0)),
        ("F(x) = x/6, x = 1, 2, ..., 6", stats.randint(1, 7)),
        ("F(x) = x/6, x = 1,2,3,4,5,6\n0 otherwise", stats.randint(1, 7)),
        ("0, x < 1\nx/6, x = 1, ..., 5\n1, x >= 6", stats.randint(1, 7)),
        ("x/10, x = 2, 4, ..., 10", table([2, 4, 6, 8, 10], [0.2] * 5)),
        ("F(1) = 0.2, F(2) = 0.7, F(3) = 1", table([1, 2, 3], [0.2, 0.5, 0.3])),
        ("F(7) = 1; F(-1) = 0.2; F(2) = 0.7", table([-1, 2, 7], [0.2, 0.5, 0.3])),
        ("P(X <= 1) = 0.2, P(X ≤ 2) = 1", table([1, 2], [0.2, 0.8])),
        ("cx^2, x ∈ {1, 2, 3}", table([1, 2, 3], [1 / 9, 3 / 9, 5 / 9])),
    ],
)
def test_a_cdf_on_separate_values_is_a_staircase(text, oracle):
    typed = from_cdf(text)
    u = U + 1e-7
    assert isinstance(typed, DiscreteDistribution)
    assert typed.quantile(u).tolist() == oracle.ppf(u).tolist()
    assert typed.pmf(oracle.ppf(u)) == pytest.approx(oracle.pmf(oracle.ppf(u)))
    assert typed.support == oracle.support()
    with np.errstate(all="ignore"):
        assert (typed.mean, typed.variance) == pytest.approx((oracle.mean(), oracle.var()), 1e-5)


def test_a_staircase_with_a_heavy_tail_keeps_its_cuts():
    typed = from_cdf("k/(k+1), k = 1, 2, ...")
    assert typed.quantile([0.1, 0.5, 0.51, 0.75, 0.9, 0.999]).tolist() == [1, 1, 2, 3, 9, 999]
    assert typed.pmf([2, 2.5, 1e6]) == pytest.approx([1 / 6, 0, 1 / (1e6 * (1e6 + 1))], 1e-6, 0)
    assert typed.mean == math.inf


def test_any_table_reads_alike_as_probabilities_and_as_a_cdf():
    rng = random.Random(SEED)
    for _ in range(8):
        values = sorted(rng.sample(range(30), rng.randint(2, 6)))
        weights = [rng.randint(1, 9) for _ in values]
        chances = [Fraction(weight, sum(weights)) for weight in weights]
        sign, form = rng.choice([", ", "; ", "\n"]), rng.choice(["p_{%d}", "p%d", "P(X=%d)"])
        rows = list(zip(values, chances, accumulate(chances), strict=True))
        rng.shuffle(rows)
        masses = from_pmf(sign.join(f"{form % x} = {p}" for x, p, _ in rows))
        stairs = from_cdf(sign.join(f"F({x}) = {height}" for x, _, height in rows))
        for typed in masses, stairs:
            assert typed.pmf(values) == pytest.approx([float(p) for p in chances])


@pytest.mark.parametrize(
    ("kind", "text", "mean"),
    [
        ("pmf", "p_1 = 1/3, p_2 = 2/3", 5 / 3),
        ("pmf", "a_1 = 1/3, a_2 = 2/3", 5 / 3),
        ("pmf", "p1=1/3,p2=2/3", 5 / 3),
        ("pmf", "p₁ = 1/3 and p₂ = 2/3", 5 / 3),
        ("pmf", "p_1 = p_2 = 1/4, p_3 = 1/2", 9 / 4),
        ("pmf", "P(X=1) = P(X=2) = 1/4, P(X=3) = 1/2, 0 otherwise", 9 / 4),
        ("pmf", "p_0 = 0.5, p_k = 0.5^(k+1), k = 1, 2, ...", 1),
        ("pmf", "x1 = 2, p1 = 0.3, x2 = 5, p2 = 0.7", 4.1),
        ("pmf", "x_1 = -2, x_2 = 5\np_1 = 0.3, p_2 = 0.7", 2.9),
        ("pmf", "p1^x (1-p1)^(1-x), x = 0, 1, p1 = 0.3", 0.3),
        ("pdf", "2 ⁴√x, 0<x<1", 5 / 9),
        ("pdf", "root(4, x), 0<x<1", 5 / 9),
        ("pdf", "root(x, 4), 0<x<1", 5 / 9),
        ("pdf", "∜x, 0<x<1", 5 / 9),
        ("pdf", "(4/3)³√x, 0<x<1", 4 / 7),
        ("pdf", "x³√(1-x), 0<x<1", 8 / 11),
        ("pdf", "x^(-2/3), -1<x<8", 5 / 4),
        ("pdf", "x^(1/3) e^(-x)", 4 / 3),
        ("pdf", "3x^2, (0 < x < 1)", 3 / 4),
        ("pdf", "3x^2 for [0 ≤ x ≤ 1]", 3 / 4),
        ("pdf", "3x^2\n(0 < x < 1)", 3 / 4),
        ("pdf", "x (0<x<1), 2-x (1<x<2)", 1),
        ("pdf", "θx^(θ-1), (0<x<1, θ = 3)", 3 / 4),
        ("pdf", "a x^(a-1), 0<x<1, a = 0,5", 1 / 3),
        ("pdf", "n x^(n-1), 0<x<1, n = 1, 2, ...", 3 / 4),
        ("pmf", "x/10, (x = 1,2,3,4)", 3),
    ],
)
def test_means(kind, text, mean):
    assert as_on_the_page(kind, text).mean == pytest.approx(mean)


def test_an_odd_root_of_a_negative_number_is_negative():
    assert from_cdf("(x^(1/3)+1)/2, -1<x<1").quantile(0.25) == pytest.approx(-0.125)
    assert from_cdf("((x-1)^(1/3)+1)/2, 0<x<2").quantile(0.25) == pytest.approx(0.875)
    assert from_cdf(r"(\sqrt[5]{x}+1)/2, -1<x<1").quantile(0.25) == pytest.approx(-1 / 32)


@pytest.mark.parametrize(
    ("kind", "text", "found", "mean"),
    [
        ("pdf", "kx(2-x), 0<x<2\n0 otherwise", "k = 0.75", 1),
        ("pdf", "kx^2, 0<x<3, where k is a constant", "k = 1/9", 9 / 4),
        ("pdf", "kx(x-2), 0<x<2", "k = -0.75", 1),
        ("pdf", "x^2/c, 0<x<3", "c = 9", 9 / 4),
        ("pdf", "kx, 0<=x<1\nk, 1<=x<2\n-kx + 3k, 2<=x<3", "k = 0.5", 3 / 2),
        ("pdf", "x/6 + k, 0<x<3", "k = 1/12", 15 / 8),
        ("pdf", "x/2, 0<x<c", "c = 2", 4 / 3),
        ("pmf", "p(0) = k, p(1) = 2k, p(2) = 3k", "k = 1/6", 4 / 3),
        ("pmf", "p1 = 0.2, p2 = k, p3 = 3k", "k = 0.2", 2.4),
        ("pmf", "p1 = 9k, p2 = 10k^2", "k = 0.1", 1.1),
        ("cdf", "kx^2, 0<x<3", "k = 1/9", 2),
        ("cdf", "0, x<0\nkx^2, 0<=x<3\n1, x>=3", "k = 1/9", 2),
        ("cdf", "1 - k/x^2, x>2", "k = 4", 4),
        ("cdf", "x^2/16, 0<x<a", "a = 4", 8 / 3),
        ("cdf", "a + b e^(-x), x>0", "a = 1 and b = -1", 1),
        ("cdf", "A + B tanh(x - 1)", "A = 0.5 and B = 0.5", 1),
    ],
)
def test_a_constant_is_found(kind, text, found, mean):
    in_python = {"pdf": from_pdf, "pmf": from_pmf, "cdf": from_cdf}[kind](text)
    for typed in in_python, as_on_the_page(kind, text):
        assert f"1 when {found}." in " ".join(typed.notes)
        assert typed.mean == pytest.approx(mean)


def test_a_cdfs_constant_follows_its_parameters():
    for θ in 0.5, 4:
        assert from_cdf("k x^2, 0<x<θ", θ=θ).parameters["k"] == pytest.approx(1 / θ**2)


@pytest.mark.parametrize(
    ("kind", "text", "least", "most"),
    [
        ("pdf", "(1+θx)/2, -1<x<1", -1, 1),
        ("pdf", "(1+θx)/2, -1<x<1, |θ| < 1/3", -1 / 3, 1 / 3),
        ("pdf", "(1+θx)/2, -1<x<1, 0 < θ < 0.02", 0, 0.02),
        ("pdf", "(1+θx)/2, -1<x<1 (-3 < θ < -0.5)", -1, -0.5),
        ("pdf", "(1 + a cos x)/(2π), 0<x<2π", -1, 1),
        ("pdf", "1 + a(x - 1/2), 0<x<1", -2, 2),
        ("pdf", "1/(1-θ), θ<x<1", -math.inf, 1),
        ("pmf", "θ^x, x = 1, 2, ...", 0, 1),
        ("pmf", "p1 = θ, p2 = 2θ, p3 = 1 - 3θ", 0, 1 / 3),
        ("cdf", "x + θx(1-x), 0<x<1", -1, 1),
    ],
)
def test_a_picked_parameter_works_all_along_its_slider(kind, text, least, most):
    (slider,) = read_distribution(text, kind).parameters
    low, high = slider.usual
    assert least <= low <= slider.default <= high <= most
    assert high - low >= 5 * slider.step
    for value in low, slider.default, high:
        assert math.isfinite(as_on_the_page(kind, text, **{slider.name: value}).mean)


def test_a_refusal_tells_the_parameters_that_were_used():
    with pytest.raises(InputError, match=r"negative.*Here θ = 2\."):
        from_pdf("(1+θx)/2, -1<x<1", θ=2)


def test_pieces_that_overlap_are_told_apart():
    note = from_pdf("x, 0<x<1\n2-x, 0<x<2").notes[0]
    assert "overlap for 0 < x < 1. The earlier one, x, holds there" in note
    assert from_pdf("x, 0<=x<=1\n2-x, 1<=x<=2").notes == ()


@pytest.mark.parametrize(
    ("make", "text", "message"),
    [
        (from_pdf, "x/10, x=1,2,3,4", "a mass function, not a density. Switch"),
        (from_pdf, "0.5^k, k = 1, 2, ...\n0 otherwise", "a mass function, not a density"),
        (from_cdf, "P(X=1) = 0.2, P(X=2) = 0.8", "a mass function, not a cdf"),
        (from_pmf, "P(X<=1) = 0.2, P(X<=2) = 1", "Switch to “Cdf”"),
        (from_pmf, "3x^2, 0<x<1", "switch to “Density”"),
        (from_pdf, "Poisson(3)", "switch to “Mass function”"),
        (from_pdf, "Triangular(2, 8, 4)", "The order is low, mode, high"),
        (from_pmf, "Bin(2.5, 0.3)", "n must be a whole number"),
        (from_pdf, "3x^2, 1<x<0", "reversed: it runs from 1 down to 0"),
        (from_pdf, "x, 0<x<1; 2-x, 2<x<1", "reversed: it runs from 2 down to 1"),
        (from_pmf, "x, x = 5, ..., 1", "reversed: it runs from 5 down to 1"),
        (from_cdf, "x^2 on [1, 0]", "reversed"),
        (from_cdf, "e^(-x), x>0", "decreases for x > 0. It falls from 1 to 0"),
        (from_cdf, "2x e^(-x^2), x>0", "decreases for x > 0.707107."),
        (from_cdf, "(√x + 1)/2, -1<x<1", "undefined for x < 0"),
        (from_pmf, "p1 = 0.2, p2 = 2p1", "each probability by itself"),
    ],
)
def test_a_message_names_the_slip(make, text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        make(text)


@pytest.mark.parametrize(
    ("text", "oracle"),
    [
        ("Exp(2)", stats.expon(scale=0.5)),
        ("Exponential(mean = 2)", stats.expon(scale=2)),
        ("X ~ N(10, 3²)", stats.norm(10, 3)),
        ("N(μ=1, σ²=9)", stats.norm(1, 3)),
        ("U[-1, 4]", stats.uniform(-1, 5)),
        ("Triangular(2, 4, 8)", stats.triang(1 / 3, 2, 6)),
        ("Triangular(0, 0, 1)", stats.triang(0)),
        ("Erlang(3, 2)", stats.gamma(3, scale=0.5)),
        ("Beta(2, 4)", stats.beta(2, 4)),
        ("Lognormal(1, 0.5)", stats.lognorm(0.5, scale=math.e)),
        ("χ²(4)", stats.chi2(4)),
        ("StudentT(5)", stats.t(5)),
        ("Weibull(2, 3)", stats.weibull_min(2, scale=3)),
        ("Cauchy(1, 2)", stats.cauchy(1, 2)),
        ("Laplace(-1, 2)", stats.laplace(-1, 2)),
        ("Pareto(3, 2)", stats.pareto(3, scale=2)),
        ("DiscreteUniform(-1, 6)", stats.randint(-1, 7)),
        ("Bernoulli(0.3)", stats.bernoulli(0.3)),
        ("Bin(10, 0.3)", stats.binom(10, 0.3)),
        ("Poisson(3)", stats.poisson(3)),
        ("Geom(0.2)", stats.geom(0.2)),
        ("NegativeBinomial(3, 0.4)", stats.nbinom(3, 0.4, loc=3)),
    ],
)
def test_a_distributions_name_is_taken(text, oracle):
    for make in from_cdf, from_pmf if hasattr(oracle, "pmf") else from_pdf:
        typed = make(text)
        assert typed.quantile(U) == pytest.approx(oracle.ppf(U), abs=1e-6)
        assert "a distribution's name" in typed.notes[0]


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("triang", (0.25, 1, 2)),
        ("lognorm", (0.5, 1, 2)),
        ("t", (4, 1, 2)),
        ("chi2", (3,)),
        ("randint", (1, 7)),
        ("nbinom", (3, 0.4)),
    ],
)
def test_scipys_spellings_mean_what_they_do_there(name, arguments):
    oracle = getattr(stats, name)(*arguments)
    height = "pmf" if hasattr(oracle, "pmf") else "pdf"
    for kind in height, "cdf":
        typed = as_on_the_page(kind, f"stats.{name}.{kind}(x, {', '.join(map(str, arguments))})")
        assert typed.quantile(U) == pytest.approx(oracle.ppf(U), abs=1e-6)

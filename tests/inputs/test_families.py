"""A distribution's name means the same on the workbench and on /simulate, as SciPy has it."""

import numpy as np
import pytest
from scipy import stats

from lessons.simulate.problem.variables import read_variables
from sampling import InputError, from_cdf, from_pdf, from_pmf
from variate_lab.inputs.families import FAMILIES

U = np.array([0.013, 0.31, 0.52, 0.77, 0.991])
MEMBERS = {
    "Uniform": ((-1, 4), stats.uniform(-1, 5)),
    "Triangular": ((2, 4, 8), stats.triang(1 / 3, 2, 6)),
    "Exponential": ((4,), stats.expon(scale=1 / 4)),
    "Normal": ((-3, 2), stats.norm(-3, 2)),
    "Lognormal": ((1, 0.5), stats.lognorm(0.5, scale=np.e)),
    "Laplace": ((-1, 2), stats.laplace(-1, 2)),
    "Cauchy": ((-1, 2), stats.cauchy(-1, 2)),
    "Weibull": ((2, 3), stats.weibull_min(2, scale=3)),
    "Pareto": ((3, 2), stats.pareto(3, scale=2)),
    "Gamma": ((2, 4), stats.gamma(2, scale=1 / 4)),
    "ChiSquared": ((4,), stats.chi2(4)),
    "StudentT": ((5,), stats.t(5)),
    "Beta": ((2, 3), stats.beta(2, 3)),
    "Bernoulli": ((0.3,), stats.bernoulli(0.3)),
    "DiscreteUniform": ((-1, 6), stats.randint(-1, 7)),
    "Geometric": ((0.2,), stats.geom(0.2)),
    "Binomial": ((10, 0.3), stats.binom(10, 0.3)),
    "NegativeBinomial": ((3, 0.4), stats.nbinom(3, 0.4, loc=3)),
    "Poisson": ((3,), stats.poisson(3)),
}


def on_simulate(text):
    return read_variables(f"X ~ {text}", "c")[0][0].variable({})


def assert_both_pages_give(text, oracle, readers=()):
    usual = from_pmf if hasattr(oracle, "pmf") else from_pdf
    for read in (on_simulate, usual, *readers):
        assert read(text).quantile(U) == pytest.approx(oracle.ppf(U), rel=1e-6), text


@pytest.mark.parametrize("name", FAMILIES)
def test_every_name_and_keyword(name):
    family, (numbers, oracle) = FAMILIES[name], MEMBERS[name]
    listed, values = (
        ", ".join(map(str, numbers)),
        dict(zip(family.parameters, numbers, strict=True)),
    )
    assert_both_pages_give(f"{name}({listed})", oracle, [from_cdf])
    for spelling in (
        name.lower(),
        name.upper(),
        *family.names.split(),
        *family.names.title().split(),
    ):
        assert_both_pages_give(f"{spelling}({listed})", oracle)
    for word, others in family.keywords.items():
        rest = dict(values)
        value = rest.pop(family.parameter_for(word))
        if word not in values:
            value = value**2 if word == "variance" else 1 / value
        for keyword in (word, *others.split()):
            keyed = ", ".join(f"{k} = {v}" for k, v in ({keyword: value} | rest).items())
            assert_both_pages_give(f"{name}({keyed})", oracle)


@pytest.mark.parametrize(
    ("text", "oracle"),
    [
        ("Lognormal(0, 0.5^2)", stats.lognorm(0.5)),
        ("LogN(0, 0.5²)", stats.lognorm(0.5)),
        ("N(3, 16)", stats.norm(3, 16)),
        ("Gaussian(3, 4^2)", stats.norm(3, 4)),
        ("N(3, 4^2/9)", stats.norm(3, 4 / 3)),
        ("N(3, (1/2)**2)", stats.norm(3, 1 / 2)),
        ("N(3, 3^2 + 4^2)", stats.norm(3, 5)),
        ("N(3, 9*2^2)", stats.norm(3, 6)),
        ("N(3, sqrt(3^2 + 4^2))", stats.norm(3, 5)),
        ("N(3, sd = 2^2)", stats.norm(3, 4)),
        ("N(mu = 3, sigma^2 = 4)", stats.norm(3, 2)),
        (r"\mathcal{N}\left(0, 2^2\right)", stats.norm(0, 2)),
        ("Normal", stats.norm()),
        ("Unif[0, 2pi]", stats.uniform(0, 2 * np.pi)),
        ("U{1, 2, ..., 6}", stats.randint(1, 7)),
        ("Tria(2, 4, 8)", stats.triang(1 / 3, 2, 6)),
        ("Expo(lambda = 2)", stats.expon(scale=0.5)),
        ("Gamma(scale=3, shape=2)", stats.gamma(2, scale=3)),
        (r"\Gamma(2, 4)", stats.gamma(2, scale=0.25)),
        ("χ²(4)", stats.chi2(4)),
        ("Chi-square(4)", stats.chi2(4)),
        (r"\chi^2_{4}", stats.chi2(4)),
        ("t_5", stats.t(5)),
        ("Student's t(5)", stats.t(5)),
        ("Bin(10; 0,3)", stats.binom(10, 0.3)),
        ("Bin(100*0.07, 30%)", stats.binom(7, 0.3)),
        ("Po(3)", stats.poisson(3)),
        ("Negative Binomial(3, 0.4)", stats.nbinom(3, 0.4, loc=3)),
    ],
)
def test_spellings(text, oracle):
    assert_both_pages_give(text, oracle)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Rayleigh(2)", "not a distribution that is known here. The names here are Uniform"),
        ("Hypergeometric(25, 15, 6)", "not a distribution that is known here. The names here are"),
        ("Nromal(0, 1)", "Did you mean Normal?"),
        ("Gamma(α = 2, β = 3)", "no argument called “β”. Write it as Gamma(shape, rate)"),
        ("Lognormal(mean = 2, sd = 3)", "no argument called “mean”"),
        ("Normal(0)", "Normal(mean, sd)"),
        ("Exp(mean = 0)", "mean must be above 0"),
    ],
)
@pytest.mark.parametrize("read", [on_simulate, from_pdf])
def test_both_pages_give_the_same_cause(read, text, said):
    with pytest.raises(InputError) as refused:
        read(text)
    assert said in str(refused.value)


@pytest.mark.parametrize(
    ("text", "mean"),
    [
        ("ln(2), 0 < x < 1", 0.5),
        ("Gamma(3), 0 < x < 1", 0.5),
        ("X ~ Exp(2), x > 1", 1.5),
        ("Exp(a), where a = 2", 0.5),
        ("Gamma(k, λ), k = 3, λ = 2", 1.5),
        ("Exp(2).", 0.5),
    ],
)
def test_the_workbench_tells_a_name_from_a_function(text, mean):
    assert from_pdf(text).mean == pytest.approx(mean)


def test_a_range_is_not_taken_to_cut_a_standard_uniform():
    with pytest.raises(InputError, match=r"as in Uniform\(low, high\)"):
        from_pdf("uniform, 0 < x < 2")

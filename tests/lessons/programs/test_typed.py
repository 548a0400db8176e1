"""Programs for typed distributions. A numerical inverse is judged by its error in u."""

import random

import numpy as np
import pytest

from lessons.programs import Code, density_code, program, quantile_code, seeded
from sampling import InputError, Uniforms
from sampling.distributions.base import DiscreteDistribution
from tests.inputs.formulas import expression
from tests.programs import SEED, assert_results, run_python, run_r
from variate_lab.inputs.formula import read
from variate_lab.inputs.typed import from_cdf, from_pdf, from_pmf

U = Uniforms(SEED).take(300)
U_ERROR = 1e-6
TYPED = {
    "hump": lambda: from_pdf("20t(1-t)^3, 0<t<1"),
    "rate": lambda: from_pdf("λe^(-λx), x>0", λ=2),
    "no support": lambda: from_pdf("sqrt(1 - x^2)"),
    "pole": lambda: from_pdf("x^(-1/2)/2", (0, 1)),
    "flat": lambda: from_pdf("1", (2, 5)),
    "pieces": lambda: from_pdf("x if x <= 1 else 2 - x", (0, 2)),
    "gap": lambda: from_pdf("1, 0 < x < 1\n2, 3 < x < 4"),
    "far": lambda: from_pdf("exp(-(x-800)^2/2)"),
    "spike": lambda: from_pdf("0.5 + 0.5*dnorm(x, 0.7312, 1e-5)", (0, 1)),
    "heavy": lambda: from_pdf("1/(1 + x^2)"),
    "free factor": lambda: from_pdf("c x^2, 0 < x < 2"),
    "clashing names": lambda: from_pdf("f(t) = t^u exp(-x t), t > 0", u=2, x=3),
    "algebra": lambda: from_cdf("1 - e^(-(x/s)^2), x > 0", s=2),
    "jump": lambda: from_cdf("x/2 if x < 1 else 2/3 if x < 2 else 2/3 + (x-2)/3", (0, 3)),
    "cubic": lambda: from_cdf("(t + t^3)/2, 0 < t < 1"),
    "endless cdf": lambda: from_cdf("1 - (1 + x) exp(-x), x > 0"),
    "jump, no algebra": lambda: from_cdf("0.2 + 0.4 (x + x^3), 0 <= x <= 1"),
    "stairs": lambda: from_cdf("floor(x)/4, 0 <= x < 5"),
    "counts": lambda: from_pmf("n p^2 (1-p)^(n-1), n = 1, 2, ...", p=0.001),
    "few": lambda: from_pmf("k, k = 1, ..., 4"),
    "heavy counts": lambda: from_pmf("1/k^2, k = 1, 2, ..."),
    "factorial": lambda: from_pmf("λ^k e^(-λ) / k!", λ=3),
    "overflowing": lambda: from_pmf("λ^k e^(-λ) / k!", λ=1000),
    "a choice by a parameter": lambda: from_pdf("x^2 if a > 0 else x, 0 < x < 1", a=2),
    "the other choice": lambda: from_pdf("x^2 if a > 0 else x if x < 1 else 1, 0 < x < 2", a=-1),
    "a parameter's indicator": lambda: from_pdf("1 + x I(a > 1), 0 < x < 1", a=2),
    "a choice by numbers": lambda: from_pmf("k if 2 > 1 else 1, k = 1, ..., 5"),
    "a choice in a cdf": lambda: from_cdf("(x + x^3)/2 if a > 0 else x, 0 < x < 1", a=1),
    "listed cdf": lambda: from_cdf("F(k) = 1 - 0.7^k, k = 1, 2, ..."),
    "long cdf": lambda: from_cdf("F(k) = 1 - 0.999^k, k = 1, 2, ..."),
    "a constant found": lambda: from_cdf("kx^2, 0 < x < 3"),
    "cube root": lambda: from_cdf("(x^(5/3) + 1)/2, -1 < x < 1"),
    "fifth root": lambda: from_pdf("1 + x^(1/5), -1 < x < 1"),
    "named triangular": lambda: from_cdf("Triangular(2, 4, 8)"),
    "named t": lambda: from_cdf("t(5)"),
    "choose, not whole": lambda: from_pmf("choose(x+r-1, r-1) p^r (1-p)^x", r=2.4, p=0.5),
    "choose in a density": lambda: from_pdf("C(4, x), 0 < x < 4"),
    "choose from below 0": lambda: from_pmf("C(x-2, 2) + 1, x = 0, ..., 6"),
}


@pytest.fixture(scope="module")
def made():
    found = {}
    for name, make in TYPED.items():
        typed = make()
        use = Code(
            "x = inverse_cdf(rng.random(300))\nheight = f(x)\nout = f(np.array([-1e6, 1e15]))",
            "x <- inverse_cdf(runif(300))\nheight <- f(x)\nout <- f(c(-1e6, 1e15))",
        )
        pieces = seeded(SEED), quantile_code(typed), density_code(typed), use
        results = dict.fromkeys(["x", "height", "out"])
        found[name] = typed, program("A test", *pieces, results=results)
    return found


@pytest.fixture(scope="module")
def r_results(made, tmp_path_factory):
    outcomes = run_r([text for _, text in made.values()], tmp_path_factory.mktemp("typed"))
    return dict(zip(made, outcomes, strict=True))


def assert_right(found, typed):
    assert not isinstance(found, str), found
    x = found["x"]
    np.testing.assert_allclose(found["out"], 0, atol=1e-12)
    if isinstance(typed, DiscreteDistribution):
        np.testing.assert_array_equal(x, typed.quantile(U))
        np.testing.assert_allclose(found["height"], typed.pmf(x), rtol=1e-8)
        return
    assert np.all(typed.quantile(U - U_ERROR) - 1e-12 <= x)
    assert np.all(x <= typed.quantile(U + U_ERROR) + 1e-12)
    smooth = np.abs(x[:, None] - typed.landmarks).min(axis=1) > 1e-5
    np.testing.assert_allclose(found["height"][smooth], typed.pdf(x[smooth]), rtol=1e-6)


@pytest.mark.parametrize("name", TYPED)
def test_python_draws_from_the_typed_distribution(name, made):
    typed, text = made[name]
    assert_right(run_python(text), typed)


@pytest.mark.parametrize("name", TYPED)
def test_r_draws_from_the_typed_distribution(name, made, r_results):
    assert_right(r_results[name], made[name][0])


def test_a_formula_that_would_overflow_is_refused_rather_than_printed():
    with pytest.raises(InputError, match="ordinary arithmetic"):
        quantile_code(from_pdf("x^400 e^(-x) / 400!, x > 0"))


def test_r_computes_random_formulas_as_the_app_does(tmp_path):
    """Here x is a vector and a is a single number, as in a typed distribution's function."""
    rng, x, programs = random.Random(SEED), np.array([0.3, 0.9, 1.7, 2.6]), []
    while len(programs) < 150:
        text = expression(rng, 3, ("x", "a"))
        if rng.random() < 0.2:
            text = f"choose(x + {rng.choice('a34')}, {rng.choice('ax2')}) + {text}"
        if any(huge in text for huge in ("1e", "800")):  # rounding, not meaning, would decide
            continue
        formula = read(f"x + {text}")
        if np.all(np.abs(expected := formula.evaluate({"x": x, "a": 1.4})) < 1e4):
            r = "x <- c(0.3, 0.9, 1.7, 2.6)\na <- 1.4\n"
            r += f"y <- suppressWarnings({formula.r(scalars=['a'])})"
            programs.append(program("A test", Code(formula.python(), r), results={"y": expected}))
    for found, written in zip(run_r(programs, tmp_path), programs, strict=True):
        assert_results(found, written, digits=6)

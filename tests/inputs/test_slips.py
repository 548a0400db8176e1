"""A formula with an ordinary slip is read rightly or asked about. Means are worked by hand."""

import math
import random
import re
import string

import numpy as np
import pytest
from scipy import stats

from sampling import InputError, from_cdf, from_pdf, from_pmf
from tests.fit import SEED
from tests.inputs.test_homework import as_on_the_page
from variate_lab.inputs.formula import FormulaError, read
from variate_lab.inputs.formula.printing import plain

e, π = math.e, math.pi


@pytest.mark.parametrize(
    ("kind", "text", "mean"),
    [
        ("pmf", "(1/2)^k, k=1,2,3,etc", 2),
        ("pmf", "(1/2)^k, k=1,2,3 and so on", 2),
        ("pmf", "x/10, x=1,2,3 or 4", 3),
        ("pmf", "x/10, x={1,2,3,4}", 3),
        ("pmf", "C(5,x) p^x q^(5-x), x=0,...,5, p=0.2, q=1-p", 1),
        ("pmf", "λ^x e^-λ/x!, x=1,2,..., λ=1", 1 / (1 - 1 / e)),
        ("pmf", "P(1)=0.33, P(2)=0.33, P(3)=0.33", 2),
        ("pmf", "1: 2, 2: 3, 3: 5", 2.3),
        ("pdf", r"2x \hspace{1cm} 0<x<1", 2 / 3),
        ("pdf", r"f(x) = 2x, \enspace 0 \lt x \lt 1 \tag{3}", 2 / 3),
        ("pdf", "fX(x) = 2x for 0<x<1, and fX(x) = 0 otherwise", 2 / 3),
        ("pdf", "a*xm^a/x^(a+1), x>xm, a=3, xm=2", 3),
        ("pdf", "1/(xmax - xmin), xmin<x<xmax, xmin=1, xmax=3", 2),
        ("pdf", "1/l, 0<x<l, l=4", 2),
        ("pdf", "1/θ on [0, θ], θ = 4", 2),
        ("pdf", "l e^(-lx), x>0, l>0", 1 / 2),
        ("pdf", "abx^(a-1)(1-x^a)^(b-1), 0<x<1, a=1, b=2", 1 / 3),
        ("pdf", "Cxe^{-x/2}, x>0", 4),
        ("pdf", "xsinx, 0<x<pi", π - 4 / π),
        ("pdf", "D(1-x^2), 0<x<1", 3 / 8),
        ("pdf", "x^(gamma-1) e^(-x)/gamma(gamma), x>0, gamma=2", 2),
        ("pdf", "e^x/(e-1), 0<x<1", 1 / (e - 1)),
        ("pdf", "Gamma(shape 2, scale 3)", 6),
        # Each of these has two readings, but is a distribution exactly as it is typed.
        ("pdf", "1/2x, 0<x<2", 4 / 3),
        ("pdf", "x^1/2, 0<x<2", 4 / 3),
        ("pdf", "x^2 e^-x/2, x>0", 3),
        ("pdf", "2,813e^(-2,813x), x>0", 1 / 2.813),
        ("pdf", "F(x) = 3x^2, 0<x<1", 3 / 4),
        # Here the other reading is no distribution.
        ("pdf", "3/4(1-x^2), 0<x<1", 3 / 8),
    ],
)
def test_it_is_read(kind, text, mean):
    assert as_on_the_page(kind, text).mean == pytest.approx(mean)


@pytest.mark.parametrize(
    ("kind", "text", "cause", "mean"),
    [
        ("pdf", "x squared, 0<x<1", "“squared” is not a known word", 3 / 4),
        ("pdf", "2x provided x in [0,1]", "Did you mean “for”?", 2 / 3),
        ("pdf", "2x para x in [0,1]", "“para” is not a known word", 2 / 3),
        ("pdf", "2x si 0<x<1", "known words include for, if", 2 / 3),
        ("pdf", "2x für 0<x<1", "“für” is not a known word", 2 / 3),
        ("pdf", "2t at t in [0,1]", "“at” is not a known word", 2 / 3),
        ("pdf", "2x, x>0 et x<1", "Did you mean “and”?", 2 / 3),
        ("pdf", "2x, 0<x<1, 0 elsewere", "Did you mean “elsewhere”?", 2 / 3),
        ("pdf", "e^(-x), 0<x<infinite", "Did you mean “∞”?", 1),
        ("pdf", "e^(-x), x>o", "Did you mean “0”?", 1),
        ("pdf", "3x^2, O<x<1", "Did you mean “0”?", 3 / 4),
        ("pdf", "3x^2, 0<x<l", "Did you mean “1”?", 3 / 4),
        ("pdf", "3x^2 on [0, l]", "Did you mean “1”?", 3 / 4),
        ("pdf", "e^(-x/1O), x>0", "Did you mean “0”?", 10),
        ("cdf", "l-e^(-x), x>0", "Did you mean “1”?", 1),
        ("pdf", "(v/(2*ve)) exp(-v), v>0", "“ve” is not a known word", 2),
        ("pdf", "rate*exp(-rate*x), x>0", "give it a value", 1 / 2),
        ("pdf", "In(x), 1<x<e", "Did you mean “ln”?", (e**2 + 1) / 4),
        ("pdf", "sin(x)/2, 0<x<pie", "Did you mean “pi”?", π / 2),
        ("pdf", "sen(x)/2, 0<x<pi", "Did you mean “sin”?", π / 2),
        ("pdf", "2e-2x, x>0", "lost its ^", 1 / 2),
        ("pdf", "e(-x), x>0", "lost its ^", 1),
        ("pdf", "3x2, 0<x<1", "lost its ^", 3 / 4),
        ("pdf", "x(1-X), 0<x<1", "both x and X", 1 / 2),
        ("pdf", "3x^2, 0<x>1", "turned round", 3 / 4),
        ("pdf", "3x^2, 0≥x≤1", "turned round", 3 / 4),
        ("pdf", "2x, x E [0,1]", "Did you mean “∈”?", 2 / 3),
        ("pdf", "3x^2 (0,1)", "an interval or a decimal", 3 / 4),
        ("pdf", "x, 0<x<1,500", "thousands or a decimal", 1000),
        ("pmf", "x/10, x=1-4", "not as a range", 3),
        ("pmf", "(1/2)^k, k=1,2,3,", "breaks off", 2),
        ("pdf", "1/2 e^-x/2, x>0", "two ways", 2),
        ("cdf", "1-e^-x/2, x>=0", "two ways", 2),
        ("cdf", "1-e^-(x-1)/2, x>1", "two ways", 3),
        ("pdf", "2e^-2(x-1), x>1", "e^(-2(x-1))", 3 / 2),
        ("pdf", "√1-x², 0<x<1", "two ways", 4 / (3 * π)),
        ("pdf", "1/b-a, a<x<b", "two ways", 2),
        ("pdf", "2 x 10^-3 e^(-0.002x), x>0", "not the sign for times", 500),
        ("pmf", "4!/x!(4-x)! 0.5^4, x=0,...,4", "two ways", 2),
        ("pdf", "x^1/2, 0<x<1", "two ways", 3 / 5),
        ("pdf", "1/2√x, 0<x<1", "two ways", 1 / 3),
        ("pdf", "c/1+x^2, 0<x<1", "two ways", math.log(4) / π),
        ("pmf", "x+1/10, x=0,1,2,3", "two ways", 2),
        ("pmf", "(5 x) 0.2^x 0.8^(5-x), x=0,...,5", "C(5, x)", 1),
        ("pmf", "p q^(x-1), x=1,2,..., p=0.2", "q = 1 - p", 5),
        ("pmf", "0.3*0.7^k-1, k=1,2,...", "0.7^(k-1)", 10 / 3),
        ("pdf", "25%x, 0<x<1", "25%*x", 2 / 3),
        ("pdf", "2(x+2)/5, 0<x,1", "upper end", 8 / 15),
        ("pdf", "exponential with mean 5", "Exponential(mean = 5)", 5),
        ("pdf", "X ~ normal with mean 70 and standard deviation 10", "sd = 10", 70),
        ("pmf", "Poisson distribution with a mean of 2.5.", "Poisson(mean = 2.5)", 2.5),
        ("pmf", "binomial n=10, p=0.3", "Binomial(n = 10, p = 0.3)", 3),
    ],
)
def test_it_is_asked_about_and_the_offered_reading_is_right(kind, text, cause, mean):
    with pytest.raises(FormulaError, match=re.escape(cause)) as caught:
        as_on_the_page(kind, text)
    assert as_on_the_page(kind, caught.value.mend[1]).mean == pytest.approx(mean)


@pytest.mark.parametrize(
    ("kind", "text", "cause"),
    [
        ("pdf", "x exp(-(x^2+4)/2) I_0(2x), x>0", "“I_0” is not a known function"),
        ("pdf", "x exp(-(x^2+4)/2) np.i0(2x), x>0", "“i0” is not a known function"),
        ("pdf", "e^(-x) H(x-1)", "“H” is not a known function"),
        ("pdf", "w(x), 0<x<1", "“w” is not a known function"),
        ("pdf", "ch(x), 0<x<1", "“ch” is not a known function"),
        ("pdf", "2x dx, 0<x<1", "“dx” is not a known word"),
        ("pdf", "t, 0<t<2 hours", "Leave out units"),
        ("pdf", "t, 0<t<2 h", "“h” looks like a unit"),
        ("pdf", "sin(x), 0<x<180°", "can't be in degrees"),
        ("pdf", "2x, x>0 y x<1", "Two conditions run together"),
        ("pdf", "θ e^(-θx), x>0, λ=4", "λ is given a value, but the formula has no such letter"),
        ("pdf", "f(x,y) = x+y, 0<x<1, 0<y<1", "joint distribution"),
        ("pdf", "F(x) = x^2, 0<x<1", "stands for a cdf"),
        ("pdf", "P(X>x) = e^(-x^2), x>0", "the chance of exceeding"),
        ("pdf", "x, 0<x<1.5\n2-x, 1<x<2", "overlap for 1 < x < 1.5"),
        ("pdf", "0.5, x=0\n0.5, 0<x<1", "type the cdf, with a jump"),
        ("pmf", "P(1)=0.2, P(1)=0.3, P(3)=0.5", "overlap for x = 1"),
        ("pmf", "P(1)=0.2, P(2)=0.3, P(3)=0.4", "add up to 0.9"),
        ("pmf", "1/n, x = 1-n", "only one value, 1 - n"),
        ("pdf", "e^(-x^2), 0<1", "has no x in it"),
        ("cdf", "P(X=x) = x/4, x=1,2,3,4", "a mass function, not a cdf"),
        ("pdf", "2x^2-1, 0<x<1", "negative for 0 < x < 0.707"),
        ("pdf", "x/2-1, 0<x<1", "negative for 0 < x < 1"),
        ("cdf", "1-0.5^k, k>=1", "Is k a whole number?"),
        ("cdf", "(plogis(x)-plogis(33))/(1-plogis(33)), x>33", "Rounding errors drown"),
        ("pdf", "dgamma(x,2)/(1-pgamma(50,2)), x>50", "divides by 1 - pgamma(50, 2), which is 0"),
    ],
)
def test_its_cause_is_named(kind, text, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        as_on_the_page(kind, text)


def test_a_name_that_is_given_a_value_is_a_parameter():
    assert from_pdf("a*xm^a/x^(a+1), x>xm", a=3, xm=2).mean == pytest.approx(3)
    assert from_pdf("1", (0, "top"), top=4).mean == pytest.approx(2)
    assert from_pdf("1", "0 < x < l", l=4).mean == pytest.approx(2)
    assert from_pdf("1", "0 < x < x_max", x_max=4).parameters == {"x_max": 4}
    assert from_pmf("p q^(k-1), k = 1, 2, ...", p=0.5, q=0.8).mean == pytest.approx(5)
    for support in (0, "l"), "0 < x < l", (0, "top"):
        with pytest.raises(FormulaError, match="give it a value"):
            from_pdf("1", support)


@pytest.mark.parametrize(
    ("text", "meant"),
    [("X > 1 adn Y < 0.5", "and"), ("X squared", "^2"), ("In(X)", "ln"), ("0 < X > 1", "<")],
)
def test_a_formula_in_known_names_is_asked_about_too(text, meant):
    with pytest.raises(FormulaError, match=re.escape(f"Did you mean “{meant}”?")):
        read(text, ["X", "Y"])


@pytest.mark.parametrize(("text", "area"), [("e^x/2", (e - 1) / 2), ("x^3/2", 1 / 8)])
def test_a_printed_formula_is_not_asked_about(text, area):
    assert from_pdf(plain(read(text).tree), (0, 1)).total == pytest.approx(area)


def test_a_made_up_word_is_never_sampled():
    rng = random.Random(SEED)
    places = ["{} x, 0<x<1", "x {}, 0<x<1", "x, 0<x<{}", "2x {} x in [0,1]", "{}(x), 0<x<1"]
    letters = sorted(set(string.ascii_lowercase) - set("aeiouxy"))  # so it is no real word
    for _ in range(300):
        word = "".join(rng.sample(letters, rng.randint(4, 7)))
        with pytest.raises(FormulaError, match=f"“{word}” is not a known"):
            from_pdf(rng.choice(places).format(word))


@pytest.mark.parametrize("start", [3, 5, 8, 9, 20])
def test_the_tail_of_the_normal_keeps_its_digits(start):
    oracle, u = stats.truncnorm(start, np.inf), np.linspace(0.01, 0.99, 50)
    for typed in (
        from_cdf(f"(Φ(x)-Φ({start}))/(1-Φ({start})), x > {start}"),
        from_cdf("(pnorm(x)-pnorm(a))/(1-pnorm(a)), x > a", a=start),
        from_pdf(f"dnorm(x)/(1-pnorm({start})), x > {start}"),
    ):
        assert typed.quantile(u) == pytest.approx(oracle.ppf(u), abs=1e-7)
        assert (typed.mean, typed.total) == pytest.approx((oracle.mean(), 1))


def test_other_tails_keep_their_digits():
    assert from_cdf("(pexp(x)-pexp(35))/(1-pexp(35)), x>35").mean == pytest.approx(36)
    assert from_pdf("dexp(x)/(1-pexp(40)), x>40").mean == pytest.approx(41)


def test_a_cdf_may_use_the_inverse_of_phi():
    assert from_cdf("Φ(Φ^-1(x) - 1), 0<x<1").quantile(0.5) == pytest.approx(0.841345, abs=1e-6)

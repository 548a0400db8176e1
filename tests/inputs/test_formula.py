"""The reader of formulas. Python's own arithmetic says what each should come to."""

import math
import random

import numpy as np
import pytest
from scipy import special, stats

from sampling import InputError
from tests.inputs.formulas import expression, mangled
from variate_lab.inputs.formula import MOST_CHARACTERS, FormulaError, number, read
from variate_lab.inputs.formula.functions import SHORTHANDS, signature
from variate_lab.inputs.formula.printing import plain

x, a = 0.7, 3.0
GIVEN = {"x": x, "a": a, "λ": a, "σ": a, "A1": x, "x_m": a}


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("3(1-x^2)/2", 3 * (1 - x**2) / 2),
        ("-x**2 + 2^3^2", 512 - x**2),
        ("2xexp(−x²)", 2 * x * math.exp(-(x**2))),
        ("lambda e^-λx", a * math.exp(-a * x)),
        ("e⁻ˣ² · ½", math.exp(-(x**2)) / 2),
        ("||x|-1| + 2|x|", 1 + x),
        ("a!/(a-1)! + Γ(a) + B(2,a)", 5 + 1 / 12),
        ("sin^2 x cos 2x + ln x", math.sin(x) ** 2 * math.cos(2 * x) + math.log(x)),
        ("sin^-1(x)", math.asin(x)),
        (r"Φ^-1(x) + Φ⁻¹(x) + \Phi^{-1}(x)", 3 * stats.norm.ppf(x)),
        (r"\frac12 \sqrt[3]{x} \cdot \log_2 8", 1.5 * x ** (1 / 3)),
        (r"\binom{5}{2} + C(5,2) + 5C2 + (5 choose 2)", 40),
        (r"\exp\left\{-\left|x\right|\right\}", math.exp(-x)),
        ("=EXP(-($A$1^2)/2)/SQRT(2*PI())", stats.norm.pdf(x)),
        ("=IF(AND(A1>0;A1<1);0,5;0)", 0.5),
        ("np.where((x > 0) & (x < 1), np.pi, math.e)", math.pi),
        ("1 if x > 1 else 2 if x > 0.5 else 3", 2),
        ("sqrt(-x) I(x<0) + 1_{[0,1]}(x)", 1),
        ("IF(x < 0, 1) sqrt(-x) + 1", 1),
        ("x in (0, 0.7) ∪ [2, 3]", 0),
        ("𝑥² + x_m", x**2 + a),
        ("dnorm(x, sd=2)", stats.norm.pdf(x, 0, 2)),
        ("dgamma(x, 2, scale=a)", stats.gamma.pdf(x, 2, scale=a)),
        ("stats.gamma.pdf(x, 2, scale=a)", stats.gamma.pdf(x, 2, scale=a)),
        ("dt(x, 4) + dbeta(x, 2, 5)", stats.t.pdf(x, 4) + stats.beta.pdf(x, 2, 5)),
        ("dweibull(x, 2, a)", stats.weibull_min.pdf(x, 2, scale=a)),
        ("dlogis(x, 1, 2) + dlnorm(x)", stats.logistic.pdf(x, 1, 2) + stats.lognorm.pdf(x, 1)),
        ("dnbinom(a, 2, x)", stats.nbinom.pmf(a, 2, x)),
        ("NORM.DIST(x, 1, 2, TRUE)", stats.norm.cdf(x, 1, 2)),
        ("BINOM.DIST(a, 9, x, TRUE)", stats.binom.cdf(a, 9, x)),
        ("POISSON.DIST(a, x, TRUE)", stats.poisson.cdf(a, x)),
    ],
)
def test_formulas_are_read_as_people_write_them(text, value):
    assert read(text).evaluate(GIVEN) == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "value", "note"),
    [
        ("1/2x", x / 2, "1/(2*x)"),
        ("x^2/2σ^2", x**2 / 18, "(x^2/2)*σ^2"),
        ("1/π(1+x^2)", stats.cauchy.pdf(x), "(1/π)*(1 + x^2)"),
        ("e^-2x", math.exp(-2 * x), "e^(-2)*x"),
        ("e^-x/2", math.exp(-x) / 2, "e^(-x/2)"),
        ("log(x)", math.log(x), "natural"),
        ("=LOG(100)", 2, "base 10"),
        ("2,813", 2.813, "2.813"),
    ],
)
def test_an_ambiguous_reading_is_named(text, value, note):
    formula = read(text)
    assert formula.evaluate(GIVEN) == pytest.approx(value)
    assert note in formula.notes[0]


def test_a_plain_reading_has_no_note():
    assert not any(read(text).notes for text in ("3/8 x^2", "e^x/(1+e^x)", "2x exp(-x^2/2)"))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("135/64", 2.109375),
        ("ln(4/3)", math.log(4 / 3)),
        ("0,25", 0.25),
        ("25%", 0.25),
        ("1,000,000", 1e6),
        ("1½", 1.5),
        ("2.02 sin(298.8°)", 2.02 * math.sin(math.radians(298.8))),
        (r"cos 60° + \cos(60^\circ) + cos(60 degrees) + cos(360°/6)", 2),
        ("max(0,25)", 25),
        ("200!/199!", 200),
    ],
)
def test_constants(text, value):
    assert number(text) == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize("text", ["", "x", "0/0", "ln(-1)", "1/0", "∞", "1e999", None])
def test_what_is_not_a_finite_number_is_refused(text):
    with pytest.raises(InputError):
        number(text)


@pytest.mark.parametrize(
    ("text", "message", "position"),
    [
        ("6x2(1-x)2", "Did you mean “6x^2(1-x)^2”?", 2),
        ("exp(-x^2/2", "never closed", 3),
        ("2 epx(-x)", "Did you mean “exp”?", 2),
        ("x + * 2", "missing before “*”", 4),
        ("2 3", "sign is missing", 2),
        ("sqrt(x, 2)", "takes 1 argument", 0),
        ("x.__class__", "no meaning", 1),
        ("(" * 499 + "x" + ")" * 499, "30 deep", 30),
        ("(" * 500 + "x" + ")" * 500, f"{MOST_CHARACTERS:,} characters", None),
        ("9^9^9^9", "too large", None),
        ("x^" * 200 + "x", "too involved", None),
        ("dbeta(" * 12 + "x" + ",2,2)" * 12, "too involved", None),
        ("+".join(["pbeta(x,2,3)"] * 9), "too much work", None),
    ],
)
def test_a_fault_is_named_and_placed(text, message, position):
    with pytest.raises(FormulaError) as caught:
        read(text)
    assert message in str(caught.value)
    assert caught.value.position == position


def test_known_names_are_found_and_others_refused():
    event = read("XY > 2X_1 and not max(X, Y) < 0", ["X", "Y", "X1"])
    assert event.names == ("X", "Y", "X1")
    assert event.is_condition
    truths = event.evaluate({"X": [1, 3, math.nan], "Y": 1, "X1": 1})
    np.testing.assert_array_equal(truths, [0, 1, math.nan])
    with pytest.raises(FormulaError, match=r"“Z” is not known.*X, Y"):
        read("X + Z", ["X", "Y"])


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("-ln(1-u)/lambda", r"-\frac{\ln(1 - u)}{\lambda}"),
        ("a-(b-c)", "a - (b - c)"),
        ("(-x)^2 * 3", r"(-x)^{2} \cdot 3"),
        ("exp(-x/2)", "e^{-x/2}"),
        ("sin(30°)", r"\sin\left(30^{\circ}\right)"),
        ("0<X1<=1e-7", r"0 < X_{1} \le 10^{-7}"),
    ],
)
def test_latex(text, latex):
    assert read(text).latex == latex


def test_r_source():
    formula = read("max(x, λ)^2 if x > 0 else Φ(-x)")
    assert formula.r({"x": "y"}) == "ifelse(y > 0, pmax(y, lam)^2, pnorm(-y))"


@pytest.mark.parametrize("shorthand", SHORTHANDS)
def test_every_shorthand_can_be_written_out(shorthand):
    arguments = ", ".join("xabc"[: len(signature(shorthand))])
    assert np.isfinite(
        read(f"{shorthand}({arguments})").evaluate({"x": 0.5, "a": 0.7, "b": 1, "c": 1})
    )


def test_printed_text_and_python_mean_the_same_as_the_tree():
    rng, points, compared = random.Random(1), np.linspace(-2, 3, 11), 0
    for _ in range(300):
        try:
            formula = read(expression(rng, 3))
        except InputError:
            continue
        values = formula.evaluate({"x": points})
        np.testing.assert_array_equal(read(plain(formula.tree)).evaluate({"x": points}), values)
        if formula.names and np.isfinite(values).all():
            try:
                with np.errstate(all="ignore"):
                    again = eval(formula.python(), {"np": np, "special": special, "x": points})
            except ArithmeticError:  # between constants, Python raises where NumPy gives ∞
                continue
            np.testing.assert_allclose(again, values, rtol=1e-9)
            compared += 1
    assert compared > 100


def test_mangled_text_gives_a_formula_or_an_input_error():
    rng, outcomes = random.Random(2), set()
    for _ in range(1500):
        try:
            formula = read(mangled(rng, expression(rng, 2)), rng.choice([None, ["x", "k"]]))
        except InputError:
            outcomes.add("refused")
            continue
        assert formula.latex.replace(r"\{", "").count("{") == formula.latex.replace(
            r"\}", ""
        ).count("}")
        assert formula.evaluate(dict.fromkeys(formula.names, 0.5)).shape == ()
        outcomes.add("read")
    assert outcomes == {"read", "refused"}

"""Textbook problems put to /simulate as they are printed, against SciPy or their known answers."""

import math
import random

import numpy as np
import pytest
from scipy import stats

import sampling as s
from harness.presets import film_of, last
from lessons.simulate import LESSON, words
from tests.fit import LEVEL, SEED
from tests.programs import SEED as R_SEED
from tests.programs import assert_results, run_python, run_r
from variate_lab.hosts.wire import pack
from variate_lab.inputs.families import FAMILIES
from variate_lab.stage.downsample import chosen
from variate_lab.stage.requests import Request, build, reply

START = film_of(LESSON, example="ratio", n=2000, seed=SEED).settings.values
NORMALS = "X, Y ~ N(0,1)"
HUNDRED = "X1, ..., X100 ~ Exponential(mean = 1000)"
NINE = "X1, …, X9 ~ U(0, 1); Y1, Y2, ..., Y9 ~ U(0, 1)"


def asked(variables, g="", event="", **more):
    edits = {"axes": "", "variables": variables, "g": g, "event": event} | more
    return build(LESSON, Request(values=START, edits={k: str(v) for k, v in edits.items()}))


def film_for(*boxes, **more):
    done = asked(*boxes, **more)
    assert not done.refused, done.refused
    return done.film


def notes(done):
    return " ".join(c["text"] for c in done.settings.controls if c["key"] == "readings")


@pytest.mark.parametrize("box", ["g", "event"])
@pytest.mark.parametrize(
    ("variables", "question", "answer"),
    [
        ("X ~ Exp(1)", "P(X > 3 | X > 1)", math.exp(-2)),
        ("X ~ Exp(1)", "X>3|X>1", math.exp(-2)),
        ("X ~ Exp(1)", "E[X given X > 1]", 2),
        (NORMALS, r"P(|X| > 2 \mid |X| > 1)", stats.norm.sf(2) / stats.norm.sf(1)),
        (NORMALS, "E[|X| + 1 | X > 0]", stats.halfnorm.mean() + 1),
        (NORMALS, "P(2|X| > 2)", 2 * stats.norm.sf(1)),
        (NORMALS, "(X > 0) | (Y > 0)", 3 / 4),
        (NORMALS, "P((X > 0) | (Y > 0))", 1 / 2),
        (NORMALS, "P(X > 0 ∪ Y > 0)", 3 / 4),
        (NORMALS, "P(X > 0,5)", stats.norm.sf(0.5)),
        (NORMALS, "P(0<X<1,0<Y<1)", (stats.norm.cdf(1) - 0.5) ** 2),
        ("X ~ N(0,1), Y ~ N(0,1)", "P(X > 0, Y > 0)", 1 / 4),
        ("X ~ N(0,1) and Y, Z ~ iid N(0,1)", "P{X > Y}", 1 / 2),
        (NORMALS, "E[X^2]", 1),
        ("X, Y ~ DiscreteUniform(1, 6)", "X + Y = 7", 1 / 6),
        ("X, Y ~ U{1, 2, ..., 6}", "Pr[X = 6 | X + Y >= 10]", 1 / 2),
        ("A, B ~ Bernoulli(0.5)", "P(A | A or B)", 2 / 3),
        ("X ~ U(0,1)\nY ~ U(0, 1-X)", "max(X, Y, 1-X-Y) < 1/2", math.log(2) - 0.5),
        ("N ~ Poisson(4); X ~ Binomial(N, 0.25)", "P(X = 0)", math.exp(-1)),
        ("X, Z ~ N(0,1); Y = 0.6X + 0.8Z", "E(XY)", 0.6),
        ("X ~ U(0,1), Y | X = x ~ U(0, x), S = X + Y", "E[S] = ?", 0.75),
        ("D ~ Table((1, 0.2), (5, 0.8))", "E[D]", 4.2),
        (NORMALS, "E[(X > 0) + 0,5*(Y > 0)]", 0.75),
        (HUNDRED, "X1 + ... + X100 > 110000", 0.158279),
        ("X, Y, Z ~ Exp(1)", "E[median(X, Y, Z)]", 5 / 6),
        ("D ~ Table(1: 0.2, 2: 0.5, 3: 30%)", "E[D]", 2.1),
        ("D ~ Discrete([1, 2], [1/3, 2/3])", "E[D]", 5 / 3),
        ("T ~ pdf(3x^2, 0 < x < 1)", "E[T]", 0.75),
        ("T ~ f(x) = x, 0 < x < 1\n2 - x, 1 < x < 2\nY ~ U(0, T)", "E[Y]", 0.5),
        ("T ~ cdf(1 - exp(-c x), x > 0)", "E[T]", 0.5),
        ("X ~ Exp(λ) where λ = 2", "E[X]", 0.5),
        ("n = 10, p = 0.3\nX ~ Bin(n, p)", "|X/n - p| <= 0.1", 0.700422),
        ("X ~ Bernoulli(0.001); Y = Exp(X)", "E[Y]", 1 + 0.001 * (math.e - 1)),
        ("K ~ pmf(k/10, k = 1, ..., 4)", "E[K]", 3),
    ],
)
def test_a_problem_in_either_box(box, variables, question, answer):
    film = film_for(variables, **{box: question}, n=20_000)
    assert abs(last(film, "estimate") - answer) < stats.norm.isf(LEVEL / 2) * chosen(
        film.steps["error"], np.array([film.n - 1])
    )


def test_a_conditional_interval_comes_from_the_draws_that_met_the_condition():
    x = stats.expon.ppf(np.random.default_rng(SEED).random(2000))
    film = film_for("X ~ Exp(1)", "X", "P(X > 3 | X > 1)")
    interval = stats.binomtest(np.sum(x > 3), np.sum(x > 1)).proportion_ci(method="wilson")
    assert (last(film, "low"), last(film, "high")) == pytest.approx(interval)
    assert film.constants["exact"] == pytest.approx(math.exp(-2))
    assert last(film, "met") == np.sum(film.tallies["outputs"].bin >= 0) == np.sum(x > 1)
    assert last(film, "undefined") == 0
    assert last(film, "mean") == pytest.approx(x[x > 1].mean())


@pytest.mark.parametrize(
    ("example", "event"), [("truncated", ""), ("truncated", "given X^2 > 1"), ("sum", "| X > 0.5")]
)
def test_a_presets_theory_is_not_shown_under_another_condition(example, event):
    film = film_of(LESSON, example=example, event=event).film
    assert film.figures[0].exact == ("" if event else "0.000")


@pytest.mark.parametrize(
    ("g", "oracle"),
    [
        ("X1 + X2 + ... + X9 - 4", lambda x, _: x.sum(0) - 4),
        ("(X_1 + ⋯ + X₉)/9", lambda x, _: x.mean(0)),
        ("X1 + X3 + ... + X9", lambda x, _: x[::2].sum(0)),
        ("X9 + ... + X2", lambda x, _: x[1:].sum(0)),
        ("X1^2 + ... + X4^2 + Y1 + ... + Y3", lambda x, y: (x[:4] ** 2).sum(0) + y[:3].sum(0)),
        ("X1 Y2 + ... + X8 Y9", lambda x, y: (x[:-1] * y[1:]).sum(0)),
        ("|X1 - Y1| + ... + |X9 - Y9|", lambda x, y: abs(x - y).sum(0)),
        ("1 - X1 * ... * X5", lambda x, _: 1 - x[:5].prod(0)),
        ("X1 X2 ... X9", lambda x, _: x.prod(0)),
        ("max(X1, ..., X9) - min(X)", lambda x, _: np.ptp(x, axis=0)),
        ("min(X1,...,X9, 0.1)", lambda x, _: np.minimum(x.min(0), 0.1)),
        ("sum(X_i > Y_i)", lambda x, y: (x > y).sum(0)),
        ("sum((X - mean(X))^2)/8", lambda x, _: x.var(0, ddof=1)),
        ("mean(X1, ..., X9)/sd(X)", lambda x, _: x.mean(0) / x.std(0, ddof=1)),
        ("median(X1, X2, Y3, Y4)", lambda x, y: np.median([*x[:2], *y[2:4]], axis=0)),
    ],
)
def test_long_lists(g, oracle):
    u = np.random.default_rng(SEED).random((200, 18)).T
    film = film_for(NINE, g, n=200)
    assert film.draws["g"] == pytest.approx(oracle(u[:9], u[9:]))
    assert "summarynumber" not in " ".join([*words.as_read(film.subject[0]), *film.sentences])
    assert_results(run_python(program := film.program()), program)


@pytest.mark.parametrize(
    ("text", "distribution", "said"),
    [
        ("N(10, 3²)", s.Normal(10, 3), "as the variance"),
        ("N(10, 3^2)", s.Normal(10, 3), "as the variance"),
        ("N(μ=10, σ²=9)", s.Normal(10, 3), ""),
        ("Normal(sigma^2 = 9, mu = 10)", s.Normal(10, 3), ""),
        ("N(10, sd = 3^2)", s.Normal(10, 9), ""),
        ("N(3, 1)", s.Normal(3, 1), ""),
        ("N(3, 16)", s.Normal(3, 16), "give the variance"),
        ("EXPO(14.8)", s.Exponential(14.8), "give the mean"),
        ("GAMM(2, 3)", s.Gamma(2, 3), "give the scale"),
        ("Erlang(k = 3, λ = 2)", s.Gamma(3, 2), ""),
        ("TRIA(2, 4, 8)", s.Triangular(2, 4, 8), "mode last"),
        ("Log-normal(1, 0.5²)", s.Lognormal(1, 0.5), "as the variance"),
        ("LOGN(1, 2)", s.Lognormal(1, 2), "of the logarithm"),
        ("χ²(4)", s.ChiSquared(4), ""),
        ("Chi-square(4)", s.ChiSquared(4), ""),
        (r"\chi^2_{4}", s.ChiSquared(4), ""),
        (r"\mathcal{N}(0, 4^2/4)", s.Normal(0, 2), "as the variance"),
        ("Gamma(k = 2, θ = 4)", s.Gamma(2, 0.25), ""),
        ("Tri(a = 2, b = 8, c = 4)", s.Triangular(2, 4, 8), ""),
        ("t(5)", s.StudentT(5), ""),
        ("Student's t(5)", s.StudentT(5), ""),
        ("Discrete Uniform(1, 6)", s.DiscreteUniform(1, 6), ""),
        ("NegBin(3, 0.4)", s.NegativeBinomial(3, 0.4), "only the failures"),
    ],
)
def test_conventions_are_read_and_doubts_are_said(text, distribution, said):
    done = asked(f"X ~ {text}", "X", n=10)
    assert done.film.subject[0].variables == {"X": distribution}
    assert said in notes(done)
    assert bool(said) == bool(notes(done))


def test_the_triangulars_values():
    triangle = film_for("X ~ Triangular(2, 4, 8)", "X").subject[0].variables["X"]
    assert triangle.quantile([0.25, 0.9]) == pytest.approx([3.732051, 6.450807])


# Each family with parameters in K, which is 1, 2 or 3, and in B, which is 0 or 1.
DEPENDENT = {
    "Uniform": "-K, B",
    "Triangular": "0, B, K",
    "Exponential": "K",
    "Normal": "K > 1, K",
    "Lognormal": "B, K/2",
    "Laplace": "B, K",
    "Cauchy": "B, K",
    "Weibull": "K, 1 + B",
    "Pareto": "K, 1 + B",
    "Gamma": "K, 1 + B",
    "ChiSquared": "K",
    "StudentT": "K",
    "Beta": "K, 1 + B",
    "Bernoulli": "(K - 1)/2",
    "DiscreteUniform": "B, K",
    "Geometric": "K/4",
    "Binomial": "2B, (K - 1)/2",
    "NegativeBinomial": "1 + B, K/3",
    "Poisson": "K B",
}
EARLIER = "K ~ DiscreteUniform(1, 3); B ~ Bernoulli(0.5); "


@pytest.mark.parametrize("family", FAMILIES)
def test_a_dependent_variable_is_its_familys_member_in_each_draw(family):
    model, run = film_for(f"{EARLIER}X ~ {family}({DEPENDENT[family]})", "X", n=200).subject
    for row in range(200):
        earlier = {name: run.x[name][row] for name in "KB"}
        values = [float(f.evaluate(earlier)) for _, f in model.variables["X"].arguments]
        member = FAMILIES[family].make(*values)
        assert run.x["X"][row] == pytest.approx(member.quantile(run.u[row, 2]))


def test_programs_give_the_sample_in_python_and_r(tmp_path):
    every = "; ".join(
        f"V{'abcdefghijklmnopqrs'[i]} ~ {f}({a})" for i, (f, a) in enumerate(DEPENDENT.items())
    )
    problems = [
        (EARLIER + every, "Va + Vb"),
        (HUNDRED, "X1 + ... + X100", "g > 110000 given X1 > 500"),
        ("X0, ..., X7 ~ U; M ~ N(median(X), var = X0); Y1, ..., Y9 ~ Exp(mean = 1 + M^2)", "sd(Y)"),
        (NINE, "max(X1 Y2, ..., X8 Y9, c/4) + sum(X > 0.5) + (X9 + X7 + ... + X1)"),
        (NORMALS, "ln(X)", "P(g > 0 | sqrt(Y) != 1)"),
        (NORMALS, "ln(X)", "given Y > 0"),
        ("i, mean ~ Table(0: 1/3, 2.5: 2/3); T ~ pdf(3x^2, 0 < x < 1)", "average(i, mean, T)"),
    ]
    programs = [film_for(*boxes, n=200, seed=R_SEED).program() for boxes in problems]
    for program in programs:
        assert_results(run_python(program), program)
    for program, outcome in zip(programs, run_r(programs, tmp_path), strict=True):
        assert_results(outcome, program)


def test_the_program_for_a_link_that_was_ignored_says_so():
    program = film_of(LESSON, example="ratio", g="X +").film.program()
    assert "link was ignored" in program.python
    assert "link was ignored" in program.r


@pytest.mark.parametrize(
    ("boxes", "key", "said"),
    [
        ((NORMALS, "X", "X or Y > 1"), "event", "X alone is not true or false"),
        ((NORMALS, "X = 1 or 2"), "g", "2 alone is not true or false"),
        ((NORMALS, "X", "P(X, Y > 0)"), "event", "X alone is not true or false"),
        ((NORMALS, "X", "P(X > 1 | )"), "event", "what is given"),
        ((NORMALS, "X", "P(X > 0 | Y = 1)"), "event", "probability 0"),
        ((NORMALS, "X", "1 - P(X > 0)"), "event", "one probability or mean at a time"),
        ((NORMALS, "X", "not X"), "event", "X alone is not true or false"),
        ((NORMALS, "X", "X > 0 | Y > 0 | X < -1"), "event", "one “|”"),
        (("B ~ Bernoulli(0.5); Y | B = 1 ~ N(4, 1)", "Y"), "variables", "for each case"),
        ((NORMALS, "X", "P(g > 1"), "event", "closing bracket is missing in “P(g > 1”"),
        (("X ~ Exponential(2\nY ~ U(0, 1)", "X"), "variables", "missing in “X ~ Exponential(2”"),
        (("X ~ N(0, 1))", "X"), "variables", "opening bracket is missing"),
        (("X = Exponential(2)", "X"), "variables", "Write ~ in place of ="),
        (("X ~ U; Y = exp(2)", "X + Y"), "variables", "Y ~ exp(2)"),
        (("N ~ Poisson(3); X, Y = N(0, 1)", "X"), "variables", "X, Y ~ N(0, 1)"),
        (("X is Normal(0, 1)", "X"), "variables", "has no ~"),
        (("Xi ~ U(0, i), i = 1, ..., 10", "Xi"), "variables", "X1, ..., X10 ~"),
        (("X ~ Exp(mean = 1,500)", "X"), "variables", "write 1,500 as 1500"),
        (("X ~ U(1,000)", "X"), "variables", "write 1,000 as 1000"),
        (("X ~ Table(1,000: 0.5, 2,000: 0.5)", "X"), "variables", "write 1,000 as 1000"),
        ((NORMALS, "X", "X > 1 adn Y < 0.5"), "event", "Did you mean “and”?"),
        ((NORMALS, "X", "g = 7,11"), "event", "one number or two"),
        ((NINE, "Xbar"), "g", "write mean(X)"),
        ((NORMALS, "X", "|X - 0.5 < 1"), "event", "|"),
        ((NORMALS, "X", "-1 > X > 1"), "event", "No number is in this range"),
        ((NORMALS, "X", "1 < X > 2"), "event", "turned round"),
        ((NORMALS, "Cov(X, Y)"), "g", "covariance"),
        ((NORMALS, "Var(X)"), "g", "sd squared"),
        (("X1, ..., XN ~ U", "X1"), "variables", "where the list ends"),
        ((f"N ~ Poisson(3); {NINE}", "X1 + ... + X_N"), "g", "where the list ends"),
        ((NINE, "X1 + X2 + ..."), "g", "where the list ends"),
        ((NINE, r"\sum_{i=1}^N X_i"), "g", "random number of terms"),
        ((NINE, "X1 + ... + X12"), "g", "X12"),
        (("N ~ Poisson(3); X ~ Exp(1)", "sum(X)"), "g", "X is one variable"),
        (("N ~ Poisson(3); X ~ Exp(1)", "X1 + X2 + ... + XN"), "g", "X is one variable"),
        ((NINE, "X1 + ... + X9/9"), "g", "put it in brackets"),
        ((NINE, "X1 - X2 + ... + X9"), "g", "must be alike"),
        ((NINE, "X1 + X3 + ... + X8"), "g", "never reaches"),
        ((NINE, "W"), "g", "X1, …, X9, Y1, …, Y9"),
        (("(X, Y) ~ BivariateNormal(0, 0, 1, 1, 0.5)", "X"), "variables", "joint distribution"),
        (("X ~ N(Y, 1); Y ~ U", "X"), "variables", "only on earlier lines"),
        (("X ~ U; Y ~ pdf(2y/X^2, 0 < y < X)", "Y"), "variables", "depends on another"),
        (("X ~ U; Y ~ Table(0: X, 1: 1 - X)", "Y"), "variables", "depends on another"),
        (("X ~ Table(1: 0.5, 2: 0.4)", "X"), "variables", "add up to 0.9"),
        (("X ~ N; Y ~ N(0, X)", "Y"), "variables", "Y: in some draws"),
        (("X ~ U(1, 9); Y ~ Binomial(X, 0.5)", "Y"), "variables", "whole number"),
        (("X, Y ~ U; Z ~ U(X, Y)", "Z"), "variables", "high must be above low"),
    ],
)
def test_what_is_beyond_the_page_is_refused_by_name(boxes, key, said):
    refused = asked(*boxes).refused
    assert (refused.key, said in str(refused)) == (key, True), refused


def test_many_variables_make_a_small_film_within_a_stated_limit():
    boxes = ("X1, ..., X500 ~ U", "mean(X)")
    assert len(pack(reply(asked(*boxes, n=10_000), Request(scene="simulation")))) <= 300_000
    assert "Make n at most 12,000" in str(asked(*boxes, n=15_000).refused)


def test_g_may_be_given_a_name():
    named, plain = film_for(NORMALS, "Z = X + Y", "P(Z > 1)"), film_for(NORMALS, "X + Y", "g > 1")
    assert last(named, "estimate") == last(plain, "estimate")


def test_a_link_with_too_many_draws_keeps_its_boxes():
    boxes = {"variables": "X ~ Exp(1)\nY ~ Poisson(X)", "g": "Y", "event": "g = 0"}
    done = build(LESSON, Request(values=boxes | {"n": "100000"}))
    assert boxes.items() <= done.settings.values.items()
    assert 40_000 < done.film.n == int(done.settings.values["n"]) < 100_000
    assert [f"lowered to {done.film.n:,}" in notice for notice in done.settings.notices] == [True]
    assert "ignored" not in done.film.program().python


def test_a_link_that_cannot_be_read_keeps_its_boxes_to_be_corrected():
    boxes = {"variables": "A ~ Exp(1", "g": "A", "event": "g > 1"}
    done = build(LESSON, Request(values=boxes))
    assert (done.held, done.refused.key) == (boxes, "variables")
    edit = {"variables": "A ~ Exp(1)"}
    mended = build(LESSON, Request(values=done.settings.values, held=done.held, edits=edit))
    assert (boxes | edit).items() <= mended.settings.values.items()


def test_any_typing_gives_a_film_or_a_message():
    rng = random.Random(SEED)
    pieces = [*"()[]{}|,+-*~=>:;", "...", " X1", " X9", " X", " Y2", " 2", " g", " c", " given "]
    pieces += ["P(", "E[", "median(", "sum(", "Table(", "pdf(", " and ", "\n", "N("]
    good = [
        (f"{NINE}; Z ~ N(X1, 2^2)", "(X1 + ... + X9)/9", "P(g > 0.5 | max(Y1, ..., Y9) < c)"),
        ("X ~ Table(1: 0.5, 2: 0.5), Y2 ~ U{1, ..., 6}; S = X + Y2", "S", "E[g | X = 1]"),
    ]
    for _ in range(120):
        boxes = list(rng.choice(good))
        box = rng.randrange(3)
        at = rng.randrange(len(text := boxes[box]) + 1)
        boxes[box] = text[:at] + rng.choice(["", *pieces]) + text[at + rng.randrange(4) :]
        done = asked(*boxes, n=20)
        assert done.film.program().python
        assert "summarynumber" not in f"{done.refused} {words.as_read(done.film.subject[0])}", boxes


@pytest.mark.parametrize(
    ("box", "typed", "readings", "mended"),
    [
        ("g", "e^-X/2", "e^(-X)/2 or as e^(-X/2)", "e^(-X/2)"),
        ("g", "Z = 1/2X", "(1/2)*X or as 1/(2*X)", "Z = 1/(2X)"),
        ("g", "Y/2X", "(Y/2)*X or as Y/(2*X)", "Y/(2X)"),
        ("g", "min(Y, 9 + X^1/10)", "(X^1)/10 or as X^(1/10)", "min(Y, 9 + X^(1/10))"),
        ("g", "1/2mean(X, Y)", "1/(2*mean(X, Y))", "1/(2mean(X, Y))"),
        ("g", "In(X) + mean(X, Y)", "“ln”", "ln(X) + mean(X, Y)"),
        ("event", "P(Y > 1/2 | X^1/2 < 99)", "X^(1/2)", "P(Y > 1/2 | X^(1/2) < 99)"),
        ("event", "X > 1/2 adn Y < 1", "“and”", "X > 1/2 and Y < 1"),
        ("variables", "X ~ U(1,2); Y ~ N(1/1+X, 1)", "1/(1 + X)", "X ~ U(1,2); Y ~ N(1/(1+X), 1)"),
        ("variables", "X ~ pdf(e^-x/2, x > 0)", "e^(-x/2)", "X ~ pdf(e^(-x/2), x > 0)"),
        ("variables", "X ~ Table(9^1/2: 1)", "9^(1/2)", "X ~ Table(9^(1/2): 1)"),
    ],
)
def test_a_doubtful_formula_stops_with_a_question_and_a_button(box, typed, readings, mended):
    boxes = {"variables": "X, Y ~ U(0, 1)", "g": "X", "event": ""} | {box: typed}
    for done in (asked(**boxes), film_of(LESSON, n=10, **boxes)):
        assert (done.refused.key, done.held[box]) == (box, typed)
        assert readings in str(done.refused)
        assert done.refused.mend[1] == mended
    assert not asked(**boxes | {box: mended}).refused


@pytest.mark.parametrize(
    "g", ["(1/2)*X", "1/2 X", "e^(-X)/2", "(X^1)/10", "X^2/2", "time^2/2", "X/1X^0", "X/C(4, 2)"]
)
def test_a_formula_with_one_value_is_not_asked_about(g):
    assert not asked("X, time ~ U(0, 1)", g).refused

"""Mixtures, and sums with a random number of terms, against loops over NumPy's own uniforms."""

import math
import random

import numpy as np
import pytest
from scipy import special, stats

import sampling as s
from harness.presets import control, film_of, last
from lessons.simulate import LESSON, words
from tests.fit import LEVEL, SEED
from tests.lessons.test_simulate_problems import asked, film_for, notes
from tests.programs import SEED as R_SEED
from tests.programs import assert_results, run_python, run_r
from variate_lab.stage.downsample import chosen

BELLS = "0.3 N(0,1) + 0.7 N(4,1)"
CLAIMS = "N ~ Poisson(2); X1, ..., XN ~ Exponential(mean 1000)"
ENDLESS = "N ~ Poisson(2); X_i ~ Exponential(mean 1000)"


def bells(u):
    return stats.norm.ppf(u[..., 1]) + 4 * (u[..., 0] > 0.3)


def years(n):
    """Each year's claims: a uniform for their number, and then one for each."""
    rng = np.random.default_rng(SEED)
    counts = (int(stats.poisson(2).ppf(rng.random())) for _ in range(n))
    return [-1000 * np.log(1 - rng.random(count)) for count in counts]


YEARS = years(200)


@pytest.mark.parametrize(
    "law",
    [
        BELLS,
        "0.3*Normal(0, 1) + 0.7·Normal(4, 1)",
        r"\frac{3}{10} \mathcal{N}(0, 1) + \frac{7}{10} \cdot \mathcal{N}(4, 1)",
        "30% N(0,1)+70%N(4,1)",
        "0,3 N(0,1)\n + 0,7 N(4,1)",
        "3e-1N(0,1) + (7/10)N(4,1)",
        "0.3 of Normal(0, 1) and 0.7 of Normal(4, 1)",
        "p N(0,1) + (1 - p) N(4,1), p = 0.3",
        f"mixture({BELLS})",
        "a mixture of 0.3 N(0,1) and 0.7 N(4,1)",
        "Mixture(0.3: N(0,1), 0.7: N(4,1))",
        "mix(N(0,1), 0.3; N(4,1), 0.7)",
        "mixture((0.3, N(0,1)), (0.7, N(4,1)))",
        "mixture([N(0,1), N(4,1)], weights = [0.3, 0.7])",
        "N(0,1) with probability 0.3, N(4,1) with probability 0.7",
        "N(0,1) w.p. 0.3 and N(4,1) w.p. 0.7",
        "N(0,1) with probability 0.3\nN(4,1) otherwise",
        "N(0,1) with probability 0,3, else N(4,1)",
    ],
)
def test_a_mixture_as_people_write_it(law):
    done = asked(f"X ~ {law}", "X", n=200)
    assert not done.refused, done.refused
    u = np.random.default_rng(SEED).random((200, 2))
    assert done.film.draws["g"] == pytest.approx(bells(u))
    assert "mixture" in notes(done)
    assert "weighted sum" in notes(done)
    assert [figure.exact[:4] for figure in done.film.figures] == ["2.80", f"{4.36**0.5}"[:4]]


def test_a_mixture_spends_its_uniforms_as_the_composition_method_does():
    film = film_of(LESSON, example="bells", n=500, seed=SEED).film
    record = s.composition([s.Normal(0, 1), s.Normal(4, 1)], [0.3, 0.7], 500, s.Uniforms(SEED))
    assert film.draws["g"].tolist() == record.x.tolist()
    assert film.steps["part of X"].tolist() == (record.part + 1).tolist()


def test_each_of_many_mixtures_picks_its_own_part():
    u = np.random.default_rng(SEED).random((100, 9, 2))
    film = film_for(f"X1, ..., X9 ~ {BELLS}", "sum(X)", n=100)
    assert film.draws["g"] == pytest.approx(bells(u).sum(axis=1))


def test_a_part_may_be_one_value():
    film = film_for("X ~ 0 with probability 0.4, otherwise Exp(2)", "X", "X = 0")
    assert stats.binomtest(last(film, "hits"), film.n, 0.4).pvalue > LEVEL
    assert float(film.figures[0].exact) == pytest.approx(0.3)


@pytest.mark.parametrize(
    ("variables", "g", "oracle"),
    [
        (CLAIMS, "X1 + ... + XN", sum),
        (CLAIMS, "g = X_1 + X_2 + X_3 + ⋯ + X_{N}", sum),
        (CLAIMS, "sum(X)", sum),
        (CLAIMS, "sum(X1, ..., XN)", sum),
        (CLAIMS, r"\sum_{i=1}^N X_i - 500", lambda x: sum(x) - 500),
        (CLAIMS, "∑_{k=1}^{N} (X_k - 500)^2", lambda x: sum((x - 500) ** 2)),
        (CLAIMS, "7 + X1^2 + ... + XN^2 - N", lambda x: 7 + sum(x**2) - len(x)),
        (CLAIMS, "sum(min(X, 500))", lambda x: sum(np.minimum(x, 500))),
        (CLAIMS, "sum(X_i > 100 N)", lambda x: sum(x > 100 * len(x))),
        (CLAIMS, "max(0, X1, ..., XN)", lambda x: max(x, default=0)),
        (CLAIMS, "min(X)", lambda x: min(x, default=math.inf)),
        (CLAIMS, "ln(X1 * ... * XN)", lambda x: sum(np.log(x))),
        (CLAIMS, "mean(X)", lambda x: x.mean() if len(x) else math.nan),
        (CLAIMS, "sum((X - mean(X))^2)", lambda x: x.var() * len(x) if len(x) else 0),
        (f"{CLAIMS}; S = X1 + ... + XN", "S", sum),
        (ENDLESS, "X1 + ... + XN", sum),
        (ENDLESS, "sum(X_i, i = 1 to N)", sum),
        (ENDLESS, "sum(X[i] for i in 1..N)", sum),
        (ENDLESS, r"\sum_{i=1}^{N} X_i", sum),
        (f"{ENDLESS}, i = 1, ..., N", "sum(X_i)", sum),
        ("N ~ Poisson(2), X1, X2, ... ~ iid Exp(0.001)", "X1 + ... + X_N", sum),
        ("X_1, ..., X_M ~ Exp(0.001); K ~ Poisson(2); M = 2K/2", "X1 + ... + XM", sum),
    ],
)
def test_a_random_number_of_terms(variables, g, oracle):
    film = film_for(variables, g, n=200)
    assert film.draws["g"] == pytest.approx([oracle(x) for x in YEARS], nan_ok=True)
    assert film.draws["spent"].tolist() == np.cumsum([1 + len(x) for x in YEARS]).tolist()
    assert "summarynumber" not in " ".join(words.as_read(film.subject[0]))


def test_two_lists_and_a_mixture_take_their_uniforms_in_order():
    variables = f"N ~ DU(0, 3); X1, ..., XN ~ {BELLS}; T ~ U; B1, ..., BN ~ Bernoulli(0.5)"
    rng, expected = np.random.default_rng(SEED), []
    for _ in range(200):
        count, t = int(4 * rng.random()), rng.random()
        expected.append(t * sum(bells(rng.random((count, 2))) * (rng.random(count) > 0.5)))
    assert film_for(variables, "sum(T B X)", n=200).draws["g"] == pytest.approx(expected)


def test_a_sum_with_a_range_of_numbers_is_an_ordinary_list():
    u = np.random.default_rng(SEED).random((50, 10))
    film = film_for("Xi ~ U(0, 1), i = 1, ..., 10", r"\sum_{i=2}^{10} X_i", n=50)
    assert film.draws["g"] == pytest.approx(u[:, 1:].sum(axis=1))


@pytest.mark.parametrize(
    ("variables", "g"),
    [("X_i, Y ~ U", "X_i + Y"), ("Ti ~ U; T1 ~ U", "Ti + T1"), ("Risk ~ U; Y ~ U", "sum(Risk, Y)")],
)
def test_a_name_that_ends_like_a_subscript_may_be_one_variable(variables, g):
    u = np.random.default_rng(SEED).random((50, 2))
    assert film_for(variables, g, n=50).draws["g"] == pytest.approx(u.sum(axis=1))


def test_a_sum_in_the_event_may_use_g():
    u = np.random.default_rng(SEED).random((50, 3))
    run = film_for("X1, ..., X3 ~ U", "mean(X)", "sum(X > g) = 2", n=50).subject[1]
    assert run.happened.tolist() == (np.median(u, axis=1) > u.mean(axis=1)).tolist()


def test_the_insurers_year():
    film = film_of(LESSON, example="claims", n=50_000, seed=SEED).film
    assert [figure.exact for figure in film.figures] == ["10000", "4472", "0.1342"]
    # The total passes 15 means if fewer than N events of a unit-rate process come by time 15.
    chance = stats.skellam(10, 15).sf(0)
    assert film.constants["exact"] == pytest.approx(chance) == pytest.approx(0.134220, abs=5e-7)
    assert stats.binomtest(last(film, "hits"), film.n, chance).pvalue > LEVEL
    x, f = (film.tables["density"][column][1:] for column in "xf")
    bessel = np.exp(-10 - x / 1000) * np.sqrt(0.01 / x) * special.i1(2 * np.sqrt(0.01 * x))
    assert f == pytest.approx(bessel)


@pytest.mark.parametrize(("event", "chance"), [("g <= 0", math.exp(-10)), ("g < 0", 0)])
def test_a_year_with_no_claims_has_its_own_chance(event, chance):
    film = film_of(LESSON, example="claims", event=event, n=10).film
    assert film.constants["exact"] == pytest.approx(chance)


def test_another_summary_of_the_claims_has_no_theory():
    film = film_of(LESSON, example="claims", g="sum(X^2)", n=10).film
    assert [figure.exact for figure in film.figures] == ["", "", ""]


def test_the_first_draws_are_the_same_however_many_follow():
    short, long = (film_for(CLAIMS, "sum(X)", n=n).draws["g"] for n in (90_000, 120_000))
    assert short.tolist() == long[:90_000].tolist()
    assert short[:200] == pytest.approx([sum(x) for x in YEARS])


def test_her_own_list_is_worked_as_by_hand():
    own = {"source": "list", "source.list": "0.5 0.2 0.6  0.1  0.3 0.9  0.9 0.5"}
    done = asked("N ~ Poisson(2); X1, ..., XN ~ U(0, 10)", "sum(X)", **own)
    assert done.film.draws["g"] == pytest.approx([8, 0, 9])
    assert control(done, "working")["numbers"] == ["0.5, 0.2, 0.6", "0.1", "0.3, 0.9"]
    assert "runs out after 3 draws, with 2 numbers left" in control(done, "source.note")["text"]
    terms = chosen(done.film.draws["terms"], np.arange(3)).tolist()
    assert terms == ["X1 = 2, X2 = 6", "There is no X", "X1 = 9"]


def test_a_random_sum_ties_as_on_paper():
    film = film_for("N ~ DU(0, 4); X1, ..., XN ~ Table(0.1: 0.5, -0.3: 0.5)", "sum(X)", "g = 0")
    assert stats.binomtest(last(film, "hits"), film.n, (1 + 4 / 16) / 5).pvalue > LEVEL


def test_programs_give_the_sample_in_python_and_r(tmp_path):
    count = "N ~ Poisson(1); X1, ..., XN ~"
    problems = [
        (f"X, Y ~ {BELLS}", "X + Y", "g > 5"),
        (f"X1, ..., X9 ~ {BELLS}; Y ~ 0 wp 0.5, else pdf(2x, 0 < x < 1)", "Y mean(X)"),
        (CLAIMS, "X1 + ... + XN", "g > 1000 given N > 0"),
        (CLAIMS, "mean(X)"),
        (CLAIMS, "100 N", "sum(X > g) > 1"),
        (CLAIMS, "max(X)", "min(X) < 200"),
        (f"{CLAIMS}; T ~ U", "sum(X if T > 0.5 else c) + sum(X > mean(X)) + prod(X/1000)"),
        (f"{count} 0.5 Poisson(3) + 0.5 Gamma(2, 1); B1, ..., BN ~ Bernoulli(0.5)", "sum(B X)"),
        (f"{count} pdf(x^2 exp(-x^3 - x), x > 0)", "sum(X)"),
        (f"{count} Table(0.1: 0.5, -0.3: 0.5)", "sum(X)", "g >= 0"),
        ("B1, ..., B9 ~ Bernoulli(0.2); M = sum(B); X1, ..., XM ~ N", "sum(X > B1) + M"),
        ("L ~ Gamma(2, 1); N ~ Poisson(L); X1, ..., XN ~ Geometric(0.5)", "sum(X)"),
        ("X, Y ~ U", "X if c > 1 else Y", "(Y if c > 3 else 0) < g"),
    ]
    programs = [film_for(*boxes, n=100, seed=R_SEED).program() for boxes in problems]
    for program in programs:
        assert_results(run_python(program), program, 6)
    for program, outcome in zip(programs, run_r(programs, tmp_path), strict=True):
        assert_results(outcome, program, 6)


@pytest.mark.parametrize(
    ("variables", "g", "key", "said"),
    [
        ("X ~ 0.3 N(0,1) + 0.8 N(4,1)", "X", "variables", "add up to 1.1. Did you mean a mixture?"),
        ("X ~ 2 N(0,1)", "X", "variables", "Or a weighted sum"),
        ("X ~ 1.5 N(0,1) + -0.5 N(4,1)", "X", "variables", "from 0 to 1"),
        ("X ~ N(0,1) + N(4,1)", "X", "variables", "a weight before each part"),
        ("X ~ 0.3 N(0,1) - 0.7 N(4,1)", "X", "variables", "add, scale or shift"),
        ("X ~ 0.3 + 0.7 N(4,1)", "X", "variables", "add, scale or shift"),
        ("X ~ mixture(N(0,1), N(4,1))", "X", "variables", "a weight before each part"),
        ("X ~ N(0,1) with probability 0.3, N(4,1)", "X", "variables", "each part its chance"),
        ("X ~ N(0,1) with probability 0.3", "X", "variables", "add up to 0.3"),
        ("X ~ 0.3 Nromal(0,1) + 0.7 N(4,1)", "X", "variables", "Did you mean Normal"),
        ("P ~ U; X ~ P N(0,1) + (1-P) N(4,1)", "X", "variables", "depends on another"),
        ("X ~ " + " + ".join(["1/11 U(0,1)"] * 11), "X", "variables", "10 parts"),
        ("N ~ Exp(1); X1, ..., XN ~ U", "sum(X)", "variables", "must be a whole number"),
        ("N ~ DU(-1, 3); X1, ..., XN ~ U", "sum(X)", "variables", "in one it is -1"),
        ("N ~ Poisson(1e6); X1, ..., XN ~ U", "sum(X)", "variables", "10,000 terms"),
        ("K ~ Poisson(3); X1, ..., XN ~ U", "sum(X)", "variables", "N has no line"),
        ("Y ~ U; n = 5; X1, ..., Xn ~ U", "sum(X)", "variables", "n is not random"),
        ("N ~ Poisson(3); X1, ..., X_{N+1} ~ U", "sum(X)", "variables", "where the list ends"),
        ("N ~ Poisson(3); X1, ..., XN ~ U(0, N)", "sum(X)", "variables", "can't depend"),
        (f"{CLAIMS}; Y ~ N(sum(X), 1)", "Y", "variables", "such a list"),
        (f"{CLAIMS}; M = sum(X > 1); Y1, ..., YM ~ U", "M", "variables", "depends on such a list"),
        (f"{CLAIMS}; X2 ~ U", "N", "variables", "named twice"),
        (ENDLESS, "sum(X_i)", "g", "where the list ends"),
        (CLAIMS, "X1 + X2 + ...", "g", "where the list ends"),
        (CLAIMS, "X", "g", "use all of it"),
        (CLAIMS, "XN", "g", "use all of it"),
        (CLAIMS, "max(X1, X2)", "g", "use all of it"),
        (CLAIMS, "X1 + ... + X10", "g", "use all of it"),
        (CLAIMS, "X2 + ... + XN", "g", "use all of it"),
        (CLAIMS, "X1 + X3 + ... + XN", "g", "use all of it"),
        (CLAIMS, "XN + ... + X1", "g", "use all of it"),
        (CLAIMS, "sum(N, i = 1 to N)", "g", "must have a list"),
        (CLAIMS, "median(X)", "g", "and no other"),
        (f"{CLAIMS}; M ~ Poisson(2)", "X1 + ... + XM", "g", "ends at N, not at M"),
        (f"{CLAIMS}; M ~ Poisson(2); Y1, ..., YM ~ U", "sum(X Y)", "g", "end at the same name"),
        (CLAIMS, r"\sum_{i=1}^N X_i " * 40, "g", "too long"),
    ],
)
def test_what_is_doubtful_or_impossible_is_refused_with_its_cause(variables, g, key, said):
    refused = asked(variables, g).refused
    assert (refused.key, said in str(refused)) == (key, True), refused


def test_too_many_terms_in_all_are_refused_with_an_n_that_fits():
    boxes = ("N ~ Poisson(5000); X1, ..., XN ~ U", "sum(X)")
    most = int(str(asked(*boxes, n=10_000).refused).rpartition(" ")[2].rstrip("."))
    assert film_for(*boxes, n=most).n == most > 200


def test_any_typing_gives_a_film_or_a_message():
    rng = random.Random(SEED)
    pieces = [*"()[]{}_,+-*~=:;", "...", "X1", "XN", "X", "N", "2", "g", "c", "sum(", "mean(", "\n"]
    good = [
        (f"{CLAIMS}; Y ~ {BELLS}", "X1 + ... + XN + mean(X)", "max(Y, X1, ..., XN) > c"),
        (f"{ENDLESS}; Y ~ 0 w.p. 0.3, else U(0, 1)", r"\sum_{i=1}^N X_i", "sum(X, i = 1 to N) > Y"),
        ("N ~ DU(0, 3); X1, X2, ... ~ mixture(0.5: U(0,1), 0.5: N(0,1))", "X1 * ... * XN", ""),
    ]
    for _ in range(200):
        boxes = list(rng.choice(good))
        box = rng.randrange(3)
        at = rng.randrange(len(text := boxes[box]) + 1)
        boxes[box] = text[:at] + rng.choice(["", *pieces]) + text[at + rng.randrange(4) :]
        done = asked(*boxes, n=20)
        assert done.film.program().python
        said = f"{done.refused} {words.as_read(done.film.subject[0])}"
        assert "summarynumber" not in said, boxes
        assert "99999" not in said, boxes

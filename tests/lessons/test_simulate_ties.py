"""Comparisons mean what they mean on paper: on the stage, in typed formulas and in the programs."""

import math
import random
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

from harness.presets import last
from lessons.programs import Code, density_code, inversion_program, program, quantile_code
from sampling import Discrete, from_cdf, from_pmf, inverse_transform
from tests.fit import LEVEL, SEED
from tests.lessons.test_simulate_problems import film_for
from tests.programs import SEED as R_SEED
from tests.programs import assert_results, run_python, run_r
from variate_lab.inputs.formula import number
from variate_lab.stage.random_source import OwnList, read_list

TENTHS = "X, Y ~ Table(0.1: 0.5, 0.2: 0.5)"
GAINS = "X1, ..., X4 ~ Table(-0.3: 0.25, 0.1: 0.75)"
PROBLEMS = [
    ("X ~ Binomial(100, 0.5)", "X/100", "|g - 0.5| <= 0.05", 0.728747),
    ("X1, ..., X20 ~ Bernoulli(0.4)", "mean(X)", "|g - 0.4| > 0.1", 0.253120),
    (TENTHS, "X + Y", "g = 0.3", 0.5),
    (TENTHS, "X + Y", "g - 0.3 > 0", 0.25),
    (TENTHS, "X", "X + Y - 0.3 = 0", 0.5),
    (TENTHS, "X", "X = 0.1 given X + Y <= 0.3", 2 / 3),
    (TENTHS, "X + Y - 0.3", "g >= 1e-20", 0.25),
    (TENTHS, "X + Y - 0.3", "1e-20 > |g|", 0.5),
    (TENTHS, "sqrt(0.3 - X - Y)", "g = 0", 2 / 3),
    (TENTHS, "X + Y", "ceil(10 g) = 3", 0.5),
    (TENTHS, "X + Y", "mod(g, 0.1) = 0", 1),
    (TENTHS, "X + Y + 0.5", "floor(10*g) = 8", 0.5),
    (TENTHS, "I(X + Y > 0.3) + sign(X + Y - 0.3)", "g = 0", 0.5),
    (TENTHS + "; K ~ Binomial(10(X + Y), 1 if X + Y <= 0.3 else 0)", "K", "K = 3", 0.5),
    ("X ~ Table(0: 0.5, 1e-19: 0.5)", "3X + X", "g > 1e-20", 0.5),
    ("X ~ Table(1: 0.5, 1.000000000001: 0.25, 2: 0.25)", "0.1 X", "g > 0.1", 0.5),
    ("X ~ Table(1000000.3: 0.5, 1000000.4: 0.5)", "X - 1000000.1", "g^2 = 0.04", 0.5),
    ("X, Y ~ DiscreteUniform(0, 1)", "4e15 + X", "g - Y = 4e15", 0.5),
    ("K ~ DiscreteUniform(49, 52)", "2^K", "g + 1 > g", 1),
    ("K ~ DiscreteUniform(1, 4)", "1.1^K", "g <= 1.21", 0.5),
    ("K ~ DiscreteUniform(1, 4)", "10^K", "floor(log10(g)) = K and sin(pi K) = 0", 1),
    (GAINS, "sum(X)", "g > 0", 0.75**4),
    (GAINS, "mean(X)", "g = 0", 4 * 0.25 * 0.75**3),
    ("X1, ..., X3 ~ Table(0.1: 0.5, 0.7: 0.5)", "sd(X)", "g > 0", 0.75),
    ("X1, ..., X400 ~ Table(0.1: 0.999, 0.2: 0.001)", "sum(X)", "g = 40", 0.999**400),
    ("X ~ U(0, 1)", "min(X, 0.1) + 0.2", "g <= 0.3", 1),
    ("X, Y, Z ~ U(0, 1)", "|X - Z| + |Z - Y|", "g > |X - Y|", 2 / 3),
    ("X ~ N(0, 0.001)", "1e9 + X - 0.1", "g > 1e9 - 0.1", 0.5),
]


@pytest.mark.parametrize("problem", PROBLEMS, ids=lambda problem: problem[2])
def test_the_answer_is_the_one_on_paper(problem):
    *boxes, answer = problem
    film = film_for(*boxes, n=4000)
    hits, counted = int(last(film, "hits")), int(last(film, "counted"))
    assert stats.binomtest(hits, counted, answer).pvalue > LEVEL


def test_both_programs_decide_as_the_stage_does(tmp_path):
    programs = [film_for(*boxes, n=300, seed=R_SEED).program() for *boxes, _ in PROBLEMS]
    for written, in_r in zip(programs, run_r(programs, tmp_path), strict=True):
        assert_results(run_python(written), written)
        assert_results(in_r, written)


@pytest.mark.parametrize(
    "boxes",
    [
        ("X, Y ~ Exp(1)", "X/(X + Y) - 0.1", "floor(10 g) > 2"),
        ("X, Y ~ DiscreteUniform(1, 6)", "(X + Y)/10", "g > 0.7 or X mod 2 = 0"),
        ("B ~ Bernoulli(0.3); X1, ..., X9 ~ N", "B X1 + (1 - B) sum((X - mean(X))^2)", "g > 1"),
    ],
)
def test_a_program_that_rounding_cannot_spoil_stays_plain(boxes):
    assert "snap" not in film_for(*boxes, n=10).program().python


def test_values_that_are_equal_on_paper_share_a_bar():
    film = film_for("X, Y ~ Table(0: 0.2, 0.1: 0.2, 0.2: 0.2, 0.3: 0.2, 0.7: 0.2)", "X + Y")
    tally, g = film.tallies["outputs"], film.draws["g"]
    assert set(g) == {k / 10 for k in (0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 14)}
    assert len(set(zip(g, tally.bin, strict=True))) == len(set(tally.bin)) == 12
    assert film_for(TENTHS, "10(X + Y)").constants["decimals"] == 0


DECIMALS = ["0.1", "0.2", "0.3", "0.7", "1.1", "0.05", "3", "10", "1/3", "100.1"]


def random_formula(rng, depth):
    """Its text, and a function that works it out in fractions."""
    if depth == 0:
        text = rng.choice(["X", "Y", "Z", "X", "Y", rng.choice(DECIMALS)])
        return f"({text})", lambda v: v[text] if text in v else Fraction(text)
    (a, f), (b, h) = random_formula(rng, depth - 1), random_formula(rng, rng.randrange(depth))
    c = rng.choice(DECIMALS)
    return rng.choice(
        [
            (f"({a} + {b})", lambda v: f(v) + h(v)),
            (f"({a} - {b})", lambda v: f(v) - h(v)),
            (f"({a} - {b} + {c})", lambda v: f(v) - h(v) + Fraction(c)),
            (f"({a} * {b})", lambda v: f(v) * h(v)),
            (f"({a} / ({c}))", lambda v: f(v) / Fraction(c)),
            (f"({a}^2)", lambda v: f(v) ** 2),
            (f"abs({a})", lambda v: abs(f(v))),
            (f"max({a}, {b})", lambda v: max(f(v), h(v))),
            (f"mean({a}, {b}, Z)", lambda v: (f(v) + h(v) + v["Z"]) / 3),
            (f"floor(10 * {a})", lambda v: Fraction(math.floor(10 * f(v)))),
            (f"ceil({a} / ({c}))", lambda v: Fraction(math.ceil(f(v) / Fraction(c)))),
            (f"mod({a}, {c})", lambda v: f(v) % Fraction(c)),
            (f"I({a} <= {b})", lambda v: Fraction(f(v) <= h(v))),
        ]
    )


def test_random_events_agree_with_exact_fractions(tmp_path):
    rng, programs = random.Random(SEED), []
    tests = {
        "<": Fraction.__lt__,
        ">=": Fraction.__ge__,
        "=": Fraction.__eq__,
        ">": Fraction.__gt__,
    }
    for _ in range(80):
        values = [rng.choice(["", "", "-"]) + text for text in rng.sample(DECIMALS, 4)]
        exact = {float(Fraction(text)): Fraction(text) for text in values}
        variables = f"X, Y, Z ~ Table({', '.join(f'{text}: 1/4' for text in values)})"
        (g, worked), sign = random_formula(rng, rng.randint(1, 3)), rng.choice(list(tests))
        tie = worked({name: Fraction(rng.choice(values)) for name in "XYZ"})
        event = rng.choice([f"g {sign} {tie}", f"g - ({tie}) {sign} 0"])
        film = film_for(variables, f"{g} + 0 X", event, n=150, seed=R_SEED)
        run = film.subject[1]
        draws = [{name: exact[x[i]] for name, x in run.x.items()} for i in range(150)]
        expected = [tests[sign](worked(draw), tie) for draw in draws]
        assert run.happened.tolist() == expected, (variables, g, event)
        programs.append(film.program())
    for written, in_r in zip(programs, run_r(programs, tmp_path), strict=True):
        assert_results(run_python(written), written)
        assert_results(in_r, written)


def test_a_typed_distributions_conditions(tmp_path):
    u, programs = (np.arange(600) + 0.5) / 600, []
    for typed, values in [
        (from_pmf("1 if 0.1 k <= 0.3 else 0, k = 1, ..., 9"), [1, 2, 3]),
        (from_pmf("I(|k/100 - 0.5| <= 0.01), k = 0, ..., 100"), [49, 50, 51]),
        (from_pmf("1, n p - 1 <= k <= n p", n=100, p=0.29), [28, 29]),
        (from_pmf("I(mod(0.1 k, 0.3) = 0), k = 1, ..., 9"), [3, 6, 9]),
        (from_cdf("floor(x/0.1)/3, 0 <= x <= 0.3"), [0.1, 0.2, 0.3]),
        (from_cdf("0 if x < 0.1 else 0.5 if x < 0.1 + 0.2 else 1"), [0.1, 0.3]),
        (from_cdf("0.5 if 0.1 k <= 0.3 else 1, k = 1, ..., 5"), [1, 4]),
    ]:
        x = np.repeat(np.array(values, float), 600 // len(values))
        assert typed.quantile(u).tolist() == x.tolist(), typed
        assert typed.cdf(values[-1]) == 1
        use = Code("u = (np.arange(600) + 0.5) / 600", "u <- (1:600 - 0.5) / 600")
        last_lines = Code.alike("x = inverse_cdf(u)\np = f(x)")
        pieces = quantile_code(typed), density_code(typed), use, last_lines
        results = {"x": x, "p": np.full(600, 1 / len(values))}
        programs.append(program("A test", *pieces, results=results))
    for written, in_r in zip(programs, run_r(programs, tmp_path), strict=True):
        assert_results(run_python(written), written)
        assert_results(in_r, written)


def test_a_list_of_two_digit_numbers_is_worked_as_by_hand(tmp_path):
    def listed(numbers):
        return {"source": "list", "source.list": numbers}

    added = film_for("X, Y ~ U(0, 1)", "X + Y", "g >= 0.8", **listed("0.1 0.7 0.1 0.69"))
    moved = film_for("X ~ U(-1, 1)", "X", "X > 0.1", **listed("0.55 0.56"))
    assert [film.subject[1].happened.tolist() for film in (added, moved)] == [[1, 0], [0, 1]]
    variables = "D ~ Table(1: 0.1, 2: 0.7, 3: 0.2); K ~ DU(1, 100); B ~ Bernoulli(min(0.45 D, 1))"
    on_cuts = film_for(variables, "D + K + B", **listed("0.8 0.07 0.1 0.1 0.14 0.55"))
    assert on_cuts.draws["g"].tolist() == [2 + 7 + 0, 1 + 14 + 0]
    table, source = Discrete([1, 2, 3], [0.1, 0.7, 0.2]), OwnList(read_list("0.8 0.81"))
    programs = [film.program() for film in (added, moved, on_cuts)]
    programs.append(inversion_program(table, 2, source, inverse_transform(table, 2, source)))
    for written, in_r in zip(programs, run_r(programs, tmp_path), strict=True):
        assert_results(run_python(written), written)
        assert_results(in_r, written)


def test_constants():
    typed = ["floor(100*0.29)", "ceil(100*0.07)", "I(0.1 + 0.2 = 0.3)", "round(100*1.005)"]
    assert [number(text) for text in typed] == [29, 7, 1, 101]

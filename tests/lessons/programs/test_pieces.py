"""The shared pieces of the programs, run in both languages against `sampling`."""

import ast
import tracemalloc

import numpy as np
import pytest

import sampling as s
from lessons.programs import (
    Code,
    congruential,
    density_code,
    inversion_program,
    listed,
    program,
    quantile_code,
    seed_of,
    seeded,
)
from lessons.programs.text import MOST_LISTED
from sampling.congruential import Congruential
from sampling.distributions.base import DiscreteDistribution
from sampling.distributions.table import counted
from tests.programs import SEED, assert_results, run_python, run_r
from variate_lab.stage.settings import Settings

DATA = np.random.default_rng(1).normal(size=3 * MOST_LISTED).round(4)
PLAIN = [
    s.Uniform(-1, 2),
    s.Exponential(1 / 3),
    s.Laplace(-1, 0.5),
    s.Normal(-2, 3),
    s.Cauchy(1, 2),
    s.Weibull(0.5, 2),
    s.Weibull(3, 2),
    s.Pareto(2.5, 3),
    s.Triangular(2, 4, 8),
    s.Triangular(-1, -1, 5),
    s.Triangular(0, 5, 5),
    s.Lognormal(1, 0.5),
    s.DiscreteUniform(-2, 6),
    s.DiscreteUniform(4, 4),
    s.Bernoulli(0.75),
    s.Bernoulli(0),
    s.Bernoulli(1),
    s.Binomial(0, 0.5),
    s.Binomial(7, 1),
    s.Binomial(7, 0),
    s.Binomial(8, 1 / 3),
    s.Binomial(1000, 0.4),
    s.Geometric(0.2),
    s.Poisson(1),
    s.Poisson(0.35),
    s.Poisson(700),
    s.Discrete([-1.5, 1 / 3, 4], [1 / 6, 0, 5 / 6]),
    s.Discrete([5], [1]),
    s.Discrete(range(300), [1 / 300] * 300),
    counted(DATA, [1] * len(DATA)),
    s.PiecewiseCdf([(0, 0), (1, 1 / 2), (1, 2 / 3), (2, 2 / 3), (3, 1)]),
]
WITH_SCIPY = [
    s.Gamma(0.5, 2),
    s.Gamma(900, 2),
    s.Beta(2, 4),
    s.Beta(0.5, 0.7),
    s.Beta(300, 500),
    s.Binomial(1459, 0.4),
    s.Geometric(1),
    s.Geometric(1e-17),
    s.ChiSquared(1),
    s.ChiSquared(400),
    s.StudentT(2.5),
    s.NegativeBinomial(3, 0.4),
    s.NegativeBinomial(2, 1),
    s.NegativeBinomial(40, 0.001),
    s.Poisson(0),
    s.Poisson(604800),
]
LABELS = ['"); stop("run', "back\\slash\\", "two\nlines\u202e1", "stats.café 🎲", "'''", "#", " "]
GENERATORS = [
    (5, 3, 16, 20),
    (16807, 0, 2**31 - 1, 1),
    (1103515245, 12345, 2**31, 7),
    (0, 5, 2**64, 1),
    (1, 1, 2**64, 2**64 - 3),
    (6364136223846793005, 1442695040888963407, 2**64, 1),
    (2**63 + 12345, 2**64 - 1, 2**64 - 59, 2**64),
]


def both_functions(distribution):
    u = s.Uniforms(SEED).take(200)
    x = distribution.quantile(u)
    places = np.concatenate([x[:20], x[:20] - 3, x[:20] + 3])
    discrete = isinstance(distribution, DiscreteDistribution)
    height = (distribution.pmf if discrete else distribution.pdf)(places)
    return program(
        "A test",
        seeded(SEED),
        quantile_code(distribution),
        density_code(distribution),
        Code(
            """
            one = inverse_cdf(rng.random())
            x = np.append(one, inverse_cdf(rng.random(199)))
            height = f(np.concatenate([x[:20], x[:20] - 3, x[:20] + 3]))
            first = f(one)
            """,
            """
            x <- c(inverse_cdf(runif(1)), inverse_cdf(runif(199)))
            height <- f(c(x[1:20], x[1:20] - 3, x[1:20] + 3))
            first <- f(x[1])
            """,
        ),
        results={"x": x, "height": height, "first": height[:1]},
    )


def named_table(names):
    table = counted(range(len(names)), range(1, len(names) + 1))
    record = s.inverse_transform(table, 200, s.Uniforms(SEED))
    return inversion_program(table, 200, SEED, record, names)


def labelled_table():
    table = s.Discrete(["red", "green", "blue"], [0.5, 0.3, 0.2])
    drawn = inversion_program(table, 50, SEED, s.inverse_transform(table, 50, s.Uniforms(SEED)))
    use = Code('p = f(["blue", "pink", "red"])', 'p <- f(c("blue", "pink", "red"))')
    results = {**drawn.results, "p": np.array([0.2, 0, 0.5])}
    return program("A test", Code(drawn.python, drawn.r), density_code(table), use, results=results)


def from_generator(numbers):
    take = Code("u = np.append(rng.random(), rng.random((20, 2)))", "u <- c(runif(1), runif(40))")
    u = Congruential(*numbers).take(41)
    return program("A test", congruential(*numbers), take, results={"u": u})


PROGRAMS = {
    **{repr(d)[:40]: both_functions(d) for d in PLAIN + WITH_SCIPY},
    "labels": named_table(LABELS),
    "own labels": labelled_table(),
    "flipped": named_table(["1", "0"]),
    **{f"generator {numbers}": from_generator(numbers) for numbers in GENERATORS},
}


@pytest.fixture(scope="module")
def r_results(tmp_path_factory):
    found = run_r(list(PROGRAMS.values()), tmp_path_factory.mktemp("pieces"))
    return dict(zip(PROGRAMS, found, strict=True))


@pytest.mark.parametrize("name", PROGRAMS)
def test_python_agrees_with_sampling(name):
    assert_results(run_python(PROGRAMS[name]), PROGRAMS[name])


@pytest.mark.parametrize("name", PROGRAMS)
@pytest.mark.slow
def test_r_agrees_with_sampling(name, r_results):
    assert_results(r_results[name], PROGRAMS[name])


def test_a_wrong_program_is_caught():
    right = both_functions(s.Exponential(2))
    with pytest.raises(AssertionError):
        assert_results(run_python(both_functions(s.Exponential(2.000001))), right)


def test_scipy_is_imported_only_where_it_is_needed():
    for distribution in PLAIN:
        assert "scipy" not in both_functions(distribution).python
    assert "scipy" not in PROGRAMS["labels"].python


def test_names_that_are_numbers_are_drawn_as_numbers():
    flipped = PROGRAMS["flipped"]
    np.testing.assert_array_equal(flipped.results["x"], s.Uniforms(SEED).take(200) <= 1 / 3)


@pytest.mark.slow
def test_the_program_for_a_long_table_needs_no_other_file(tmp_path):
    values, weights = np.arange(3000) / 7, np.sqrt(np.arange(3000))
    tables = counted(values, np.arange(3000) % 5), s.Discrete(values, weights / weights.sum())
    programs = [both_functions(table) for table in tables]
    for written, in_r in zip(programs, run_r(programs, tmp_path), strict=True):
        assert_results(run_python(written), written)
        assert_results(in_r, written)


def test_every_character_stays_inside_its_quotes():
    text = "".join(map(chr, [*range(1, 0x3000), 0xE0001, 0x10FFFF]))
    (assignment,) = ast.parse(listed("values", [text, "\0\ud800"]).python).body
    assert ast.literal_eval(assignment.value.args[0]) == [text, "\ufffd\ufffd"]


@pytest.mark.parametrize(("text", "seed"), [("1,000", 1000), ("1e3", 1000), (str(2**100), 2**100)])
def test_the_seed_is_the_one_that_was_read(text, seed):
    settings = Settings({"seed": text})
    first = settings.uniforms().take(1)
    assert seed_of(settings) == seed
    assert run_python(program("A test", seeded(seed), results={}))["rng"].random() == first[0]


def test_long_labels_take_no_room_for_each_draw():
    labels = [f"{i} " + "a long label " * 15 for i in range(20)]
    table = counted(range(20), [1] * 20)
    record = s.inverse_transform(table, 100_000, s.Uniforms(SEED))
    tracemalloc.start()
    try:
        written = inversion_program(table, 100_000, SEED, record, labels)
        drawn = run_python(written)["x"]
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert drawn.tolist() == written.results["x"].tolist()
    assert peak < 100 * len(drawn)

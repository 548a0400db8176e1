"""The lesson on sums and counts: the steps on show, their cost, and the numbers in its reading."""

import io
import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from harness.presets import answer_of, csv_of, film_of, text_of
from lessons.sums import LESSON
from lessons.sums.run import MOST_SPENT
from lessons.sums.shared import MOST_STEPS, MOST_STEPS_IN_ALL
from lessons.sums.trials import thousandths
from sampling import Binomial, Gamma, Geometric, Uniforms
from sampling.methods.sums import binomial_by_trials, gamma_by_exponentials, geometric_by_trials
from variate_lab.hosts.export.csv_export import MOST_BYTES
from variate_lab.hosts.wire import pack
from variate_lab.stage.downsample import chosen
from variate_lab.stage.requests import Request, build, reply

WHY = text_of(LESSON)
N = 100_000  # enough to need several blocks of uniforms
ROWS = np.array([*range(50), 26_214, 87_381, N - 1])


def shown(example, **sliders):
    """A film, and some rows of its columns."""
    values = {f"d.{name}": value for name, value in sliders.items()}
    done = film_of(LESSON, example=example, n=N, seed=5, **values)
    assert not done.settings.notices
    return done.film, {name: chosen(column, ROWS) for name, column in done.film.draws.items()}


def stream(film, width):
    """Those rows' uniforms, found from the download's numbering."""
    first = chosen(film.steps["first_uniform"], ROWS) - 1
    return np.random.default_rng(5).random(first[-1] + width)[first[:, None] + np.arange(width)]


def side_by_side(columns, letter, width):
    return np.column_stack([columns[f"{letter}{i + 1}"] for i in range(width)])


def test_the_lit_lamps_are_the_binomial_value():
    film, columns = shown("binomial")
    trials = side_by_side(columns, "t", 10)
    assert np.abs(trials) / 1000 == pytest.approx(stream(film, 10), abs=0.001)
    assert np.array_equal((trials > 0).sum(axis=1), columns["x"])
    assert np.array_equal((trials < 0).sum(axis=1), columns["failed"])
    assert np.array_equal((trials[:, 1:] > 0).sum(axis=1), columns["rest"])


def test_the_first_lit_lamp_is_the_geometric_value():
    film, columns = shown("geometric", p=0.4)
    u = stream(film, 80)
    assert np.array_equal(side_by_side(columns, "t", 16) > 0, u[:, :16] <= 0.4)
    assert np.array_equal(np.argmax(u <= 0.4, axis=1) + 1, columns["x"])
    assert np.array_equal(np.argmax(u[:, 1:] <= 0.4, axis=1) + 1, columns["rest"])
    assert columns["spent"][-1] == film.subject.x.sum()


def test_the_waits_add_up_to_the_gamma_value():
    film, columns = shown("gamma", rate=2)
    waits = side_by_side(columns, "w", 3)
    assert waits == pytest.approx(stats.expon(scale=0.5).ppf(stream(film, 3)))
    assert side_by_side(columns, "t", 3) / 10_000 == pytest.approx(stream(film, 3), abs=5e-5)
    assert waits.sum(axis=1) == pytest.approx(columns["x"])
    assert waits[:, 1:].sum(axis=1) == pytest.approx(columns["rest"])


def downloaded(**values):
    file = csv_of(film_of(LESSON, seed=5, **values).film)
    return pd.read_csv(io.BytesIO(file))


@pytest.mark.parametrize("example", ["binomial", "geometric", "gamma"])
def test_the_download_has_every_step_of_every_draw(example):
    table = downloaded(example=example, n=21_000)  # more than are written at a time
    assert list(table)[:4] == ["draw", "first_uniform", "uniforms", "x"]
    assert not table["steps_left_out"].any()
    u = table.filter(regex=r"^u\d").to_numpy()
    spent = np.random.default_rng(5).random(table["uniforms"].sum())
    np.testing.assert_allclose(u[~np.isnan(u)], spent)
    outcomes = table.filter(regex=r"^(success|wait)\d").to_numpy()
    p = 0.3 if example == "binomial" else 0.25
    expected = stats.expon.ppf(u) if example == "gamma" else np.where(np.isnan(u), np.nan, u <= p)
    np.testing.assert_allclose(outcomes, expected)
    x = np.nanargmax(outcomes, axis=1) + 1 if example == "geometric" else np.nansum(outcomes, 1)
    np.testing.assert_allclose(table["x"], x)


def test_the_download_counts_the_steps_beyond_its_stated_limit():
    table = downloaded(example="geometric", n=300, **{"d.p": 0.01})
    listed = table.filter(regex=r"^u\d").count(axis=1)
    assert listed.max() == MOST_STEPS < table["uniforms"].max()
    assert (listed + table["steps_left_out"]).equals(table["uniforms"])
    assert f"first {MOST_STEPS} steps" in WHY
    assert f"pass {MOST_STEPS_IN_ALL:,}" in WHY


def test_a_million_draws_still_fit_in_a_download():
    steps = film_of(LESSON, example="gamma", n=1_000_000, **{"d.shape": 6}).film.steps
    rows = np.arange(999_000, 1_000_000)
    text = pd.DataFrame({name: chosen(column, rows) for name, column in steps.items()}, rows)
    assert "wait1" in steps
    assert 1000 * len(text.to_csv()) < MOST_BYTES


def test_the_walks_answers_and_stated_numbers():
    first_ten, counts = np.random.default_rng(7).random(10), np.arange(20)
    waits = stats.expon(scale=1 / 2).ppf([0.8, 0.5])
    answers = {
        "ten-trials": np.sum(first_ten <= 0.4),
        "binomial-pile": stats.binom.pmf(counts, 10, 0.4).argmax(),
        "geometric-pile": stats.geom.pmf(counts, 0.25).argmax(),
        "cost": 200 * stats.geom.mean(0.01),
        "spread": stats.gamma.std(4),
        "by-hand": waits.sum(),
    }
    assert {step: answer_of(LESSON, step) for step in answers} == pytest.approx(answers)
    assert ", ".join(f"{u:.2f}" for u in first_ten[:9]) in WHY
    successes = "{:.3f}, {:.3f} and {:.3f}".format(*first_ten[first_ten <= 0.4])
    assert successes in WHY
    assert f"mean {stats.gamma.mean(100):g} and standard deviation {stats.gamma.std(100):g}" in WHY
    assert f"{waits[0]:.4f} and {waits[1]:.4f}, so $x = {waits.sum():.3f}$" in WHY


@given(st.floats(0.001, 1), st.floats(-0.002, 0.002))
def test_a_rounded_uniform_stays_on_its_side_of_p(p, offset):
    u = min(max(p + offset, 1e-9), 1 - 1e-9)
    t = thousandths(np.array([u]), p)[0]
    assert (t > 0) == (u <= p) == (abs(t) / 1000 <= p)
    assert abs(t) / 1000 == pytest.approx(u, abs=0.0011)


@pytest.mark.parametrize(
    ("example", "sliders", "oracle"),
    [
        ("binomial", {}, stats.binom(10, 0.3)),
        ("binomial", {"n": 150, "p": 0.4}, stats.binom(150, 0.4)),
        ("geometric", {}, stats.geom(0.25)),
        ("geometric", {"p": 0.02}, stats.geom(0.02)),
    ],
)
def test_each_bar_counts_the_values_whose_chance_is_marked_on_it(example, sliders, oracle):
    film, _ = shown(example, **sliders)
    tally, whole = film.tallies["outputs"], np.arange(2000)
    for row in range(1, len(tally.bins["p"]) - 1):
        lo, hi = tally.bins["lo"][row], tally.bins["hi"][row]
        values = whole[np.abs(whole - (lo + hi) / 2) < (hi - lo) / 0.7 / 2]
        assert tally.bins["p"][row] == pytest.approx(oracle.pmf(values).sum(), abs=1e-12)
        assert np.array_equal(tally.bin == row, np.isin(film.subject.x, values))


def test_the_readings_values_by_hand():
    def drawn(sampler, story):
        return sampler(story, 1, Uniforms.scripted([0.8, 0.5, 0.25])).x[0]

    waits = " + ".join(f"{-math.log(1 - u):.6f}" for u in (0.8, 0.5, 0.25))
    assert f"| {waits} | {drawn(gamma_by_exponentials, Gamma(3, 1)):.6f} |" in WHY
    assert f"success, success | {drawn(binomial_by_trials, Binomial(3, 0.6)):.0f} |" in WHY
    assert f"failure, success | {drawn(geometric_by_trials, Geometric(0.3)):.0f} |" in WHY


@pytest.mark.parametrize("x", [0.5, 3, 9])
def test_the_readings_gamma_formulas(x):
    assert 1 - math.exp(-x) * (1 + x + x * x / 2) == pytest.approx(stats.gamma(3).cdf(x))
    density = 2**4 * x**3 * math.exp(-2 * x) / math.factorial(3)
    assert density == pytest.approx(stats.gamma(4, scale=1 / 2).pdf(x))


@pytest.mark.parametrize(
    ("example", "name"),
    [("binomial", "Binomial(10, 0.3)"), ("geometric", "Geometric(0.25)"), ("gamma", "Gamma(3, 1)")],
)
def test_the_readings_costs_are_the_presets(example, name):
    film, columns = shown(example)
    assert f"| {name} | {float(film.figures[-1].exact):g} |" in WHY
    assert columns["each"][-1] == film.subject.spent / N


@pytest.mark.parametrize(
    ("example", "edits", "count"),
    [
        ("binomial", {"d.n": "5000"}, "50,000,000"),
        ("geometric", {"d.p": "0.000001"}, "about 10,000,000,000"),
        ("gamma", {"d.shape": "3000"}, "30,000,000"),
    ],
)
def test_a_costly_run_is_refused_with_its_count(example, edits, count):
    refused = build(LESSON, Request(values={"example": example}, edits=edits)).refused
    assert refused.key in edits
    assert f"take {count} uniforms" in str(refused)
    assert f"{MOST_SPENT:,}" in str(refused)
    assert f"{MOST_SPENT:,}" in WHY


@pytest.mark.parametrize(
    "values",
    [
        {"example": "binomial", "d.n": 16},
        {"example": "geometric", "d.p": 0.1},
        {"example": "gamma", "d.shape": 6, "d.rate": 0.001},
        {"example": "gamma", "d.shape": 4, "d.rate": 0.001},
    ],
)
def test_the_longest_stories_on_the_sliders_open_at_a_million_draws(values):
    done = film_of(LESSON, n=1_000_000, at=123_457, **values)
    assert not done.settings.notices
    assert len(pack(reply(done, Request(scene=done.film.scene.name)))) <= 300_000

"""Lesson 10: its films against counts made by hand, and the numbers that its text states."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

import sampling as s
from harness.presets import control, film_of
from lessons.arrivals import LESSON
from lessons.arrivals.mistakes import COMPARISONS
from lessons.arrivals.theory import day_wait, long_run_wait
from tests.fit import LEVEL, fits_discrete
from variate_lab.stage.downsample import chosen, downsample
from variate_lab.stage.requests import Request, build
from variate_lab.stage.walk.lessons import steps_of

STEPS = {step.name: step for step in steps_of(LESSON)}


def film(**values):
    return film_of(LESSON, **values).film


def film_at(step, beat=-1):
    return film(**STEPS[step].beats[beat].values)


def totals(made):
    return made.steps["x"][np.isfinite(made.steps["x"])]


def test_the_first_arrivals_by_hand():
    assert film_at("gaps").draws["t"][:3] == pytest.approx([0.458145, 0.569717, 1.72101], abs=1e-6)


def test_the_counts_are_poisson():
    assert fits_discrete(totals(film(example="poisson")), stats.poisson(6))
    assert stats.poisson(6).pmf([5, 6]) == pytest.approx(0.161, abs=5e-4)
    assert np.flatnonzero(np.isfinite(film_at("count").steps["x"]))[0] == 5  # the step's next draw


def test_only_line_b_has_exponential_gaps():
    lines = film_at("lines").tables["lines"]
    gaps = [np.diff(lines["t"][lines["line"] == i], prepend=0) for i in range(3)]
    fits = [stats.kstest(each, stats.expon(scale=0.5).cdf).pvalue > LEVEL for each in gaps]
    assert fits[1] and not fits[2]
    assert np.std(gaps[2]) < np.std(gaps[0]) < 0.6 * np.std(gaps[1])


def test_thinning_keeps_half_and_more_of_the_late_ones():
    made = film(example="thinning")
    assert fits_discrete(totals(made), stats.poisson(8))
    kept = made.draws["t"][made.draws["kept"]]
    assert stats.kstest(kept, lambda t: t**2 / 16).pvalue > LEVEL


def test_a_year_of_claims():
    made = film(example="claims", n=200_000)
    assert [figure.exact for figure in made.figures] == ["10000", "4472", "0.1342"]
    k = np.arange(1, 80)

    def cdf(x):
        return math.exp(-10) + stats.gamma(k, scale=1000).cdf(x[:, None]) @ stats.poisson(10).pmf(k)

    assert 1 - cdf(np.array([15_000])) == pytest.approx(0.134220, abs=1e-6)
    assert stats.kstest(totals(made), cdf).pvalue > LEVEL
    assert chosen(made.draws["over"], np.array([made.n - 1])) == np.mean(totals(made) > 15_000)


@pytest.mark.parametrize("example", ["thinning", "queue"])
def test_a_far_position_comes_with_the_draws_that_it_shows(example):
    made = film(example=example)
    sent = downsample(made, 1)["positions"]
    run = made.draws.get("run")
    shown = range(9994, 10_001) if run is None else 1 + np.flatnonzero(run[:10_000] == run[9999])
    assert set(shown) <= set(sent)


def test_four_customers_by_hand_have_their_table():
    done = film_of(LESSON, **STEPS["hand"].beats[0].values)
    assert done.film.subject.arrival.tolist() == [0, 1, 2, 6]
    assert done.film.subject.x.tolist() == [0, 2, 3, 0]
    assert chosen(done.film.draws["count"], np.arange(4)).tolist() == [1, 2, 3, 1]
    working = control(done, "working")
    assert working["numbers"][1] == "0.3, 0.5"
    assert [column[2] for column in working["columns"].values()] == [3, 1, 2, 3, 5, 1, 6, 5 / 3]


def test_a_textbooks_table_is_read_and_fits_its_axes():
    boxes = {
        "gaps": "DiscreteUniform(1, 8)",
        "services": "1: .1, 2: .2, 3: .3, 4: .25, 5: .1, 6: .05",
    }
    digits = {"source": "list", "source.list": "91 84 72 10 01 74 94 53 30 17 92 79"}
    made = film(example="hand", **boxes, **digits)
    assert made.subject.gap.tolist() == [8, 6, 1, 8, 3, 8]
    assert made.subject.service.tolist() == [4, 1, 4, 3, 2, 4]
    assert made.constants["gap_right"] >= 8 and made.constants["service_right"] >= 6


@given(st.integers(0, 10**6), st.sampled_from(["queue", "overloaded", "hand"]))
def test_the_picture_counts_those_who_are_there(seed, example):
    made, rows = film(example=example, seed=seed, n=40), np.arange(40)
    queue, draws = made.subject, made.draws
    there = [1 + np.sum(queue.departure[:i] > queue.arrival[i]) for i in rows]
    assert chosen(draws["count"], rows).tolist() == there
    left = np.append(0, there[:-1]) + 1 - there
    assert [len(text.split()) for text in chosen(draws["falls"], rows)] == left.tolist()


def test_a_slider_keeps_the_uniforms():
    calm, busy = (film(n=100, **{"arrival.rate": rate}).subject for rate in (0.8, 0.9))
    np.testing.assert_allclose(calm.gap * 0.8, busy.gap * 0.9)
    np.testing.assert_array_equal(calm.service, busy.service)
    assert np.all(busy.x >= calm.x)


@pytest.mark.parametrize(
    ("values", "wait"),
    [
        ({}, 4),
        ({"arrival.rate": 0.9}, 9),
        ({"arrival.rate": 0.95}, 19),
        ({"example": "fixed"}, 2),
        ({"service.rate": (0.8 + math.sqrt(2.24)) / 2}, 2),
        ({"example": "own", "gaps": "Exponential(0.8)", "services": "1"}, 2),
        ({"example": "own", "services": "Pareto(1.5, 1)"}, math.inf),
    ],
)
def test_the_long_run_mean(values, wait):
    assert film(n=10, **values).constants["exact"] == pytest.approx(wait)


@pytest.mark.parametrize(
    "values", [{"example": "overloaded"}, {"arrival.rate": 1}, {"service.rate": 0.8}]
)
def test_an_overloaded_queue_is_given_no_long_run_mean(values):
    made = film(n=10, **values)
    assert math.isnan(made.constants["exact"])
    assert "no long-run mean" in made.verdicts[0]


def test_a_short_wait_keeps_its_digits():
    made = film(n=10, **{"arrival.rate": 800, "service.rate": 1000})
    assert float(made.figures[0].exact) == 0.004


def test_arrivals_that_are_not_poisson_get_no_formula():
    assert math.isnan(long_run_wait(s.Uniform(0, 4), s.Exponential(1)))


def found_by(customers, arrival):
    """For each customer, the chances of finding 0, 1, 2, … there, when the service rate is 1."""
    p, size = arrival / (arrival + 1), customers + 1
    left = np.arange(size)[:, None] + 1 - np.arange(size)
    step = np.where(left >= 0, (1 - p) ** np.abs(left) * np.where(np.arange(size), p, 1), 0)
    chances = [np.eye(size)[0]]
    while len(chances) < customers:
        chances.append(chances[-1] @ step)
    return np.array(chances)


@pytest.mark.parametrize("arrival", [0.8, 1.1])
def test_a_days_mean_is_that_of_the_markov_chain(arrival):
    mean = np.mean(found_by(400, arrival) @ np.arange(401))
    assert day_wait(s.Exponential(arrival), s.Exponential(1), 400) == pytest.approx(mean)


def test_the_tasks_target_is_the_third_customers_wait():
    assert found_by(3, 0.8)[2][:3] == pytest.approx([325 / 729, 260 / 729, 16 / 81])
    assert "(404/729 + 16x/81) exp(-x)" in STEPS["write-queue"].task.target
    mean = integrate.quad(lambda x: (404 / 729 + 16 * x / 81) * math.exp(-x), 0, math.inf)[0]
    assert mean == pytest.approx(260 / 729 + 2 * 16 / 81)


def test_check_mine_judges_by_the_fifth_customer():
    x = film().sampled.sample()
    assert stats.ttest_1samp(x, found_by(5, 0.8)[4] @ np.arange(6)).pvalue > LEVEL


def test_the_days_own_intervals_miss_and_the_honest_one_covers():
    known = film_at("days").constants
    assert known["misses"] > 50
    assert known["low"] < known["day_exact"] < known["high"]
    assert 3.5 < known["day_exact"] < 4


@pytest.mark.slow
def test_how_often_the_two_intervals_cover():
    honest = [film(view="days", seed=seed).constants for seed in range(200)]
    misses = sum(not each["low"] < each["day_exact"] < each["high"] for each in honest)
    assert stats.binomtest(misses, 200, 0.05, "greater").pvalue > LEVEL
    long = sum(film(view="days", size=10_000, seed=seed).constants["misses"] for seed in range(4))
    assert stats.binomtest(int(400 - long), 400, 1 / 6).pvalue > LEVEL


@pytest.mark.parametrize(
    ("key", "text", "words"),
    [
        ("gaps", "Normal(5, 1)", "A gap can't be negative"),
        ("services", "-2", "A service can't be negative"),
        ("gaps", "0", "needs a mean"),
        ("gaps", "Poisson(10)", "have exponential gaps"),
        ("gaps", "4 an hour", "Leave out the unit"),
        ("gaps", "1 to 8", "Is it a whole number?"),
        ("gaps", "1,2,3,4", "a table such as 1: 0.4, 3: 0.6"),
        ("services", "1, 2 with probabilities .4, .6", "a table such as"),
        ("services", "Pareto(1, 1)", "needs a mean"),
    ],
)
def test_a_senseless_time_gets_its_cause_beside_its_box(key, text, words):
    done = build(LESSON, Request(values={"example": "own", "n": "10"}, edits={key: text}))
    assert (done.refused.key, done.held) == (key, {key: text})
    assert words in str(done.refused)


def test_any_example_can_follow_any_other_without_a_notice():
    values = film_of(LESSON, view="days").settings.values
    for example in ("poisson", "hand", "claims", "queue"):
        done = build(LESSON, Request(values=values, edits={"example": example}))
        assert not (done.refused or done.settings.notices)
        values = done.settings.values


def test_too_long_a_run_is_refused():
    done = build(LESSON, Request(values={"example": "poisson"}, edits={"rate": "100"}))
    assert "may have 40" in str(done.refused)


def test_the_mistakes_come_out_as_told():
    late, shared = COMPARISONS.values()
    assert fits_discrete(late.sample(late.right), stats.poisson(2))
    np.testing.assert_array_equal(late.sample(late.wrong), late.sample(late.right) + 1)
    assert round(0.8 * math.exp(-1), 2) == 0.29
    assert shared.sample(shared.wrong).mean() < 0.03 < 0.25 < shared.sample(shared.right).mean()

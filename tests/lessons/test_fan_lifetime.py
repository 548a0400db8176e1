"""The fans: their film, their verdicts, and the numbers in their reading."""

import math
from fractions import Fraction

import numpy as np
import pytest
from scipy import integrate, stats

import sampling as s
from harness.presets import answer_of, control, film_of, last, text_of
from lessons.fan_lifetime import LESSON
from lessons.fan_lifetime.study import chance_of_outlasting, race
from sampling.estimates import draws_needed, estimate_probability
from tests.fit import LEVEL, SEED, fits_continuous
from tests.programs import run_python
from variate_lab.stage.downsample import chosen
from variate_lab.stage.requests import Request, build

FANS = s.Exponential(0.02), s.Exponential(0.04)


def test_a_pair_takes_two_consecutive_uniforms():
    pairs = race(*FANS, 2, s.Uniforms.scripted([0.5, 0.8, 0.25, 0]))
    assert pairs.x1 == pytest.approx([50 * math.log(2), 50 * math.log(4 / 3)])
    assert pairs.x2 == pytest.approx([25 * math.log(5), 0])
    assert pairs.wins.tolist() == [False, True]


def test_the_default_study_fits():
    film = film_of(LESSON, seed=SEED).film
    assert film.n == 50_000
    assert fits_continuous(film.subject.x1, stats.expon(scale=50).cdf)
    assert fits_continuous(film.subject.x2, stats.expon(scale=25).cdf)
    assert stats.binomtest(last(film, "wins"), film.n, 2 / 3).pvalue > LEVEL
    assert film.constants["exact_name"] == "exact 2/3"


@pytest.mark.parametrize("means", [(50, 25), (10, 100), (51, 49)])
def test_the_exact_chance_is_the_integral_and_the_area_in_the_square(means):
    first, second = (stats.expon(scale=mean) for mean in means)
    oracle = integrate.quad(lambda t: first.sf(t) * second.pdf(t), 0, np.inf)[0]
    assert chance_of_outlasting(*(s.Exponential(1 / m) for m in means)) == pytest.approx(oracle)
    border = film_of(LESSON, n=1, **{"fan1.mean": means[0], "fan2.mean": means[1]})
    curve = border.film.tables["border"]
    assert np.trapezoid(curve["u2"], curve["u1"]) == pytest.approx(oracle, abs=0.002)


@pytest.mark.parametrize("threshold", [0.5, 0.8])
def test_the_verdict_is_too_close_exactly_while_the_interval_covers_the_threshold(threshold):
    film = film_of(LESSON, n=120, threshold=threshold, seed=SEED).film
    wins, said = np.cumsum(film.subject.x1 > film.subject.x2), set()
    for k, verdict in enumerate(chosen(film.draws["verdict"], np.arange(film.n)), 1):
        found = estimate_probability(wins[k - 1], k)
        low, high = found.low, found.high
        word = "first" if low > threshold else "second" if high < threshold else "undecided"
        assert f"{{{word}|" in film.verdicts[verdict]
        said.add(film.constants[word])
    assert said >= {"too close to call", "choose fan 1" if threshold == 0.5 else "choose fan 2"}


def test_repeated_studies_follow_one_another_and_miss_as_they_say():
    film = film_of(LESSON, repeat=1, size=400, seed=SEED).film
    u = np.random.default_rng(SEED).random((100, 400, 2))
    wins = (stats.expon.ppf(u[..., 0], scale=50) > stats.expon.ppf(u[..., 1], scale=25)).sum(axis=1)
    intervals = [stats.binomtest(won, 400).proportion_ci(method="wilson") for won in wins]
    missed = [not low <= 2 / 3 <= high for low, high in intervals]
    assert film.tables["studies"]["estimate"].tolist() == (wins / 400).tolist()
    assert film.tables["studies"]["missed"].tolist() == missed
    assert film.constants["misses"] == sum(missed)
    assert stats.binomtest(sum(missed), 100, 0.05).pvalue > LEVEL


def test_a_poor_source_is_confidently_wrong_and_randu_is_not():
    poor = film_of(LESSON, example="poor", threshold=0.65).film
    assert round(last(poor, "estimate"), 2) == 0.62
    assert "{second|" in poor.verdicts[last(poor, "verdict")]
    assert np.mean(poor.subject.x1) == pytest.approx(50, rel=0.02)
    randu = film_of(LESSON, example="poor", **{"lcg.a": 65539, "lcg.m": "2^31"}).film
    assert last(randu, "low") < 2 / 3 < last(randu, "high")


def test_the_numbers_in_the_reading():
    text = text_of(LESSON)
    p = Fraction(4, 100) / (Fraction(2, 100) + Fraction(4, 100))
    error = math.sqrt(p * (1 - p) / 50_000)
    found = estimate_probability(33_480, 50_000)
    for number in [
        f"{stats.expon.cdf(1):.0%} of fans",
        f"to be {p},",
        f"is {error:.6f}",
        f"estimate, {found.value}, is {(found.value - p) / error:.2f} standard",
        f"from 0 to {estimate_probability(0, 77).high:.4f}",
        f"u_1 = 1 - e^{{-2}} = {stats.expon.cdf(100, scale=50):.3f}",
        f"u_2 = 1 - e^{{-0.8}} = {stats.expon.cdf(20, scale=25):.3f}",
        f"= {integrate.quad(lambda t: math.exp(-t / 50 - t / 25), 0, np.inf)[0]:.1f}$ months",
        f"needs {draws_needed(0.01):,}",
        "from {:.0f} to {:.0f} is ordinary".format(*stats.binom(100, 0.05).interval(0.95)),
    ]:
        assert number in text


@pytest.mark.parametrize(
    ("step", "value"),
    [
        ("story", integrate.quad(lambda t: stats.expon.sf(t / 2) * stats.expon.pdf(t), 0, 99)[0]),
        ("error", stats.binom.std(350, 0.7) / 350),
        ("margin", (stats.norm.ppf(0.975) * stats.bernoulli.std(2 / 3) / 0.05) ** 2),
        ("plan", (stats.norm.ppf(0.975) * stats.bernoulli.std(0.5) / 0.01) ** 2),
    ],
)
def test_the_walks_answers(step, value):
    assert answer_of(LESSON, step) == pytest.approx(value, rel=1e-4)


@pytest.mark.parametrize("size", [1, 10, 400])
def test_the_histogram_of_estimates_has_a_brick_a_study_under_a_bell_of_the_same_area(size):
    film = film_of(LESSON, repeat=1, view="estimates", size=size, n=1, seed=SEED).film
    bricks, bell = film.tables["bricks"], film.tables["bell"]
    estimates, error = np.sort(film.tables["studies"]["estimate"]), math.sqrt(2 / 9 / size)
    assert np.all((bricks["lo"] < estimates) & (estimates < bricks["hi"]))
    assert len({*zip(bricks["lo"], bricks["below"], strict=True)}) == 100
    area = np.sum(bricks["hi"] - bricks["lo"])
    assert bell["height"] == pytest.approx(area * stats.norm.pdf(bell["x"], 2 / 3, error))
    assert film.constants["within_margin"] == np.sum(abs(estimates - 2 / 3) <= 1.96 * error)


def test_a_student_alone_is_told_whether_her_own_study_missed():
    fates = set()
    for seed in range(60):
        film = film_of(LESSON, repeat=1, size=20, n=20, seed=seed).film
        covered = last(film, "low") <= 2 / 3 <= last(film, "high")
        assert film.constants["own_fate"] == ("covers" if covered else "misses")
        fates.add(covered)
    assert fates == {True, False}
    assert not film_of(LESSON, repeat=1, n=1, seeds="1 2").film.constants["own_study"]


def test_the_shaded_part_of_fan_2s_density_is_the_exact_chance():
    curves = film_of(LESSON, n=1).film.tables["densities"]
    assert np.trapezoid(curves["outlasted"], curves["x"]) == pytest.approx(2 / 3, abs=0.002)


def test_the_close_call_goes_as_the_words_say():
    early, late = (film_of(LESSON, example="close", n=n).film for n in (100, 50_000))
    assert last(early, "low") < 0.5 < last(early, "high")
    assert last(late, "low") > 0.5


@pytest.mark.parametrize("level", [0.9, 0.95, 0.99])
def test_run_that_many_keeps_the_means_and_the_level(level):
    asked = {"fan1.mean": 30, "fan2.mean": 70, "plan": 1, "level": level, "repeat": 1, "size": 10}
    planned = film_of(LESSON, **asked)
    film = build(LESSON, Request(values=planned.settings.values, edits={"run": "1"})).film
    assert film.n == math.ceil((stats.norm.interval(level)[1] * 0.5 / 0.01) ** 2)
    assert f"{film.n:,} pairs" in control(planned, "needed")["text"]
    interval = stats.binomtest(last(film, "wins"), film.n).proportion_ci(level, "wilson")
    assert (last(film, "low"), last(film, "high")) == pytest.approx(interval)
    assert run_python(film.program())["interval"] == pytest.approx(interval)
    assert film.constants["exact"] == pytest.approx(0.3)
    assert film.constants["level"] == f"{level:.0%}"
    assert "{second|" in film.verdicts[last(film, "verdict")]


def test_repeated_studies_use_the_planned_level():
    studies = film_of(LESSON, plan=1, level=0.99, repeat=1, size=200).film.tables["studies"]
    interval = stats.binomtest(round(200 * studies["estimate"][0]), 200).proportion_ci(
        0.99, "wilson"
    )
    assert (studies["low"][0], studies["high"][0]) == pytest.approx(interval)


def test_a_plan_beyond_the_stage_says_so_and_cannot_be_run():
    done = film_of(LESSON, plan=1, margin=0.0001, n=10)
    assert "96,036,471 pairs. The stage stops at 1,000,000." in control(done, "needed")["text"]
    assert control(done, "run") is None
    assert build(LESSON, Request(values=done.settings.values, edits={"run": "1"})).film.n == 10


@pytest.mark.parametrize("key", ["margin", "guess", "level"])
@pytest.mark.parametrize("text", ["", "0", "1", "x", "1e400"])
def test_a_bad_plan_gets_a_message_beside_its_box(key, text):
    done = build(LESSON, Request(values={"plan": "1", "n": "10"}, edits={key: text}))
    assert (done.refused.key, done.held) == (key, {key: text})


def test_the_standard_errors_example_is_among_the_estimates_on_show():
    bricks = film_of(LESSON, repeat=1, view="estimates", size=350, n=350).film.tables["bricks"]
    assert "size=350&n=350" in text_of(LESSON)
    assert "wins 245 of 350 pairs" in text_of(LESSON)
    assert np.any((bricks["lo"] < 245 / 350) & (bricks["hi"] > 245 / 350))

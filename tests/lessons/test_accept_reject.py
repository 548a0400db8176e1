import math
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import sampling as s
from harness.presets import film_of
from lessons.accept_reject import EXAMPLES, LESSON
from lessons.scenes.rejection.film import Staging, rejection_film
from tests.fit import LEVEL, SEED, fits_continuous
from tests.programs import assert_results, run_python, run_r
from variate_lab.hosts.wire import pack
from variate_lab.inputs.typed import from_pdf, from_pmf
from variate_lab.stage.downsample import chosen
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.requests import Request, build, reply
from variate_lab.stage.walk.lessons import steps_of

READING = LESSON.reading("walk")


def edited(done, **edits):
    edits = {key.replace("_", "."): str(text) for key, text in edits.items()}
    return build(LESSON, Request(values=done.settings.values, edits=edits))


def best_for_rate(rate):
    return math.sqrt(2 / math.pi) * math.exp(rate * rate / 2) / rate


def test_the_reading_states_the_constants_that_the_stage_uses():
    for example, words, c in [
        ("three", "c = 3/2", 1.5),
        ("polynomial", "135/64 = 2.109375", 135 / 64),
        ("normal", "= 1.315489", math.sqrt(2 * math.e / math.pi)),
        ("normal-cauchy", "= 1.520347", math.sqrt(2 * math.pi / math.e)),
    ]:
        assert words in READING
        assert example == "three" or words.endswith(f"{c:.6f}")
        assert film_of(LESSON, example=example, n=1).film.subject.c == pytest.approx(c, rel=1e-12)
    assert f"{64 / 135:.1%} of the tries" in READING
    assert f"{1 / best_for_rate(1):.1%} of the tries" in READING


def test_the_readings_table_of_three_values():
    def row(start):
        line = next(line for line in READING.splitlines() if line.startswith(f"| {start}"))
        return [Fraction(cell) for cell in line.split("|")[2:-1]]

    p, q, c = np.array(row("Target $f")), np.array(row("Proposal $g")), Fraction(3, 2)
    assert row("Ratio") == list(p / q)
    assert row("Kept if proposed") == list(p / q / c)
    assert row("Proposed and kept") == list(p / c)
    bins = film_of(LESSON, example="three", n=1).film.tallies["outputs"].bins
    assert bins["joint"][1:-1] == pytest.approx((p / c).astype(float))


@pytest.mark.parametrize(
    ("example", "table", "exact"),
    [
        ("ride", "curves", lambda y: 4 * y * np.exp(-y)),
        ("normal", "curves", lambda y: stats.halfnorm.pdf(y) / stats.expon.pdf(y)),
        ("three", "columns", lambda _: [1, 3 / 2, 1 / 2]),
    ],
)
def test_the_ratio_is_drawn_up_to_c_for_the_same_tries(example, table, exact):
    film = film_of(LESSON, example=example, view="ratio", n=50).film
    drawn = film.tables[table]
    assert drawn["r"] == pytest.approx(exact(drawn["x"]))
    assert drawn["r"].max() == pytest.approx(film.subject.c, rel=1e-3)
    assert np.array_equal(film.subject.x, film_of(LESSON, example=example, n=50).film.subject.x)


@pytest.mark.parametrize("example", EXAMPLES)
def test_an_endless_ratio_leaves_the_picture_at_a_finite_height(example):
    tables = film_of(LESSON, example=example, view="ratio", n=1).film.tables
    assert np.isfinite(tables.get("curves", tables.get("columns"))["r"]).all()


@pytest.mark.parametrize("name", ["lid", "ratio", "best-rate"])
def test_about_ten_key_presses_reach_a_goal(name):
    (step,) = (step for step in steps_of(LESSON) if step.name == name)
    (goal,) = step.question.targets
    controls = film_of(LESSON, **step.beats[0].values).settings.controls
    slider = next(each for each in controls if each["key"] == goal.name)
    presses = round((goal.value - slider["number"]) / slider["step"])
    assert abs(presses) <= 12
    assert abs(slider["number"] + presses * slider["step"] - goal.value) <= goal.within


def test_c_follows_the_proposal_until_it_is_set_and_links_replay_both():
    done = film_of(LESSON, example="normal-rate", n=50)
    for rate in (0.3, 1, 1.6):
        done = edited(done, g_rate=rate)
        assert done.film.subject.c == pytest.approx(best_for_rate(rate), rel=1e-12)
        assert done.settings.values["c"] == "auto"
    held = edited(edited(done, c=2.5), g_rate=0.7)
    back = edited(held, c="auto")
    assert (held.film.subject.c, back.film.subject.c) == (2.5, pytest.approx(best_for_rate(0.7)))
    for state in (held, back):
        again = film_of(LESSON, **state.settings.values).film.subject
        assert again.c == state.film.subject.c
        assert np.array_equal(again.x, state.film.subject.x)
    assert np.array_equal(held.film.subject.u2, done.film.subject.u2)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({}, "at *y* = 0.25, so 2.109 is the smallest"),
        ({"c": "135/64"}, "is the smallest"),
        ({"example": "normal-cauchy"}, "at *y* = −1 and 1"),
        ({"example": "zero", "g.shape": 1}, "the target itself"),
        ({"c": "2.109"}, "The smallest *c* is 2.109375. Yours is a hair below"),
        ({"example": "normal-cauchy", "c": "1.520347"}, "is 1.5203469. Yours is a hair above"),
        ({"c": "2.1"}, "too small: *f* pokes through until *c* reaches 2.109"),
        ({"c": 3}, "42.2% more tries"),
        ({"c": 1.2}, "too small"),
        ({"example": "cauchy"}, "heavier right tail"),
        ({"example": "missed"}, "never gives"),
        ({"example": "pole"}, "near 0 the target grows"),
        ({"example": "zero"}, "falls to 0 near 0"),
        ({"example": "normal-rate", "g.rate": 6}, "too slow to watch"),
    ],
)
def test_the_verdict_says_what_c_does(values, words):
    assert words in film_of(LESSON, n=1, **values).film.verdicts[0]


def test_a_hopeless_c_is_refused_with_its_cost():
    done = edited(film_of(LESSON, example="cauchy", n=1), g_sd="1e15")
    assert "hopeless: each value would take about" in str(done.refused)


def test_the_normal_preset_is_normal():
    film = film_of(LESSON, example="normal", n=100_000, seed=SEED).film
    assert fits_continuous(film.subject.x, stats.norm.cdf)
    density = film.tables["density"]
    assert density["f"] == pytest.approx(stats.norm.pdf(density["x"]))


@pytest.mark.parametrize("c", ["auto", "0.9", "2"])
@pytest.mark.parametrize("example", EXAMPLES)
def test_the_sample_meets_the_exact_figures_and_curves(example, c):
    """180 checks in all, so each has a level that leaves them one of `LEVEL` together."""
    n, level = 30_000, LEVEL / 180
    film = film_of(LESSON, example=example, c=c, n=n, seed=SEED).film
    last = {name: chosen(column, np.array([n - 1]))[0] for name, column in film.draws.items()}

    def agrees(count, total, chance):
        tails = stats.binom.cdf(count, total, chance), stats.binom.sf(count - 1, total, chance)
        return 2 * min(tails) > level

    kept = len(film.subject.x)
    rate, wait, joint = (float(figure.exact) for figure in film.figures)
    assert (last["values"], last["share"], last["wait"]) == (kept, kept / n, n / kept)
    assert agrees(kept, n, rate)
    assert wait == pytest.approx(1 / rate, rel=0.002)
    assert agrees(round(last["joint"] * n), n, joint)
    for bar, chance in enumerate(film.tables["geometric"]["p"][:3], 1):
        assert agrees(np.sum(film.tallies["waits"].bin == bar), kept, chance)
    outputs = film.tallies["outputs"]
    bar = np.bincount(outputs.bin[outputs.bin > 0]).argmax()
    if "columns" in film.tables:
        chance = film.tables["columns"]["got"][bar - 1]
    else:
        low, high = outputs.bins["lo"][bar], outputs.bins["hi"][bar]
        curve, x = film.tables["density"], np.linspace(low, high, 200)
        chance = np.interp(x, curve["x"], curve["got"]).mean() * (high - low)
    assert agrees(np.sum(outputs.bin == bar), kept, chance)


@pytest.mark.parametrize("example", EXAMPLES)
def test_a_point_is_drawn_under_f_exactly_when_it_is_kept(example):
    film = film_of(LESSON, example=example, n=2000).film
    at = {name: chosen(column, np.arange(2000)) for name, column in film.draws.items()}
    assert np.array_equal(at["kept"], at["height"] <= at["f"])
    assert np.all(at["height"] <= at["roof"])
    assert np.array_equal(at["x"][at["kept"]], film.subject.x)
    assert np.all(np.abs(at["place"] - at["y"]) < 0.5)


CONTINUOUS = [
    s.Uniform(-1, 2),
    s.Normal(800, 1e-3),
    s.Cauchy(0, 1),
    s.Gamma(0.1, 1),
    s.Beta(0.5, 3),
    s.Pareto(0.5, 1),
    from_pdf("0.5 + 0.5 dnorm(x, 0.7312, 1e-5)", (0, 1)),
]
DISCRETE = [
    s.Bernoulli(1),
    s.Poisson(3),
    s.Poisson(1e5),
    from_pmf("1/k^2, k = 1, 2, ..."),
    s.Geometric(0.001),
    s.Binomial(300, 0.5),
    s.Discrete(np.sqrt(np.arange(200)), [1 / 200] * 200),
]


@pytest.mark.parametrize("family", [CONTINUOUS, DISCRETE], ids=["continuous", "discrete"])
def test_any_pair_gives_a_film_or_a_reason(family):
    for target in family:
        for proposal in family:
            pair = (target, proposal)
            lesson = Lesson(
                "", "", "", lambda st, p=pair: rejection_film(st, *p, Staging()), Path()
            )
            try:
                done = film_of(lesson, n=300)
            except s.InputError as error:
                assert target is not proposal
                assert "hopeless" in str(error)
            else:
                assert len(pack(reply(done, Request(scene=done.film.scene.name)))) < 300_000


def test_with_her_own_list_a_rejected_try_spends_no_sign():
    own = {"source": "list", "source.list": "0.95 0.5 0.8 0.2 0.7"}
    film = film_of(LESSON, example="normal", **own).film
    assert film.subject.kept.tolist() == [False, True]
    assert film.subject.x == pytest.approx([math.log(5)])
    assert chosen(film.draws["spent"], np.arange(2)).tolist() == [2, 5]


def test_her_own_numbers_are_spent_as_on_paper_on_stage_and_in_the_programs(tmp_path):
    u = [pow(16807, k, 2**31 - 1) / (2**31 - 1) for k in range(1, 301)]
    stream, by_hand = iter(u), []
    for _ in range(100):
        y = -math.log(1 - next(stream))
        if next(stream) <= math.exp(-((y - 1) ** 2) / 2):
            by_hand.append(-y if next(stream) < 0.5 else y)
    sources = [
        {"source": "lcg", "source.seed": 1},
        {"source": "list", "source.list": " ".join(f"{each:.10f}" for each in u)},
    ]
    films = [film_of(LESSON, example="normal", n=100, **source).film for source in sources]
    programs = [film.program() for film in films]
    for film, program, in_r in zip(films, programs, run_r(programs, tmp_path), strict=True):
        assert film.subject.x == pytest.approx(by_hand, abs=1e-6)
        assert_results(run_python(program), program)
        assert_results(in_r, program)

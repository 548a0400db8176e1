"""The lesson on the uniform source. `test_syllabus.py` checks the numbers in its reading."""

import numpy as np
import pytest
from scipy import integrate, stats

from harness.presets import answer_of, film_of, text_of
from lessons.uniform import LESSON
from lessons.uniform.triples import EDGE_ON, TILT, sum_density
from tests.fit import SEED, fits_continuous
from variate_lab.hosts.wire import pack
from variate_lab.stage.downsample import chosen
from variate_lab.stage.requests import Request, build, reply

LARGE = {"lcg.a": 6364136223846793005, "lcg.c": 2**64 - 1, "lcg.m": 2**64 - 59}


def film(example, **values):
    done = film_of(LESSON, example=example, **values)
    assert not done.settings.notices
    return done.film


def column(film, name, first=None):
    return chosen(film.draws[name], np.arange(first or film.n)).tolist()


@pytest.mark.parametrize(("a", "height"), [(-0.2, 0), (0, 0), (0.37, 0.37), (1, 1), (1.2, 1)])
def test_the_threshold_counts_the_draws_up_to_it(a, height):
    shown = film("density", a=a, n=500)
    hits = sum(u <= a for u in np.random.default_rng(7).random(500))
    assert shown.constants["chance"] == height
    assert (column(shown, "hits")[-1], column(shown, "share")[-1]) == (hits, hits / 500)


@pytest.mark.parametrize(("a", "b"), [(0.2, 0.7), (0.7, 0.2), (-0.2, 0.4), (0.2, 1.2), (0.5, 0.5)])
def test_two_thresholds_count_the_draws_between_them(a, b):
    shown = film("density", view="between", a=a, b=b, n=500)
    low, high = sorted([a, b])
    hits = sum(low < u <= high for u in np.random.default_rng(7).random(500))
    assert shown.constants["chance"] == pytest.approx(np.ptp(stats.uniform.cdf([a, b])))
    assert column(shown, "hits")[-1] == column(shown, "case").count(0) == hits


@pytest.mark.parametrize(
    ("step", "value"),
    [
        ("area", stats.uniform.cdf(0.7)),
        ("length", stats.uniform.cdf(0.7) - stats.uniform.cdf(0.2)),
        ("by-hand", stats.uniform(-2, 5).ppf(0.8)),
        ("next-state", (5 * 8 + 3) % 16),
        ("cube", EDGE_ON),
    ],
)
def test_the_answers_of_the_walk_through(step, value):
    assert answer_of(LESSON, step) == pytest.approx(value)


def test_the_short_cycle_of_the_walk_through():
    states = [3]
    while (state := (6 * states[-1] + 1) % 20) != 3:
        states.append(state)
    assert answer_of(LESSON, "short-cycle") == len(states)
    assert " → ".join(map(str, [*states, 3])) in text_of(LESSON)


@pytest.mark.parametrize(("a", "b"), [(-1, 2), (0.25, 1), (100, 250), (-1e6, -999_999.5)])
def test_stretched_draws_are_uniform_and_lie_in_their_bars(a, b):
    shown = film("stretch", seed=SEED, **{"d.low": a, "d.high": b})
    x, tally = shown.subject.x, shown.tallies["outputs"]
    assert fits_continuous(x, stats.uniform(a, b - a).cdf)
    assert np.all((tally.bins["lo"][tally.bin] <= x) & (x <= tally.bins["hi"][tally.bin]))
    assert shown.constants["left"] < min(a, 0) < max(b, 1) < shown.constants["right"]


def test_ends_in_the_wrong_order_are_refused():
    done = build(LESSON, Request(values={"example": "stretch"}, edits={"d.low": "3"}))
    assert (done.refused.key, done.held) == ("d.low", {"d.low": "3"})


@pytest.mark.parametrize("example", ["dial", "full-size"])
def test_large_states_reach_the_browser_with_every_digit(example):
    a, c, m = LARGE.values()
    state = 1
    states = [str(state := (a * state + c) % m) for _ in range(50)]
    assert column(film(example, n=50, **LARGE), "state") == states


def test_a_film_of_large_states_is_small():
    done = film_of(LESSON, example="full-size", n=200_000, at=123_457, **LARGE)
    assert len(pack(reply(done, Request(scene=done.film.scene.name)))) <= 300_000


def test_each_row_of_arithmetic_is_true_for_draws_and_for_the_what_if():
    shown = film("short-cycle", n=30)
    dragged = shown.what_ifs[0].along_x.rows
    assert len(dragged["old"]) == 20
    for rows in (dragged, {name: column(shown, name) for name in dragged}):
        for old, total, state, before, u in zip(
            *(rows[name] for name in ("old", "total", "state", "before", "u")), strict=True
        ):
            assert (total, int(state)) == (6 * int(old) + 1, total % 20)
            assert (before, u) == (int(old) / 20, int(state) / 20)


def test_the_verdict_turns_at_the_first_state_that_comes_twice():
    shown = film("short-cycle", n=8)
    assert column(shown, "state") == ["7", "3", "19", "15", "11", "7", "3", "19"]
    assert column(shown, "verdict") == [0, 0, 0, 0, 0, 1, 1, 1]
    assert shown.verdicts[1].startswith("Step 6 came back to the state 7.")
    assert "The same 5 states" in shown.verdicts[1]


def test_a_stuck_generator_and_an_endless_one_are_called_so():
    assert "stuck" in film("full-size", n=5, **{"lcg.seed": 0}).verdicts[1]
    endless = film("full-size", n=5, **{"lcg.m": "2^61-1"})
    assert endless.constants["period"] == "period too long to walk"
    assert column(endless, "verdict") == [0] * 5


def test_the_things_to_try_come_out_as_they_say():
    def period(example, key, value):
        return film(example, n=1, **{key: value}).subject.cycle.period

    assert [c for c in range(16) if period("dial", "lcg.c", c) == 16] == list(range(1, 16, 2))
    assert period("lattice", "lcg.a", 5) == period("lattice", "lcg.a", 129) == 256


def test_only_randu_has_the_planes_and_they_are_edge_on_at_the_stated_turn():
    def planes(triples):
        return len(np.unique((triples @ [9, -6, 1]).round(9)))

    shown = film("randu-triples", n=1000)
    assert planes(shown.subject["left"]) == column(shown, "planes")[-1] == 15
    assert planes(shown.subject["right"]) == 1000
    assert planes(film("randu-triples", n=1000, **{"lcg.a": 69069}).subject["left"]) > 900
    turn = np.radians(EDGE_ON)
    sight = [np.sin(turn) * np.cos(TILT), np.cos(turn) * np.cos(TILT), -np.sin(TILT)]
    assert np.dot(sight, [9, -6, 1]) == pytest.approx(0, abs=1e-12)


def test_each_seed_moves_its_own_cube():
    first = film("randu-triples", n=9).subject
    for key, moved, kept in [("seed", "right", "left"), ("lcg.seed", "left", "right")]:
        other = film("randu-triples", n=9, **{key: 3}).subject
        assert np.array_equal(other[kept], first[kept])
        assert not np.array_equal(other[moved], first[moved])


def test_the_line_is_the_density_of_independent_triples():
    at = np.linspace(-6, 10, 3201)
    cdf = integrate.cumulative_trapezoid(sum_density(at), at, initial=0)
    sums = np.random.default_rng(SEED).random((100_000, 3)) @ [9, -6, 1]
    assert cdf[-1] == pytest.approx(1)
    assert fits_continuous(sums, lambda x: np.interp(x, at, cdf))

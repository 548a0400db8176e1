"""The numbers that the walk-through of simulation states, by SciPy."""

import numpy as np
import pytest
from scipy import integrate, stats

from harness.presets import answer_of, film_of, text_of
from lessons.simulate import LESSON

SUM = stats.irwinhall(2)
POWER, FANS = stats.expon(scale=100), stats.gamma(2, scale=25)
STAGE_SEED = 7


@pytest.mark.parametrize(
    ("step", "value"),
    [
        ("event", SUM.sf(1.5)),
        ("given", integrate.quad(lambda x: stats.uniform.sf(1.5 - x), 0.5, 1)[0] / 0.5),
        ("mean", integrate.quad(lambda t: POWER.sf(t) * FANS.sf(t), 0, np.inf)[0]),
        ("trust", 100 * 10**2),
        ("log-area", stats.gumbel_l.pdf(np.log(2))),
    ],
)
def test_the_answers(step, value):
    assert answer_of(LESSON, step) == pytest.approx(value)


def test_the_answers_that_rest_on_the_draws_shown():
    u = np.random.default_rng(STAGE_SEED).random(200)
    x, y, z = stats.expon.ppf(u[3:6], scale=[100, 25, 25])
    assert answer_of(LESSON, "one-draw") == pytest.approx(min(x, y + z), abs=0.05)
    for mistake in (y + z, y, x + y + z):
        assert f"wrong: {mistake:.1f}" in text_of(LESSON)
    darts = 2 * u.reshape(100, 2) - 1
    assert answer_of(LESSON, "darts") == pytest.approx(4 * np.mean(np.hypot(*darts.T) <= 1))


def test_the_logarithms_draws_and_density_are_gumbels():
    film = film_of(LESSON, example="logarithm", n=200).film
    u = np.random.default_rng(STAGE_SEED).random(200)
    assert film.draws["y"] == pytest.approx(stats.gumbel_l.ppf(u))
    density = film.tables["density"]
    assert density["f"] == pytest.approx(stats.gumbel_l.pdf(density["x"]), rel=1e-6)


def test_each_slice_keeps_its_area_and_has_the_width_that_is_written():
    slices = film_of(LESSON, example="logarithm", n=1).film.tables["slices"]
    x, y, fx, fy, width = (slices[key].reshape(9, -1) for key in ("x", "y", "fx", "fy", "width_y"))
    chances = stats.expon.cdf(x[:, -1]) - stats.expon.cdf(x[:, 0])
    assert integrate.simpson(fx, x=x) == pytest.approx(chances, rel=1e-4)
    assert integrate.simpson(fy, x=y) == pytest.approx(chances, rel=1e-4)
    assert width[:, 0] == pytest.approx(y[:, -1] - y[:, 0])
    text = text_of(LESSON).replace("−", "-")
    for i in (0, -1):
        assert f"from {x[i, 0]:.1f} to {x[i, -1]:.1f}. Its $y$ runs from {y[i, 0]:.2f}" in text
        assert f"{y[i, -1]:.2f}, a width of {'about ' * -i}{width[i, 0]:.2f}" in text
    assert f"{stats.expon.pdf(2):.3f} high. It is squeezed to a width of {width[4, 0]:.1f}" in text


def test_the_tails_of_the_logarithm():
    assert stats.gumbel_l.cdf(-3) == pytest.approx(0.05, abs=0.002)
    assert stats.gumbel_l.sf(2) < 0.001
    assert np.exp([-3, 2]) == pytest.approx([0.05, 7.4], rel=0.005)


def test_most_machines_stop_within_50_months_and_a_few_pass_100():
    assert POWER.sf(50) * FANS.sf(50) < 0.5
    assert 0.01 < POWER.sf(100) * FANS.sf(100) < 0.05


def test_how_often_the_power_fails_first():
    first = integrate.quad(lambda t: POWER.pdf(t) * FANS.sf(t), 0, np.inf)[0]
    assert f"In about {first:.0%} of machines" in text_of(LESSON)

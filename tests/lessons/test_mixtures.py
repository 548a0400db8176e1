"""The chapter on mixtures: the stage's draws and curves, and the numbers in its reading."""

import math
import random

import numpy as np
import pytest
from scipy import integrate, stats

from harness.presets import answer_of, film_of, text_of
from lessons.sums import LESSON
from lessons.sums.mixture import Mixture
from sampling import Normal, check_draws, from_pdf
from tests.fit import SEED, fits_continuous
from variate_lab.stage.downsample import chosen

WHY = text_of(LESSON)


def film(**values):
    done = film_of(LESSON, example="mixture", seed=SEED, **values)
    assert not done.settings.notices
    return done.film


def moments(density):
    mean = integrate.quad(lambda x: x * density(x), -30, 30)[0]
    return mean, integrate.quad(lambda x: (x - mean) ** 2 * density(x), -30, 30)[0]


def test_the_readings_means_and_variances():
    mean, variance = moments(lambda x: 0.3 * stats.norm.pdf(x) + 0.7 * stats.norm.pdf(x, 4))
    assert answer_of(LESSON, "mixture-mean") == pytest.approx(mean)
    assert f"{variance + mean**2:g} - {mean:g}^2 = {variance:g}$" in WHY
    assert f"= {0.3**2 + 0.7**2:g}$, not {variance:g}" in WHY
    assert fits_continuous(film(method="add").draws["x"], stats.norm(mean, math.sqrt(0.58)).cdf)
    u1, u2 = np.random.default_rng(7).random(2)
    assert f"uniform, {u1:.3f}, falls" in WHY
    assert (
        f"{u2:.3f}, moves right to the cdf of part 2, and drops to {stats.norm.ppf(u2, 4):.2f}"
        in WHY
    )


@pytest.mark.parametrize("w", [0, 0.3, 1])
def test_the_exact_distribution_is_the_weighted_sum(w):
    mixture, a, b = Mixture(w, Normal(5, 0.5), Normal(-1, 2)), stats.norm(5, 0.5), stats.norm(-1, 2)
    u = np.array([1e-9, 0.01, 0.3, 0.7, 0.999])
    x = mixture.quantile(u)
    assert w * a.cdf(x) + (1 - w) * b.cdf(x) == pytest.approx(u, rel=1e-9)
    assert mixture.pdf(x) == pytest.approx(w * a.pdf(x) + (1 - w) * b.pdf(x))
    assert (mixture.mean, mixture.variance) == pytest.approx(moments(mixture.pdf))


def test_the_sliders_keep_the_uniforms_and_move_the_draws_and_curves():
    moved = film(n=500, weight=0.6, **{"d1.mean": -1, "d2.sd": 2})
    u1, u2 = np.random.default_rng(SEED).random((500, 2)).T
    parts = stats.norm(-1, 1), stats.norm(4, 2)
    assert moved.steps["part"].tolist() == (1 + (u1 > 0.6)).tolist()
    assert moved.draws["x"] == pytest.approx(np.where(u1 <= 0.6, *(p.ppf(u2) for p in parts)))
    curves = moved.tables["curves"]
    for i, part, weight in zip((1, 2), parts, (0.6, 0.4), strict=True):
        assert chosen(moved.draws[f"x{i}"], np.arange(500)) == pytest.approx(part.ppf(u2))
        x, cdf, density = (curves[name][curves["i"] == i] for name in "xFf")
        assert cdf == pytest.approx(part.cdf(x))
        assert density == pytest.approx(weight * part.pdf(x))


@pytest.mark.parametrize("method", ["pick", "add"])
def test_check_mine_passes_the_composition_and_fails_the_weighted_sum(method):
    made = film(method=method)
    assert check_draws(made.draws["x"], made.sampled.distribution).ok == (method == "pick")


def test_the_tasks_density_is_that_of_its_story():
    formula, source = "0.8 exp(-x) + 0.04 exp(-0.2x), x > 0", random.Random(SEED)
    times = [source.expovariate(1 if source.random() <= 0.8 else 0.2) for _ in range(20_000)]
    assert f"sampler: {formula}" in WHY
    assert fits_continuous(times, from_pdf(formula).cdf)

"""The first exercise of each kind, with its answers worked out afresh."""

from math import atan2, cos, e, exp, log, pi, sin, sqrt

import pytest
from scipy import stats

from harness.pin import KINDS
from variate_lab.stage.exercises import FormulaInU
from variate_lab.stage.exercises.exercise import exercise_of

RADIUS = sqrt(-2 * log(0.13))

# The answers for the seed 1, from the question's own numbers. A formula is taken at u = 0.3.
WORKED = {
    "uniform.chance": [0.8 - 0.65, 1 - 0.65],
    "uniform.stretch": [-4 + 9 * 0.9, 5 / 9],
    "uniform.formula": [4 + 6 * 0.3],
    "uniform.steps": [(7 * 20 + 6) % 32, (7 * 18 + 6) % 32 / 32],
    "uniform.period": [min(k for k in range(1, 28) if 14 * 8**k % 27 == 14)],
    "discrete.cuts": [7 / 15, 10 / 15, 13 / 15],
    "discrete.value": [40, 10],
    "discrete.poisson": [exp(-4) * (1 + 4 + 8)],
    "discrete.geometric": [stats.geom(0.2).ppf(0.85)],
    "discrete.predict": [1000 * (0.85 - 0.6)],
    "inversion.value": [-log(0.67) / 2.5],
    "inversion.formula": [9 * (-log(0.7)) ** (1 / 4)],
    "inversion.density": [1 - 0.7 ** (1 / 9)],
    "inversion.jump": [0.18 / 0.3 * 4, 4, 4],
    "inversion.predict": [1000 * (1 - exp(-((1.2 / 1.8) ** 1.5)))],
    "accept_reject.table": [0.2 / 0.05],
    "accept_reject.density": [18 / 4 / e],
    "accept_reject.keep": [1.6 * exp(-0.64) / (2.6 * 0.5 * exp(-0.4)), "Keep it"],
    "accept_reject.tries": [5000 * 2.3, (1.3 / 2.3) ** 4],
    "accept_reject.predict": [1 / (3 * 0.4), 0.3],
    "sums.binomial": [2],
    "sums.geometric": [5, 1],
    "sums.gamma": [-4 * log(0.16 * 0.41)],
    "sums.cost": [2000 * 40, 2000 / 0.2],
    "sums.predict": [4 / 1.25, 2 / 1.25],
    "sums.compose": [-log(0.51) / 2],
    "sums.mixture": [0.4 + 0.6 * 3, sqrt(1 + 0.4 * 0.6 * 2**2)],
    "box_muller.pair": [RADIUS, RADIUS * sin(1.66 * pi), RADIUS * cos(1.66 * pi)],
    "box_muller.scale": [-5 + 6 * 1.93],
    "box_muller.radius": [stats.rayleigh(scale=12.5).ppf(0.3)],
    "box_muller.backwards": [exp(-(0.81 + 0.49) / 2), atan2(0.9, -0.7) / (2 * pi)],
    "box_muller.predict": [stats.chi2(2).cdf(1.5)],
    "fan_lifetime.race": [-75 * log(0.15), -40 * log(0.62)],
    "fan_lifetime.predict": [60 / 90],
    "fan_lifetime.error": [0.565, sqrt(0.565 * 0.435 / 1000)],
    "fan_lifetime.decide": ["Choose fan 1"],
    "fan_lifetime.plan": [(stats.norm.ppf(0.975) / 0.004) ** 2 * 0.16 // 1 + 1],
    "simulate.table": [(18 + 2 + 12 + 21 + 30) / 5, 4 / 5],
    "simulate.predict": [stats.triang(0.5, scale=2).cdf(1.47)],
    "simulate.darts": [4 * 33 / 40, 4 * sqrt(33 * 7 / 40**3)],
    "simulate.mean": [21 / 20, stats.t(399).ppf(0.975) * 21 / 20],
    "simulate.more": [2000 * 4**2],
    "simulate.density": [sqrt(0.6), stats.weibull_min(0.5, scale=1 / 4).pdf(0.6)],
    "better_estimates.predict": [3**4 / 4],
    "better_estimates.mirror": [(0.55**4 + 0.45**4) / 2],
    "better_estimates.gain": [6 / 2 / 0.46],
    "better_estimates.control": [1.19 - 3.9 * (0.46 - 0.5)],
    "better_estimates.weight": [exp(-6) / (0.2 * exp(-1.2))],
    "arrivals.times": [-log(0.36 * 0.64 * 0.34) / 2],
    "arrivals.count": [exp(-7.5) * 7.5**5 / 120],
    "arrivals.waits": [3 + 5 + 3 + 5 - 9],
    "arrivals.predict": [1 / (1.25 - 0.66) - 1 / 1.25],
}


@pytest.mark.parametrize("name", WORKED)
def test_the_first_exercise_worked_afresh(name):
    parts = exercise_of(KINDS[name], 1).parts
    answers = [p.target.quantile(0.3) if isinstance(p, FormulaInU) else p.answer for p in parts]
    assert answers == [
        a if isinstance(a, str) else pytest.approx(a, rel=1e-9) for a in WORKED[name]
    ]

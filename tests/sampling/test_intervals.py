"""An interval is given only if the sample supports it. The slow sweep prints the docs' table.

A miss is a finite interval that doesn't hold the true mean. The draws are NumPy's own.
"""

import math

import numpy as np
import pytest
from scipy import stats

import sampling as s
from sampling.numerics import support
from tests.fit import LEVEL, SEED
from variate_lab.stage.parts.running import RunningMean

Z, UNIT, PAYOFF = s.Normal(0, 1), s.Uniform(0, 1), 1e6


def mean(draw):
    return lambda rng, n: s.estimate_mean(draw(rng, n))


def method(estimator, h, inputs, **options):
    def run(rng, n):
        return estimator(h, inputs, n, s.Uniforms(int(rng.integers(2**62))), **options).estimate()

    return run


def pareto(shape):
    return mean(lambda rng, n: 1 + rng.pareto(shape, n)), shape / (shape - 1)


def rare(estimator, payoff=PAYOFF, **options):
    """An event of chance 0.001, which is never, seldom or often seen as n grows."""
    return method(estimator, lambda u: payoff * (u > 0.999), UNIT, **options), payoff / 1000


HARD = {
    "A payoff of 10⁶ with chance 0.001": rare(s.monte_carlo),
    "The same, antithetic": rare(s.antithetic_variates),
    "The same, with a control": rare(s.control_variates),
    "A probability of 0.001": (method(s.monte_carlo, lambda u: u > 0.999, UNIT), 0.001),
    "Cauchy, against its centre": (mean(lambda rng, n: rng.standard_cauchy(n)), 0),
    "Pareto(1.2)": pareto(1.2),
    "Pareto(1.5)": pareto(1.5),
    "∫ sin(x)/x to ∞": (
        method(s.monte_carlo, lambda u: np.sin(u / (1 - u)) / (u * (1 - u)), UNIT),
        math.pi / 2,
    ),
    "eˣ with a fitted slope": (method(s.control_variates, np.exp, UNIT), math.e - 1),
}
BORDERLINE = {"Pareto(1.8)": pareto(1.8), "Pareto(2)": pareto(2), "Pareto(3)": pareto(3)}
ORDINARY = {
    "Lognormal(0, 1)": (mean(lambda rng, n: rng.lognormal(size=n)), math.exp(0.5)),
    "Exponential": (mean(lambda rng, n: rng.exponential(size=n)), 1),
    "Poisson(1)": (mean(lambda rng, n: rng.poisson(1, n)), 1),
    "Normal": (mean(lambda rng, n: rng.normal(size=n)), 0),
    "A probability of 0.1": (lambda rng, n: s.estimate_probability(rng.binomial(n, 0.1), n), 0.1),
}
CASES = HARD | BORDERLINE | ORDINARY


def tally(case, n, runs):
    """How many runs gave a finite interval, and how many missed."""
    (run, truth), rng = CASES[case], np.random.default_rng([SEED, n])
    found = [run(rng, n) for _ in range(runs)]
    assert all(bool(each.why) == math.isinf(each.high) for each in found)
    return sum(not f.why for f in found), sum(not f.low <= truth <= f.high for f in found)


def at_most(count, runs, share):
    return stats.binomtest(count, runs, share, alternative="greater").pvalue > LEVEL


@pytest.mark.parametrize("n", [10, 100, 1000])
@pytest.mark.parametrize("case", HARD)
def test_a_hard_case_is_missed_one_time_in_twenty_at_most(case, n):
    assert at_most(tally(case, n, 300)[1], 300, 0.05)


@pytest.mark.parametrize(
    ("case", "n"),
    [("Lognormal(0, 1)", 2000), ("Exponential", 200), ("Poisson(1)", 100), ("Normal", 50)],
)
def test_an_ordinary_mean_keeps_an_honest_interval(case, n):
    finite, missed = tally(case, n, 400)
    assert at_most(400 - finite, 400, 0.05)
    assert stats.binomtest(missed, finite, 0.05).pvalue > LEVEL


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES)
def test_the_sweep(case):
    runs, cells = 2000, []
    for n in (5, 10, 30, 100, 300, 1000, 10_000, 30_000):
        finite, missed = tally(case, n, runs)
        # Student's interval itself misses 6% of a skewed mean's runs at a few hundred draws.
        share = 0.05 if case in HARD else 0.06 if case in ORDINARY else 0.07
        cells.append(f"{100 * missed / runs:.1f} ({100 * finite / runs:.0f})")
        assert at_most(missed, runs, share), n
    print(f"\n| {case} | {' | '.join(cells)} |")


@pytest.mark.parametrize(
    ("estimator", "h", "options"),
    [
        (s.monte_carlo, lambda z: PAYOFF * (z > 4), {}),
        (s.antithetic_variates, lambda z: z > 4, {}),
        (s.control_variates, lambda z: z > 4, {}),
        (s.control_variates, lambda z: PAYOFF * (z > 4), {"slope": 1}),
    ],
)
def test_an_event_that_was_never_or_seldom_seen_gives_no_interval(estimator, h, options):
    for seed in range(10):
        found = estimator(h, Z, 10_000, s.Uniforms(seed), **options).estimate()
        assert (found.low, found.high) == (-math.inf, math.inf)
        assert found.why in (support.ALL_EQUAL, support.LOPSIDED)


def test_rounding_error_is_no_spread():
    found = s.antithetic_variates(np.sin, s.Uniform(0, 2 * math.pi), 500, s.Uniforms(SEED))
    assert found.estimate().why == s.estimate_mean([0.1 + 0.2, 0.3] * 50).why == support.ALL_EQUAL


def test_the_rule_ignores_order_shift_and_scale():
    rng = np.random.default_rng(SEED)
    for n in rng.integers(30, 3000, 100):
        x = rng.pareto(2.2, n)
        alike = [x, np.sort(x), np.sort(x)[::-1], 1e6 - x, 1e-200 * x]
        assert len({s.estimate_mean(each).why for each in alike}) == 1


def test_a_running_mean_is_the_estimate_from_the_draws_so_far():
    rng = np.random.default_rng(SEED)
    x, counted, rows = rng.lognormal(size=1500), rng.random(1500) < 0.6, np.arange(20, 1500, 7)
    running = RunningMean(x, counted)(rows)
    assert {*running.why} == {"", support.TOO_FEW, support.LOPSIDED}
    for i, row in enumerate(rows + 1):
        found = s.estimate_mean(x[:row][counted[:row]])
        assert (running.why[i], running.high[i]) == (found.why, pytest.approx(found.high))


def test_a_known_variance_can_withhold_an_interval():
    x, last = np.random.default_rng(SEED).normal(size=500), np.array([499])
    whys = [RunningMean(x, variance=known)(last).why[0] for known in (1, 3, math.inf)]
    assert whys == ["", support.TOO_CALM, support.INFINITE]

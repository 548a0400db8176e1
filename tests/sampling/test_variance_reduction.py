"""The four estimators of a mean: their terms, their variances and their intervals' coverage."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

import sampling as s
from tests.fit import LEVEL, SEED

UNIT, Z, WAIT = s.Uniform(0, 1), s.Normal(0, 1), s.Exponential(1)
FANS = [s.Exponential(0.02), s.Exponential(0.04)]
AREA, TAIL = math.e - 1, stats.norm.sf(4)
DIFFERENCE = (np.subtract, 25)


def beyond(z):
    return z > 4


# The call, the exact mean, and a term's variance.
CASES = {
    "plain": (lambda *a: s.monte_carlo(np.exp, UNIT, *a), AREA, 0.242036),
    "mirrored": (lambda *a: s.antithetic_variates(np.exp, UNIT, *a), AREA, 0.003912),
    "fitted slope": (lambda *a: s.control_variates(np.exp, UNIT, *a), AREA, 0.003940),
    "no slope": (lambda *a: s.control_variates(np.exp, UNIT, *a, slope=0), AREA, 0.242036),
    "plain fans": (lambda *a: s.monte_carlo(np.greater, FANS, *a), 2 / 3, 2 / 9),
    "mirrored fans": (lambda *a: s.antithetic_variates(np.greater, FANS, *a), 2 / 3, 1 / 18),
    "controlled fans": (
        lambda *a: s.control_variates(np.greater, FANS, *a, control=DIFFERENCE),
        2 / 3,
        2 / 9 - (50 * 2 / 3 - 25 * 2 / 3) ** 2 / (50**2 + 25**2),
    ),
    "tail": (lambda *a: s.importance_sampling(beyond, Z, s.Normal(4, 1), *a), TAIL, 4.52495e-9),
    "wait": (lambda *a: s.importance_sampling(abs, WAIT, s.Exponential(0.5), *a), 1, 5 / 27),
    "counts": (
        lambda *a: s.importance_sampling(abs, s.Bernoulli(0.1), s.Bernoulli(0.4), *a),
        0.1,
        0.4 * 0.6 / 4**2,
    ),
}


@pytest.mark.parametrize("level", [0.8, 0.95])
@pytest.mark.parametrize("case", CASES)
def test_intervals_cover_as_often_as_they_say(case, level):
    run, exact, _ = CASES[case]
    uniforms = s.Uniforms(SEED)
    found = [run(1000, uniforms).estimate(level) for _ in range(500)]
    covered = sum(each.low <= exact <= each.high for each in found)
    assert stats.binomtest(covered, len(found), level).pvalue > LEVEL


@pytest.mark.parametrize("case", CASES)
def test_a_term_has_the_stated_variance(case):
    run, exact, variance = CASES[case]
    squares = (run(200_000, s.Uniforms(SEED)).y - exact) ** 2
    assert stats.ttest_1samp(squares, variance).pvalue > LEVEL


def test_terms_by_hand():
    def frame(method, *given, **options):
        return method(np.square, *given, 1, s.Uniforms.scripted([0.25]), **options).to_frame()

    line = s.Uniform(0, 4)
    assert frame(s.monte_carlo, line).loc[1].to_dict() == {"u": 0.25, "x": 1, "y": 1}
    assert frame(s.antithetic_variates, line).loc[1].tolist() == [0.25, 1, 3, 1, 9, 5]
    assert frame(s.control_variates, line, slope=3).loc[1].tolist() == [0.25, 1, 1, 1, 4]
    assert frame(s.importance_sampling, line, s.Uniform(0, 8)).loc[1].tolist() == [0.25, 2, 4, 2, 8]


def test_several_inputs_take_consecutive_uniforms_and_a_column_each():
    frame = s.antithetic_variates(np.greater, FANS, 3, s.Uniforms(SEED)).to_frame()
    u = np.random.default_rng(SEED).random((3, 2))
    np.testing.assert_array_equal(frame[["u1", "u2"]], u)
    np.testing.assert_allclose(frame[["mirror1", "mirror2"]], stats.expon.isf(u, scale=[50, 25]))


def test_the_fitted_slope_is_the_least_squares_one():
    run = s.control_variates(np.exp, UNIT, 50, s.Uniforms(SEED))
    line = stats.linregress(run.x, run.h)
    assert (run.slope, run.estimate().value) == pytest.approx(
        (line.slope, line.intercept + line.slope / 2)
    )


def test_no_hit_still_gives_an_interval():
    found = s.monte_carlo(beyond, Z, 100, s.Uniforms(SEED)).estimate()
    assert found.value == 0 < TAIL < found.high


def test_the_mirror_of_zero_is_finite():
    assert np.isfinite(s.antithetic_variates(abs, WAIT, 1, s.Uniforms.scripted([0])).y).all()


def test_a_proposal_may_leave_out_what_h_ignores():
    found = s.importance_sampling(
        lambda x: x > 3, s.Uniform(0, 4), s.Uniform(3, 4), 9, s.Uniforms(1)
    )
    assert found.estimate().value == pytest.approx(integrate.quad(stats.uniform(0, 4).pdf, 3, 4)[0])


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda u: s.monte_carlo(np.log, Z, 9, u), "undefined or infinite at -"),
        (lambda u: s.monte_carlo("x", Z, 9, u), "must be a function"),
        (lambda u: s.monte_carlo(lambda x: x[:2], Z, 9, u), "one number for each"),
        (lambda u: s.monte_carlo(abs, [], 9, u), "list of distributions"),
        (lambda u: s.monte_carlo(abs, Z, -1, u), "whole number"),
        (lambda u: s.monte_carlo(abs, Z, 1, u).estimate(), "at least two"),
        (lambda u: s.control_variates(abs, s.Cauchy(0, 1), 9, u), "control="),
        (lambda u: s.control_variates(np.add, FANS, 9, u), "control="),
        (lambda u: s.control_variates(abs, Z, 9, u, slope=math.nan), "slope"),
        (lambda u: s.importance_sampling(abs, Z, WAIT, 9, u), "never draws"),
        (lambda u: s.importance_sampling(abs, Z, s.Poisson(1), 9, u), "continuous"),
    ],
)
def test_bad_input_gets_a_message(call, words):
    with pytest.raises(s.InputError, match=words):
        call(s.Uniforms(SEED))

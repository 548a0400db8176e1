"""Each faulty sampler gives the wrong outcome that its text states, and its twin the right one."""

import math
from importlib import import_module

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from harness.presets import named
from lessons.course import LESSONS, START
from tests.fit import LEVEL, fits_continuous, fits_discrete
from variate_lab.stage.mistakes import mistakes_of
from variate_lab.stage.mistakes.comparison import body_of

NUMBERED = [lesson for lesson in LESSONS if lesson.number]


def samples(topic, title):
    comparison = import_module(f"lessons.{topic}.mistakes").COMPARISONS[title]
    return comparison.sample(comparison.right), comparison.sample(comparison.wrong)


def fits_table(x, values, probabilities):
    counts = [np.sum(x == value) for value in values]
    return stats.chisquare(counts, np.multiply(probabilities, len(x))).pvalue > LEVEL


def hump(y):
    return stats.beta(2, 4).pdf(y)


@pytest.mark.parametrize("lesson", NUMBERED, ids=named)
def test_a_numbered_lesson_has_mistakes_and_shows_every_comparison(lesson):
    found = mistakes_of(lesson)
    trials = import_module(f"lessons.{lesson.path}.mistakes").COMPARISONS
    assert found
    assert [mistake.title for mistake in found] == list(trials)
    for mistake in found:
        assert mistake.question.strip().endswith("?")
        assert len(set(mistake.options)) == 3
        assert mistake.explanation.strip()
        right, wrong = mistake.comparison.outcomes
        assert right.words != wrong.words
        for sampler in (mistake.comparison.right, mistake.comparison.wrong):
            assert max(map(len, body_of(sampler).splitlines())) <= 35  # a phone's width
            assert mistake.comparison.picture(mistake.comparison.sample(sampler)).to_dict(
                validate=True
            )


def test_a_page_without_mistakes_has_none():
    assert mistakes_of(START) == ()


def test_seeding_again_repeats_one_value():
    right, wrong = samples("uniform", "Seeding again before every draw")
    assert fits_continuous(right, stats.uniform.cdf)
    assert set(wrong) == {right[0]}


def test_bare_probabilities_make_the_rarest_value_the_commonest():
    right, wrong = samples("discrete", "Comparing u with the probabilities")
    assert fits_table(right, [1, 2, 3], [2 / 6, 3 / 6, 1 / 6])
    assert fits_table(wrong, [1, 2, 3], [2 / 6, 1 / 6, 3 / 6])


def test_the_slipped_poisson_cut_swaps_two_and_three():
    right, wrong = samples("discrete", "One slip in a Poisson cut")
    assert fits_discrete(right, stats.poisson(1))
    assert not fits_discrete(wrong, stats.poisson(1))
    assert fits_discrete(np.select([wrong == 2, wrong == 3], [3, 2], wrong), stats.poisson(1))
    u = np.random.default_rng(7).random(len(right))
    np.testing.assert_array_equal(right != wrong, (u > 0.797072) & (u <= 0.919699))
    assert [round((2 + 1 / k) / math.e, 6) for k in (6, 2)] == [0.797072, 0.919699]


def test_the_cdf_of_u_stays_below_0_632_and_slopes_upward():
    right, wrong = samples("inversion", "Putting u into the cdf")
    assert fits_continuous(right, stats.expon.cdf)
    assert fits_continuous(wrong, lambda x: -np.log1p(-x))  # the density 1/(1 − x)
    assert wrong.max() == pytest.approx(0.632, abs=0.0005)


def test_the_density_of_u_stays_between_0_368_and_1():
    _, wrong = samples("inversion", "Putting u into the density")
    assert fits_continuous(wrong, stats.loguniform(1 / math.e, 1).cdf)
    assert (wrong.min(), wrong.max()) == pytest.approx((0.368, 1), abs=0.0005)


def test_heights_pass_1_and_add_up_to_10():
    right, wrong = samples("inversion", "Reading a bar's height as a probability")
    first = stats.expon(scale=1 / 4).cdf(0.1)
    assert round(first, 2) == 0.33
    assert stats.binomtest(round(right[0] * 10_000), 10_000, first).pvalue > LEVEL
    assert right.sum() == pytest.approx(1)
    assert wrong == pytest.approx(10 * right)


def test_a_small_c_gives_the_lower_of_the_two_curves():
    right, wrong = samples("accept_reject", "A c that is too small")
    y = np.linspace(0, 1, 20_001)
    area = integrate.cumulative_trapezoid(np.minimum(hump(y), 1), y, initial=0)
    assert fits_continuous(right, stats.beta(2, 4).cdf)
    assert not fits_continuous(wrong, stats.beta(2, 4).cdf)
    assert fits_continuous(wrong, lambda x: np.interp(x, y, area / area[-1]))


def test_a_fixed_threshold_gives_the_proposal_on_one_stretch():
    _, wrong = samples("accept_reject", "No second uniform")
    low, high = (optimize.brentq(lambda y: hump(y) - 135 / 128, 0.25, end) for end in (0, 1))
    assert low <= wrong.min() < wrong.max() <= high
    assert fits_continuous(wrong, stats.uniform(low, high - low).cdf)


def test_trials_that_share_a_uniform_give_all_or_nothing():
    right, wrong = samples("sums", "One uniform for all the trials")
    assert fits_discrete(right, stats.binom(5, 0.4))
    assert fits_table(wrong, [0, 5], [0.6, 0.4])
    assert (stats.binom(5, 0.4).var(), 25 * stats.bernoulli(0.4).var()) == pytest.approx((1.2, 6))


def test_a_tripled_wait_is_exponential():
    right, wrong = samples("sums", "Multiplying in place of adding")
    assert fits_continuous(right, stats.gamma(3).cdf)
    assert fits_continuous(wrong, stats.expon(scale=3).cdf)


def test_a_weighted_sum_is_one_narrow_normal():
    right, wrong = samples("sums", "Adding the parts of a mixture")
    assert fits_continuous(right, lambda x: 0.3 * stats.norm.cdf(x) + 0.7 * stats.norm.cdf(x, 4))
    assert fits_continuous(wrong, stats.norm(2.8, math.sqrt(0.58)).cdf)


def test_the_variance_as_sigma_gives_variance_16():
    right, wrong = samples("box_muller", "The variance in place of σ")
    assert fits_continuous(right, stats.norm(10, 2).cdf)
    assert fits_continuous(wrong, stats.norm(10, 4).cdf)


def test_the_early_bracket_spoils_only_z2():
    right, wrong = samples("box_muller", "A bracket closed too early")
    assert all(fits_continuous(z, stats.norm.cdf) for z in (*right, wrong[0]))
    assert wrong[1].min() > 0


def test_one_uniform_twice_gives_a_spiral():
    _, (z1, z2) = samples("box_muller", "The same uniform twice")
    turn = np.arctan2(z1, z2) / (2 * np.pi) % 1
    np.testing.assert_allclose(np.hypot(z1, z2), np.sqrt(-2 * np.log(turn)))
    assert fits_continuous(turn, stats.uniform.cdf)
    assert not any(fits_continuous(z, stats.norm.cdf) for z in (z1, z2))


def test_the_mean_as_rate_is_off_by_its_square():
    right, wrong = samples("fan_lifetime", "Mixing up the rate and the mean")
    assert fits_continuous(right, stats.expon(scale=50).cdf)
    np.testing.assert_allclose(right / wrong, 2500)
    assert round(0.02 * 365.25 / 12 * 24) == 15


def test_ten_times_the_pairs_divide_the_error_by_root_ten():
    right, wrong = samples("fan_lifetime", "Ten times the pairs for a tenth of the error")
    errors = [stats.binom(pairs, 2 / 3).std() / pairs for pairs in (100, 1000, 10_000)]
    assert [f"{error:.2g}" for error in errors] == ["0.047", "0.015", "0.0047"]
    for estimates, error in [(wrong, errors[1]), (right, errors[2])]:
        low, high = stats.chi2(len(estimates)).interval(1 - LEVEL)
        assert low < np.sum(((estimates - 2 / 3) / error) ** 2) < high


def test_a_shared_uniform_doubles_the_chance_of_a_long_wait():
    right, wrong = samples("simulate", "One uniform for two inputs")
    triangle, flat = stats.triang(0.5, 0, 20), stats.uniform(0, 20)
    assert fits_continuous(right, triangle.cdf)
    assert fits_continuous(wrong, flat.cdf)
    assert (triangle.sf(15), flat.sf(15)) == (1 / 8, 1 / 4)


def test_a_fresh_uniform_loses_the_mirrors_gain():
    right, wrong = samples("better_estimates", "Mirroring a fresh uniform")
    plain = stats.loguniform(1, math.e).std() / 10
    paired = math.sqrt(
        stats.uniform.expect(lambda u: (np.exp(u) + np.exp(1 - u) - 2 * (math.e - 1)) ** 2) / 200
    )
    assert (round(paired, 3), round(plain, 3), round(plain / paired, 1)) == (0.009, 0.049, 5.6)
    assert fits_continuous(right, stats.norm(math.e - 1, paired).cdf)
    assert fits_continuous(wrong, stats.norm(math.e - 1, plain).cdf)


def test_a_pair_counted_twice_claims_plain_samplings_error():
    right, wrong = samples("better_estimates", "Counting a pair as two draws")
    assert fits_continuous(right, stats.norm.cdf)
    assert fits_continuous(wrong, stats.norm(0, 30.93**-0.5).cdf)  # the mirror's gain


def test_draws_without_weights_give_the_proposals_mean():
    right, wrong = samples("better_estimates", "Leaving out the weights")
    assert stats.ttest_1samp(right, 1).pvalue > LEVEL
    assert fits_continuous(wrong, stats.gamma(100, scale=2 / 100).cdf)

"""How typed answers are judged."""

import math

import altair as alt
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import sampling as s
from tests.fit import LEVEL
from variate_lab.hosts.streamlit.exercises_practice import all_kinds
from variate_lab.stage.exercises import Exercise, FormulaInU, Mistake, Number, choice
from variate_lab.stage.exercises.attempt import Attempt
from variate_lab.stage.exercises.chart import check_chart
from variate_lab.stage.exercises.exercise import exercise_of
from variate_lab.stage.exercises.formula_check import DRAWS

KINDS = {kind.name: kind for kind in all_kinds()}
WAIT = FormulaInU("x", s.Exponential(3), "-ln(1-u)/3", [Mistake("-3ln(1-u)", "rate for mean")])


@pytest.mark.parametrize(
    ("answer", "typed", "mark"),
    [
        *((135 / 64, text, "right") for text in ("135/64", "2.11", "2,109", "c = 135/64 ≈ 2.1")),
        *((math.log(4 / 3), text, "right") for text in ("ln(4/3)", "−ln(0,75)", ".288")),
        *((0.25, text, "right") for text in ("0,25", "25%", " 1/4 ", "2.5e-1")),
        *((2401, text, "right") for text in ("2,401", "2 401", "2400", "1.96^2/4/0.02^2")),
        (2, "2.02", "right"),
        (2, "2.021", "wrong"),
        (2, "-2", "wrong"),
        *((2, text, "unread") for text in ("", "x =", "1/0", "two", "(2", "9^9^9^9", "2" * 300)),
    ],
)
def test_a_number_as_people_type_it(answer, typed, mark):
    assert Number("x", answer).judge(typed).mark == mark


def test_a_whole_number_must_be_exact_and_a_near_miss_is_told_so():
    assert Number("x", 200, exact=True).judge("201").mark == "wrong"
    assert "close" in Number("x", 200).judge("204").words


def test_a_mistake_that_is_too_near_makes_a_part_unfair():
    assert Number("x", 1, [Mistake(1.1, "")]).fair
    assert not Number("x", 1, [Mistake(1.02, "")]).fair
    assert not Number("x", 1, [Mistake(2, ""), Mistake(2.01, "")]).fair
    assert not Number("x", 1, [Mistake(math.nan, "")]).fair
    assert WAIT.fair
    assert not FormulaInU("x", s.Exponential(1), "-ln(1-u)", [Mistake("-ln(u)", "")]).fair


@pytest.mark.parametrize(
    ("typed", "mark"),
    [
        ("ln(1/(1-u))/3", "right"),
        ("F^-1(u) = -0.333 log(1 - U)", "right"),
        (r"-\frac{1}{3}\ln(1-u)", "right"),
        ("-ln((1-u)^(1/3))", "right"),
        ("-ln(u)/3", "valid"),
        ("-ln(|2u - 1|)/3", "valid"),
        ("-ln(1-u)/3.2", "wrong"),
        ("-ln(1-u)/3 + 0.02", "wrong"),
        ("min(-ln(1-u)/3, 2)", "wrong"),
        ("min(-ln(u)/3, 2)", "wrong"),
        ("ln(u-1)", "wrong"),
        ("1e308 * (2u - 1) * 1.7", "wrong"),
        ("7", "wrong"),
        ("-ln(1-x)/3", "unread"),
    ],
)
def test_a_formula_is_judged_by_its_values(typed, mark):
    verdict = WAIT.judge(typed)
    assert verdict.mark == mark
    assert (verdict.check is not None) == (mark in ("valid", "wrong"))
    if verdict.check:
        alt.LayerChart.from_dict(check_chart(verdict.check))


def test_any_generator_can_be_allowed_and_a_mistake_is_known_in_either_direction():
    free = FormulaInU("x", WAIT.target, WAIT.answer, any_generator=True)
    assert free.judge("-ln(u)/3").mark == "right"
    assert WAIT.judge("-3 ln(u)").words == "rate for mean"


def test_a_wrong_formula_is_really_run():
    check = WAIT.judge("-3ln(1-u)").check
    counts = np.round(check.heights * np.diff(check.edges) * DRAWS)
    assert counts.sum() + check.above == DRAWS
    expected = np.diff([*stats.expon(scale=3).cdf(check.edges), 1]) * DRAWS
    possible = expected > 0
    observed = np.append(counts, check.above)
    assert stats.chisquare(observed[possible], expected[possible]).pvalue > LEVEL
    np.testing.assert_allclose(check.density, stats.expon(scale=1 / 3).pdf(check.x))
    assert f"{check.above:,} fell right" in check.caption
    assert "10,000 gave no number" in WAIT.judge("ln(u - 1)").check.caption


PIECES = [
    "u",
    "1",
    "0",
    "1e300",
    "-",
    "+",
    "/",
    "^",
    "(",
    ")",
    "ln",
    "sqrt",
    "!",
    "=",
    "<",
    ",",
    "$",
]


@given(st.one_of(st.text(max_size=30), st.lists(st.sampled_from(PIECES), max_size=9).map("".join)))
def test_any_text_gets_a_verdict(typed):
    for part in (WAIT, Number("x", 500), choice("x", "a", {"a": "", "b": "no"})):
        verdict = part.judge(typed)
        assert "$" not in verdict.read_as
        assert verdict.words or verdict.mark != "unread"


def test_an_attempt_earns_its_outcomes():
    exercise = Exercise("", [Number("a", 1), Number("b", 2)], "", "")
    attempt = Attempt()
    assert attempt.check(exercise, ["1", ""], begun=False) is None
    assert attempt.check(exercise, ["1", "3"], begun=False) == "tried"
    assert [attempt.help(), attempt.help()] == ["tried", "shown"]
    assert attempt.check(exercise, ["1", "2"], begun=True) == "helped"
    assert Attempt().check(exercise, ["1", "2"], begun=False) == "solved"


@pytest.mark.parametrize(
    ("answer", "typed"),
    [
        *((0.7797, text) for text in ("7,797/10,000", "7 797/10 000", "7{,}797/10{,}000")),
        *((10_000, text) for text in ("2,000/0.2", "2,000/0,2", "10,000 uniforms")),
        *((0.235, text) for text in ("9.4/sqrt(1,600)", "9,4/√1,600", "23.5 percent")),
        *((142.3, text) for text in ("142.3 months", "~142", "about 142 Months.", "x ≈ 142,3")),
        *((2.06, text) for text in ("±2.06", "+/- 2.06", "± 2.06 months", "max(1,600)/291")),
        *((38416, text) for text in ("n ≥ 38416", "n >= 38,416 pairs", "at least 38416")),
        *((11_500, text) for text in ("5000 x 2.3", "5,000x2.3 tries", "5000 X (1 + 1.3)")),
        *((2.109, text) for text in ("4,218/2", "2 x sqrt(1.112)")),
    ],
)
def test_an_answer_as_it_is_written_on_paper(answer, typed):
    assert Number("x", answer).judge(typed).mark == "right"


@pytest.mark.parametrize("typed", ["12 years", "12 thousand", "12 ± 3", "months", "12 x", "~"])
def test_words_that_could_change_a_number_are_not_dropped(typed):
    assert Number("x", 12).judge(typed).mark == "unread"


@given(st.integers(1, 10**7), st.integers(1, 10**7))
def test_whole_numbers_copied_with_their_commas_divide_rightly(above, below):
    assert Number("x", above / below).judge(f"{above:,}/{below:,}").mark == "right"


@pytest.mark.parametrize(
    ("part", "typed", "outcome"),
    [
        (Number("x", math.exp(-0.5)), "e^-1/2", None),
        (Number("x", math.pi / 2), "1/2pi", None),
        (Number("x", 3), "1,500/1,200", None),
        (FormulaInU("x", s.Beta(3, 1), "u^(1/3)"), "u^1/3", None),
        (Number("x", 3), "log(2)", "tried"),
        (Number("x", 3000), "2,500", "tried"),
        (Number("x", 3), "1500/1200", "tried"),
    ],
)
def test_only_an_answer_that_is_surely_wrong_costs_a_try(part, typed, outcome):
    attempt = Attempt()
    assert attempt.check(Exercise("", [part], "", ""), [typed], begun=False) == outcome
    assert bool(attempt.verdicts[0].doubt) == (outcome is None)


def test_an_answer_may_use_the_symbols_of_its_question():
    first, second = exercise_of(KINDS["fan_lifetime.race"], 1).parts
    for part, typed in ((first, "-75 ln(1 - u1)"), (second, "x2 = -40 ln(1 − u₂) months")):
        assert part.judge(typed).mark == "right"
    assert first.judge("-75 ln(1 - u2)").mark == "wrong"
    assert first.judge("-75 ln(1 - u3)").mark == "unread"
    assert exercise_of(KINDS["inversion.value"], 1).parts[0].judge("-ln(1-u)/λ").mark == "right"
    assert exercise_of(KINDS["inversion.jump"], 1).parts[1].judge("x").mark == "unread"
    for typed in ("-ln(1-u1)/3", "-ln(1 − u₁)/3", "-0.333 x ln(1 - U_1)"):
        assert WAIT.judge(typed).mark == "right"


@pytest.mark.parametrize("name", ["inversion.density", "inversion.formula"])
def test_a_formula_is_called_the_cdf_or_the_density_only_where_it_is(name):
    for seed in range(8):
        (part,) = exercise_of(KINDS[name], seed).parts
        for mistake in part.mistakes:
            said = part.judge(mistake.answer.replace("u", "(1 - u)")).words
            assert not said.startswith(("That is $F(u)$", "That is the density at $u$"))
    (part,) = exercise_of(KINDS["inversion.density"], 1).parts  # f = 9(1 − x)⁸
    assert "the cdf itself, at $1 - u$" in part.judge("1-u^9").words
    assert part.judge("1-(1-u)^9").words.startswith("That is $F(u)$")
    pareto = FormulaInU("x", s.Pareto(2, 2), "2/sqrt(1-u)", [Mistake("1 - (2/u)^2", "F(u)")])
    assert pareto.judge("0.8 - (2/u)^2").words != "F(u)"

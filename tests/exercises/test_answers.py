"""How typed answers are judged."""

import math

import altair as alt
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import sampling as s
from lessons.exercises import Exercise, FormulaInU, Mistake, Number, choice
from lessons.exercises.attempt import Attempt
from lessons.exercises.chart import check_chart
from lessons.exercises.formula_check import DRAWS
from tests.fit import LEVEL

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

"""How formulas are judged. `tests/player/typed_answer.test.js` has the numbers."""

import math

import altair as alt
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import sampling as s
from tests.fit import LEVEL
from tests.judging import judge
from variate_lab.hosts.streamlit.exercises import all_kinds, reply_to
from variate_lab.stage.exercises import FormulaInU, Mistake, Number
from variate_lab.stage.exercises.exercise import exercise_of
from variate_lab.stage.exercises.formula_check import DRAWS, check_chart
from variate_lab.stage.exercises.typed import given_in

KINDS = {kind.name: kind for kind in all_kinds()}
WAIT = FormulaInU("x", s.Exponential(3), "-ln(1-u)/3", [Mistake("-3ln(1-u)", "rate for mean")])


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
    verdict = WAIT.judge(typed)
    assert "$" not in verdict.read_as
    assert verdict.problem or verdict.mark != "unread"


def test_a_wrong_formula_that_may_have_been_misread_says_so():
    root = FormulaInU("x", s.Beta(3, 1), "u^(1/3)")
    assert [bool(root.judge(typed).problem) for typed in ("u^1/3", "u^3")] == [True, False]


def test_an_answer_may_use_the_symbols_of_its_question():
    def mark(kind, i, typed):
        exercise = exercise_of(KINDS[kind], 1)
        return judge(exercise.parts[i], typed, given_in(exercise.question)).mark

    assert mark("fan_lifetime.race", 0, "-75 ln(1 - u1)") == "right"
    assert mark("fan_lifetime.race", 1, "x2 = -40 ln(1 − u₂) months") == "right"
    assert mark("fan_lifetime.race", 0, "-75 ln(1 - u2)") == "wrong"
    assert mark("fan_lifetime.race", 0, "-75 ln(1 - u3)") == "unread"
    assert mark("inversion.value", 0, "-ln(1-u)/λ") == "right"
    assert mark("inversion.value", 0, "-ln(1-u)/lambda") == "right"
    assert mark("inversion.jump", 1, "x") == "unread"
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


@pytest.mark.parametrize(
    "asked",
    [
        "",
        "[" * 100_000,
        '["exercise", "later.kind", 1]',
        '["exercise", "discrete.cuts", -1]',
        '["judge", "inversion.formula", 1, 7, "u"]',
        '["judge", "discrete.cuts", 1, 0, "u"]',
        '["figures", "inversion", 99]',
    ],
    ids=range(7),
)
def test_a_request_for_what_the_server_lacks_gets_a_message(asked):
    assert "Reload" in reply_to(asked)["error"]

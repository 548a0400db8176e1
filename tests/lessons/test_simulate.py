"""Simulating anything: reading the boxes, the estimates, the limits, and the reading's numbers."""

import math
import random
from itertools import count

import numpy as np
import pytest
from scipy import integrate, stats

import sampling as s
from harness.presets import film_of, last, text_of
from lessons.simulate import LESSON, words
from lessons.simulate.examples import EXAMPLES
from lessons.simulate.problem import model
from sampling.distributions.parameters import parameters_of
from tests.fit import LEVEL, SEED, fits_continuous
from tests.programs import SEED as R_SEED
from tests.programs import assert_results, run_python, run_r
from variate_lab.hosts.wire import pack
from variate_lab.inputs.families import FAMILIES
from variate_lab.inputs.formula import Formula
from variate_lab.stage.downsample import chosen
from variate_lab.stage.requests import Request, build, reply

START = film_of(LESSON, example="ratio", n=2000, seed=SEED).settings.values


def typed(values=START, **edits):
    edits = {"axes": ""} | {key: str(text) for key, text in edits.items()}
    return build(LESSON, Request(values=values, edits=edits))


def film_with(**edits):
    done = typed(**edits)
    assert not done.refused, done.refused
    return done.film


def finding(film):
    return last(film, "verdict") // 2


def test_each_draw_takes_consecutive_uniforms():
    film = film_with(variables="A ~ Exp(2); B, C ~ N(1, 3)", g="A + B C", n=20_000)
    u = np.random.default_rng(SEED).random((20_000, 3))
    b, c = stats.norm(1, 3).ppf(u[:, 1:]).T
    oracle = stats.expon(scale=0.5).ppf(u[:, 0]) + b * c
    assert film.draws["g"] == pytest.approx(oracle)
    interval = stats.ttest_1samp(oracle, 0).confidence_interval()
    assert (last(film, "low"), last(film, "high")) == pytest.approx(interval)
    assert list(film.steps)[:7] == ["u for A", "u for B", "u for C", "A", "B", "C", "g"]


@pytest.mark.parametrize(
    ("example", "chance"),
    [
        ("fans", 2 / 3),
        ("sum", stats.irwinhall(3).sf(2)),
        ("spare", stats.expon(scale=100).sf(24) * stats.gamma(2, scale=25).sf(24)),
        ("darts", math.pi / 4),
    ],
)
def test_a_presets_event(example, chance):
    film = film_of(LESSON, example=example, n=50_000, seed=SEED).film
    assert film.constants["exact"] == pytest.approx(chance)
    assert stats.binomtest(last(film, "hits"), film.n, chance).pvalue > LEVEL


@pytest.mark.parametrize("key", EXAMPLES)
def test_a_presets_theory_fits_its_draws_and_itself(key):
    example = EXAMPLES[key]
    theory = example.theory(example.slider.default)
    _, run = film_of(LESSON, example=key, n=50_000, seed=SEED).film.subject
    assert fits_continuous(run.g[run.counted], theory.cdf)
    left, right, _ = example.axes
    reach = (right - left) * (1 if key == "ratio" else 6)
    x = np.linspace(left - reach, right + reach, 1_040_001)
    f, climbed = theory.pdf(x), theory.cdf(x) - theory.cdf(x[:1])
    np.testing.assert_allclose(integrate.cumulative_trapezoid(f, x, initial=0), climbed, atol=1e-4)
    if key != "ratio":
        none = math.exp(-10) if key == "claims" else 0  # the chance of a total of exactly 0
        spread = np.trapezoid((x - theory.mean) ** 2 * f, x) + none * theory.mean**2
        moments = [np.trapezoid(x * f, x), spread]
        assert moments == pytest.approx([theory.mean, theory.variance], rel=1e-4)


@pytest.mark.parametrize("key", [key for key, example in EXAMPLES.items() if example.whatif])
def test_a_dragged_uniform_follows_the_presets_own_formulas(key):
    film = film_of(LESSON, example=key, n=200).film
    scope = {"hypot": math.hypot, "film": type("Film", (), film.constants)}
    columns = {name: chosen(column, np.arange(200)) for name, column in film.draws.items()}
    for row in range(200):
        scope["now"] = type("Now", (), {name: column[row] for name, column in columns.items()})
        g, event = EXAMPLES[key].whatif
        assert eval(g, scope) == pytest.approx(columns["g"][row])
        assert (eval(event, scope) if event else words.NO_OUTCOME) == columns["case"][row]
    assert len(film.what_ifs) == film.constants["lanes"]


def test_theory_and_dragging_go_when_g_is_changed_but_not_when_it_is_respelled():
    changed, respelled = film_with(g="X Y"), film_with(g="g(X, Y) = x ÷ y")
    assert (len(changed.tables["density"]["x"]), len(changed.what_ifs)) == (0, 0)
    assert len(respelled.tables["density"]["x"]) > len(respelled.what_ifs) > 0
    assert len(film_with(variables="X, Y ~ Normal(1, 1)").tables["density"]["x"]) == 0


@pytest.mark.parametrize(
    ("edits", "chance"),
    [
        ({"event": "g > 2"}, 0.1475836177),
        ({"event": "P(2 > X/Y)"}, 1 - 0.1475836177),
        ({"event": "g >= c"}, 0.1475836177),
        ({"event": "X > 2", "g": "X", "variables": "X ~ Cauchy"}, 0.1475836177),
        ({"event": "X > 2"}, math.nan),
        ({"event": "X > Y"}, math.nan),
        ({"event": "g > Y"}, math.nan),
    ],
)
def test_an_exact_probability_is_given_only_where_it_is_known(edits, chance):
    assert film_with(**edits).constants["exact"] == pytest.approx(chance, nan_ok=True)


def test_a_rare_events_exact_chance_is_not_shown_as_zero():
    film = film_with(variables="Z ~ N(0, 1)", g="Z", event="Z > 5")
    assert film.figures[-1].exact == "2.9e−7"


def test_a_mean_that_does_not_exist_is_said_not_to():
    for film in [film_with(), film_with(variables="X ~ Cauchy(0, 1)", g="X")]:
        assert "has no mean" in film.verdicts[last(film, "verdict")]
        assert film.figures[0].exact == "none"
    assert finding(film_with(g="1 / X")) == words.LOPSIDED
    assert finding(film_with(g="X / (1 + Y^2)")) == words.MEAN


def test_an_infinite_variance_has_no_interval_on_stage_or_in_the_program():
    for seed in range(8):
        film = film_with(variables="X ~ Pareto(1.5, 1)", g="X", n=1000, seed=seed)
        assert finding(film) == words.NO_VARIANCE
        assert np.isinf(chosen(film.draws["high"], np.arange(1000))).all()
    assert run_python(film.program())["interval"].tolist() == [-math.inf, math.inf]


@pytest.mark.parametrize("edits", [{"g": "X", "event": "g > 4"}, {"g": "X > 4"}])
def test_a_rare_event_that_never_came_has_an_interval(edits):
    film = film_with(n=1000, **edits)
    assert last(film, "hits") == last(film, "low") == 0
    assert last(film, "high") > 3.16712e-5


def test_equal_draws_claim_no_accuracy():
    film = film_with(g="5 (X > 9)")
    assert finding(film) == words.NO_SPREAD
    assert last(film, "high") == math.inf


def test_undefined_draws_are_counted_and_left_out():
    x = stats.norm.ppf(np.random.default_rng(SEED).random((2000, 2))[:, 0])
    film = film_with(g="ln(X)")
    assert last(film, "undefined") == np.sum(x < 0) == np.sum(film.tallies["outputs"].bin < 0)
    assert last(film, "estimate") == pytest.approx(np.log(x[x > 0]).mean())
    assert "{undefined|" in film.verdicts[last(film, "verdict")]
    assert last(film_with(g="ln(X)", event="g > 0"), "estimate") == np.mean(x[x > 0] > 1)
    assert last(film_with(g="ln(X)", event="X > 1"), "estimate") == np.mean(x > 1)


def test_whole_values_get_a_bar_each():
    film = film_with(variables="X, Y ~ U(0, 6)", g="ceil(X) + ceil(Y)")
    bins, bin_ = film.tallies["outputs"].bins, film.tallies["outputs"].bin
    assert np.array_equal((bins["lo"][bin_] + bins["hi"][bin_]) / 2, film.draws["g"])


@pytest.mark.parametrize(
    ("text", "distribution"),
    [
        ("X~exp(1/2)", s.Exponential(0.5)),
        ("X ∼ Exponential(mean = 4)", s.Exponential(0.25)),
        ("X ~ Expo(λ=2)", s.Exponential(2)),
        ("X ~ N(sigma = 2, mu = −1)", s.Normal(-1, 2)),
        ("X ~ Normal(max(1, 3), variance=4)", s.Normal(3, 2)),
        ("X ~ U[0, 2pi]", s.Uniform(0, 2 * math.pi)),
        ("X ~ uniform", s.Uniform(0, 1)),
        ("X ~ Gamma(2, scale = 4)", s.Gamma(2, 0.25)),
        ("X ~ Pois(lambda = 3)", s.Poisson(3)),
        ("X ~ Bin(10, 25%)", s.Binomial(10, 0.25)),
    ],
)
def test_variables_as_people_write_them(text, distribution):
    assert film_with(variables=text, g="X", n=10).subject[0].variables == {"X": distribution}


@pytest.mark.parametrize(
    ("key", "text", "said"),
    [
        ("variables", "", "at least one"),
        ("variables", "X = 3", "should look like"),
        ("variables", "X, Y ~ Nromal(0, 1)", "Did you mean Normal"),
        ("variables", "X, Y ~ Normal(0)", "Normal(mean, sd)"),
        ("variables", "X, Y ~ Normal(sd = 1, 2)", "Normal(mean, sd)"),
        ("variables", "X, Y ~ Exp(0,5)", "decimals as in 0.5"),
        ("variables", "X, Y ~ Normal(0, -1)", "X: sd must be"),
        ("variables", "X, Y ~ Exp(mean = 0)", "mean must be above 0"),
        ("variables", "X ~ U; Y ~ Normal(1, -X)", "Y: "),
        ("variables", "X, Y, X ~ U", "named twice"),
        ("variables", "X, Y, A1, ..., A499 ~ U", "here are 501"),
        ("variables", "X, Y, max ~ U", "already has a meaning"),
        ("variables", "X, Y, $b$ ~ U", "can't be a name"),
        ("variables", "X, Y ~ Binomial(1e9, 0.5)", "at most 100,000"),
        ("g", "X + W", "“W” is not known"),
        ("g", "3", "Nothing here is random"),
        ("g", "sqrt(-1 - X^2)", "undefined or infinite in all"),
        ("g", "X.__class__", "no meaning"),
        ("g", "1e200 X", "too extreme"),
        ("event", "X + 1", "true or false"),
    ],
)
def test_bad_input_is_refused_beside_its_box(key, text, said):
    done = typed(**{key: text})
    assert (done.refused.key, done.held[key]) == (key, text)
    assert said in str(done.refused)


def test_a_renamed_variable_waits_for_g():
    values = START | {"g": "X + Y"}
    first = typed(values, variables="Cost, θ ~ U")
    assert first.refused.key == "g"
    second = build(LESSON, Request(values=values, held=first.held, edits={"g": "Cost theta"}))
    assert not second.refused
    assert words.as_read(second.film.subject[0])[1] == r"\small {g = \mathrm{Cost}\,\theta}"


@pytest.mark.parametrize(
    "edits", [{"variables": "X, Y ~ Beta(2, 3)"}, {"g": " + ".join(["sin(X)^Y"] * 30)}]
)
def test_too_much_work_is_refused_with_its_count(edits):
    cost = film_with(n=10, **edits).subject[0].cost
    message = str(typed(n=1_000_000, **edits).refused)
    assert f"{cost * 1_000_000:,} operations" in message
    assert f"at most {400_000_000 // cost:,}" in message


def test_a_formula_that_proves_slow_is_stopped_early(monkeypatch):
    evaluate, spent = Formula.evaluate, []

    def at_ten_microseconds_a_value(formula, given):
        values = evaluate(formula, given)
        spent.append(values.size * 1e-5)
        return values

    monkeypatch.setattr(Formula, "evaluate", at_ten_microseconds_a_value)
    monkeypatch.setattr(model, "thread_time", lambda: sum(spent))
    assert "time for about 100,000." in str(typed(n=1_000_000).refused)
    assert sum(spent) < 0.3
    assert not typed(n=90_000).refused


@pytest.mark.parametrize("pause", [0.11, 5])
@pytest.mark.parametrize("when", range(1, 25))
def test_one_pause_of_the_process_does_not_make_a_formula_slow(monkeypatch, when, pause):
    """A garbage collection counts as the time of whichever thread it interrupts."""
    readings = count()
    monkeypatch.setattr(model, "thread_time", lambda: pause * (next(readings) >= when))
    done = typed(n=50_000)
    assert next(readings) > when
    assert not done.refused
    assert not done.settings.notices


@pytest.mark.parametrize("event", ["", "g > 6000"])
def test_six_variables_make_a_small_film(event):
    six = {"variables": "A, B, C, D, E, F ~ Exp(mean = 1000)", "g": "A + B + C + D + E + F"}
    done = typed(**six, event=event, n=1_000_000, at=123_457)
    assert not done.refused
    assert len(pack(reply(done, Request(scene="simulation")))) <= 300_000


def test_the_arithmetic_has_the_numbers_in_it():
    sentence = film_with(g="X^2 - 3Y").sentences[words.NO_OUTCOME]
    assert sentence.startswith("*g* = ({x0|#places0})^[2] − 3 · ({x1|#places1}){>")


TYPED = [
    {"g": "ln(X)"},
    {"g": "sqrt(X)", "event": "not (g > 1 and Y < 0) or ln(Y) != 1"},
    {"g": "X if X > Y else Y^2", "event": "0 < g < c"},
    {"g": "X > Y"},
    {"variables": "n, u ~ Poisson(3); lambda, print ~ Gamma(2, 1)", "g": "(n + 1)^(-u) λ print"},
    {"variables": "T ~ Bernoulli(0.3); in2 ~ Geometric(c / 4)", "g": "in2 / T"},
]


def test_typed_programs_give_the_sample_in_python_and_r(tmp_path):
    programs = [film_with(n=300, seed=R_SEED, **edits).program() for edits in TYPED]
    for program in programs:
        assert_results(run_python(program), program)
    for program, outcome in zip(programs, run_r(programs, tmp_path), strict=True):
        assert_results(outcome, program)


def test_any_model_gives_a_film_or_a_message():
    rng = random.Random(SEED)
    numbers = ["0", "1", "2", "0.5", "0.5", "3", "1e-9", "1e6", "1e300", "c"]
    forms = ["X", "X + Y", "X / Y", "X^Y", "exp(X Y)", "ln(X - Y)", "X > Y", "X - X", "1e-200 X"]
    films = 0
    for _ in range(100):
        family = rng.choice(list(FAMILIES))
        count = len(parameters_of(FAMILIES[family].make))
        variables = f"X, Y ~ {family}({', '.join(rng.choices(numbers, k=count))})"
        event = rng.choice(["", "", "g > 1", "sqrt(-g) < c"])
        done = typed(variables=variables, g=rng.choice(forms), event=event, n=rng.choice([1, 50]))
        assert pack(reply(done, Request(scene="simulation")))
        assert done.refused is None or str(done.refused)
        films += not done.refused
    assert films > 25


def test_the_numbers_in_the_reading():
    text = text_of(LESSON) + LESSON.reading("typing")
    spare = stats.expon(scale=100).sf(24) * stats.gamma(2, scale=25).sf(24)
    for number in [
        f"24 months with probability {spare:.4f}",
        f"above 2 with probability 1/{1 / stats.irwinhall(3).sf(2):.6g}",
        f"settles on [{stats.cauchy.sf(2):.4f}",
        f"probability is {stats.norm.sf(4):.7f}",
        *(f"`{family}(" for family in FAMILIES),
    ]:
        assert number in text

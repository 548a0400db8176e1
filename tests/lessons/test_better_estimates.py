"""Better estimates: the stage's numbers and warnings, and those of the walk-through, by SciPy."""

import math
import re

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from harness.presets import answer_of, film_of, last, text_of
from lessons.better_estimates import LESSON
from lessons.better_estimates.verdicts import VERDICTS
from tests.fit import SEED
from tests.programs import SEED as PROGRAM_SEED
from tests.programs import assert_results, run_python, run_r
from variate_lab.stage.downsample import chosen
from variate_lab.stage.requests import Request, build, reply

AREA, TAIL = math.e - 1, stats.norm.sf(4)


def mean_of(f):
    return integrate.quad(f, 0, 1)[0]


def tail_variance(shift):
    def square(z):
        return math.exp(2 * stats.norm.logpdf(z) - stats.norm.logpdf(z, shift))

    return integrate.quad(square, 4, 12, epsabs=0)[0] - TAIL**2


PLAIN = mean_of(lambda u: (math.exp(u) - AREA) ** 2)
PAIRED = mean_of(lambda u: ((math.exp(u) + math.exp(1 - u)) / 2 - AREA) ** 2)
SLOPE = mean_of(lambda u: math.exp(u) * (u - 0.5)) * 12
CONTROLLED = mean_of(lambda u: (math.exp(u) - SLOPE * (u - 0.5) - AREA) ** 2)
SQUARED = mean_of(lambda u: (u * u - 1 / 3) ** 2)
SQUARES_PAIRED = mean_of(lambda u: ((u * u + (1 - u) ** 2) / 2 - 1 / 3) ** 2)
TYPED = [
    ({"h": "sin(x)", "to": "pi"}, 2),
    ({"h": "x^3", "from": -3, "to": -1}, -20),
    ({"h": "sin(x)/x", "from": -1}, 2 * mean_of(lambda x: np.sinc(x / math.pi))),
    ({"h": "ln(x)"}, -1),
    ({"h": "x > 1/4"}, 0.75),
    ({"h": "abs(x - 0.3)"}, 0.29),
    ({"h": "2", "to": 3}, 6),
]
WEIGHTED = [  # h, its range, the proposal, and their shapes again for SciPy
    ("e^x", 0, 1, "1 + x", math.exp, lambda x: 1 + x),
    ("sin(x)", -1, 3, "1/(1 + (x - 1)^2)", math.sin, lambda x: 1 / (1 + (x - 1) ** 2)),
    ("x e^-x", 0, math.inf, "e^(-x/2)", lambda x: x * math.exp(-x), lambda x: math.exp(-x / 2)),
    ("dnorm(x)", 4, math.inf, "e^(-4x)", stats.norm.pdf, lambda x: math.exp(-4 * x)),
    ("e^x", -math.inf, 2, "e^(x/2)", math.exp, lambda x: math.exp(x / 2)),
    ("dnorm(x)", -math.inf, math.inf, "e^-|x|", stats.norm.pdf, lambda x: math.exp(-abs(x))),
]
STRIPS = 4  # digits that a program's terms keep when it inverts a typed proposal by thin strips


def weighted_film(h, a, b, g, **values):
    typed = {"h": h, "from": a, "to": b, "g": g}
    done = film_of(LESSON, example="own", method="weight", **typed, **values)
    assert not done.settings.notices
    return done.film


def verdict(**values):
    return list(VERDICTS)[last(film_of(LESSON, seed=SEED, **values).film, "verdict")]


@pytest.mark.parametrize(
    ("values", "exact", "gain"),
    [
        ({"example": "mirror"}, AREA, PLAIN / 2 / PAIRED),
        ({"example": "control", "slope": SLOPE}, AREA, PLAIN / CONTROLLED),
        ({"example": "fans"}, 2 / 3, 2),
        ({"example": "bowl"}, 1 / 12, 0.5),
        ({"example": "tail"}, TAIL, TAIL * (1 - TAIL) / tail_variance(4)),
        ({"example": "light", "rate": 0.5}, 1, 27 / 5),
    ],
)
def test_the_exact_gain_is_right_and_the_samples_is_near_it(values, exact, gain):
    film = film_of(LESSON, n=200_000, seed=SEED, **values).film
    assert film.constants["exact"] == pytest.approx(exact)
    assert float(film.figures[-1].exact.replace(",", "")) == pytest.approx(gain, rel=1e-3)
    assert last(film, "gain") == pytest.approx(gain, rel=0.05)  # it is shown to two digits
    plain, better = (run.estimate() for run in film.subject)
    assert (last(film, "low"), last(film, "high")) == pytest.approx((better.low, better.high))
    assert last(film, "plain_high") == pytest.approx(plain.high)
    assert abs(better.value - exact) < 3.3 * better.standard_error


def test_both_methods_do_the_same_work_on_the_same_uniforms():
    u = np.random.default_rng(SEED).random(20)
    for example, cost in [("mirror", 2), ("control", 1), ("tail", 1)]:
        plain, better = film_of(LESSON, example=example, n=10, seed=SEED).film.subject
        assert plain.u.tolist() == u[: 10 * cost].tolist()
        assert better.u.tolist() == plain.u[::cost].tolist()


def test_a_typed_list_gives_as_many_pairs_as_plain_sampling_can_match():
    film = film_of(LESSON, source="list", **{"source.list": "0.1 0.2 0.3 0.4 0.5"}).film
    assert [run.u.tolist() for run in film.subject] == [[0.1, 0.2, 0.3, 0.4], [0.1, 0.3]]


@pytest.mark.parametrize("method", ["mirror", "control", "weight"])
@pytest.mark.parametrize(("typed", "exact"), TYPED)
def test_a_typed_integral(typed, exact, method):
    done = film_of(LESSON, example="own", method=method, seed=SEED, **typed)
    assert not done.settings.notices
    assert done.film.constants["exact"] == pytest.approx(exact, rel=1e-4)
    found = done.film.subject[1].estimate()
    assert abs(found.value - exact) <= 3.3 * found.standard_error + 1e-9
    program = done.film.program()
    assert_results(run_python(program), program, STRIPS if method == "weight" else 8)


def test_typed_integrals_run_in_r(tmp_path):
    programs = [film_of(LESSON, example="own", n=50, **typed).film.program() for typed, _ in TYPED]
    for outcome, program in zip(run_r(programs, tmp_path), programs, strict=True):
        assert_results(outcome, program)


@pytest.mark.parametrize(("h", "a", "b", "g", "curve", "shape"), WEIGHTED)
def test_her_own_proposal_gives_the_integral_and_the_gain(h, a, b, g, curve, shape):
    def area(f):
        return integrate.quad(f, a, b, epsabs=0)[0]

    def over_plain_density(x):
        end = next((end for end in (a, b) if math.isfinite(end)), 0)
        return (math.isinf(a) + math.isinf(b)) * (1 + abs(x - end)) ** 2 or b - a

    exact = area(curve)
    plain = area(lambda x: curve(x) ** 2 * over_plain_density(x)) - exact**2
    weighted = area(lambda x: curve(x) and curve(x) ** 2 / shape(x)) * area(shape) - exact**2
    film = weighted_film(h, a, b, g, n=100_000, seed=SEED)
    assert film.constants["exact"] == pytest.approx(exact)
    assert float(film.figures[-1].exact) == pytest.approx(plain / weighted, rel=1e-3)
    assert last(film, "gain") == pytest.approx(plain / weighted, rel=0.1)
    for run in film.subject:
        assert abs(run.estimate().value - exact) < 3.3 * run.estimate().standard_error
    run = film.subject[1]
    assert run.y[0] == pytest.approx(curve(run.x[0]) / shape(run.x[0]) * area(shape))


def test_her_own_proposals_run_in_python_and_r(tmp_path):
    programs = [weighted_film(*case[:4], n=50).program() for case in WEIGHTED]
    for outcome, program in zip(run_r(programs, tmp_path), programs, strict=True):
        assert_results(outcome, program, STRIPS)
        assert_results(run_python(program), program, STRIPS)


def test_the_proposals_sliders_keep_the_axes_and_start_afresh_for_another_integral():
    first = build(LESSON, Request(values={"example": "own", "n": "9"}, edits={"method": "weight"}))
    moved = build(LESSON, Request(values=first.settings.values, edits={"g.m": "0.9"}))
    assert np.median(moved.film.subject[1].x) > np.median(first.film.subject[1].x)
    for end in ("left", "right", "bottom", "top", "far_low", "far_high"):
        assert moved.film.constants[end] == first.film.constants[end]
    edits = {"h": "exp(-(x - 50)^2)", "to": "inf"}
    far = build(LESSON, Request(values=moved.settings.values, edits=edits))
    assert float(far.settings.values["g.m"]) == 50
    assert far.film.constants["exact"] == pytest.approx(math.sqrt(math.pi))


def test_an_endless_range_turns_to_weights():
    values = {"example": "own", "h": "e^-x", "method": "mirror", "n": "9"}
    done = build(LESSON, Request(values=values, edits={"to": "∞"}))
    assert (done.refused, done.settings.values["method"]) == (None, "weight")


@pytest.mark.parametrize(
    ("h", "a", "b"),
    [
        ("e^-x", 0, "inf"),
        ("x e^-x", 0, "inf"),
        ("e^x", "-inf", 0),
        ("1/x^3", 1, "inf"),
        ("exp(-x^2)", "-inf", "inf"),
        ("dnorm(x)", 4, "inf"),
        ("1/(1 + x^2)", 0, "inf"),
        ("1/(1 + x^2)", "-inf", "inf"),
        ("1/(4 + x^2)", "-inf", 1),
        ("atan(x)/x^2", 1, "inf"),
        ("ln(x)/x^2", 1, "inf"),
    ],
)
def test_the_first_proposal_helps_with_a_textbooks_endless_integral(h, a, b):
    assert verdict(example="own", h=h, to=b, **{"from": a}) == "better"


@pytest.mark.parametrize("power", [1.1, 1.2, 1.5, 1.8])
def test_a_slow_tail_gets_a_slow_proposal_in_place_of_the_last_integrals(power):
    first = build(LESSON, Request(values={"example": "own", "h": "e^-x", "from": "1", "to": "inf"}))
    film = build(LESSON, Request(values=first.settings.values, edits={"h": f"x^-{power}"})).film
    assert list(VERDICTS)[last(film, "verdict")] in ("rescued", "better")
    assert last(film, "estimate") == pytest.approx(1 / (power - 1), abs=2 * last(film, "reach"))
    assert last(film, "reach") < 0.02 / (power - 1)


def test_terms_that_cancel_are_written_as_zero():
    film = film_of(LESSON, example="own", h="sin(x)", to="2pi", n=500).film
    for name in ("y", "estimate"):
        assert not chosen(film.draws[name], np.arange(500)).any()


def test_the_axis_holds_the_estimate_when_plain_draws_are_exact():
    film = film_of(LESSON, example="own", h="1/x^2", to="inf", seed=SEED, **{"from": 1}).film
    assert film.constants["far_low"] < last(film, "low") < last(film, "high")
    assert last(film, "high") < film.constants["far_high"]


@pytest.mark.parametrize(
    ("h", "b", "g", "said"),
    [
        ("e^-x", math.inf, "e^(-2x)", "infinite"),
        ("e^-x", math.inf, "e^(-0.3x)", "worse"),
        ("x e^-x", math.inf, "e^(-1.9x)", "calm"),
        ("1/(1 + x^2)", math.inf, "e^-x", "infinite"),
        ("x", 1, "exp(-100(x - 0.5)^2)", "calm"),
        ("x^-0.6", 1, "1", "infinite"),
        ("x^-0.6", 1, "x^-0.5", "rescued"),
        ("e^x", 1, "e^x", "level"),
        ("1/(1 + x)^2", math.inf, "1/(1 + x^2)", "needless"),
        ("2", 1, "1 + x", "needless"),
        ("1000 + x", 1, "1 + x", "worse"),
    ],
)
def test_the_verdict_on_her_own_proposal(h, b, g, said):
    film = weighted_film(h, 0, b, g, seed=SEED)
    found = list(VERDICTS)[last(film, "verdict")]
    assert found == said or (said, found) == ("calm", "lopsided")  # both are the same warning
    assert math.isinf(last(film, "reach")) == (said in ("infinite", "calm", "level"))


@pytest.mark.parametrize(
    ("edits", "words"),
    [
        ({"g": "x - 0.5"}, "negative"),
        ({"g": "x > 0.5"}, "never draws"),
        ({"g": "1/x"}, "diverges"),
        ({"h": "1/(1 + x)", "to": "inf"}, "no finite integral"),
    ],
)
def test_a_bad_proposal_or_tail_gets_a_message(edits, words):
    values = {"example": "own", "method": "weight", "n": "50"}
    done = build(LESSON, Request(values=values, edits=edits))
    assert done.held == edits
    assert words in str(done.refused)


def written(film, rows):
    """Each draw's sentence, as the player writes it."""
    columns = {name: chosen(column, rows) for name, column in film.draws.items()}

    def slot(row, name, form):
        if f"{name}_text" in columns and (text := columns[f"{name}_text"][row]):
            return text
        return format(columns[name][row], "g" if form == "g" else f".{film.constants[form[1:]]}f")

    for row in range(len(rows)):
        text = re.sub(
            r"\{(\w+)\|([^|}]+)[^}]*\}", lambda m, r=row: slot(r, m[1], m[2]), *film.sentences
        )
        yield text.replace("*", "").replace("−", "-").replace("·", "*")


@pytest.mark.parametrize(
    ("values", "h", "g"),
    [
        ({"example": "mirror"}, math.exp, None),
        ({"example": "own"}, lambda x: 4 * math.sqrt(1 - x * x), None),
        ({"example": "own", "h": "ln(x)", "to": "100pi"}, math.log, None),
        ({"example": "control", "h": "x^-0.4", "slope": -1.5}, lambda x: x**-0.4, None),
        ({"example": "control", "h": "e^x", "from": -1, "to": "pi"}, math.exp, None),
        ({"example": "tail"}, lambda x: float(x > 4), lambda x: math.exp(8 - 4 * x)),
        ({"example": "light"}, lambda x: x, lambda x: math.exp(3 * x) / 4),
        (
            {"example": "own", "h": "x^2 e^-x", "to": "inf", "g": "e^(-x/2)"},
            lambda x: x * x * math.exp(-x),
            lambda x: math.exp(-x / 2) / 2,
        ),
    ],
)
def test_the_written_arithmetic_checks_even_in_the_tails(values, h, g):
    film = film_of(LESSON, n=20_000, seed=SEED, **values).film
    order = np.argsort(film.subject[1].x)
    for sentence in written(film, np.sort([*order[:100], *order[100:-100:200], *order[-100:]])):
        *working, y = sentence.rpartition("y = ")[2].split(" ≈ ")
        if g:
            x = float(re.findall(r"At x = (\S+),", sentence)[0])
            factors = [float(text) for text in re.split(r" \* |/", working[1])]
            assert factors == pytest.approx([h(x), g(x)], rel=6e-5)
            assert eval(working[1]) == pytest.approx(float(y), rel=6e-4)
        else:
            unit = 10.0 ** -film.constants["decimals"]
            assert [eval(sum_, {"h": h}) for sum_ in working] == pytest.approx(
                [float(y)] * len(working), abs=1.0001 * unit
            ), sentence


def test_the_best_slope_is_a_button_away():
    values = {"example": "own", "method": "control", "h": "x^2", "to": "4", "n": "10"}
    done = build(LESSON, Request(values=values, edits={"best": "1"}))
    assert float(done.settings.values["slope"]) == 4


@pytest.mark.parametrize(
    ("values", "said"),
    [
        ({"example": "mirror"}, "better"),
        ({"example": "mirror", "n": 29}, "early"),
        ({"example": "bowl"}, "worse"),
        ({"example": "tail"}, "better"),
        ({"example": "tail", "shift": 7, "n": 1000}, "lopsided"),
        ({"example": "tail", "shift": -2}, "level"),
        ({"example": "light", "rate": 2}, "infinite"),
        ({"example": "light", "rate": 0.5}, "better"),
        ({"example": "own", "h": "3x"}, "level"),
        ({"example": "own", "h": "sin(x)", "to": "2pi"}, "level"),
        ({"example": "light", "rate": 1.9}, "lopsided"),
        ({"example": "own", "h": "x^3", "from": -1}, "level"),
        ({"example": "own", "h": "1/sqrt(x)"}, "infinite"),
        ({"example": "own", "h": "abs(x - 0.3)^-0.6", "method": "control"}, "infinite"),
        ({"example": "own", "h": "ln(x)"}, "better"),
        ({"example": "own", "h": "exp(-10^6 (x - 0.3)^2)", "n": 2000}, "lopsided and close"),
        ({"example": "own", "h": "sin(x)/x", "to": "inf"}, "lopsided"),
        ({"example": "control", "slope": 0}, "close"),
    ],
)
def test_the_verdict(values, said):
    assert verdict(**values) == said


@pytest.mark.parametrize("n", [100, 10_000, 300_000])
def test_a_gain_of_about_one_never_names_a_winner(n):
    for seed in range(6):  # the gain is 1.007
        film = film_of(LESSON, example="own", h="1/(x+0.0001)", n=n, seed=seed).film
        assert "too close to call" in film.verdicts[last(film, "verdict")]


def test_the_winner_is_never_the_wrong_one_at_any_draw():
    for h, wrong in [("1/(x + 0.01)", "worse"), ("(x - 0.45)^2", "better")]:
        for seed in range(20):
            film = film_of(LESSON, example="own", h=h, n=500, seed=seed).film
            assert list(VERDICTS).index(wrong) not in chosen(film.draws["verdict"], np.arange(500))


def test_a_light_tail_has_no_interval_but_shows_the_false_band():
    film = film_of(LESSON, example="light", seed=SEED).film
    assert (last(film, "low"), last(film, "high")) == (-math.inf, math.inf)
    assert last(film, "claim") == pytest.approx(1.96 * stats.sem(film.subject[1].y), rel=1e-3)


def test_the_programs_withhold_what_the_stage_withholds(tmp_path):
    films = [
        film_of(LESSON, **{"seed": PROGRAM_SEED, "n": 1000} | values).film
        for values in [
            {"example": "light"},
            {"example": "light", "rate": 1.9},
            {"example": "mirror", "n": 29},
            {"example": "tail", "shift": -2},
            {"example": "tail", "shift": 7},
            {"example": "own", "h": "sin(x)", "to": "2pi"},
        ]
    ]
    programs = [film.program() for film in films]
    for film, program, in_r in zip(films, programs, run_r(programs, tmp_path), strict=True):
        assert last(film, "high") == run_python(program)["interval"][1] == math.inf
        assert in_r["interval"][1] == math.inf


@pytest.mark.parametrize(
    ("key", "text", "words"),
    [
        ("h", "1/x", "no finite integral"),
        ("h", "1/(x - 0.3)", "at x = 0.3,"),
        ("h", "tan(2x)", "no finite integral"),
        ("h", "sqrt(x - 0.5)", "undefined"),
        ("h", "exp(1000x)", "too large"),
        ("h", "y", "y"),
        ("to", "0", "above its start"),
        ("from", "inf", "above its start"),
        ("to", "inf", "undefined"),
    ],
)
def test_a_bad_integral_gets_a_message_beside_its_box(key, text, words):
    done = build(LESSON, Request(values={"example": "own", "n": "50"}, edits={key: text}))
    assert (done.refused.key, done.held) == (key, {key: text})
    assert words in str(done.refused)


def test_random_integrands_give_a_film_or_a_message():
    rng = np.random.default_rng(SEED)
    pieces = ["x", "0", "ln(x)", "1/x", "e^x", "floor(x)", "sin(1/x)", "1e-90", "1e90", "(x > 2)"]
    ends = ["-inf", "-1e6", "-2", "0", "1e-8", "1", "30", "1e6", "inf"]
    for _ in range(60):
        h = rng.choice([" + ", " * ", " - "]).join(rng.choice(pieces, 2))
        edits = dict(
            zip(["from", "to"], [ends[i] for i in sorted(rng.choice(9, 2, False))], strict=True)
        )
        edits |= {"method": str(rng.choice(["mirror", "control", "weight"])), "h": h}
        request = Request(values={"example": "own", "n": "40"}, edits=edits)
        done = build(LESSON, request)
        known = reply(done, request)["film"]["constants"]
        for low, high in [("bottom", "top"), ("far_low", "far_high"), ("near_low", "near_high")]:
            assert -math.inf < known[low] < known[high] < math.inf, edits


@pytest.mark.parametrize(
    ("step", "value"),
    [
        ("area", mean_of(math.exp)),
        ("width", integrate.quad(lambda x: x * x, 0, 2)[0]),
        ("price", 100 * (0.1 / 0.01) ** 2),
        ("gain", round(SQUARED, 3) / 2 / round(SQUARES_PAIRED, 4)),
        ("line", SLOPE),
        ("control", 1.715),
        ("weigh", 0.005),
        ("shift", round(optimize.minimize_scalar(tail_variance, bounds=(3, 5)).x, 1)),
    ],
)
def test_the_walks_answers(step, value):
    assert answer_of(LESSON, step) == pytest.approx(value)


def test_the_walks_pictures_are_what_its_words_say():
    film = film_of(LESSON, example="control", slope=1.69).film
    assert film.constants["line_level"] == 1.5
    assert last(film, "gain") == pytest.approx(PLAIN / CONTROLLED, rel=0.03)
    race = film_of(LESSON, example="fans", n=2).film
    assert (last(race, "won"), last(race, "mirror_won")) == (0, 1)
    assert last(race, "x") < 0.5


def test_the_walks_numbers():
    covariance = mean_of(lambda u: (math.exp(u) - AREA) * (math.exp(1 - u) - AREA))
    height, line = math.exp(0.9), 1.5 + 1.69 * (0.9 - 0.5)
    assert round(1 / stats.norm.sf(4, loc=3)) == 6  # "about one in six"
    for words in [
        f"mean height**, {AREA:.3f}",
        f"reaches about {1.96 * math.sqrt(PLAIN / 100):.1f} each way",
        f"v = {PLAIN:.6f}",
        f"covariance −{-covariance:.6f}",
        f"variance {PAIRED:.6f}, and the gain is {PLAIN / 2 / PAIRED:.2f}",
        f"**{PLAIN / 2 / PAIRED:.0f} times as many",
        f"is {math.sqrt(PLAIN / 2 / PAIRED):.1f} times narrower",
        f"density is about {stats.norm.pdf(3.25):.3f}, and the proposal's is about "
        f"{stats.norm.pdf(3.25, loc=3):.1f}",
        f"1 draw in {round(1 / stats.norm.sf(2), -1):.0f} passes 2, and about 1 in "
        f"{round(1 / stats.norm.sf(3), -2):.0f} passes 3",
        f"about {round(math.exp(6) / 4, -2):.0f} at $x = 2$ and {round(math.exp(9) / 4, -2):,.0f}",
        f"= {SLOPE:.6f}",
        f"{CONTROLLED:.6f} a draw: a gain of {PLAIN / CONTROLLED:.2f}",
        f"is {mean_of(lambda u: (2 * u) ** 2):.3f} high and 2 wide",
        f"\\approx {SQUARED / 2 / SQUARES_PAIRED:.0f}$. The band",
        f"\\approx {math.sqrt(SQUARED / 2 / SQUARES_PAIRED):.1f}$ times narrower",
        f"gaps average {AREA - 1.5:.3f}, so the area is $1.5 + {AREA - 1.5:.3f} = {AREA:.3f}",
        f"is {height:.3f} high and [the line](@line) {line:.3f}",
        f"$1.5 + {height - line:.3f} = {height - 1.69 * 0.4:.3f}$",
        f"Only {10_000 * TAIL:.1f}: the chance is {TAIL:.7f}",
        f"{1e5 * TAIL:.5f} \\times",
        f"{1e9 * tail_variance(4):.5f} \\times",
        f"gain is {TAIL * (1 - TAIL) / tail_variance(4):,.0f}",
    ]:
        assert words in text_of(LESSON)


@pytest.mark.parametrize(
    ("typed", "other", "areas"),
    [
        (
            "e^-x/2",
            "e^(-x)/2",
            (2 * (math.exp(-0.5) - math.exp(-1)), (1 - 1 / math.e) / 2 / math.e),
        ),
        ("1/2x", "(1/2)*x", (math.log(2) / 2, 3 / 4)),
        ("x^1/2", "(x^1)/2", ((2**1.5 - 1) / 1.5, 3 / 4)),
    ],
)
def test_an_integrand_with_two_readings_is_asked_about_and_either_can_be_had(typed, other, areas):
    values = {"example": "own", "h": "x", "from": "1", "to": "2", "n": "10"}
    for request in (
        Request(values=values, edits={"h": typed}),
        Request(values=values | {"h": typed}),
    ):
        done = build(LESSON, request)
        assert (done.refused.key, done.held["h"]) == ("h", typed)
        mend = Request(
            values=done.settings.values, held=done.held, edits={"h": done.refused.mend[1]}
        )
        assert build(LESSON, mend).film.constants["exact"] == pytest.approx(areas[0])
        assert f"as {other} or as" in str(done.refused)
    assert film_of(LESSON, **values | {"h": other}).film.constants["exact"] == pytest.approx(
        areas[1]
    )

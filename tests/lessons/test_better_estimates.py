"""Better estimates: the stage's numbers and warnings, and those of the walk-through, by SciPy."""

import math

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from lessons.stage.director import Request, reply, take
from lessons.stage.downsample import chosen
from lessons.topics.better_estimates import LESSON
from lessons.topics.better_estimates.verdicts import VERDICTS
from tests.fit import SEED
from tests.presets import answer_of, film_of, text_of
from tests.programs import assert_results, run_python, run_r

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
TYPED = [
    ({"h": "sin(x)", "to": "pi"}, 2),
    ({"h": "x^3", "from": -3, "to": -1}, -20),
    ({"h": "sin(x)/x", "from": -1}, 2 * mean_of(lambda x: np.sinc(x / math.pi))),
    ({"h": "ln(x)"}, -1),
    ({"h": "x > 1/4"}, 0.75),
    ({"h": "abs(x - 0.3)"}, 0.29),
    ({"h": "2", "to": 3}, 6),
]


def last(film, name):
    return chosen(film.draws[name], np.array([film.n - 1]))[0]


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


@pytest.mark.parametrize("method", ["mirror", "control"])
@pytest.mark.parametrize(("typed", "exact"), TYPED)
def test_a_typed_integral(typed, exact, method):
    done = film_of(LESSON, example="own", method=method, seed=SEED, **typed)
    assert not done.settings.notices
    assert done.film.constants["exact"] == pytest.approx(exact, rel=1e-4)
    found = done.film.subject[1].estimate()
    assert abs(found.value - exact) <= 3.3 * found.standard_error + 1e-9
    assert_results(run_python(done.film.program()), done.film.program())


def test_typed_integrals_run_in_r(tmp_path):
    programs = [film_of(LESSON, example="own", n=50, **typed).film.program() for typed, _ in TYPED]
    for outcome, program in zip(run_r(programs, tmp_path), programs, strict=True):
        assert_results(outcome, program)


def test_the_best_slope_is_a_button_away():
    values = {"example": "own", "method": "control", "h": "x^2", "to": "4", "n": "10"}
    done = take(LESSON, Request(values=values, edits={"best": "1"}))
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
        ({"example": "own", "h": "x^3", "from": -1}, "level"),
        ({"example": "own", "h": "1/sqrt(x)"}, "infinite"),
        ({"example": "own", "h": "abs(x - 0.3)^-0.6", "method": "control"}, "infinite"),
        ({"example": "own", "h": "ln(x)"}, "better"),
        ({"example": "own", "h": "exp(-10^6 (x - 0.3)^2)", "n": 2000}, "lopsided"),
    ],
)
def test_the_verdict(values, said):
    assert verdict(**values) == said


@pytest.mark.parametrize(
    ("key", "text", "words"),
    [
        ("h", "1/x", "no finite integral"),
        ("h", "1/(x - 0.3)", "near x = 0.3 that"),
        ("h", "tan(2x)", "no finite integral"),
        ("h", "sqrt(x - 0.5)", "undefined"),
        ("h", "exp(1000x)", "too large"),
        ("h", "y", "y"),
        ("to", "0", "above its start"),
        ("from", "-inf", "infinite"),
    ],
)
def test_a_bad_integral_gets_a_message_beside_its_box(key, text, words):
    done = take(LESSON, Request(values={"example": "own", "n": "50"}, edits={key: text}))
    assert (done.refused.key, done.held) == (key, {key: text})
    assert words in str(done.refused)


def test_random_integrands_give_a_film_or_a_message():
    rng = np.random.default_rng(SEED)
    pieces = ["x", "0", "ln(x)", "1/x", "e^x", "floor(x)", "sin(1/x)", "1e-90", "1e90", "(x > 2)"]
    ends = ["-1e6", "-2", "0", "1e-8", "1", "30", "1e6"]
    for _ in range(120):
        h = rng.choice([" + ", " * ", " - "]).join(rng.choice(pieces, 2))
        edits = dict(
            zip(["from", "to"], [ends[i] for i in sorted(rng.choice(7, 2, False))], strict=True)
        )
        edits |= {"method": str(rng.choice(["mirror", "control"])), "h": h}
        request = Request(values={"example": "own", "n": "40"}, edits=edits)
        done = take(LESSON, request)
        known = reply(done, request)["film"]["constants"]
        for low, high in [("bottom", "top"), ("far_low", "far_high"), ("near_low", "near_high")]:
            assert -math.inf < known[low] < known[high] < math.inf, edits


@pytest.mark.parametrize(
    ("step", "value"),
    [
        ("area", mean_of(math.exp)),
        ("width", integrate.quad(lambda x: x * x, 0, 2)[0]),
        ("price", 100 * (0.1 / 0.01) ** 2),
        ("gain", 30),
        ("line", SLOPE),
        ("control", 1.715),
        ("weigh", 0.005),
        ("shift", round(optimize.minimize_scalar(tail_variance, bounds=(3, 5)).x, 1)),
    ],
)
def test_the_walks_answers(step, value):
    assert answer_of(LESSON, step) == pytest.approx(value)


def test_the_walks_numbers():
    covariance = mean_of(lambda u: (math.exp(u) - AREA) * (math.exp(1 - u) - AREA))
    for words in [
        f"mean height**, {AREA:.3f}",
        f"reaches about {1.96 * math.sqrt(PLAIN / 100):.1f} each way",
        f"v = {PLAIN:.6f}",
        f"covariance −{-covariance:.6f}",
        f"variance {PAIRED:.6f}, and the gain is {PLAIN / 2 / PAIRED:.2f}",
        f"**{PLAIN / 2 / PAIRED:.0f} times as many",
        f"= {SLOPE:.6f}",
        f"{CONTROLLED:.6f} a draw: a gain of {PLAIN / CONTROLLED:.2f}",
        f"worth {PLAIN / CONTROLLED:.0f} times",
        f"Only {10_000 * TAIL:.1f}: the chance is {TAIL:.7f}",
        f"{1e5 * TAIL:.5f} \\times",
        f"{1e9 * tail_variance(4):.5f} \\times",
        f"gain is {TAIL * (1 - TAIL) / tail_variance(4):,.0f}",
    ]:
        assert words in text_of(LESSON)

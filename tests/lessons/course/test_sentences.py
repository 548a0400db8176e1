"""What the stage writes about a draw: it checks on a calculator, and hides with the theory."""

import math
import re

import numpy as np
import pytest
from scipy import stats

from harness.presets import film_of
from lessons.accept_reject.examples import EXAMPLES as PAIRS
from lessons.course import BY_PATH
from lessons.inversion.examples import EXAMPLES
from variate_lab.stage.downsample import chosen

ROWS = np.arange(20_000)
TRIALS = stats.expon(scale=-1 / math.log(0.7))  # a geometric's, before rounding up


def without_theory(template):
    """The words that are left, with no slots for the draw's own numbers."""
    left = re.sub(r"\{\?\}.*?\{:\}(.*?)\{\.\}", r"\1", template)
    return re.sub(r"\{[^}]*\}|_\[\d\]", "", left)


def written(draws, name, decimals):
    """A column as the stage writes it."""
    texts, true = chosen(draws[f"{name}_text"], ROWS), chosen(draws[name], ROWS)
    pairs = zip(texts, np.round(true, decimals), strict=True)
    return np.array([float(text.replace("−", "-")) if text else number for text, number in pairs])


@pytest.mark.parametrize(
    ("path", "values", "given", "usual", "result", "decimals", "calculator"),
    [
        ("inversion", {"example": "cauchy"}, "u", 4, "x", 3, stats.cauchy.ppf),
        ("inversion", {"d.rate": 0.5}, "u", 4, "x", 3, stats.expon(scale=2).ppf),
        ("inversion", {"example": "normal"}, "u", 4, "x", 3, stats.norm.ppf),
        ("inversion", {"example": "laplace"}, "u", 4, "x", 3, stats.laplace.ppf),
        ("box_muller", {}, "u1", 4, "r", 3, stats.rayleigh.isf),
        ("fan_lifetime", {}, "u1", 4, "x1", 1, stats.expon(scale=50).ppf),
        ("discrete", {"example": "geometric"}, "u", 4, "working", 3, TRIALS.ppf),
        ("inversion", {"example": "normal", "view": "backward"}, "x", 3, "u", 4, stats.norm.cdf),
    ],
)
def test_the_written_arithmetic_checks(path, values, given, usual, result, decimals, calculator):
    draws = film_of(BY_PATH[path], n=len(ROWS), **values).film.draws
    miss = np.abs(calculator(written(draws, given, usual)) - chosen(draws[result], ROWS))
    assert miss.max() <= 0.5001 * 10.0**-decimals


@pytest.mark.parametrize("example", EXAMPLES)
def test_an_end_of_the_ring_says_the_convention_and_does_no_arithmetic(example):
    film = film_of(BY_PATH["inversion"], example=example, n=1).film
    stops = film.what_ifs[0].along_y.rows
    for x, case in zip(stops["x"], stops["case"], strict=True):
        assert ("by convention" in film.sentences[case]) == math.isinf(x)


@pytest.mark.parametrize("example", EXAMPLES)
def test_hiding_the_theory_hides_the_inverse(example):
    film = film_of(BY_PATH["inversion"], example=example, n=200).film
    cases = set(chosen(film.draws["case"], np.arange(200)).tolist())
    assert {without_theory(film.sentences[case]) for case in cases} == {"*u* =  gives *x* ≈ "}


@pytest.mark.parametrize("c", ["auto", "0.9", "2.109", "3"])
@pytest.mark.parametrize("example", PAIRS)
def test_hiding_the_theory_hides_c_and_what_follows_from_it(example, c):
    film = film_of(BY_PATH["accept_reject"], example=example, c=c, n=1).film
    assert [without_theory(verdict) for verdict in film.verdicts] == ["Kept so far:  of ."]
    assert not re.search(r"\d", film.description)
    assert not any("{chance" in re.sub(r"\{\?\}.*?\{:\}", "", text) for text in film.sentences)


@pytest.mark.parametrize(("a", "b"), [(-1, 2), (0, 19), (-1e6, 1e6), (1000.0625, 1000.07)])
def test_a_stretch_checks(a, b):
    ends = {"d.low": a, "d.high": b}
    film = film_of(BY_PATH["uniform"], example="stretch", n=len(ROWS), **ends).film
    numbers = re.search(r"= (\S+) \+ (\S+) · \{u", film.sentences[0]).groups()
    start, length = (float(number.replace("−", "-")) for number in numbers)
    miss = np.abs(start + length * written(film.draws, "u", 4) - film.draws["x"])
    assert miss.max() <= 0.501 * 10.0 ** -film.constants["decimals"]


@pytest.mark.parametrize("rate", [1, 0.25])
def test_each_of_a_gammas_waits_checks(rate):
    film = film_of(BY_PATH["sums"], example="gamma", n=len(ROWS), **{"d.rate": rate}).film
    for i in "123":
        draws = {"u": chosen(film.draws[f"t{i}"], ROWS) / 1e4, "u_text": film.draws[f"t{i}_text"]}
        miss = -np.log(1 - written(draws, "u", 4)) / rate - chosen(film.draws[f"w{i}"], ROWS)
        assert np.abs(miss).max() <= 0.5001 * 10.0 ** -film.constants["decimals"]


@pytest.mark.parametrize(
    ("values", "calculator"),
    [
        ({}, lambda x, y: x / y),
        ({"g": "exp(3X) + c Y"}, lambda x, y: np.exp(3 * x) + 2 * y),
        ({"g": "floor(10X) + floor(Y)"}, lambda x, y: np.floor(10 * x) + np.floor(y)),
        ({"variables": "X ~ Poisson(3)\nY ~ Uniform(0, 1)"}, lambda x, y: x / y),
    ],
)
def test_a_simulations_g_checks(values, calculator):
    film = film_of(BY_PATH["simulate"], example="ratio", n=len(ROWS), **values).film
    x, y = (written(film.draws, f"x{i}", film.constants[f"places{i}"]) for i in (0, 1))
    miss = np.abs(calculator(x, y) - film.draws["g"])
    assert miss.max() <= 0.5001 * 10.0 ** -film.constants["decimals"]

"""The board leads from a density to its inverse, and shows nothing that the numbers deny."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from sampling import from_cdf, from_pdf, from_pmf
from variate_lab.inputs.board.calculus import answer
from variate_lab.inputs.board.lines import board_of
from variate_lab.inputs.board.tasks import Integral, NoAnswer, Solutions
from variate_lab.inputs.formula.tree import TWO, call, name
from variate_lab.stage.markup import mathml

ask = cache(answer)


def equations(distribution):
    return [line.equation for line in board_of(distribution, ask).lines]


def test_a_board_reads_like_a_students():
    board = board_of(from_pdf("c x^2, 0 < x < 2"), ask)
    assert [(line.words, line.equation) for line in board.lines] == [
        ("Find the area under the curve.", r"\int_{0}^{2} c x^{2}\,dx = \frac{8 c}{3}"),
        ("The area must be 1. Solve for $c$.", r"c = \frac{3}{8}"),
        ("The cdf is the area up to $x$.", r"F(x) = \int_{0}^{x} \frac{3 t^{2}}{8}\,dt"),
        ("Find an antiderivative.", r"F(x) = \left[\frac{t^{3}}{8}\right]_{0}^{x}"),
        ("Put in the limits.", r"F(x) = \frac{x^{3}}{8}"),
        ("Set $u$ equal to the cdf.", r"u = \frac{x^{3}}{8}"),
        ("Multiply by $8$.", "x^{3} = 8 u"),
        ("Take the cube root.", r"x = \sqrt[3]{8 u}"),
    ]


@pytest.mark.parametrize(
    ("text", "letters", "inverses"),
    [
        ("2x, 0<x<1", {}, [r"\sqrt{u}"]),
        ("1/(b-a), a<x<b", {"a": -1, "b": 3}, ["(b - a) u + a"]),
        ("λe^(-λx), x>0", {"λ": 2}, [r"-\frac{\ln(1 - u)}{\lambda}"]),
        ("x, 0<x<1; 2-x, 1<x<2", {}, [r"\sqrt{2 u}", r"2 - \sqrt{2 (1 - u)}"]),
        ("exp(-|x-m|)/2", {"m": 1}, [r"\ln(2 u) + m", r"m - \ln(2 (1 - u))"]),
        ("1/2, 0<x<1; 1/2, 2<x<3", {}, ["2 u", "2 u + 1"]),
        ("e^(-x)/(1+e^(-x))^2", {}, [r"-\ln\left(\frac{1}{u} - 1\right)"]),
        ("x exp(-x^2/2), x>0", {}, [r"\sqrt{-2 \ln(1 - u)}"]),
        ("k x^(k-1) exp(-x^k), x>0", {"k": 1.5}, [r"(-\ln(1 - u))^{1/k}"]),
        ("a b^a/x^(a+1), x>b", {"a": 3, "b": 2}, [r"\left(\frac{b^{a}}{1 - u}\right)^{1/a}"]),
        ("c/x^a, x>1", {"a": 3}, ["(1 - u)^{1/(1 - a)}"]),
        ("1/(1+x^2)", {}, [r"\tan\left(\pi \left(u - \frac{1}{2}\right)\right)"]),
        ("sin x, 0<x<π", {}, [r"\arccos(1 - 2 u)"]),
        ("sqrt(x), 0<x<1", {}, ["u^{2/3}"]),
        ("2x, 0<x<b", {}, [r"\sqrt{u}"]),
        ("(1+θx)/2, -1<x<1", {"θ": 0}, ["2 u - 1"]),
    ],
)
def test_textbook_densities_get_their_inverses(text, letters, inverses):
    board = board_of(from_pdf(text, **letters), ask)
    assert board.solved
    assert [line.equation[4:] for line in board.lines if line.equation[:4] == "x = "] == inverses
    assert all(mathml(line.equation).startswith("<math") for line in board.lines)


def test_a_cdf_with_x_twice_is_rewritten_or_solved():
    assert equations(from_cdf("x/(1+x), x>0"))[-1] == r"x = \frac{1}{1 - u} - 1"
    assert board_of(from_cdf("x/sqrt(1+x^2), x>0"), ask).solved


def test_a_board_stops_where_the_closed_forms_do():
    cubic, normal = (board_of(from_pdf(f), ask) for f in ("6x(1-x), 0<x<1", "exp(-x^2/2)"))
    assert (cubic.solved, cubic.lines[-1].equation) == (False, "F(x) = 3 x^{2} - 2 x^{3}")
    assert not normal.has_cdf
    assert normal.lines[0].equation.endswith(r"= \sqrt{2 \pi}")
    assert equations(from_pmf("k, k = 1, 2, 3")) == []


def test_a_value_at_which_the_letters_fail_is_put_in():
    assert "a" in equations(from_pdf("c/x^a, 1<x<2", a=3))[-1].replace("frac", "")
    board = board_of(from_pdf("c/x^a, 1<x<2", a=1), ask)
    assert "with $a = 1$" in board.lines[0].words
    assert r"F(x) = \frac{\ln(x)}{\ln(2)}" in [line.equation for line in board.lines]


def test_a_slider_asks_nothing_new():
    asked = set()
    for rate in np.random.default_rng(1).uniform(0.1, 9, 5):
        board_of(from_pdf("x e^(-λx), x>0", λ=rate), lambda task: asked.add(task) or ask(task))
    assert len(asked) == 2  # one integral and one equation


@pytest.mark.parametrize("part", ["total", "density", "antiderivative", "below", "cdf"])
def test_a_wrong_integral_is_not_shown(part):
    def mistaken(task):
        found = ask(task)
        assert isinstance(found, Integral)
        if part == "total":
            return replace(found, total=TWO)
        (piece,) = found.pieces
        return replace(found, pieces=(replace(piece, **{part: call("^", TWO, name("x"))}),))

    board = board_of(from_pdf("2x, 0<x<1"), mistaken)
    assert (board.has_cdf, len(board.lines)) == (False, part != "total")


def test_a_wrong_solution_is_not_shown():
    wrong = Solutions(name("x"), (name("u"),))
    board = board_of(from_cdf("x/(1+x), x>0"), lambda _: wrong)
    assert (board.lines, board.stopped) == ((), NoAnswer.NOT_FOUND)

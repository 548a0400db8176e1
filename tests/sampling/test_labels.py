"""Tables whose values are labels, and tables with very many rows."""

import math
from fractions import Fraction
from itertools import accumulate

import numpy as np
import pytest

import sampling as s
from sampling.distributions.table import counted
from tests.fit import SEED

COLOURS = s.Discrete(["red", "green", "red", "blue"], [0.1, 0.5, 0.2, 0.2])


def test_labels_keep_their_order_and_are_drawn():
    assert COLOURS.values.tolist() == ["red", "green", "blue"]
    u = s.Uniforms.scripted([0.3, 0.31, 0.8, 0.81])
    assert s.inverse_transform(COLOURS, 4, u).x.tolist() == ["red", "green", "green", "blue"]
    assert [COLOURS.quantile(u) for u in (0, 0.5, 1)] == ["red", "green", "blue"]


def test_labels_take_the_same_pieces_as_numbers():
    numbers = s.inverse_transform(s.Discrete([0, 1, 2], [0.3, 0.5, 0.2]), 5000, s.Uniforms(SEED)).x
    labels = s.inverse_transform(COLOURS, 5000, s.Uniforms(SEED)).x
    assert labels.tolist() == [("red", "green", "blue")[int(i)] for i in numbers]
    assert np.array_equal(s.inverse_transform(COLOURS.numbered, 5000, s.Uniforms(SEED)).x, numbers)


def test_a_label_has_a_probability_but_no_mean():
    assert COLOURS.pmf("green") == 0.5
    assert COLOURS.pmf(["blue", "pink"]).tolist() == [0.2, 0]
    assert COLOURS.cdf("green") == 0.8
    assert math.isnan(COLOURS.mean) and math.isnan(COLOURS.variance)
    with pytest.raises(s.InputError, match="pink"):
        COLOURS.cdf("pink")


def test_one_label_among_numbers_makes_them_all_labels():
    assert s.Discrete([0, 1, "2+"], [0.5, 0.3, 0.2]).values.tolist() == ["0", "1", "2+"]
    assert s.Discrete(["2", "1"], [0.5, 0.5]).values.tolist() == [1, 2]


@pytest.mark.parametrize("values", ["ab", ["a", None], ["a", " "], ["a", ["b"]], 3])
def test_what_is_no_label_is_refused(values):
    with pytest.raises(s.InputError, match="values must be"):
        s.Discrete(values, [0.5, 0.5])


def test_cuts_are_exact_for_huge_counts_and_for_long_tables():
    counts = [3**40, 1, 7**25]
    exact = [float(Fraction(part, sum(counts))) for part in accumulate(counts)]
    assert counted([1, 2, 3], counts).cuts.tolist() == exact
    p = np.random.default_rng(SEED).dirichlet(np.ones(21_000))
    running = list(accumulate(map(Fraction, p.tolist())))
    cuts = s.Discrete(range(len(p)), p).cuts
    assert cuts[::100].tolist() == [float(part / running[-1]) for part in running[::100]]

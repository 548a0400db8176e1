import itertools
import random
from fractions import Fraction

import numpy as np
import pytest
from scipy import stats

import sampling as s
from sampling.congruential import Congruential, Cycle
from sampling.uniforms import put_back
from tests.fit import SEED, fits_continuous

MODULI = [2, 10, 2**31 - 1, 2**32 - 1, 2**32, 2**32 + 1, 2**48, 2**53 + 1, 2**64 - 59, 2**64]


def by_hand(a, c, m, seed, n):
    return [seed := (a * seed + c) % m for _ in range(n)]


def cycle_by_hand(a, c, m, seed):
    seen, state = {}, seed % m
    while state not in seen:
        seen[state] = len(seen)
        state = (a * state + c) % m
    return Cycle(seen[state], len(seen) - seen[state])


def test_the_published_check_value():
    source = Congruential(16807, 0, 2**31 - 1, seed=1)
    assert source.state(10_000) == source.states(10_000)[-1] == 1043618065


@pytest.mark.parametrize("m", MODULI)
def test_states_and_uniforms_are_exact(m):
    pick = random.Random(m)
    for a in [0, 1, m - 1, m, 2**64, pick.randrange(m), pick.randrange(m)]:
        c, seed = pick.randrange(2**64), pick.randrange(2**64)
        source, states = Congruential(a, c, m, seed), by_hand(a, c, m, seed, 300)
        assert source.states(300).tolist() == states
        assert [source.state(k) for k in (0, 1, 77)] == [seed % m, states[0], states[76]]
        nearest = [float(Fraction(state, m)) for state in states]
        assert source.take(300).tolist() == [min(u or 2**-54, 1 - 2**-53) for u in nearest]


@pytest.mark.parametrize("m", [2**31 - 1, 2**61 - 1, 2**64])
def test_a_long_run_is_exact(m):
    numbers = (6364136223846793005, 12345, m, 9)
    assert Congruential(*numbers).states(200_001).tolist() == by_hand(*numbers, 200_001)


def test_the_stream_goes_on_from_call_to_call():
    source = Congruential(65539, 0, 2**31)
    first = source.take(7)
    put_back(source, first[4:])
    parts = [first[:4], source.take(0), source.take(2), source.take(94)]
    assert np.array_equal(np.concatenate(parts), Congruential(65539, 0, 2**31).take(100))


def test_zero_and_what_rounds_to_one_are_moved_inside():
    source = Congruential(1, 1, 2**64, seed=2**64 - 2)
    record = s.inverse_transform(s.Normal(0, 1), 2, source)
    assert record.u.tolist() == [1 - 2**-53, 2**-54]
    assert np.isfinite(record.x).all()


@pytest.mark.parametrize("m", [2, 7, 8, 9, 12, 18])
def test_every_small_cycle(m):
    for a, c, seed in itertools.product(range(m), range(m), (0, 1, m - 1, m + 2)):
        assert Congruential(a, c, m, seed).cycle == cycle_by_hand(a, c, m, seed), (a, c, seed)


def test_cycles_of_random_generators():
    pick = random.Random(SEED)
    for _ in range(200):
        m = pick.randrange(2, 300) * pick.choice([1, 16, 27, 100])
        numbers = (pick.randrange(m), pick.randrange(m), m, pick.randrange(m))
        assert Congruential(*numbers).cycle == cycle_by_hand(*numbers), numbers


@pytest.mark.parametrize(
    ("numbers", "cycle"),
    [
        ((16807, 0, 2**31 - 1), Cycle(0, 2**31 - 2)),
        ((65539, 0, 2**31), Cycle(0, 2**29)),
        ((5, 0, 2**34), Cycle(0, 2**32)),
        ((5, 0, 2**35), Cycle(0, None)),
        ((2, 0, 2**64), Cycle(64, 1)),
        ((2, 0, 2**61 - 1), Cycle(0, 61)),
        ((37, 0, 2**61 - 1), Cycle(0, None)),
        ((6364136223846793005, 1, 2**64), Cycle(0, 2**64)),
    ],
)
def test_long_cycles_are_found_or_said_to_be_too_long(numbers, cycle):
    assert Congruential(*numbers).cycle == cycle


def test_a_sound_generator_fits_and_a_short_one_does_not():
    def fits(*numbers):
        x = s.inverse_transform(s.Exponential(2), 100_000, Congruential(*numbers, SEED)).x
        return fits_continuous(x, stats.expon(scale=0.5).cdf)

    assert fits(16807, 0, 2**31 - 1)
    assert not fits(5, 3, 16)


@pytest.mark.parametrize(
    ("name", "value"),
    [("a", -1), ("a", 2.5), ("c", "3"), ("m", 1), ("m", 2**64 + 1), ("seed", None)],
)
def test_bad_input_is_named(name, value):
    with pytest.raises(s.InputError, match=f"^{name} must be a whole number"):
        Congruential(**{"a": 5, "c": 3, "m": 16, "seed": 1} | {name: value})

"""The exponential's draws skip the guards only where the guards would change nothing."""

from types import SimpleNamespace

import mpmath as mp
import numpy as np
import pytest

import sampling as s
from sampling.methods.inversion import _BLOCK
from sampling.uniforms import put_back
from tests.fit import SEED

ROUNDING = 2.0**-51
MANY = _BLOCK + 1  # the fewest draws that may skip the guards


@pytest.mark.parametrize("rate", [1e-200, 1e-98, 0.3, 2, 1e98, 1e300])
def test_draws_are_the_quantiles_of_their_uniforms_bit_for_bit(rate):
    d = s.Exponential(rate)
    with np.errstate(all="raise"):
        record = s.inverse_transform(d, 10**6, s.Uniforms(SEED))
    assert np.array_equal(record.x, d.quantile(record.u))


def test_a_seed_gives_the_exact_draws_to_rounding():
    u = np.random.default_rng(SEED).random(10**6)
    x = s.inverse_transform(s.Exponential(0.3), len(u), s.Uniforms(SEED)).x
    for i in [*range(200), *np.argsort(u)[:200], u.argmax()]:
        with mp.workdps(40):
            assert abs(x[i] * mp.mpf(0.3) / -mp.log1p(-mp.mpf(u[i])) - 1) < ROUNDING


@pytest.mark.parametrize("n", [0, 1, _BLOCK - 1, _BLOCK, _BLOCK + 1, 3 * _BLOCK])
@pytest.mark.parametrize("returned", [0, 5, _BLOCK + 5])
def test_the_stream_runs_on_across_blocks_and_calls(n, returned):
    source, d = s.Uniforms(SEED), s.Exponential(0.3)
    put_back(source, source.take(returned))
    record = s.inverse_transform(d, n, source)
    assert source.used == n
    stream = np.random.default_rng(SEED).random(n + 7)
    assert np.array_equal(np.append(record.u, source.take(7)), stream)
    assert np.array_equal(record.x, d.quantile(stream[:n]))


@pytest.mark.parametrize("n", [-1, 2.5, "7", 10**12])
def test_a_bad_n_is_refused(n):
    with pytest.raises(s.InputError):
        s.inverse_transform(s.Exponential(1), n, s.Uniforms(SEED))


def generating_zeros():
    def random(size=None, out=None):
        out = np.empty(size) if out is None else out
        out[:] = 0
        return out

    source = s.Uniforms(0)
    source._generator = SimpleNamespace(random=random)
    return source


@pytest.mark.parametrize(
    ("source", "u"),
    [
        (lambda: s.Uniforms.scripted([1e-30] * MANY), 1e-30),
        (lambda: s.Congruential(a=3, c=0, m=2**64, seed=1), 3 / 2**64),
        (generating_zeros, 2.0**-54),
    ],
    ids=["scripted", "congruential", "zero"],
)
@pytest.mark.parametrize("n", [1, MANY])
def test_a_tiny_u_from_any_source_keeps_its_digits(source, u, n):
    x = s.inverse_transform(s.Exponential(2), n, source()).x
    assert x[0] == pytest.approx(u / 2, rel=ROUNDING, abs=0)


@pytest.mark.parametrize("n", [1000, MANY])
def test_an_overflow_is_refused(n):
    with pytest.raises(s.InputError, match="1e308"):
        s.inverse_transform(s.Exponential(1e-308), n, s.Uniforms(SEED))


@pytest.mark.parametrize("n", [10, MANY])
def test_a_subclass_keeps_its_own_quantile(n):
    class Late(s.Exponential):
        def quantile(self, u):
            return 100 + super().quantile(u)

    assert s.inverse_transform(Late(1), n, s.Uniforms(SEED)).x.min() > 100

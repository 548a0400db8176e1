import numpy as np
import pytest

import sampling as s
from sampling.uniforms import put_back, take_groups


def test_a_seed_keeps_its_draws():
    assert s.Uniforms(seed=7).take(2).tolist() == [0.625095466604667, 0.8972138009695755]
    assert np.array_equal(s.Uniforms(7).take(1000), np.random.default_rng(7).random(1000))


@pytest.mark.parametrize("d", [s.Exponential(2), s.Poisson(3), s.Discrete([1, 2], [0.3, 0.7])])
def test_the_first_draws_do_not_depend_on_n(d):
    long, short = (s.inverse_transform(d, n, s.Uniforms(3)).x for n in (50_000, 10))
    assert np.array_equal(long[:10], short)


def test_a_generated_zero_is_moved_inside():
    class Zeros(s.Uniforms):
        def _generate(self, n):
            return np.zeros(n)

    assert Zeros().take(2).tolist() == [2.0**-54] * 2


def test_uniforms_that_are_put_back_come_again():
    source = s.Uniforms(1)
    put_back(source, take_groups(source, 5, 2)[2:])
    assert source.used == 4
    assert np.array_equal(source.take(10), s.Uniforms(1).take(14)[4:])


def test_a_script_ends():
    source = s.Uniforms.scripted([0.25, 0.8, 0.5])
    assert take_groups(source, 9, 2).tolist() == [[0.25, 0.8]]
    with pytest.raises(s.InputError, match="ran out"):
        take_groups(source, 9, 2)


@pytest.mark.parametrize(
    "call",
    [
        lambda: s.Uniforms(-1),
        lambda: s.Uniforms(1.5),
        lambda: s.Uniforms.scripted([1.2]),
        lambda: s.Uniforms.scripted(["a"]),
        lambda: s.Uniforms(1).take(-1),
        lambda: s.Uniforms(1).take(2.5),
        lambda: s.Uniforms(1).take(10**12),
    ],
)
def test_bad_input_is_refused(call):
    with pytest.raises(s.InputError):
        call()

"""Each method's record as a frame, and the exponential's digits."""

import numpy as np
import pytest

import sampling as s


def test_inversion_has_a_row_for_each_draw():
    frame = s.inverse_transform(s.Uniform(0, 4), 2, s.Uniforms.scripted([0.25, 0.5])).to_frame()
    assert frame.reset_index().to_dict("list") == {"draw": [1, 2], "u": [0.25, 0.5], "x": [1, 2]}


def test_a_rejected_try_has_a_row_and_no_x():
    script = s.Uniforms.scripted([0.9, 0.9, 0.25, 0.5])
    frame = s.accept_reject(s.Beta(2, 4), s.Uniform(0, 1), 1, script).to_frame()
    assert frame["y"].tolist() == [0.9, 0.25]
    assert frame["kept"].tolist() == [False, True]
    np.testing.assert_array_equal(frame["x"], [np.nan, 0.25])


def test_box_muller_has_a_row_for_each_pair():
    frame = s.box_muller(5, s.Uniforms(1)).to_frame()
    assert list(frame) == ["u1", "u2", "r", "theta", "z1", "z2"]
    assert (frame["z1"] ** 2 + frame["z2"] ** 2).tolist() == pytest.approx(
        (-2 * np.log(np.random.default_rng(1).random(6)[::2])).tolist()
    )


def test_sums_give_each_draws_cost():
    script = s.Uniforms.scripted([0.9, 0.9, 0.1, 0.2])
    frame = s.geometric_by_trials(s.Geometric(0.5), 2, script).to_frame()
    assert frame.to_dict("list") == {"cost": [3, 1], "x": [3, 1]}


@pytest.mark.parametrize("u", [1e-30, 3 / 2**64, 2.0**-54])
def test_a_tiny_u_keeps_its_digits(u):
    x = s.inverse_transform(s.Exponential(2), 1, s.Uniforms.scripted([u])).x
    assert x[0] == pytest.approx(u / 2, rel=1e-15, abs=0)


def test_an_overflow_is_refused():
    with pytest.raises(s.InputError, match="1e308"):
        s.inverse_transform(s.Exponential(1e-308), 1000, s.Uniforms(1))

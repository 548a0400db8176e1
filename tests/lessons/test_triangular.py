"""The triangular preset of the inversion lesson."""

from itertools import product

import pytest
from scipy import stats

from harness.presets import film_of
from lessons.inversion import LESSON


def test_every_end_of_its_sliders_gives_the_right_draws():
    controls = film_of(LESSON, example="triangular").settings.controls
    ends = {c["key"]: (c["low"], c["high"]) for c in controls if c["key"].startswith("d.")}
    for low, mode, high in product(ends["d.low"], ends["d.mode"], ends["d.high"]):
        moved = {"d.low": low, "d.mode": mode, "d.high": high}
        done = film_of(LESSON, example="triangular", n=50, **moved)
        oracle = stats.triang((mode - low) / (high - low), low, high - low)
        assert not done.settings.notices
        assert done.film.subject.x == pytest.approx(oracle.ppf(done.film.subject.u))

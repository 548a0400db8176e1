"""Inversion's pictures of the slope and of the area show what their words say."""

import numpy as np
import pytest
from scipy import integrate, stats

from harness.presets import film_of
from lessons.inversion import LESSON
from lessons.inversion.examples import EXAMPLES
from variate_lab.stage.walk.lessons import steps_of

STEPS = {step.name: step for step in steps_of(LESSON)}


def test_the_histogram_under_the_slope_is_as_high_as_the_slope():
    beat = STEPS["slices"].beats[-1]
    film = film_of(LESSON, **beat.values).film
    stops = film.what_ifs[0].along_y.rows
    repair, hair = stats.weibull_min(2, scale=1.5), 1e-6
    x = stops["x"][1:-1]
    assert stops["slope"][1:-1] == pytest.approx(
        (repair.cdf(x + hair) - repair.cdf(x - hair)) / (2 * hair), abs=1e-6
    )
    x, width = repair.ppf(beat.point["y"]), film.constants["width"]
    in_bar = np.floor(film.subject.x[: beat.at] / width) == np.floor(x / width)
    error = np.sqrt(repair.pdf(x) / width / beat.at)
    assert in_bar.mean() / width == pytest.approx(repair.pdf(x), abs=4 * error)


def test_a_jump_has_no_slope():
    film = film_of(LESSON, example="jump", view="slope", n=100).film
    said = [film.sentences[case] for case in film.draws["case"]]
    assert ["no slope" in sentence for sentence in said] == list(film.subject.x == 1)


@pytest.mark.parametrize("example", EXAMPLES)
def test_the_traced_height_grows_by_the_shaded_area_and_the_jumps(example):
    film = film_of(LESSON, example=example, view="area", n=1).film
    stops, jumps = film.what_ifs[0].along_x.rows, film.tables["jumps"]
    shaded = integrate.cumulative_trapezoid(stops["f"], stops["x"], initial=0)
    jumped = (stops["x"][:, None] >= jumps["x"]) @ (jumps["hi"] - jumps["lo"])
    assert stops["area"] - stops["area"][0] == pytest.approx(shaded + jumped, abs=0.01)


@pytest.mark.parametrize(
    ("step", "cdf"), [("area", lambda x: x**2), ("powers", lambda x: 1 - (1 - x) ** 3)]
)
def test_the_traced_cdf_is_the_integral_that_the_step_states(step, cdf):
    stops = film_of(LESSON, **STEPS[step].beats[0].values).film.what_ifs[0].along_x.rows
    assert stops["area"] == pytest.approx(cdf(stops["x"]))

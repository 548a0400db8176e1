"""The Box–Muller lesson: its views, its grid, and the numbers in its reading."""

import math
import re
from urllib.parse import parse_qsl

import numpy as np
import pytest
from scipy import integrate, stats

from harness.presets import answer_of, film_of, last, text_of
from lessons.box_muller import LESSON
from lessons.box_muller.exercises import KINDS
from lessons.box_muller.views import VIEWS
from tests.fit import LEVEL, SEED, fits_continuous
from variate_lab.hosts.wire import pack
from variate_lab.stage.downsample import chosen
from variate_lab.stage.exercises.exercise import exercise_of
from variate_lab.stage.requests import Request, build, reply

WHY = text_of(LESSON)


def film(**values):
    done = film_of(LESSON, **values)
    assert not done.settings.notices
    return done.film


def counts(tally):
    return np.bincount(tally.bin[tally.bin >= 0], minlength=len(tally.bins["lo"]))


def same_bell(film):
    """Chi-squared: do the three slices' histograms have one shape? Their tails are pooled."""
    table = np.array([counts(film.tallies[name]) for name in ("low", "middle", "high")])
    return stats.chi2_contingency(np.add.reduceat(table, [0, *range(4, 13)], axis=1)).pvalue > LEVEL


def test_the_pair_in_the_reading_opens_the_worked_example():
    worked, standard = film(example="worked", n=5), film(n=5)
    u1, u2, r, degrees, z1, z2 = (
        chosen(worked.draws[name], np.array([0]))[0]
        for name in ("u1", "u2", "r", "degrees", "z1", "z2")
    )
    assert f"| {u1} | {u2} | {r:.6f} | {degrees:.1f}° | {z1:.6f} | {z2:.6f} |" in WHY
    assert np.array_equal(worked.subject.x[2:], standard.subject.x[2:])


@pytest.mark.parametrize("r", [0.5, 1, 3])
def test_the_readings_tail_of_the_radius(r):
    ring = integrate.quad(lambda s: 2 * math.pi * s * stats.norm.pdf(s) * stats.norm.pdf(0), r, 40)
    assert ring[0] == pytest.approx(math.exp(-r * r / 2))


def test_the_shaded_area_beyond_a_radius_is_its_probability():
    curve = film(view="distance", n=1).tables["radii"]
    beyond = curve["r"] >= 1
    area = integrate.trapezoid(curve["f"][beyond], curve["r"][beyond])
    assert area == pytest.approx(stats.rayleigh.sf(1), abs=0.001)


def test_the_grid_cuts_the_plane_into_forty_equally_likely_cells():
    grid = film(n=1).tables["grid"]
    radii = np.hypot(grid["z1"], grid["z2"])
    lines = [grid["line"] == line for line in np.unique(grid["line"])]
    rings = sorted(radii[line][0] for line in lines if np.ptp(radii[line]) < 1e-9)
    spokes = {
        round(math.degrees(math.atan2(grid["z1"][line][0], grid["z2"][line][0]))) % 360
        for line in lines
        if np.ptp(radii[line]) > 1
    }
    assert np.diff([*stats.rayleigh.cdf(rings), 1]) == pytest.approx([1 / 5] * 5)
    assert spokes == set(range(0, 360, 45))
    assert f"{len(rings) * len(spokes)} cells" in WHY


def test_the_sliders_take_the_sd_and_the_label_names_the_variance():
    scaled = film(example="scaled", seed=SEED)
    assert scaled.constants["law"] == "Normal(1, 4)"
    assert fits_continuous(scaled.steps["x"], stats.norm(1, 2).cdf)
    assert np.array_equal(scaled.subject.x, film(seed=SEED).subject.x)


def test_the_radius_figures_are_the_samples_and_rayleighs():
    shown = film(view="radius")
    r = np.hypot(shown.subject.z1, shown.subject.z2)
    assert last(shown, "mean") == pytest.approx(np.mean(r * r))
    assert [last(shown, f"within{k}") for k in (1, 2, 3)] == [np.mean(r <= k) for k in (1, 2, 3)]
    exact = [stats.chi2(2).cdf(2), 2, *stats.rayleigh.cdf([1, 2, 3])]
    assert [figure.exact for figure in shown.figures] == [f"{value:.3f}" for value in exact]


@pytest.mark.parametrize("seed", range(8))
def test_the_circle_exercise_opens_a_stage_that_counts_its_circle(seed):
    exercise = exercise_of(next(kind for kind in KINDS if kind.name.endswith("predict")), seed)
    asked = float(re.search(r"R\^2 \\le ([\d.]+)", " ".join(exercise.asks))[1])
    shown = film(**dict(parse_qsl(exercise.stage.partition("?")[2])))
    row = shown.figures[0]
    assert (row.label, row.sample) == ("in the circle", "{inside|3}")
    assert row.exact == f"{stats.chi2(2).cdf(asked):.3f}" == f"{exercise.parts[0].answer:.3f}"
    assert last(shown, "inside") == np.mean(shown.subject.z1**2 + shown.subject.z2**2 <= asked)
    assert shown.constants["circle"] == asked


def test_the_written_radius_checks_on_a_calculator():
    shown = film(n=2000)
    texts = chosen(shown.draws["u1_text"], np.arange(2000))
    written = [float(text or f"{u:.4f}") for text, u in zip(texts, shown.subject.u1, strict=True)]
    assert stats.rayleigh.isf(written) == pytest.approx(shown.subject.r, abs=0.0005)


def test_the_distances_pile_up_under_rayleighs_density():
    shown = film(view="distance", seed=SEED)
    curve = shown.tables["density"]
    assert curve["f"] == pytest.approx(stats.rayleigh.pdf(curve["x"]))
    assert fits_continuous(shown.draws["value"], stats.rayleigh.cdf)
    exact = [stats.rayleigh.mean(), stats.rayleigh.std()]
    assert [figure.exact for figure in shown.figures] == [f"{value:.3f}" for value in exact]


def test_the_walks_answers_and_stated_numbers():
    r, theta = stats.rayleigh.isf(0.15), math.radians(360 * 0.16)
    z1, z2, inside = r * math.sin(theta), r * math.cos(theta), stats.chi2(2).cdf(3)
    answers = {
        "angle": np.angle(-1j) / math.tau % 1,
        "circle": inside,
        "by-hand": z1,
        "backwards": np.angle(-1 + 1j) / math.tau,
        "variance": stats.norm(1, math.sqrt(4)).std(),
    }
    assert {step: answer_of(LESSON, step) for step in answers} == pytest.approx(answers)
    for value in (r, theta, z1, z2, inside, stats.rayleigh.sf(math.hypot(1, -1))):
        assert f"= {value:.3f}$" in WHY
    for words in (f"= {r * r:.3f}$", f"sine is {math.sin(theta):.4f}", f"= {1 - inside:.3f}$"):
        assert words in WHY
    assert f"r^2 = {stats.expon.isf(0.2, scale=50):.2f}$" in WHY


def test_the_slices_share_out_the_pairs_and_have_one_bell():
    shown = film(view="slices", cut=0.8, seed=SEED, n=50_000)
    z1, z2 = shown.subject.z1, shown.subject.z2
    for name, band in {"low": z2 < -0.8, "middle": abs(z2) <= 0.8, "high": z2 > 0.8}.items():
        assert counts(shown.tallies[name]).sum() == band.sum()
        assert last(shown, name) == pytest.approx(z1[band].std(ddof=1))
    assert last(shown, "correlation") == pytest.approx(np.corrcoef(z1, z2)[0, 1])
    assert same_bell(shown)


def test_the_poor_source_gives_seven_lines_and_a_spiral():
    shown = film(example="poor", view="slices")
    pairs = shown.subject
    lines = 7 * pairs.u1 - pairs.u2
    assert lines == pytest.approx(np.round(lines), abs=1e-9)
    assert set(np.round(lines)) == set(range(7))
    assert fits_continuous(pairs.u1, stats.uniform.cdf)
    assert abs(last(shown, "correlation")) < 0.1
    assert not same_bell(shown)


@pytest.mark.parametrize("view", VIEWS)
def test_every_view_is_valid_and_small(view):
    done = film_of(LESSON, view=view, n=1_000_000, at=123_457)
    scene = done.film.scene
    assert len(pack(reply(done, Request(scene=scene.name)))) <= 300_000
    if view in ("slices", "distance"):  # the others have the presets' scene
        assert len(scene.chart().to_dict(validate=True)["layer"]) == len(scene.panels)


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize("edits", [{"lcg.seed": "0"}, {"lcg.a": "1"}, {"lcg.m": "2"}, {"n": "1"}])
def test_a_source_that_is_stuck_still_gives_a_film(view, edits):
    request = Request(values={"example": "poor", "view": view, "n": "50"}, edits=edits)
    done = build(LESSON, request)
    assert not done.refused
    assert np.isfinite(done.film.subject.x).all()
    assert pack(reply(done, request))


def test_the_walks_wider_cloud_and_its_angle_beyond_a_half_turn():
    assert answer_of(LESSON, "wider") == pytest.approx(stats.rayleigh.isf(0.2, scale=5))
    assert answer_of(LESSON, "any-angle") == pytest.approx(math.atan2(-0.8, 0.6) / math.tau % 1)

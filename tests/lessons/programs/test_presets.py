"""Every preset's program gives the sample on screen, in Python and in R."""

import ast
import sys
from functools import cache
from unittest.mock import Mock

import numpy as np
import pytest

from harness.presets import PRESETS, every_preset, film_of
from lessons.programs.histogram import with_histogram
from sampling.distributions.base import DiscreteDistribution
from tests.programs import SEED, assert_results, assert_same, run_python, run_r
from variate_lab.stage.downsample import chosen
from variate_lab.stage.requests import Request, build

presets = every_preset()


def edited(lesson, done, key, text):
    return build(lesson, Request(values=done.settings.values, edits={key: text}))


@cache
def changed_films(lesson, example, seed):
    """A short film with every slider moved, then the same with each other choice."""
    done = film_of(lesson, example=example, n=300, seed=seed)
    for control in done.settings.controls:
        if control["kind"] == "slider" and not control.get("local"):
            low, high, step = control["low"], control["high"], control["step"]
            places = [low + round(share * (high - low) / step) * step for share in (0.6, 0.3)]
            place = max(places, key=lambda place: abs(place - control["number"]) > step / 2)
            done = edited(lesson, done, control["key"], f"{place:.12g}")
    others = [
        edited(lesson, done, control["key"], option)
        for control in done.settings.controls
        if control["kind"] == "choice" and control["key"] != "example"
        for option, _ in control["options"]
        if option != done.settings.values[control["key"]]
    ]
    return [other.film for other in (done, *others)]


def digits_in(lesson, program):
    """A typed distribution is inverted numerically, and its programs do that in a shorter way."""
    return 4 if lesson.path == "workbench" or "thin strips" in program.python else 8


def program_of(film):
    assert film.program, "This film has no program."
    return film.program()


def assert_on_screen(program, film):
    """A result with the name of a column is that column, and at least one column is among them."""
    rows = np.arange(film.n)
    columns = {name: chosen(column, rows) for name, column in {**film.draws, **film.steps}.items()}
    for name in program.results.keys() & film.steps.keys():
        if np.size(program.results[name]) == film.n:
            assert_same(program.results[name], columns[name], name)
    assert any(
        _holds(result, column) for result in program.results.values() for column in columns.values()
    ), "No result of the program is in the film."


def _holds(result, column):
    """Whether the result is the column, or those of its draws that were kept."""
    result = np.ravel(result)
    if result.dtype.kind in "UO" or column.dtype.kind in "UO":
        return set(map(str, result)) <= set(map(str, column))
    return bool(np.isin(result, column).all())


@presets
def test_the_python_program_gives_the_sample_on_screen(lesson, example):
    for film in [film_of(lesson, example=example).film, *changed_films(lesson, example, 2024)]:
        program = program_of(film)
        assert_results(run_python(program), program, digits_in(lesson, program))
        assert_on_screen(program, film)


@presets
def test_the_python_program_stands_alone(lesson, example):
    program = program_of(film_of(lesson, example=example, n=50).film)
    imported = set()
    for node in ast.walk(ast.parse(program.python)):
        if isinstance(node, ast.Import):
            imported |= {alias.name.partition(".")[0] for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            imported.add(node.module.partition(".")[0])
    assert imported <= sys.stdlib_module_names | {"numpy", "scipy"}
    assert "library(" not in program.r
    assert max(program.python.count("\n"), program.r.count("\n")) <= 80


@presets
def test_the_program_ends_with_its_histogram_under_the_density(lesson, example, monkeypatch):
    for film in changed_films(lesson, example, 2024):
        program = with_histogram(program_of(film), film.sampled)
        monkeypatch.setitem(sys.modules, "matplotlib", None)  # as if it were not installed
        assert_results(run_python(program), program, digits_in(lesson, program))
        plt, target = Mock(), film.sampled and film.sampled.distribution
        plt.xlim.return_value = (0.013, 2.9)
        monkeypatch.setitem(sys.modules, "matplotlib", Mock(pyplot=plt))
        monkeypatch.setitem(sys.modules, "matplotlib.pyplot", plt)
        run_python(program)
        monkeypatch.undo()
        assert plt.hist.call_count + plt.vlines.call_count == plt.show.call_count == 1
        for (x, heights, _), _ in plt.plot.call_args_list:
            exact = target.pmf(x) if isinstance(target, DiscreteDistribution) else target.pdf(x)
            np.testing.assert_allclose(heights, exact, rtol=1e-4, atol=1e-9)


@pytest.fixture(scope="module")
def r_runs(tmp_path_factory):
    """For each preset, its programs beside what R made of them."""
    jobs = [
        ((lesson, example), with_histogram(film.program(), film.sampled))
        for lesson, example in PRESETS
        for film in [
            film_of(lesson, example=example, n=300, seed=SEED).film,
            *changed_films(lesson, example, SEED),
        ]
        if film.program
    ]
    outcomes = run_r([program for _, program in jobs], tmp_path_factory.mktemp("r"))
    runs = {preset: [] for preset in PRESETS}
    for (preset, program), outcome in zip(jobs, outcomes, strict=True):
        runs[preset].append((program, outcome))
    return runs


@presets
def test_the_r_program_gives_the_same_sample_from_the_same_uniforms(lesson, example, r_runs):
    assert r_runs[lesson, example], "This film has no program."
    for program, outcome in r_runs[lesson, example]:
        assert_results(outcome, program, digits_in(lesson, program))

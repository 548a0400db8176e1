"""Assertions that several browser tests share."""

import numpy as np

from harness.presets import examples_of, film_of


def assert_counts_are_pythons(stage, lesson):
    tallies = film_of(lesson, **stage.values).film.tallies
    shown = stage.counts()
    assert shown or not tallies
    for name, counts in shown.items():
        bins = tallies[name].bin[: stage.draws]
        assert counts == np.bincount(bins[bins >= 0], minlength=len(counts)).tolist()


def with_what_if(lesson):
    """A preset whose source of chance can be dragged, and that handle's name."""
    films = (
        (example, film_of(lesson, example=example, n=9).film) for example in examples_of(lesson)
    )
    return next((example, film.what_ifs[0].label) for example, film in films if film.what_ifs)


def with_slider(lesson):
    """A preset with a slider that needs the server, and that slider."""
    for example in examples_of(lesson):
        for control in film_of(lesson, example=example, n=9).settings.controls:
            if control["kind"] == "slider" and not control.get("local"):
                return example, control
    raise AssertionError(f"{lesson.title} has no slider")

"""A link to a set is a promise."""

from dataclasses import replace
from urllib.parse import parse_qsl

import pytest

from variate_lab.hosts.streamlit.exercises import all_kinds
from variate_lab.stage.exercises.sets import ExerciseSet, newest_edition, read_set

KINDS = all_kinds()


def named(chosen, kinds=KINDS):
    return [(kind.name, seed) for kind, seed in chosen.exercises(kinds)]


def test_a_link_keeps_its_set():
    assert [name for name, _ in named(ExerciseSet(12, 8))] == [
        "box_muller.backwards",
        "sums.geometric",
        "fan_lifetime.error",
        "accept_reject.tries",
        "inversion.value",
        "discrete.predict",
        "uniform.stretch",
        "simulate.darts",
    ]
    assert named(ExerciseSet(12, 2, ("inversion.formula",))) == [
        ("inversion.formula", 12),
        ("inversion.formula", 1_000_012),
    ]


def test_new_kinds_and_new_orders_leave_old_sets_alone():
    added = [replace(KINDS[0], name=name, edition=2) for name in ("uniform.aa", "later.aa")]
    later = [*added, *reversed(KINDS)]
    first = [kind for kind in KINDS if kind.edition == 1]
    for seed in range(20):
        old, _ = read_set({"seed": str(seed), "n": "40"}, later)
        assert named(old, later) == named(ExerciseSet(seed, 40), first)
    assert ("later.aa", 0) in named(ExerciseSet(0, 40, edition=2), later)


def test_a_set_mixes_the_lessons_and_never_repeats():
    lessons = {kind.lesson for kind in KINDS}
    for seed in range(20):
        full = ExerciseSet(seed, 40, edition=newest_edition(KINDS)).exercises(KINDS)
        assert len(set(full)) == 40
        assert {kind.lesson for kind, _ in full[: len(lessons)]} == lessons
        assert ExerciseSet(seed, 5, edition=newest_edition(KINDS)).exercises(KINDS) == full[:5]


def test_a_link_that_names_a_later_lesson_and_no_edition_gets_that_lesson():
    chosen, notices = read_set({"only": "better_estimates"}, KINDS)
    assert (chosen.edition, notices) == (2, [])
    assert {name.partition(".")[0] for name, _ in named(chosen)} == {"better_estimates"}
    assert read_set({"only": "better_estimates", "edition": "1"}, KINDS)[1]


def test_a_link_is_read_as_it_was_written():
    chosen = ExerciseSet(77, 3, ("discrete", "inversion.jump"))
    assert read_set(dict(parse_qsl(chosen.query)), KINDS) == (chosen, [])
    assert {name.partition(".")[0] for name, _ in named(chosen)} == {"discrete", "inversion"}


@pytest.mark.parametrize("key", ["seed", "n", "edition", "only"])
@pytest.mark.parametrize("text", ["-1", "1e3", "²", "9" * 5000, "1000000", "<b>"], ids=range(6))
def test_a_bad_value_gives_way_with_a_notice(key, text):
    chosen, notices = read_set({key: text}, KINDS)
    assert chosen == ExerciseSet()
    assert [key in notice for notice in notices] == [True]

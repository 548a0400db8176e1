"""A typed list or a congruential generator as the source of chance, on every stage."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness.presets import control, every_preset, film_of
from lessons.course import BY_PATH, LESSONS
from sampling import InputError
from tests.programs import assert_results, run_python, run_r
from variate_lab.hosts.wire import pack
from variate_lab.stage.downsample import chosen
from variate_lab.stage.random_source import read_list
from variate_lab.stage.requests import Request, build, reply

SEEDED = np.random.default_rng(5).random(61).tolist()
GENERATOR = {"source": "lcg", "source.a": 21, "source.c": 7, "source.m": 1000, "source.seed": 3}


def listed(path, text, **values):
    return film_of(BY_PATH[path], source="list", **{"source.list": text}, **values)


def steps_of(film, n):
    return {name: chosen(column, np.arange(n)) for name, column in film.steps.items()}


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("0.943, 0.398, …", [0.943, 0.398]),
        ("0.943,0.398 and .5.", [0.943, 0.398, 0.5]),
        ("u₁ = 0.2; R2=0.75", [0.2, 0.75]),
        ("[0,943; 0,398]", [0.943, 0.398]),
        ("0,943, 0,398", [0.943, 0.398]),
        ("1/4\n50%\t1", [0.25, 0.5, 1]),
        ("94 39 07 00", [0.94, 0.39, 0.07, 0]),
        ("94,7,100", [0.94, 0.07, 1]),
        ("943 100 012", [0.943, 0.1, 0.012]),
        ("94737 08225", [0.94737, 0.08225]),
        ("3 0 1", [0.3, 0, 0.1]),
        ("0 1", [0, 1]),
        ("", []),
    ],
)
def test_a_list_is_read_as_a_sheet_prints_it(text, values):
    assert read_list(text).values == values


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("0.5, 94", "Number 2: “94” is not from 0 to 1"),
        ("0.5 -0.1", "Number 2"),
        ("0.5 0.2x", "“0.2x” is not a number"),
        ("94 391 12", "differ in length"),
        ("9" * 40, "Put spaces"),
    ],
)
def test_a_doubtful_list_is_refused_and_stays_in_its_box(text, words):
    first = listed("inversion", "0.5")
    request = Request(values=first.settings.values, edits={"source.list": text})
    done = build(BY_PATH["inversion"], request)
    assert (done.refused.key, done.held) == ("source.list", {"source.list": text})
    assert words in str(done.refused)


@given(st.text("0123456789.,;/% =u-e…", max_size=30))
def test_any_text_gives_uniforms_or_a_message(text):
    try:
        values = read_list(text).values
    except InputError:
        return
    assert all(0 <= value <= 1 for value in values)


@every_preset()
def test_a_list_gives_the_draws_of_the_seed_that_it_was_copied_from(lesson, example):
    text = " ".join(map(repr, SEEDED))
    done = film_of(lesson, example=example, source="list", **{"source.list": text})
    if not control(done, "source"):  # a preset about a generator of its own
        assert "lcg.seed" in done.settings.values
        assert "source" in done.settings.unread
        return
    n = done.film.n
    assert f"runs out after {n} draw" in control(done, "source.note")["text"]
    assert pack(reply(done, Request()))
    program = done.film.program()
    assert_results(run_python(program), program, 4)
    if done.film.constants.get("signed"):  # a seed spends a sign on a rejected try, and a list none
        return
    by_hand = (lesson.path, example) == ("box_muller", "worked")  # her list replaces its first pair
    seeded = film_of(lesson, example="standard" if by_hand else example, seed=5, n=n).film
    np.testing.assert_equal(steps_of(done.film, n), steps_of(seeded, n))


def test_a_homework_problem_on_inversion():
    done = listed("inversion", "0.943, 0.398", **{"d.rate": 2})
    assert done.film.subject.x == pytest.approx([-math.log(0.057) / 2, -math.log(0.602) / 2])
    assert control(done, "working")["numbers"] == ["0.943", "0.398"]
    assert done.settings.values["n"] == "10000"


def test_tries_take_two_numbers_and_the_table_has_the_kept_values():
    done = listed("accept_reject", "25 50 90 50 11")
    working = control(done, "working")
    assert working["numbers"] == ["25, 50", "90, 50"]
    np.testing.assert_equal(working["x"], [0.25, np.nan])
    assert working["words"] == (
        "25 is read as 0.25. The list runs out after 2 draws, with 1 number left over."
    )


@pytest.mark.parametrize(("text", "x"), [(".9 .8 .1 .2 .7", [3, 1]), (".9 .1", [2])])
def test_draws_of_unequal_cost_stop_at_the_last_whole_one(text, x):
    done = listed("sums", text, example="geometric")
    assert done.film.subject.x.tolist() == x
    assert [row.count(",") + 1 for row in control(done, "working")["numbers"]] == x


@pytest.mark.parametrize(
    ("path", "text", "values"),
    [
        ("box_muller", "0.3", {}),
        ("sums", "0.9 0.8", {"example": "geometric"}),
        ("fan_lifetime", "0.1 0.2 0.3 0.4", {"repeat": 1}),
    ],
)
def test_a_list_that_gives_nothing_says_so_and_is_kept(path, text, values):
    done = listed(path, text, **values)
    assert "runs out too soon" in control(done, "source.note")["text"]
    assert (done.settings.values["source.list"], control(done, "working")) == (text, None)


def test_a_small_n_leaves_the_rest_of_the_list():
    assert (
        "uses 2 of the list's 3"
        in control(listed("inversion", ".1 .2 .3", n=2), "working")["words"]
    )


def test_the_source_stays_through_another_example_and_a_return_to_the_seed():
    done = listed("inversion", "0.25")
    for edits in ({"example": "cauchy"}, {"source": "seed"}, {"source": "list"}):
        done = build(BY_PATH["inversion"], Request(values=done.settings.values, edits=edits))
    assert done.film.subject.x == pytest.approx([-1])


def test_a_generator_shows_its_states():
    done = film_of(BY_PATH["box_muller"], **GENERATOR)
    assert control(done, "working")["numbers"][:2] == ["70/1000, 477/1000", "24/1000, 511/1000"]
    assert done.film.subject.u1[:2].tolist() == [0.07, 0.024]


def test_a_slow_generator_is_limited():
    first = film_of(BY_PATH["sums"], source="lcg", n=1_000_000, **{"d.n": 4, "source.m": "2^61"})
    done = build(
        BY_PATH["sums"], Request(values=first.settings.values, edits={"source.m": "2^61-1"})
    )
    assert "at most 3,000,000 numbers" in str(done.refused)


def test_both_programs_use_her_source(tmp_path):
    sources = [GENERATOR, {"source": "list", "source.list": " ".join(f"{u:.3f}" for u in SEEDED)}]
    programs = [
        film_of(each, n=40, **source).film.program() for each in LESSONS for source in sources
    ]
    for program in programs:
        assert "PCG64" not in program.python
        assert_results(run_python(program), program, 4)
    for program, outcome in zip(programs, run_r(programs, tmp_path), strict=True):
        assert_results(outcome, program, 4)


@pytest.mark.parametrize(
    ("path", "values", "x"),
    [
        ("inversion", {}, -math.log(1 - 0.83535)),
        ("inversion", {"view": "proof", "d.rate": 2}, -math.log(1 - 0.83535) / 2),
        ("discrete", {"d.table": "1:0.8353;2:0.0001;3:0.1646"}, 2),
    ],
)
def test_a_typed_u_becomes_a_stop_of_its_handle(path, values, x):
    stops = film_of(BY_PATH[path], **values, **{"try": "0.83535"}).film.what_ifs[0].along_y.rows
    assert stops["x"][stops["u"] == 0.83535] == pytest.approx([x])
    assert np.all(np.diff(stops["u"]) > 0)

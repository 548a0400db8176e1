"""While a vote is open, a phone's film holds no exact value that isn't on its screen."""

import re
from urllib.parse import urlencode

import numpy as np
import pytest

from lessons.course import BY_PATH, LESSONS
from variate_lab.stage.requests import Request, build, reply
from variate_lab.stage.scene_reading import without_theory
from variate_lab.stage.walk.lecture import read_lecture
from variate_lab.stage.walk.lessons import steps_of
from variate_lab.stage.walk.phone_film import Cut

NUMBER = re.compile(r"\d+(?:\.\d+)?")
# These constants are where the picture has a line or the end of an axis, for all to see.
DRAWN = {"to", "Fc", "ticks", "last", "right", "broad"}


def films(step, index):
    """The whole reply for a beat, and a phone's."""
    beat, cut = step.beats[index], Cut.of(step, index)
    request = Request(values={**beat.values, "at": str(max(1, beat.at))})
    done = build(BY_PATH[step.path], request)
    return reply(done, request), cut.blanked(
        reply(cut.shortened(done), request), done.film.scene.spec
    )


def written(value):
    """The numbers in some constants or words."""
    if isinstance(value, dict):
        return written(list(value.values()))
    if isinstance(value, list | tuple):
        return [x for each in value for x in written(each)]
    if isinstance(value, str):
        return [float(text) for text in NUMBER.findall(re.sub(r"\{[^}]*\}", "", value))]
    return [float(value)] if isinstance(value, float | int) and not isinstance(value, bool) else []


def leaked(step, index, answers=()):
    whole, sent = films(step, index)
    film, beat = sent["film"], step.beats[index]
    assert not (film["figures"] or film["description"] or sent["source"])
    assert not any(control.get("note") for control in sent["controls"])
    assert {c["key"] for c in sent["controls"] if not c.get("local")} <= set(beat.controls)
    if not {"draw", "play"} & set(beat.controls):
        assert max(film["positions"]) <= max(1, beat.at)
    exact = written([figure["exact"] for figure in whole["film"]["figures"]])
    secrets = [*answers, *(x for x in exact if round(x, 1) != x)]  # round ones are everywhere
    shown = {*DRAWN, *Cut.of(step, index).numbers}
    shown |= {"exact", "exact_name"} if "exact" in beat.show else set()
    labels = [
        [text for text in column.tolist() if "." in text]
        for table in film["tables"].values()
        for column in table.values()
        if column.dtype.kind == "U"
    ]
    places = {name: value for name, value in film["constants"].items() if name not in shown}
    places |= {"words": [film["sentences"], film["verdicts"]], "labels": labels}
    return {
        (step.name, name, secret)
        for name, value in places.items()
        for secret in secrets
        if any(abs(x - secret) <= min(5e-4, 5e-3 * secret) for x in written(value))
    }


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson.path)
def test_no_question_of_a_lesson_sends_its_answer_or_an_exact_figure(lesson):
    for step in steps_of(lesson):
        if step.question and step.path is not None:
            asked = next(i for i, beat in enumerate(step.beats) if beat.question)
            for index in range(asked + 1):
                assert not leaked(step, index, [target.value for target in step.question.targets])


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson.path)
def test_nor_does_a_lecturers_own_question_over_any_of_its_pictures(lesson):
    staged = [step for step in steps_of(lesson) if step.path is not None]
    links = {(s.path, *map(s.beats[0].values.get, ("example", "view"))): s for s in staged}
    for each in links.values():
        link = urlencode({**each.beats[0].values, "theory": "1"})
        (step,) = read_lecture(f"## Mine\n/{each.path}?{link}\nnumber: 1", BY_PATH).steps
        assert [beat.values["theory"] for beat in step.beats] == ["0", "1"]
        assert not leaked(step, 0)


def test_what_she_shows_by_name_is_sent_and_the_answers_click_brings_the_rest():
    text = "## Mine\n/accept_reject?example=polynomial\nshow: {}\nnumber: 1"
    for show, known in [("rate", False), ("rate verdict", False), ("rate exact-rate", True)]:
        (step,) = read_lecture(text.format(show), BY_PATH).steps
        assert np.isfinite(films(step, 0)[1]["film"]["constants"]["rate"]) == known
    (step,) = read_lecture(text.format("rate\nadd: verdict"), BY_PATH).steps
    assert ["2.109" in str(films(step, i)[1]["film"]["verdicts"]) for i in (0, 1)] == [False, True]


@pytest.mark.parametrize(
    ("expression", "rest"),
    [
        (
            "'F' + (show.theory ? ' : ' + written(film.a, '3') : '') + film.b",
            "'F' + (: '') + film.b",
        ),
        ("show.theory && (film.a || film.c) || film.b", "|| film.b"),
        ("max(film.b, show.theory && inrange(film.a, [0, 1]) ? 2 : 0)", "max(film.b, : 0)"),
    ],
)
def test_only_what_depends_on_the_theory_is_cut_from_an_expression(expression, rest):
    assert without_theory(expression) == rest

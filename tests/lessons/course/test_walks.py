"""Every step of every walk-through, against the film that it names."""

import json
import re
from functools import cache
from hashlib import sha256
from html import unescape

import numpy as np
import pytest

from harness.presets import film_of, named
from lessons.course import BY_PATH, LESSONS
from variate_lab.stage.downsample import positions
from variate_lab.stage.walk.lecture import read_lecture
from variate_lab.stage.walk.lessons import released_chapters, steps_of
from variate_lab.stage.walk.timing import main_path, minutes

WALKED = [lesson for lesson in LESSONS if steps_of(lesson)]
MOST_WORDS = 75  # on screen at once, without formulas and feedback

lessons = pytest.mark.parametrize("lesson", WALKED, ids=named)
steps = pytest.mark.parametrize(
    ("lesson", "step"),
    [
        pytest.param(lesson, step, id=f"{lesson.path}-{step.name}")
        for lesson in WALKED
        for step in steps_of(lesson)
    ],
)


@cache
def _opened(lesson, values):
    return film_of(lesson, **dict(values))


def opened(lesson, beat):
    return _opened(lesson, tuple(beat.values.items()))


def html_in(beat):
    question = beat.question
    return beat.html + (
        question.prompt + " ".join(o.html for o in question.options) if question else ""
    )


def words_in(html):
    return unescape(re.sub(r"<math.*?</math>|<[^>]+>", " ", html, flags=re.S)).split()


@steps
def test_a_step_is_short_and_its_formulas_are_read(lesson, step):
    html = "".join(
        beat.html + (beat.question.prompt if beat.question else "") for beat in step.beats
    )
    assert len([word for word in words_in(html) if word[0].isalnum()]) <= MOST_WORDS
    assert not step.name.startswith("step-")
    assert not re.search(r"^(<p>)?(hint|solution|alone):", html, re.M), "It has no effect here."
    assert not re.search(r"vl-unread|merror|\$", repr(step))


@steps
def test_what_a_step_names_exists(lesson, step):
    if step.path is None:
        assert not any(
            beat.show or beat.controls or "data-part" in beat.html for beat in step.beats
        )
        return
    assert step.path == lesson.path
    for beat in step.beats:
        done = opened(lesson, beat)
        film, scene = done.film, json.loads(done.film.scene.spec)
        panels = {panel["name"] for panel in scene["panels"]}
        assert not done.settings.notices
        assert beat.values.keys() <= done.settings.values.keys() - set(done.settings.unread)
        assert beat.at in (0, *positions(film.n, 1)) or (beat.move == "jump" and beat.at <= film.n)
        assert beat.alt
        assert panels & set(beat.show)
        assert set(beat.show) <= {*panels, *scene["parts"], "sentence", "verdict"}
        assert {*beat.light, *re.findall(r'data-part="(.*?)"', html_in(beat))} <= set(beat.show)
        assert {key.split(".")[0] for key in beat.axes} <= panels
        keys = {control["key"] for control in done.settings.controls}
        assert beat.controls.keys() <= {*keys, "draw", "play", "reset", "drag"}
        assert not beat.point or film.what_ifs
        goals = {goal.name for goal in beat.question.targets} if beat.question else set()
        assert not goals & keys & film.draws.keys(), "The goal could mean a control or a column."
        live = re.findall(r'data-live="\{(\w+)', html_in(beat))
        assert set(live) <= {"k", *film.draws, *film.constants}
        assert not (beat.question and beat.question.panel) or beat.question.panel in beat.show


@steps
def test_a_question_has_one_right_answer_that_no_known_mistake_hits(lesson, step):
    for question in filter(None, (beat.question for beat in step.beats)):
        assert question.prompt
        if question.options:
            assert sum(option.right for option in question.options) == 1
            assert all(option.why for option in question.options if not option.right)
        for mistake in question.mistakes:
            (target,) = question.targets
            assert abs(mistake.value - target.value) > max(target.within, mistake.within)
            assert mistake.why


@steps
def test_the_right_sketch_has_the_shape_of_the_pile(lesson, step):
    for beat in step.beats:
        if not (beat.question and beat.question.kind == "sketch"):
            continue
        grid = np.linspace(*beat.question.span, 41)
        gaps = []
        for option in beat.question.options:
            area = np.append(0, np.cumsum(np.convolve(option.heights, [1, 1], "valid")))
            gaps.append(min(_gap(tally, grid, area / area[-1]) for tally in _piles(lesson, step)))
        right = [option.right for option in beat.question.options].index(True)
        # Kolmogorov's bound for 1,000 draws at the level 0.001 is 0.062.
        assert gaps[right] == min(gaps) < 0.062


def _piles(lesson, step):
    tallies = opened(lesson, step.beats[-1]).film.tallies.values()
    return [tally for tally in tallies if "hi" in tally.bins]


def _gap(tally, grid, cdf):
    """The largest difference between a pile's cdf and a shape's."""
    ends = np.asarray(tally.bins["hi"])
    counts = np.bincount(tally.bin[tally.bin >= 0], minlength=len(ends))
    return np.abs(np.cumsum(counts) / counts.sum() - np.interp(ends, grid, cdf)).max()


@lessons
def test_a_main_path_takes_about_ten_minutes(lesson):
    walk = steps_of(lesson)
    if not any(step.optional for step in walk):
        pytest.skip("All of this lesson is its main path.")
    assert 7 <= minutes(main_path(walk)) <= 13


@lessons
def test_a_lesson_asks_on_the_picture_and_ends_at_its_exercises(lesson):
    walk = steps_of(lesson)
    kinds = {beat.question.kind for step in walk for beat in step.beats if beat.question}
    assert kinds & {"mark", "sketch"}
    sections = ["exercises", *["what-goes-wrong"] * bool(lesson.module("mistakes"))]
    summary = [step for step in walk if not step.optional][-1]
    assert all(f'href="#{to}"' in summary.beats[-1].html for to in sections)
    assert not walk[0].optional
    ids = [name for step in walk for name in (step.name, *step.anchors)]
    assert len(ids) == len({*ids} - {"exercises", "what-goes-wrong", "the-code"})
    assert {step.guess for step in walk} <= {"", *ids}


def test_every_step_of_the_first_release_still_exists():
    released = {lesson.path: released_chapters(lesson.path) for lesson in LESSONS}
    pinned = json.dumps({path: names for path, names in released.items() if names}, sort_keys=True)
    assert sha256(pinned.encode()).hexdigest()[:12] == "b829ad75dcc5"
    for lesson in LESSONS:
        names = {name for chapter in released[lesson.path] for name in chapter}
        assert names <= {step.name for step in steps_of(lesson)}


@lessons
def test_a_stored_lecture_gets_the_chapters_that_it_borrowed(lesson):
    number = 1
    for names in released_chapters(lesson.path):
        for step in (names[-1], number):
            steps = read_lecture(f"/{lesson.path}?step={step}&chapter=1", BY_PATH).steps
            assert [(step.name, step.optional) for step in steps] == [(n, False) for n in names]
        number += len(names)
    last = steps_of(lesson)[-1]
    current = read_lecture(f"/{lesson.path}?step={last.name}&chapter=current", BY_PATH).steps
    assert len(current) == sum(step.chapter == last.chapter for step in steps_of(lesson))

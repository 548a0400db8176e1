"""What every lesson and every one of its presets must do."""

import json
import re
import sys
from urllib.parse import parse_qsl

import numpy as np
import pytest

from harness.presets import every_preset, film_of, named
from lessons.course import BY_PATH, LESSONS, START
from variate_lab.hosts.wire import pack
from variate_lab.stage.downsample import chosen
from variate_lab.stage.requests import Request, build, reply

CHECKED_SCENES = set()


@every_preset()
def test_a_preset_opens_with_a_valid_scene(lesson, example):
    done = film_of(lesson, example=example)
    assert not done.settings.notices
    assert {"seed", "n", "example"} <= done.settings.values.keys()
    scene = done.film.scene
    if scene.name not in CHECKED_SCENES:
        assert scene.chart().to_dict(validate=True) == json.loads(scene.spec)["chart"]
        CHECKED_SCENES.add(scene.name)


@every_preset(slow=True)
def test_a_film_is_small_at_any_n(lesson, example):
    values = {"example": example, "n": "1000000", "at": "123457"}
    done = film_of(lesson, **values)
    # An insurer's year takes 11 uniforms, so that link's n is lowered.
    lowered = (lesson.path, example) == ("simulate", "claims")
    assert done.film.n > 123_457 if lowered else done.film.n == 1_000_000
    assert len(pack(reply(done, Request(scene=done.film.scene.name)))) <= 300_000


@every_preset()
def test_the_first_draws_do_not_depend_on_n(lesson, example):
    short, long = (film_of(lesson, example=example, n=n).film for n in (300, 5000))
    rows = np.arange(300)
    for name, column in short.draws.items():
        np.testing.assert_array_equal(chosen(column, rows), chosen(long.draws[name], rows), name)
    for name, tally in short.tallies.items():
        np.testing.assert_array_equal(tally.bin, long.tallies[name].bin[:300], name)


@every_preset(slow=True)
def test_any_typed_value_gives_a_film_or_a_message(lesson, example):
    first = film_of(lesson, example=example, n=200)
    texts = ["", "x", "0", "-1", "1", "1e-300", "1e300", "1e9", "0.999999999", "1/0", "<b>"]
    for control in first.settings.controls:
        key = control["key"]
        ends = [str(control[end]) for end in ("low", "high") if end in control]
        for text in texts + ends if key != "example" and control["kind"] != "note" else []:
            request = Request(values=first.settings.values, edits={"axes": "", key: text})
            done = build(lesson, request)
            assert pack(reply(done, request))
            if done.refused:
                assert str(done.refused)
                assert done.settings.values == first.settings.values
                assert control["kind"] == "button" or done.held[key] == text


def axes_of(film):
    """Each panel's two domains, with the film's numbers written in. A zoom follows its subject."""
    domains = [axis.domain for panel in film.scene.panels for axis in (panel.x, panel.y)]
    domains = [re.sub(r"show\.zoom \? [^:]+:|film\.lens", "", text) for text in domains]
    return [re.sub(r"film\.(\w+)", lambda m: repr(film.constants[m[1]]), text) for text in domains]


@every_preset()
def test_the_code_on_the_page_really_ran(lesson, example):
    ran = set()
    sys.setprofile(lambda frame, *_: ran.add(frame.f_code))
    try:
        film = film_of(lesson, example=example, n=50).film
    finally:
        sys.setprofile(None)
    assert film.code
    assert [f.__qualname__ for f in film.code if f.__code__ not in ran] == []


@every_preset()
def test_a_slider_keeps_the_axes(lesson, example):
    first = film_of(lesson, example=example, n=200)
    axes = axes_of(first.film)
    for control in first.settings.controls:
        for end in ("low", "high") if control["kind"] == "slider" else ():
            edits = {control["key"]: str(control[end])}
            done = build(lesson, Request(values=first.settings.values, edits=edits))
            assert not done.refused
            assert done.film.scene is first.film.scene
            assert axes_of(done.film) == axes


@pytest.mark.parametrize("lesson", [START, *LESSONS], ids=named)
def test_every_link_in_the_reading_opens_as_written(lesson):
    for file in lesson.folder.glob("*.md"):
        for path, query in re.findall(r"\]\((\w+)\??([^)\s]*)\)", file.read_text("utf-8")):
            values = dict(parse_qsl(query))
            if path in ("https", "practice"):
                continue
            done = film_of(BY_PATH[path], **values)
            assert not done.settings.notices
            assert not done.settings.unread
            assert values.items() <= (done.settings.values | {"at": str(done.at)}).items()

"""Links in old slides, and the seeds of exercises, never change meaning.

Each line of `links.tsv` is a link as "Copy link" writes it, then the steps of the draw on show.
`python -m harness.pin` adds lines to it and to `seeds.tsv`. None is ever changed or removed.
"""

from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest

from harness.pin import KINDS, LINKS, SEEDS, numbers_digest, pinned
from harness.presets import PRESETS, STAGES, film_of
from variate_lab.stage.downsample import chosen

TABLE = pinned(LINKS)
BY_PATH = {f"/{lesson.path}": lesson for lesson in STAGES}


def parts(link):
    return BY_PATH[urlsplit(link).path], dict(parse_qsl(urlsplit(link).query, True))


@pytest.mark.parametrize("link", TABLE, ids=lambda link: link[:50])
def test_a_link_opens_whole_with_the_same_draw(link):
    lesson, values = parts(link)
    done = film_of(lesson, **values)
    assert not done.settings.notices
    assert not done.settings.unread
    assert values.items() <= (done.settings.values | {"at": str(done.at)}).items()
    for name, _, written in (step.rpartition("=") for step in TABLE[link]):
        (value,) = chosen(done.film.steps[name], np.array([done.at - 1])).tolist()
        if isinstance(value, float):
            assert value == pytest.approx(float(written), rel=1e-7, nan_ok=True), name
        else:
            assert str(int(value) if isinstance(value, bool) else value) == written, name


def test_every_preset_has_a_link_in_the_table():
    have = {(lesson.path, values["example"]) for lesson, values in map(parts, TABLE)}
    assert {(lesson.path, example) for lesson, example in PRESETS} <= have


def test_a_seed_keeps_its_exercise():
    assert {name: [numbers_digest(kind)] for name, kind in KINDS.items()} == pinned(SEEDS)


def test_the_tables_uniforms_are_numpys_own():
    link = next(link for link in TABLE if link.startswith("/inversion?example=exponential"))
    u = np.random.default_rng(2026).random(2500)[-1]
    assert TABLE[link] == [f"u={u:.9g}", f"x={-np.log(1 - u):.9g}"]


def test_the_instructors_links_open_as_written():
    guide = Path(__file__).parents[3] / "docs" / "teaching.md"
    links = [text.partition(")")[0] for text in guide.read_text("utf-8").split("](http://")[1:]]
    assert links
    for lesson, values in (parts(f"//{link}") for link in links if "/practice" not in link):
        done = film_of(lesson, **values)
        kept = done.settings.values | {"at": str(done.at), "present": "1"}
        assert values.items() <= kept.items()
        assert not done.settings.unread

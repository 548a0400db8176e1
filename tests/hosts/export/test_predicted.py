"""A prepared film holds the very numbers that the app sends, so whatever is printed is the same."""

import base64
import json
import subprocess

import numpy as np
import pytest

from harness.presets import named
from lessons.course import BY_PATH
from tests.player.test_units import NODE
from variate_lab.hosts.export.predicted import with_predictions
from variate_lab.hosts.export.prepared import Picture, package
from variate_lab.hosts.export.site.build import WALKED
from variate_lab.hosts.export.site.pictures import prepare_together
from variate_lab.hosts.runtime import PLAYER
from variate_lab.stage.downsample import downsample
from variate_lab.stage.requests import Request, build, reply

_COMPARE = f"""
import assert from "node:assert";
import {{ text }} from "node:stream/consumers";
import {{ repliesIn }} from "{(PLAYER / "hosts/predicted.js").as_uri()}";
import {{ opened }} from "{(PLAYER / "hosts/prepared.js").as_uri()}";
const [plain, small] = await Promise.all((await text(process.stdin)).split(" ").map(opened));
const restored = repliesIn(small);
plain.replies.forEach((reply, i) => assert.deepStrictEqual(restored(i), reply));
"""


def run_in_node(program, text):
    command = [NODE, "--input-type=module", "-e", program]
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr[:2000]


def share_left_by_a_round_trip(replies):
    """The browser's own code must read the same bits from both packages."""
    plain, small = package({"replies": replies}), package(with_predictions(replies))
    run_in_node(_COMPARE, f"{plain} {small}")
    return len(base64.b64decode(small)) / len(base64.b64decode(plain))


@pytest.mark.parametrize("lesson", WALKED, ids=named)
def test_a_lessons_films_come_back_bit_for_bit(lesson):
    links = [{}, {"seed": "2"}, {"n": "5000", "at": "3000"}]
    films = [build(lesson, Request(values=link)) for link in links]
    replies = [reply(done, Request(scene=done.film.scene.name)) for done in films]
    assert share_left_by_a_round_trip(replies) < 1


def test_so_do_columns_with_ties_gaps_and_extremes():
    random = np.random.default_rng(1)
    replies = []
    for _ in range(40):
        u = random.random(300).round(random.integers(1, 9))
        x = np.tan(3 * u - 1.5) * random.choice([1e-15, 1, 30])
        count = np.arange(1, 301)
        draws = {
            "u": u,
            "x": x,
            "mean": np.cumsum(x) / count,
            "sd": np.array([np.nan, *(x[:k].std(ddof=1) for k in count[1:])]),
            "whole": (np.sign(x) * random.choice([127, 32_767, 2**31 - 1, 2**40])).astype(int),
            "kept": u < 0.3,
        }
        for name in ("u", "x", "mean"):
            draws[name][random.integers(300, size=3)] = random.choice(
                [np.nan, np.inf, -np.inf, -0.0]
            )
        replies.append({"film": {"draws": draws}})
    assert share_left_by_a_round_trip(replies) < 0.8


_PLAY = f"""
import assert from "node:assert";
import {{ json }} from "node:stream/consumers";
import {{ opened, PreparedFilms }} from "{(PLAYER / "hosts/prepared.js").as_uri()}";
const {{ entry, packages, asked }} = await json(process.stdin);
const films = new PreparedFilms([entry], (name) => packages[name]);
for (const [values, plain] of asked) {{
    const {{ film }} = await films.answer({{ path: entry.path, values, edits: {{}} }});
    assert.deepStrictEqual(film, (await opened(plain)).film);
}}
"""


def test_a_picture_that_borrows_columns_plays_the_apps_films_at_every_position():
    lesson = BY_PATH["inversion"]
    pictures = [
        Picture(lesson.path, {"example": example}, moving=[("first",)], most=3)
        for example in ("laplace", "exponential")
    ]
    first, second = prepare_together(pictures)
    assert first.entry["name"] in second.lenders
    links = [
        {"example": "exponential", "d.rate": f"{place['d.rate']:g}"}
        for place in second.entry["places"]
    ]
    films = [
        build(lesson, Request(values=second.entry["values"], edits={"d.rate": link["d.rate"]}))
        for link in links
    ]
    plain = [package({"film": downsample(done.film, 1)}) for done in films]
    packages = {name: first.packages[name] for name in second.lenders if name in first.packages}
    run_in_node(
        _PLAY,
        json.dumps(
            {
                "entry": second.entry,
                "packages": packages | dict(second.packages),
                "asked": list(zip(links, plain, strict=True)),
            }
        ),
    )

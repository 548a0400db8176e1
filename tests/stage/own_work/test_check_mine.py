"""Check mine, as the player asks for it."""

import base64
import re
from urllib.parse import parse_qsl

import numpy as np
import pandas as pd
import pytest

from harness.presets import every_preset, film_of
from lessons.course import BY_PATH
from variate_lab.hosts.export.attachments import attachment
from variate_lab.hosts.wire import pack
from variate_lab.inputs.data.draws import read_draws
from variate_lab.stage.own_work.scene import SCENE
from variate_lab.stage.requests import Want

WAIT = "inversion?example=exponential&d.rate=2"
TRIANGLE = "simulate?example=sum&variables=X, Y ~ Uniform(0, 1)&g=X %2B Y"
HUMP = "accept_reject?example=polynomial"
X = np.random.default_rng(1).exponential(0.5, 60).round(6)


def checked(link, *args):
    path, _, query = link.partition("?")
    done = film_of(BY_PATH[path], **dict(parse_qsl(query)))
    assert not done.settings.notices
    assert not done.settings.unread
    return attachment(BY_PATH[path], done, Want("check", args))


@pytest.mark.parametrize(
    ("link", "kind", "text", "ok", "words"),
    [
        (WAIT, "inverse", "F^-1(u) = -ln(1-u)/λ", True, "It is the inverse"),
        (WAIT, "inverse", "x = -ln(u)/2", True, "not the inverse itself"),
        (WAIT, "inverse", "-2 ln(1-u)", False, "gives 0.8616, where the true inverse gives 0.2154"),
        (WAIT, "inverse", "-2 ln(1-u)", False, "The rate is 2, so divide by it"),
        (WAIT, "inverse", "1 - e^(-2u)", False, "They fit F(u)"),
        (WAIT, "inverse", "2 e^(-2u)", False, "Yours is the density"),
        (WAIT, "inverse", "ln(u - 1)", False, "has no value at u"),
        (WAIT, "inverse", "-0.51 ln(1-u)", False, "multiplied by about 1.02"),
        (
            "inversion?example=laplace",
            "inverse",
            "ln(2u), u < 1/2\n-ln(2(1-u)), u >= 1/2",
            True,
            "",
        ),
        ("discrete?example=geometric", "inverse", "ceil(ln(1-u)/ln(1-p))", True, ""),
        ("discrete?example=geometric", "inverse", "floor(ln(1-u)/ln(1-p))", False, "off by one"),
        ("discrete?example=geometric", "cdf", "1 - (1-p)^x", True, ""),
        (WAIT, "cdf", "1 - e^(-2x)", True, ""),
        (WAIT, "cdf", "1 - e^(-2x), x > 0; 0 otherwise", True, ""),
        ("workbench?f=3x^2, 0<x<1", "cdf", "x^3, 0<x<1; 0 otherwise", False, "a cdf is 1"),
        ("workbench?f=3x^2, 0<x<1", "cdf", "x^3, 0<x<1", True, ""),
        ("workbench?f=3x^2, 0<x<1", "inverse", "u^1/3", False, "Did you mean “u^(1/3)”?"),
        (TRIANGLE, "draws", "[1] " + "TRUE FALSE FALSE " * 20, False, "read as 1 and 0"),
        (HUMP, "c", "2.1", True, "round it up"),
        (WAIT, "cdf", "-e^(-2x), x > 0", False, "lower limit"),
        (WAIT, "cdf", "e^(-2x)", False, "P(X > x)"),
        (WAIT, "cdf", "2e^(-2x)", False, "the density"),
        (WAIT, "cdf", "1 - e^(-x/2)", False, "4·X"),
        ("workbench?f=3x^2, 0<x<1", "cdf", "x^3", True, ""),
        ("workbench?f=3x^2, 0<x<1", "cdf", "3x^3", False, "3 times the true one"),
        ("workbench?f=1/sqrt(x), 0<x<1", "density", "1/(2 sqrt(x))", True, ""),
        (TRIANGLE, "density", "x, 0 < x < 1\n2 - x, 1 < x < 2", True, ""),
        (TRIANGLE, "density", "2x, 0 < x < 1\n4 - 2x, 1 < x < 2", False, "divide it by 2"),
        (TRIANGLE, "density", "1/2, 0 < x < 2", False, "where the true chance is"),
        (TRIANGLE, "inverse", "sqrt(2u), u < 1/2; 2 - sqrt(2(1-u)), u >= 1/2", True, ""),
        (HUMP, "c", "c = 2.11", True, "smallest c"),
        (HUMP, "c", "3", True, "42.2% more tries"),
        (HUMP, "c", "1.5", False, "f is 2.11 and your c·g is only 1.5"),
        (HUMP, "c", "64/135", False, "which is 1/c"),
        ("accept_reject?example=normal", "c", "sqrt(2e/pi)", True, "smallest c"),
        ("accept_reject?example=three", "c", "1/2", False, "largest value of f."),
        ("accept_reject?example=cauchy", "c", "5", False, "No c is large enough"),
        ("fan_lifetime", "draws", "[1] " + "TRUE FALSE " * 200, False, "aren't independent|repeat"),
    ],
)
def test_her_work_gets_a_true_verdict_and_a_film(link, kind, text, ok, words):
    found = checked(link, kind, text)
    assert found.get("ok") == ok, found.get("error") or found["message"]
    assert any(each in found["message"] for each in words.split("|")), found["message"]
    assert pack(found["film"])


@pytest.mark.parametrize(
    ("kind", "text", "cause"),
    [
        ("inverse", "", "Type your formula"),
        ("inverse", "-ln(1-x)/2", "a formula in u"),
        ("inverse", "-ln(1-u)/k", "k has no value"),
        ("inverse", "x <- -log(runif(1000))/2", "Write u in place"),
        ("cdf", "1 - e^(-2x", "bracket"),
        ("draws", " ", "Paste your draws"),
        ("draws", "0.1 0.2 oops 0.4", "Draw 3 is “oops”"),
        ("draws", repr(np.arange(2000.0)), "leaves most of the draws out"),
        ("draws", "a,b\n1,2\n3,4", "There are 2 columns"),
        ("draws", "1" * 11_000_000, "10 MB"),
    ],
    ids=lambda value: value[:20],
)
def test_what_cannot_be_read_gets_its_cause(kind, text, cause):
    assert cause in checked(WAIT, kind, text)["error"]


def test_a_fault_is_placed_in_round_numbers_where_a_sample_is_the_truth():
    x = 2 * np.random.default_rng(1).random(1000)
    found = checked(TRIANGLE, "draws", str(x.tolist()))
    assert not found["ok"]
    assert not re.search(r"\.\d{6}", found["message"])


def as_r_prints(x):
    lines = (f"{f'[{i + 1}]':>4} " + " ".join(map(str, x[i : i + 7])) for i in range(0, len(x), 7))
    return "> x\n" + "\n".join(lines)


@pytest.mark.parametrize(
    "text",
    [
        as_r_prints(X),
        "## " + as_r_prints(X)[4:].replace("\n", "\n## "),
        repr(X),
        f"Out[3]: {X!r}".replace("])", "], dtype=float32)"),
        str(X),
        str(list(X)),
        f"x <- c({', '.join(map(str, X))})",
        " ".join(map(str, X)),
        repr(pd.Series(X, name="x")),
        pd.Series(X).to_csv(),
        pd.DataFrame({"u": X / 9, "x": X}).to_csv(index=False),
        '"","x"\r\n' + "".join(f'"{i + 1}",{x}\r\n' for i, x in enumerate(X)),
        "Wartezeit\n" + "\n".join(f"{x}".replace(".", ",") for x in X),
        "\n".join(f"{x:.18e}" for x in X),
    ],
    ids=lambda text: text[:12],
)
def test_draws_are_read_in_order_however_they_were_printed(text):
    for content in (text, text.encode("utf-8-sig"), text.encode("utf-16")):
        assert read_draws(content) == X.tolist()


def test_a_file_of_labels_is_judged():
    drawn = np.random.default_rng(1).choice(["red", "green", "blue"], 900, p=[0.5, 0.3, 0.2])
    letters = base64.b64encode(("colour\n" + "\n".join(drawn)).encode()).decode()
    assert checked("workbench?example=labels", "file", letters)["ok"]


@every_preset(slow=True)
def test_every_stage_passes_draws_from_its_own_target(lesson, example):
    done = film_of(lesson, example=example, n=4000)
    if not done.film.sampled:
        assert example == "file"  # none has been chosen
        return
    sampled, u = done.film.sampled, np.random.default_rng(1).random(3000)
    x = sampled.distribution.quantile(u) if sampled.distribution else sampled.sample()
    x = [sampled.labels[int(i)] for i in x] if sampled.labels else x[np.isfinite(x)].tolist()
    found = attachment(lesson, done, Want("check", ("draws", str(x))))
    assert found["ok"], found["message"]
    assert pack(found["film"])


def test_the_scene_is_valid():
    assert SCENE.chart().to_dict(validate=True)

"""Downloads, and users' text in them."""

import csv
import io
from dataclasses import replace

import numpy as np
import pytest

from harness.presets import STAGES, csv_of, film_of, named
from lessons.inversion import LESSON
from variate_lab.hosts.export.attachments import attachment
from variate_lab.hosts.export.html_export import html_of_stage
from variate_lab.hosts.server.machine import shared_host
from variate_lab.stage.requests import Request, Want, build


def test_text_stays_text_in_a_spreadsheet():
    texts = ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\t=1", " =1", 'say "a,b"\n', "-12", "grün"]
    film = film_of(LESSON, n=len(texts)).film
    steps = {"=name": np.array(texts), "x": np.array([np.nan, *[-0.1] * 8])}
    header, *rows = csv.reader(io.StringIO(csv_of(replace(film, steps=steps)).decode("utf-8-sig")))
    assert header == ["draw", "'=name", "x"]
    assert [row[1] for row in rows] == [f"'{text}" for text in texts[:6]] + texts[6:]
    assert [row[2] for row in rows[:2]] == ["", "-0.1"]


def test_a_sheet_has_one_header_and_every_draw():
    lines = csv_of(film_of(LESSON, n=40_001).film).splitlines()
    assert [line.split(b",")[0] for line in lines[1:]] == [b"%d" % k for k in range(1, 40_002)]


@pytest.mark.parametrize("lesson", STAGES, ids=named)
def test_a_demo_is_at_most_5_mb_at_any_n(lesson):
    assert 900_000 < len(html_of_stage(lesson, film_of(lesson, n=200_000, at=123_457))) <= 5_000_000


def test_a_link_too_long_for_a_qr_code_gets_a_message():
    done = film_of(LESSON)
    assert "too long" in attachment(LESSON, done, Want("qr", ("a" * 3000,)))["error"]
    assert len(attachment(LESSON, done, Want("qr", ("a" * 2900,)))["modules"]) == 177 + 8


@pytest.mark.parametrize(
    ("listening", "host"),
    [
        ("localhost", None),
        ("127.0.0.1", None),
        ("::1", None),
        ("192.0.2.7", "192.0.2.7"),
        ("2001:db8::7", "[2001:db8::7]"),
        ("lab.example", "lab.example"),
    ],
)
def test_the_rooms_host_is_where_the_server_listens(listening, host):
    assert shared_host(listening) == host


def test_code_is_not_given_for_earlier_settings_while_an_edit_is_refused():
    done = build(LESSON, Request(held={"d.rate": "-1"}))
    assert "wasn't accepted" in attachment(LESSON, done, Want("code"))["error"]

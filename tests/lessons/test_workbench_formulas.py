"""The workbench's questions about a formula, without a browser."""

import pytest

from lessons.workbench import LESSON
from tests.lessons.test_workbench import edit, opened
from variate_lab.stage.requests import Request, build


def mean_of(done):
    assert not done.refused
    return done.film.subject.target.distribution.mean


def test_a_question_has_a_button_whether_the_formula_was_typed_or_linked():
    text = "x squared, 0<x<1"
    for asked in edit(opened(), f=text), build(LESSON, Request(values={"f": text})):
        assert (asked.refused.key, asked.held) == ("f", {"f": text})
        assert mean_of(edit(asked, f=asked.refused.mend[1])) == pytest.approx(3 / 4)


def test_a_link_with_a_slider_for_a_word_opens_with_it():
    done = opened(**{"f": "rate*exp(-rate*x), x>0", "d.rate": "4"})
    assert mean_of(done) == pytest.approx(1 / 4)
    assert mean_of(edit(done, **{"d.rate": "5"})) == pytest.approx(1 / 5)

"""From Markdown to steps."""

import math

import pytest

from variate_lab.stage.walk.phone_view import step_so_far
from variate_lab.stage.walk.reader import read_steps
from variate_lab.stage.walk.steps import WalkError

WEEK = """# Week 7

## The same u's, another rate

http://localhost:8501/inversion?example=exponential&d.rate=2&at=200

What happens to every $x$ when $\\lambda$ doubles?

- [ ] It doubles
  > Waits get *shorter*.
- [x] It halves

. . .

set: d.rate=4
draw:

Because $x = -\\ln(1 - u)/\\lambda$.
"""


def test_a_link_is_the_stage_a_task_list_a_question_and_dots_a_click():
    (step,) = read_steps(WEEK)
    asking, telling = step.beats
    assert (step.title, step.path, step.chapter) == ("The same u's, another rate", "inversion", "")
    assert (asking.values, asking.at) == ({"example": "exponential", "d.rate": "2"}, 200)
    assert [(option.html, option.right, option.why) for option in asking.question.options] == [
        ("It doubles", False, "Waits get <em>shorter</em>."),
        ("It halves", True, ""),
    ]
    assert (telling.values["d.rate"], telling.at, telling.question) == ("4", 201, None)


def test_an_answer_is_worked_out_and_a_last_question_gets_a_click_to_show_it():
    (step,) = read_steps("## a\nnumber: -ln(1 - 1/4) ± 1/100")
    (target,) = step.beats[0].question.targets
    assert (target.value, target.within) == (pytest.approx(math.log(4 / 3)), 0.01)
    assert len(step.beats) == 2


def test_the_draws_stay_where_the_settings_do():
    walk = read_steps("## a\n/x?p=1&at=0\nplay: 500\n## b\n/x?p=1\n## c\n/x?p=2")
    assert [step.beats[0].at for step in walk] == [500, 500, 1]


def test_a_question_has_hints_and_a_solution_and_a_chapter_may_be_optional():
    asked, room, task = read_steps(
        "# T\n## a\nnumber: 2\nhint: One\n  *more*\nhint: Two\nsolution: So\n"
        "# Extra {optional}\n## b\n/x\nroom: uniforms\nWe\nalone: I\n. . .\nAll\n"
        "# Last\n## c\nsampler: Exponential(rate = 2)\nhint: Invert"
    )
    assert (asked.question.hints, asked.question.solution) == (["One <em>more</em>", "Two"], ["So"])
    assert [(s.chapter, s.optional) for s in (room, task)] == [("Extra", True), ("Last", False)]
    assert [beat.alone for beat in room.beats] == ["<p>I</p>\n", ""]
    assert (task.task.hints, task.beats[0].html) == (["Invert"], "")


@pytest.mark.parametrize("word", ["hint", "solution", "alone"])
@pytest.mark.parametrize("before", ["", "number: 1\n. . .\n"])
def test_prose_that_begins_like_help_stays_prose_where_nothing_is_asked(word, before):
    (step,) = read_steps(f"## a\n{before}{word}: think")
    assert step.beats[-1].html == f"<p>{word}: think</p>\n"


def test_a_phone_gets_no_help_before_the_answer_is_shown():
    steps = read_steps(
        "## a\nnumber: 2\nhint: secret\nsolution: secret\n. . .\nSo.\n"
        "## b {#b}\n/x\nmark: p.x = 1\nsolution: secret\n## c\n/x\nguess: b\n"
        "## d\nsampler: Exponential(rate = 2)\nhint: secret"
    )
    places = [(i, beat) for i, step in enumerate(steps) for beat in range(len(step.beats))]
    assert [place for place in places if "secret" in repr(step_so_far(steps, *place))] == [(0, 1)]


def test_code_holds_no_instructions():
    (step,) = read_steps("## a\n```r\n## a comment\nplay: 3\n```")
    assert step.beats[0].at == 0
    assert "a comment" in step.beats[0].html


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("words\n## a", 1),
        ("## a {#x}\n## b {#x}", 2),
        ("## a\n\nplay: many", 3),
        ("## a\nnumber: 1/0", 2),
        ("## a\nnumber: 1\nmark: a.x = 1", 3),
        ("## a\nsketch: below from 0 to 1\n- [x] Down `-x`", 3),
        ("## a\n. . .\n/inversion?at=3", 3),
    ],
)
def test_a_fault_gets_its_line(text, line):
    with pytest.raises(WalkError, match=f"^Line {line}: "):
        read_steps(text)


def test_words_carry_no_html_of_their_own():
    (step,) = read_steps('## a\n<b id=x>x</b> ![i](y.png) [t](? "\\"><b>") [u](javascript:f())')
    assert not any(
        tag in step.beats[0].html for tag in ("id=", '"><b>', "<img", 'href="javascript')
    )


@pytest.mark.parametrize(("answer", "large"), [("ln(5)", False), ("1609", True), ("-1609", True)])
def test_a_phone_is_told_enough_to_read_a_comma_but_not_the_answer(answer, large):
    question = step_so_far(read_steps(f"## a\nnumber: {answer}"), 0, 0).beats[0].question
    assert (question.large, list(question.targets)) == (large, [])

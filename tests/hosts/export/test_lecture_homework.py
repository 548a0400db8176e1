"""A lecture's questions as homework."""

import math
import re
from pathlib import Path

import pytest

from lessons.course import BY_PATH
from sampling import InputError
from tests.hosts.export.quiz_readers import read_canvas, read_moodle
from variate_lab.hosts.export.lecture_homework import LectureHomework
from variate_lab.hosts.export.moodle import moodle_xml
from variate_lab.hosts.export.paper import sheet_html
from variate_lab.hosts.server.command import main
from variate_lab.stage.walk.lecture import read_lecture
from variate_lab.stage.walk.varying import with_numbers

LECTURE = Path(__file__).with_name("stored") / "week-3.md"


def test_the_command_keeps_the_key_from_students_and_drops_no_question(tmp_path, capsys):
    main(["homework", str(LECTURE), "-o", str(tmp_path), "--versions", "4", "--no-code"])
    assert "not an exam" in capsys.readouterr().out
    students = "".join(path.read_text("utf-8") for path in (tmp_path / "students").glob("*.html"))
    key = (tmp_path / "lecturer/key.html").read_text("utf-8")
    for secret in ("root of both sides.", "By the formula", "random() ** (1/3)", "u^(1/4)"):
        assert secret in key and secret not in students
    assert (tmp_path / "students/sheet.html").read_text("utf-8").count("<article>") == 4 * 6

    moodle = read_moodle((tmp_path / "lecturer/moodle.xml").read_bytes())
    canvas, points = read_canvas((tmp_path / "lecturer/canvas.zip").read_bytes())
    for bank in (moodle, canvas):
        assert [len(variants) for variants in bank.values()] == [4, 4, 1, 1, 4, 1]
        draws, inverses, [cdf], [choice], _, [lab] = bank.values()
        for each in draws:
            r, u = map(float, re.findall(r"(?:lambda|u) = ([\d.]+)\\\)", each.text))
            assert each.blanks[0].mark(-math.log(1 - u) / r)[0]
            assert not each.blanks[0].mark(-math.log(1 - u) * r)[0]
        for each in inverses:
            k, u = map(float, re.search(r"(?s)x\^\{(\d)\}.*at u = (0\.\d)", each.text).groups())
            assert each.blanks[0].mark(u ** (1 / k))[0]
        x = float(re.search(r"at x = (\d\.?\d+)", cdf.text)[1])
        assert cdf.blanks[0].mark(1 - (1 + x) * math.exp(-x))[0]
        assert choice.blanks[0].mark("It halves")[0]
        assert "# your code" in lab.text and "(1/3)" not in lab.text and "(1/3)" in lab.solution
    assert points == 6


@pytest.mark.parametrize(
    ("written", "filled"),
    [
        ("rate {{r}}, mean {{1/r}}", "rate 12, mean 0.08333"),
        (r"$x^{{r}} + \frac{{r}}{{a}} + e^{-{{r}}x}$", r"$x^{12} + \frac{12}{-2} + e^{-12x}$"),
        ("number: 2{{r}} + {{a}}^2 - {{1/r}}", "number: 2(12) + (-2)^2 - 0.0833333333333"),
        ("/inversion?d.a={{a}}&d.rate={{r}}", "/inversion?d.a=-2&d.rate=12"),
        ("```\nprint(f'{{x}}', {{a}} ** 2)\n```", "```\nprint(f'{{x}}', (-2) ** 2)\n```"),
    ],
)
def test_a_number_keeps_its_meaning_wherever_it_stands(written, filled):
    assert with_numbers(f"vary: r = 12, 12; a = -2, -2\n{written}", 1) == f"\n{filled}"


def test_every_value_has_its_turn_and_a_stored_homework_keeps_its_numbers():
    rates = [with_numbers("vary: r = 2 to 9\n{{r}}", version).strip() for version in range(1, 17)]
    assert sorted(rates[:8]) == sorted(rates[8:]) == list("23456789")
    assert "".join(rates) == "2935468752687934"


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("vary: r = 9 to 2", "Line 2: A range must rise"),
        ("vary: r = 1 to 1e99", "Line 2: A range must rise"),
        ("vary: r = 0.5 to 2", "Line 2: Give this range its step"),
        ("vary: r = 2,5", "Line 2: Write this like"),
        ("vary: r = 2 to 9\n{{rate}}", "Line 3: “{{rate}}” is no formula"),
        ("vary: r = 0 to 3\n{{r}}\nask: ?\nnumber: {{1/r}}", "Line 5: .*when r = 0"),
        ("vary: r = 1 to 3\nask: ?\nnumber: {{r}}", "varies, but its words don't"),
        ("ask: ?\ninverse: u\nwrong: u +", "Line 4"),
        ("exercise: inversion.formulas", "Line 2: .*inversion.formula,"),
        ("Only words.", "no question"),
    ],
)
def test_a_fault_is_named(lines, cause):
    with pytest.raises(InputError, match=cause):
        LectureHomework(f"## One\n{lines}").homework()


def test_prose_that_looks_like_the_new_lines_stays_prose():
    lines = ["vary: the rate", "cdf: the area so far", "exercise: find it", "{{r}}"]
    (step,) = read_lecture("## One\n" + "\n\n".join(lines), BY_PATH).steps
    assert all(line in step.beats[0].html for line in lines)


def test_questions_on_a_picture_become_numbers_or_choices_or_are_listed():
    link = "/accept_reject?example=polynomial"
    steps = [
        f"{link}\nask: Where is the peak?\nmark: board.x = 0.25 ± 0.05",
        f"{link}\nask: Find the lowest lid.\ngoal: c = 135/64 ± 0.04",
        f"{link}\nask: Shape?\nsketch: board from 0 to 1\n- [x] A hump `x(1-x)`\n- [ ] Flat `1`",
        "ask: Which?\n- [ ] One\n- [ ] Two",
        "Only words.",
        "ask: Which are densities?\n- [x] $2x$\n- [ ] $x$\n- [x] $1$",
    ]
    made = LectureHomework("".join(f"## Step\n{step}\n" for step in steps)).first
    rights = [[part.right.value for part in each.parts] for each in made.exercises]
    assert rights == [[0.25], [135 / 64], ["A hump"], ["Yes", "No", "Yes"]]
    assert len({each.kind for each in made.exercises}) == 4
    assert [note.lines for note in made.notes] == [[1], [5], [9], [15], [19]]


@pytest.mark.parametrize("path", ["inversion", "accept_reject"])
def test_each_of_a_lessons_questions_is_set_or_listed(path):
    text = "\n\n".join(f"/{path}?step={number}" for number in range(1, 9))
    made = LectureHomework(text).first
    left_out = [
        n for note in made.notes if re.search("left out|nothing", note.message) for n in note.lines
    ]
    assert len(made.exercises) + len(left_out) == 8


def test_her_own_image_goes_with_its_question():
    image = "data:image/png;base64,iVBORw0KGgoAAAANSUhEUg=="
    made = LectureHomework(f"## One\n\n![A curve]({image})\n\nask: Its area?\nnumber: 1").homework()
    assert all(image.encode() in write(made) for write in (sheet_html, moodle_xml))

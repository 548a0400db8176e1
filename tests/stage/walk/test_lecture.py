"""A lecturer's own file: reading it, and making it into one page."""

import codecs
import re
import subprocess
from html.parser import HTMLParser

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from harness.presets import film_of
from harness.servers import COMMAND, ROOT
from lessons.course import BY_PATH, LECTURE
from sampling import InputError
from variate_lab.hosts.export.attachments import attachment
from variate_lab.hosts.export.lectures import EXAMPLES
from variate_lab.hosts.export.prepared import Picture, pictures_of, prepare
from variate_lab.stage.requests import Want
from variate_lab.stage.walk.lecture import read_lecture
from variate_lab.stage.walk.saved import decoded
from variate_lab.stage.walk.steps import WalkError

LINK = "http://localhost:8501/inversion?example=exponential&d.rate=2&at=200"
WEEK = f"""# Week 7

## The same u's – another rate

{LINK}

What happens to every $x$ when the [rate](? "Events a minute.") doubles?

- [ ] It doubles
- [x] It halves

. . .

Because $x = -\\ln(1 - u)/\\lambda$.
"""


def read(text):
    return read_lecture(text, BY_PATH)


def test_version_1_reads_as_documented():
    lecture = read(WEEK)
    ((asking, telling),) = (step.beats for step in lecture.steps)
    assert (lecture.title, lecture.steps[0].path) == ("Week 7", "inversion")
    assert (telling.values, asking.at) == ({"example": "exponential", "d.rate": "2"}, 200)
    assert asking.values == telling.values | {"theory": "0"}
    assert [option.right for option in asking.question.options] == [False, True]
    assert "Because" in telling.html
    assert list(asking.controls) == ["draw", "play", "drag", "d.rate"]


@pytest.mark.parametrize(
    "content",
    [
        WEEK.encode("utf-8-sig"),
        WEEK.encode("utf-16"),
        WEEK.encode("utf-16-le"),
        codecs.BOM_UTF16_BE + WEEK.encode("utf-16-be"),
        WEEK.encode("cp1252"),
        *(
            WEEK.replace(old, new).encode()
            for old, new in [
                ("\n", "\r\n"),
                ("\n", "\r"),
                ('"Events a minute."', "“Events a minute.”"),
                (". . .", "…"),
                ("## ", "##\xa0"),
                ("- [x]", "* [X]"),
                (LINK, f"<{LINK}>"),
                (LINK, f"[the picture]({LINK})"),
                (LINK, LINK.replace("&", "&amp;")),
                (LINK, f"{LINK}&present=1 "),
                ("http://localhost:8501", "https://maths.example/lab"),
                ("http://", ""),
                ("/inversion?", "/course/inversion.html?"),
                ("# Week 7", "---\ntitle: “Week 7”\nauthor: x\n---"),
            ]
        ),
    ],
    ids=lambda _: "",
)
def test_a_file_gives_the_same_lecture_however_it_was_saved(content):
    lecture, plain = read(decoded(content)), read(WEEK)
    assert (lecture.title, lecture.steps) == (plain.title, plain.steps)


def test_steps_and_chapters_come_in_by_their_links():
    text = (
        "## Mine\n/inversion?step=rate&d.rate=0.5\n\nMy remark.\n\n/inversion?step=proof&chapter=1"
    )
    rate, *chapter = read(text).steps
    assert (rate.title, [beat.values["d.rate"] for beat in rate.beats]) == (
        "Mine",
        ["0.5", "2", "2"],
    )
    assert [step.name for step in chapter] == ["two-counts", "proof"]
    assert [(s.first, s.last, s.step) for s in read(text).outline] == [(1, 5, 0), (6, 6, 1)]


def test_a_step_brought_in_twice_gets_two_names():
    assert len({step.name for step in read("/inversion?step=1\n" * 3).steps}) == 3


@pytest.mark.parametrize(
    ("lines", "line", "advice"),
    [
        ("/inversoin?at=3", 3, "Copy link"),
        ("/inversion?d.rate=-1", 3, "d.rate is wrong"),
        ("/inversion?step=nowhere", 3, "No lesson has that step"),
        ("/inversion\n\nshow: cdf curv", 5, "It has: side, cdf, below"),
        ("/inversion\n\nmark: under.x = 1", 5, "no panel “under”"),
        ("/inversion\n. . .\nplay: 20000", 5, "Raise n"),
        ("/inversion\n. . .\nset: d.rate=x", 5, "d.rate is wrong"),
        ("/inversion\ngoal: rat = 2", 4, "no setting “rat”"),
        ("ask: What?\nanswer: 1/2", 3, "number: 1/2"),
        ("play: 5", 3, "needs a picture"),
        ("number: 1 +", 3, ""),
    ],
)
def test_a_fault_gets_its_line_and_advice(lines, line, advice):
    with pytest.raises(WalkError, match=f"^Line {line}: .*{advice}"):
        read(f"# A\n## B\n{lines}\n")


@pytest.mark.parametrize(
    "text", ["x" * 200_001, "## a\n" * 151, "## a\n" + ". . .\n" * 1001, ""], ids=lambda _: ""
)
def test_too_much_or_nothing_is_refused(text):
    with pytest.raises(InputError, match=r"can have|no step"):
        read(text)


class Tags(HTMLParser):
    """Fails on whatever could run, fetch or restyle."""

    def handle_starttag(self, tag, attributes):
        assert tag not in ("script", "img", "style", "iframe", "svg", "link", "object", "b")
        for name, value in attributes:
            assert not name.startswith("on")
            assert name not in ("src", "id")
            assert name != "href" or not re.match(
                r"\s*(javascript|data|file|vbscript):", value, re.I
            )
            assert name != "style" or not re.search(r"url|position", value)


HOSTILE = [
    "<script>alert(1)</script>",
    "<img src=x onerror=alert(1)>",
    '<i onclick="f()" style="position:fixed" id=a>x</i><a href="javascript:f()">y</a>',
    "![x](https://example.org/x.png)",
    "[x](javascript:alert(1))",
    "[x](JaVa&#115;cript:alert(1))",
    "[x](data:image/png;base64,AA)",
    "<file:///notes.txt>",
    '[x](? "\\"><img src=x>")',
    '[x](@"onclick="f)',
    r"$\text{</math><img src=x>}$",
    r"$\operatorname{<b>}\mathrm{<b>}\verb|<b>|$",
    r"$\href{javascript:f()}{x}$",
    r'$\color{red;position:fixed}x \textcolor{" onclick="f}{x}$',
    r"$$\begin{equation}x\label{a}\tag{<b>}\end{equation}$$",
    "$" + "{" * 990 + "x" + "}" * 990 + "$",
    "$" + r"\sqrt" * 390 + " x$",
    '```"><img src=x>\n<b>\n```',
]


@pytest.mark.parametrize("text", HOSTILE, ids=lambda text: text[:20])
def test_a_strangers_words_take_no_effect(text):
    line = "a " + text.replace("\n", " ")
    (step,) = read(
        f"## a\nb\n\n{text}\n\nask: {line}\n- [x] {line}\n  > {line}\nnotes:\nc\n\n{text}"
    ).steps
    question = step.beats[0].question
    (option,) = question.options
    for html in (step.beats[0].html, step.notes, question.prompt, option.html, option.why):
        assert html
        Tags().feed(html)


PIECES = [
    *WEEK.splitlines(),
    *("/inversion?step=3", "/", "notes:", "draw:", "```", "---", "  > why", "##", "# ", "point: x"),
    *("sketch: below from 0 to 1", "- [x] a `x`", "goal: x = 1", "wrong: 2", "lines: a", "at: -1"),
]


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=12))
def test_any_lines_give_a_lecture_or_a_line_that_exists(lines):
    try:
        lecture = read("\n".join(lines))
    except WalkError as error:
        assert 1 <= error.line <= len(lines) + 1
    else:
        assert all(1 <= s.first <= s.last <= len(lines) for s in lecture.outline)


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_ready_made_lectures_are_read(name):
    assert len(read(LECTURE.reading(name)).steps) >= 2


def test_the_workbenchs_algebra_comes_a_line_a_click():
    bench = BY_PATH["workbench"]
    text = attachment(bench, film_of(bench, example="cdf"), Want("algebra"))["text"]
    (step,) = read(f"## a\n{text}").steps
    assert len(step.beats) > 3
    assert all("<math" in beat.html for beat in step.beats)


def test_a_goals_own_value_is_among_the_prepared_positions():
    picture, _ = pictures_of(read("/accept_reject?step=lid").steps)
    places = [place["c"] for place in prepare(picture).entry["places"]]
    assert {0.5, 2.109, 3} <= set(places)


@pytest.mark.parametrize("link", ["/inversion?example=weibull&d.shape=2.3", "/sums"])
def test_each_position_of_a_slider_is_prepared_with_each_of_the_other(link):
    (picture,) = pictures_of(read(f"## a\n{link}").steps)
    places = {tuple(place.values()) for place in prepare(picture).entry["places"]}
    firsts, seconds = map(set, zip(*places, strict=True))
    assert min(len(firsts), len(seconds)) >= 5
    assert places == {(first, second) for first in firsts for second in seconds}


def test_two_cuts_are_prepared_in_tenths():
    entry = prepare(Picture("discrete", {"example": "three"}, moving=[("drag",)])).entry
    assert [0.1, 0.7] in [[round(cut, 9) for cut in place.values()] for place in entry["places"]]


def test_the_command_writes_one_page_or_names_the_faulty_line(tmp_path):
    def export(text):
        (tmp_path / "week.md").write_text(text, "utf-16")
        command = [*COMMAND, "export", tmp_path / "week.md", "-o", tmp_path / "week.html"]
        return subprocess.run(command, cwd=ROOT, capture_output=True, text=True)

    assert "Line 5" in export(WEEK.replace("d.rate=2", "d.rate=0")).stderr
    assert not (tmp_path / "week.html").exists()
    assert export(WEEK.replace("Week 7", "</title><x>")).returncode == 0
    assert "<title>&lt;/title&gt;&lt;x&gt;" in (tmp_path / "week.html").read_text("utf-8")


def test_likely_slips_are_pointed_out_and_prices_stay_words():
    lecture = read("## a\n/inversion?d.rat=2\n$\\frac{x$\n\nIt costs $5, or $20 with a pass.")
    assert list(map(str, lecture.doubts)) == [
        "Line 2: “d.rat” has no effect. Did you mean “d.rate”?",
        "Line 3: The formula “\\frac{x” can't be read, and is left out.",
    ]
    assert "It costs $5, or $20" in lecture.steps[0].beats[0].html


def test_a_title_may_hold_a_functions_name():
    (step,) = read_lecture("## Why $-\\ln u$ and $\\sin(x)$ work\n\nWords.", BY_PATH).steps
    assert step.title == "Why −ln u and sin(x) work"

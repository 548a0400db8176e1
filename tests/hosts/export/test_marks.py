"""Hand-ins are read whatever has happened to them, and judged from the lecturer's own copy."""

import csv
import io
import quopri
import random
import re
from itertools import count
from pathlib import Path
from types import SimpleNamespace
from zipfile import ZipFile

import pytest

from harness.hand_ins import as_file, hand_in
from sampling import InputError
from variate_lab.hosts.export import lecture_homework
from variate_lab.hosts.export.hand_in import HandIn, read_files
from variate_lab.hosts.export.lecture_homework import LectureHomework
from variate_lab.hosts.export.marks import gradebook, mark_files
from variate_lab.hosts.server.command import main

STORED = Path(__file__).with_name("stored")
TEXT = (STORED / "week-3.md").read_text("utf-8")
WEEK_3 = LectureHomework(TEXT)


@pytest.fixture(scope="module")
def sample():
    """A browser saved it."""
    return (STORED / "hand-in-1.html").read_bytes()


def marked(*hand_ins, source=None):
    files = [(f"{i}.html", as_file(each)) for i, each in enumerate(hand_ins)]
    return mark_files(source or WEEK_3, files)


def marks_in(row):
    return [each.mark for each in row.answers]


def zipped(**files):
    with ZipFile(content := io.BytesIO(), "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def test_a_stored_hand_in_of_version_1_keeps_its_marks(sample):
    (row,) = mark_files(WEEK_3, [("zoë.html", sample)]).rows
    assert (row.hand_in.name, row.hand_in.version) == ("Zoë Ångström", 2)
    assert marks_in(row) == ["right", "wrong", "right", "right", "blank", "not run"]
    assert "** (1/3)" in row.answers[5].typed


@pytest.mark.parametrize(
    "again",
    [
        lambda file: file.decode().replace("\n", "\r\n").encode("utf-16"),
        lambda file: file.decode().encode("cp1252", "xmlcharrefreplace"),
        lambda file: quopri.encodestring(file.replace(b"\n", b" ")),  # a single-file web page
        lambda file: re.sub(rb"<[^>]*>", b"", file),  # as text
        lambda file: file.replace(b"\n", b"&nbsp;</span><br>\n<span class='abc123'>"),
        lambda file: zipped(**{"a/hers.zip": zipped(x=file), "__MACOSX/._x": b"x", "a/": b""}),
    ],
    ids=range(6),
)
def test_a_hand_in_outlasts_being_saved_again(sample, again):
    (first,), (second,) = (read_files([("", each)]) for each in (sample, again(sample)))
    assert (second.name, second.answers) == (first.name, first.answers)


def test_damage_is_named_and_never_read_as_other_answers(sample):
    chance, (whole,) = random.Random(1), read_files([("", sample)])
    for _ in range(200):
        at = chance.randrange(sample.index(b"BEGIN-"), len(sample))
        for damaged in (sample[:at], sample[:at] + chance.randbytes(1) + sample[at + 1 :]):
            (found,) = read_files([("", damaged)])
            assert found == whole if isinstance(found, HandIn) else "damaged" in found.why


def test_the_command_names_what_it_leaves_out_and_marks_the_rest(tmp_path, capsys):
    other = LectureHomework(TEXT.replace("Week 3", "Week 4"))
    files = {
        "ana": as_file(hand_in(WEEK_3, "Ana", 3)),
        "ana-copy": as_file(hand_in(WEEK_3, "Ana", 3)),
        "ana-early": as_file(hand_in(WEEK_3, "Ana", 3, {1: "7"}, saved="2030-03-01")),
        "namesake": as_file(hand_in(WEEK_3, "Ana", 1, {4: "It doubles"}, browser="another")),
        "week-4": as_file(hand_in(other, "Bo")),
        "newer": as_file(hand_in(WEEK_3, "Cy") | {"version": 2}),
        "odd": as_file(hand_in(WEEK_3, "Di", answers={"a": [1]})),
        "printed": b"%PDF-1.7",
        "broken": zipped(a=b"a")[:30],
        "empty": b"",
    }
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    output = tmp_path / "marks.csv"
    main(["marks", str(STORED / "week-3.md"), str(tmp_path), "absent", "-o", str(output)])
    said = capsys.readouterr()
    causes = ["copy of", "again later", "Week 4", "newer", "damaged or", "PDF", "zip", "not a hand"]
    assert all(cause in said.err for cause in causes) and said.err.count("not counted") == 9
    assert "1 × It doubles   Events come twice" in said.out
    rows = list(csv.DictReader(io.StringIO(output.read_text("utf-8-sig"))))
    assert [(row["Name"], row["Total"]) for row in rows] == [("Ana", "5"), ("Ana", "4")]
    assert all("same name" in row["Remarks"] for row in rows)


def test_what_a_file_says_of_itself_earns_no_mark():
    data = hand_in(WEEK_3, "Ana", 1, {1: "7", 2: "u"}, total=6)
    right = WEEK_3.first.exercises[0]
    data["answers"][right.kind] |= {"read": [str(right.parts[0].right.value)], "mark": "right"}
    assert marks_in(marked(data).rows[0])[:2] == ["check", "wrong"]


def test_a_mended_lecture_marks_old_hand_ins_and_other_numbers_are_not_judged():
    mended = TEXT.replace("A wait is", "A delay is").replace("[x] It halves", "[ ] It halves")
    mended = mended.replace("[ ] It doubles", "[x] It doubles").replace("2, 3, 4, 5", "6, 7")
    (row,) = marked(hand_in(WEEK_3, "Ana", 5), source=LectureHomework(mended)).rows
    assert marks_in(row)[:5] == ["right", "check", "right", "wrong", "right"]


def test_a_known_mistake_is_counted_across_versions():
    slips = [str(WEEK_3.version(v).exercises[0].parts[0].mistakes[0].value) for v in (1, 2, 3)]
    texts = [*slips, "99", "9 9 +", "99"]
    made = marked(*(hand_in(WEEK_3, str(i), 1 + i, {1: text}) for i, text in enumerate(texts)))
    counts = [(each.count, each.why) for each in made.columns[0].mistakes]
    assert counts == [(3, "You multiplied by the rate. Divide by it."), (2, ""), (1, "")]


@pytest.mark.parametrize("text", ["=1+1", " @SUM(A1)", "+A1", "-ln(2)", "\t=1", "\x1b=\ud800 1"])
def test_no_cell_is_a_formula(text):
    typed = dict.fromkeys(range(1, 7), text)
    _, row = gradebook(marked(hand_in(WEEK_3, text, 1, typed, number=text, saved=text)))
    assert not any(re.match(r"\s*[=+\-@]", cell) or "\x1b" in cell for cell in row)
    "".join(row).encode()


def test_the_time_limit_counts_only_the_marking(monkeypatch):
    ana, bo = hand_in(WEEK_3, "Ana"), hand_in(WEEK_3, "Bo", 2)
    clock = SimpleNamespace(thread_time=count(10**6, 100).__next__)
    monkeypatch.setattr(lecture_homework, "time", clock)
    assert len(marked(ana).rows) == 1
    with pytest.raises(InputError, match="120 seconds"):
        marked(ana, bo)


def test_the_gradebook_spells_out_a_lettered_option_and_a_time():
    source = LectureHomework("## Root\nask: Which?\n- [ ] $u^2$\n- [x] $\\sqrt{u}$")
    made = marked(hand_in(source, "Ana", typed={1: "A"}), source=source)
    row = dict(zip(*gradebook(made), strict=True))
    assert (row["Answer to 1. Root"], row["Handed in (UTC)"]) == ("A: u²", "2030-04-01 18:30:00")
    assert made.columns[0].mistakes[0].typed == "A: u²"

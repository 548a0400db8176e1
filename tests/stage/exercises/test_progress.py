"""The progress file, version 1."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sampling import InputError
from variate_lab.stage.exercises.progress import (
    OUTCOMES,
    first_open,
    merged,
    read_progress,
    sound_entries,
    write_progress,
)

FILE = """{
  "format": "variate-lab-progress",
  "version": 1,
  "exercises": {
    "discrete.cuts/1": "solved",
    "discrete.cuts/2": "shown",
    "discrete.cuts/3": "tried",
    "later.kind/1000012": "helped"
  }
}
"""
PROGRESS = {
    "discrete.cuts/1": "solved",
    "discrete.cuts/2": "shown",
    "discrete.cuts/3": "tried",
    "later.kind/1000012": "helped",
}
records = st.dictionaries(st.sampled_from(list(PROGRESS)), st.sampled_from(OUTCOMES))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_version_1_is_read_however_an_editor_saved_it(encoding, newline):
    assert read_progress(FILE.replace("\n", newline).encode(encoding)) == PROGRESS


def test_version_1_is_written():
    assert write_progress(PROGRESS) == FILE


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "not a progress file"),
        ("[1, 2]", "not a progress file"),
        ("[" * 100_000, "not a progress file"),
        ("9" * 10_000, "not a progress file"),
        (FILE + " " * 2_000_000, "over 2 MB"),
        (FILE[:-30], "cut short at line 8"),
        (FILE.replace('"version": 1', '"version": 2'), "newer"),
        (FILE.replace('"version": 1', '"version": true'), "version"),
        (FILE.replace('"version": 1', '"version": NaN'), "version"),
        (FILE.replace('"exercises"', '"others"'), "missing"),
        (FILE.replace('"shown"', '["shown"]'), "discrete.cuts/2"),
        (FILE.replace("cuts/3", "cuts/03"), "discrete.cuts/03"),
    ],
    ids=range(12),
)
def test_a_bad_file_gets_a_message(text, message):
    with pytest.raises(InputError, match=message):
        read_progress(text.encode())


@given(st.integers(0, len(FILE)), st.binary(max_size=4), st.integers(0, 4))
def test_a_damaged_file_gives_sound_progress_or_a_message(place, noise, cut):
    content = FILE.encode()
    try:
        progress = read_progress(content[:place] + noise + content[place + cut :])
    except InputError as error:
        assert str(error).startswith("This")
    else:
        assert progress == sound_entries(progress)


def test_an_entry_that_comes_twice_keeps_its_highest_outcome():
    assert read_progress(FILE.replace("cuts/3", "cuts/1").encode())["discrete.cuts/1"] == "solved"


@given(records, records)
def test_merging_loses_nothing_in_either_order(a, b):
    both = merged(a, b)
    assert both == merged(b, a) == merged(both, a)
    assert both.keys() == a.keys() | b.keys()
    assert all(OUTCOMES.index(both[name]) >= OUTCOMES.index(a[name]) for name in a)


def test_one_damaged_entry_in_a_browser_costs_no_other():
    assert sound_entries(PROGRESS | {"x": "solved", "a.b/1": None}) == PROGRESS
    assert sound_entries(None) == {}


def test_a_student_resumes_at_the_first_open_exercise():
    assert first_open(PROGRESS, "discrete.cuts") == 3
    assert first_open(PROGRESS, "discrete.cuts", after=3) == 4

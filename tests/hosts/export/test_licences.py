"""What we hand out carries the notices of the code and the font in it."""

import html
import io
import re

import pytest
from fontTools.ttLib import TTFont

from harness.presets import film_of
from lessons.inversion import LESSON
from variate_lab.hosts import licences, runtime
from variate_lab.hosts.export.homework import HomeworkSource, homework
from variate_lab.hosts.export.html_export import SLIDES, head_of, html_of_stage
from variate_lab.hosts.export.paper import key_html, sheet_html
from variate_lab.hosts.licences.collect import bundled_packages
from variate_lab.hosts.math_font import woff
from variate_lab.stage.exercises.exercise import kinds_of
from variate_lab.stage.exercises.sets import ExerciseSet
from variate_lab.stage.walk.lessons import steps_of

SCRIPTS = ["University of Washington Interactive Data Lab", "Mike Bostock", "Ariya Hidayat"]
SCRIPTS += ["Redistributions in binary form", "Permission to use, copy, modify"]
FONT = ["The STIX Fonts Project Authors", "SIL OPEN FONT LICENSE Version 1.1", "TERMINATION"]


def paper():
    return homework(HomeworkSource(ExerciseSet(n=1)), kinds_of(LESSON), 1)


def test_every_library_in_vl_convert_has_its_notice():
    sections = licences.of_scripts().split(licences.RULE)[1:]
    named = {name for each in sections for name in re.split(r",\s", each.partition("\n\n")[0])}
    assert {"vega", "vega-lite", "vega-embed", "d3-array"} <= bundled_packages().keys() <= named


@pytest.mark.parametrize(
    ("make", "notices"),
    [
        (lambda: head_of("A lecture", steps_of(LESSON), SLIDES).encode(), SCRIPTS + FONT),
        (lambda: html_of_stage(LESSON, film_of(LESSON, n=10)), SCRIPTS),
        (lambda: sheet_html(paper()), FONT),
        (lambda: key_html(paper(), "practice"), FONT),
    ],
    ids=["lecture", "demo", "sheet", "key"],
)
def test_a_file_shows_its_reader_the_notices_of_what_is_in_it(make, notices):
    page = make().decode()
    shown = html.unescape(re.search("<summary>Licences</summary>(.*?)</details>", page, re.S)[1])
    assert [notice for notice in SCRIPTS + FONT if notice in shown] == notices
    assert ("data:font/woff" in page) == (FONT[0] in shown)


def test_the_script_and_the_font_carry_their_notices_when_served_alone():
    comment, _, _ = runtime.script().partition("*/")
    assert comment == f"/*!\n{licences.of_scripts()}"
    names = " ".join(map(str, TTFont(io.BytesIO(woff()))["name"].names))
    assert FONT[0] in names and "SIL Open Font License" in names

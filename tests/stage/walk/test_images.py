"""A lecturer's own pictures."""

import base64
import re

import pytest

from lessons.course import BY_PATH
from variate_lab.hosts.server.jobs import lecture_from
from variate_lab.stage.walk.lecture import images_in, read_lecture
from variate_lab.stage.walk.steps import WalkError

PNG = b"\x89PNG\r\n\x1a\n and so on"
URL = f"data:image/png;base64,{base64.b64encode(PNG).decode()}"
SVG = '<svg xmlns="http://www.w3.org/2000/svg">{}</svg>'


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "week" / "figs").mkdir(parents=True)
    for path in ("week/figs/a b.png", "week/f.png", "outside.png"):
        (tmp_path / path).write_bytes(PNG)
    return tmp_path / "week"


def read(folder, text):
    (folder / "week.md").write_text(f"## A\n{text}", "utf-8")
    return lecture_from(str(folder / "week.md"))


def sources(lecture):
    return re.findall(r'<img src="([^"]*)"', repr(lecture.steps))


@pytest.mark.parametrize(
    "written",
    [
        "![A density](f.png)",
        '![](./figs/a%20b.png "A title"){width=50%}',
        "![](figs/a b.png)",
        "![a][b]\n\n[b]: <figs/a b.png>",
        '<img width=300 src="figs/../f.png">',
        "\\includegraphics[width=3in]{f.png}",
        '```{r, echo=FALSE}\nknitr::include_graphics("f.png")\n```',
        '## {background-image="f.png"}',
        "- [x] ![](f.png)",
        "::: notes\n![](f.png)\n:::",
        f"![]({URL})",
    ],
)
def test_the_command_embeds_a_picture(folder, written):
    lecture = read(folder, written)
    assert (sources(lecture), lecture.doubts) == ([URL], [])


def test_the_command_embeds_nothing_else_and_says_why(folder, capsys):
    (folder / "link.png").symlink_to(folder.parent / "outside.png")
    (folder / "up").symlink_to(folder.parent)
    (folder / "big.png").write_bytes(PNG + bytes(5_000_000))
    (folder / "active.svg").write_text(SVG.format("<script>f()</script>"))
    (folder / "handler.svg").write_text(SVG.format('<g onload="f()"/>'))
    (folder / "plain.svg").write_text(SVG.format("<g/>"))
    outside = ["../outside.png", "%2E%2E/outside.png", "link.png", "up/outside.png"]
    causes = dict.fromkeys([*outside, folder.parent / "outside.png"], "outside the lecture's")
    causes |= dict.fromkeys(["active.svg", "handler.svg"], "holds a script")
    causes |= {"big.png": "5 MB", "week.md": "isn't a PNG", "figs": "isn't in", "a%00": "be read"}
    causes |= {"https://example.org/f.png": "isn't fetched"}
    lecture = read(folder, "".join(f"![]({name})\n" for name in [*causes, "plain.svg"]))
    assert [source[:18] for source in sources(lecture)] == ["data:image/svg+xml"]
    told = capsys.readouterr().err.splitlines()
    for line, (said, cause) in enumerate(zip(told, causes.values(), strict=True), 2):
        assert re.search(f"Line {line}: .*{cause}", said)


def test_all_the_pictures_together_have_a_limit(folder):
    (folder / "big.png").write_bytes(PNG + bytes(4_000_000))
    with pytest.raises(WalkError, match=r"Line 4: .* 10 MB"):
        read_lecture("## A\n" + "![](big.png)\n" * 3, BY_PATH, folder)


def test_a_pictures_data_is_not_counted_among_the_characters(folder):
    large = base64.b64encode(PNG + bytes(300_000)).decode()
    assert len(sources(read(folder, f"![](data:image/png;base64,{large})"))) == 1


def test_the_server_reads_no_file_and_names_only_the_images_on_show(folder, monkeypatch):
    monkeypatch.chdir(folder)
    shown, hidden = "0" * 16, "1" * 16
    text = f"## A\n![](f.png) ![]({folder}/f.png) ![](image:{shown}) <!-- ![](image:{hidden}) -->"
    lecture = read_lecture(text, BY_PATH)
    assert (sources(lecture), images_in(lecture.steps)) == ([], [shown])
    assert lecture.missing == ["f.png", f"{folder}/f.png"]

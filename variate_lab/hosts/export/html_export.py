"""A stage, a lesson or a lecture as one HTML file, which plays with no server and no network.

The file is a head followed by any number of pieces, so it can be made a picture at a time.
"""

import html
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict
from functools import cache, lru_cache
from typing import Any

from variate_lab.hosts import runtime
from variate_lab.hosts.export.prepared import Picture, Prepared, package, pictures_of, prepare
from variate_lab.hosts.math_font import embedded_font_face
from variate_lab.stage.downsample import positions
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.requests import Built
from variate_lab.stage.walk.steps import Step

SLIDES = {"step": "1", "present": "1"}
_DEMO_POSITIONS = 17
_POLICY = (
    "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; "
    "style-src 'unsafe-inline'; img-src blob: data:; font-src data:"
)
_HEAD = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<link rel="icon" href="data:,">
<title>{title} · Variate Lab</title>
<style>{font}</style>
<body class="vl-file">
<h1>{title}</h1>
<main class="vl-host"></main>
<noscript>This file needs JavaScript.</noscript>
<script type="module">{runtime}
variateLab.playFile(document.querySelector("main"));
</script>
"""


@cache
def _script() -> str:
    return runtime.script().replace("</script", r"<\/script").replace("<!--", r"\x3C!--")


def _piece(name: str, text: str) -> str:
    return f'<script type="text/plain" data-package="{name}">{text}</script>\n'


def head_of(title: str, steps: Sequence[Step], opening: Mapping[str, str]) -> str:
    """The page and the steps. `opening` is the link at which the file opens."""
    font = embedded_font_face() if steps else ""
    head = _HEAD.format(policy=_POLICY, title=html.escape(title), font=font, runtime=_script())
    about = {"title": title, "steps": json.dumps([asdict(s) for s in steps]), "opening": opening}
    return head + _piece("about", package(about))


def pieces_of(prepared: Prepared) -> dict[str, str]:
    """A picture's pieces by name. Another picture may share some."""
    packages = {f"entry-{prepared.entry['name']}": package(prepared.entry), **prepared.packages}
    return {name: _piece(name, text) for name, text in packages.items()}


def html_of_steps(
    title: str, steps: Sequence[Step], progress: Callable[[int, int], None] = lambda *_: None
) -> bytes:
    """`progress` is told how many pictures are done, and of how many."""
    pictures = pictures_of(steps)
    pieces: dict[str, str] = {}
    for done, picture in enumerate(pictures, 1):
        pieces |= pieces_of(prepare(picture))
        progress(done, len(pictures))
    return (head_of(title, steps, SLIDES) + "".join(pieces.values())).encode()


def html_of_stage(lesson: Lesson, done: Built, given: Mapping[str, Any] | None = None) -> bytes:
    """The film on show, and the positions of its first slider."""
    link = done.settings.values
    # A position that every film has needs no films of its own, so a room can share them.
    at = 1 if done.at in positions(done.film.n, 1) else done.at
    pieces = (
        _demo_pieces(lesson.path, link, at, given)
        if given
        else _shared_demo_pieces(lesson.path, tuple(link.items()), at)
    )
    opening = {**link, "at": str(done.at), "present": "1"}
    return (head_of(lesson.title, (), opening) + pieces).encode()


def _demo_pieces(
    path: str, link: Mapping[str, str], at: int, given: Mapping[str, Any] | None = None
) -> str:
    picture = Picture(path, link, at, moving=[("first",)], most=_DEMO_POSITIONS)
    return "".join(pieces_of(prepare(picture, given)).values())


@lru_cache(maxsize=4)
def _shared_demo_pieces(path: str, link: tuple[tuple[str, str], ...], at: int) -> str:
    return _demo_pieces(path, dict(link), at)

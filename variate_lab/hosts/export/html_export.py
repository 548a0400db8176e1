"""A stage, a lesson or a lecture as one HTML file, which plays with no server and no network.

The file is a head followed by any number of pieces, so it can be made a picture at a time.
"""

import html
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict
from functools import cache
from typing import Any

from variate_lab.hosts import licences, runtime
from variate_lab.hosts.bounded_cache import BoundedCache
from variate_lab.hosts.export.prepared import Picture, Prepared, package, pictures_of, prepare
from variate_lab.hosts.math_font import embedded_font_face, font_notice
from variate_lab.stage.downsample import positions
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.requests import Built
from variate_lab.stage.walk.steps import Step

SLIDES = {"step": "1", "present": "1"}
_DEMO_POSITIONS = 17
# A finished demo suits only those at its position, so the server's cache of replies is not enough.
_DEMOS = BoundedCache[str](16_000_000)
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
<style>{font} .vl-licences {{ padding: 1em 0; font-size: 13px }}</style>
<body class="vl-file">
<h1>{title}</h1>
<main class="vl-host"></main>
<noscript>This file needs JavaScript.</noscript>
{licences}
<script type="module">{runtime}
variateLab.playFile(document.querySelector("main"));
</script>
"""


@cache
def inline_script() -> str:
    """The runtime, as it can stand within a script tag."""
    return runtime.script().replace("</script", r"<\/script").replace("<!--", r"\x3C!--")


def _piece(name: str, text: str) -> str:
    return f'<script type="text/plain" data-package="{name}">{text}</script>\n'


def head_of(title: str, steps: Sequence[Step], opening: Mapping[str, str]) -> str:
    """The page and the steps. `opening` is the link at which the file opens."""
    font = embedded_font_face() if steps else ""
    notices = [font_notice()] if font else []
    footer = licences.as_footer(*notices, licences.of_scripts())
    head = _HEAD.format(
        policy=_POLICY,
        title=html.escape(title),
        font=font,
        licences=footer,
        runtime=inline_script(),
    )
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
    picture = Picture(lesson.path, link, at, moving=[("first",)], most=_DEMO_POSITIONS)
    if given or not (pieces := _DEMOS.get((picture.name, at))):
        pieces = "".join(pieces_of(prepare(picture, given)).values())
        if not given:
            _DEMOS.put((picture.name, at), pieces, len(pieces))
    opening = {**link, "at": str(done.at), "present": "1"}
    return (head_of(lesson.title, (), opening) + pieces).encode()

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
_HEAD = """<meta http-equiv="Content-Security-Policy" content="default-src 'none'; \
script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; img-src blob: data:; \
font-src data:"><style>.vl-licences { padding: 1em 0; font-size: 13px }</style>"""
_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{title}</title>
{head}<style>{font}</style>
{body}
{licences}
{script}
"""


def page_of(title: str, head: str, body: str, *, play: str = "", formulas: bool = True) -> str:
    """A page that needs no other file. `play` names the player's function that takes its `main`."""
    notices, script = [font_notice()] if formulas else [], ""
    if play:
        notices.append(licences.of_scripts())
        start = f'variateLab.{play}(document.querySelector("main"));'
        script = f'<script type="module">{_inline_runtime()}\n{start}\n</script>'
    return _PAGE.format(
        title=html.escape(title),
        head=head,
        font=embedded_font_face() if formulas else "",
        body=body + "<noscript>This page needs JavaScript.</noscript>" * bool(play),
        licences=licences.as_footer(*notices),
        script=script,
    )


def inline_json(value: object) -> str:
    """As it can stand within a script tag."""
    return json.dumps(value, separators=(",", ":")).replace("<", r"\u003c")


@cache
def _inline_runtime() -> str:
    return runtime.script().replace("</script", r"<\/script").replace("<!--", r"\x3C!--")


def _piece(name: str, text: str) -> str:
    return f'<script type="text/plain" data-package="{name}">{text}</script>\n'


def head_of(title: str, steps: Sequence[Step], opening: Mapping[str, str]) -> str:
    """The page and the steps. `opening` is the link at which the file opens."""
    body = f'<body class="vl-file"><h1>{html.escape(title)}</h1><main class="vl-host"></main>'
    head = page_of(f"{title} · Variate Lab", _HEAD, body, play="playFile", formulas=bool(steps))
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

"""Which pictures a site prepares."""

import html
import json
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from urllib.parse import parse_qsl

from lessons.course import BY_PATH
from variate_lab.hosts.export.predicted import SharedColumns
from variate_lab.hosts.export.prepared import Picture, Prepared, prepare
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.requests import Request, build

_EXPLORE_POSITIONS = 9
_LINK = re.compile(r'href=\\?"(\w+)\?([^"\\#]+)')


def _lists(lesson: Lesson, link: dict[str, str]) -> dict[str, list[str]]:
    """The options of each list beside this stage."""
    controls = build(lesson, Request(values={**link, "n": "1"})).settings.controls
    return {
        control["key"]: [option for option, _ in control["options"]]
        for control in controls
        if control["kind"] == "choice" and control.get("place") != "foot"
    }


def presets_of(lesson: Lesson) -> Iterator[Picture]:
    """Each preset with its first slider, and each of its other views."""
    for example in _lists(lesson, {})["example"]:
        link = {"example": example}
        yield Picture(lesson.path, link, moving=[("first", "drag")], most=_EXPLORE_POSITIONS)
        for key, options in _lists(lesson, link).items():
            for option in options[1:] if key != "example" else ():
                yield Picture(lesson.path, link | {key: option})


def linked_from(text: str) -> Iterator[Picture]:
    """The stages that some HTML links to."""
    for path, query in _LINK.findall(text):
        link = dict(parse_qsl(html.unescape(query)))
        at = link.pop("at", "1")
        if path in BY_PATH and "step" not in link:
            yield Picture(path, link, int(at) if re.fullmatch(r"[1-9][0-9]{0,6}", at) else 1)


def merged(pictures: Iterable[Picture]) -> dict[str, Picture]:
    """One for each link, in which all that any of them moves can move."""
    found: dict[str, Picture] = {}
    for picture in pictures:
        first = found.setdefault(picture.name, picture)
        first.moving += [keys for keys in picture.moving if keys not in first.moving]
        first.reaching += [goal for goal in picture.reaching if goal not in first.reaching]
        first.at = max(first.at, picture.at)
    return found


def prepare_together(pictures: Sequence[Picture]) -> list[Prepared]:
    """One lesson's pictures, in which a later one borrows columns from earlier ones."""
    shared = SharedColumns()
    return [prepare(p, choices=_live_lists(p), rewrite=_compiled, shared=shared) for p in pictures]


def _live_lists(picture: Picture) -> list[str]:
    """A lesson's lists stay live, since the site has their other options too."""
    lesson = BY_PATH[picture.path]
    return list(_lists(lesson, dict(picture.link))) if lesson.number or not lesson.path else []


@cache
def _compiled(spec: str) -> str:
    """The scene with its chart in Vega, which spares a phone the compiling of Vega-Lite."""
    import vl_convert  # only in the site's own workers, since it holds the interpreter's lock

    scene = json.loads(spec)
    return json.dumps(scene | {"chart": vl_convert.vegalite_to_vega(scene["chart"])})

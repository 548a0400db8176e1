"""A stage as one HTML file, which plays with no server and no network."""

import base64
import html
import json
import time
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from lessons.stage import runtime
from lessons.stage.director import Request, Take, reply, take
from lessons.stage.lesson import Lesson
from lessons.stage.numbers import spelled
from lessons.stage.wire import pack

MOST_BYTES = 5_000_000
_MOST_STEPS = 33
_MOST_SECONDS = 8  # for making the steps; fewer are made of a slow film
_POLICY = (
    "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; "
    "style-src 'unsafe-inline'; img-src blob: data:"
)
_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<link rel="icon" href="data:,">
<title>{title} · Variate Lab</title>
</head>
<body>
<main class="vl-host"></main>
<script type="application/json" id="films">{films}</script>
<script type="module">{runtime}
variateLab.playOffline(document.querySelector("main"), JSON.parse(document.getElementById("films").text));
</script>
</body>
</html>
"""  # noqa: E501


def html_of_stage(lesson: Lesson, done: Take, given: Mapping[str, Any] | None = None) -> bytes:
    """The film on show, and as many steps of its first slider as the size allows."""
    script = runtime.script().replace("</script", r"<\/script").replace("<!--", r"\x3C!--")
    sliders = [c for c in done.settings.controls if c["kind"] == "slider" and not c.get("local")]
    main = sliders[0] if sliders else None
    key = main["key"] if main else ""
    films = [(main["number"] if main else 0, _encoded(lesson, done, key, ""))]
    room = MOST_BYTES - len(script.encode()) - len(films[0][1]) - 10_000
    deadline = time.thread_time() + _MOST_SECONDS
    for value in _steps(main) if main else ():
        values = done.settings.values | {"at": str(done.at)}
        step = take(lesson, Request(values=values, edits={key: spelled(value)}), given)
        if step.refused or step.film.scene is not done.film.scene:
            continue
        text = _encoded(lesson, step, key, done.film.scene.name)
        room -= len(text)
        if room < 0 or time.thread_time() > deadline:
            break
        films.append((value, text))
    title, data = html.escape(lesson.title), json.dumps({"key": key, "films": films})
    return _PAGE.format(policy=_POLICY, title=title, films=data, runtime=script).encode()


def _steps(slider: Mapping[str, Any]) -> Iterator[float]:
    """Values of the slider, coarse ones first, so that any first few span its whole range."""
    low, high, step = slider["low"], slider["high"], slider["step"]
    notches = round((high - low) / step)
    last = _MOST_STEPS - 1
    made = {slider["number"]}
    for i in sorted(range(_MOST_STEPS), key=lambda i: -((i or last) & -(i or last))):
        value = float(f"{low + step * round(notches * i / last):.12g}")
        if value not in made:
            made.add(value)
            yield value


def _encoded(lesson: Lesson, done: Take, key: str, scene: str) -> str:
    """A reply in which whatever would need a server is fixed. As base 64, its text is inert."""
    controls = [
        control if control["key"] == key or control.get("local") else _fixed(control, done)
        for control in done.settings.controls
        if control["kind"] != "button" and control.get("place") != "foot"
    ]
    live = {control["key"] for control in controls if control["kind"] != "note"}
    film = replace(done.film, grips=[grip for grip in done.film.grips if grip.key in live])
    message = reply(Take(done.settings, film, done.at), Request(scene=scene))
    page = {"path": lesson.path, "title": lesson.title, "teaser": False, "next": None}
    return base64.b64encode(pack(message | {"controls": controls, "page": page})).decode()


def _fixed(control: dict[str, Any], done: Take) -> dict[str, Any]:
    if control["kind"] == "note":
        return control
    value = done.settings.values.get(control["key"], "")
    if control["kind"] == "table":
        value = value.replace(":", ": ").replace(";", "; ")
    text = f"{control['label']}: {dict(control.get('options', ())).get(value, value) or 'none'}"
    return {"kind": "note", "key": control["key"], "label": "", "text": text}

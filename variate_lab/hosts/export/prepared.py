"""Prepared films: made ahead for the positions of some controls, to be played with no server.

`prepared.js` reads them. They come in *packages*, each a gzipped `wire.pack` in base 64,
which is inert as text. A picture has one for its own film and one for its other positions, so
that a page can load the second later; its scene has a third, which other pictures share.
`predicted.py` halves the size of the films in them.
"""

import base64
import gzip
import itertools
import json
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from hashlib import sha256
from typing import Any

from lessons.course import BY_PATH
from variate_lab.hosts.export.predicted import SharedColumns, with_predictions
from variate_lab.hosts.export.program_data import program_data
from variate_lab.hosts.wire import pack
from variate_lab.stage.downsample import positions
from variate_lab.stage.numbers import spelled
from variate_lab.stage.requests import Built, Request, build, reply
from variate_lab.stage.walk.steps import Step

_POSITIONS = {1: 13, 2: 5, 3: 3}  # of each control, by how many move together
_MOST_MOVING = 3
_MOST_FILMS = 130  # of one picture
_MOST_SECONDS = 8  # for one picture; fewer positions are made of a slow film
_HANDLE_STEPS = 10
_WHY_FIXED = {
    "kind": "note",
    "key": "why-fixed",
    "label": "",
    "text": "This copy's pictures were made ahead, so some settings are fixed. "
    "In the live app you can change them all.",
}


@dataclass
class Picture:
    """A link, the sets of controls that move together on it, and values that they must reach.

    The control "drag" stands for the picture's setting handles, and "first" for its first slider.
    """

    path: str
    link: Mapping[str, str]
    at: int = 1
    moving: list[tuple[str, ...]] = field(default_factory=list)
    reaching: list[Mapping[str, str]] = field(default_factory=list)
    most: int = _POSITIONS[1]  # positions of one slider

    @property
    def name(self) -> str:
        return sha256(json.dumps([self.path, self.link], sort_keys=True).encode()).hexdigest()[:12]


@dataclass(frozen=True)
class Prepared:
    """What the player needs to find a picture's films, and its packages by name.

    `lenders` names the packages that hold some of its columns.
    """

    entry: Mapping[str, Any]
    packages: Mapping[str, str]
    lenders: Sequence[str]


def pictures_of(steps: Iterable[Step]) -> list[Picture]:
    """Each link that the steps open, once."""
    found: dict[str, Picture] = {}
    for step in steps:
        for beat in step.beats if step.path is not None else ():
            new = Picture(step.path or "", beat.values)
            picture = found.setdefault(new.name, new)
            if beat.at and beat.at not in positions(beat.at + 1, 1):
                picture.at = beat.at
            if beat.controls and tuple(beat.controls) not in picture.moving:
                picture.moving.append(tuple(beat.controls))
            if beat.question and beat.question.kind == "goal":
                goals = [goal for goal in beat.question.targets if goal.name in beat.controls]
                picture.reaching.append({goal.name: f"{goal.value:.4g}" for goal in goals})
    return list(found.values())


def package(message: Mapping[str, Any]) -> str:
    return base64.b64encode(gzip.compress(pack(message, shuffled=True), 6, mtime=0)).decode()


def prepare(
    picture: Picture,
    given: Mapping[str, Any] | None = None,
    *,
    choices: Sequence[str] = (),
    rewrite: Callable[[str], str] = str,
    shared: SharedColumns | None = None,
) -> Prepared:
    """Make a picture's films.

    `choices` are lists, such as "example", that stay live because their pictures are prepared too.
    Each scene's JSON goes through `rewrite`. Pictures that are kept together can be `shared`.
    """
    lesson, at = BY_PATH[picture.path], {"at": str(picture.at)}
    first = build(lesson, Request(values={**picture.link, **at}), given)
    # A seed moves alone. With a slider, it would leave that few positions, and multiply the films.
    moving = [tuple(key for key in keys if key != "seed") for keys in picture.moving]
    moving += [("seed",)] * any("seed" in keys for keys in picture.moving)
    sets = [_movable(first, keys, picture) for keys in moving]
    # A control has the same positions in every set, those of the largest, so each has a film.
    texts = {key: options[key] for options in sorted(sets, key=len) for key in options}
    live = sorted(texts)
    wanted = [*filter(None, picture.reaching)]
    wanted += (edits for keys in sets for edits in _edits({key: texts[key] for key in keys}))
    replies: list[dict[str, Any]] = []
    places, scenes, seen = [], {}, set[str]()

    def keep(done: Built) -> None:
        if not done.refused and (values := json.dumps(done.settings.values)) not in seen:
            seen.add(values)
            replies.append(_reply(done, [*live, *choices]))
            places.append(_place(done, live))
            scenes[done.film.scene.name] = done.film.scene

    keep(first)
    if choices:  # which only the site has, as it has "The code"
        replies[0]["program"] = program_data(first.film)
    deadline = time.thread_time() + _MOST_SECONDS
    setting_handles = {handle.key for handle in first.film.setting_handles}
    for edits in wanted:
        if len(seen) >= _MOST_FILMS or time.thread_time() > deadline:
            break
        done = first
        # A handle stops at its neighbour, so they move one at a time: up the list, then down it.
        order = [*edits, *[*edits][::-1]] if len(setting_handles & edits.keys()) > 1 else []
        for each in [{key: edits[key]} for key in order] or [dict(edits)]:
            done = build(lesson, Request(values=done.settings.values | at, edits=each), given)
        keep(done)
    packages = {
        f"scene-{name}": package({"spec": rewrite(scene.spec)}) for name, scene in scenes.items()
    }
    shared, own = shared or SharedColumns(), with_predictions(replies[:1])
    lenders = shared.share(picture.name, own["columns"])
    packages[picture.name] = package(own)
    if replies[1:]:
        others = with_predictions([each | {"source": ""} for each in replies[1:]])
        lenders |= shared.share(f"{picture.name}-more", others["columns"])
        packages[f"{picture.name}-more"] = package(others)
    controls = first.settings.controls
    entry = {
        "name": picture.name,
        "path": picture.path,
        "link": picture.link,
        "values": first.settings.values,
        "scene": first.film.scene.name,
        "local": [control["key"] for control in controls if control.get("local")],
        "places": places,
    }
    return Prepared(entry, packages, sorted(lenders))


def _movable(done: Built, keys: Sequence[str], picture: Picture) -> dict[str, list[str]]:
    """The texts to prepare for each of these controls that can be prepared, coarse ones first."""
    controls = [control for control in done.settings.controls if not control.get("local")]
    sliders = [control["key"] for control in controls if control["kind"] == "slider"]
    keys = [*keys, *sliders[: "first" in keys]]
    setting_handles = [handle for handle in done.film.setting_handles if "drag" in keys]
    chosen = [
        control
        for control in controls
        if control["kind"] in ("slider", "choice", "seed")
        and control["key"] in (*keys, *(handle.key for handle in setting_handles))
    ][:_MOST_MOVING]
    count = min(picture.most, _POSITIONS[len(chosen)]) if chosen[1:] else picture.most
    options = {control["key"]: _texts(control, count) for control in chosen}
    # One control can move only if the others have films where they stand: at first, or at a goal.
    for key in options if chosen[1:] else ():
        goals = [goal[key] for goal in picture.reaching if key in goal]
        options[key] = [*dict.fromkeys([done.settings.values[key], *goals, *options[key]])]
    for handle in [] if options else setting_handles[:2]:
        options[handle.key] = _notches(0, 1, 1 / _HANDLE_STEPS, _HANDLE_STEPS + 1)
    return options


def _texts(control: Mapping[str, Any], count: int) -> list[str]:
    if control["kind"] == "choice":
        return [option for option, _ in control["options"]]
    if control["kind"] == "seed":
        return [str(seed) for seed in range(1, min(count, 6))]
    return _notches(control["low"], control["high"], control["step"], count)


def _notches(low: float, high: float, step: float, count: int) -> list[str]:
    """In an order in which any first few span the whole range."""
    notches, last = round((high - low) / step), count - 1
    order = sorted(range(count), key=lambda i: (0 < i < last, -(i & -i)))
    values = (float(f"{low + step * round(notches * i / last):.12g}") for i in order)
    return [spelled(value) for value in dict.fromkeys(values)]


def _edits(options: Mapping[str, Sequence[str]]) -> Iterator[dict[str, str]]:
    """Every combination. Coarse ones come first, in case the time runs out."""
    grid = itertools.product(*(range(len(texts)) for texts in options.values()))
    for places in sorted(grid, key=max) if options else ():
        yield {key: options[key][i] for key, i in zip(options, places, strict=True)}


def _place(done: Built, live: Sequence[str]) -> dict[str, float | str]:
    """Where each live control stands in this film."""
    place: dict[str, float | str] = dict(done.settings.values)
    place |= {handle.key: getattr(handle, handle.axis) for handle in done.film.setting_handles}
    place |= {c["key"]: c["number"] for c in done.settings.controls if c["kind"] == "slider"}
    return {key: place.get(key, "") for key in live}


def _reply(done: Built, live: Sequence[str]) -> dict[str, Any]:
    """A reply in which whatever would need a server is fixed."""
    controls = [
        control if control["key"] in live or control.get("local") else _fixed(control, done)
        for control in done.settings.controls
        if control["kind"] != "button"
        and (control.get("place") != "foot" or control["key"] in live)
    ]
    if any(control not in done.settings.controls for control in controls):
        controls.append(_WHY_FIXED)
    handles = [handle for handle in done.film.setting_handles if handle.key in live]
    film = replace(done.film, setting_handles=handles)
    message = reply(Built(done.settings, film, done.at), Request(scene=film.scene.name))
    return message | {"controls": controls}


def _fixed(control: dict[str, Any], done: Built) -> dict[str, Any]:
    if control["kind"] == "note":
        return control
    value = done.settings.values.get(control["key"], "")
    if control["kind"] == "table":
        value = value.replace(":", ": ").replace(";", "; ")
    text = f"{control['label']}: {dict(control.get('options', ())).get(value, value) or 'none'}"
    return {"kind": "note", "key": control["key"], "label": "", "text": text}

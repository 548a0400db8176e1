"""Scenes read names inside expression strings, where a typo would be silently false."""

import re
from collections import defaultdict

from harness.presets import PRESETS, film_of
from variate_lab.stage.downsample import downsample
from variate_lab.stage.requests import Request, build


def films():
    """Every preset, each other option of its lists, and the top of each slider."""
    for lesson, example in PRESETS:
        first = film_of(lesson, example=example, n=20)
        yield first
        for control in first.settings.controls:
            others = [option for option, _ in control.get("options", ())[1:]]
            others += [str(control["high"])] if control["kind"] == "slider" else []
            for text in others if control["key"] != "example" else ():
                edits = {control["key"]: text}
                yield build(lesson, Request(values=first.settings.values, edits=edits))


def names_in(done):
    film = downsample(done.film, 1)
    rows = [*film["tables"].values(), *(tally["bins"] for tally in film["tallies"].values())]
    draws = {"k", *film["draws"]}
    columns = {"count", "current", "age", *draws, *(name for table in rows for name in table)}
    local = {control["key"] for control in done.settings.controls if control.get("local")}
    known = {"film": film["constants"], "now": draws, "datum": columns, "show": local}
    known["total"] = film["tallies"]
    return {f"{owner}.{name}" for owner, names in known.items() for name in names}


def test_every_name_that_a_scene_reads_is_in_one_of_its_films():
    given, specs = defaultdict(set), {}
    for done in films():
        given[done.film.scene.name] |= names_in(done)
        specs[done.film.scene.name] = done.film.scene.spec
    missing = {}
    for scene, spec in specs.items():
        made = {f"datum.{name}" for name in ("value", *re.findall(r'"as": "(\w+)"', spec))}
        read = set(re.findall(r"\b(?:film|now|datum|show|total)\.\w+", spec))
        missing[scene] = read - given[scene] - made
    assert {scene: names for scene, names in missing.items() if names} == {}


def test_no_setting_has_a_name_that_links_use_for_something_else():
    taken = {"at", "ring", "step", "beat", "notes", "resume", "present", "chapter"}
    assert not {control["key"] for done in films() for control in done.settings.controls} & taken

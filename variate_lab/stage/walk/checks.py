"""Checking a lecturer's step against the picture that it names."""

import json
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import lru_cache
from html import escape

from sampling import InputError
from variate_lab.stage.exercises.exercise import kinds_of
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.own_work.task import target_json
from variate_lab.stage.requests import Request, build
from variate_lab.stage.scene_reading import theory_parts
from variate_lab.stage.walk.steps import Beat, Sample, Step, WalkError

_ACTIONS = ("draw", "play", "reset", "drag")
_USUAL_SLIDERS = 2


@dataclass(frozen=True)
class _Offer:
    """What a link's stage has."""

    notices: Sequence[str]
    n: int
    panels: Sequence[str]
    parts: Sequence[str]
    controls: Sequence[str]
    sliders: Sequence[str]
    numbers: Sequence[str]
    unread: Sequence[str]
    asked: Collection[str]
    theory_parts: Collection[str]


@lru_cache(maxsize=256)  # a draft is read again at every pause in typing
def _offer(lesson: Lesson, link: tuple[tuple[str, str], ...]) -> _Offer:
    done = build(lesson, Request(values=dict(link)))
    film, controls = done.film, done.settings.controls
    cells = [f"{name}.{column}" for name, table in film.tables.items() for column in table]
    return _Offer(
        done.settings.notices,
        film.n,
        [panel.name for panel in film.scene.panels],
        list(json.loads(film.scene.spec)["parts"]),
        [control["key"] for control in controls],
        [control["key"] for control in controls if control["kind"] == "slider"],
        [*film.draws, *film.constants, *cells],
        done.settings.unread,
        done.settings.asked,
        theory_parts(film.scene.spec),
    )


def checked(step: Step, lessons: Mapping[str, Lesson], lines: Sequence[str], first: int) -> Step:
    """The step, with the usual controls if it names none. Its `lines` begin at line `first`.

    Until its question is answered the theory is hidden, unless a beat shows a part of that by name.
    """

    def fault(near: str, message: str) -> WalkError:
        offset = next((i for i, line in enumerate(lines) if i and near in line), 0)
        return WalkError(first + offset, message)

    def require(kind: str, used: Iterable[str], known: Collection[str]) -> None:
        for name in used:
            if name not in known:
                choice = ", ".join(dict.fromkeys(known))
                raise fault(name, f"This picture has no {kind} “{name[:40]}”. It has: {choice}.")

    for name in step.exercises:
        lesson = lessons.get(name.partition(".")[0])
        near = [lesson] if lesson and kinds_of(lesson) else lessons.values()
        titles = {kind.name: escape(kind.title) for each in near for kind in kinds_of(each)}
        if name not in titles:
            choice = ", ".join(titles)
            raise fault(name, f"There is no exercise “{name[:40]}”. Choose from: {choice}.")
        words = f"“{name}”", f"“{titles[name]}”"
        step = replace(step, beats=[replace(b, html=b.html.replace(*words)) for b in step.beats])
    if step.task:
        try:
            target_json(step.task.target, step.task.proposal)
        except InputError as error:
            raise fault("sampler:", str(error)) from None
    if step.path is None:
        for beat in step.beats:
            on_picture = beat.question and beat.question.kind in ("mark", "sketch", "goal")
            if on_picture or replace(beat, html="", next="", question=None) != Beat():
                raise fault(":", "This needs a picture. Paste a stage's link under the title.")
        return step
    if step.path not in lessons:
        raise fault(f"/{step.path}", "This is not a lesson's link. Use a stage's Copy link.")
    beats: list[Beat] = []
    for beat in step.beats:
        offer = _offer(lessons[step.path], tuple(beat.values.items()))
        if offer.notices:
            problem = offer.notices[0].replace("was ignored, and the default used", "is wrong")
            raise fault("set:" if beats else f"/{step.path}", problem)
        if beat.at > offer.n:
            raise fault(str(beat.at), f"The film has {offer.n:,} draws. Raise n in its link.")
        shown = [*offer.panels, *offer.parts, "sentence", "verdict"]
        require("part", [*beat.show, *beat.light], shown)
        if beat.show and not set(beat.show) & set(offer.panels):
            raise fault(beat.show[0], f"Show a panel too: {', '.join(offer.panels)}.")
        require("axis", beat.axes, [f"{panel}.{xy}" for panel in offer.panels for xy in "xy"])
        require("control", beat.controls, [*_ACTIONS, *offer.controls])
        if question := beat.question:
            on_show = [panel for panel in offer.panels if panel in (beat.show or shown)]
            require("panel", filter(None, [question.panel]), on_show)
            known = [*offer.controls, *offer.numbers]
            goals = [goal.name for goal in question.targets if goal.name]
            require("setting", [g for g in goals if re.sub(r"\.*\d*$", "", g) not in known], known)
        if step.sample and (problem := _against(step.sample, lessons[step.path], beat)):
            raise fault("room:", problem)
        undecided = any(each.question for each in step.beats[len(beats) :])
        if undecided and "theory" in offer.controls and not {*beat.show} & {*offer.theory_parts}:
            beat = replace(beat, values={**beat.values, "theory": "0"})
        usual = dict.fromkeys(["draw", "play", "drag", *offer.sliders[:_USUAL_SLIDERS]], "")
        own = any(each.controls or each.show for each in step.beats)
        beats.append(beat if own else replace(beat, controls=usual))
    return replace(step, beats=beats)


def _against(sample: Sample, lesson: Lesson, beat: Beat) -> str:
    """Why the room can't be this picture's sample, if it can't."""
    if sample.kind == "seeds":
        takes = "seeds" in _offer(lesson, tuple(beat.values.items())).asked
        return "" if takes else "Only the fans' repeated study takes a seed from each phone."
    one = _offer(lesson, tuple({**beat.values, "source": "list", "source.list": "0.5"}.items()))
    takes = "source.list" in one.asked and one.n == 1
    return "" if takes else "A phone draws one uniform, and a draw of this picture needs more."


def misspelt_settings(step: Step, lessons: Mapping[str, Lesson]) -> dict[str, str]:
    """The settings that have no effect, each with the one that she may have meant."""
    if step.path is None:
        return {}
    offers = [_offer(lessons[step.path], tuple(beat.values.items())) for beat in step.beats]
    return {
        key: meant
        for offer in offers
        for key in offer.unread
        for meant in get_close_matches(key, offer.controls, 1, 0.85)
    }

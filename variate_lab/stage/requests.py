"""From a link or a player's request to a film. Nothing is remembered between requests."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from sampling import InputError
from variate_lab.stage.downsample import downsample
from variate_lab.stage.film import Film
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.numbers import read_number, spelled
from variate_lab.stage.random_source import OwnList
from variate_lab.stage.sampler_code import source_html
from variate_lab.stage.settings import SettingError, Settings, TooManyDrawsError
from variate_lab.stage.typed_stop import read_u, with_stop
from variate_lab.stage.working import draws_given, offer_working

_KEPT_BY_EXAMPLES = re.compile(r"seed|source(\..*)?|n|theory|view")
_MOST_CUTS = 4  # of a film, to fit a typed list. One is enough unless it has a fixed cost too.
_MOST_SETTINGS = 100
MOST_UNREAD, MOST_UNREAD_TEXT = 40, 8_000  # settings and characters, so that links stay usable
# The player's own keys, and those that mail and social sites add to a link.
_NO_SETTING = re.compile(r"step|beat|notes|present|resume|utm_.*|.*clid|embed.*|.{41,}|", re.DOTALL)


@dataclass(frozen=True)
class Want:
    """Something that the player asks for besides a film. `attachments.py` lists the kinds."""

    kind: str
    args: tuple[str, ...] = ()

    @staticmethod
    def received(found: Any) -> "Want | None":
        match found:
            case {"kind": str(kind), "args": list(args)}:
                return Want(kind, tuple(map(str, args)))
        return None


@dataclass(frozen=True)
class Request:
    """What the player asks for.

    `values` are the settings of the film it has. `edits` were just made, and `held` are earlier
    edits that were refused and still stand in their boxes: a later edit may make them good.

    For the server's queues, `first` marks the lecturer's page, and `streak` is for how many
    seconds the page has been asking without a pause.
    """

    id: str = ""
    values: dict[str, str] = field(default_factory=dict)
    held: dict[str, str] = field(default_factory=dict)
    edits: dict[str, str] = field(default_factory=dict)
    scene: str = ""
    want: Want | None = None
    first: bool = False
    streak: float = 0

    @staticmethod
    def received(message: Mapping[str, Any]) -> "Request":
        """A request from the browser, with anything of the wrong type left out."""

        def texts(name: str) -> dict[str, str]:
            found = message.get(name)
            items = list(found.items())[:_MOST_SETTINGS] if isinstance(found, dict) else []
            return {key: text for key, text in items if isinstance(text, str)}

        id_, scene = (str(message.get(name, "")) for name in ("id", "scene"))
        want = Want.received(message.get("want"))
        streak = message.get("streak")
        streak = streak if isinstance(streak, int | float) and streak > 0 else 0
        turn = message.get("first") is True, streak
        return Request(id_, texts("values"), texts("held"), texts("edits"), scene, want, *turn)


@dataclass(frozen=True)
class Built:
    """A film, the settings that made it, and the edit that was refused, if one was."""

    settings: Settings
    film: Film
    at: int
    refused: SettingError | None = None
    held: Mapping[str, str] = field(default_factory=dict)


def build(lesson: Lesson, request: Request, given: Mapping[str, Any] | None = None) -> Built:
    """Make the film with as many of the edits as can be used."""
    values, held = request.values, request.held
    if "example" in request.edits:
        values = {key: text for key, text in values.items() if _KEPT_BY_EXAMPLES.fullmatch(key)}
        held = {}
    everything = held | request.edits
    try:
        if everything:
            return _build_once(lesson, values, everything, given)
        done = _from_link(lesson, values, given)
        if questioned := done.settings.questioned:
            question, text = questioned
            return Built(done.settings, done.film, done.at, question, {question.key: text})
        return done
    except InputError as error:
        named = isinstance(error, SettingError) and error.key != "axes"
        blamed = next((key for key in reversed(everything) if key != "axes"), "axes")
        refused = error if named and isinstance(error, SettingError) else None
        refused = refused or SettingError(blamed, str(error))
    if held.keys() - request.edits.keys() and request.edits:
        try:
            done = _build_once(lesson, values, request.edits, given)
        except InputError:
            pass
        else:
            still = {key: text for key, text in held.items() if key not in request.edits}
            if refused.key not in still:
                refused = SettingError(next(iter(still)), str(refused))
            return Built(done.settings, done.film, done.at, refused, still)
    last = _from_link(lesson, request.values, given)
    boxes = {control["key"] for control in last.settings.controls if control["kind"] != "button"}
    kept = {key: text for key, text in everything.items() if key in boxes and key != "example"}
    return Built(last.settings, last.film, last.at, refused, kept)


def _from_link(lesson: Lesson, values: Mapping[str, str], given: Mapping[str, Any] | None) -> Built:
    """Settings that are each good may still clash. Then the example's own are used.

    The link's formulas stay in their boxes, so that they can be corrected.
    """
    try:
        return _with_fewer_draws_if_need_be(lesson, values, given)
    except InputError as error:
        kept = {key: values[key] for key in ("example", "seed", "source.list") if key in values}
        done = _build_once(lesson, kept, {}, given)
        done.settings.notices.append(f"The link's settings were ignored. {error}")
        boxes = (each for each in done.settings.controls if each["kind"] == "text")
        asks = isinstance(error, SettingError) and error.mend  # then its button needs every box
        typed = [each["key"] for each in boxes if asks or each.get("refits")]
        held = {key: values[key] for key in typed if key in values}
        if not held:
            return done
        if isinstance(error, SettingError) and error.key in held:
            return replace(done, refused=error, held=held)
        return replace(done, refused=SettingError([*held][-1], str(error)), held=held)


def _with_fewer_draws_if_need_be(
    lesson: Lesson, values: Mapping[str, str], given: Mapping[str, Any] | None
) -> Built:
    try:
        return _build_once(lesson, values, {}, given)
    except TooManyDrawsError as error:
        done = _build_once(lesson, {**values, "n": str(error.most)}, {}, given)
        done.settings.notices.append(
            f"The link's n was lowered to {done.film.n:,}, because more draws would take too long."
        )
        return done


def _build_once(
    lesson: Lesson,
    values: Mapping[str, str],
    edits: Mapping[str, str],
    given: Mapping[str, Any] | None,
) -> Built:
    settings, film = _fitted_film(lesson, {**values, **edits}, edits, given)
    if settings.own_source:
        offer_working(settings, film, settings.own_source)
    if settings.texts.get("try"):

        def draw_from(u: float) -> Film:
            one = {"source": "list", "source.list": spelled(u), "n": "1"}
            return lesson.make_film(Settings(settings.values | one, given=given))

        film = with_stop(film, settings.read("try", "0", read_u), draw_from)

    def position(text: str) -> int:
        at = read_number(text, whole=True)
        if at.denominator != 1 or at < 0:
            raise InputError("It must be a whole number of draws.")
        return min(max(int(at), 1), film.n)

    at = settings.read("at", "1", position)
    del settings.values["at"]  # the player keeps the time
    _keep_unread(settings, values)
    return Built(settings, film, at)


def _fitted_film(
    lesson: Lesson,
    texts: Mapping[str, str],
    edited: Collection[str],
    given: Mapping[str, Any] | None,
) -> tuple[Settings, Film]:
    """The film, cut to the draws that a typed list gives. If it gives none, the seed stands in."""
    most = None
    for _ in range(_MOST_CUTS):
        settings = Settings(texts, edited, given, most)
        film = lesson.make_film(settings)
        if not isinstance(settings.own_source, OwnList):
            return settings, film
        draws = draws_given(film, settings.own_source)
        if draws == film.n:
            return settings, film
        most = draws if film.n == 1 else max(draws, 1)
    settings = Settings(texts, edited, given, most_draws=0)
    return settings, lesson.make_film(settings)


def _keep_unread(settings: Settings, earlier: Mapping[str, str]) -> None:
    """Carry on the settings that this film didn't ask for, for the view that does.

    They go last in the link, so those unread for longest are the first to exceed the limits.
    A lesson drops one for good by deleting it from `settings.texts`.
    """
    room = MOST_UNREAD_TEXT
    for key, text in earlier.items():
        used = key in settings.asked or key in settings.values
        if used or key not in settings.texts or _NO_SETTING.fullmatch(key):
            continue
        if len(settings.unread) < MOST_UNREAD and len(text) <= room:
            settings.values[key] = text
            settings.unread.append(key)
            room -= len(text)


def reply(done: Built, request: Request) -> dict[str, Any]:
    """The player's answer. The scene is left out if the player has it."""
    scene, refused, sampled = done.film.scene, done.refused, done.film.sampled
    return {
        "id": request.id,
        "values": done.settings.values,
        "controls": done.settings.controls,
        "notices": done.settings.notices,
        "held": done.held,
        "refused": refused and {"key": refused.key, "message": str(refused), "mend": refused.mend},
        "at": done.at,
        "scene": scene.name,
        "spec": None if request.scene == scene.name else scene.spec,
        "source": source_html(tuple(done.film.code)),
        "sampled": sampled and {"what": sampled.what, "kinds": sampled.kinds},
        "film": downsample(done.film, done.at),
    }

"""A film as a class's phones may know it: only the numbers and words that a beat has on show.

Everything else is blanked, so an exact value can't be read off a phone before its click.
"""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from hashlib import sha256
from typing import Any

import numpy as np

from variate_lab.stage.requests import Built
from variate_lab.stage.scene_reading import marks_on_show, without_theory
from variate_lab.stage.theory import without_answers
from variate_lab.stage.walk.steps import Step

CUT = "phone_cut"  # the setting by which a phone says which beat's film it wants
_SLOT = re.compile(r"\{(\w+)\|[#@]?(\w*)")  # a template's number, and the name in its format


@dataclass(frozen=True)
class Cut:
    """What a beat has on show. `last` is the last draw that it can reach, if that is limited."""

    show: tuple[str, ...]
    controls: tuple[str, ...]
    numbers: tuple[str, ...]  # that its words and its goal read
    theory: bool
    what_ifs: bool
    last: int | None

    @staticmethod
    def of(step: Step, index: int) -> "Cut":
        beat, so_far = step.beats[index], step.beats[: index + 1]
        words = [each.html for each in so_far]
        words += [each.question.prompt for each in so_far if each.question]
        goals = [target.name for target in beat.question.targets] if beat.question else []
        undecided = any(each.question for each in step.beats[index:])
        if step.question and not undecided:
            words.append(repr(step.question))  # its feedback may hold numbers too
        return Cut(
            tuple(beat.show),
            tuple(beat.controls),
            tuple(sorted({*_slots(words), *filter(None, goals)})),
            beat.values.get("theory") != "0" or "theory" in beat.controls,
            any(each.point or "drag" in each.controls for each in so_far),
            beat.at if undecided and not {"draw", "play"} & beat.controls.keys() else None,
        )

    @property
    def name(self) -> str:
        return sha256(repr(self).encode()).hexdigest()[:8]

    def shortened(self, done: Built) -> Built:
        """Without the draws that are still to come. A film has one at least."""
        n = done.film.n if self.last is None else min(done.film.n, max(self.last, 1))
        return replace(done, film=replace(done.film, n=n), at=min(done.at, n))

    def blanked(self, reply: dict[str, Any], spec: str) -> dict[str, Any]:
        """The reply of `requests.reply`, whose scene has this `spec`."""
        controls = [
            control | {"note": "", "text": self._words(control.get("text", ""))}
            if control["key"] in self.controls
            else {key: control.get(key) for key in ("kind", "key", "label", "local", "number")}
            for control in reply["controls"]
            if control["key"] in self.controls or control.get("local")  # scenes read the local ones
        ]
        return reply | {
            "values": reply["values"] | {CUT: self.name},
            "controls": controls,
            "source": "",
            "film": self._film(reply["film"], spec),
        }

    def _words(self, template: str) -> str:
        return template if self.theory else without_answers(template)

    def _film(self, film: dict[str, Any], spec: str) -> dict[str, Any]:
        says = "sentence" in self.show or not self.show
        sentences = [self._words(text) * says for text in film["sentences"]]
        verdicts = [self._words(text) * ("verdict" in self.show) for text in film["verdicts"]]
        worded = {*self.numbers, *_slots([*sentences, *verdicts])}
        worded |= {"case"} if says else set()
        worded |= {"verdict"} if "verdict" in self.show else set()

        marks = marks_on_show(spec, self.show, theory=self.theory)
        read = {mark.data: "" for mark in marks}  # the expressions that read each data set
        for mark in marks:
            texts = [*mark.expressions, *(text for text in mark.nudges if "film.exact" not in text)]
            for text in texts:
                read[mark.data] += f"\n{text if self.theory else without_theory(text)}"
        code = "\n".join(read.values())
        what_ifs = film["what_ifs"] if self.what_ifs else []
        for what_if in what_ifs:
            code += f"\n{what_if['x']} {what_if['y']}" * ("drag" in self.controls)
            for name, expression in reversed(what_if["derived"].items()):
                code += f"\n{expression}" * (name in worded | _members("now", code))
        columns = worded | _members("now", code)
        columns |= _columns(read.get("past", "") + read.get("recent", ""))

        def table(name: str, rows: Mapping[str, Any]) -> dict[str, Any]:
            goals = {goal.split(".")[1] for goal in self.numbers if goal.startswith(f"{name}.")}
            return _only(_columns(read.get(name, "")) | goals, rows)

        def lookup(found: dict[str, Any] | None) -> dict[str, Any] | None:
            return found and found | {"rows": _only({found["key"], *columns}, found["rows"])}

        unbegun = self.last == 0 and not what_ifs
        return {
            **{key: film[key] for key in ("n", "positions", "seconds")},
            "draws": _only(() if unbegun else columns, film["draws"]),
            "tallies": {
                name: tally
                | {"bins": table(name, tally["bins"])}
                | ({"bin": np.full_like(tally["bin"], -1)} if self.last == 0 else {})
                for name, tally in film["tallies"].items()
            },
            "tables": {name: table(name, rows) for name, rows in film["tables"].items()},
            "constants": _only(worded | _members("film", code), film["constants"]),
            "sentences": sentences,
            "verdicts": verdicts,
            "description": "",
            "figures": [],
            "setting_handles": film["setting_handles"] if "drag" in self.controls else [],
            "what_ifs": [
                each | {side: lookup(each[side]) for side in ("along_x", "along_y")}
                for each in what_ifs
            ],
        }


def _slots(templates: Iterable[str]) -> set[str]:
    return {name for text in templates for names in _SLOT.findall(text) for name in names}


def _members(owner: str, code: str) -> set[str]:
    """Such as x for `now.x`, and t# for `now['t' + datum.i]`, where # stands for any number."""
    numbered = re.findall(rf"\b{owner}\['(\w+)'", code)
    return {*re.findall(rf"\b{owner}\.(\w+)", code), *(f"{name}#" for name in numbered)}


def _columns(code: str) -> set[str]:
    """An expression names a column after `datum`, and an encoding or a transform by itself."""
    return _members("datum", code) | set(code.split("\n"))


def _only(names: Collection[str], values: Mapping[str, Any]) -> dict[str, Any]:
    """The others keep their shapes, because Vega still works out the marks that are hidden."""

    def wanted(name: str) -> bool:
        number = name.removesuffix("_text")  # the same with more digits
        return name in names or number in names or re.sub(r"\d+$", "#", number) in names

    return {name: value if wanted(name) else _blank(value) for name, value in values.items()}


def _blank(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return np.full(value.shape, "" if value.dtype.kind in "UO" else np.nan)
    if isinstance(value, Mapping):
        return {key: _blank(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_blank(each) for each in value]
    return "" if isinstance(value, str) else np.nan

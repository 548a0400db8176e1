"""A lesson's first step as plain HTML with a still picture, to be read before any script has come.

It has the player's own classes and styles, so the player takes over with everything in place.
`player/hosts/first_screen.js` shows it and removes it.
"""

import json
import re
from collections.abc import Sequence
from functools import partial
from html import escape
from itertools import pairwise
from pathlib import Path

from variate_lab.hosts import runtime
from variate_lab.hosts.first_screen.stills import stills_of
from variate_lab.stage.lesson import Lesson
from variate_lab.stage.requests import Built, Request, build
from variate_lab.stage.walk.lessons import steps_of
from variate_lab.stage.walk.steps import Question
from variate_lab.stage.walk.timing import main_path, minutes

_ACTIONS = {"draw": "Draw one", "play": "Play", "reset": "Start again"}
_INVITATIONS = {"number": "Work it out.", "goal": "Try it."}


def first_screens(lessons: Sequence[Lesson], more_tools: Sequence[str] = ()) -> dict[str, str]:
    """By the lesson's path, for each whose first step shows its own stage.

    `more_tools` are the buttons that this host adds after "Copy link".
    """
    staged = [each for each in lessons if steps_of(each) and steps_of(each)[0].path == each.path]
    beats = [steps_of(lesson)[0].beats[0] for lesson in staged]
    films = [
        build(lesson, Request(values={**beat.values, "at": str(max(1, beat.at))}))
        for lesson, beat in zip(staged, beats, strict=True)
    ]
    stills = stills_of(list(zip(films, beats, strict=True)))
    screens = map(partial(_screen, more_tools), staged, films, stills)
    return {lesson.path: screen for lesson, screen in zip(staged, screens, strict=True)}


def _screen(more_tools: Sequence[str], lesson: Lesson, done: Built, stills: str) -> str:
    step, steps = steps_of(lesson)[0], main_path(steps_of(lesson))
    beat = step.beats[0]
    classes = {
        "vl-whole": not beat.show,
        "vl-with-sentence": "sentence" in beat.show or not beat.show,
        "vl-with-verdict": "verdict" in beat.show,
    }
    actions = [beat.controls[key] or name for key, name in _ACTIONS.items() if key in beat.controls]
    onward = beat.next or ("show the answer" if beat.question else "")
    pips = [
        '<span class="vl-opens"></span>' if after.chapter != before.chapter else "<span></span>"
        for before, after in pairwise(steps)
    ]
    slots = {
        "classes": " ".join(name for name, holds in classes.items() if holds),
        "place": f"Step 1 of {len(steps)} · the main path takes about {minutes(steps)} minutes",
        "title": escape(step.title),
        "words": beat.alone or beat.html,
        "question": _question(beat.question) if beat.question else "",
        "alt": escape(beat.alt or step.title),
        "actions": _buttons(actions),
        "tools": _buttons(["Present", "Copy link", *more_tools]),
        "pips": '<span data-state="now"></span>' + "".join(pips),
        "next": escape(f"Next: {onward}" if onward else "Next"),
        "stills": stills,
        "code": _code(lesson, done),
    }
    page = Path(__file__).with_name("screen.html").read_text(encoding="utf-8")
    return re.sub(r"@(\w+)@", lambda slot: slots[slot[1]], page)


def _buttons(names: Sequence[str]) -> str:
    return "".join(f'<button type="button">{escape(name)}</button>' for name in names)


def _question(question: Question) -> str:
    lead = "" if question.poll else _INVITATIONS.get(question.kind, "Predict.")
    options = question.options if question.kind == "choice" else ()
    buttons = "".join(f"<button><span>{option.html}</span></button>" for option in options)
    hint = '<button type="button" class="vl-link">Hint</button>' if question.hints else ""
    return (
        f'<div class="vl-question"><p><b>{lead} </b><span>{question.prompt}</span></p>'
        f'<div class="vl-means">{buttons}</div>{hint}</div>'
    )


def _code(lesson: Lesson, done: Built) -> str:
    about = {
        "path": lesson.path,
        "steps": [{"name": step.name, "optional": step.optional} for step in steps_of(lesson)],
        "colours": json.loads(done.film.scene.spec)["parts"],
    }
    start = f"standIn(document.currentScript.parentElement, {json.dumps(about)})"
    script = f'"use strict"; {{ {runtime.linked("first_screen.js")}\n'
    script += f'modules["first_screen.js"].{start}; }}'
    return f"<style>{runtime.styles()}</style><script>{script}</script>"

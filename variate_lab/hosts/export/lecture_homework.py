"""A lecture's questions as homework, in the form that our own exercises have."""

import re
import time
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from hashlib import sha256
from html import unescape
from itertools import count
from pathlib import Path
from string import ascii_uppercase
from typing import TypeVar

from lessons.course import BY_PATH
from sampling import InputError
from variate_lab.hosts.export.exercise_data import (
    KINDS,
    Answer,
    ExerciseData,
    PartData,
    exercise_data,
    formula_part,
    how_near,
)
from variate_lab.hosts.export.homework import MOST_VERSIONS, Homework, check_versions, deal
from variate_lab.stage.exercises.typed import given_in
from variate_lab.stage.requests import Request, build
from variate_lab.stage.walk.lecture import Doubt, read_lecture
from variate_lab.stage.walk.steps import Option, Question, Step, Target
from variate_lab.stage.walk.varying import VARY

T = TypeVar("T")

USUAL_VERSIONS = 10
MOST_QUESTIONS = 60
MOST_SECONDS = 120  # for making the versions, and for marking
MOST_CHARACTERS = 20_000_000  # in all the versions' questions, with their images
_TOO_MANY = f"Homework can have {MOST_QUESTIONS} questions. Split this file."
_LIVE, _LETTERED = "data-live=", '<ol type="A">'
_HOW_TO_WRITE = (
    "Write it in Python or R. Define draw(), which returns one value, or leave at least 1,000 "
    "draws in x."
)
_AS_PICTURED = {
    "mark": "This mark is asked for as a number.",
    "goal": "This goal is asked for as a number.",
    "sketch": "This sketch is asked for as a choice among its shapes' names.",
}


class _LeftOut(Exception):
    """Says why a step's question can't be set."""


@dataclass(frozen=True)
class Version:
    """One version's questions, and what the lecturer should know of how her steps became them."""

    title: str
    introduction: str
    exercises: Sequence[ExerciseData]
    notes: Sequence[Doubt]


class LectureHomework:
    """A lecture's text, from which any version is made when it is first asked for.

    An exercise's `kind` stands for the lecture's title and its own, and its `seed` for its numbers
    and options. So a student's answer still finds its question after the words have been mended.
    """

    def __init__(self, text: str, folder: Path | None = None) -> None:
        self._text, self._folder = text, folder
        self._versions: dict[int, Version] = {}
        self.lecture = read_lecture(text, BY_PATH, folder)
        self.first = self.version(1)

    @property
    def varies(self) -> bool:
        return bool(self._dealt or VARY.search(self._text))

    def version(self, number: int) -> Version:
        if number not in self._versions:
            self._versions[number] = self._made(number)
        return self._versions[number]

    def homework(self, versions: int = USUAL_VERSIONS) -> Homework:
        """Where nothing varies, there is one version."""
        check_versions(versions)
        size = sum(len(text) for e in self.first.exercises for text in (e.question, *e.solution))
        if size * (versions := versions if self.varies else 1) > MOST_CHARACTERS:
            raise InputError("The files would be too large. Ask for fewer versions or pictures.")
        made = [self.version(number) for number in within_time(range(1, versions + 1))]
        rows = [each.exercises for each in made]
        for variants in zip(*rows, strict=True):
            answers = {(each.seed, *(part.right.value for part in each.parts)) for each in variants}
            if len(answers) > len({each.seed for each in variants}):
                raise InputError(
                    f"The answer to “{variants[0].title}” varies, but its words don't. "
                    "Show the numbers that vary in the question itself."
                )
        code = _digest(*(f"{each.kind}/{each.seed}" for each in rows[0]))[:6]
        return Homework(self.first.title, code, rows, "", [each.introduction for each in made])

    @cached_property
    def _dealt(self) -> dict[tuple[str, int], list[int]]:
        """For each kind's first place, its second and so on, the seed in every version."""
        names = Counter(name for step in self.lecture.steps for name in step.exercises)
        if names.total() > MOST_QUESTIONS:
            raise InputError(_TOO_MANY)
        dealt: dict[tuple[str, int], list[int]] = {}
        for name, places in names.items():
            further = (int(_digest(self.lecture.title, name, str(i)), 16) for i in count())
            seeds = deal(KINDS[name], further, places, MOST_VERSIONS)
            dealt |= {(name, place): seeds[place::places] for place in range(places)}
        return dealt

    def _made(self, number: int) -> Version:
        lecture = self.lecture
        if number > 1 and VARY.search(self._text):
            try:
                lecture = read_lecture(self._text, BY_PATH, self._folder, number)
            except InputError as error:
                raise InputError(f"Version {number} can't be made. {error}") from None
        notes: dict[str, list[int]] = {}
        exercises: list[ExerciseData] = []
        introduction, places, titles = "", Counter[str](), Counter[str]()
        steps = range(len(lecture.steps))
        lines = [next(s.first for s in reversed(lecture.outline) if s.step <= i) for i in steps]
        for i, (step, line) in enumerate(zip(lecture.steps, lines, strict=True)):
            found = []
            try:
                found = [_exercise(step)] if step.task or step.question else []
                note = _note_on(step)
            except _LeftOut as why:
                note = f"{why} It is left out."
            for name in step.exercises:
                seed = self._dealt[name, places[name]][number - 1]
                found.append(exercise_data(KINDS[name], seed))
                places[name] += 1
            if not (found or note):
                if i == 0 and step.title == lecture.title and step.path is None:
                    introduction = step.beats[0].html
                else:
                    note = "This step asks nothing, so its words are not in the homework."
            if note:  # the steps of a borrowed chapter share one line
                notes.setdefault(f"“{step.title}”: " * (lines.count(line) > 1) + note, []).append(
                    line
                )
            for each in found:
                name = each.kind or each.title  # our own exercises may be retitled by a release
                titles[name] += 1
                exercises.append(_named(each, lecture.title, name, str(titles[name])))
        if not exercises:
            raise InputError("This lecture has no question that can be set as homework.")
        if len(exercises) > MOST_QUESTIONS:
            raise InputError(_TOO_MANY)
        doubts = [Doubt(sorted(set(at)), message) for message, at in notes.items()]
        return Version(self.lecture.title, introduction, exercises, doubts)


def within_time(items: Iterable[T]) -> Iterator[T]:
    """The items, until the work that is done on them has taken too long."""
    deadline = time.thread_time() + MOST_SECONDS
    for item in items:
        if time.thread_time() > deadline:
            raise InputError(f"This has taken {MOST_SECONDS} seconds. Use fewer versions or files.")
        yield item


def lettered_options(exercise: ExerciseData) -> dict[str, str]:
    """The HTML of each option that its question lists under a letter."""
    listed = re.findall("(?s)<li>(.*?)</li>", exercise.question.partition(_LETTERED)[2])
    return dict(zip(ascii_uppercase, listed, strict=False))


def _digest(*texts: str) -> str:
    return sha256("\n".join(texts).encode(errors="replace")).hexdigest()


def _seed(question: str, parts: Sequence[PartData]) -> int:
    """It follows the question's numbers and any lettered options, and not its other words."""
    lettered = re.sub("<[^>]*>", "", question.partition(_LETTERED)[2])
    offered = sorted(text for part in parts for text in (part.label, *part.options))
    words = unescape(" ".join([re.sub("<[^>]*>", " ", question), *offered]))
    numbers = re.findall(r"(?:[-−] *)?\d+(?:\.\d+)?", words)
    return int(_digest(*("".join(each.split()) for each in numbers), lettered), 16)


def _named(exercise: ExerciseData, *names: str) -> ExerciseData:
    """As the browser's store names an exercise and a task."""
    kind, seed = f"homework.q{_digest(*names)[:16]}", exercise.seed % 10**9
    parts = [
        replace(part, task=replace(part.task, name=f"{kind}-{seed}")) if part.task else part
        for part in exercise.parts
    ]
    return replace(exercise, kind=kind, seed=seed, parts=tuple(parts))


def _note_on(step: Step) -> str:
    if step.task and len(step.beats) > 1:
        return "The words after this task's first pause are only in the key."
    if step.question and step.path is not None:
        words = "Homework doesn't show this step's picture, so check that its words are enough."
        return f"{_AS_PICTURED.get(step.question.kind, '')} {words}".strip()
    return ""


def _exercise(step: Step) -> ExerciseData:
    """The words up to the question ask it, and those after it are part of the solution."""
    at = next((i for i, beat in enumerate(step.beats) if beat.question), 0)
    asked = "".join(beat.html for beat in step.beats[: at + 1])
    later = [beat.html for beat in step.beats[at + 1 :] if beat.html and _LIVE not in beat.html]
    if question := step.question:
        listed, parts = _parts(question, step)
        asked += f"<p>{question.prompt}</p>" * bool(question.prompt) + listed
        hints, later = question.hints, [*(f"<p>{line}</p>" for line in question.solution), *later]
    elif task := step.task:
        parts = [PartData("code", "Code", Answer(""), (), _HOW_TO_WRITE, task=task)]
        hints = task.hints
    if _LIVE in asked:
        raise _LeftOut("This question has a number that comes from its picture.")
    formulas = (re.sub("[{}]", "", unescape(x)) for x in re.findall('data-tex="([^"]*)"', asked))
    given = given_in(" ".join(f"${formula}$" for formula in formulas))
    paragraphs = tuple(f"<p>{hint}</p>" for hint in hints)
    seed = _seed(asked, parts)
    return ExerciseData("", seed, step.title, asked, tuple(parts), paragraphs, tuple(later), given)


def _parts(question: Question, step: Step) -> tuple[str, list[PartData]]:
    """Any list of options that ends the question's words, and what is asked for."""
    if question.poll:
        raise _LeftOut("This is a poll, which has no right answer.")
    if table := question.formula:
        table = replace(table, right=replace(table.right, why=question.right))
        return "", [formula_part(table.label, table)]
    if question.options:
        return _choice(question)
    if question.kind == "goal":
        request = Request(values=dict(step.beats[0].values))
        controls = build(BY_PATH[step.path or ""], request).settings.controls
        labels = {control["key"]: control["label"] for control in controls}
        if any(target.name not in labels for target in question.targets):
            raise _LeftOut("This goal is reached by moving the picture, and has no value to type.")
        return "", [_number(labels[each.name], each, question) for each in question.targets]
    return "", [_number("Answer", question.targets[0], question)]


def _number(label: str, target: Target, question: Question) -> PartData:
    """A mistake that this version's numbers make right is no mistake."""
    right = Answer(target.value, target.within, question.right)
    mistakes = tuple(
        Answer(each.value, each.within, each.why)
        for each in question.mistakes
        if abs(each.value - target.value) > target.within
    )
    rule = f"{how_near(right)} You may type 0.25, 1/4 or ln(4/3)."
    return PartData("number", label, right, mistakes, rule, low=question.low, high=question.high)


def _choice(question: Question) -> tuple[str, list[PartData]]:
    """Options that are not plain words are listed under letters.

    Where several are ticked, each is asked about in turn.
    """
    options = question.options
    if len(options) > len(ascii_uppercase):
        raise _LeftOut(f"This question has more than {len(ascii_uppercase)} options.")
    names, listed = [unescape(option.html) for option in options], ""
    if len(set(names)) < len(names) or any("<" in option.html for option in options):
        names = list(ascii_uppercase[: len(options)])
        listed = f"{_LETTERED}{''.join(f'<li>{each.html}</li>' for each in options)}</ol>"
    if sum(option.right for option in options) > 1:
        return listed, [*map(_true_or_false, names, options)]
    right, mistakes = Answer(""), []
    for name, option in zip(names, options, strict=True):
        if option.right:
            right = Answer(name, feedback=option.why or question.right)
        else:
            mistakes.append(Answer(name, feedback=option.why))
    return listed, [PartData("choice", "Choose one", right, tuple(mistakes), "", tuple(names))]


def _true_or_false(name: str, option: Option) -> PartData:
    right, wrong = ("Yes", "No") if option.right else ("No", "Yes")
    mistake = Answer(wrong, feedback=option.why)
    return PartData("choice", f"“{name}” is right", Answer(right), (mistake,), "", ("Yes", "No"))

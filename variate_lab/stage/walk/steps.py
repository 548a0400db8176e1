"""What a walk-through is made of. The player gets these as they are: see `types.d.ts`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from sampling import InputError
from variate_lab.stage.exercises.formula_table import FormulaTable


class WalkError(InputError):
    """A fault in a walk-through's text, at a line that counts from 1."""

    def __init__(self, line: int, message: str) -> None:
        super().__init__(f"Line {line}: {message}")
        self.line = line


@dataclass(frozen=True)
class Option:
    """A choice, or a shape to sketch, with its `heights` at even places. `why` is its feedback."""

    html: str
    right: bool
    why: str = ""
    heights: Sequence[float] = ()


@dataclass(frozen=True)
class Target:
    """A right value or a known mistake. In a goal, `name` says what must take the value."""

    value: float
    within: float
    why: str = ""
    name: str = ""


@dataclass(frozen=True)
class Question:
    """Open from its own beat until the next.

    A mark or a sketch is made on `panel`, a mark along its `axis` and a sketch across its `span`.
    `low` and `high` are said of an answer that is too low or too high, and is no known mistake.
    Where the answer is `large`, a typed 2,500 is thousands. Elsewhere its comma is a decimal point.
    A `poll` holds no answer: it has none, or a phone may not know it yet.
    A stuck student gets the `hints` in order, and then the `solution` a line at a time.
    A number may be asked for as a `formula`, whose value at its probe is then the target.
    """

    kind: Literal["choice", "number", "mark", "sketch", "goal"]
    prompt: str
    options: Sequence[Option] = ()
    targets: Sequence[Target] = ()
    mistakes: Sequence[Target] = ()
    panel: str = ""
    axis: str = "x"
    span: Sequence[float] = ()
    right: str = ""
    low: str = ""
    high: str = ""
    large: bool = False
    poll: bool = False
    hints: Sequence[str] = ()
    solution: Sequence[str] = ()
    formula: FormulaTable | None = None


@dataclass(frozen=True)
class Sample:
    """What each phone in a class adds to a step's picture, with a button that has these words."""

    kind: Literal["uniforms", "seeds"]
    button: str


@dataclass(frozen=True)
class Starter:
    """A task's code in one language. She is given all but the solution's `lines`.

    "Help me" shuffles those with the `wrong` ones.
    """

    before: Sequence[str]
    lines: Sequence[str] = ()
    wrong: Sequence[str] = ()
    after: Sequence[str] = ()


@dataclass(frozen=True)
class Task:
    """Writing a sampler for the `target`, with no ready-made ones but those that it will `allow`.

    Her code is kept under its `name`. `file` is where the browser finds the judge's table, and
    `link` opens the target on the workbench.
    """

    name: str
    target: str
    proposal: str
    file: str
    link: str
    allow: Sequence[str]
    starters: Mapping[str, Starter]
    hints: Sequence[str] = ()


@dataclass(frozen=True)
class Beat:
    """The words that one click adds, and the whole state of the picture after it.

    `move` is how the film gets to `at`; with none, it stays where the reader has taken it. `lines`
    holds the phase of a draw at which each line of an algorithm is lit. Without a class, the
    words in `alone` take the place of `html`.
    """

    html: str = ""
    values: Mapping[str, str] = field(default_factory=dict)
    at: int = 0
    move: Literal["", "jump", "draw", "play"] = ""
    show: Sequence[str] = ()
    light: Sequence[str] = ()
    axes: Mapping[str, str] = field(default_factory=dict)
    controls: Mapping[str, str] = field(default_factory=dict)
    point: Mapping[str, float] = field(default_factory=dict)
    lines: Sequence[float] = ()
    alt: str = ""
    next: str = ""
    question: Question | None = None
    alone: str = ""

    def carried_on(self, html: str = "") -> "Beat":
        """The next beat, before its own instructions."""
        return replace(self, html=html, move="", light=(), next="", question=None, alone="")


@dataclass(frozen=True)
class Step:
    """`path` is its stage's lesson, or None for words alone.

    `notes` are shown only in the notes, where `anchors` are further ids that lead to it. `guess`
    names an earlier step whose mark or sketch stays on this one's picture. The main path passes
    over a step whose chapter is `optional`. It takes a student about so many `seconds`.
    """

    name: str
    title: str
    chapter: str
    path: str | None
    beats: Sequence[Beat]
    notes: str = ""
    anchors: Sequence[str] = ()
    guess: str = ""
    sample: Sample | None = None
    task: Task | None = None
    optional: bool = False
    seconds: int = 0
    exercises: Sequence[str] = ()  # the kinds of our own exercises that it sets

    @property
    def needs_room(self) -> bool:
        """Whether it is for a class, and has no words for a student alone."""
        return bool(self.sample) and not any(beat.alone for beat in self.beats)

    @property
    def question(self) -> Question | None:
        return next((beat.question for beat in self.beats if beat.question), None)

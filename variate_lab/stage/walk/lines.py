"""The lines of a beat, sorted into words, instructions and the options of a question."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field

from sampling import InputError
from variate_lab.stage.walk.steps import WalkError

Lines = list[tuple[int, str]]
"""Each line with its number in her file. A pass may drop, add and move lines."""

KEYS = (
    *("show", "add", "hide", "light", "axes", "alt"),  # the picture
    *("set", "at", "draw", "play", "point", "lines"),  # the film
    *("controls", "next", "guess", "anchors", "room"),
    *("ask", "number", "mark", "sketch", "goal", "right", "wrong", "low", "high"),  # a question
)
# Prose may begin with these words too, so they are instructions only where they can have an effect.
HELP_KEYS, ROOM_KEYS = ("hint", "solution"), ("alone",)
FORMULA_KEYS = ("inverse", "cdf", "density")
ANSWER_KEYS = ("number", "mark", "sketch", "goal", *FORMULA_KEYS)
_INSTRUCTION = re.compile(r"([a-z]+):(?:\s+(.*))?")
_OPTION = re.compile(r"[-*+] ?\[([ xX]?)\]\s+(.*)")
FENCE = re.compile(r"[ \t>]*+(?:[-*+] +|\d+\. +)?(?P<rail>`{3,}+|~{3,}+)(?P<info>[^`\n]*)")
LINK = re.compile(r"(?:https?://[^\s?]*)?/(\w*)/?(?:\?([^\s#]*))?(?:#\S*)?")


@dataclass
class Line:
    """An instruction, a link or an option, and the feedback that is quoted under it."""

    number: int
    key: str
    text: str
    why: str = ""


@dataclass
class Sorted:
    words: list[str] = field(default_factory=list)
    instructions: list[Line] = field(default_factory=list)
    options: list[Line] = field(default_factory=list)
    link: Line | None = None

    @property
    def posed(self) -> list[Line]:
        """The lines that pose a question which is not a choice."""
        return [line for key in ANSWER_KEYS for line in self.all(key)]

    def all(self, key: str) -> list[Line]:
        return [line for line in self.instructions if line.key == key]

    def texts(self, key: str) -> list[str]:
        return [line.text for line in self.all(key) if line.text]

    def text(self, key: str, default: str = "") -> str:
        """What the last instruction of this kind says."""
        return next((line.text for line in reversed(self.all(key))), default)


def closes(rail: str, line: str) -> bool:
    """Whether a line ends the block of code that began with these backticks or tildes."""
    marks = line.strip(" \t>")
    return marks.startswith(rail) and not marks.strip(rail[0])


def outside_code(lines: Lines) -> Iterator[tuple[int, str, bool]]:
    """Each numbered line, and whether it stands outside a block of code."""
    rail = ""
    for number, line in lines:
        fence = None if rail else FENCE.fullmatch(line)
        yield number, line, not (rail or fence)
        rail = fence["rail"] if fence else "" if rail and closes(rail, line) else rail


def sort_lines(lines: Lines, keys: Sequence[str] = KEYS) -> Sorted:
    """An indented line goes on with the instruction or option above it."""
    found = Sorted()
    last: Line | None = None
    for number, line, plain in outside_code(lines):
        text = line.strip()
        if last and text and line[0].isspace():
            if text.startswith(">") or last.why:
                last.why += f" {text.removeprefix('>').strip()}"
            else:
                last.text += f" {text}"
        elif plain and (match := _INSTRUCTION.fullmatch(line.rstrip())) and match[1] in keys:
            found.instructions.append(last := Line(number, match[1], match[2] or ""))
        elif plain and (match := _OPTION.fullmatch(text)):
            found.options.append(last := Line(number, match[1].strip().lower(), match[2]))
        elif plain and (match := LINK.fullmatch(text)):
            found.link, last = Line(number, match[1], match[2] or ""), None
        else:
            found.words.append(line)
            last = None
    return found


@contextmanager
def blaming(line: Line) -> Iterator[None]:
    """Give any bad input within the block this line's number."""
    try:
        yield
    except WalkError:
        raise
    except InputError as error:
        raise WalkError(line.number, str(error)) from None

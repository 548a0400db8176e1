"""A lecture as editors and word processors save it, brought to one plain form."""

import re
from collections.abc import Collection

from sampling import InputError
from variate_lab.inputs.decoding import decode
from variate_lab.stage.walk.dialects.divs import unwrapped
from variate_lab.stage.walk.dialects.images import MOST_IN_ALL, Images
from variate_lab.stage.walk.dialects.phrases import plain_lines
from variate_lab.stage.walk.dialects.slides import as_steps
from variate_lab.stage.walk.dialects.source import Source
from variate_lab.stage.walk.dialects.spans import shielded_lines
from variate_lab.stage.walk.lines import LINK, Lines

MOST_CHARACTERS = 200_000
TOO_LONG = (
    f"A lecture can have {MOST_CHARACTERS:,} characters, "
    f"and {MOST_IN_ALL // 10**6} MB of pictures. Split this one."
)
MOST_BYTES = 3 * MOST_IN_ALL  # which is room for both, as Base64 in UTF-16
_WRAPPED_LINK = re.compile(r"<(\S+)>|\[[^\]]*\]\(<?([^\s<>]+?)>?(?: \"[^\"]*\")?\)")
_PAUSE = re.compile(r"\. ?\. ?\.|…")
_MEANING = re.compile(r"\(\? +[“„”]([^“”]*)[“”]\)")
# It may follow blank lines or a comment, and YAML may end it with three dots.
_FRONT_MATTER = re.compile(
    r"(?:(?:\s*+<!--[^>]*-->)?\s*\n(?=--- *\n[\w-]+:))? *--- *\n(.*?)^ *(?:---|\.\.\.) *$\n?",
    re.DOTALL | re.MULTILINE,
)


def decoded(content: bytes) -> str:
    """A lecture file's text, with plain line ends."""
    if len(content) > MOST_BYTES:
        raise InputError(TOO_LONG)
    text, _ = decode(content, "Save the lecture as plain text or Markdown.")
    return re.sub(r"\r\n?", "\n", text)


def tidied(text: str, paths: Collection[str], images: Images) -> tuple[str, Lines, Source]:
    """The front matter's title, the lines in the lessons' own format, and what was doubtful."""
    text = re.sub(r"\r\n?", "\n", text.removeprefix("\ufeff"))
    text = re.sub(r"[\xa0\u202f\0-\x08\v\f\x1c-\x1e\x85\u2028\u2029]", " ", text)
    front = _FRONT_MATTER.match(text)
    head = front[0] if front else ""
    source = Source(front[1] if front else "")
    title = _title(source.front)
    lines = shielded_lines(text[len(head) :], head.count("\n") + 1, source)
    lines = [(number, _tidied(line, paths)) for number, line in lines]
    lines = as_steps(unwrapped(lines, source), title, source)
    return title, list(source.restored_lines(list(plain_lines(lines, images, source)))), source


def _title(front: str) -> str:
    """It isn't read as YAML, which would refuse `title: Week 3: inversion`."""
    found = re.search(r"(?:\A +|^)title: *[|>]?-?(.*(?:\n +.*)*)", front, re.MULTILINE)
    title = " ".join(found[1].split()).strip("\"'“”").replace("\\\\", "\\") if found else ""
    return re.sub(r"`r [^`]*`", "", title)[:200].strip()


def _tidied(line: str, paths: Collection[str]) -> str:
    text = line.strip()
    if _PAUSE.fullmatch(text):
        return ". . ."
    wrapped = _WRAPPED_LINK.fullmatch(text)
    address = (wrapped[1] or wrapped[2] if wrapped else text).replace("&amp;", "&")
    address = re.sub(r"^(?=localhost[:/]|[\d.]+:\d+/)", "http://", address)
    address = re.sub(r"^([^?]*?/\w+)\.html\b", r"\1", address)  # a page of the static site
    link = LINK.fullmatch(address)
    if link and (link[2] if not link[1] else link[1] in paths):
        return address
    if link and not link[2] and text.startswith("http"):
        return f"<{text}>"  # somebody else's page, which stays a link among the words
    return _MEANING.sub(r'(? "\1")', line)

"""A lecture as editors and word processors save it, brought to one plain form."""

import re
from collections.abc import Collection

from sampling import InputError
from variate_lab.inputs.decoding import decode
from variate_lab.stage.walk.lines import LINK, outside_code

MOST_CHARACTERS = 200_000
TOO_LONG = f"A lecture can have {MOST_CHARACTERS:,} characters. Split this one."
MOST_BYTES = 2 * MOST_CHARACTERS + 2  # as UTF-16
_WRAPPED_LINK = re.compile(r"<(\S+)>|\[[^\]]*\]\(<?([^\s<>]+?)>?(?: \"[^\"]*\")?\)")
_PAUSE = re.compile(r"\. ?\. ?\.|…")
_MEANING = re.compile(r"\(\? +[“„”]([^“”]*)[“”]\)")
_HEADING = re.compile(r" {0,3}(#{1,2})[ \t]+(.*?)(?: #+)?")


def decoded(content: bytes) -> str:
    """A lecture file's text, with plain line ends."""
    if len(content) > MOST_BYTES:
        raise InputError(TOO_LONG)
    text, _ = decode(content, "Save the lecture as plain text or Markdown.")
    return re.sub(r"\r\n?", "\n", text)


def tidied(text: str, paths: Collection[str]) -> tuple[str, list[str]]:
    """Any title in the front matter, and as many lines as the text has."""
    lines = re.split(r"\r\n?|\n", text.removeprefix("\ufeff"))
    lines = [re.sub(r"[\xa0\u202f\v\f\x1c-\x1e\x85\u2028\u2029]", " ", line) for line in lines]
    title, bare = "", [line.strip() for line in lines]
    if bare[0] == "---" and "---" in bare[1:]:
        end = bare.index("---", 1) + 1
        titles = [line[6:].strip(" \"'“”") for line in bare[:end] if line.startswith("title:")]
        title, lines[:end] = "".join(titles[:1]), [""] * end
    numbered = outside_code(list(enumerate(lines)))
    return title, [_tidied(line, paths) if plain else line for _, line, plain in numbered]


def _tidied(line: str, paths: Collection[str]) -> str:
    text = line.strip()
    if _PAUSE.fullmatch(text):
        return ". . ."
    if heading := _HEADING.fullmatch(line.rstrip()):
        return f"{heading[1]} {heading[2]}"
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

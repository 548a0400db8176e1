"""Reading the files that students hand in. `docs/homework.md` describes the format.

Nothing in one is trusted: it gives only who she is, her version, and what she typed.
"""

import io
import json
import re
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from html import unescape
from pathlib import PurePosixPath
from typing import Any
from zipfile import BadZipFile, ZipFile

from sampling import InputError
from variate_lab.hosts.export.homework import MOST_VERSIONS

FORMAT, VERSION = "variate-lab-hand-in", 1
MOST_FILES = 2_000
MOST_BYTES = 10_000_000  # of one hand-in
MOST_IN_ALL = 500_000_000  # of all the files, zipped or not
_MOST_JSON = 2_000_000
_MOST_NESTED = 2  # a platform's zip may hold a student's own
_LONGEST_NAME, _LONGEST_TEXT = 200, 100_000
_BEGIN, _END = b"BEGIN-VARIATE-LAB-HAND-IN", b"END-VARIATE-LAB-HAND-IN"
_DAMAGED = "It is damaged or cut short. Ask the student to hand it in again."
_UNSEEN = re.compile(r"[\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


@dataclass(frozen=True)
class Given:
    """Her work on one question: what she `typed` in each part, and what her page `read` that as.

    `seed` stands for the numbers that she was asked with. Code is in its `language`.
    """

    seed: int
    typed: Sequence[str]
    read: Sequence[str]
    language: str


@dataclass(frozen=True)
class HandIn:
    """`browser` is a random name, which tells a second hand-in from a namesake's."""

    file: str
    homework: str
    version: int
    name: str
    number: str
    browser: str
    saved: str
    answers: Mapping[str, Given]


@dataclass(frozen=True)
class Refused:
    """A file that gets no row, and why."""

    file: str
    why: str


def read_files(files: Iterable[tuple[str, bytes | str]]) -> list[HandIn | Refused]:
    """Each named file, and each file in a zip. A text says why a file couldn't be opened."""
    found: list[HandIn | Refused] = []
    size = 0
    for name, content in (each for file in files for each in _opened(*file, _MOST_NESTED)):
        size += len(content)
        if len(found) >= MOST_FILES or size > MOST_IN_ALL:
            limits = f"{MOST_FILES:,} files and {MOST_IN_ALL // 10**6} MB"
            raise InputError(f"That is too much to mark at once. The limits are {limits}.")
        try:
            if isinstance(content, str):
                raise InputError(content)
            found.append(read_hand_in(name, content))
        except InputError as error:
            found.append(Refused(_line(name, 300), str(error)))
    return found


def is_clutter(name: str) -> bool:
    """Whether it is one of the files that an operating system or a browser adds to a folder."""
    parts = PurePosixPath(name.replace("\\", "/")).parts
    hidden = any(part == "__MACOSX" or re.match(r"\.[^.]", part) for part in parts)
    return hidden or name.lower().endswith(("/", "thumbs.db", "desktop.ini"))


def _opened(name: str, content: bytes | str, depth: int) -> Iterator[tuple[str, bytes | str]]:
    """Each file's content, or the reason why it can't be had."""
    is_document = re.search(r"(?i)\.(docx|xlsx|pptx|od[ts])$", name)
    if isinstance(content, str) or is_document or not (depth and content.startswith(b"PK")):
        yield name, content
        return
    try:
        archive = ZipFile(io.BytesIO(content))
    except (BadZipFile, ValueError, NotImplementedError):
        yield name, "This zip file is damaged. Download it again."
        return
    for member in archive.infolist():
        if not is_clutter(member.filename):
            path = f"{name}/{member.filename}"
            try:
                with archive.open(member) as file:
                    inner = file.read(MOST_BYTES + 1)
            except Exception:  # each way of packing has errors of its own
                yield path, "It can't be unzipped: it is damaged, or has a password."
            else:
                yield from _opened(path, inner, depth - 1)


def read_hand_in(file: str, content: bytes) -> HandIn:
    match found := _unpacked(content):
        case {"format": "variate-lab-hand-in", "version": int(version)} if version > VERSION:
            raise InputError("It comes from a newer Variate Lab. Update this one to read it.")
        case {
            "format": "variate-lab-hand-in",
            "version": 1,
            "homework": str(homework),
            "homework_version": int(version),
            "name": str(name),
            "answers": dict(answers),
        } if 1 <= version <= MOST_VERSIONS and _line(name):
            number, browser, saved = (_line(found.get(k)) for k in ("number", "browser", "saved"))
            given = {kind: _given(each) for kind, each in answers.items()}
            who = _line(name), number, browser
            return HandIn(_line(file, 300), _line(homework), int(version), *who, saved, given)
    raise InputError(_DAMAGED)


def _unpacked(content: bytes) -> Any:
    """The answers are hexadecimal digits between two marks, which outlast a re-saving.

    So whatever tags, line ends or encoding a browser or a word processor gave them are passed over.
    """
    if len(content) > MOST_BYTES:
        raise InputError(f"It is over {MOST_BYTES // 10**6} MB, which is too large for a hand-in.")
    if content.startswith(b"%PDF"):
        raise InputError("It is a PDF. Ask the student for the HTML file that “Hand in” saved.")
    plain = re.sub(rb"=\r?\n", b"", content.replace(b"\0", b""))
    if _BEGIN not in plain:
        if b"variateLab.playHomework" in plain:
            raise InputError("It is the homework's page. Ask for the file that “Hand in” saves.")
        raise InputError(_DAMAGED if FORMAT.encode() in plain else "It is not a hand-in.")
    between = plain.rpartition(_BEGIN)[2].partition(_END)[0].decode("ascii", "ignore")
    digits = re.sub("[^0-9a-f]", "", unescape(re.sub("<[^<>]*>|=[0-9A-F]{2}", "", between)))
    unzipping = zlib.decompressobj(wbits=31)
    try:
        text = unzipping.decompress(bytes.fromhex(digits[: len(digits) // 2 * 2]), _MOST_JSON)
        if unzipping.eof:  # and so its checksum was right
            return json.loads(text)
    except (zlib.error, ValueError, RecursionError):
        pass
    raise InputError(_DAMAGED)


def _given(found: Any) -> Given:
    match found:
        case {"seed": int(seed), "code": str(code), "language": "python" | "r" as language}:
            return Given(seed, [_text(code)], [""], language)
        case {"seed": int(seed), "typed": [*typed], "read": [*read]} if len(typed) == len(read):
            return Given(seed, [*map(_text, typed)], [*map(_line, read)], "")
    raise InputError(_DAMAGED)


def _text(found: Any) -> str:
    """With nothing that could steer a terminal or reverse the text around it."""
    return _UNSEEN.sub("", found[:_LONGEST_TEXT]) if isinstance(found, str) else ""


def _line(found: Any, longest: int = _LONGEST_NAME) -> str:
    return " ".join(_text(found).split())[:longest]

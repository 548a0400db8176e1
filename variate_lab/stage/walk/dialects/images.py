"""A lecturer's own pictures.

In a lecture's text, `image:` and 16 hex digits name one. The editor keeps those in the browser, and
never sends them to be read. Here, pictures in the text itself or in its folder get such names too.
"""

import base64
import binascii
import re
from dataclasses import dataclass, field
from hashlib import sha256
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree

from sampling import InputError
from variate_lab.stage.walk.dialects.source import Source
from variate_lab.stage.walk.steps import WalkError

MOST_BYTES, MOST_IN_ALL = 5_000_000, 10_000_000  # as in `own_images.js`
NAME = re.compile(r"image:([0-9a-f]{16})")
_EMBEDDED = re.compile(r"data:image/[\w+.-]+;base64,([A-Za-z0-9+/]+=*)")
_SIGNATURES = {
    "png": rb"\x89PNG",
    "jpeg": rb"\xff\xd8\xff",
    "gif": b"GIF8",
    "webp": b"RIFF....WEBP",
}
_ACTIVE = ("script", "iframe", "embed", "object")
_UNKNOWN = "isn't a PNG, JPEG, GIF, WebP or SVG picture."


def raster_type(content: bytes) -> str:
    """The media type of a picture in pixels, or "" for anything else."""
    kinds = (kind for kind, start in _SIGNATURES.items() if re.match(start, content, re.DOTALL))
    return next((f"image/{kind}" for kind in kinds), "")


@dataclass
class Images:
    """Only the command gives a `folder`. Without one, no file is ever read."""

    folder: Path | None = None
    urls: dict[str, str] = field(default_factory=dict)  # data URLs, by the digits of their names
    missing: list[str] = field(default_factory=list)  # the files that she could add in the editor
    _embedded: dict[str, str] = field(default_factory=dict)
    _size: int = 0

    def taken_from(self, text: str) -> str:
        """The text with a name in place of each picture that it holds."""

        def named(found: re.Match[str]) -> str:
            name = f"image:{_digits(found[1].encode())}"
            self._embedded[name] = found[1]
            return name

        return _EMBEDDED.sub(named, text)

    def address(self, written: str, line: int, source: Source) -> str:
        """The picture's name, or "" with a doubt that says why it can't be shown."""
        if NAME.fullmatch(written) and written not in self._embedded and not self.folder:
            return written
        try:
            content = self._content(written)
            kind = raster_type(content) or _svg_type(content)
        except InputError as error:
            unnamed = written.startswith(("image:", "data:"))
            what = "This picture" if unnamed else f"“{written[:80]}”"
            source.doubt(line, f"{what} {error}")
            return ""
        self._size += len(content)
        if self._size > MOST_IN_ALL:
            limit = f"A lecture's pictures can have {MOST_IN_ALL // 10**6} MB in all."
            raise WalkError(line, f"{limit} Make them smaller, or split it here.")
        self.urls[_digits(content)] = f"data:{kind};base64,{base64.b64encode(content).decode()}"
        return f"image:{_digits(content)}"

    def _content(self, written: str) -> bytes:
        if written in self._embedded:
            try:
                content = base64.b64decode(self._embedded[written])
            except binascii.Error:
                raise InputError("is damaged.") from None
        elif NAME.fullmatch(written):
            raise InputError("is kept in a browser. Use the editor's Download, which includes it.")
        elif re.match(r"\w\w+:|[/\\]{2}", written):
            raise InputError("isn't fetched from the web. Save a copy of it, and use that.")
        elif self.folder:
            content = _read(self.folder, written)
        else:
            self.missing.append(written)
            raise InputError("is missing. Press “Add pictures”, and choose that file.")
        if len(content) > MOST_BYTES:
            raise InputError(f"is too large. A picture can have {MOST_BYTES // 10**6} MB.")
        return content


def _digits(content: bytes) -> str:
    return sha256(content).hexdigest()[:16]


def _read(folder: Path, written: str) -> bytes:
    try:
        path = (folder / unquote(written).replace("\\", "/")).resolve()
        if not path.is_relative_to(folder.resolve()):
            raise InputError("is outside the lecture's folder. Copy it there.")
        if not path.is_file():
            raise InputError("isn't in the lecture's folder.")
        with path.open("rb") as file:
            return file.read(MOST_BYTES + 1)
    except InputError:
        raise
    except (OSError, RuntimeError, ValueError):  # the others: a loop of links, a null character
        raise InputError("can't be read.") from None


def _svg_type(content: bytes) -> str:
    """No script runs in an `<img>`. But a reader could open the picture in a tab of its own."""
    try:
        root = ElementTree.fromstring(content)
    except (ElementTree.ParseError, ValueError, LookupError):
        raise InputError(_UNKNOWN) from None
    if root.tag != "{http://www.w3.org/2000/svg}svg":
        raise InputError(_UNKNOWN)
    for node in root.iter():
        values = re.sub(r"\s", "", "".join(node.attrib.values())).lower()
        handles = any(key.lower().startswith("on") for key in node.attrib)
        if handles or "javascript:" in values or node.tag.rpartition("}")[2].lower() in _ACTIVE:
            raise InputError("holds a script, and is left out. Save it as a PNG.")
    return "image/svg+xml"

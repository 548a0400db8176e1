"""What the passes over one lecture file share."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from variate_lab.stage.walk.lines import Lines
from variate_lab.stage.walk.steps import WalkError

MOST_ADDED = 200_000  # characters that macros, footnotes and references may add
_MOST_UNCLOSED = 20  # each costs a search to the end of the file
GROUP = r"\{(?:[^{}\\]|\\.)*+\}"  # in braces, which may nest four deep
for _ in range(3):
    GROUP = rf"\{{(?:[^{{}}\\]|\\.|{GROUP})*+\}}"
_SHIELD = re.compile("\0(\\d+)\1")


@dataclass
class Source:
    """`front` is the front matter. `doubts` holds the lines to which each remark applies."""

    front: str
    doubts: dict[str, list[int]] = field(default_factory=dict)
    macros: dict[str, tuple[int, str]] = field(default_factory=dict)
    _shielded: list[str] = field(default_factory=list)
    _added: int = 0
    _unclosed: int = 0

    def setting(self, name: str) -> str:
        """A value in the front matter, at any depth."""
        found = re.search(rf"(?:^ *|[{{,] *)(?:{name}): *[\"']?([\w!]+)", self.front, re.MULTILINE)
        return found[1].lower() if found else ""

    @cached_property
    def dialect(self) -> str:
        """ "marp", "xaringan", "slides" or "document" for Pandoc's, or "" for a plain lecture."""
        if self.setting("marp") == "true":
            return "marp"
        formats = re.search(r"^(?:format|output):.*(?:\n(?: .*)?$)*", self.front, re.MULTILINE)
        if not formats:
            return ""
        if "moon_reader" in formats[0]:
            return "xaringan"
        slides = re.search("revealjs|beamer|_presentation|pptx|binb::", formats[0])
        return "slides" if slides else "document"

    def doubt(self, line: int, message: str) -> None:
        self.doubts.setdefault(message, []).append(line)

    def unclosed(self, line: int, mark: str) -> None:
        message = f"“{mark[:40]}” is never closed"
        self._unclosed += 1
        if self._unclosed > _MOST_UNCLOSED:
            raise WalkError(line, f"{message}, like many marks before it. Close them.")
        self.doubt(line, f"{message}, so the rest of its step is left out.")

    def add(self, line: int, text: str) -> str:
        """Count text that stands in for a shorter name."""
        self._added += len(text)
        if self._added > MOST_ADDED:
            limit = f"Macros and footnotes can add {MOST_ADDED:,} characters to a lecture."
            raise WalkError(line, f"{limit} Split it here.")
        return text

    def shield(self, text: str) -> str:
        """A stand-in for code or a formula, which no later pass will take for anything else."""
        self._shielded.append(text)
        return f"\0{len(self._shielded) - 1}\1"

    def restored(self, text: str) -> str:
        return _SHIELD.sub(lambda stand_in: self._shielded[int(stand_in[1])], text)

    def restored_lines(self, lines: Lines) -> Iterator[tuple[int, str]]:
        for number, line in lines:
            yield from enumerate(self.restored(line).split("\n"), number)

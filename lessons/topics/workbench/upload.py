"""An uploaded file. It lives in one visitor's session, and in no shared cache."""

import zlib
from dataclasses import dataclass

from lessons.stage.numbers import spelled
from lessons.stage.settings import LONGEST_TEXT
from lessons.topics.workbench.reading import Reader
from sampling import Discrete
from sampling.numerics.cuts import meant


@dataclass
class Upload:
    """`earlier` are the checksums of the files that it replaced in this session.

    `awaited` names the file that a link asked for, once this one has turned out to be another.
    """

    name: str
    checksum: str
    reader: Reader
    earlier: frozenset[str] = frozenset()
    awaited: str = ""
    _spelled: tuple[Discrete, str] | None = None

    @staticmethod
    def read(name: str, content: bytes, earlier: frozenset[str] = frozenset()) -> "Upload":
        name, checksum = " ".join(name.split())[:200], f"{zlib.crc32(content):08x}"
        return Upload(name, checksum, Reader(content), earlier)

    def spelled(self, table: Discrete) -> str:
        """`spell`, once for each table."""
        if self._spelled is None or self._spelled[0] is not table:
            self._spelled = table, spell(table)
        return self._spelled[1]


def spell(table: Discrete) -> str:
    """A text that reads as exactly this table, or nothing if none fits in a link."""
    if len(table.values) > LONGEST_TEXT // 4:
        return ""
    chances = [meant(p) for p in table.probabilities.tolist()]
    rows = [
        f"{_cell(value)}, {p if p.denominator <= 10**6 else spelled(p)}"
        for value, p in zip(table.values.tolist(), chances, strict=True)
    ]
    text = "\n".join(["value, probability", *rows])
    again = Reader(text).read({}).data if len(text) <= LONGEST_TEXT else None
    if again is None or again.values.tolist() != table.values.tolist():
        return ""
    return text if abs(again.cuts - table.cuts).max() < 1e-15 else ""


def _cell(value: float | str) -> str:
    if not isinstance(value, str):
        return spelled(value)
    return value if value.replace(" ", "").isalnum() else '"' + value.replace('"', '""') + '"'

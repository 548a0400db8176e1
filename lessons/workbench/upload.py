"""An uploaded file. It lives in one visitor's session, and in no shared cache."""

import threading
import zlib
from dataclasses import dataclass
from weakref import WeakKeyDictionary, WeakSet

from lessons.authoring import spelled
from lessons.workbench.reading import Reader
from sampling import Discrete
from sampling.numerics.cuts import meant
from variate_lab.inputs.data.workbook import is_workbook
from variate_lab.stage.settings import LONGEST_TEXT

MOST_HELD = 640_000_000  # bytes, of all visitors' files
MOST_READ = 25_000_000  # bytes of files whose readings are kept, which are up to ten times larger
_MOST_QUICK = 200_000  # bytes that are read in a twentieth of a second
_ZIPPED = 5  # a workbook is about as much to read as a text this many times its size

_lock = threading.Lock()
_held: "WeakSet[Upload]" = WeakSet()
_read: "WeakKeyDictionary[Upload, int]" = WeakKeyDictionary()  # in the order of their last use


def has_room(size: int) -> bool:
    """Whether the server can hold another file of this many bytes."""
    with _lock:
        return size + sum(len(upload.content) for upload in _held) <= MOST_HELD


@dataclass(eq=False)
class Upload:
    """`earlier` are the checksums of the files that it replaced in this session.

    `awaited` names the file that a link asked for, once this one has turned out to be another.
    """

    name: str
    checksum: str
    content: bytes
    earlier: frozenset[str] = frozenset()
    awaited: str = ""
    _reader: Reader | None = None
    _spelled: tuple[Discrete, str] | None = None

    @staticmethod
    def read(name: str, content: bytes, earlier: frozenset[str] = frozenset()) -> "Upload":
        name, checksum = " ".join(name.split())[:200], f"{zlib.crc32(content):08x}"
        upload = Upload(name, checksum, content, earlier)
        with _lock:
            _held.add(upload)
        return upload

    @property
    def reader(self) -> Reader:
        """The files used longest ago lose their readings to make room, and are read again."""
        with _lock:
            _read.pop(self, None)
            room = MOST_READ - self._effort
            for other, effort in reversed(list(_read.items())):
                if (room := room - effort) < 0:
                    other._reader = other._spelled = None
                    del _read[other]
            _read[self] = self._effort
            self._reader = self._reader or Reader(self.content)
            return self._reader

    @property
    def _effort(self) -> int:
        return len(self.content) * (_ZIPPED if is_workbook(self.content) else 1)

    def is_slow(self, *, anew: bool) -> bool:
        """Whether a film must first wait for a long reading. `anew` is under other choices."""
        large = len(self.content) > _MOST_QUICK or is_workbook(self.content)
        return large and (anew or self._reader is None)

    def spelled(self, table: Discrete) -> str:
        """`spell`, once for each table."""
        known = self._spelled
        if known is None or known[0] is not table:
            known = self._spelled = table, spell(table)
        return known[1]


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

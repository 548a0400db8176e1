"""An uploaded file, read once. It lives in one visitor's session, and in no shared cache."""

import threading
import zlib
from contextlib import nullcontext
from dataclasses import dataclass, field, replace

from lessons.stage.numbers import spelled
from lessons.stage.settings import LONGEST_TEXT
from lessons.topics.workbench.target import Target, table_target
from sampling import Discrete, InputError
from sampling.inputs.data import from_data, sheet_in_bytes
from sampling.inputs.data.choosing import Choice, choose
from sampling.inputs.data.named_columns import NamedColumns
from sampling.inputs.data.record import quoted
from sampling.inputs.data.tables import SumError, tabulate
from sampling.numerics.cuts import meant

_LARGE = 200_000  # bytes
_ONE_AT_A_TIME = threading.Lock()  # reading a large file takes seconds, and much memory
_MOST_KEPT = 2  # tables of one file; each can take 24 MB


@dataclass(frozen=True)
class Made:
    """A target, or the `problem` that there was. `text` spells it if that fits in a link."""

    target: Target | None
    text: str = ""
    problem: str = ""


@dataclass(frozen=True)
class Upload:
    """`sheet` is None if the file can't be read, and `problem` then says why."""

    name: str
    checksum: str
    sheet: NamedColumns | None
    problem: str = ""
    _choices: dict[int | None, Choice] = field(default_factory=dict)
    _made: dict[Choice, Made] = field(default_factory=dict)

    @staticmethod
    def read(name: str, content: bytes) -> "Upload":
        name, checksum = " ".join(name.split())[:200], f"{zlib.crc32(content):08x}"
        try:
            with _ONE_AT_A_TIME if len(content) > _LARGE else nullcontext():
                return Upload(name, checksum, sheet_in_bytes(content))
        except InputError as error:
            return Upload(name, checksum, None, str(error))

    def choose(self, column: int | None) -> Choice:
        assert self.sheet
        if column not in self._choices:
            self._choices[column] = choose(self.sheet, column)
        return self._choices[column]

    def make(self, choice: Choice) -> Made:
        if choice not in self._made:
            if len(self._made) >= _MOST_KEPT:
                del self._made[next(iter(self._made))]
            try:
                self._made[choice] = self._tabulate(choice)
            except InputError as error:
                self._made[choice] = Made(None, problem=str(error))
        return self._made[choice]

    def _tabulate(self, choice: Choice) -> Made:
        assert self.sheet
        try:
            table, warning = tabulate(self.sheet, choice), ""
        except SumError as error:  # a file can't be edited here, so it is mended
            table, warning = error.rescaled, f"{error.fact} They were rescaled."
        target, text = table_target(table, self.sheet), spell(table)
        name = quoted(self.name)
        link = f"A link holds this table from {name}." if text else f"A link will ask for {name}."
        return Made(replace(target, notes=(*target.notes, link), warning=warning), text)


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
    try:
        again = from_data(text[:LONGEST_TEXT])
    except InputError:
        return ""
    same = len(text) <= LONGEST_TEXT and again.values.tolist() == table.values.tolist()
    return text if same and abs(again.cuts - table.cuts).max() < 1e-15 else ""


def _cell(value: float | str) -> str:
    if not isinstance(value, str):
        return spelled(value)
    return value if value.replace(" ", "").isalnum() else '"' + value.replace('"', '""') + '"'

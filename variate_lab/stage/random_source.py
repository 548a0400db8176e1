"""The visitor's own source of chance: a typed list of random numbers, or a generator."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from sampling import InputError, Uniforms
from sampling.arrays import Floats
from sampling.congruential import Congruential, whole
from sampling.uniforms import put_back
from variate_lab.stage.numbers import read_number

LABELS = {"a": "Multiplier a", "c": "Increment c", "m": "Modulus m"}
MOST_SLOW = 3_000_000  # uniforms for one film from a modulus that needs Python's long integers

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_POWER = re.compile(r"(\d{1,20}) *(?:\^|\*\*) *(\d{1,2}) *(?:([+-]) *(\d{1,20}))?", re.ASCII)
# What a problem sheet puts around its numbers: "u₁ =", brackets, "and", dots at the end.
_AROUND = re.compile(r"\b[^\W\d]\w{0,5} ?=|[()\[\]{}…]|\band\b|\.\.\.|\.$")
_DECIMAL_COMMA = re.compile(r"0,\d+,?", re.ASCII)
_MOST_DIGITS = 15


@dataclass(frozen=True)
class TypedList:
    """Random numbers, each also as it was typed, and a sentence on how they were read."""

    values: Sequence[float]
    words: Sequence[str]
    reading: str = ""


def read_list(text: str) -> TypedList:
    """Read numbers from 0 to 1, or groups of random digits: 94 39 07 is 0.94, 0.39, 0.07."""
    words: list[str] = []
    for part in re.split(r"[;\s]+", _AROUND.sub(" ", text.strip())):
        words += [part.rstrip(",")] if _DECIMAL_COMMA.fullmatch(part) else part.split(",")
    words = [word for word in words if word]
    if all(re.fullmatch("[0-9]+", word) for word in words) and not {*words} <= {"0", "1"}:
        return _read_digits(words)
    values = []
    for place, word in enumerate(words, 1):
        try:
            value = read_number(word)
        except InputError as error:
            raise InputError(f"Number {place}: {error}") from None
        if not 0 <= value <= 1:
            raise InputError(
                f"Number {place}: “{word}” is not from 0 to 1. Type all of them as decimals, "
                "such as 0.94, or all as random digits, such as 94."
            )
        values.append(float(value))
    return TypedList(values, words)


def _read_digits(words: Sequence[str]) -> TypedList:
    """Two-digit numbers may run from 1 to 100. Longer ones must all have the same length."""
    lengths = [len(word) for word in words if word != "100"] or [3]
    width = max(lengths)
    if width == 1 and "100" in words:
        width = 2
    if width > _MOST_DIGITS:
        raise InputError("Put spaces between the random digits, to part one number from the next.")
    if width > 2 and (odd := next((word for word in words if len(word) != width), None)):
        longest = next(word for word in words if len(word) == width)
        raise InputError(
            f"“{odd}” and “{longest}” differ in length. Give every number as many digits, "
            "with zeros in front, or type decimals."
        )
    values = [int(word) / 10**width for word in words]
    return TypedList(values, words, f"{words[0]} is read as {values[0]:.{width}f}.")


def read_whole(name: str, text: str) -> int:
    """One of a generator's numbers, typed as 65539, 65,539, 2^16+3, 2**16 + 3 or 2¹⁶ + 3."""
    typed = re.sub(f"[{_RAISED}]+", r"^\g<0>", text.strip().replace("−", "-"))
    typed = typed.translate(str.maketrans(_RAISED, "0123456789"))
    if power := _POWER.fullmatch(typed):
        base, exponent, sign, offset = power.groups("")
        value = int(base) ** int(exponent) + int(sign + offset or 0)
    else:
        try:
            number = read_number(text, whole=True)
        except InputError:
            raise InputError("Type a whole number such as 16807, or 2^31-1.") from None
        value = int(number) if number.denominator == 1 else -1
    return whole(name, value, least=2 if name == "m" else 0)


class _Reach:
    """How far along a stream a film has read, whichever copy of the source it read from."""

    count = 0

    def __deepcopy__(self, _: Any) -> "_Reach":
        return self


class OwnList(Uniforms):
    """A typed list. Filler follows it, and `build` cuts the film before any of that counts.

    So a lesson need not know how many draws the list is good for, and may look ahead.
    """

    def __init__(self, typed: TypedList) -> None:
        super().__init__(0)
        self.typed, self.reach = typed, _Reach()
        put_back(self, np.array(Uniforms.scripted(typed.values).take(len(typed.values))))
        self.used = 0

    def take(self, n: int) -> Floats:
        self.reach.count = max(self.reach.count, self.used + n)
        return super().take(n)

    def written(self, start: int, stop: int) -> Sequence[str]:
        """These numbers of the stream, counted from 0, as a sheet would show them."""
        return self.typed.words[start:stop]


class OwnGenerator(Congruential):
    """A congruential generator with the visitor's own numbers."""

    def __init__(self, a: int, c: int, m: int, seed: int) -> None:
        super().__init__(a, c, m, seed)
        self.reach = _Reach()

    def take(self, n: int) -> Floats:
        self.reach.count = max(self.reach.count, self.used + n)
        m = self.rule.m
        if m > 2**32 and m.bit_count() > 1 and self.reach.count > MOST_SLOW:
            raise InputError(
                f"A modulus above 2³² that is no power of 2 is slow, and gives at most "
                f"{MOST_SLOW:,} numbers here. Ask for fewer draws."
            )
        return super().take(n)

    def written(self, start: int, stop: int) -> Sequence[str]:
        """These numbers of the stream, counted from 0, as each state over m."""
        states = self.rule.walk(self.state(start), stop - start)
        return [f"{state}/{self.rule.m}" for state in states.tolist()]


OwnSource: TypeAlias = OwnList | OwnGenerator
Seed: TypeAlias = int | OwnSource
"""What a film's uniforms start from: the usual generator's seed, or the visitor's own source."""

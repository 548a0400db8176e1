"""A mixture: one uniform picks a part, and the next draws from it."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lessons.authoring import Floats
from sampling import Discrete, InputError
from sampling.distributions.base import Distribution
from variate_lab.inputs.brackets import inside, outside, split

MOST_PARTS = 10
PART_OF = "part of "  # with a mixture's name, the variable that picks its part, from 1 up
USAGE = (
    "Write a mixture with a weight before each part, as in 0.3 N(0, 1) + 0.7 N(4, 1). "
    "To add, scale or shift draws, draw each on a line of its own and put the formula in g."
)
WITH_CHANCE = re.compile(r"\b(?:with\s+(?:probability|chance|prob\b\.?)|w\.\s?p\b\.?|wp\b)")
_OTHERWISE = re.compile(r"\b(?:otherwise|else)\b")
_CALLED = re.compile(r"(?:a\s+)?mix(?:ture)?(?:\s+of\b)?\s*(?=\W|\d)", re.IGNORECASE)
_LETTER = r"[^\W\d½⅓⅔¼¾]"
_PLUS = r"(?<![\d.][eE])\+"
_TIMES = re.compile(r"(?:[*·×⋅]|\\cdot|\\times|\\,|\bof)\s*$")


@dataclass(frozen=True)
class Mixture:
    choice: Discrete
    weights: tuple[float, ...]
    parts: tuple[Distribution, ...]

    @property
    def support(self) -> tuple[float, float]:
        lows, highs = zip(*(part.support for part in self.parts), strict=True)
        return min(lows), max(highs)

    def quantile(self, u: Floats, picked: Floats) -> Floats:
        """F⁻¹(u) for each draw, with the F of the part that the draw picked."""
        x = np.empty(len(u))
        for number, part in enumerate(self.parts, 1):
            x[picked == number] = part.quantile(u[picked == number])
        return x


def mixture_of(weights: list[float], parts: list[Distribution]) -> Mixture:
    if not all(weight >= 0 for weight in weights):
        raise InputError("a mixture's weights are probabilities, so each must be from 0 to 1.")
    try:
        return Mixture(Discrete(range(1, len(parts) + 1), weights), (*weights,), (*parts,))
    except InputError:
        raise InputError(
            f"the weights add up to {sum(weights):.10g}. Did you mean a mixture? Then they must "
            "add up to 1. Or a weighted sum of draws? Then draw each on a line of its own, and "
            "put the sum in g."
        ) from None


def weights_and_parts(text: str, is_law: Callable[[str], bool]) -> list[tuple[str, str]]:
    """The texts of each weight and its part, or none if this is not written as a mixture."""
    if any(outside(WITH_CHANCE.pattern, text)):
        return _with_chances(text)
    if called := _CALLED.match(text):
        rest = text[called.end() :].removeprefix(":")
        cells = [_weighted(cell, is_law) for cell in _cells(inside(rest) or rest)]
        weights, parts = ([text for text in column if text] for column in zip(*cells, strict=True))
        if not parts or len(weights) != len(parts):
            raise InputError(USAGE)
        return list(zip(weights, parts, strict=True))
    terms = split(rf"{_PLUS}|\band\b(?=.*\bof\b)", text)
    pairs = [_weighted(term, is_law) for term in terms]
    if len(pairs) == 1 and not (text[:1].isdigit() and pairs[0][1]):
        return []
    # A part whose name is misspelt is passed on, to be told so.
    pairs = [p if p[1] else _weighted(p[0], re.compile(r"\w{4,}\(.*\)").fullmatch) for p in pairs]
    # In "0.3 N(0, 1) - 0.7 N(4, 1)", what comes before the last name is no weight.
    if not all(weight and part and not re.search(r",\D|\(.*,", weight) for weight, part in pairs):
        raise InputError(USAGE)
    return pairs


def _with_chances(text: str) -> list[tuple[str, str]]:
    """For "N(0, 1) with probability 0.3, otherwise N(4, 1)"."""
    marks = r"(?<!\d),|,(?!\d)|\n|\b(?:and|or)\b|(?=\belse\b)|(?=\botherwise\s+\S)"
    cases = [case for case in split(marks, text) if case.strip()]
    pairs: list[tuple[str, str]] = []
    for case in cases:
        part, *chance = WITH_CHANCE.split(case)
        if not chance and _OTHERWISE.search(case) and len(pairs) == len(cases) - 1:
            chance = [" - ".join(["1", *(f"({weight})" for weight, _ in pairs)])]
        if len(chance) != 1:
            raise InputError(
                "Give each part its chance, as in N(0, 1) with probability 0.3, otherwise N(4, 1)."
            )
        pairs.append((chance[0].strip(), _OTHERWISE.sub("", part).strip()))
    return pairs


def _cells(text: str) -> list[str]:
    """What mixture(…) holds, whether in pairs, or in a list of parts and a list of weights."""
    cells = []
    for cell in split(rf"[,;:]|{_PLUS}|\band\b", text):
        within = inside(re.sub(r"^\s*\w+\s*=", "", cell)) or ""
        listed = split("[,;:]", within)
        cells += listed if len(listed) > 1 else [cell]
    return cells


def _weighted(term: str, is_law: Callable[[str], object]) -> tuple[str, str]:
    """The weight and the distribution in "0.3 N(0, 1)". Either may be missing."""
    for word in outside(rf"(?<!{_LETTER}|\\)(?:\\|{_LETTER})", term):
        if is_law(part := term[word.start() :].strip()):
            return _TIMES.sub("", term[: word.start()]).strip(), part
    return term.strip(), ""

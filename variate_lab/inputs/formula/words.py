"""Splitting a run of letters, such as `2xexp`, into names and functions."""

import difflib
from collections.abc import Collection

from variate_lab.inputs.formula.functions import SPELLINGS
from variate_lab.inputs.formula.symbols import LETTER_NAMES, WORDS

_COMMON = ("exp", "sqrt", "ln", "log", "sin", "cos", "tan", "abs", "min", "max", "floor", "gamma")
_INSIDE = (*_COMMON, "sinh", "cosh", "tanh", "sech", "sec", "arctan", "arcsin", "arccos", "erf")
_MOST_LETTERS = 3  # in a product written without signs, besides x and e


def split(word: str, known: Collection[str], called: bool) -> list[str] | None:
    """The names and functions that make up a word, or None if it is not such a product.

    `called` says that a bracket follows, so that the word may end in any function's name.
    """
    pieces = sorted({*known, *LETTER_NAMES, *_INSIDE}, key=len, reverse=True)
    parts: list[str] = []
    while word:
        if called and len(word) > 2 and word.lower() in SPELLINGS:
            part = word
        else:
            part = next((piece for piece in pieces if word.startswith(piece)), word[0])
        parts.append(part)
        word = word[len(part) :]
    loose = [p for p in parts if len(p) == 1 and p.isascii() and p not in known and p not in "xe"]
    return parts if len(loose) <= _MOST_LETTERS else None


def is_word(word: str) -> bool:
    """Whether these letters are a parameter's usual name."""
    return word in WORDS


def likely_function(word: str) -> str | None:
    """The function of which a word may be a slip of the fingers."""
    word = word.lower()
    if len(word) < 3:
        return None
    for names in (_COMMON, tuple(SPELLINGS)):
        shuffled = [each for each in names if sorted(each) == sorted(word)]
        close = shuffled or difflib.get_close_matches(word, names, 1, 0.74)
        if close:
            return close[0]
    return None

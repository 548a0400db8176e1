"""Telling a product such as `2xexp` from a word, and finding what an unknown word may stand for."""

import difflib
import re
from collections.abc import Collection

from variate_lab.inputs.formula.functions import SPELLINGS
from variate_lab.inputs.formula.symbols import GREEK, LETTER_NAMES

_COMMON = ("exp", "sqrt", "ln", "log", "sin", "cos", "tan", "abs", "min", "max", "floor", "gamma")
_INSIDE = (*_COMMON, "sinh", "cosh", "tanh", "sech", "sec", "arctan", "arcsin", "arccos", "erf")
_JOINING = ("and", "for", "if", "else", "otherwise", "elsewhere", "where", "when", "between", "not")
_LEAST_LIKENESS = 0.74  # lets a word of four letters have one wrong

# Each part of a run is a (n)ame, a (g)reek letter, a (f)unction, the number (e), or a (l)one letter
# that the text has nowhere else. A lone letter must be a coefficient, as in kx, sinkx and λt. The
# number e must have its power or follow a Greek letter, and a function must have its argument.
_PRODUCT = re.compile(r"(?:(?:^|(?<=[fg]))l(?=[ngfe])|g[le]|[ng]|e\^|f(?=.))+[(^]?")
_RAISED = re.compile(r" *(?:\^|\*\*)|[⁻²³ˣᵗᵏ]|[-−][\d.]*[^\W\d]")  # in xe-x, the ^ is asked about

# These are never read, only offered in a question.
_OFFERS = {
    "squared": "^2",
    "cubed": "^3",
    "times": "*",
    "plus": "+",
    "minus": "-",
    "thru": "to",
    "through": "to",
    "ow": "otherwise",
    "positive": "> 0",
    "infinity": "∞",
    "ex": "e^x",
    "tg": "tan",
    "sen": "sin",
    "frac": r"\frac",
}


def factors(word: str, names: Collection[str], after: str) -> list[str] | None:
    """The names and functions of which a run of letters is the product, or None if it is a word.

    `names` are those that the formula is known to have, and `after` is the text that follows.
    """
    raised = _RAISED.match(after)
    after = after.lstrip()
    called = after.startswith(("(", "[", "{", "\\{"))
    pieces = sorted({*names, *LETTER_NAMES, *_INSIDE}, key=len, reverse=True)
    parts: list[str] = []
    while word:
        whole = called and len(word) > 2 and word.lower() in SPELLINGS
        parts.append(word if whole else next((p for p in pieces if word.startswith(p)), word[0]))
        word = word[len(parts[-1]) :]

    def role(part: str) -> str:
        if part in GREEK.values():
            return "g"
        if part in names or part in LETTER_NAMES:
            return "n"
        return "f" if len(part) > 1 else "e" if part == "e" else "l" if part.isascii() else "?"

    ending = "^" if raised else "(" * (called or after[:1].isalnum())
    return parts if _PRODUCT.fullmatch("".join(map(role, parts)) + ending) else None


def likely(word: str, names: Collection[str], called: bool) -> str | None:
    """What may have been meant by an unknown word, which is `called` if a bracket follows it."""
    word = word.lower()
    if word in _OFFERS and not (called and word == "ex"):
        return _OFFERS[word]
    greek = [name for name in GREEK if len(word) > 3 or word.startswith(name)]
    others = [*names, *_JOINING, *greek, "infinity"]
    for known in (_COMMON, SPELLINGS, others) if called else (others,):
        shuffled = [each for each in known if sorted(each) == sorted(word) and each != word]
        if close := shuffled or difflib.get_close_matches(word, known, 1, _LEAST_LIKENESS):
            return _OFFERS.get(close[0], close[0])
    return None

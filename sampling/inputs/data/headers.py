"""What a column's name says about it."""

import re
import unicodedata


def plain(name: str) -> str:
    """A name without its capitals, accents, spaces and underscores."""
    letters = unicodedata.normalize("NFKD", name.casefold())
    return "".join(c for c in letters if not (unicodedata.combining(c) or c in " _-"))


def _matching(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?:{pattern})(?:\(.*\)|\[.*\]|%)?:?")


_PROBABILITY = _matching(
    r"prob|probs|probabil\w*|wahrscheinlichkeit\w*|chances?|pmf|pr?\(.+\)|rel(?:ative|\.)?freq\w*"
)
_COUNT = _matching(r"counts?|freq|frequen\w+|frecuencia|anzahl|haufigkeit|effectifs?|tally")
# These may also name something that was measured, such as a weight.
_PERHAPS_PROBABILITY = _matching(r"p|pr|px|f\(\w\)|shares?|proportion|percent\w*|pct|%")
_PERHAPS_COUNT = _matching(r"n|f|number|times|occurrences|votes")
_WEIGHT = _matching(r"w|weights?")
_RUNNING = _matching(r"cdf|cum\w*\.?\w*|pr?\(\w(?:≤|<=)\w\)")
_VALUE = _matching(
    r"x|k|values?|wert|valeur|valor|outcomes?|labels?|category|data|results?|observations?"
)
_HEADER = _matching(
    r"names?|colou?rs?|type|kind|class|group|answers?|responses?|species|grades?|items?|choice"
    r"|country|city|fruit|animal|status|rating|day|month|sex|gender|face|side|word"
)
_INDEX = _matching(r"|id|index|no\.?|nr\.?|#|row|obs|unnamed:0|(?:row|user|student|subject|case)id")
_REMARKS = _matching(r"remarks?|notes?|comments?|description|bemerkung(?:en)?")
_UNIT = re.compile(r"\(.*\)|\[.*\]|[$€£¥%-]|°[CF]|[kcmµ]?[mgsl]|min|h|USD|EUR|units?|years|days")
_SUMMARY = _matching(r"(?:grand|sub)?totals?|sum|summe|gesamt|σ|mean|average|median")


def role(name: str, beside: str | None = None) -> str:
    """One of "probabilities", "counts", "weights", "running" and "".

    `beside` names the only other column, if there is only one.
    """
    key = plain(name)
    if _RUNNING.fullmatch(key) or re.fullmatch(r"F\(\w\)", name):
        return "running"
    if _PROBABILITY.fullmatch(key) or (beside is not None and _PERHAPS_PROBABILITY.fullmatch(key)):
        return "probabilities"
    if _COUNT.fullmatch(key) or (beside is not None and _PERHAPS_COUNT.fullmatch(key)):
        return "counts"
    return "weights" if beside and names_values(beside) and _WEIGHT.fullmatch(key) else ""


def names_values(name: str) -> bool:
    return bool(_VALUE.fullmatch(plain(name)))


def is_usual_header(name: str) -> bool:
    return names_values(name) or bool(_HEADER.fullmatch(plain(name)) or role(name))


def names_an_index(name: str) -> bool:
    return bool(_INDEX.fullmatch(plain(name)))


def names_remarks(name: str) -> bool:
    return bool(_REMARKS.fullmatch(plain(name)))


def is_unit(cell: str) -> bool:
    return bool(_UNIT.fullmatch(cell))


def names_a_summary(cell: str) -> bool:
    return bool(_SUMMARY.fullmatch(plain(cell)))

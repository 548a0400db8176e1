"""What a column's name says about it."""

import re
import unicodedata
from collections.abc import Sequence
from numbers import Integral

from variate_lab.inputs.data.record import quoted


def plain(name: str) -> str:
    """A name without its capitals, accents, spaces, underscores and markup."""
    letters = unicodedata.normalize("NFKD", name.casefold().replace("# of", "number of"))
    return "".join(c for c in letters if not (unicodedata.combining(c) or c in " _-*$#,"))


def place_of(names: Sequence[str], wanted: str | int) -> int | None:
    """A name's place, in any letter case. A whole number is a place itself, if there is such."""
    if isinstance(wanted, Integral) and -len(names) <= int(wanted) < len(names):
        return int(wanted) % len(names)
    if str(wanted) in names:
        return names.index(str(wanted))
    keys = [plain(name) for name in names]
    return keys.index(key) if (key := plain(str(wanted))) in keys else None


def listing(names: Sequence[str], most: int = 12) -> str:
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(map(quoted, names[:most])) + more


def _matching(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?:{pattern})(?:\(.*\)|\[.*\]|%)?:?")


_PROBABILITY = _matching(
    r"prob|probs|probabil\w*|wahrscheinlichkeit\w*|chances?|pmf|pr?\(.+\)|rel(?:ative|\.)?freq\w*"
)
_COUNT = _matching(r"counts?|freq|frequen\w+|frecuencia|anzahl|haufigkeit|effectifs?|tally")
# These may also name something that was measured, such as a weight.
_PERHAPS_PROBABILITY = _matching(r"p|pr|px|f\(\w\)|shares?|proportion|percent\w*|pct|%")
_PERHAPS_COUNT = _matching(r"n|f|number|times|occurrences|votes")
_MAY_COUNT = _matching(
    r"(?:number|no\.?|nr\.?|count|frequency)of.+|(?:num|anzahl|nombrede|numerode).+"
    r"|.+(?:count|frequency|observed)|(?:observed|howmany).*"
)
_OCCASION = _matching(
    r"(?:year|month|week|day|date|quarter|period|trial|run|sample|customer|family|match|game)"
    r"(?:no\.?|number)?|\w*id|index|rownames"
)
_LOWER = _matching(r"from|lower\w*|low|min")
_UPPER = _matching(r"to|upper\w*|high|max")
_WEIGHT = _matching(r"w|weights?")
_RUNNING = _matching(r"cdf|cum\w*\.?\w*|pr?\(\w(?:≤|<=)\w\)")
_VALUE = _matching(
    r"x|k|values?|wert|valeur|valor|outcomes?|labels?|category|data|results?|observations?"
)
_HEADER = _matching(
    r"names?|colou?rs?|type|kind|class|group|answers?|responses?|species|grades?|items?|choice"
    r"|country|city|fruit|animal|status|rating|day|month|sex|gender|face|side|word"
)
_INDEX = _matching(
    r"|\w*id|idx|index|(?:s|sl|sr|serial|row|obs|case)?\.?(?:no|nr)\.?|row(?:names?|num\w*)?"
    r"|obs|unnamed:0|\.\.\.1"
)
_REMARKS = _matching(
    r"remarks?|notes?|comments?|description|bemerkung(?:en)?|readme|about|info\w*|cover|metadata"
    r"|contents|instructions"
)
_UNIT = re.compile(r"\(.*\)|\[.*\]|[$€£¥%-]|°[CF]|[kcmµ]?[mgsl]|min|h|USD|EUR|units?|years|days")
_SUMMARIES = {
    "total": _matching(r"(?:grand|sub)?totals?|sum|summe|gesamt|σ"),
    "mean": _matching(r"(?:class|overall|sample)?(?:mean|average|avg)"),
    "median": _matching(r"median"),
    "other": _matching(
        r"sd|st\w*\.?dev\w*\.?|std|var|variance|m(?:in|ax)(?:imum)?|range|mode|count"
    ),
}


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


def may_count(name: str) -> bool:
    """Whether it is like "Number of days", which beside a list of values are their counts."""
    return bool(_MAY_COUNT.fullmatch(plain(name)))


def name_a_series(first: str, second: str) -> bool:
    """Whether they are like "Year" and "Number of storms", where the second is an observation."""
    weighs = plain(second).startswith("fre") or role(second, "") not in ("", "counts")
    return bool(_OCCASION.fullmatch(plain(first))) and not weighs


def names_a_tail(name: str) -> bool:
    """Whether it is like "P(X > x)" or "P(X < x)", which are neither a pmf nor a cdf."""
    return bool(re.fullmatch(r"pr?\(\w(?:>=?|≥|<)\w\)", plain(name)))


def name_limits(lower: str, upper: str) -> bool:
    """Whether two columns are like "From" and "To"."""
    return bool(_LOWER.fullmatch(plain(lower)) and _UPPER.fullmatch(plain(upper)))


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


def summary_named(cell: str) -> str:
    """One of "total", "mean", "median", "other" and ""."""
    key = plain(cell)
    return next((kind for kind, pattern in _SUMMARIES.items() if pattern.fullmatch(key)), "")

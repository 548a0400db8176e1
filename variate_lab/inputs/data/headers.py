"""What a column's name says about it."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from numbers import Integral

from sampling.errors import InputError
from variate_lab.inputs.data.record import quoted


def plain(name: str) -> str:
    """A name without its capitals, accents, spaces, underscores and markup."""
    letters = unicodedata.normalize("NFKD", name.casefold().replace("# of", "number of"))
    return re.sub("[\u0300-\u036f _*$#,-]", "", letters)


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


def not_among(what: str, wanted: object, names: Sequence[str]) -> InputError:
    return InputError(f"There is no {what} {quoted(str(wanted))}. There are: {listing(names)}.")


def _like(pattern: str) -> Callable[[str], bool]:
    """A test for names of this form, which a unit or a colon may follow."""
    whole = re.compile(rf"(?:{pattern})(?:\(.*\)|\[.*\]|%)?:?")
    return lambda name: bool(whole.fullmatch(plain(name)))


_is_probability = _like(
    r"prob|probs|probabil\w*|wahrscheinlichkeit\w*|chances?|pmf|pr?\(.+\)|rel(?:ative|\.)?freq\w*"
)
_is_count = _like(r"counts?|freq|frequen\w+|frecuencia|anzahl|haufigkeit|effectifs?|tally")
# These may also name something that was measured, such as a weight.
_is_perhaps_probability = _like(r"p|pr|px|f\(\w\)|shares?|proportion|percent\w*|pct|%")
_is_perhaps_count = _like(r"n|f|number|times|occurrences|votes")
# Such as "Number of days", which beside a list of values are their counts.
may_count = _like(
    r"(?:number|no\.?|nr\.?|count|frequency)of.+|(?:num|anzahl|nombrede|numerode).+"
    r"|.+(?:count|frequency|observed)|(?:observed|howmany).*"
)
_is_occasion = _like(
    r"(?:year|month|week|day|date|quarter|period|trial|run|sample|customer|family|match|game)"
    r"(?:no\.?|number)?|\w*id|index|rownames"
)
_is_lower = _like(r"from|lower\w*|low|min")
_is_upper = _like(r"to|upper\w*|high|max")
_is_weight = _like(r"w|weights?")
_is_running = _like(r"cdf|cum\w*\.?\w*|pr?\(\w(?:≤|<=)\w\)")
names_values = _like(
    r"x|k|values?|wert|valeur|valor|outcomes?|labels?|category|data|results?|observations?"
)
_is_header = _like(
    r"names?|colou?rs?|type|kind|class|group|answers?|responses?|species|grades?|items?|choice"
    r"|country|city|fruit|animal|status|rating|day|month|sex|gender|face|side|word"
)
names_an_index = _like(
    r"|\w*id|idx|index|(?:s|sl|sr|serial|row|obs|case)?\.?(?:no|nr)\.?|row(?:names?|num\w*)?"
    r"|obs|unnamed:0|\.\.\.1"
)
names_remarks = _like(
    r"remarks?|notes?|comments?|description|bemerkung(?:en)?|readme|about|info\w*|cover|metadata"
    r"|contents|instructions"
)
UNIT = re.compile(r"\(.*\)|\[.*\]|[$€£¥%-]|°[CF]|[kcmµ]?[mgsl]|min|h|USD|EUR|units?|years|days")
_SUMMARIES = {
    "total": _like(r"(?:grand|sub)?totals?|sum|summe|gesamt|σ"),
    "mean": _like(r"(?:class|overall|sample)?(?:mean|average|avg)"),
    "median": _like(r"median"),
    "other": _like(r"sd|st\w*\.?dev\w*\.?|std|var|variance|m(?:in|ax)(?:imum)?|range|mode|count"),
}


def role(name: str, beside: str | None = None) -> str:
    """One of "probabilities", "counts", "weights", "running" and "".

    `beside` names the only other column, if there is only one.
    """
    if _is_running(name) or re.fullmatch(r"F\(\w\)", name):
        return "running"
    if _is_probability(name) or (beside is not None and _is_perhaps_probability(name)):
        return "probabilities"
    if _is_count(name) or (beside is not None and _is_perhaps_count(name)):
        return "counts"
    return "weights" if beside and names_values(beside) and _is_weight(name) else ""


def name_a_series(first: str, second: str) -> bool:
    """Whether they are like "Year" and "Number of storms", where the second is an observation."""
    weighs = plain(second).startswith("fre") or role(second, "") not in ("", "counts")
    return _is_occasion(first) and not weighs


def names_a_tail(name: str) -> bool:
    """Whether it is like "P(X > x)" or "P(X < x)", which are neither a pmf nor a cdf."""
    return bool(re.fullmatch(r"pr?\(\w(?:>=?|≥|<)\w\)", plain(name)))


def name_limits(lower: str, upper: str) -> bool:
    """Whether two columns are like "From" and "To"."""
    return _is_lower(lower) and _is_upper(upper)


def is_usual_header(name: str) -> bool:
    return names_values(name) or _is_header(name) or bool(role(name))


def summary_named(cell: str) -> str:
    """One of "total", "mean", "median", "other" and ""."""
    return next((kind for kind, fits in _SUMMARIES.items() if fits(cell)), "")

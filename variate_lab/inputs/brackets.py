"""Cutting typed text at marks that stand in no bracket."""

import re
from collections.abc import Iterator
from itertools import accumulate

from sampling.errors import InputError

OPENING, CLOSING = "([{", ")]}"
DOTS = "…"
_DOTS = re.compile(r"\.(?: ?\.)+|[⋯…]|···|\\[lc]?dots[bc]?")


def tidied(text: str) -> str:
    """The text with one spelling for dots, and plain brackets for LaTeX's."""
    return re.sub(r"\\(?:left|right)?(?=[{}])|\\(?:left|right)\b", "", _DOTS.sub(DOTS, text))


def _depths(text: str) -> list[int]:
    """How many brackets are open before each character, and at the end."""
    return list(accumulate(((c in OPENING) - (c in CLOSING) for c in text), initial=0))


def refuse_unpaired(text: str) -> None:
    """Raise an error that quotes the line in which a bracket has no partner."""
    depths = _depths(text)
    if depths[-1] > 0:
        place = max(i for i, depth in enumerate(depths) if depth == 0)
    elif depths[-1] < 0:
        place = depths.index(-1) - 1
    else:
        return
    if text[place] != "{" or "=" not in text[:place]:  # the brace before a formula's cases has none
        line = text[text.rfind("\n", 0, place) + 1 :].partition("\n")[0].strip()
        missing = "A closing" if depths[-1] > 0 else "An opening"
        raise InputError(f"{missing} bracket is missing in “{line[:60]}”.")


def refuse_thousands(text: str, *, too_many: bool) -> None:
    """In a list, a comma parts the items. Say so if there are `too_many`, or one starts with 0."""
    grouped = re.search(r"(?<![\d.])[1-9]\d{0,2}(?:,\d{3})+(?![\d])", text)
    if grouped and (too_many or ",0" in grouped[0]):
        raise InputError(
            f"Here a comma separates one number from the next, so write {grouped[0][:20]} as "
            f"{grouped[0][:20].replace(',', '')}."
        )


def outside(pattern: str, text: str) -> Iterator[re.Match[str]]:
    """The matches that begin in no bracket."""
    depths = _depths(text)
    return (match for match in re.finditer(pattern, text) if depths[match.start()] <= 0)


def split(pattern: str, text: str, *, keep: bool = False) -> list[str]:
    """The parts between such matches, with the matches among them if they are to be kept."""
    parts, start = [], 0
    for match in outside(pattern, text):
        parts += [text[start : match.start()], match[0]][: 1 + keep]
        start = match.end()
    return [*parts, text[start:]]


def inside(text: str) -> str | None:
    """What one pair of brackets holds, if that pair encloses the whole text."""
    text = text.strip()
    depths = _depths(text)
    enclosed = len(text) > 1 and depths[-1] == 0 and min(depths[1:-1]) > 0
    return text[1:-1] if enclosed else None

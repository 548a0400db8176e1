"""Setting aside what comes before a formula: f(x) =, P(X = k) =, ∝, lambda x:."""

import re

from sampling.inputs.formula.symbols import LAYOUT, canonical, plain
from sampling.inputs.formula.tree import FormulaError

_WORD = r"(?:\\[a-z]+\{\w+\}|\\?[^\W\d_]++\d?)(?:_\{[^{}]*\}|_\\?\w+)?"
_EQUALS = r"&? *+(?::?=(?![=<>])|∝|\\propto|~|<-)"
_INSIDE = r"\\?[(\[{](?P<inside>[^()\[\]\n]{1,40}?)\\?[)\]}]"
_LETTER = r"(?:[fFpPgGhqπ]|\\pi|\\?Pr|[Pp]rob|[pPcC][dDmM][fF]|density|\\[a-z]+\{\w+\})"
_FIRST = re.compile(rf"\s*+(?:{_WORD} *+(?:{_INSIDE})? *+)?{_EQUALS}")
_LATER = re.compile(rf"(?<![\w\\]){_LETTER}(?:_\{{\w+\}}|_\w)? *+{_INSIDE} *+{_EQUALS}")
_CODE = re.compile(
    r"\s*+(?:lambda +(\w+) *+:|function *+\((\w+)[^()]*\)|def +\w+\((\w+).*:\s*+return)"
)
_LABEL = re.compile(r"\s*+(?:pdf|cdf|pmf|density)\s*+:", re.IGNORECASE)
_NAMED = re.compile(
    r"\s*+(N|U|Normal|Unif(?:orm)?|Exponential|Beta|Gamma|Bin(?:omial)?|Pois(?:son)?|Geom(?:etric)?)"
    r"\s*+\([-0-9., ]*\)\s*+"
)
_POINT = re.compile(r"\s*+(?:\w\s*+=\s*+)?([-−]?[0-9.]+)\s*+")
_NAME = re.compile(r"\\?[^\W\d_]+(?:_?\d+)?")

PLACEHOLDER = "Ξ"  # stands for the variable until its name is known


def without_headings(typed: str) -> tuple[str, str | None]:
    """The text with its headings blanked out, and the variable that they name."""
    text = "".join(map(plain, typed))
    variables: list[str] = []

    def visible() -> str:
        return LAYOUT.sub(lambda match: " " * len(match[0]), text)

    def blank(match: re.Match[str]) -> str:
        inside, stand_in = match["inside"] or "", ""
        if point := _POINT.fullmatch(inside):  # P(X = 2) = 0.3 is a piece
            stand_in = f"{PLACEHOLDER}={point[1]}:"
        elif names := _NAME.findall(re.split(r"[;|,]|\\mid", inside)[0]):
            variables.append(canonical(names[-1]))
        kept = "".join(c if c == "\n" else " " for c in match[0])
        return text[: match.start()] + kept[len(stand_in) :] + stand_in + text[match.end() :]

    first = _FIRST.match(visible())
    if first and (first["inside"] or not re.match(r"[^\n<>]*:", text[first.end() :])):
        keeps_sign = first[0].strip() == "="  # which tells that it came from a spreadsheet
        text = text if keeps_sign else blank(first)
    for match in _LATER.finditer(visible()):
        text = blank(match)
    if code := _CODE.match(text):
        variables.append(canonical(code[code.lastindex or 1]))
        text = " " * code.end() + text[code.end() :]
    if label := _LABEL.match(text):
        text = " " * label.end() + text[label.end() :]
    if named := _NAMED.fullmatch(text):
        raise FormulaError(
            f"“{named[1]}” looks like the name of a distribution. Type its formula, or use a "
            "function of x such as dnorm(x, 0, 1), dgamma(x, 2, 1) or dpois(x, 3)."
        )
    opening = re.search(r"\\begin\{(?:[dr]?cases|array)", text)
    closing = re.search(r"\\end\{(?:[dr]?cases|array)\*?\}", text)
    outside = visible()[: opening.start()].replace("\\{", "") if opening else ""
    if outside.strip(" \n=") or (
        closing and re.match(r"\s*[-+*/^(\\]", visible()[closing.end() :])
    ):
        raise FormulaError("Cases must be the whole formula. Write the rest inside each case.")
    return text, variables[0] if variables else None

"""Setting aside what comes before a formula: f(x) =, P(X = k) =, ∝, lambda x:."""

import re

from variate_lab.inputs.formula.source import Source
from variate_lab.inputs.formula.symbols import LAYOUT, SUBSCRIPTS, canonical, plain
from variate_lab.inputs.formula.tokens import Token, padded, tokenize
from variate_lab.inputs.formula.tree import FormulaError

_WORD = r"(?:\\[a-z]+\{\w+\}|\\?[^\W\d_]++\d?)(?:_\{[^{}]*\}|_\\?\w+)?"
_EQUALS = r"&? *+(?::?=(?![=<>])|∝|\\propto|~|<-)"
_INSIDE = r"\\?[(\[{](?P<inside>[^()\[\]\n]{1,40}?)\\?[)\]}]"
_LETTER = r"(?:[fFpPgGhqπ]|\\pi|\\?Pr|[Pp]rob|[pPcC][dDmM][fF]|density|\\[a-z]+\{\w+\})"
_FIRST = re.compile(rf"\s*+(?:{_WORD} *+(?:{_INSIDE})? *+)?{_EQUALS}")
_LATER = re.compile(rf"(?<![\w\\]){_LETTER}(?:_\{{\w+\}}|_\w|[XYZTxyzt])? *+{_INSIDE} *+{_EQUALS}")
_CODE = re.compile(
    r"^\s*+(?:lambda +(\w+) *+:|function *+\((\w+)[^()]*\)|def +\w+\((\w+).*:\s*+return)"
)
_LABEL = re.compile(r"^\s*+(?:pdf|cdf|pmf|density)\s*+:", re.IGNORECASE)
_POINT = re.compile(
    r"\s*+(?:\w\s*+(?P<sign>=|<=|≤|\\leq?)\s*+)?(?P<at>[-−]?[0-9.]+(?:/[0-9]+)?)\s*+"
)
_SUBSCRIPTED = re.compile(
    r"(?<![\w\\])(?P<letter>[a-df-wA-WΑ-ω]|\\pi)(?:_?(?P<at>[0-9₀-₉]+)|_\{(?P<braced>-?[0-9]+)\}|_\{?[a-z]\}?|[ₖₙⱼᵢ])"
    rf" *+{_EQUALS}"
)
_PLACE = re.compile(  # the x₁ = 5 that goes with p₁ = 0.3
    r"(?<![\w\\])x_?\{?(?P<index>[0-9₀-₉]+)\}? *+= *+(?P<at>[-−]?[0-9.]+(?:/[0-9]+)?) *+(?:[,;]|$)",
    re.MULTILINE,
)
_CONSTANT = re.compile(  # "where k is a constant", "for some constant c"
    r"(?:\b(?:where|for|with|and) +)?(?:\b\w +is +a +(?:positive +)?constant\b"
    r"|\b(?:some|a) +(?:positive +)?constant +\w\b)"
)
_NAME = re.compile(r"\\?[^\W\d_]+(?:_?\d+)?")
_LOWERED = str.maketrans(SUBSCRIPTS, "0123456789")
_SO = "→"  # tells a point's colon from a typed one

PLACEHOLDER = "Ξ"  # stands for the variable until its name is known
Point = tuple[int, str]  # where a heading such as P(X = 2) = or p₂ = starts, and its value 2


def without_headings(typed: str, kind: str) -> tuple[str, str | None, list[Point]]:
    """The text with its headings blanked out, the variable that they name, and their points."""
    text = "".join(map(plain, typed))
    variables: list[str] = []
    points: list[Point] = []

    def visible() -> str:
        return padded(LAYOUT, text)

    def blanked(match: re.Match[str]) -> str:
        return text[: match.start()] + re.sub(".", " ", match[0]) + text[match.end() :]

    def blank(match: re.Match[str]) -> str:
        inside = match["inside"] or ""
        if point := _POINT.fullmatch(inside):
            _refuse_another_kind(point["sign"], kind)
            points.append((match.start(), point["at"]))
        elif kind == "cdf" and re.fullmatch(r" *[A-Z] *= *[a-z] *", inside):
            _refuse_another_kind("=", kind)
        elif re.fullmatch(r" *[xX] *, *[yY] *", inside):
            raise FormulaError(
                "This is a joint distribution, and only one variable can be sampled here. "
                "Type a marginal one, or a conditional one such as f(x | y)."
            )
        elif names := _NAME.findall(re.split(r"[;|,]|\\mid", inside)[0]):
            variables.append(canonical(names[-1]))
        return blanked(match)

    places = {canonical(match["index"]): match for match in _PLACE.finditer(visible())}
    headings = _subscripted(padded(_PLACE, visible()))
    for match in headings:
        if index := canonical(match["at"] or match["braced"] or ""):
            if places and index not in places:
                raise FormulaError(f"p{index} has no x{index} to go with it.")
            points.append((match.start(), places[index]["at"] if places else index))
        text = blanked(match)
    for match in places.values() if headings else ():
        text = blanked(match)
    first = None if points else _FIRST.match(visible())
    if first and (first["inside"] or not re.match(r"[^\n<>]*:", text[first.end() :])):
        keeps_sign = first[0].strip() == "="  # which tells that it came from a spreadsheet
        text = text if keeps_sign else blank(first)
    for match in _LATER.finditer(visible()):
        text = blank(match)
    text = padded(_CONSTANT, text)
    if code := _CODE.match(text):
        variables.append(canonical(code[code.lastindex or 1]))
    text = padded(_LABEL, padded(_CODE, text))
    opening = re.search(r"\\begin\{(?:[dr]?cases|array)", text)
    closing = re.search(r"\\end\{(?:[dr]?cases|array)\*?\}", text)
    outside = visible()[: opening.start()].replace("\\{", "") if opening else ""
    goes_on = closing and re.match(r"\s*[-+*/^(\\]", visible()[closing.end() :])
    if outside.strip(" \n=") or goes_on:
        raise FormulaError("Cases must be the whole formula. Write the rest inside each case.")
    return text, variables[0] if variables else None, sorted(points)


def _subscripted(text: str) -> list[re.Match[str]]:
    """The headings of p₁ = 1/3, p₂ = 2/3. After a formula, p1 = 0.3 sets a parameter instead."""
    found = list(_SUBSCRIPTED.finditer(text))
    found = [match for match in found if match["letter"] == found[0]["letter"]]
    if len(found) < 2 or text[: found[0].start()].strip(" \n{"):
        return []
    rest = re.sub(r"[_{}]", "", _SUBSCRIPTED.sub(" ", text)).translate(_LOWERED)
    if re.search(rf"{re.escape(found[0]['letter'])}[0-9]", rest):
        if not (found[0]["at"] or found[0]["braced"]):
            return []
        raise FormulaError("Give each probability by itself, as in p1 = c, p2 = 2c.")
    return found


def _refuse_another_kind(sign: str | None, kind: str) -> None:
    if sign == "=" and kind == "cdf":
        raise FormulaError(
            "P(X = …) gives one value's probability, so this is a mass function, not a cdf. "
            "Switch to “Mass function”."
        )
    if sign not in (None, "=") and kind != "cdf":
        raise FormulaError("P(X ≤ …) gives a height of the cdf. Switch to “Cdf”.")


def with_points(tokens: list[Token], points: list[Point], source: Source) -> list[Token]:
    """Start a line "x = 2:" for each point. In p₁ = p₂ = ¼, two points share one."""
    for start, at in points:
        before = [token for token in tokens if token.start < start]
        after = tokens[len(before) :]
        shared = bool(before) and before[-1].value == _SO
        if shared or (before and before[-1].kind in ("AND", "COMMA")):
            before.pop()
        parts = [
            ("OR", "or") if shared else ("LINE", "\n"),
            ("NAME", PLACEHOLDER),
            ("COMPARE", "=="),
            *(token[:2] for token in tokenize(source, at)),
            ("COLON", _SO),
        ]
        tokens = [*before, *(Token(*part, start, start) for part in parts), *after]
    return tokens

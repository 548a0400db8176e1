"""Slips that would pass for a parameter, a product or a range. Each stops with a question."""

import re
from collections.abc import Collection

from variate_lab.inputs.definitions.lines import RELATIONS, first_of, has
from variate_lab.inputs.formula.source import Source
from variate_lab.inputs.formula.symbols import SIGNS, canonical
from variate_lab.inputs.formula.tokens import Token, tokenize

_STATED = re.compile(r"(?<![\w\\])\\?([^\W\d_]\w*+) *+= *+[-−(]?[\d.]")
_LIKE_DIGITS = re.compile(r"[OolI]\d*")
_USUAL_FUNCTIONS = re.compile(r"[fgFGHuUQWδζψΨΘΛ].*|[IJKYLPTEijy][\d_].*")
_CONSTANTS = "abckABC"  # the usual ones

# What is typed, the problem with it, and what was probably meant.
_SLIPS = (
    (
        r"\b([a-zA-Z]) *+[=∈] *+\{?(\d++) *+[-–—] *+(\d++)\}?(?= *+(?:$|[,;)\n]))",
        "A dash is read as a minus sign, not as a range,",
        r"\1 = \2 to \3",
    ),
    (r"(?<=\d) ?x ?(?=10(?:\^|[⁻²³]))", "The letter x is not the sign for times,", " × "),
    (r"\b(sin|cos|tan|sech?)([2-4])(?=\()", "A power may have lost its ^", r"\1^\2"),
    (
        r"(?:(?<=<[a-z])|(?<=< [a-z])|(?<=<=[a-z])),(?=[1-9][\d.]*+ *+$)",
        "This comma stands where the range needs its upper end,",
        "<",
    ),
    (r"Π", "This is a capital letter, not the number π,", "π"),
    (r"(?:(?<=,\d)|(?<=, \d)) *+, *+(?:∞|inf\w*+|\\infty)? *+$", "The list breaks off", ", ..."),
    (r"(?<=[<≤]) *+00(?![\d.,])", "“00” is zero,", " ∞"),
    (r"(?<=\b[a-z] )[Eeε€](?= *+[(\[][^()\[\]]*,)", "This is not the sign for “in”,", "∈"),
    (
        r"(?:(?<=[\d)²³])|(?<=\b[a-z])) ++([(\[]\d++,\d++[)\]]) *+$",
        "This could be an interval or a decimal number,",
        r" on \1",
    ),
)


def valued_names(text: str, given: Collection[str]) -> set[str]:
    """The names that have values: those `given`, and those like the rate of "where rate = 2"."""
    stated = (name for name in _STATED.findall(text) if text.count(name) > 1)
    names = {*given, *(name for name in stated if name.lower() not in SIGNS)}
    # A letter with a subscript is a name already, and keeps its underscore.
    return {canonical(name) for name in names if not re.fullmatch(r"\w_\D.*", name)} - {"e", "π"}


def checked_tokens(source: Source, text: str) -> list[Token]:
    """The tokens of a definition or a support. `text` is the source without its headings."""
    tokens = tokenize(source, text)
    for pattern, problem, meant in _SLIPS:
        if slip := re.search(pattern, text):
            raise source.question(problem, slip.span(), slip.expand(meant))
    for i, token in enumerate(tokens):
        if token.value == "°" and i > 1 and tokens[i - 2].kind == "COMPARE":
            advice = "Give the range in radians, or write sin(x°) and give the range as a number."
            raise source.error("A range can't be in degrees,", token.start, advice)
        if token.kind == "NAME" and canonical(token.value) not in source.known:
            uses = [j for j, other in enumerate(tokens) if other[:2] == token[:2]]
            if all(_bracket_after(tokens, j) for j in uses):
                _refuse_an_unknown_function(source, token, _bracket_after(tokens, i))
            _refuse_a_letter_for_a_digit(source, tokens, i, once=len(uses) == 1)
            if len(uses) == 1:
                _refuse_a_unit(source, tokens, i)
    return tokens


def _kind(tokens: list[Token], i: int) -> str:
    return tokens[i].kind if 0 <= i < len(tokens) else ""


def _refuse_a_letter_for_a_digit(source: Source, tokens: list[Token], i: int, once: bool) -> None:
    """O is never a parameter unless it has a value. The l of e^(-lx) is, but not that of l - x."""
    token = tokens[i]
    if not _LIKE_DIGITS.fullmatch(token.value):
        return
    before, after = _kind(tokens, i - 1), _kind(tokens, i + 1)
    beside = {"", "COMMA", "LINE", "OPEN", "CLOSE", "SIGN", "DOTS", "FOR"}
    demand = before in beside and after == "COMPARE" and _kind(tokens, i + 2) == "NUMBER"  # l > 0
    ends = not demand and {before, after} & {*RELATIONS}
    term = before in beside and after in (*beside, "TIMES", "NUMBER")
    if token.value[0] in "Oo" or ends or (once and term):
        letter, digit = token.value[0], "0" if token.value[0] in "Oo" else "1"
        problem = f"“{letter}” is a letter, not the digit {digit},"
        advice = source.how_to_name(token.value)
        raise source.question(problem, (token.start, token.start + 1), digit, advice)


def _refuse_a_unit(source: Source, tokens: list[Token], i: int) -> None:
    """The h of 0 < t < 2 h would double the range."""
    token = tokens[i]
    ends_a_range = (_kind(tokens, i - 2), _kind(tokens, i - 1)) == ("COMPARE", "NUMBER")
    last = _kind(tokens, i + 1) in ("", "COMMA", "LINE")
    if ends_a_range and last and token.value in "smhdgL" and tokens[i - 1].end < token.start:
        advice = "Leave units out, or write * for a product."
        raise source.error(f"“{token.value}” looks like a unit,", token.start, advice)


def _bracket_after(tokens: list[Token], i: int) -> list[Token]:
    """What is in the bracket that follows a token, unless that is a range or a condition."""
    rest = tokens[i + 1 :]
    if not rest or rest[0].value != "(":
        return []
    inside = rest[1 : first_of(rest, "CLOSE")]
    return inside if not has(inside, *RELATIONS) else []


def _refuse_an_unknown_function(source: Source, name: Token, inside: list[Token]) -> None:
    """A letter before a bracket is a factor in k(1 - x), but not in H(x - 1), I_0(2x) or w(x)."""
    one_term = not has(inside[1:], "SIGN") and any(t.kind == "NAME" for t in inside)
    if _USUAL_FUNCTIONS.fullmatch(name.value) or (one_term and name.value[0] not in _CONSTANTS):
        typed = source.text[name.start : name.end]
        advice = f"Write the function out. If {typed} is a factor, put * before the bracket."
        raise source.error(f"“{typed}” is not a known function,", name.start, advice)

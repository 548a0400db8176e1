"""Marks whose meaning depends on their neighbours: bars, commas, brackets and spaces."""

import re

from variate_lab.inputs.formula.functions import FUNCTIONS, SHORTHANDS, signature
from variate_lab.inputs.formula.source import Source
from variate_lab.inputs.formula.tokens import ENDS, Token

_MOST_BRACKETS = 30

_PARTNERS = {"(": ")]", "[": "])", "{": "}", "⌊": "⌋", "⌈": "⌉", "|": "|"}
_STARTS = ("NUMBER", "NAME", "OPEN", "CALL", "BARE", "ROOT", "PAIR")


def settled(tokens: list[Token], source: Source) -> list[Token]:
    """The tokens of one expression, as the grammar takes them."""
    tokens = _decimal_commas(_brackets(tokens, source), source)
    _refuse_lost_powers(tokens, source)
    result: list[Token] = []
    for token, following in zip(tokens, [*tokens[1:], None], strict=True):
        ended = bool(result) and result[-1].kind in ENDS
        if token.value == "!" and not ended:
            token = token._replace(kind="NOT")
        elif token.value == "%" and following and following.kind in ("NUMBER", "NAME"):
            token = token._replace(kind="TIMES", value="mod")
        elif token.kind == "ROOT" and following and following.value == "[":
            token = token._replace(kind="PAIR", value="root")
        if ended and token.kind in _STARTS and token.start > result[-1].end:
            result.append(Token("GAP", " ", token.start, token.start))
        result.append(token)
    return result


def _brackets(tokens: list[Token], source: Source) -> list[Token]:
    """Check that brackets pair up, and tell whether each bar opens, closes or means "or"."""
    result: list[Token] = []
    opened: list[Token] = []
    for i, token in enumerate(tokens):
        if token.kind == "BAR":
            later = [other for other in tokens[i + 1 :] if other.kind == "BAR"]
            if result and result[-1].kind == "OR" and result[-1].end == token.start:
                continue  # the second bar of ||
            token = _bar(token, result, opened, later, source)
        if token.kind == "OPEN":
            opened.append(token)
            if len(opened) > _MOST_BRACKETS:
                raise source.error(f"Brackets go more than {_MOST_BRACKETS} deep", token.start)
        elif token.kind == "CLOSE":
            if not opened:
                raise source.error(f"This “{token.value}” closes nothing,", token.start)
            if token.value not in _PARTNERS[(opener := opened.pop()).value]:
                problem = f"“{opener.value}” is closed by “{token.value}”"
                raise source.error(problem, token.start)
        result.append(token)
    if opened:
        last = opened[-1]
        advice = f"Add a “{_PARTNERS[last.value][0]}”."
        raise source.error(f"The bracket “{last.value}” is never closed,", last.start, advice)
    return result


def _bar(
    bar: Token, before: list[Token], opened: list[Token], later: list[Token], source: Source
) -> Token:
    if not before or before[-1].kind not in ENDS:
        return bar._replace(kind="OPEN")
    if opened and opened[-1].value == "|":
        return bar._replace(kind="CLOSE")
    compared = any(token.kind == "COMPARE" for token in before)
    apart = source.text[bar.end : bar.end + 1] in " |" or before[-1].value == ")"
    if compared and (len(later) % 2 == 0 or (apart and later[0].start == bar.end)):
        source.note("“|” between two conditions was read as “or”.")
        return bar._replace(kind="OR")
    return bar._replace(kind="OPEN")


def _takes_a_list(before: Token) -> bool:
    """Whether commas part the items in a bracket that follows this token."""
    kind, word = before.kind, before.value
    if kind == "CALL" and word in SHORTHANDS:
        return len(signature(word)) > 1
    if kind == "CALL":
        return word not in FUNCTIONS or FUNCTIONS[word].arity > 1
    names_a_family = kind == "NAME" and word.isupper()  # N(0,1) is no product
    return names_a_family or kind in ("IN", "UNION") or word == "indicator"


def _decimal_commas(tokens: list[Token], source: Source) -> list[Token]:
    """Join 0,25 into one number, except in a list."""
    semicolons = any(token.value == ";" for token in tokens)
    result: list[Token] = []
    lists = [False]
    for token in tokens:
        if token.kind == "OPEN":
            nested = lists[-1] and result[-1].value == "{"
            lists.append(not semicolons and (nested or any(map(_takes_a_list, result[-1:]))))
        elif token.kind == "CLOSE":
            lists.pop()
        elif token.kind == "NUMBER" and len(result) > 1 and not lists[-1]:
            whole, comma = result[-2:]
            tight = comma.value == "," and whole.end == comma.start and comma.end == token.start
            if tight and whole.value.isdigit() and re.fullmatch(r"\d+([eE].*)?", token.value):
                del result[-2:]
                token = Token("NUMBER", _one_number(whole, token, source), whole.start, token.end)
        result.append(token)
    return result


def _one_number(whole: Token, rest: Token, source: Source) -> str:
    either = len(rest.value) == 3 and not whole.value.startswith("0")
    grouped = re.match(r"\d{1,3}(,\d{3}){2,}|\d{1,3},\d{3}\.", source.text[whole.start :])
    thousands = either and (rest.value == "000" or grouped)
    number = whole.value + ("" if thousands else ".") + rest.value
    if either and not thousands and rest.value.endswith("0"):
        problem = f"“{whole.value},{rest.value}” could be thousands or a decimal,"
        span, advice = (whole.start, rest.end), f"If not, write {number}."
        raise source.question(problem, span, whole.value + rest.value, advice)
    if either and not grouped:
        source.note(f"“{whole.value},{rest.value}” was read as {number}.")
    return number


def _refuse_lost_powers(tokens: list[Token], source: Source) -> None:
    """Pasting turns x² into x2, and nobody writes 2x that way round."""
    lost = []
    for i, token in enumerate(tokens[1:], 1):
        before, after = tokens[i - 1], tokens[i + 1 : i + 3]
        if token.kind != "NUMBER" or not token.value[0].isdigit():
            continue
        if any(other.kind == "PAIR" for other in tokens[max(i - 3, 0) : i]):
            continue
        if before.kind == "NUMBER" and before.value[0] in ".0123456789":
            exponent = i > 1 and tokens[i - 2].kind == "POWER" and before.end < token.start
            indicator = token.value == "1" and after and after[0].kind == "OPEN"
            if not (exponent or indicator or (after and after[0].kind == "POWER")):
                raise source.error("A sign is missing between two numbers", token.start)
        elif before.end == token.start and token.value.isdigit() and token.value != "1":
            raised = bool(after) and after[0].kind == "POWER"
            if (before.kind == "NAME" or before.value in (")", "e", "π")) and not raised:
                lost.append(token.start)
    if lost:
        meant = "".join(f"^{c}" if i in lost else c for i, c in enumerate(source.text))
        advice = f"Did you mean “{meant.strip()[:120]}”? For a product, write *."
        error = source.error("A power may have lost its ^", lost[0], advice)
        error.mend = "Put the powers back", meant
        raise error

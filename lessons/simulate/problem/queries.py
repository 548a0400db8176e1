"""Reading what is asked: a formula, P(A), P(A | B), E[g] or E[g | B]."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from lessons.simulate.problem.mends import MendableError
from lessons.simulate.problem.scope import STAND_IN, Scope
from sampling import InputError
from variate_lab.inputs.brackets import inside, outside, refuse_unpaired, split, tidied
from variate_lab.inputs.formula import Formula
from variate_lab.inputs.formula.expression import constant
from variate_lab.inputs.formula.printing import plain
from variate_lab.inputs.formula.tree import Node, joined, walk

_ASKING = re.compile(r"(?<![A-Za-z])(Pr|Prob|P|p|E|ℙ|𝔼|[Cc]ov|[Cc]orr?)\s*(?=[(\[{])")
_COMPARES = r"[<>=≤≥≠∈]|\bin\b|\\[lgn]eq?\b|\\in\b"
_ONE_BAR = "Use one “|” for “given”, and join events with “and” or “or”."
_EQUALS = re.compile(r"(?<![<>])=\s*(\d+)$")
_JOINS = {r"∩|\\cap\b": " and ", r"(?:∪|\\cup\b)(?!\s*[(\[][^<>=≤≥]*?[)\]])": " or "}


@dataclass(frozen=True)
class Query:
    """`asks` is "P", "E" or nothing. The texts are of the quantity, and of what is given."""

    asks: str
    quantity: str
    given: str


def read_query(text: str, scope: Scope) -> Query:
    text = re.sub(r"\\mathbb\{([PE])\}|\\(Pr)", r"\1\2", text)
    text, asks = re.sub(r"∣|\\mid\b", "|", tidied(text)).strip(), ""
    text = re.sub(r"\s*=?\s*\?$", "", text)
    refuse_unpaired(text)
    head = _ASKING.match(text)
    if head and head[1][0] in "PpEℙ𝔼" and (within := inside(text[head.end() :])) is not None:
        # A variable called P multiplies its bracket, unless that holds an event.
        event = head[1] == "P" and re.search(_COMPARES, within)
        if event or head[1] not in scope:
            text, asks = within, "E" if head[1] in "E𝔼" else "P"
    for word in (match[1] for match in _ASKING.finditer(text) if match[1] not in scope):
        raise InputError(
            "A covariance or correlation is beyond this page. Estimate E[XY], and then each mean."
            if word[0] in "Cc"
            else f"Arithmetic with {word}(…) is beyond this page. Ask for one probability or "
            "mean at a time, as in P(X > 1) or E[X^2]."
        )
    cut = next(outside(r"\bgiven\b(?:\s+that\b)?", text), None) or _given_bar(text, asks)
    if not cut:
        return Query(asks, text.strip(), "")
    before, after = text[: cut.start()].strip(), text[cut.end() :].strip()
    if cut[0] == "|" and not asks and re.search(_COMPARES, before):
        scope.note("“|” was read as “given”. For either of two events, write “or”.")
    if not after:
        raise InputError("Say what is given, as in P(X > 3 | X > 1).")
    return Query(asks, before, after)


def _given_bar(text: str, asks: str) -> re.Match[str] | None:
    """The bar that is in no |x|, and is not the "or" of NumPy's (X > 1) | (Y > 1)."""

    def paired(side: str) -> bool:
        pieces = side.split("|")
        values = all(piece.strip() and not re.search(_COMPARES, piece) for piece in pieces[1::2])
        return len(pieces) % 2 == 1 and values

    def fits(bar: re.Match[str]) -> bool:
        before, after = text[: bar.start()], text[bar.end() :]
        numpys = not asks and inside(before) and inside(after) and re.search(_COMPARES, before)
        whole = paired(before) and paired(after) and not re.match(_COMPARES, after.strip())
        opens = not before and not after.startswith(" ")  # an absolute value, never closed
        return whole and not numpys and not opens

    def likelihood(bar: re.Match[str]) -> tuple[bool, int]:
        return text[bar.start() - 1 : bar.end() + 1] == " | ", bar.start()

    return max(filter(fits, outside(r"(?<!\|)\|(?!\|)", text)), key=likelihood, default=None)


def read_quantity(text: str, scope: Scope, truths: Collection[str]) -> Formula:
    """A formula, in which commas between events mean "and". `truths` are 0-or-1 variables."""
    for sign, word in _JOINS.items():
        text = re.sub(sign, word, text)
    try:
        parts = [scope.read(part).tree for part in _listed(text)]
    except MendableError:
        raise
    except InputError:
        if any(any(outside(_COMPARES, piece)) for piece in text.split("|")[1:-1:2]):
            raise InputError(_ONE_BAR) from None
        raise
    formula = Formula(joined("and", parts))
    for node in walk(formula.tree):
        if "|" in text and node.op == "abs" and Formula(node.args[0]).is_condition:
            raise InputError(_ONE_BAR)
        if node.op == "and" and not re.search(r"and|&|,", text):
            _check_range(*node.args)
        for arg in map(Formula, node.args if node.op in ("and", "or", "not") else ()):
            if not is_event(arg, truths):
                shown = "A list's summary" if STAND_IN in plain(arg.tree) else plain(arg.tree)[:40]
                raise InputError(
                    f"{shown} alone is not true or false. Give each part its own comparison, "
                    "as in X > 1 or Y > 1."
                )
    if not scope.uses(formula.names) & {*scope.variables, "g"}:
        raise InputError(f"Nothing here is random. Use a variable, such as {scope.variables[0]}.")
    return formula


def _check_range(first: Node, second: Node) -> None:
    """A range between two numbers must hold something."""
    signs = first.op[0] + second.op[0]
    if signs not in ("<<", ">>") or first.args[1] != second.args[0]:
        return
    left, right = first.args[0], second.args[1]
    if left.names or right.names:
        return
    if (constant(right) - constant(left)) * (1 if signs == "<<" else -1) < 0:
        raise InputError(
            "No number is in this range. Check the order of its ends, or for two tails write "
            "X < -1 or X > 1."
        )


def is_event(formula: Formula, truths: Collection[str]) -> bool:
    """Whether it is a condition, a 0-or-1 variable, or a product of such."""
    tree = formula.tree
    if tree.op == "*":
        return all(is_event(Formula(arg), truths) for arg in tree.args)
    return formula.is_condition or (tree.op == "name" and tree.text in truths)


def _listed(text: str) -> list[str]:
    """The events between commas. One between digits is a decimal's, unless it parts two events."""
    start, *pieces = split(",", text)
    parts = [start]
    for piece in pieces:
        sides = (re.split(r"\b(?:and|or)\b|&", side) for side in (parts[-1], piece))
        events = all(any(outside(_COMPARES, s[i])) for s, i in zip(sides, (-1, 0), strict=True))
        decimal = parts[-1][-1:].isdigit() and piece[:1].isdigit()
        if re.search(_COMPARES, text) and (events or not decimal):
            parts.append(piece)
        elif (first := _EQUALS.search(parts[-1])) and (second := re.match(r"\d\d?\b", piece)):
            a, b = first[1], second[0]
            raise InputError(f"Is {a},{b} one number or two? Write = {a}.{b} or in {{{a}, {b}}}.")
        else:
            parts[-1] += f",{piece}"
    return parts

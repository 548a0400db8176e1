"""Writing a tree out in the few operations that are computed directly."""

from functools import cache

import numpy as np

from variate_lab.inputs.formula.functions import SHORTHANDS, signature
from variate_lab.inputs.formula.grammar import parse
from variate_lab.inputs.formula.source import Source
from variate_lab.inputs.formula.ties import DECISIONS, with_ties
from variate_lab.inputs.formula.tokens import tokenize
from variate_lab.inputs.formula.tree import (
    CONDITIONS,
    ONE,
    ZERO,
    E,
    Node,
    call,
    literal,
    rebuilt,
    substitute,
)
from variate_lab.inputs.formula.values import compute


def expanded(node: Node) -> Node:
    """The same formula without shorthands. A false indicator gives 0, even times an undefined."""
    if not node.args:
        return node
    args = [expanded(arg) for arg in node.args]
    if node.op in SHORTHANDS:
        defaults = {key: literal(value or 0) for key, value in signature(node.op).items()}
        given = defaults | dict(zip(defaults, args, strict=False))
        return _tidied(substitute(_meaning(node.op), given))
    if node.op == "^" and args[0] == E:
        return call("exp", args[1])
    if node.op in ("*", "/"):
        for i in (0, 1) if node.op == "*" else (0,):
            if gate := _gate(args[i]):
                args[i], condition = gate
                return call("cases", _tidied(expanded(rebuilt(node, args))), condition, ZERO)
    return _as_on_paper(rebuilt(node, args))


def _as_on_paper(node: Node) -> Node:
    """The node, or its value if it is a constant that rounding would decide: floor(100·0.29)."""
    if node.names or node.op not in DECISIONS:
        return node
    with np.errstate(all="ignore"):
        plain, right = (compute(tree, {}) for tree in (node, with_ties(node, {})[0]))
    if plain == right or np.isnan(right):
        return node
    return call("==", literal(right), ONE) if node.op in CONDITIONS else literal(right)


def _gate(node: Node) -> tuple[Node, Node] | None:
    """The value and the condition of a factor that is 0 unless the condition holds."""
    if node.op in CONDITIONS:
        return ONE, node
    if node.op == "cases" and len(node.args) == 3 and node.args[2] is ZERO:
        return node.args[0], node.args[1]
    return None


@cache
def _meaning(shorthand: str) -> Node:
    source = Source(SHORTHANDS[shorthand][1], tuple(signature(shorthand)), closed=True)
    return expanded(parse(tokenize(source), source))


def _tidied(node: Node) -> Node:
    """Drop what default arguments leave behind: x - 0, x/1, 1·x, a choice already made."""
    if not node.args:
        return node
    args = [_tidied(arg) for arg in node.args]
    if node.op == "cases" and len(args) == 3 and args[1].op == "number":
        return args[0] if args[1].value else args[2]
    if node.op in ("+", "-", "*", "/"):
        neutral = ZERO if node.op in "+-" else ONE
        if args[1] == neutral:
            return args[0]
        if args[0] == neutral and node.op in "+*":
            return args[1]
    return _as_on_paper(rebuilt(node, args))

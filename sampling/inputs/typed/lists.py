"""Turning a list such as k = 1, 2, …, n into an ordinary condition."""

import math

from sampling.inputs.formula.expression import constant
from sampling.inputs.formula.tree import ZERO, FormulaError, Node, call, joined, literal, rebuilt
from sampling.inputs.typed.clauses import DOTS

_MOST_MEMBERS = 80


def spelled_out(condition: Node) -> Node:
    if condition.op == "and":
        return rebuilt(condition, [spelled_out(arg) for arg in condition.args])
    if condition.op != "among":
        return condition
    x, *members = condition.args
    if DOTS not in members:
        return joined("or", [call("==", x, member) for member in members])
    if members[0] == DOTS:
        members = members[1:]
        if members[-1:] == [DOTS] and DOTS not in members[:-1]:  # …, -1, 0, 1, …
            return call(">", x, literal(-math.inf))
        raise FormulaError("Start the list with its least value, as in k = 0, 1, 2, …")
    first = members[: members.index(DOTS)]
    last = members[-1]
    step = _step(first)
    if step != round(step) or (not first[0].names and constant(first[0]) % 1):
        return _one_by_one(x, first[0], step, last)
    parts = [call("<=", first[0], x), *([] if last == DOTS else [call("<=", x, last)])]
    if step != 1:
        parts.append(call("==", call("mod", call("-", x, first[0]), literal(step)), ZERO))
    return joined("and", parts)


def _step(first: list[Node]) -> float:
    """The common difference. With letters, as in r, r + 1, …, it is found by trying a value."""
    values = [constant(member, dict.fromkeys(member.names, 7.0)) for member in first]
    if len(values) < 2 or len({member.names for member in first}) > 1:
        return 1.0
    step = values[1] - values[0]
    even = all(math.isclose(v, values[0] + i * step, abs_tol=1e-12) for i, v in enumerate(values))
    if not (0 < step < math.inf and even):
        raise FormulaError("The values before “…” must rise in equal steps, as in 1, 3, 5, …")
    return float(f"{step:.12g}")


def _one_by_one(x: Node, first: Node, step: float, last: Node) -> Node:
    count = math.inf
    if last != DOTS and not (first.names or last.names):
        count = (constant(last) - constant(first)) / step + 1.000001
    if not 1 <= count <= _MOST_MEMBERS + 1:
        raise FormulaError(
            f"A list of values that aren't whole numbers needs an end, within {_MOST_MEMBERS} "
            "values. Or write the formula for a whole number k."
        )
    values = (float(f"{constant(first) + i * step:.12g}") for i in range(int(count)))
    return joined("or", [call("==", x, literal(value)) for value in values])

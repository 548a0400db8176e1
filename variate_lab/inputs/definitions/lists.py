"""Turning a list such as k = 1, 2, …, n into an ordinary condition, or into a cdf's steps."""

import math

from variate_lab.inputs.definitions.clauses import DOTS
from variate_lab.inputs.formula import FormulaError
from variate_lab.inputs.formula.expression import constant
from variate_lab.inputs.formula.tree import ONE, ZERO, Node, call, joined, literal, name, substitute

_MOST_MEMBERS = 80


def spelled_out(condition: Node) -> Node:
    if condition.op == "and":
        return condition.with_args([spelled_out(arg) for arg in condition.args])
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


def conjuncts(condition: Node, op: str = "and") -> list[Node]:
    """The conditions that are joined by "and", or by another `op`."""
    if condition.op != op:
        return [condition]
    return [part for arg in condition.args for part in conjuncts(arg, op)]


def _points(condition: Node, x: str) -> list[Node]:
    """The values of x = 1 or x = 2, and none for any other kind of condition."""
    parts = conjuncts(spelled_out(condition), "or")
    named = all(p.op == "==" and p.args[0] == name(x) and x not in p.args[1].names for p in parts)
    return [part.args[1] for part in parts] if named else []


def list_in(condition: Node, x: str) -> Node | None:
    """The part of a condition that keeps x to separate values, if it has one."""
    for part in conjuncts(condition):
        if (part.op == "among" and part.args[0] == name(x)) or _points(part, x):
            return part
    return None


def as_steps(pieces: list[tuple[Node, Node]], x: str) -> list[tuple[Node, Node]]:
    """A cdf given at separate values keeps each height until the next. The top step comes first."""
    steps: list[tuple[Node, Node, Node]] = []  # where each starts, its height and its condition
    for value, where in pieces:
        listed = list_in(where, x)
        assert listed is not None
        others = [spelled_out(part) for part in conjuncts(where) if part is not listed]
        for start, at in [(p, p) for p in _points(listed, x)] or [_last_member(listed)]:
            tests = [call(">=", name(x), start), *(substitute(each, {x: at}) for each in others)]
            steps.append((start, substitute(value, {x: at}), joined("and", tests)))
    if any(start.names for start, _, _ in steps):
        steps.reverse()  # they are taken to be typed from left to right
    else:
        steps.sort(key=lambda step: -constant(step[0]))
    return [step[1:] for step in steps]


def _last_member(listed: Node) -> tuple[Node, Node]:
    """Where a list with dots starts, and its last member that is at most x."""
    x, *members = listed.args
    if members[0] == DOTS:
        return literal(-math.inf), call("floor", x)
    first, step = members[0], literal(_step(members[: members.index(DOTS)]))
    x = x if members[-1] == DOTS else call("min", x, members[-1])
    if step == ONE:
        return first, call("floor", x)
    count = call("floor", call("/", call("-", x, first), step))
    return first, call("+", first, call("*", step, count))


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

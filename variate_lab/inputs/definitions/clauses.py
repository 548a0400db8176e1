"""Parting a typed definition into values and the conditions under which they hold."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial

from variate_lab.inputs.definitions.heading import PLACEHOLDER
from variate_lab.inputs.definitions.lines import (
    RELATIONS,
    clauses_of,
    first_of,
    has,
    lines_of,
    starts_list,
)
from variate_lab.inputs.formula.grammar import parse
from variate_lab.inputs.formula.source import Source
from variate_lab.inputs.formula.tokens import Token
from variate_lab.inputs.formula.tree import ONE, ZERO, Node, call, literal, name

DOTS = Node("…")


@dataclass
class Piece:
    """A value with its conditions. One that holds `otherwise` has none on the variable."""

    value: Node | None = None
    conditions: list[Node] = field(default_factory=list)
    otherwise: bool = False


def _is_interval(clause: list[Token]) -> bool:
    closing = first_of(clause, "CLOSE")
    if clause[0].kind != "OPEN" or closing is None or not has(clause[1:closing], "COMMA"):
        return False
    return closing == len(clause) - 1 or clause[closing + 1].kind == "UNION"


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source, self.parse = source, partial(parse, source=source)

    def condition(self, clause: list[Token]) -> Node | None:
        """The condition that a clause states, or None if it is a value."""
        subject = clause[0]._replace(kind="NAME", value=PLACEHOLDER)
        if _is_interval(clause) or clause[0].kind == "SET":
            clause = [clause[0]._replace(kind="IN"), *clause]
        if clause[0].kind in ("IN", "BETWEEN"):
            clause = [subject, *clause]
        if has(clause, "IF") or (i := first_of(clause, *RELATIONS)) is None:
            return None
        before, kind, after = clause[:i], clause[i].kind, clause[i + 1 :]
        if (to := first_of(clause, "TO")) is not None:
            low = clause[i + 1 : to] if i < to else before
            return self._range(before if i < to else [subject], low, clause[to + 1 :])
        if kind == "BETWEEN" and (j := first_of(after, "AND")) is not None:
            return self._range(before, after[:j], after[j + 1 :])
        if kind == "IN" and after and (after[0].kind == "SET" or after[0].value in "RZN"):
            return self._in_set(self.parse(before), after)
        braced = bool(after) and (after[0].value, after[-1].value) == ("{", "}")
        if braced and clause[i].value in ("in", "=="):
            as_list = [subject, clause[i]._replace(value="=="), *after[1:-1]]
            first, *rest = clauses_of(as_list, False, True)
            return self.among(self.parse(before), [first[2:], *rest])
        return self.parse(clause)

    def among(self, subject: Node, members: list[list[Token]]) -> Node:
        listed = [DOTS if m and m[0].kind == "DOTS" else self.parse(m) for m in members]
        return call("among", subject, *listed)

    def _range(self, subject: list[Token], low: list[Token], high: list[Token]) -> Node:
        x = self.parse(subject)
        return call("and", call("<=", self.parse(low), x), call("<=", x, self.parse(high)))

    def _in_set(self, x: Node, tokens: list[Token]) -> Node:
        marks = {token.value for token in tokens[1:]}
        if tokens[0].value in "ℕN":
            if not marks:
                self.source.note("ℕ was read as 1, 2, 3, … To include 0, write 0, 1, 2, …")
            return call("among", x, ZERO if "0" in marks else ONE, DOTS)
        if "+" in marks:
            return call(">", x, ZERO)
        if marks:
            raise self.source.error("This set is not known,", tokens[0].start)
        if tokens[0].value in "ℤZ":
            return call("among", x, DOTS, literal(-1), ZERO, ONE, DOTS)
        return call("anywhere", x)

    def line(self, clauses: list[list[Token]]) -> Iterator[tuple[str, Node]]:
        """Each clause as a "value", a "condition" or "otherwise"."""
        while clauses:
            clause = clauses.pop(0)
            if clause[0].kind == "OTHERWISE":
                yield "otherwise", ZERO
            elif clause[0].kind == "ALL":
                if len(clause) > 2 and clause[1].kind != "SET":
                    clauses.insert(0, clause[1:])
                else:
                    yield "condition", call("anywhere", name(PLACEHOLDER))
            elif len(clause) == 2 and (clause[0].kind, clause[1].kind) == ("NAME", "SET"):
                yield "condition", self._in_set(self.parse(clause[:1]), clause[1:])  # k integer
            elif len(clause) == 1 and clause[0].kind == "NAME" and _is_range(clauses):
                equals = clause[0]._replace(kind="COMPARE", value="==")  # x from 0 to 1
                clauses[0] = [*clause, equals, *clauses[0]]
            elif starts_list(clause) and (members := _members(clause, clauses)):
                yield "condition", self.among(self.parse(clause[:1]), [clause[2:], *members])
            elif (condition := self.condition(clause)) is not None:
                yield "condition", condition
            else:
                yield "value", self.parse(clause)


def _is_range(clauses: list[list[Token]]) -> bool:
    if not clauses or clauses[0][0].kind == "NAME":
        return False
    return first_of(clauses[0], "TO") is not None and not has(clauses[0], "COMPARE")


def _members(first: list[Token], clauses: list[list[Token]]) -> list[list[Token]]:
    """Take from the clauses the rest of the list that "k = 1" starts."""
    count = 0
    while count < len(clauses) and not has(clauses[count], *RELATIONS, "OTHERWISE"):
        count += 1
    if count and count < len(clauses) and clauses[count - 1][0].kind != "DOTS":
        following = clauses[count][0]  # if it is another condition, the last value is its own
        count -= following.kind == "OTHERWISE" or following.value == first[0].value
    members = clauses[:count]
    del clauses[:count]
    return members


def pieces_of(tokens: list[Token], source: Source, lists: bool, led: bool = True) -> list[Piece]:
    """The pieces in order. `lists` allows k = 1,2,3, and `led` expects a value to come first."""
    reader, tabular = _Reader(source), "\\begin" in source.text or "\\\\" in source.text
    stream = [part for line in lines_of(tokens, tabular, lists, led) for part in reader.line(line)]
    if led and stream and stream[0][0] == "condition":  # if x < 1 then x
        waiting = 0
        for i, (kind, _) in enumerate(stream):
            if kind == "value":
                stream.insert(i - waiting, stream.pop(i))
            waiting = waiting + 1 if kind == "condition" else 0
    pieces = [Piece()]
    for kind, node in stream:
        last = pieces[-1]
        if kind == "condition":
            last.conditions.append(node)
        elif kind == "otherwise" and last.value is not None and not last.conditions:
            last.otherwise = True
        elif kind == "otherwise":
            pieces.append(Piece(otherwise=True))
        elif last.value is None and not last.conditions:
            last.value = node
        else:
            pieces.append(Piece(node))
    return pieces

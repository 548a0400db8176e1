"""Parting a typed definition into values and the conditions under which they hold."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from sampling.formula.grammar import parse
from sampling.formula.tokens import Source, Token
from sampling.formula.tree import ONE, ZERO, Node, call, name
from sampling.typed.heading import PLACEHOLDER

DOTS = Node("…")

_ENDS = ("NUMBER", "NAME", "CLOSE", "POSTFIX")
_RELATIONS = ("COMPARE", "IN", "BETWEEN", "TO")
_JOINS = ("SIGN", "TIMES", "POWER")


@dataclass
class Piece:
    """A value with its conditions. One that holds `otherwise` has none on the variable."""

    value: Node | None = None
    conditions: list[Node] = field(default_factory=list)
    otherwise: bool = False


def _outer(tokens: list[Token]) -> Iterator[tuple[int, Token]]:
    """The tokens outside all brackets, with their places in the list."""
    depth = 0
    for i, token in enumerate(tokens):
        depth -= token.kind == "CLOSE"
        if depth <= 0:
            yield i, token
        depth += token.kind == "OPEN"


def _first(tokens: list[Token], *kinds: str) -> int | None:
    return next((i for i, token in _outer(tokens) if token.kind in kinds), None)


def _unbraced(tokens: list[Token]) -> list[Token]:
    """Drop a large brace around the pieces, closed or not."""
    if tokens and tokens[0].value == "{":
        closing = _first(tokens, "CLOSE")
        if closing is None:
            return tokens[1:]
        parted = _first(tokens[1:-1], "COMMA", "COLON", "LINE", "IF", "FOR") is not None
        if closing == len(tokens) - 1 and parted:
            return tokens[1:-1]
    return tokens


def _lines(tokens: list[Token]) -> list[list[Token]]:
    """A line break ends a line unless it is inside brackets or beside an operator."""
    lines: list[list[Token]] = [[]]
    outer = dict(_outer(tokens))
    for i, token in enumerate(tokens):
        after = tokens[i + 1] if i + 1 < len(tokens) else token
        carried = (after.kind in _JOINS and after.value != "-") or tokens[i - 1].kind in _JOINS
        if i in outer and (token.value == ";" or (token.kind == "LINE" and not carried)):
            lines.append([])
        elif token.kind != "LINE":
            lines[-1].append(token)
    return [line for line in lines if line]


def _is_tight(tokens: list[Token], i: int) -> bool:
    """Whether a comma might be the one in 0,5."""
    if not 0 < i < len(tokens) - 1 or tokens[i].value != ",":
        return False
    before, comma, after = tokens[i - 1 : i + 2]
    touching = before.end == comma.start and comma.end == after.start
    return touching and before.value.isdigit() and after.value[0].isdigit()


def _starts_list(clause: list[Token]) -> bool:
    if len(clause) < 3 or clause[0].kind != "NAME":
        return False
    return clause[1].value == "==" or (clause[1].kind == "IN" and clause[2].kind == "NUMBER")


def _clauses(line: list[Token], tabular: bool, lists: bool) -> list[list[Token]]:
    """Cut a line at its commas and at words such as "for"."""
    clauses: list[list[Token]] = [[]]
    outer = dict(_outer(line))
    listing = False
    for i, token in enumerate(line):
        clause, rest = clauses[-1], line[i + 1 :]
        kind = token.kind if i in outer else ""
        listing = listing or (lists and _starts_list(clause) and clause[0].value not in "pqλθμ")
        if kind in ("", *_ENDS, *_JOINS, "OPEN", "COMPARE"):
            clause.append(token)
            continue
        related = _first(clause, *_RELATIONS) is not None
        ahead = rest[: _first(rest, "COMMA", "FOR", "IF", "OTHERWISE", "ELSE")]
        if kind == "IF" and (j := _first(rest, "ELSE", "COMMA", "IF")) is not None and clause:
            kind = "" if rest[j].kind == "ELSE" and rest[j + 1 :] else kind
        if kind == "ELSE" and rest and rest[0].kind == "IF":
            clauses.append([])
        elif kind == "OTHERWISE" or (kind == "ELSE" and _first(clause, "IF") is None):
            clauses += [[token._replace(kind="OTHERWISE")], []]
        elif kind == "DOTS" or (kind == "COLON" and listing and len(clauses) > 1):
            clauses += [[token._replace(kind="DOTS")], []]
        elif kind == "COMMA" and _is_tight(line, i) and not listing:
            if len(clauses) == 1 and not related and _first(ahead, "COMPARE") is not None:
                clauses.append([])
            else:
                clause.append(token)
        elif (
            kind in ("COMMA", "FOR", "IF", "THEN", "COLON")
            or (kind == "AND" and token.value == "&" and tabular and not related)
            or (kind == "AND" and token.value == "and" and _first(clause, "BETWEEN", "IF") is None)
            or (kind == "OR" and _starts_list(clause) and _first(ahead, "COMPARE") is None)
        ) and not (kind == "AND" and related and _first(line, "OR") is not None):
            clauses.append([])
        elif kind in ("IN", "BETWEEN") and not related and len(clause) > 1:
            clauses.append([token])
        else:
            clause.append(token)
    return [clause for clause in clauses if clause]


def _parted_at_space(clause: list[Token]) -> list[list[Token]]:
    """Part "2x   0 < x < 1", as it comes when pasted from a page."""
    relation = _first(clause, "COMPARE", "IN")
    if relation is None or _first(clause, "IF") is not None:
        return [clause]
    for i, token in reversed(list(_outer(clause[:relation]))):
        signed = token.value == "-" and clause[i + 1].start == token.end
        starts = token.kind in ("NUMBER", "NAME", "BAR") or signed
        if i and starts and clause[i - 1].kind in _ENDS and clause[i - 1].end < token.start:
            return [clause[:i], clause[i:]]
    return [clause]


def _is_interval(clause: list[Token]) -> bool:
    closing = _first(clause, "CLOSE")
    if clause[0].kind != "OPEN" or closing is None or _first(clause[1:closing], "COMMA") is None:
        return False
    return closing == len(clause) - 1 or clause[closing + 1].kind == "UNION"


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source

    def condition(self, clause: list[Token]) -> Node | None:
        """The condition that a clause states, or None if it is a value."""
        subject = clause[0]._replace(kind="NAME", value=PLACEHOLDER)
        if _is_interval(clause) or clause[0].kind == "SET":
            clause = [clause[0]._replace(kind="IN"), *clause]
        if clause[0].kind in ("IN", "BETWEEN"):
            clause = [subject, *clause]
        if _first(clause, "IF") is not None or (i := _first(clause, *_RELATIONS)) is None:
            return None
        before, kind, after = clause[:i], clause[i].kind, clause[i + 1 :]
        if (to := _first(clause, "TO")) is not None:
            low = clause[i + 1 : to] if i < to else before
            return self._range(before if i < to else [subject], low, clause[to + 1 :])
        if kind == "BETWEEN" and (j := _first(after, "AND")) is not None:
            return self._range(before, after[:j], after[j + 1 :])
        if kind == "IN" and after and (after[0].kind == "SET" or after[0].value in "RZN"):
            return self._in_set(self.parse(before), after)
        if kind == "IN" and after and after[0].value == "{" and after[-1].value == "}":
            members = _clauses([subject, clause[i]._replace(value="=="), *after[1:-1]], False, True)
            members[0] = members[0][2:]
            return self.among(self.parse(before), members)
        return self.parse(clause)

    def parse(self, tokens: list[Token]) -> Node:
        return parse(tokens, self.source)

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
            elif _starts_list(clause) and (members := _members(clause, clauses)):
                yield "condition", self.among(self.parse(clause[:1]), [clause[2:], *members])
            elif (condition := self.condition(clause)) is not None:
                yield "condition", condition
            else:
                yield "value", self.parse(clause)


def _is_range(clauses: list[list[Token]]) -> bool:
    if not clauses or clauses[0][0].kind == "NAME":
        return False
    return _first(clauses[0], "TO") is not None and _first(clauses[0], "COMPARE") is None


def _members(first: list[Token], clauses: list[list[Token]]) -> list[list[Token]]:
    """Take from the clauses the rest of the list that "k = 1" starts."""
    count = 0
    while count < len(clauses) and _first(clauses[count], *_RELATIONS, "OTHERWISE") is None:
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
    stream: list[tuple[str, Node]] = []
    for line in _lines(_unbraced(tokens)):
        line = _without_asides(line) if led else line
        clauses = _clauses(line, tabular, lists)
        before = line[: _first(line, "COLON") or 0]
        point = lists and _is_number(before) and _first(line, "COMPARE") is None
        related = _first(before, "COMPARE") is not None and _first(before, "COMMA", "FOR") is None
        if led and (point or related):
            clauses = _values_first(line, lists)
        elif led and clauses and line[0].kind not in ("IF", "FOR"):
            clauses[:1] = _parted_at_space(clauses[0])
        stream += reader.line(clauses)
    return _grouped(stream, led)


def _is_number(tokens: list[Token]) -> bool:
    return [token.kind for token in tokens] in (["NUMBER"], ["SIGN", "NUMBER"])


def _without_asides(line: list[Token]) -> list[Token]:
    """In "1 - x/2 (0 < x < 2)", the last bracket speaks of all that comes before it."""
    openings = [i for i, token in _outer(line) if token.value == "("]
    if not openings or line[-1].value != ")" or not (i := openings[-1]):
        return line
    inside = line[i + 1 : -1]
    apart = line[i - 1].kind in _ENDS and line[i - 1].end < line[i].start
    alone = _first(line[i:], "CLOSE") == len(inside) + 1
    ranged = _first(inside, "COMPARE", "IN") is not None and _first(inside, "ELSE") is None
    first = not any(token.kind == "COMPARE" for token in line[:i])
    if apart and alone and ((ranged and first) or _first(inside, "OTHERWISE") is not None):
        return [*line[:i], line[i]._replace(kind="COMMA", value=", "), *inside]
    return line


def _values_first(line: list[Token], lists: bool) -> list[list[Token]]:
    """Turn "x < 1: x, x < 2: 2 - x" round."""
    clauses: list[list[Token]] = []
    while (colon := _first(line, "COLON")) is not None:
        rest = line[colon + 1 :]
        commas = (i for i, t in _outer(rest) if t.kind == "COMMA" and not _is_tight(rest, i))
        end = next(commas, len(rest))
        where = line[:colon]
        if _is_number(where):  # 1: 0.2
            subject = where[0]._replace(kind="NAME", value=PLACEHOLDER)
            where = [subject, subject._replace(kind="COMPARE", value="=="), *where]
        clauses += [rest[:end], *_clauses(where, False, lists)]
        line = rest[end + 1 :]
    if line:
        clauses += [[line[0]._replace(kind="OTHERWISE")], line]
    return [clause for clause in clauses if clause]


def _grouped(stream: list[tuple[str, Node]], led: bool) -> list[Piece]:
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

"""Cutting the tokens of a definition into lines, and each line into clauses."""

from collections.abc import Iterator

from sampling.inputs.formula.tokens import Token
from sampling.inputs.typed.heading import PLACEHOLDER

_ENDS = ("NUMBER", "NAME", "CLOSE", "POSTFIX")
RELATIONS = ("COMPARE", "IN", "BETWEEN", "TO")
_JOINS = ("SIGN", "TIMES", "POWER")


def _outer(tokens: list[Token]) -> Iterator[tuple[int, Token]]:
    """The tokens outside all brackets, with their places in the list."""
    depth = 0
    for i, token in enumerate(tokens):
        depth -= token.kind == "CLOSE"
        if depth <= 0:
            yield i, token
        depth += token.kind == "OPEN"


def first_of(tokens: list[Token], *kinds: str) -> int | None:
    return next((i for i, token in _outer(tokens) if token.kind in kinds), None)


def _unbraced(tokens: list[Token]) -> list[Token]:
    """Drop a large brace around the pieces, closed or not."""
    if tokens and tokens[0].value == "{":
        closing = first_of(tokens, "CLOSE")
        if closing is None:
            return tokens[1:]
        parted = first_of(tokens[1:-1], "COMMA", "COLON", "LINE", "IF", "FOR") is not None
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


def starts_list(clause: list[Token]) -> bool:
    if len(clause) < 3 or clause[0].kind != "NAME":
        return False
    return clause[1].value == "==" or (clause[1].kind == "IN" and clause[2].kind == "NUMBER")


def clauses_of(line: list[Token], tabular: bool, lists: bool) -> list[list[Token]]:
    """Cut a line at its commas and at words such as "for"."""
    clauses: list[list[Token]] = [[]]
    outer = dict(_outer(line))
    listing = False
    for i, token in enumerate(line):
        clause, rest = clauses[-1], line[i + 1 :]
        kind = token.kind if i in outer else ""
        listing = listing or (lists and starts_list(clause) and clause[0].value not in "pqλθμ")
        if kind in ("", *_ENDS, *_JOINS, "OPEN", "COMPARE"):
            clause.append(token)
            continue
        related = first_of(clause, *RELATIONS) is not None
        ahead = rest[: first_of(rest, "COMMA", "FOR", "IF", "OTHERWISE", "ELSE")]
        if kind == "IF" and (j := first_of(rest, "ELSE", "COMMA", "IF")) is not None and clause:
            kind = "" if rest[j].kind == "ELSE" and rest[j + 1 :] else kind
        if kind == "ELSE" and rest and rest[0].kind == "IF":
            clauses.append([])
        elif kind == "OTHERWISE" or (kind == "ELSE" and first_of(clause, "IF") is None):
            clauses += [[token._replace(kind="OTHERWISE")], []]
        elif kind == "DOTS" or (kind == "COLON" and listing and len(clauses) > 1):
            clauses += [[token._replace(kind="DOTS")], []]
        elif kind == "COMMA" and _is_tight(line, i) and not listing:
            if len(clauses) == 1 and not related and first_of(ahead, "COMPARE") is not None:
                clauses.append([])
            else:
                clause.append(token)
        elif (
            kind in ("COMMA", "FOR", "IF", "THEN", "COLON")
            or (kind == "AND" and token.value == "&" and tabular and not related)
            or (
                kind == "AND" and token.value == "and" and first_of(clause, "BETWEEN", "IF") is None
            )
            or (kind == "OR" and starts_list(clause) and first_of(ahead, "COMPARE") is None)
        ) and not (kind == "AND" and related and first_of(line, "OR") is not None):
            clauses.append([])
        elif kind in ("IN", "BETWEEN") and not related and len(clause) > 1:
            clauses.append([token])
        else:
            clause.append(token)
    return [clause for clause in clauses if clause]


def _parted_at_space(clause: list[Token]) -> list[list[Token]]:
    """Part "2x   0 < x < 1", as it comes when pasted from a page."""
    relation = first_of(clause, "COMPARE", "IN")
    if relation is None or first_of(clause, "IF") is not None:
        return [clause]
    for i, token in reversed(list(_outer(clause[:relation]))):
        signed = token.value == "-" and clause[i + 1].start == token.end
        starts = token.kind in ("NUMBER", "NAME", "BAR") or signed
        if i and starts and clause[i - 1].kind in _ENDS and clause[i - 1].end < token.start:
            return [clause[:i], clause[i:]]
    return [clause]


def _is_number(tokens: list[Token]) -> bool:
    return [token.kind for token in tokens] in (["NUMBER"], ["SIGN", "NUMBER"])


def _without_asides(line: list[Token]) -> list[Token]:
    """In "1 - x/2 (0 < x < 2)", the last bracket speaks of all that comes before it."""
    openings = [i for i, token in _outer(line) if token.value == "("]
    if not openings or line[-1].value != ")" or not (i := openings[-1]):
        return line
    inside = line[i + 1 : -1]
    apart = line[i - 1].kind in _ENDS and line[i - 1].end < line[i].start
    alone = first_of(line[i:], "CLOSE") == len(inside) + 1
    ranged = first_of(inside, "COMPARE", "IN") is not None and first_of(inside, "ELSE") is None
    first = not any(token.kind == "COMPARE" for token in line[:i])
    if apart and alone and ((ranged and first) or first_of(inside, "OTHERWISE") is not None):
        return [*line[:i], line[i]._replace(kind="COMMA", value=", "), *inside]
    return line


def _values_first(line: list[Token], lists: bool) -> list[list[Token]]:
    """Turn "x < 1: x, x < 2: 2 - x" round."""
    clauses: list[list[Token]] = []
    while (colon := first_of(line, "COLON")) is not None:
        rest = line[colon + 1 :]
        commas = (i for i, t in _outer(rest) if t.kind == "COMMA" and not _is_tight(rest, i))
        end = next(commas, len(rest))
        where = line[:colon]
        if _is_number(where):  # 1: 0.2
            subject = where[0]._replace(kind="NAME", value=PLACEHOLDER)
            where = [subject, subject._replace(kind="COMPARE", value="=="), *where]
        clauses += [rest[:end], *clauses_of(where, False, lists)]
        line = rest[end + 1 :]
    if line:
        clauses += [[line[0]._replace(kind="OTHERWISE")], line]
    return [clause for clause in clauses if clause]


def lines_of(
    tokens: list[Token], tabular: bool, lists: bool, led: bool
) -> Iterator[list[list[Token]]]:
    """Each line's clauses. In `tabular` LaTeX, & parts them; `led` lines start with a value."""
    for whole in _lines(_unbraced(tokens)):
        line = _without_asides(whole) if led else whole
        before = line[: first_of(line, "COLON") or 0]
        point = lists and _is_number(before) and first_of(line, "COMPARE") is None
        related = (
            first_of(before, "COMPARE") is not None and first_of(before, "COMMA", "FOR") is None
        )
        if led and (point or related):
            yield _values_first(line, lists)
            continue
        clauses = clauses_of(line, tabular, lists)
        if led and clauses and line[0].kind not in ("IF", "FOR"):
            clauses[:1] = _parted_at_space(clauses[0])
        yield clauses

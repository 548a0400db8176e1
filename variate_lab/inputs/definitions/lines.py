"""Cutting the tokens of a definition into lines, and each line into clauses."""

from collections.abc import Iterator

from variate_lab.inputs.definitions.heading import PLACEHOLDER
from variate_lab.inputs.formula.tokens import ENDS, Token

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


def has(tokens: list[Token], *kinds: str) -> bool:
    return first_of(tokens, *kinds) is not None


def _unbraced(tokens: list[Token]) -> list[Token]:
    """Drop a large brace around the pieces, closed or not."""
    if tokens and tokens[0].value == "{":
        closing = first_of(tokens, "CLOSE")
        if closing is None:
            return tokens[1:]
        parted = has(tokens[1:-1], "COMMA", "COLON", "LINE", "IF", "FOR")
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


def _is_list(letter: str, line: list[Token], i: int, expected: bool) -> bool:
    """Whether the comma at i parts a list, as in k = 1,2,3, and is not the one in a = 0,5."""
    if letter in "pqλθμ":
        return False
    goes_on = _is_tight(line, i + 2) or any(token.kind == "DOTS" for token in line[i + 2 : i + 4])
    return expected or letter == "x" or (_is_tight(line, i) and goes_on)


def clauses_of(line: list[Token], tabular: bool, lists: bool) -> list[list[Token]]:
    """Cut a line at its commas and at words such as "for"."""
    clauses: list[list[Token]] = [[]]
    outer = dict(_outer(line))
    listing = False
    for i, token in enumerate(line):
        clause, rest = clauses[-1], line[i + 1 :]
        kind = token.kind if i in outer else ""
        listing = listing or (starts_list(clause) and _is_list(clause[0].value, line, i, lists))
        if kind in ("", *ENDS, *_JOINS, "OPEN", "COMPARE"):
            clause.append(token)
            continue
        related = has(clause, *RELATIONS)
        ahead = rest[: first_of(rest, "COMMA", "FOR", "IF", "OTHERWISE", "ELSE")]
        if kind == "IF" and (j := first_of(rest, "ELSE", "COMMA", "IF")) is not None and clause:
            kind = "" if rest[j].kind == "ELSE" and rest[j + 1 :] else kind
        if kind == "ELSE" and rest and rest[0].kind == "IF":
            clauses.append([])
        elif kind == "OTHERWISE" or (kind == "ELSE" and not has(clause, "IF")):
            clauses += [[token._replace(kind="OTHERWISE")], []]
        elif kind == "DOTS" or (kind == "COLON" and listing and len(clauses) > 1):
            clauses += [[token._replace(kind="DOTS")], []]
        elif kind == "COMMA" and _is_tight(line, i) and not listing:
            if len(clauses) == 1 and not related and has(ahead, "COMPARE"):
                clauses.append([])
            else:
                clause.append(token)
        elif kind == "AND" and related and has(line, "OR"):
            clause.append(token)
        elif (
            kind in ("COMMA", "FOR", "IF", "THEN", "COLON")
            or (kind == "AND" and token.value == "&" and tabular and not related)
            or (kind == "AND" and token.value == "and" and not has(clause, "BETWEEN", "IF"))
            or (kind == "OR" and (listing or starts_list(clause)) and not has(ahead, "COMPARE"))
        ):
            clauses.append([])
        elif kind in ("IN", "BETWEEN") and not related and len(clause) > 1:
            clauses.append([token])
        else:
            clause.append(token)
    return [clause for clause in clauses if clause]


def _parted_at_space(clause: list[Token]) -> list[list[Token]]:
    """Part "2x   0 < x < 1", as it comes when pasted from a page."""
    relation = first_of(clause, "COMPARE", "IN")
    if relation is None or has(clause, "IF"):
        return [clause]
    for i, token in reversed(list(_outer(clause[:relation]))):
        signed = token.value == "-" and clause[i + 1].start == token.end
        starts = token.kind in ("NUMBER", "NAME", "BAR") or signed
        if i and starts and clause[i - 1].kind in ENDS and clause[i - 1].end < token.start:
            return [clause[:i], clause[i:]]
    return [clause]


def _is_number(tokens: list[Token]) -> bool:
    return [token.kind for token in tokens] in (["NUMBER"], ["SIGN", "NUMBER"])


def _without_asides(line: list[Token], led: bool) -> list[Token]:
    """Drop the brackets around a range, as in "3x^2, (0 < x < 1)" and "1 - x/2 (0 < x < 2)"."""
    marks = [i for i, token in _outer(line) if token.kind in ("OPEN", "CLOSE")]
    for i, j in reversed(list(zip(marks[::2], marks[1::2], strict=False))):
        before, inside, after = line[:i], line[i + 1 : j], line[j + 1 :]
        ranged = has(inside, "COMPARE", "IN", "BETWEEN", "TO", "OTHERWISE")
        closes = not after or after[0].kind == "COMMA"
        if not (ranged and closes and line[i].value in "([{") or has(inside, "ELSE"):
            continue
        if before and before[-1].kind in ("COMMA", "FOR", "IF"):
            line = [*before, *inside, *after]
        elif not before:
            line = line if led or after else inside
        elif line[i].value == "(" and _is_aside(before, line[i], inside):
            line = [*before, line[i]._replace(kind="COMMA", value=", "), *inside, *after]
    return line


def _is_aside(before: list[Token], opening: Token, inside: list[Token]) -> bool:
    """Whether a bracket speaks of all that comes before it, and is not one more factor."""
    if before[-1].kind not in ENDS or before[-1].end == opening.start:
        return False
    commas = [i for i, token in _outer(before) if token.kind in ("COMMA", "FOR")]
    clause = before[commas[-1] + 1 :] if commas else before
    after_a_range = bool(commas) and has(clause, *RELATIONS)
    plain = not any(token.kind == "COMPARE" for token in clause)
    return after_a_range or plain or has(inside, "OTHERWISE")


def _values_first(line: list[Token], lists: bool) -> Iterator[list[list[Token]]]:
    """Turn "x < 1: x, x < 2: 2 - x" round, into a line for each piece."""
    while (colon := first_of(line, "COLON")) is not None:
        rest = line[colon + 1 :]
        commas = (i for i, t in _outer(rest) if t.kind == "COMMA" and not _is_tight(rest, i))
        end = next(commas, len(rest))
        where = line[:colon]
        if _is_number(where):  # 1: 0.2
            subject = where[0]._replace(kind="NAME", value=PLACEHOLDER)
            where = [subject, subject._replace(kind="COMPARE", value="=="), *where]
        yield [clause for clause in (rest[:end], *clauses_of(where, False, lists)) if clause]
        line = rest[end + 1 :]
    if line and not has(line, *RELATIONS, "OTHERWISE"):
        yield [[line[0]._replace(kind="OTHERWISE")], line]
    else:
        yield clauses_of(line, False, lists)


def lines_of(
    tokens: list[Token], tabular: bool, lists: bool, led: bool
) -> Iterator[list[list[Token]]]:
    """Each line's clauses. In `tabular` LaTeX, & parts them; `led` lines start with a value."""
    for i, whole in enumerate(_lines(_unbraced(tokens))):
        line = _without_asides(whole, led and not i)
        before = line[: first_of(line, "COLON") or 0]
        point = _is_number(before) and not has(line, "COMPARE")
        related = has(before, "COMPARE") and not has(before, "COMMA", "FOR")
        if led and (point or related):
            yield from _values_first(line, lists)
            continue
        clauses = clauses_of(line, tabular, lists)
        if led and clauses and line[0].kind not in ("IF", "FOR"):
            clauses[:1] = _parted_at_space(clauses[0])
        yield clauses

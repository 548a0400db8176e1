"""How a typed distribution is read: its variable, its pieces, its support and its parameters."""

import math
import re
from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Real
from typing import Any, Literal

from sampling.distributions.parameters import Parameter
from sampling.errors import InputError
from variate_lab.inputs.definitions.clauses import DOTS, Piece, pieces_of
from variate_lab.inputs.definitions.families import written_out
from variate_lab.inputs.definitions.heading import PLACEHOLDER, with_points, without_headings
from variate_lab.inputs.definitions.lists import as_steps, conjuncts, list_in, spelled_out
from variate_lab.inputs.definitions.sliders import slider
from variate_lab.inputs.definitions.slips import checked_tokens, valued_names
from variate_lab.inputs.formula import latex, tree
from variate_lab.inputs.formula.expression import Formula, constant
from variate_lab.inputs.formula.grammar import parse
from variate_lab.inputs.formula.printing import plain
from variate_lab.inputs.formula.source import Source
from variate_lab.inputs.formula.symbols import canonical
from variate_lab.inputs.formula.tokens import check_length
from variate_lab.inputs.formula.tree import ONE, ZERO, FormulaError, Node, call, joined, literal

Kind = Literal["pdf", "cdf", "pmf"]
Support = str | Iterable[float | str | None] | None

MOST_PARAMETERS = 8
UNDEFINED = literal(math.nan)

_USUAL = {"pdf": "xXtyzuwvrsTYZ", "cdf": "xXtyzuwvrsTYZ", "pmf": "xkXnyjimrKN"}
_ONLY_VARIABLES = "xXtyzTYZ"


@dataclass(frozen=True)
class Definition:
    """A definition that has been read, before its parameters have values."""

    kind: Kind
    variable: str
    pieces: tuple[tuple[Node, Node], ...]  # each a value and where it holds
    otherwise: Node | None
    within: Node | None  # the support, if it was given apart
    demands: tuple[Node, ...]  # conditions on the parameters alone
    stated: tuple[tuple[str, float], ...]  # values given in the text, as in "where λ = 2"
    notes: tuple[str, ...]
    fitted: tuple[Parameter, ...] = ()  # replace the guesses that don't give a distribution
    constants: tuple[str, ...] = ()  # the parameters that a total of 1 decides

    @cached_property
    def rows(self) -> list[tuple[Node, Node]]:
        """The pieces, each also kept to the support."""
        if self.within is None:
            return list(self.pieces)
        rows = [(value, call("and", where, self.within)) for value, where in self.pieces]
        return rows if self.otherwise is None else [*rows, (self.otherwise, self.within)]

    @cached_property
    def is_listed(self) -> bool:
        """Whether it is given at separate values, such as k = 1, 2, …, and is flat between."""
        x = self.variable
        others = [value for value, where in self.rows if list_in(where, x) is None]
        flat = all(x not in v.names if self.kind == "cdf" else v.equals(0) for v in others)
        return flat and len(others) < len(self.rows)

    @cached_property
    def formula(self) -> Formula:
        """All of it as one expression. Outside the pieces it is 0, or undefined for a cdf."""
        outside = UNDEFINED if self.kind == "cdf" else ZERO
        pieces, within, x = list(self.pieces), self.within, self.variable
        whole = outside if self.otherwise is None else self.otherwise
        if self.kind == "cdf" and self.is_listed:
            listed = [row for row in self.rows if list_in(row[1], x) is not None]
            pieces = [row for row in self.rows if row not in listed] + as_steps(listed, x)
            whole, within = whole if within is None else outside, None
        parts = [part for value, where in pieces for part in (value, spelled_out(where))]
        whole = call("cases", *parts, whole) if parts else whole
        if within is not None:
            whole = call("cases", whole, spelled_out(within), outside)
        return Formula(whole)

    @cached_property
    def parameters(self) -> tuple[Parameter, ...]:
        """The other letters, each with a good value and a slider's range."""
        stated, whole = dict(self.stated), self.formula.tree
        fitted = {parameter.name: parameter for parameter in self.fitted}
        return tuple(
            fitted.get(name) or slider(name, whole, self.demands, stated.get(name), self.kind)
            for name in whole.names
            if name != self.variable
        )

    @property
    def has_support(self) -> bool:
        """Whether anything typed says where the formula holds."""
        return self.within is not None or bool(self.pieces)

    @property
    def latex(self) -> str:
        x = latex.latex(tree.name(self.variable))
        head = {"pdf": f"f({x})", "cdf": f"F({x})", "pmf": f"p({x})"}[self.kind]
        rows = [(latex.value(value), latex.latex(where)) for value, where in self.pieces]
        if self.otherwise is not None:
            rows.append((latex.value(self.otherwise), r"\text{otherwise}"))
        if len(rows) > 1:
            body = latex.cases([" & ".join(row) for row in rows])
        else:
            body = r", \quad ".join(rows[0]) if self.pieces else rows[0][0]
        within = "" if self.within is None else rf", \quad {latex.latex(self.within)}"
        return f"{head} = {body}{within}"


def read_definition(
    text: str, kind: Kind, support: Support = None, given: Collection[str] = ()
) -> Definition:
    """Read a "pdf", "cdf" or "pmf", without computing anything. `given` names have values."""
    if kind not in _USUAL:
        raise InputError('kind must be "pdf", "cdf" or "pmf".')
    check_length(text)
    text, *notes = written_out(text, kind, support is not None) or (text,)
    body, declared, points = without_headings(text, kind)
    source = Source(text, valued_names(body, given), notes=notes)
    tokens = with_points(checked_tokens(source, body), points, source)
    tokens = tokens[1:] if tokens and tokens[0].value == "==" else tokens
    pieces = pieces_of(tokens, source, lists=kind == "pmf")
    limits = _support(support, kind, source)
    if pieces[0].value is None:
        if not pieces[0].conditions or len(pieces) > 1:
            raise FormulaError("Type a formula, such as 3x^2, 0 < x < 1.", 0)
        pieces[0] = Piece(ONE, pieces[0].conditions)  # a range alone, which is uniform
    if pieces[-1].value is None:
        raise source.error("A value is missing", len(text))
    _refuse_a_bare_list(pieces, kind)
    variable, aliases = _variable(pieces, limits, declared, kind, source)
    reading = _assembled(pieces, limits, variable, aliases, kind, source)
    _refuse_stray_names(reading, source)
    if kind == "pdf" and reading.is_listed:
        raise FormulaError(
            f"{variable} takes separate values, so this is a mass function, not a density. Switch "
            f"to “Mass function”, or give a range such as 0 < {variable} < 4."
        )
    if len(reading.parameters) > MOST_PARAMETERS:
        listed = ", ".join(parameter.name[:12] for parameter in reading.parameters[:12])
        raise FormulaError(f"A formula can have {MOST_PARAMETERS} parameters. This has {listed}.")
    return reading


def _refuse_stray_names(reading: Definition, source: Source) -> None:
    """The X of x(1 - X) is no parameter, and a value for a letter that isn't there is a slip."""
    x, letters = reading.variable, [parameter.name for parameter in reading.parameters]
    unset = [letter for letter in letters if canonical(letter) not in source.known]
    if x in "xXyY" and x.swapcase() in unset:
        raise FormulaError(
            f"The formula has both {x} and {x.swapcase()}. Did you mean {x} for both? "
            + source.how_to_name(x.swapcase()),
            mend=(f"Use {x}", re.sub(rf"\b{x.swapcase()}\b", x, source.text)),
        )
    if unset and (unused := [name for name, _ in reading.stated if name not in letters]):
        raise FormulaError(
            f"{unused[0][:30]} is given a value, but the formula has no such letter. "
            f"Did you mean {' or '.join(unset)}?"
        )


def _support(support: Any, kind: Kind, source: Source) -> list[Node]:
    """The conditions that a support given apart amounts to."""
    if support is None or (isinstance(support, str) and not support.strip()):
        return []
    if isinstance(support, str):
        typed = replace(source, text=support)
        pieces = pieces_of(checked_tokens(typed, support), typed, lists=kind == "pmf", led=False)
        values = [piece.value for piece in pieces if piece.value is not None]
        conditions = [condition for piece in pieces for condition in piece.conditions]
        if not values:
            return conditions
        if len(values) != 2 or conditions:
            raise FormulaError("Write the support as 0 < x < 1, as [0, 1] or as k = 1, 2, …")
        low, high = values
    else:
        try:
            first, last = support
        except (TypeError, ValueError):
            raise InputError("support must be a pair (low, high), or text.") from None
        low, high = _end(first, -math.inf, source), _end(last, math.inf, source)
    if not (low.names or high.names) and not constant(low) < constant(high) + (kind == "pmf"):
        raise InputError(f"The support must run upwards, not from {plain(low)} to {plain(high)}.")
    x = tree.name(PLACEHOLDER)
    both = (low, call("<=", low, x)), (high, call("<=", x, high))
    sides = [side for end, side in both if end.names or math.isfinite(constant(end))]
    return [joined("and", sides) if sides else call("anywhere", x)]


def _end(given: object, open_end: float, source: Source) -> Node:
    if given is None or (isinstance(given, str) and not given.strip()):
        return literal(open_end)
    if isinstance(given, str):
        typed = replace(source, text=given)
        return parse(checked_tokens(typed, given), typed)
    with suppress(OverflowError):
        if isinstance(given, Real) and not math.isnan(given):
            return literal(float(given))
    raise InputError("The ends of the support must be numbers, or None for no end.")


def _refuse_a_bare_list(pieces: list[Piece], kind: Kind) -> None:
    values = [piece.value for piece in pieces if piece.value and not piece.value.names]
    if kind == "pmf" and 1 < len(values) == len(pieces) and not any(p.conditions for p in pieces):
        total = math.fsum(constant(value) for value in values if abs(constant(value)) < 1e300)
        advice = "Say which value each belongs to, a line each, as in 0.2, k = 1."
        if total and abs(total - 1) > 1e-9:
            advice = f"They add up to {total:.10g}, not 1. {advice} They are then rescaled."
        raise FormulaError(f"These are probabilities without values. {advice}")


def _is_point(piece: Piece) -> bool:
    """Whether a piece says at which values it holds, with no letter for the variable."""
    own = piece.conditions[:1]
    return piece.otherwise or any(list_in(each, PLACEHOLDER) is not None for each in own)


def _variable(
    pieces: list[Piece], limits: list[Node], declared: str | None, kind: Kind, source: Source
) -> tuple[str, list[str]]:
    """The variable, and other letters that were used for it."""
    conditions = [*(c for piece in pieces for c in piece.conditions), *limits]
    in_values = list(dict.fromkeys(n for p in pieces if p.value for n in p.value.names))
    in_conditions = [n for c in conditions for n in c.names if n != PLACEHOLDER]
    lists = [c for c in conditions if c.op == "among" and c.args[1] != DOTS]
    listed = [n for c in lists for n in c.args[0].names]
    cells = [n for n in in_values if n[0].isupper() and n[1:].isdigit()]
    usual = [n for n in _USUAL[kind] if n in in_values]
    bounded = [n for n in _USUAL[kind] if n in in_conditions]
    ends = [n for c in conditions if c.op == "and" for n in c.args[0].args[-1:] if n.op == "name"]
    between = [n for n in bounded if tree.name(n) in ends]  # the t of 0 < t < y
    strangers = [n for n in usual if n in _ONLY_VARIABLES and n not in in_conditions]
    if kind != "pmf" and any(n in _ONLY_VARIABLES and n not in listed for n in bounded):
        listed = []  # the n of "0 < x < 1, n = 1, 2, …" is a parameter
    pointed = any(PLACEHOLDER in c.names for c in conditions) and all(map(_is_point, pieces))
    if pointed and not (declared or {"x", "X"} & set(in_values)):
        return "x", [PLACEHOLDER]  # the k of P(1) = k, P(2) = 2k is a constant
    ranked = [
        *([declared] if declared in in_values else []),
        *(n for n in listed if n != PLACEHOLDER and (n in in_values or not strangers)),
        *(n for n in between if not strangers),
        *(n for n in usual if n == "x"),
        *(n for n in bounded if n in in_values and "x" not in bounded),
        *(n for n in usual if n in _ONLY_VARIABLES),
        *([declared] if declared in in_conditions else []),
        *bounded,
        *usual,
        *cells,
        *(n for n in in_conditions if in_conditions.count(n) == len(in_conditions)),
        *([declared] if declared else []),
        *(in_values if len(in_values) == 1 and in_values[0] not in "cCkK" else []),
        *(n for n in in_conditions if n in in_values),
        *in_conditions,
        "x",
    ]
    limiting = {n for c in conditions if PLACEHOLDER in c.names for n in c.names} - {"x"}
    variable = next(str(n) for n in ranked if n not in limiting)  # not the θ of 1/θ on [0, θ]
    strays = [n for n in (declared, *bounded) if n and n != variable and n not in in_values]
    aliases = [n for n in dict.fromkeys(strays) if n == declared or variable not in in_conditions]
    aliases = [n for n in aliases if n == declared or n in _ONLY_VARIABLES + "k"]
    for alias in aliases:
        source.note(f"{alias} and {variable} are mixed. Both were read as the variable {variable}.")
    return variable, [PLACEHOLDER, *aliases]


def _assembled(
    pieces: list[Piece], limits: list[Node], x: str, aliases: list[str], kind: Kind, source: Source
) -> Definition:
    renamed = dict.fromkeys(aliases, tree.name(x))
    for condition in (each for piece in pieces for each in piece.conditions):
        if condition.op == "==" and x not in (named := tree.substitute(condition, renamed)).names:
            letter, meaning = named.args
            if letter.op == "name" and meaning.names and letter.text not in meaning.names:
                renamed[letter.text] = meaning  # where q = 1 - p
    demands: list[Node] = []
    stated: dict[str, float] = {}

    def on_variable(conditions: list[Node]) -> Node | None:
        kept = []
        for condition in (tree.substitute(each, renamed) for each in conditions):
            if x in condition.names:
                kept.append(condition)
            elif condition.op == "==" and condition.args[0] == condition.args[1]:
                continue  # a letter's meaning, which has been put in its place
            elif condition.op == "==" and condition.args[0].op == "name" and condition.size < 50:
                if condition.args[1].names:
                    raise FormulaError(f"Give {condition.args[0].text[:30]} as a number.")
                stated[condition.args[0].text] = constant(condition.args[1])
            elif not condition.names:
                raise FormulaError(f"“{plain(condition)[:60]}” has no {x} in it. Is one missing?")
            elif condition.op != "anywhere":
                demands.extend(conjuncts(spelled_out(condition)))
        if any(each.op == "anywhere" for each in kept):
            whole_line = call("<", literal(-math.inf), renamed[PLACEHOLDER])
            whole_line = call("and", whole_line, call("<", renamed[PLACEHOLDER], tree.INFINITY))
            kept = [each for each in kept if each.op != "anywhere"] or [whole_line]
        return joined("and", kept) if kept else None

    rows: list[tuple[Node, Node]] = []
    otherwise, within = None, on_variable(limits)
    for i, piece in enumerate(pieces):
        where, value = on_variable(piece.conditions), tree.substitute(piece.value or ZERO, renamed)
        if where is not None and not piece.otherwise:
            rows.append((value, where))
        elif i and value.op == "name" and value.text != x and not piece.otherwise:
            continue  # the a and b of "a, b > 0"
        elif otherwise is None and (piece.otherwise or len(pieces) == 1 or not i or rows):
            otherwise = value
            if where is not None:
                within = where if within is None else call("and", within, where)
        else:
            raise _unplaced(value)
    if otherwise is not None and rows and not any(piece.otherwise for piece in pieces):
        raise _unplaced(otherwise)
    reading = Definition(kind, x, tuple(rows), otherwise, within, tuple(demands), (), ())
    return replace(reading, stated=tuple(stated.items()), notes=tuple(source.notes))


def _unplaced(value: Node) -> FormulaError:
    return FormulaError(
        f"It isn't clear where “{plain(value)[:60]}” holds. Give each piece its range, as in "
        "2 - x, 1 < x < 2, or add “otherwise”."
    )

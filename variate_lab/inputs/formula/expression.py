"""A formula that has been read, and what can be done with it."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from numpy.typing import ArrayLike

from sampling.arrays import Floats
from variate_lab.inputs.formula import latex
from variate_lab.inputs.formula.functions import SHORTHANDS, signature
from variate_lab.inputs.formula.grammar import parse
from variate_lab.inputs.formula.logs import compute_wide
from variate_lab.inputs.formula.printing import Printer, plain
from variate_lab.inputs.formula.source import Source
from variate_lab.inputs.formula.symbols import canonical
from variate_lab.inputs.formula.ties import with_ties
from variate_lab.inputs.formula.tokens import tokenize
from variate_lab.inputs.formula.tree import (
    CONDITIONS,
    DECISIONS,
    ONE,
    ZERO,
    E,
    FormulaError,
    Node,
    call,
    literal,
    substitute,
    walk,
)
from variate_lab.inputs.formula.values import compute, operation_cost

_MOST_COST = 3000
_MOST_LOG = 1e8  # of a constant: room for the factorial of a million, but not for 9^9^9


@dataclass(frozen=True)
class Formula:
    """`tree` is as it was typed. `notes` say, in plain text, which reading was taken."""

    tree: Node
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.cost > _MOST_COST:
            raise FormulaError(
                f"This formula is too much work: about {self.cost:,} additions' worth for each "
                f"value, where the limit is {_MOST_COST:,}."
            )
        _refuse_huge_constants(self.expanded)

    @cached_property
    def expanded(self) -> Node:
        """The tree with dnorm and the like written out."""
        return expanded(self.tree)

    @property
    def names(self) -> tuple[str, ...]:
        """The names that it uses, in order of appearance."""
        return self.tree.names

    @property
    def is_condition(self) -> bool:
        """Whether it is true or false, as X > Y is."""
        return self.tree.op in CONDITIONS

    @property
    def cost(self) -> int:
        """About how many additions' worth of time one value takes: roughly nanoseconds."""
        return sum(operation_cost(node.op, node.args) for node in walk(self.expanded))

    @property
    def latex(self) -> str:
        return latex.latex(self.tree)

    def evaluate(self, given: Mapping[str, ArrayLike] | None = None) -> Floats:
        """Its values, in the shape that all those given broadcast to.

        A condition is 1 or 0. What is undefined is NaN, and what overflows is infinite.
        """
        arrays = {canonical(key): np.asarray(x, dtype=float) for key, x in (given or {}).items()}
        if missing := [name for name in self.names if canonical(name) not in arrays]:
            raise FormulaError(f"{missing[0]} needs a value.")
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
        named = {name: arrays[canonical(name)] for name in self.names}
        with np.errstate(all="ignore"):
            result = compute(self.expanded, named)
        return np.array(np.broadcast_to(result, shape), dtype=float)

    def python(self, rename: Mapping[str, str] | None = None) -> str:
        """An expression for arrays. It uses `np`, and at times SciPy's `special`."""
        return Printer("python", rename or {}).text(self.expanded)

    def r(self, rename: Mapping[str, str] | None = None, scalars: Collection[str] = ()) -> str:
        """An expression in base R. Each name holds a vector, except for the `scalars`."""
        return Printer("r", rename or {}, scalars).text(self.expanded)


def _refuse_huge_constants(tree: Node) -> None:
    if tree.names:
        for arg in tree.args:
            _refuse_huge_constants(arg)
    elif tree.args and all(math.isfinite(node.value) for node in walk(tree)):
        with np.errstate(all="ignore"):
            log = compute_wide(tree, {}).log
        if log > _MOST_LOG:
            raise FormulaError(f"“{plain(tree)[:60]}” is infinite, or too large for the computer.")


def read(text: str, names: Iterable[str] | None = None) -> Formula:
    """Read an expression. Given `names`, it may use only those; otherwise any letters."""
    known = tuple(dict.fromkeys(canonical(name) for name in names or ()))
    typed = Source(text, known, closed=names is not None)
    tokens = [token for token in tokenize(typed) if token.kind != "LINE"]
    if len(tokens) > 1 and tokens[0].value == "==":  # as a spreadsheet's formula starts
        del tokens[0]
    return Formula(parse(tokens, typed), tuple(typed.notes))


def constant(tree: Node, given: Mapping[str, float] | None = None) -> float:
    """The value of a tree whose names are all given, which may be NaN or infinite."""
    named = {name: np.float64(value) for name, value in (given or {}).items()}
    with np.errstate(all="ignore"):
        return float(compute_wide(expanded(tree), named).value)


def number(text: str) -> float:
    """The finite value of a constant such as 135/64, ln(4/3), 0,25 or 25%."""
    value = constant(read(text, ()).tree)
    if not math.isfinite(value):
        problem = "undefined" if math.isnan(value) else "infinite, or too large for the computer"
        raise FormulaError(f"“{text.strip()[:60]}” is {problem}.")
    return value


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
                return call("cases", _tidied(expanded(node.with_args(args))), condition, ZERO)
    return _as_on_paper(node.with_args(args))


def _as_on_paper(node: Node) -> Node:
    """The node, or its value if it is a constant that rounding would decide: floor(100·0.29)."""
    if node.names or node.op not in DECISIONS:
        return node
    with np.errstate(all="ignore"):
        rounded, right = (compute(tree, {}) for tree in (node, with_ties(node, {})[0]))
    if rounded == right or np.isnan(right):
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
    return _as_on_paper(node.with_args(args))

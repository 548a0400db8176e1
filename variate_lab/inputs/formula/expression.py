"""A formula that has been read, and what can be done with it."""

import math
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from sampling.arrays import Floats
from variate_lab.inputs.formula import latex, printing, values
from variate_lab.inputs.formula.expansion import expanded
from variate_lab.inputs.formula.grammar import parse
from variate_lab.inputs.formula.logs import compute_wide
from variate_lab.inputs.formula.source import Source
from variate_lab.inputs.formula.symbols import canonical
from variate_lab.inputs.formula.tokens import Token, tokenize
from variate_lab.inputs.formula.tree import CONDITIONS, FormulaError, Node, walk

MOST_COST = 3000
_MOST_LOG = 1e8  # of a constant: room for the factorial of a million, but not for 9^9^9


@dataclass(frozen=True)
class Formula:
    """`tree` is as it was typed. `notes` say, in plain text, which reading was taken."""

    tree: Node
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.cost > MOST_COST:
            raise FormulaError(
                f"This formula is too much work: about {self.cost:,} additions' worth for each "
                f"value, where the limit is {MOST_COST:,}."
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
        return values.cost(self.expanded)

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
            result = values.compute(self.expanded, named)
        return np.array(np.broadcast_to(result, shape), dtype=float)

    def python(self, rename: Mapping[str, str] | None = None) -> str:
        """An expression for arrays. It uses `np`, and at times SciPy's `special`."""
        return printing.python(self.expanded, rename or {})

    def r(self, rename: Mapping[str, str] | None = None, scalars: Collection[str] = ()) -> str:
        """An expression in base R. Each name holds a vector, except for the `scalars`."""
        return printing.r(self.expanded, rename or {}, scalars)


def _refuse_huge_constants(tree: Node) -> None:
    if tree.names:
        for arg in tree.args:
            _refuse_huge_constants(arg)
    elif tree.args and all(math.isfinite(node.value) for node in walk(tree)):
        with np.errstate(all="ignore"):
            log = compute_wide(tree, {}).log
        if log > _MOST_LOG:
            shown = printing.plain(tree)
            raise FormulaError(f"“{shown[:60]}” is infinite, or too large for the computer.")


def read(text: str, names: Iterable[str] | None = None) -> Formula:
    """Read an expression. Given `names`, it may use only those; otherwise any letters."""
    known = tuple(dict.fromkeys(canonical(name) for name in names or ()))
    typed = Source(text, known, closed=names is not None)
    tokens = [token for token in tokenize(typed) if token.kind != "LINE"]
    return Formula(parse(_without_equals(tokens), typed), tuple(typed.notes))


def _without_equals(tokens: list[Token]) -> list[Token]:
    """A spreadsheet's formula starts with =."""
    return tokens[1:] if len(tokens) > 1 and tokens[0].value == "==" else tokens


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

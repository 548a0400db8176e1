"""The ends of a density's pieces as formulas: θ, where the numerical table has only 2."""

import math
from collections.abc import Iterator
from itertools import islice

from variate_lab.inputs.formula.expression import constant
from variate_lab.inputs.formula.tree import COMPARISONS, ZERO, Node, literal, name, walk
from variate_lab.inputs.typed import Typed
from variate_lab.inputs.typed.algebra_steps import undone

_MOST_ROOTS = 200


def written_ends(typed: Typed, places: set[float]) -> dict[float, Node]:
    """A formula for each place that the conditions explain in just one way."""
    x = typed.reading.variable
    equations = dict.fromkeys(_equations(typed.reading.formula.expanded, x))
    roots = islice((root for sides in equations for root in _roots(*sides, x)), _MOST_ROOTS)
    valued = [(root, constant(root, typed.parameters)) for root in roots]
    ends = {place: literal(place) for place in places if math.isinf(place)}
    for place in places - ends.keys():
        fits = [
            root for root, at in valued if math.isclose(at, place, rel_tol=1e-12, abs_tol=1e-99)
        ]
        if len({frozenset(root.names) for root in fits}) == 1:
            ends[place] = fits[0]
    return ends


def _equations(tree: Node, x: str) -> Iterator[tuple[Node, Node]]:
    """What holds where the formula may change or stop, with x once on the left."""
    for node in walk(tree):
        if node.op in (*COMPARISONS, "min", "max", "abs", "sign", "sqrt", "ln"):
            left, right = sorted([*node.args, ZERO][:2], key=lambda side: x not in side.names)
            if x not in right.names and sum(each == name(x) for each in walk(left)) == 1:
                yield left, right


def _roots(left: Node, right: Node, x: str) -> Iterator[Node]:
    if left.op == "name":
        yield right
    else:
        for inner, other, _ in undone(left, right, x):
            yield from _roots(inner, other, x)

"""Rewriting a formula so that binary rounding decides none of its comparisons, floors or ceilings.

On paper 0.1 + 0.2 ties with 0.3, but a computer finds it a little larger. Wherever such a tie is
possible, a `snap` goes into the tree, which moves a value to the other if they agree to 15 digits.
A difference keeps the errors of the numbers that cancelled in it, so the digits are counted from
the `size` of those. The stage and the generated programs compute the same rewritten tree.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

from sampling.numerics.cuts import meant
from variate_lab.inputs.formula.tree import (
    COMPARISONS,
    CONDITIONS,
    DECISIONS,
    ONE,
    STAIRS,
    ZERO,
    Node,
    call,
    joined,
    literal,
    walk,
)

# Sizes as multiples of the value, where no rule gives a better one: for a function that may
# itself lose two digits, and for any function of a difference, which may have lost five.
_SLIGHT_LOSS, HEAVY_LOSS = literal(100), literal(1e5)
_LONGEST_SIZE = 25  # operations, beyond which a product's size is too long to read in a program
_CROSSING_ZERO = ("ln", "sin", "cos", "tan")  # ln(1) and sin(π) are 0 on paper
_NEVER_NEGATIVE = ("abs", "sqrt", "exp", "choose")


class Rounding(IntEnum):
    """How a computer holds those values of a quantity that have a probability above 0."""

    NO_SUCH_VALUES = 0  # it is continuous, and so ties with nothing that is independent of it
    EXACT = 1  # 7 and 0.25
    NEAREST = 2  # 0.3 and 55/100: equal values are equal floats
    DRIFTING = 3  # 0.1 + 0.2


@dataclass(frozen=True)
class Accuracy:
    """What is known of a quantity. Its error is a few roundings of its own magnitude plus `size`.

    `continuous` names the continuous variables that it varies with.
    """

    rounding: Rounding
    signed: bool = True
    continuous: frozenset[str] = frozenset()
    size: Node | None = None
    blurred_zero: bool = False  # whether it still has to be snapped to 0


def accuracy_of(values: Iterable[float]) -> Accuracy:
    """For a quantity that takes these values, as they were typed."""

    def rounding(value: float) -> Rounding:
        if not math.isfinite(value) or (abs(value) <= 2**53 and (value * 1024).is_integer()):
            return Rounding.EXACT
        short = float(f"{value:.15g}") == value or meant(value).denominator <= 1_000_000
        return Rounding.NEAREST if short else Rounding.DRIFTING

    listed = [float(value) for value in values]
    return Accuracy(max(map(rounding, listed)), signed=min(listed) < 0)


def one_of(choices: Sequence[Accuracy]) -> Accuracy:
    """For a quantity that is any one of these."""
    return Accuracy(
        max(each.rounding for each in choices),
        any(each.signed for each in choices),
        frozenset().union(*(each.continuous for each in choices)),
        total(each.size for each in choices),
    )


def total(sizes: Iterable[Node | None]) -> Node | None:
    """The sum of those that there are, with the numbers among them added up."""
    parts = [size for size in sizes if size]
    numbers = sum(part.value for part in parts if part.op == "number")
    parts = [part for part in parts if part.op != "number"]
    parts += [literal(float(f"{numbers:.3g}"))] if numbers else []
    return joined("+", parts) if parts else None


def magnitude(node: Node, accuracy: Accuracy) -> Node:
    if node.op == "number":
        return literal(abs(node.value))
    return call("abs", node) if accuracy.signed else node


def snapped_to_whole(node: Node, accuracy: Accuracy) -> Node:
    if accuracy.rounding < Rounding.DRIFTING:
        return node
    return call("snap_to_whole", node, *filter(None, [accuracy.size]))


def with_ties(
    node: Node, known: Mapping[str, Accuracy], *, decisive: bool = True
) -> tuple[Node, Accuracy]:
    """An expanded tree with its snaps, and its accuracy, given that of each name.

    A `decisive` value may go on to be compared, so where it is 0 on paper it is made exactly 0.
    """
    op = node.op
    if op == "number":
        return node, accuracy_of([node.value])
    if op in ("snap", "snap_to_whole"):  # it has been rewritten already
        return node, Accuracy(Rounding.NEAREST)
    if op == "name":
        tree, accuracy = node, known[node.text]
    elif op in ("+", "-"):
        tree, accuracy = _sum(node, known, decisive=decisive)
    else:
        found = [with_ties(arg, known, decisive=decisive or op in DECISIONS) for arg in node.args]
        args, given = [tree for tree, _ in found], [accuracy for _, accuracy in found]
        if op in DECISIONS:
            signed = op not in CONDITIONS and given[0].signed
            return node.with_args(_decided(op, args, given)), Accuracy(Rounding.EXACT, signed)
        tree, accuracy = node.with_args(args), _accuracy(node, args, given)
    if decisive and accuracy.blurred_zero and accuracy.size:
        tree = call("snap", tree, ZERO, accuracy.size)
    return tree, replace(accuracy, blurred_zero=False)


def with_ties_in_x(node: Node, variable: str, kind: str, values: Mapping[str, float]) -> Node:
    """The same for a typed "pdf", "cdf" or "pmf", given its parameters' values."""
    known = {name: accuracy_of([value]) for name, value in values.items()}
    known[variable] = Accuracy(Rounding.NO_SUCH_VALUES)
    if kind == "pmf":  # it takes whole numbers, and any other values that it names
        named = [arg for each in walk(node) if each.op == "==" for arg in each.args]
        fixed = [with_ties(arg, known)[1] for arg in named if variable not in arg.names]
        known[variable] = Accuracy(max([Rounding.EXACT, *(each.rounding for each in fixed)]))
    return with_ties(node, known, decisive=False)[0]


def _decided(op: str, args: list[Node], given: list[Accuracy]) -> list[Node]:
    """The arguments of a decision, with a snap if they may tie."""
    if op in STAIRS:
        return [snapped_to_whole(args[0], given[0])]
    if op not in COMPARISONS or any(arg.equals(0) for arg in args):
        return args
    roundings = [each.rounding for each in given]
    related = given[0].continuous & given[1].continuous
    if not related and (Rounding.NO_SUCH_VALUES in roundings or Rounding.DRIFTING not in roundings):
        return args
    moved = max((0, 1), key=lambda i: (given[i].size is not None, args[i].size))
    size = total(each.size for each in given)
    snapped = call("snap", args[moved], args[1 - moved], *filter(None, [size]))
    return [snapped, args[1]] if moved == 0 else [args[0], snapped]


def _sum(node: Node, known: Mapping[str, Accuracy], *, decisive: bool) -> tuple[Node, Accuracy]:
    """A whole run of additions and subtractions, so that it needs one snap at most."""
    terms: list[tuple[str, Node]] = []
    while node.op in ("+", "-"):
        terms.insert(0, (node.op, node.args[1]))
        node = node.args[0]
    terms.insert(0, ("+", node))
    found = [with_ties(term, known, decisive=decisive) for _, term in terms]
    tree, given = found[0][0], [accuracy for _, accuracy in found]
    for (sign, _), (term, _) in zip(terms[1:], found[1:], strict=True):
        tree = call(sign, tree, term)
    # Terms that pull the same way can't cancel, and the others bound the size of any one group.
    groups: dict[object, list[Node]] = {}
    for i, ((sign, term), each) in enumerate(zip(terms, given, strict=True)):
        groups.setdefault(i if each.signed else sign, []).append(magnitude(term, each))
    _, *others = sorted(
        groups.values(), key=lambda group: -sum(m.size + len(m.names) for m in group)
    )
    whole = replace(one_of(given), signed=list(groups) != ["+"])
    if all(each.rounding == Rounding.EXACT and not each.continuous for each in given):
        return tree, whole
    size = total([whole.size, *(each for group in others for each in group)])
    if _stays_continuous(given):
        return tree, replace(whole, rounding=Rounding.NO_SUCH_VALUES, size=size)
    if all(each.rounding == Rounding.EXACT for each in given):
        return tree, replace(whole, size=size)
    equal_floats = len(given) == 2 and all(
        each.rounding in (Rounding.EXACT, Rounding.NEAREST) for each in given
    )
    blurred = bool(others) and not equal_floats
    return tree, replace(whole, rounding=Rounding.DRIFTING, size=size, blurred_zero=blurred)


def _stays_continuous(terms: Sequence[Accuracy]) -> bool:
    """Whether a continuous term has a variable that no other term can cancel."""
    for i, term in enumerate(terms):
        elsewhere = {name for j, other in enumerate(terms) if j != i for name in other.continuous}
        own = term.continuous - elsewhere or not term.continuous
        if term.rounding == Rounding.NO_SUCH_VALUES and own:
            return True
    return False


def _accuracy(node: Node, args: list[Node], given: list[Accuracy]) -> Accuracy:
    """For any operation but a sum or a decision. `args` have their snaps."""
    op, whole = node.op, one_of(given)
    if op in ("neg", "abs", "min", "max"):
        signed = all(each.signed for each in given) if op == "max" else whole.signed
        return replace(whole, signed=op == "neg" or (signed and op != "abs"))
    if op == "cases":
        chosen = one_of(given[::2])
        sizes = [arg if i % 2 else given[i].size or ZERO for i, arg in enumerate(args)]
        return replace(chosen, size=chosen.size and call("cases", *sizes))
    power = node.args[1].value if op == "^" and node.args[1].op == "number" else math.nan
    signed = whole.signed if op in ("*", "/") else given[0].signed and power % 2 != 0
    if op not in ("*", "/", "^"):
        signed = op not in _NEVER_NEGATIVE
    result = Accuracy(_rounding(node, given, power), signed, whole.continuous)
    if result.rounding in (Rounding.EXACT, Rounding.NEAREST) and not whole.continuous:
        return result
    blurred = op in _CROSSING_ZERO and result.rounding == Rounding.DRIFTING
    size = _size(node, magnitude(node, result), given, power)
    return replace(result, size=size, blurred_zero=blurred)


def _rounding(node: Node, given: list[Accuracy], power: float) -> Rounding:
    roundings = {each.rounding for each in given}
    if Rounding.NO_SUCH_VALUES in roundings:
        factors = zip(node.args, given, strict=True) if node.op in ("*", "/") else ()
        may_be_zero = any(arg.names and each.rounding for arg, each in factors)
        return Rounding.EXACT if may_be_zero else Rounding.NO_SUCH_VALUES
    if roundings == {Rounding.EXACT} and (node.op == "*" or (power >= 0 and power.is_integer())):
        return Rounding.EXACT
    exact_ratio = roundings == {Rounding.EXACT} and node.op == "/"
    return Rounding.NEAREST if exact_ratio else Rounding.DRIFTING


def _size(node: Node, value: Node, given: list[Accuracy], power: float) -> Node | None:
    """The size that a product or a function inherits, by the chain rule where that is short."""
    op, sizes = node.op, [each.size for each in given]
    first, *rest = map(magnitude, node.args, given)
    if op == "ln":
        return total([ONE, sizes[0] and call("/", sizes[0], first)])
    if op in _CROSSING_ZERO:
        return total([first, sizes[0]])
    if not any(sizes):
        accurate = op in ("*", "/", "sqrt", "cbrt") or abs(power) <= 8
        return None if accurate else _times(_SLIGHT_LOSS, value)
    size = None
    if op == "*":
        size = total([sizes[0] and _times(sizes[0], rest[0]), sizes[1] and _times(sizes[1], first)])
    elif op == "/" and (above := total([sizes[0], sizes[1] and _times(sizes[1], value)])):
        size = call("/", above, rest[0])
    elif power == 2 and sizes[0]:
        size = _times(sizes[0], first)
    return size if size and size.size <= _LONGEST_SIZE else _times(HEAVY_LOSS, value)


def _times(a: Node, b: Node) -> Node:
    if a.op == b.op == "number":
        return literal(float(f"{a.value * b.value:.3g}"))
    return b if a == ONE else call("*", a, b)

"""The tree that a formula is read into."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial, reduce

from sampling.errors import InputError

MOST_DEPTH = 100
MOST_NODES = 1500

COMPARISONS = ("<", "<=", ">", ">=", "==", "!=")
CONDITIONS = (*COMPARISONS, "and", "or", "not")
STAIRS = ("floor", "ceil")
DECISIONS = (*CONDITIONS, *STAIRS, "sign")  # the operations whose values jump


class FormulaError(InputError):
    """A formula that can't be read. `position` is the index of the character at fault.

    `mend` offers a likely reading: a button's label, and the whole text with that reading.
    """

    def __init__(
        self, message: str, position: int | None = None, mend: tuple[str, str] | None = None
    ) -> None:
        super().__init__(message)
        self.position, self.mend = position, mend


@dataclass(frozen=True)
class Node:
    """An operation on its `args`, a "number" with its `value`, or a "name" with its `text`.

    The operations are + - * / ^ and "neg", the conditions, the functions by name, and "cases",
    whose arguments are value, condition, value, condition, … and then the value otherwise.
    """

    op: str
    args: tuple["Node", ...] = ()
    value: float = 0.0
    text: str = ""
    size: int = field(init=False, compare=False, repr=False)
    depth: int = field(init=False, compare=False, repr=False)
    names: tuple[str, ...] = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        size = 1 + sum(arg.size for arg in self.args)
        depth = 1 + max((arg.depth for arg in self.args), default=0)
        if depth > MOST_DEPTH or size > MOST_NODES:
            raise FormulaError(
                f"This formula is too involved: the limits are {MOST_NODES:,} operations, "
                f"and {MOST_DEPTH} that each wait for the one before."
            )
        below = dict.fromkeys(name for arg in self.args for name in arg.names)
        object.__setattr__(self, "size", size)
        object.__setattr__(self, "depth", depth)
        object.__setattr__(self, "names", (self.text,) if self.op == "name" else tuple(below))

    def with_args(self, args: Iterable["Node"]) -> "Node":
        """The same operation on other arguments."""
        return replace(self, args=tuple(args)) if self.args else self

    def equals(self, value: float) -> bool:
        """Whether it is that number, however it was typed."""
        return self.op == "number" and self.value == value


def call(op: str, *args: Node) -> Node:
    return Node(op, args)


def name(text: str) -> Node:
    return Node("name", text=text)


def literal(value: float, text: str = "") -> Node:
    """A number, which is printed as `text` if it was typed."""
    return Node("number", value=float(value), text=text)


ZERO, ONE, TWO = literal(0), literal(1), literal(2)
E, PI, INFINITY = literal(math.e, "e"), literal(math.pi, "π"), literal(math.inf, "∞")


def walk(node: Node) -> Iterator[Node]:
    """Every node, each before its arguments."""
    waiting = [node]
    while waiting:
        yield (node := waiting.pop())
        waiting.extend(reversed(node.args))


def substitute(node: Node, given: Mapping[str, Node]) -> Node:
    """Put trees in place of names."""
    if not any(each in given for each in node.names):
        return node
    if node.op == "name":
        return given[node.text]
    return node.with_args([substitute(arg, given) for arg in node.args])


def joined(op: str, parts: Iterable[Node]) -> Node:
    """a op b op c …, from the left."""
    return reduce(partial(call, op), parts)

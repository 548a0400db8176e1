"""What SymPy is asked, and what it answers. Formulas travel as trees, never as text."""

from dataclasses import dataclass, field
from enum import Enum

from variate_lab.inputs.formula.tree import Node


@dataclass(frozen=True)
class Letter:
    """A parameter. Tasks that differ only in a `value` are equal, so a slider asks nothing new."""

    name: str
    sign: int
    value: float = field(compare=False)


@dataclass(frozen=True)
class Integrate:
    """A density's `pieces`, each a formula and its two ends. A total of 1 decides the `unknown`."""

    pieces: tuple[tuple[Node, ...], ...]
    variable: str
    letters: tuple[Letter, ...]
    unknown: str | None


@dataclass(frozen=True)
class Piece:
    """A piece of the rescaled density, whose cdf is `below` at its `start`."""

    density: Node
    start: Node
    end: Node
    antiderivative: Node
    below: Node
    cdf: Node


@dataclass(frozen=True)
class Integral:
    """`ends` are tidied and `densities` rescaled. Only an elementary cdf has `pieces`."""

    ends: tuple[tuple[Node, Node], ...]
    densities: tuple[Node, ...]
    total: Node
    constant: Node | None
    pieces: tuple[Piece, ...]


@dataclass(frozen=True)
class Solve:
    """The equation uniform = cdf, in which the variable appears more than once."""

    cdf: Node
    variable: str
    letters: tuple[Letter, ...]
    uniform: str


@dataclass(frozen=True)
class Solutions:
    """The cdf `rewritten` so that the variable appears once, or else the equation's `roots`."""

    rewritten: Node | None
    roots: tuple[Node, ...] = ()


class NoAnswer(Enum):
    NOT_YET = "not yet"
    NOT_FOUND = "not found"
    OVER_LIMIT = "over the limit on time or memory"


Task = Integrate | Solve
Answer = Integral | Solutions | NoAnswer

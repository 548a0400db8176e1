"""A film: all the numbers that an animation needs, for any position in it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import InitVar, dataclass, field
from functools import lru_cache
from typing import TYPE_CHECKING, Any, Literal, Protocol, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sampling.arrays import Floats, Ints
from sampling.distributions.base import DiscreteDistribution, Distribution, MixedDistribution

if TYPE_CHECKING:  # a film's numbers are also made in the browser, which has no Altair
    from variate_lab.stage.scene import Scene

Table: TypeAlias = Mapping[str, ArrayLike]
"""Columns of equal length, by name."""

Column: TypeAlias = NDArray[Any] | Callable[[Ints], NDArray[Any]]
"""A number for each of the n draws, or a function that gives it for the chosen draws alone."""

_Shared = TypeVar("_Shared")


def shared(work: Callable[[Ints], _Shared]) -> Callable[[Ints], _Shared]:
    """Work that several columns need for the same draws, done once."""

    @lru_cache(maxsize=1)
    def once(rows: bytes) -> _Shared:
        return work(np.frombuffer(rows, np.intp))

    return lambda rows: once(np.asarray(rows, np.intp).tobytes())


@dataclass(frozen=True)
class Tally:
    """A running count. Draw i adds one to row `bin[i]` of `bins`, or to none if that is −1."""

    bin: Ints
    bins: Table


@dataclass(frozen=True)
class Figure:
    """A row in the table of figures: a sample's, as a template, beside the exact one."""

    label: str
    sample: str
    exact: str


@dataclass(frozen=True)
class Lookup:
    """What a draw would be, for each position of a what-if handle. The column `key` must rise."""

    key: str
    rows: Table


@dataclass(frozen=True)
class WhatIfHandle:
    """The draggable source of chance. It overwrites columns of `now`, and enters no tally.

    `x` and `y` are expressions for its place. After the look-ups, the `derived` columns are
    worked out in order, for those that need both directions.
    """

    label: str
    panel: str
    x: str
    y: str
    along_x: Lookup | None = None
    along_y: Lookup | None = None
    derived: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class SettingHandle:
    """A draggable point that sends its coordinate on one axis as the setting `key`."""

    label: str
    panel: str
    x: float
    y: float
    axis: Literal["x", "y"]
    key: str
    low: float
    high: float
    step: float


@dataclass(frozen=True)
class Program:
    """The film's sampler as two standalone programs.

    Each leaves the `results` in variables of those names: Python's from the seed, and R's if its
    `runif` gives the same uniforms.
    """

    python: str
    r: str
    results: Mapping[str, NDArray[Any]]


@dataclass(frozen=True)
class Sampled:
    """What a film draws from, which Check mine judges a student's own work against.

    `what` completes "You are checked against …". Where no `distribution` is known, `sample` gives
    the film's draws. `labels` name the values 0, 1, 2, ….
    """

    what: str = "the distribution of x"
    distribution: Distribution | None = None
    proposal: Distribution | None = None
    labels: Sequence[str] = ()
    sample: Callable[[], Floats] = lambda: np.empty(0)

    @property
    def kinds(self) -> list[str]:
        """The kinds of work that can be checked."""
        formulas = ["inverse", "cdf"] + ["density"] * (
            not isinstance(self.distribution, DiscreteDistribution | MixedDistribution)
        )
        return ["draws", *([] if self.labels else formulas), *["c"] * bool(self.proposal), "code"]


@dataclass(frozen=True)
class Contents:
    """What a ready-made part adds to a film."""

    draws: Mapping[str, Column] = field(default_factory=dict)
    tallies: Mapping[str, Tally] = field(default_factory=dict)
    tables: Mapping[str, Table] = field(default_factory=dict)
    constants: Mapping[str, Any] = field(default_factory=dict)
    figures: Sequence[Figure] = ()
    sampled: Sampled | None = None


class Part(Protocol):
    """A ready-made piece of a picture, such as a `Pile`."""

    @property
    def contents(self) -> Contents: ...


@dataclass(frozen=True)
class Film:
    """The draws and everything that is shown with them. `docs/stage.md` explains each part."""

    scene: "Scene"
    n: int
    draws: Mapping[str, Column]
    sentences: Sequence[str]
    description: str
    tallies: Mapping[str, Tally] = field(default_factory=dict)
    tables: Mapping[str, Table] = field(default_factory=dict)
    constants: Mapping[str, Any] = field(default_factory=dict)
    figures: Sequence[Figure] = ()
    verdicts: Sequence[str] = ()
    what_ifs: Sequence[WhatIfHandle] = ()
    setting_handles: Sequence[SettingHandle] = ()
    steps: Mapping[str, Column] = field(default_factory=dict)
    working: Mapping[str, Column] = field(default_factory=dict)
    program: Callable[[], Program] | None = None
    code: Sequence[Callable[..., Any]] = ()
    seconds: float = 1.6
    subject: Any = None
    sampled: Sampled | None = None
    earlier: Column | None = None
    parts: InitVar[Sequence[Part]] = ()

    def __post_init__(self, parts: Sequence[Part]) -> None:
        """Take in the parts' contents. Their figures go before the film's own."""
        for contents in (each.contents for each in reversed(parts)):
            for name in ("draws", "tallies", "tables", "constants"):
                object.__setattr__(self, name, {**getattr(self, name), **getattr(contents, name)})
            object.__setattr__(self, "figures", [*contents.figures, *self.figures])
            object.__setattr__(self, "sampled", self.sampled or contents.sampled)

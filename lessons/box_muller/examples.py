"""The presets: where the uniforms come from, and which normal is made from them."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Example:
    """The `defaults` and `axes` (left, right, top) are for X = μ + σZ₁.

    The uniforms may start with a `first_pair` that is chosen by hand, or come from a `poor` source.
    """

    label: str
    first_pair: tuple[float, ...] = ()
    poor: bool = False
    defaults: Mapping[str, str] = field(default_factory=dict)
    axes: tuple[float, float, float] = (-5, 5, 0.85)


EXAMPLES = {
    "standard": Example("Two standard normals"),
    "worked": Example("First pair by hand: 0.15, 0.16", first_pair=(0.15, 0.16)),
    "scaled": Example(
        "Normal(1, 4): μ = 1, σ = 2", defaults={"mean": "1", "sd": "2"}, axes=(-8, 8, 0.6)
    ),
    "poor": Example("A poor source: spirals", poor=True),
}

"""Starting points. Each is only text, as a visitor would have typed it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

Slider = tuple[float, float, float]
"""Its first value, and its two ends."""

KINDS = {
    "pdf": "Density",
    "cdf": "Cdf",
    "pmf": "Mass function",
    "data": "Table or data",
    "file": "File",
}


@dataclass(frozen=True)
class Example:
    """`sliders` suit the formula better than guessed ones would."""

    label: str
    kind: str
    text: str = ""
    sliders: Mapping[str, Slider] = field(default_factory=dict)
    method: str = "inversion"


# Made up: the minutes that 24 journeys took.
JOURNEYS = "12 15 14 18 13 15 22 16 14 15 17 13 26 16 14 19 15 12 17 21 14 16 15 18"

EXAMPLES = {
    "density": Example("A density", "pdf", "x^2 e^(-λx), x > 0", {"λ": (1, 0.6, 1.6)}),
    "humps": Example(
        "Two humps", "pdf", "0.6 dnorm(x, 1) + 0.4 dnorm(x, m)", {"m": (5, 1, 7)}, "rejection"
    ),
    "pieces": Example("In pieces", "pdf", "x, 0 <= x <= 1\n2 - x, 1 < x <= 2"),
    "cdf": Example("A cdf to invert", "cdf", "1 - e^(-(x/s)^2), x > 0", {"s": (1, 0.6, 1.8)}),
    "jump": Example("A cdf with a jump", "cdf", "x/2, 0 <= x < 1\n(x + 1)/3, 1 <= x <= 2"),
    "counts": Example(
        "A mass function", "pmf", "k p^2 (1-p)^(k-1), k = 1, 2, ...", {"p": (0.4, 0.25, 0.6)}
    ),
    "labels": Example("A table of labels", "data", "colour, count\nred, 5\ngreen, 3\nblue, 2"),
    "data": Example("Data to resample", "data", JOURNEYS),
    "file": Example("Your file", "file"),
}


def first_of(kind: str) -> Example:
    """What the box holds when this kind is chosen."""
    return next(example for example in EXAMPLES.values() if example.kind == kind)

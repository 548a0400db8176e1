"""The presets. Each is only text in the boxes, with what is known of it on paper."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from lessons.authoring import Parameter
from lessons.simulate import theory
from lessons.simulate.theory import Theory
from sampling import Cauchy, Normal, Triangular


@dataclass(frozen=True)
class Example:
    """`slider` is a letter that any of the boxes may use, and `theory` takes its value.

    `axes` are the histogram's left, right and top, and `plane` is the range of the first two
    variables, unless the second has its own in `up`. `whatif` is g and the event as expressions,
    for when a uniform is dragged. `roles` say what the variables stand for.
    """

    label: str
    variables: str
    g: str
    event: str
    slider: Parameter
    theory: Callable[[float], Theory]
    axes: tuple[float, float, float]
    plane: tuple[float, float]
    whatif: tuple[str, str] | None = None
    finds_pi: bool = False
    diagonals: bool = False  # whether each value of g is a diagonal of the unit square
    up: tuple[float, float] | None = None
    roles: tuple[str, ...] = ()


EXAMPLES = {
    "fans": Example(
        "The two fans",
        "X ~ Exponential(mean = m)\nY ~ Exponential(mean = 25)",
        "X - Y",
        "X > Y",
        Parameter("m", "Fan 1's mean m", 50, (10, 100), 1, least=0.001, most=1e6),
        lambda m: theory.difference(m, 25),
        (-100, 200, 0.025),
        (0, 200),
        ("now.x0 - now.x1", "now.x0 > now.x1"),
        roles=("fan 1", "fan 2"),
    ),
    "pair": Example(
        "Two uniforms",
        "X, Y ~ Uniform(0, 1)",
        "X + Y",
        "g > c",
        Parameter("c", "Threshold c", 1.5, (0, 2), 0.05),
        lambda _: theory.theory_of(Triangular(0, 1, 2)),
        (0, 2, 1.4),
        (0, 1),
        ("now.x0 + now.x1", "now.g > film.slider"),
        diagonals=True,
    ),
    "sum": Example(
        "A sum of uniforms",
        "X, Y, Z ~ Uniform(0, 1)",
        "X + Y + Z",
        "g > c",
        Parameter("c", "Threshold c", 2, (0, 3), 0.05),
        lambda _: theory.three_uniforms(),
        (0, 3, 1.1),
        (0, 1),
        ("now.x0 + now.x1 + now.x2", "now.g > film.slider"),
    ),
    "ratio": Example(
        "A ratio of normals",
        "X, Y ~ Normal(0, 1)",
        "X / Y",
        "",
        Parameter("c", "Threshold c", 2, (-8, 8), 0.1),
        lambda _: theory.theory_of(Cauchy()),
        (-8, 8, 0.45),
        (-3, 3),
        ("now.x0 / now.x1", ""),
    ),
    "spare": Example(
        "A system with a spare",
        "X ~ Exponential(mean = 100)\nY, Z ~ Exponential(mean = 25)",
        "min(X, Y + Z)",
        "g > t",
        Parameter("t", "Months t", 24, (0, 120), 1),
        lambda _: theory.with_spare(100, 25),
        (0, 150, 0.026),
        (0, 200),
        ("min(now.x0, now.x1 + now.x2)", "now.g > film.slider"),
        roles=("the power", "the fan", "the spare"),
    ),
    "darts": Example(
        "π from darts",
        "X, Y ~ Uniform(-1, 1)",
        "sqrt(X^2 + Y^2)",
        "g <= 1",
        Parameter("c", "Radius c", 1, (0, 1.5)),
        lambda _: theory.dart_distance(),
        (0, 1.5, 2),
        (-1, 1),
        ("hypot(now.x0, now.x1)", "now.g <= 1"),
        finds_pi=True,
    ),
    "mixture": Example(
        "A mixture, by a coin",
        "B ~ Bernoulli(p)\nX ~ Normal(4B, 1)",
        "X",
        "",
        Parameter("p", "Chance p of the right bell", 0.3, (0, 1), least=0, most=1),
        lambda p: theory.two_bells(1 - p),
        (-4, 8, 0.45),
        (-0.5, 1.5),
        up=(-4, 8),
    ),
    "bells": Example(
        "A mixture, by its weights",
        "X ~ p Normal(0, 1) + (1 - p) Normal(4, 1)",
        "X",
        "",
        Parameter("p", "Weight p of the left bell", 0.3, (0, 1), least=0, most=1),
        theory.two_bells,
        (-4, 8, 0.45),
        (0.5, 2.5),
        up=(-4, 8),
    ),
    "claims": Example(
        "An insurer's year",
        "N ~ Poisson(10)\nX1, ..., XN ~ Exp(mean = 1000)",
        "X1 + ... + XN",
        "g > c",
        Parameter("c", "Reserve c", 15_000, (0, 30_000), 500),
        lambda _: theory.total_claims(10, 1000),
        (0, 32_000, 0.00012),
        (0, 25),
        up=(0, 30_000),
        roles=("the count",),
    ),
    "truncated": Example(
        "A truncated normal",
        "X ~ Normal(0, 1)",
        "X",
        "given X > c",
        Parameter("c", "Cut-off c", 0.5, (-3, 1.5), 0.1, least=-8, most=8),
        theory.normal_above,
        (-4, 4, 2),
        (-4, 4),
    ),
    "correlated": Example(
        "Two correlated normals",
        "X ~ Normal(0, 1)\nY ~ Normal(r X, var = 1 - r^2)",
        "X + Y",
        "g > 2",
        Parameter("r", "Correlation r", 0.8, (-0.75, 0.95), 0.05, above=-1, below=1),
        lambda r: theory.theory_of(Normal(0, math.sqrt(2 + 2 * r))),
        (-6, 6, 0.6),
        (-3, 3),
    ),
}

"""The end of a program that a stage offers: it draws its histogram under the density."""

from dataclasses import replace
from textwrap import indent
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lessons.programs.distributions import density_code
from lessons.programs.text import Code, joined, number, program
from sampling import InputError
from sampling.distributions.base import DiscreteDistribution, MixedDistribution
from variate_lab.stage.film import Program, Sampled

_USUAL_NAMES = ("x", "u", "g", "y")
_FEW = 30  # different values, which get a bar each
_SHOWN = np.array([0.02, 0.98])  # the quantiles between which a sample with long tails is drawn
_LONG_TAILS = 5  # how many times that range the whole sample then spans, at least
_ENDING = """
def plot({name}):  # the histogram of the draws
    import matplotlib.pyplot as plt
{body}
    plt.show()

try:
    plot({name})
except ImportError as missing:
    print("To see the histogram, install", missing.name)
"""
_DOTS = Code('plt.plot(values, f(values), "ko")', "points(values, f(values), pch = 19)")
_CURVE = Code(
    'grid = np.linspace(*plt.xlim(), 400)\nplt.plot(grid, f(grid), "k")',
    "curve(f(x), n = 400, add = TRUE)",
)


def with_histogram(made: Program, sampled: Sampled | None) -> Program:
    """The program, and then a plot of its draws with Matplotlib or base R."""
    samples = [name for name, values in made.results.items() if np.size(values) > 2]
    name = next((each for each in _USUAL_NAMES if each in samples), "".join(samples[-1:]))
    x = np.ravel(made.results.get(name, []))
    labelled = x.dtype.kind in "OU"
    if not name or not (labelled or np.isfinite(x).all()):
        return made
    target = sampled.distribution if sampled and not (sampled.labels or labelled) else None
    if isinstance(target, DiscreteDistribution) and name != "x":
        target = None  # it is that of an outcome, such as who won, and not of these draws
    counted = isinstance(target, DiscreteDistribution) or labelled
    counted |= not target and not labelled and len(np.unique(x)) <= min(_FEW, len(x) / 2)
    plot = _bars(name, labelled) if counted else _histogram(name, x.astype(float))
    pieces = [plot]
    if target and not isinstance(target, MixedDistribution):
        try:
            density = density_code(target)
            pieces = [density, joined(plot, _DOTS if counted else _CURVE)]
        except InputError:  # no short program computes this density
            pass
    ending = program("The histogram of the draws", *pieces, results={})
    imported = {line for line in made.python.splitlines() if line.startswith(("import ", "from "))}
    lines = [line for line in ending.python.splitlines()[1:] if line not in imported]
    python = _ENDING.format(name=name, body=indent("\n".join(lines), "    "))
    return replace(made, python=made.python + python, r=f"{made.r}\n{ending.r}")


def _bars(x: str, labelled: bool) -> Code:
    shares = f"shares <- prop.table(table({x}))"
    bars = 'plot(shares, lwd = 8, lend = 1, col = "orange", ylim = c(0, 1.2 * max(shares)))'
    return Code(
        f"values, counts = np.unique({x}, return_counts=True)\n"
        f'plt.vlines(values, 0, counts / len({x}), "orange", linewidth=8)',
        "\n".join([shares, *[f"values <- sort(unique({x}))"] * (not labelled), bars]),
    )


def _histogram(x: str, values: NDArray[Any]) -> Code:
    low, high = (float(f"{end:.3g}") for end in np.quantile(values, _SHOWN))
    if not 0 < _LONG_TAILS * (high - low) < np.ptp(values):
        return Code(
            f'plt.hist({x}, 40, density=True, color="orange")',
            f'hist({x}, 40, freq = FALSE, col = "orange")',
        )
    ends = f"{number(low)}, {number(high)}"
    remark = "# The tails are long, so each gets one wide bin, which is out of sight."
    return Code(
        f"""
        {remark}
        edges = np.unique([{x}.min(), *np.linspace({ends}, 41), {x}.max()])
        plt.hist({x}, edges, density=True, color="orange")
        plt.xlim({ends})
        """,
        f"""
        {remark}
        edges <- sort(unique(c(range({x}), seq({ends}, length.out = 41))))
        hist({x}, edges, freq = FALSE, col = "orange", xlim = c({ends}))
        """,
    )

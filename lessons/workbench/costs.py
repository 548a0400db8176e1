"""How a target is inverted, and what the two methods cost for it, as Markdown."""

import math

import pandas as pd

from lessons.workbench.target import Target
from sampling.distributions.base import DiscreteDistribution, MixedDistribution
from variate_lab.inputs.formula.latex import latex
from variate_lab.inputs.formula.tree import name
from variate_lab.inputs.typed import Inverse, Typed
from variate_lab.stage.markup import markdown_table
from variate_lab.stage.numbers import shown


def inverse_in_words(target: Target) -> str:
    """The algebra that inverts a typed cdf, or else what is done in its place."""
    if algebra := _algebra(target):
        assert isinstance(target.distribution, Typed)
        x, u = latex(name(target.distribution.reading.variable)), algebra[0].uniform
        pieces = "\n\n".join(_worked(inverse, len(algebra) > 1) for inverse in algebra)
        return f"Set ${u} = F({x})$ and solve for ${x}$.\n\n{pieces}"
    if isinstance(target.distribution, DiscreteDistribution):
        return (
            "The probabilities are added up in order, which cuts $[0, 1]$ into pieces. Each $u$ "
            "gives the value whose piece it falls in."
        )
    return (
        "This inverse is numerical: the computer tabulates the cdf $F$ and finds the $x$ with "
        "$F(x) = u$. To see the algebra, give a cdf in which $x$ appears just once."
    )


def _algebra(target: Target) -> tuple[Inverse, ...]:
    return target.distribution.algebra if isinstance(target.distribution, Typed) else ()


def _worked(inverse: Inverse, one_of_many: bool) -> str:
    lines = " \\\\[0.6em]\n".join(line.replace(" = ", " &= ", 1) for line in inverse.lines)
    jump = ", the cdf jumps past it" if len(inverse.lines) == 1 else ""
    heading = f"For ${inverse.condition}${jump}:\n\n" if one_of_many else ""
    return f"{heading}$$\n\\begin{{aligned}}\n{lines}\n\\end{{aligned}}\n$$"


def compare(target: Target, c: float | None = None) -> str:
    """`c` is the smallest for the proposal on stage. Without one, the suggested is taken."""
    distribution = target.distribution
    if isinstance(distribution, MixedDistribution):
        return (
            "Inversion takes one uniform per value. Accept–reject can't be used: it needs a "
            "density or a mass function, and a cdf with both slopes and jumps has neither."
        )
    proposal = "the proposal on stage"
    if c is None:
        best = target.suggestions.families[target.suggestions.best]
        c, proposal = target.suggestions.c, f"the suggested proposal: {best.words}"
    if math.isinf(c):
        return (
            "Inversion takes one uniform per value. Accept–reject can't give the target, since no "
            f"finite $c$ covers it with {proposal}. A typed proposal may do."
        )
    if isinstance(distribution, DiscreteDistribution):
        before, each, height = "add up the probabilities", "search the cuts", "$p(y)$"
    elif _algebra(target):
        before, each, height = "solve $F(x) = u$ on paper", "work out $F^{-1}(u)$", "$f(y)$"
    else:
        before, each, height = "tabulate $F$ by computer", "look $u$ up", "$f(y)$"
    table = pd.DataFrame(
        {
            "Inversion": [before, each, "100%", "1,000"],
            "Accept–reject": [
                f"find $c$ = {shown(c)}",
                f"propose $y$, work out {height}",
                f"{shown(100 / c, 3)}%",
                f"about {shown(round(2000 * c, 0), 3)}",
            ],
        },
        index=["Beforehand", "Each try", "Share of tries kept", "Uniforms for 1,000 values"],
    )
    return f"{markdown_table(table)}\n\nAccept–reject is counted with {proposal}."

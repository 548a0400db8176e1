"""How a target is inverted, and what the two methods cost for it, as Markdown."""

import math

import pandas as pd

from lessons.authoring import shown
from lessons.workbench.target import Target
from sampling.distributions.base import DiscreteDistribution, MixedDistribution
from variate_lab.inputs.board.lines import Board
from variate_lab.inputs.board.tasks import NoAnswer
from variate_lab.stage.markup import markdown_table


def inverse_in_words(target: Target, board: Board) -> str:
    """What is done where the board stops short of the inverse. It is empty if it doesn't."""
    if board.solved:
        return ""
    if board.pending:
        return "The algebra is being worked out …"
    if isinstance(target.distribution, DiscreteDistribution):
        return (
            "The probabilities are added up in order, which cuts $[0, 1]$ into pieces. Each $u$ "
            "gives the value whose piece it falls in."
        )
    sought = "inverse" if board.has_cdf else "cdf"
    why = f"No simple formula for the {sought} was found"
    if board.stopped is NoAnswer.OVER_LIMIT:
        why = f"The search for a formula for the {sought} reached its limit"
    if board.has_cdf:
        step = "the last step" if board.lines else "the inverse"
        return f"{why}, so {step} is numerical: the computer finds the $x$ with $F(x) = u$."
    return (
        f"{why}, so the inverse is numerical: the computer tabulates the cdf $F$ and finds the "
        "$x$ with $F(x) = u$."
    )


def compare(target: Target, board: Board, c: float | None = None) -> str:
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
    elif board.solved:
        before, each, height = "solve $F(x) = u$ on paper", "work out $F^{-1}(u)$", "$f(y)$"
    elif board.pending:
        before, each, height = "…", "…", "$f(y)$"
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

"""Accept–reject: draw y from a proposal g, and keep it with probability f(y)/(c·g(y))."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from sampling.arrays import Bools, Floats
from sampling.distributions.base import Distribution
from sampling.distributions.parameters import sample_size
from sampling.numerics.blocks import repeat_until_kept, third_if_kept
from sampling.numerics.guards import checked_constant, plan_tries, refuse_overflow
from sampling.numerics.ratio import ratio
from sampling.records import numbered_frame
from sampling.uniforms import Uniforms


@dataclass(frozen=True)
class AcceptReject:
    """Try i turned u1[i] into the proposal y[i], and u2[i] decided `kept[i]`.

    `x` holds the kept proposals, in order.
    """

    u1: Floats
    y: Floats
    u2: Floats
    kept: Bools
    x: Floats
    c: float

    def to_frame(self) -> pd.DataFrame:
        """A row for each try. A rejected try has no x."""
        x = np.full(len(self.y), np.nan)
        x[self.kept] = self.x
        return numbered_frame("try", u1=self.u1, y=self.y, u2=self.u2, kept=self.kept, x=x)


@dataclass(frozen=True)
class SignedTries(AcceptReject):
    """Try i also took u3[i], which gave its value a minus sign if it was below 1/2."""

    u3: Floats

    def to_frame(self) -> pd.DataFrame:
        return super().to_frame().assign(u3=self.u3)


def try_each(
    target: Distribution, proposal: Distribution, c: float, u1: Floats, u2: Floats
) -> tuple[Floats, Bools]:
    """Make one try from each pair of uniforms."""
    y = proposal.quantile(u1)  # propose, by inversion
    refuse_overflow(y)
    kept = u2 <= ratio(target, proposal, y) / c  # f(y) / (c·g(y))
    return y, kept


def accept_reject(
    target: Distribution,
    proposal: Distribution,
    n: int,
    uniforms: Uniforms,
    c: float | None = None,
) -> AcceptReject:
    """Try until n values are kept, two uniforms a try.

    c is the smallest that works, unless it is given. If it is too small, the values
    follow min(f, c·g), normalised, in place of the target.

    >>> accept_reject(Beta(2, 4), Uniform(0, 1), 1, Uniforms.scripted([0.9, 0.5, 0.3, 0.5])).x
    array([0.3])
    """
    c, acceptance = plan_tries(target, proposal, n, c)
    attempt = partial(try_each, target, proposal, c)
    u1, y, u2, kept = repeat_until_kept(attempt, n, acceptance, uniforms)
    return AcceptReject(u1, y, u2, kept, y.compress(kept), c)


def fixed_tries(
    target: Distribution, proposal: Distribution, tries: int, uniforms: Uniforms, c: float
) -> AcceptReject:
    """Make this many tries, however few are kept."""
    c = checked_constant(target, proposal, c)
    u1, u2 = uniforms.take(2 * sample_size(tries)).reshape(-1, 2).T
    y, kept = try_each(target, proposal, c, u1, u2)
    return AcceptReject(u1, y, u2, kept, y[kept], c)


def signed_tries(
    size: Distribution, proposal: Distribution, tries: int, uniforms: Uniforms, c: float
) -> SignedTries:
    """Try for a value's size, then give it a fair sign: three uniforms a try."""
    u1, u2, u3 = uniforms.take(3 * sample_size(tries)).reshape(-1, 3).T
    y, kept = try_each(size, proposal, c, u1, u2)
    x = np.where(u3 < 0.5, -y, y)[kept]
    return SignedTries(u1, y, u2, kept, x, c, u3)


def signed_if_kept(
    size: Distribution, proposal: Distribution, tries: int, uniforms: Uniforms, c: float
) -> SignedTries:
    """Try for a value's size. Only if it is kept, take a third uniform for its sign."""
    attempt = partial(try_each, size, proposal, c)
    u1, u2, u3 = third_if_kept(attempt, tries, uniforms)
    y, kept = attempt(u1, u2)
    x = np.where(u3 < 0.5, -y, y)[kept]
    return SignedTries(u1, y, u2, kept, x, c, u3)

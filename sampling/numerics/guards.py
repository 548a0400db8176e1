"""What the methods refuse: hopeless work, before any draw, and draws that a float can't hold."""

from collections.abc import Sequence

import numpy as np

from sampling.arrays import Floats
from sampling.distributions.base import Distribution
from sampling.distributions.continuous import Exponential, Gamma
from sampling.distributions.counting import Binomial, Geometric
from sampling.distributions.parameters import Parameter, sample_size
from sampling.distributions.table import Discrete
from sampling.errors import InputError
from sampling.numerics.envelope import find_envelope
from sampling.numerics.ratio import check_pair
from sampling.numerics.short_envelope import KeptValues

MOST_TRIES = 100_000_000
MOST_UNIFORMS = 500_000_000  # a few seconds of work
MOST_PARTS = 100
MOST_MIXED = 10_000_000  # each part takes a pass over all the draws
MOST_ARRIVALS = 10_000_000  # a few seconds of work, and about a gigabyte
_CUSTOMERS = Parameter("n", "Customers", 1, (1, 10_000), least=0, most=MOST_ARRIVALS, whole=True)
_END = Parameter("until", "Until", 1.0, (1, 10), least=0)
_CONSTANT = Parameter("c", "Constant c", 1.0, (1, 4), above=0)


def refuse_overflow(x: Floats) -> None:
    """Raise an error rather than hand out a draw that a float can't hold."""
    if x.dtype.kind == "f" and not np.isfinite(x).all():
        raise InputError(
            "Some draws are beyond 1e308, the largest number that the computer holds. "
            "Choose less extreme parameters."
        )


def checked_constant(target: Distribution, proposal: Distribution, c: float) -> float:
    """A given c, if it and the pair can be used."""
    check_pair(target, proposal)
    return _CONSTANT.check(c)


def plan_tries(
    target: Distribution, proposal: Distribution, n: int, c: float | None
) -> tuple[float, float]:
    """The c to use and the chance that a try is kept, unless the work is hopeless."""
    n = sample_size(n)
    if c is None:
        envelope = find_envelope(target, proposal)
        if envelope.obstacle:
            raise InputError(f"{envelope.obstacle} Choose another proposal.")
        c, acceptance = envelope.c, 1 / envelope.c
    else:
        c = checked_constant(target, proposal, c)
        acceptance = KeptValues(target, proposal, c).acceptance
    if acceptance < 1e-290:
        raise InputError("Next to no try would be kept. Choose a proposal more like the target.")
    if n / acceptance > MOST_TRIES:
        raise InputError(
            f"Only 1 try in {_count(1 / acceptance)} would be kept, so n = {n:,} needs about "
            f"{_count(n / acceptance)} tries, and the limit is {MOST_TRIES:,}. "
            "Choose a proposal more like the target, or a smaller n."
        )
    return c, acceptance


def _count(number: float) -> str:
    return f"{number:,.0f}" if 100 <= number < 1e12 else f"{number:.3g}"


def checked_end(between: Exponential, until: float) -> float:
    """The time at which a Poisson process stops, unless it would have too many arrivals by then."""
    until = _END.check(until)
    if between.rate * until > MOST_ARRIVALS:
        raise InputError(
            f"That is about {_count(between.rate * until)} arrivals, and the limit is "
            f"{MOST_ARRIVALS:,}. Choose a lower rate or an earlier end."
        )
    return until


def checked_customers(between: Distribution, service: Distribution, n: int) -> int:
    """The number of a queue's customers, if both distributions give lengths of time."""
    check_times(between, "A gap")
    check_times(service, "A service")
    return int(_CUSTOMERS.check(n))


def _gives_numbers(given: object) -> bool:
    """Whether it is a distribution whose values are numbers, and not labels."""
    return isinstance(given, Distribution) and not getattr(given, "labelled", False)


def check_times(times: Distribution, what: str) -> None:
    """Raise an error unless every value is a length of time."""
    if not _gives_numbers(times):
        raise InputError(f"{what} needs a distribution of numbers, such as Exponential(rate=1).")
    if times.support[0] < 0:
        raise InputError(
            f"{what} can't be negative, but this distribution has values below 0. "
            "Choose one that has none, such as a gamma or a lognormal."
        )


def whole_shape(gamma: Gamma) -> int:
    """How many exponentials add up to this gamma."""
    if not gamma.shape.is_integer():
        raise InputError(
            f"shape must be a whole number to add up that many exponentials, not "
            f"{gamma.shape:.15g}. Inversion takes any shape."
        )
    return int(gamma.shape)


def mean_cost(distribution: Binomial | Geometric | Gamma) -> float:
    """The uniforms that one value takes, on average."""
    if isinstance(distribution, Binomial):
        return distribution.n
    return distribution.mean if isinstance(distribution, Geometric) else distribution.shape


def refuse_costly(
    distribution: Binomial | Geometric | Gamma, n: int, most: int = MOST_UNIFORMS
) -> None:
    """Raise an error, before any work, if n values would take more than `most` uniforms."""
    n = sample_size(n)
    needed = n * mean_cost(distribution) if n else 0
    if needed > most:
        about = "about " if isinstance(distribution, Geometric) else ""
        count = f"{about}{needed:,.0f}" if needed < 1e15 else f"about {needed:.3g}"
        raise InputError(
            f"{n:,} {'value' if n == 1 else 'values'} would take "
            f"{count if needed < 1e308 else 'over 1e308'} uniforms, and the limit is {most:,}. "
            "Ask for fewer or cheaper values, or use inversion, which takes one uniform each."
        )


def choice_of_part(parts: Sequence[Distribution], weights: Sequence[float], n: int) -> Discrete:
    """The table that picks part j with probability weights[j], if n such draws can be made."""
    if sample_size(n) > MOST_MIXED:
        raise InputError(f"n must be at most {MOST_MIXED:,} for a mixture, not {n:,}.")
    if not (isinstance(parts, Sequence) and 0 < len(parts) <= MOST_PARTS):
        raise InputError(f"parts must be a list of 1 to {MOST_PARTS} distributions.")
    if not all(map(_gives_numbers, parts)):
        raise InputError("Each part must be a distribution of numbers, such as Normal(0, 1).")
    try:
        return Discrete(range(len(parts)), weights)
    except InputError as error:  # the table's own reasons, in a mixture's words
        reason = str(error).replace("values", "parts").replace("probabilities", "weights")
        raise InputError(reason) from None

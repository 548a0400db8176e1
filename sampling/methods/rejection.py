"""Accept–reject: draw y from a proposal g, and keep it with probability f(y)/(c·g(y))."""

import math
from dataclasses import dataclass, fields

import numpy as np

from sampling.arrays import Bools, Floats
from sampling.distributions.base import Distribution
from sampling.distributions.parameters import Parameter, sample_size
from sampling.errors import InputError
from sampling.methods.inversion import refuse_overflow
from sampling.numerics.envelope import find_envelope
from sampling.numerics.ratio import check_pair, ratio
from sampling.numerics.short_envelope import KeptValues
from sampling.uniforms import Uniforms, put_back, take_groups

MOST_TRIES = 100_000_000
_BLOCK = 16_384  # tries made at once: few enough to stay in the processor's cache
_CONSTANT = Parameter("c", "Constant c", 1.0, (1, 4), above=0)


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


def try_each(
    target: Distribution, proposal: Distribution, c: float, u1: Floats, u2: Floats
) -> AcceptReject:
    """Make one try from each pair of uniforms."""
    y = proposal.quantile(u1)  # propose, by inversion
    chance = ratio(target, proposal, y) / c  # f(y) / (c·g(y))
    kept = u2 <= chance
    return AcceptReject(u1, y, u2, kept, y.compress(kept), c)


def accept_reject(
    target: Distribution,
    proposal: Distribution,
    n: int,
    uniforms: Uniforms,
    c: float | None = None,
) -> AcceptReject:
    """Try until n values are kept, two uniforms a try.

    c is the smallest that works, unless given. If it is too small, the values
    follow min(f, c·g), normalised, in place of the target.
    """
    n = sample_size(n)
    c, acceptance = _plan(target, proposal, n, c)
    ledger = _Ledger(n, acceptance, c)
    while ledger.values < n:
        pairs = take_groups(uniforms, ledger.next_block(), 2)
        tries = try_each(target, proposal, c, pairs[:, 0], pairs[:, 1])
        needed = ledger.add(tries)  # all of them, or those up to the nth value
        put_back(uniforms, pairs[needed:])
    return ledger.record()


def fixed_tries(
    target: Distribution, proposal: Distribution, tries: int, uniforms: Uniforms, c: float
) -> AcceptReject:
    """Make this many tries, however few are kept: the same ones as `accept_reject` makes."""
    check_pair(target, proposal)
    pairs = uniforms.take(2 * sample_size(tries)).reshape(-1, 2)
    record = try_each(target, proposal, _CONSTANT.check(c), pairs[:, 0], pairs[:, 1])
    refuse_overflow(record.y)
    return record


def _plan(
    target: Distribution, proposal: Distribution, n: int, c: float | None
) -> tuple[float, float]:
    """The c to use and the chance that a try is kept, unless the work is hopeless."""
    if c is None:
        envelope = find_envelope(target, proposal)
        if envelope.obstacle:
            raise InputError(f"{envelope.obstacle} Choose another proposal.")
        c, acceptance = envelope.c, 1 / envelope.c
    else:
        check_pair(target, proposal)
        c = _CONSTANT.check(c)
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


class _Ledger:
    """Gathers blocks of tries into one record, up to the try that gives the nth value."""

    def __init__(self, n: int, acceptance: float, c: float) -> None:
        self._n, self._acceptance, self._c = n, acceptance, c
        self.values = self._tries = 0
        room = self._enough_for(n)
        # True chance exceeds this less than once in 10¹⁵ runs; a source in a short cycle may.
        self._most = (n + 10 * math.sqrt(n) + 40) / acceptance
        self._columns = [np.empty(room, kind) for kind in (float, float, float, bool)]
        self._x = np.empty(n)

    def _enough_for(self, values: int) -> int:
        return math.ceil((values + 4 * math.sqrt(values)) / self._acceptance)

    def next_block(self) -> int:
        """How many tries to make next."""
        if self._tries > max(self._most, _BLOCK):
            raise InputError(
                f"Only {self.values:,} of {self._tries:,} tries were kept, far fewer than chance "
                "allows. Check the source of uniforms."
            )
        return min(self._enough_for(self._n - self.values), _BLOCK)

    def add(self, tries: AcceptReject) -> int:
        """Note the tries that were needed, and say how many those are."""
        x = tries.x[: self._n - self.values]
        done = self.values + len(x) == self._n
        needed = int(np.flatnonzero(tries.kept)[len(x) - 1]) + 1 if done else len(tries.y)
        end = self._tries + needed
        if end > len(self._columns[0]):
            self._columns = [np.resize(column, end + end // 4) for column in self._columns]
        for column, field in zip(self._columns, fields(tries), strict=False):
            column[self._tries : end] = getattr(tries, field.name)[:needed]
        self._x[self.values : self.values + len(x)] = x
        self.values, self._tries = self.values + len(x), end
        return needed

    def record(self) -> AcceptReject:
        u1, y, u2, kept = (column[: self._tries] for column in self._columns)
        refuse_overflow(y)
        return AcceptReject(u1, y, u2, kept, self._x, self._c)

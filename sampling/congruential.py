"""The linear congruential generator: s ← (a·s + c) mod m, and u = s / m."""

import math
from dataclasses import dataclass
from functools import lru_cache
from numbers import Integral
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from sampling.arrays import Floats
from sampling.distributions.parameters import sample_size
from sampling.errors import InputError
from sampling.uniforms import LARGEST, Uniforms

States: TypeAlias = NDArray[np.uint64]

LARGEST_MODULUS = 2**64
LONGEST_WALK = 2**32  # every period up to this is found
_LONGEST_LEAD = 64  # no prime divides m more often, so by then every state is on its cycle
_BLOCK = 2**16


@dataclass(frozen=True)
class Cycle:
    """After `lead` steps from the seed, the states repeat every `period` steps.

    The period is None if it is too long to walk: above 2³², and not m itself.
    """

    lead: int
    period: int | None


@dataclass(frozen=True)
class Rule:
    """The step from one state to the next, in exact whole numbers."""

    a: int
    c: int
    m: int

    def step(self, s: int) -> int:
        """The state after s."""
        return (self.a * s + self.c) % self.m

    def repeated(self, k: int) -> "Rule":
        """k steps in one: aᵏ·s + c·(1 + a + … + aᵏ⁻¹) is a rule of the same kind."""
        a, c, m = self.a, self.c, self.m
        # The sum is (aᵏ − 1)/(a − 1), and the larger modulus keeps that division exact.
        series = (pow(a, k, m * (a - 1)) - 1) // (a - 1) if a > 1 else k if a else min(k, 1)
        return Rule(pow(a, k, m), c * series % m, m)

    def walk(self, s: int, n: int) -> States:
        """The n states after s. Each block comes from an earlier one by jumping ahead."""
        states = np.empty(n, np.uint64)
        states[:1] = self.step(s)
        done = 1
        while done < n:
            stride = min(done, _BLOCK)
            earlier = states[done - stride : done][: n - done]
            states[done : done + stride] = self.repeated(stride).step_each(earlier)
            done += stride
        return states

    def step_each(self, states: States) -> States:
        a, c, m = np.uint64(self.a), np.uint64(self.c), self.m
        if m.bit_count() == 1:  # overflow drops multiples of 2⁶⁴, and m divides those
            return (a * states + c) & np.uint64(m - 1)
        if m < 2**32:
            return (a * states + c) % np.uint64(m)
        return np.asarray((self.a * states.astype(object) + self.c) % m, np.uint64)

    def fractions(self, states: States) -> Floats:
        """Each s / m as the nearest float below 1."""
        fits = self.m <= 2**53 or self.m.bit_count() == 1
        u = states / float(self.m) if fits else states.astype(object) / self.m
        return np.asarray(u, np.float64).clip(max=LARGEST)

    @property
    def visits_every_state(self) -> bool:
        """Whether the period is m, by the theorem of Hull and Dobell."""
        a, c, m = self.a, self.c, self.m
        shares_every_prime = pow(a - 1, _LONGEST_LEAD, m) == 0
        return math.gcd(c, m) == 1 and shares_every_prime and (m % 4 != 0 or a % 4 == 1)


class Congruential(Uniforms):
    """A linear congruential generator, which can stand in for `Uniforms` in any sampler.

    The seed is state 0, and the k-th uniform is state k over m. The states are exact for every m
    up to 2⁶⁴; a, c and the seed are taken modulo m. As in `Uniforms`, a state of 0
    gives 2⁻⁵⁴. A state so near a large m that s / m rounds to 1 gives 1 − 2⁻⁵³.

    >>> Congruential(a=5, c=3, m=16, seed=1).take(3).tolist()
    [0.5, 0.6875, 0.625]
    """

    def __init__(self, a: int, c: int, m: int, seed: int = 1) -> None:
        super().__init__(0)
        self.rule = Rule(whole("a", a), whole("c", c), whole("m", m, least=2))
        self.seed = self._state = whole("seed", seed)

    def _generate(self, n: int) -> Floats:
        states = self.rule.walk(self._state, n)
        if n:
            self._state = int(states[-1])
        return self.rule.fractions(states)

    def states(self, n: int) -> States:
        """States 1 to n, whatever has been taken."""
        return self.rule.walk(self.seed, sample_size(n))

    def state(self, k: int) -> int:
        """State k, without walking there."""
        return self.rule.repeated(whole("k", k)).step(self.seed)

    @property
    def cycle(self) -> Cycle:
        """Where the states begin to repeat, and how often."""
        return _cycle(self.rule, self.state(0))


def whole(name: str, value: object, least: int = 0) -> int:
    """Check one of a generator's numbers, without passing it through a float."""
    if not isinstance(value, Integral) or not least <= int(value) <= LARGEST_MODULUS:
        raise InputError(f"{name} must be a whole number from {least} to 2⁶⁴.")
    return int(value)


@lru_cache(maxsize=64)
def _cycle(rule: Rule, seed: int) -> Cycle:
    if rule.visits_every_state:
        return Cycle(0, rule.m)
    # A step can be undone, except modulo the part of m whose primes divide a. There the states
    # run into one fixed value, and the cycle begins when they reach it.
    shared = math.gcd(pow(rule.a, _LONGEST_LEAD, rule.m), rule.m)
    lead, s = 0, seed
    while (rule.step(s) - s) % shared:
        lead, s = lead + 1, rule.step(s)
    return Cycle(lead, _period(rule, s))


def _period(rule: Rule, s: int) -> int | None:
    """Walk a short way from s, then leap by that length until a leap lands on the walk."""
    length = math.isqrt(min(rule.m, LONGEST_WALK) - 1) + 1
    walked = rule.walk(s, length)
    if (returns := np.flatnonzero(walked == np.uint64(s))).size:
        return int(returns[0]) + 1
    leaps = rule.repeated(length).walk(int(walked[-1]), length)
    _, steps, landings = np.intersect1d(walked, leaps, return_indices=True)
    if not landings.size:
        return None
    period = int(((landings + 2) * length - (steps + 1)).min())
    return period if period <= LONGEST_WALK else None

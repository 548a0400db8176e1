"""The methods' loops, run a block of uniforms at a time so that NumPy does the work.

Each uses consecutive uniforms, and leaves in the stream those that it didn't need. So the draws
are the same as one at a time would give.
"""

import math
from collections.abc import Callable
from itertools import accumulate

import numpy as np

from sampling.arrays import Bools, Floats, Ints
from sampling.distributions.continuous import Exponential
from sampling.distributions.parameters import sample_size
from sampling.errors import InputError
from sampling.numerics.guards import refuse_overflow
from sampling.uniforms import Uniforms, put_back, take_groups

_BLOCK = 2**15  # uniforms: few enough to stay in the processor's cache
_LONGEST_WAIT = 50  # in mean waits: a sound source goes beyond it with a chance below e⁻⁵⁰


def repeat_until_kept(
    attempt: Callable[[Floats, Floats], tuple[Floats, Bools]],
    n: int,
    acceptance: float,
    uniforms: Uniforms,
) -> tuple[Floats, Floats, Floats, Bools]:
    """The columns u1, y, u2 and kept of every try up to the nth that is kept."""
    n = sample_size(n)
    # True chance needs more tries less than once in 10¹⁵ runs; a source in a short cycle may.
    most = max((n + 10 * math.sqrt(n) + 40) / acceptance, _BLOCK // 2)
    blocks = [(np.empty(0), np.empty(0), np.empty(0), np.empty(0, bool))]
    values = tries = 0
    while values < n:
        if tries > most:
            raise InputError(
                f"Only {values:,} of {tries:,} tries were kept, far fewer than chance "
                "allows. Check the source of uniforms."
            )
        likely_enough = math.ceil((n - values + 4 * math.sqrt(n - values)) / acceptance)
        pairs = take_groups(uniforms, min(likely_enough, _BLOCK // 2), 2)
        y, kept = attempt(pairs[:, 0], pairs[:, 1])
        end, new = len(pairs), int(np.count_nonzero(kept))
        if values + new >= n:
            end = int(np.flatnonzero(kept)[n - values - 1]) + 1
            put_back(uniforms, pairs[end:])
        blocks.append((pairs[:end, 0], y[:end], pairs[:end, 1], kept[:end]))
        values, tries = values + new, tries + end
    u1, y, u2, kept = map(np.concatenate, zip(*blocks, strict=True))
    return u1, y, u2, kept


def third_if_kept(
    attempt: Callable[[Floats, Floats], tuple[Floats, Bools]], tries: int, uniforms: Uniforms
) -> tuple[Floats, Floats, Floats]:
    """u1, u2 and u3 for each try, if only a kept try takes a third uniform. Other u3 are NaN."""
    u = uniforms.take(3 * sample_size(tries))
    kept = attempt(u[:-1], u[1:])[1]  # for a try that starts at each place
    costs = (2 + kept).tolist()
    *starts, end = accumulate(range(int(tries)), lambda at, _: at + costs[at], initial=0)
    put_back(uniforms, u[end:])
    at = np.array(starts, np.intp)
    return u[at], u[at + 1], np.where(kept[at], u[at + 2], np.nan)


def sum_over_rows(
    term: Callable[[Floats], Floats | Bools], n: int, terms: int, uniforms: Uniforms
) -> Floats:
    """n sums of term(u), each over `terms` uniforms, which are not kept."""
    x = np.zeros(sample_size(n))
    rows = max(1, _BLOCK // max(terms, 1))
    for first in range(0, len(x), rows):
        sums = x[first : first + rows]
        for done in range(0, terms, _BLOCK):  # once, unless one value needs several blocks
            width = min(terms - done, _BLOCK)
            u = uniforms.take(len(sums) * width).reshape(len(sums), width)
            with np.errstate(over="ignore"):
                sums += np.einsum("ij->i", np.asarray(term(u), dtype=float))
    refuse_overflow(x)
    return x


def first_successes(p: float, n: int, uniforms: Uniforms) -> Ints:
    """The numbers, from 1, of the first n trials whose uniform is at most p."""
    n = sample_size(n)
    numbers = np.empty(n, np.intp)
    found = tried = last = 0
    while found < n:
        if tried - last > _LONGEST_WAIT / p:
            raise InputError(
                f"{tried - last:,} trials in a row failed, which chance can't explain at "
                f"p = {p:g}. The source of uniforms seems never to go as low as p: use another."
            )
        likely_enough = int(min(1.1 * (n - found) / p + 16, _BLOCK))
        u = take_groups(uniforms, likely_enough, 1).ravel()
        new = tried + 1 + np.flatnonzero(u <= p)[: n - found]
        numbers[found : found + len(new)] = new
        found, last = found + len(new), int(new.max(initial=last))
        if found == n:
            put_back(uniforms, u[last - tried :])
        tried += len(u)
    return numbers


def gaps_until(between: Exponential, until: float, uniforms: Uniforms) -> Floats:
    """The uniforms whose gaps, end to end, fit into `until`. The next one is used up too."""
    expected = between.rate * until
    most = expected + 10 * math.sqrt(expected) + 40  # chance passes this once in 10¹⁵ runs at most
    blocks, time, count = [], 0.0, 0
    while count <= most:
        u = take_groups(uniforms, min(math.ceil(most), _BLOCK), 1).ravel()
        with np.errstate(over="ignore"):
            times = np.cumsum(np.append(time, between.quantile(u)))[1:]
        fit = int(np.searchsorted(times, until, side="right"))
        blocks.append(u[:fit])
        if fit < len(u):
            put_back(uniforms, u[fit + 1 :])
            return np.concatenate(blocks)
        time, count = times[-1], count + fit
    raise InputError(
        f"{count:,} arrivals came where about {expected:,.0f} should, which chance can't explain. "
        "Check the source of uniforms."
    )

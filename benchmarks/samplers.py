"""The samplers beside NumPy's and SciPy's, and how they grow: python -m benchmarks.samplers"""

import math
import statistics
import tracemalloc
from collections.abc import Callable
from functools import partial
from timeit import timeit
from typing import Any

import numpy as np
from scipy.stats.sampling import NumericalInversePolynomial

import sampling as s
from benchmarks.report import table
from sampling.distributions.base import Distribution

N = 10**6
ROUNDS = 21
Sampler = Callable[[int], object]
Race = tuple[Sampler, Sampler, float]  # ours, its peer, and the target for the ratio of their times


class _Density:
    def pdf(self, x: float) -> float:
        return 2 * x * math.exp(-x * x) if x < math.inf else 0.0


def races() -> dict[str, Race]:
    u, rng = s.Uniforms(1), np.random.default_rng(1)

    def inverting(distribution: Distribution) -> Sampler:
        return lambda n: s.inverse_transform(distribution, n, u).x

    def table_race(size: int) -> Race:
        values, p = np.arange(size), rng.dirichlet(np.ones(size))
        return inverting(s.Discrete(values, p)), lambda n: rng.choice(values, n, p=p), 0.8

    density: Any = _Density()  # SciPy's stubs ask for methods that it doesn't need
    peer = NumericalInversePolynomial(density, domain=(0, np.inf), center=1, random_state=rng)
    return {
        "Exponential": (inverting(s.Exponential(2)), lambda n: rng.exponential(0.5, n), 2.5),
        "A table of 25": table_race(25),
        "A table of 10,000": table_race(10_000),
        "Poisson(1)": (inverting(s.Poisson(1)), lambda n: rng.poisson(1, n), 0.8),
        "Box–Muller": (lambda n: s.box_muller(n, u).x, rng.standard_normal, 4),
        "20t(1 − t)³ by accept–reject": (
            lambda n: s.accept_reject(s.Beta(2, 4), s.Uniform(0, 1), n, u).x,
            lambda n: rng.beta(2, 4, n),
            2.5,
        ),
        "Typed 2x exp(−x²)": (inverting(s.from_pdf("2x exp(-x^2), x > 0")), peer.rvs, 1.5),
    }


def seconds(sampler: Sampler, n: int) -> float:
    return timeit(partial(sampler, n), number=1)


def peak_bytes(sampler: Sampler, n: int) -> int:
    tracemalloc.start()
    sampler(n)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def figures(ours: Sampler, peer: Sampler, target: float) -> dict[str, str]:
    # A round's two times share the machine's speed of that moment. The two medians may not.
    ratio = statistics.median(seconds(ours, N) / seconds(peer, N) for _ in range(ROUNDS))
    sizes = (N // 10, N, 10 * N)
    times = (min(seconds(ours, n) for _ in range(3)) * 1e9 / n for n in sizes)
    return {
        "Ratio": f"{ratio:.2f}" + " (missed)" * (ratio > target),
        "Target": f"{target:g}",
        "ns a draw at 10⁵, 10⁶, 10⁷": ", ".join(f"{time:.0f}" for time in times),
        "Peak bytes a draw": ", ".join(f"{peak_bytes(ours, n) / n:.0f}" for n in sizes),
    }


if __name__ == "__main__":
    table([{"Sampler": name} | figures(*race) for name, race in races().items()])
    queue = partial(s.single_server_queue, s.Exponential(0.8), s.Exponential(1))
    times = [seconds(lambda n: queue(n, s.Uniforms(1)), N) for _ in range(3)]
    print(f"A queue of a million customers: {statistics.median(times):.2f} s (target 1 s)")

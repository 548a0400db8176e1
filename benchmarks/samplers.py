"""The samplers beside NumPy's and SciPy's, and how they grow: python -m benchmarks.samplers"""

import math
import statistics
import time
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.stats.sampling import NumericalInversePolynomial

import sampling as s
from benchmarks.report import table
from sampling.distributions.base import Distribution

N = 10**6
ROUNDS = 21
Sampler = Callable[[int], object]


@dataclass(frozen=True)
class Race:
    name: str
    ours: Sampler
    peer: Sampler
    limit: float


class _Density:
    def pdf(self, x: float) -> float:
        return 2 * x * math.exp(-x * x) if x < math.inf else 0.0


def races() -> list[Race]:
    u, rng = s.Uniforms(1), np.random.default_rng(1)

    def inverting(distribution: Distribution) -> Sampler:
        return lambda n: s.inverse_transform(distribution, n, u).x

    def table_race(size: int) -> Race:
        values, p = np.arange(size), rng.dirichlet(np.ones(size))
        ours = inverting(s.Discrete(values, p))
        return Race(f"A table of {size:,}", ours, lambda n: rng.choice(values, n, p=p), 0.8)

    density: Any = _Density()  # SciPy's stubs ask for methods that it doesn't need
    peer = NumericalInversePolynomial(density, domain=(0, np.inf), center=1, random_state=rng)
    return [
        Race("Exponential", inverting(s.Exponential(2)), lambda n: rng.exponential(0.5, n), 2.5),
        table_race(25),
        table_race(10_000),
        Race("Poisson(1)", inverting(s.Poisson(1)), lambda n: rng.poisson(1, n), 0.8),
        Race("Box–Muller", lambda n: s.box_muller(n, u).x, rng.standard_normal, 4),
        Race(
            "20t(1 − t)³ by accept–reject",
            lambda n: s.accept_reject(s.Beta(2, 4), s.Uniform(0, 1), n, u).x,
            lambda n: rng.beta(2, 4, n),
            2.5,
        ),
        Race("Typed 2x exp(−x²)", inverting(s.from_pdf("2x exp(-x^2), x > 0")), peer.rvs, 1.5),
    ]


def milliseconds(sampler: Sampler, n: int) -> float:
    start = time.perf_counter()
    sampler(n)
    return 1000 * (time.perf_counter() - start)


def peak_bytes(sampler: Sampler, n: int) -> int:
    tracemalloc.start()
    sampler(n)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def main() -> None:
    speeds, growth = [], []
    for race in races():
        turns = [(milliseconds(race.ours, N), milliseconds(race.peer, N)) for _ in range(ROUNDS)]
        ours, peer = map(statistics.median, zip(*turns, strict=True))
        # A round's two times share the machine's speed of that moment. The two medians may not.
        ratio = statistics.median(mine / theirs for mine, theirs in turns)
        verdict = "" if ratio <= race.limit else " (missed)"
        speeds.append(
            {
                "Sampler": race.name,
                "Ours, ms": f"{ours:.1f}",
                "Peer, ms": f"{peer:.1f}",
                "Ratio": f"{ratio:.2f}{verdict}",
                "Target": f"{race.limit:g}",
            }
        )
        sizes = (N // 10, N, 10 * N)
        times = (min(milliseconds(race.ours, n) for _ in range(3)) * 1e6 / n for n in sizes)
        memory = (peak_bytes(race.ours, n) / n for n in sizes)
        growth.append(
            {
                "Sampler": race.name,
                "ns a draw at 10⁵, 10⁶, 10⁷": ", ".join(f"{t:.0f}" for t in times),
                "Peak bytes a draw": ", ".join(f"{b:.0f}" for b in memory),
            }
        )
    table(speeds)
    print()
    table(growth)


if __name__ == "__main__":
    main()

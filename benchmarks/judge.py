"""The judge's false alarms, catches and speed: python -m benchmarks.judge [checks a cell]"""

import re
import statistics
import sys
import timeit
from functools import partial

import numpy as np

from benchmarks.report import table
from harness.student_samplers import RIGHT, UNKNOWN, WRONG
from sampling import check_draws
from variate_lab.judge.targets import reference_of
from variate_lab.judge.verdict import judge

SIZES = (20, 50, 200, 1000, 10_000)


def main(checks: int) -> None:
    rng = np.random.default_rng(2026)
    right = [(reference_of(target), draw) for target, draw in RIGHT.values()]
    alarms = [
        sum(not judge(draw(rng, n), reference) for reference, draw in right for _ in range(checks))
        for n in SIZES
    ]
    failed = [f"{count} in {checks * len(right):,}" for count in alarms]
    table([{f"{n:,} draws": words for n, words in zip(SIZES, failed, strict=True)}])

    rows = []
    for n in (1000, 10_000, 100_000):
        known = [(check_draws(draw(rng, n), to), words) for to, draw, words in WRONG.values()]
        others = [check_draws(draw(rng, n), to) for to, draw in UNKNOWN.values()]
        named = sum(bool(re.search(words, check.cause)) for check, words in known)
        causes = sum(bool(check.cause) for check in [c for c, _ in known] + others)
        caught = f"{sum(not check for check, _ in known)} of {len(known)}"
        counts = {"Caught": caught, "Named": str(named), "Another cause": str(causes - named)}
        rows.append({"Draws": f"{n:,}", **counts})
    table(rows)

    samplers = [*RIGHT.values(), *((to, draw) for to, draw, _ in WRONG.values())]
    runs = (partial(check_draws, draw(rng, 10**6), to) for to, draw in samplers)
    slowest = max(statistics.median(timeit.repeat(run, number=1, repeat=3)) for run in runs)
    print(f"A million draws take at most {slowest:.2f} s.")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1000)

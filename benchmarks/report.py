"""Printing figures as the docs show them."""

from collections.abc import Mapping, Sequence

import numpy as np


def table(rows: Sequence[Mapping[str, str]]) -> None:
    """Print a Markdown table. A row may leave out a column."""
    names = list(dict.fromkeys(name for row in rows for name in row))
    lines = [names, ["---"] * len(names), *([row.get(name, "") for name in names] for row in rows)]
    print("\n".join(f"| {' | '.join(line)} |" for line in lines), end="\n\n", flush=True)


def milliseconds(waits: Sequence[float]) -> str:
    """The median, the 95th percentile and the worst of some waits, which are in seconds."""
    figures: list[float] = np.percentile(waits, [50, 95, 100]).tolist() if waits else []
    return ", ".join(f"{1000 * seconds:.0f}" for seconds in figures)

"""Printing figures as the docs show them."""

from collections.abc import Mapping, Sequence


def table(rows: Sequence[Mapping[str, str]]) -> None:
    """Print a Markdown table. A row may leave out a column."""
    names = list(dict.fromkeys(name for row in rows for name in row))
    lines = [names, ["---"] * len(names), *([row.get(name, "") for name in names] for row in rows)]
    print("\n".join(f"| {' | '.join(line)} |" for line in lines), flush=True)

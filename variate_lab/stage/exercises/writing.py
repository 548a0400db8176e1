"""Numbers, tables and links as an exercise's Markdown has them."""

from collections.abc import Iterable
from fractions import Fraction
from urllib.parse import urlencode

from variate_lab.stage.numbers import shown


def tex(number: float | Fraction, digits: int = 4) -> str:
    """A number for use between dollar signs. A Fraction stays one."""
    if isinstance(number, Fraction):
        return str(number)
    return shown(number, digits).replace(",", "{,}").replace("−", "-")


def count(number: float) -> str:
    """A whole number with its thousands marked, for use between dollar signs."""
    return f"{number:,.0f}".replace(",", "{,}")


def listed(numbers: Iterable[float], digits: int = 4) -> str:
    return ", ".join(shown(number, digits) for number in numbers)


def table(rows: dict[str, Iterable[float | str]]) -> str:
    """A paragraph that is a table, with each row's name at its left."""
    lines = [
        [name, *(cell if isinstance(cell, str) else shown(cell) for cell in cells)]
        for name, cells in rows.items()
    ]
    lines.insert(1, ["---"] * len(lines[0]))
    return "\n\n" + "\n".join(f"| {' | '.join(line)} |" for line in lines) + "\n\n"


def paragraphs(*texts: str) -> str:
    """A solution, which a student is shown one paragraph at a time."""
    return "\n\n".join(text.strip() for text in texts)


def steps(*equations: str) -> str:
    """A paragraph of equations, lined up at their first equals signs."""
    lines = " \\\\\n".join(equation.replace("=", "&=", 1) for equation in equations)
    return f"\n\n$$\n\\begin{{aligned}}\n{lines}\n\\end{{aligned}}\n$$\n\n"


def on_stage(path: str, settings: dict[str, float | str]) -> str:
    """The address of a stage that keeps the theory hidden."""
    texts = {key: v if isinstance(v, str) else f"{v:.12g}" for key, v in settings.items()}
    return f"{path}?{urlencode(texts | {'theory': '0'})}"

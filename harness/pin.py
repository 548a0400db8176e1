"""Pin the links and the exercises that have no pin yet: python -m harness.pin

A pin is a promise to users, so this only ever adds lines to the two tables.
"""

import re
from hashlib import sha256
from pathlib import Path
from urllib.parse import parse_qs, urlencode, urlsplit

import numpy as np

from harness.presets import PRESETS, film_of
from variate_lab.hosts.export.exercise_data import KINDS
from variate_lab.stage.downsample import chosen
from variate_lab.stage.exercises.exercise import Kind, exercise_of
from variate_lab.stage.lesson import Lesson

LINKS = Path(__file__).parents[1] / "tests" / "lessons" / "course" / "links.tsv"
SEEDS = LINKS.with_name("seeds.tsv")


def pinned(table: Path) -> dict[str, list[str]]:
    """Each line's first cell, with the cells that follow it."""
    lines = table.read_text(encoding="utf-8").splitlines()
    return {first: rest for first, *rest in (line.split("\t") for line in lines)}


def numbers_digest(kind: Kind) -> str:
    """Of the numbers in the first 20 exercises, so that their words remain free to change."""
    asked = " ".join(text for seed in range(20) for text in exercise_of(kind, seed).asks)
    return sha256(" ".join(re.findall(r"\d+(?:\.\d+)?", asked)).encode()).hexdigest()[:8]


def _link_line(lesson: Lesson, example: str) -> list[str]:
    """A link as "Copy link" writes it, then the steps of the draw on show."""
    done = film_of(lesson, example=example, n=3000, seed=2026, at=2500)
    link = f"/{lesson.path}?{urlencode(done.settings.values | {'at': done.at})}"
    row = np.array([done.at - 1])
    values = {name: chosen(column, row).tolist()[0] for name, column in done.film.steps.items()}
    return [link, *(f"{k}={v if isinstance(v, str) else f'{v:.9g}'}" for k, v in values.items())]


def _add(table: Path, lines: list[list[str]]) -> None:
    with table.open("a", encoding="utf-8", newline="\n") as file:
        file.writelines("\t".join(cells) + "\n" for cells in lines)
    print(f"Added {len(lines)} to {table.name}.")


def main() -> None:
    links = [urlsplit(link) for link in pinned(LINKS)]
    have = {(link.path[1:], parse_qs(link.query)["example"][0]) for link in links}
    _add(LINKS, [_link_line(each, key) for each, key in PRESETS if (each.path, key) not in have])
    new = [kind for name, kind in KINDS.items() if name not in pinned(SEEDS)]
    _add(SEEDS, [[kind.name, numbers_digest(kind)] for kind in new])


if __name__ == "__main__":
    main()

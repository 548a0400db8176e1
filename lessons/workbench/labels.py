"""Films count in 0, 1, 2, …. What a visitor takes away has the labels back."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lessons.authoring import Column, Film, Ints, Program, Seed, chosen
from lessons.programs import inversion_program, listed
from lessons.workbench.target import Target
from sampling.methods.inversion import Inversion


def with_labels(film: Film, target: Target, seed: Seed) -> Film:
    """The film whose CSV and programs give whole labels."""
    record, labels = film.subject, target.labels

    def program() -> Program:
        if isinstance(record, Inversion):
            return inversion_program(target.distribution, film.n, seed, record, labels)
        assert film.program
        return _looking_up(film.program(), labels)

    numbers = {"x": record.x} if isinstance(record, Inversion) else film.steps
    texts = {key: partial(_texts, labels, numbers[key]) for key in ("y", "x") if key in numbers}
    return replace(film, steps={**film.steps, **texts}, program=program)


def _texts(labels: Sequence[str], column: Column, rows: Ints) -> NDArray[Any]:
    """A rejected try has no value, and so no label."""
    places = np.nan_to_num(chosen(column, rows), nan=-1).astype(int).tolist()
    return np.array([labels[i] if i >= 0 else "" for i in places], object)


def _looking_up(numbered: Program, labels: Sequence[str]) -> Program:
    names = listed("labels", labels)
    python = 'x = labels[x.astype(int)]\nprint("as labels:", x[:5])'
    r = 'x <- labels[x + 1]\ncat("as labels:", head(x, 5), "\\n")'
    return Program(
        f"{numbered.python}\n{names.python}\n{python}\n",
        f"{numbered.r}\n{names.r}\n{r}\n",
        {"x": np.array(labels, object)[numbered.results["x"].astype(int)]},
    )

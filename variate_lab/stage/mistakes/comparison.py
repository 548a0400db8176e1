"""A mistake: its words, its two samplers, and what they give."""

import inspect
import re
import textwrap
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, TypeAlias

import altair as alt
import numpy as np

from sampling.arrays import Floats
from variate_lab.stage.lesson import Lesson

SEED = 7
_OPTION = re.compile(r"^- \[([ x])\] (.+)\n", re.MULTILINE)

Sampler: TypeAlias = Callable[[np.random.Generator, int], Any]
"""The page shows its body, so that keeps to lines which fit a phone."""


@dataclass(frozen=True)
class Outcome:
    """A sampler's code, and what came out of it as a Vega-Lite chart and in words."""

    code: str
    chart: dict[str, Any]
    words: str


@dataclass(frozen=True)
class Comparison:
    """Two samplers, which get the same seed and the same n, and how to show a sample.

    With `repeats`, a sampler gives one estimate, and the sample is that many of them.
    """

    right: Sampler
    wrong: Sampler
    picture: Callable[[Floats], alt.LayerChart]
    words: Callable[[Floats], str]
    n: int = 10_000
    repeats: int = 0

    def sample(self, sampler: Sampler) -> Floats:
        """Run one of the two."""
        rng = np.random.default_rng(SEED)
        estimates = [sampler(rng, self.n) for _ in range(self.repeats)]
        return np.asarray(estimates or sampler(rng, self.n), float)

    @cached_property
    def outcomes(self) -> tuple[Outcome, Outcome]:
        """The right one and the wrong one, worked out when someone first asks."""
        return self._outcome(self.right), self._outcome(self.wrong)

    def _outcome(self, sampler: Sampler) -> Outcome:
        sample = self.sample(sampler)
        chart = self.picture(sample).to_dict(validate=False)
        return Outcome(body_of(sampler), chart, self.words(sample).replace("-", "−"))


def typical_error(exact: float) -> Callable[[Floats], str]:
    """The `words` for repeated estimates of this value."""

    def words(estimates: Floats) -> str:
        error = np.sqrt(np.mean((estimates - exact) ** 2))
        return f"The estimates average {estimates.mean():.3f}, and are typically {error:.2g} off."

    return words


@dataclass(frozen=True)
class FaultySampler:
    """`answer` is the one of the `options` that comes true."""

    title: str
    question: str
    options: tuple[str, ...]
    answer: str
    explanation: str
    comparison: Comparison


@cache
def body_of(sampler: Sampler) -> str:
    """A sampler's real source, without its first line."""
    return textwrap.dedent(inspect.getsource(sampler).partition("\n")[2])


@cache
def mistakes_of(lesson: Lesson) -> tuple[FaultySampler, ...]:
    """The lesson's mistakes, if it has any."""
    if not (module := lesson.module("mistakes")):
        return ()
    trials = module.COMPARISONS
    found = []
    for section in re.split(r"^### ", lesson.reading("mistakes"), flags=re.MULTILINE)[1:]:
        title, _, text = section.partition("\n")
        listed = list(_OPTION.finditer(text))
        (answer,) = (option[2] for option in listed if option[1] == "x")
        question, explanation = text[: listed[0].start()], text[listed[-1].end() :]
        options = tuple(option[2] for option in listed)
        found.append(FaultySampler(title, question, options, answer, explanation, trials[title]))
    return tuple(found)

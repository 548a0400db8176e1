"""Check mine: her draws, her formula or her c, against what a stage draws from."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from sampling import InputError
from variate_lab.inputs.data.draws import read_draws
from variate_lab.inputs.typed.doubts import other_readings
from variate_lab.judge.targets import reference_from, reference_of
from variate_lab.judge.verdict import judge
from variate_lab.stage.film import Film, Sampled
from variate_lab.stage.markup import mathml
from variate_lab.stage.own_work.constant import check_constant
from variate_lab.stage.own_work.film import Work, her_film
from variate_lab.stage.own_work.formulas import check_cdf, check_density, check_inverse
from variate_lab.stage.own_work.scene import SCENE
from variate_lab.stage.own_work.truth import Judged, Truth

LARGE_SAMPLE = {"n": "500000", "seed": "20260", "source": "seed", "at": "1"}
"""The settings for a sample that stands in for a distribution that is not known."""

_FEWEST = 5_000  # in that sample
_TRUTHS = (
    "TRUE and FALSE were read as 1 and 0. If they tell whether an event happened, give the values "
    "that you tested instead."
)
_FORMULAS = {
    "inverse": check_inverse,
    "cdf": check_cdf,
    "density": check_density,
    "c": check_constant,
}


def truth_of(film: Film, larger: Callable[[], Film]) -> Truth:
    """`larger` makes the same film with the `LARGE_SAMPLE` settings."""
    if not (sampled := film.sampled):
        raise InputError("This stage has nothing to check against.")
    if sampled.distribution:
        reference = reference_of(sampled.distribution, sampled.proposal)
        reference = replace(reference, labels=tuple(sampled.labels))
        return Truth(reference, sampled.distribution, sampled.proposal, np.empty(0))
    sample = (larger().sampled or Sampled("")).sample()
    if len(sample := np.sort(sample[np.isfinite(sample)])) < _FEWEST:
        raise InputError("The condition holds too seldom for our own sample to judge yours by.")
    return Truth(reference_from(sample), None, None, sample)


def _check_formula(kind: str, text: str, truth: Truth) -> Judged:
    """A wrong formula may be the right one without its brackets."""
    judged = _FORMULAS[kind](text, truth)
    for other, _ in () if judged.ok else other_readings(text):
        with suppress(InputError):
            if _FORMULAS[kind](other, truth).ok:
                return replace(judged, message=f"{judged.message} Did you mean “{other.strip()}”?")
    return judged


def _check_draws(given: str | bytes, truth: Truth) -> Judged:
    found = judge(read_draws(given, truth.reference.labels), truth.reference)
    are_truths = isinstance(given, str) and "false" in given.lower() and not truth.reference.labels
    message = f"{found.message} {_TRUTHS}" if are_truths and not found.ok else found.message
    return Judged(found.ok, message, Work(found.x, where=found.where))


def check(kind: str, given: str | bytes, truth: Truth) -> dict[str, Any]:
    """The verdict and its film, for the player."""
    with np.errstate(all="ignore"):
        if isinstance(given, str) and kind in _FORMULAS:
            judged = _check_formula(kind, given, truth)
        else:
            judged = _check_draws(given, truth)
        film = judged.work and her_film(judged.work, truth.reference)
    verdict = {"ok": judged.ok, "message": judged.message}
    read_as = judged.latex and mathml(judged.latex)
    return verdict | {"read_as": read_as, "film": film, "spec": SCENE.spec}

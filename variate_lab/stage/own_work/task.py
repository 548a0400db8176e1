"""A task: writing a sampler for a target. This is what her browser needs to judge it."""

import json
from dataclasses import asdict
from functools import lru_cache, partial
from typing import Any

import numpy as np

from sampling import Exponential, InputError, Uniform
from sampling.distributions.base import Distribution
from variate_lab.inputs.data import from_data
from variate_lab.inputs.families import family_called, name_and_bracket, read_named
from variate_lab.inputs.formula import read
from variate_lab.inputs.typed import from_cdf, from_pdf, from_pmf
from variate_lab.judge.reference import Reference
from variate_lab.judge.targets import reference_of
from variate_lab.stage.own_work.scene import SCENE
from variate_lab.stage.own_work.trace import Proposal
from variate_lab.stage.walk.tasks import LONGEST_TARGET, kind_and_text


def target_data(reference: Reference, proposal: Distribution | None) -> dict[str, Any]:
    """The judge's table, the proposals whose tries can be drawn, and the scene, ready for JSON."""
    proposals = [Proposal("exponential", proposal.rate if isinstance(proposal, Exponential) else 1)]
    low, high = proposal.support if isinstance(proposal, Uniform) else reference.support
    if np.isfinite(high - low):
        proposals.insert(0, Proposal("flat", low, high))
    return {
        "reference": reference.as_json(),
        "proposals": [*map(asdict, proposals)],
        "spec": SCENE.spec,
    }


def read_target(target: str) -> Distribution:
    """A family such as Exponential(2), or a kind and a text as on the workbench."""
    kind, text = kind_and_text(target)
    if kind == "data":
        return from_data(text)
    name, bracket = name_and_bracket(text) or ("", "")
    if not kind and (family := family_called(name)):
        return read_named(family, bracket, partial(read, names=()))[0].member({})
    return {"cdf": from_cdf, "pmf": from_pmf}.get(kind, from_pdf)(text)


@lru_cache(maxsize=32)
def target_json(target: str, proposal: str) -> bytes:
    """The file that a task asks for."""
    if len(target + proposal) > 2 * LONGEST_TARGET:
        raise InputError("It is too long.")
    proposed = read_target(proposal) if proposal else None
    return json.dumps(target_data(reference_of(read_target(target), proposed), proposed)).encode()

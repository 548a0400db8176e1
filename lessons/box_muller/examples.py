"""The presets: where the uniforms come from, and which normal is made from them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from lessons.authoring import Code, Settings, seed_of, seeded
from lessons.programs import congruential
from lessons.scenes.generator_controls import congruential_source
from sampling import Uniforms
from sampling.uniforms import put_back

BY_HAND = (0.15, 0.16)


@dataclass(frozen=True)
class Opening:
    """How a program gets the film's uniforms: its generator, and a first pair chosen by hand."""

    generator: Code
    first_pair: tuple[float, float] | None = None


def _sound(settings: Settings) -> tuple[Uniforms, Opening]:
    return settings.uniforms(), Opening(seeded(seed_of(settings)))


def _by_hand(settings: Settings) -> tuple[Uniforms, Opening]:
    source = settings.uniforms()
    if settings.own_source:
        return source, Opening(seeded(seed_of(settings)))
    source.take(2)
    put_back(source, np.array(BY_HAND))
    return source, Opening(seeded(seed_of(settings)), BY_HAND)


def _poor(settings: Settings) -> tuple[Uniforms, Opening]:
    # From a small seed, the first few u₁ would be so tiny that their points lay off the picture.
    source = congruential_source(settings, a="7", seed="123456789")
    rule = source.rule
    return source, Opening(congruential(rule.a, rule.c, rule.m, source.seed))


@dataclass(frozen=True)
class Example:
    """A source of chance, and the `defaults` and `axes` (left, right, top) for X = μ + σZ₁."""

    label: str
    source: Callable[[Settings], tuple[Uniforms, Opening]] = _sound
    defaults: Mapping[str, str] = field(default_factory=dict)
    axes: tuple[float, float, float] = (-5, 5, 0.85)


EXAMPLES = {
    "standard": Example("Two standard normals"),
    "worked": Example("First pair by hand: 0.15, 0.16", _by_hand),
    "scaled": Example(
        "Normal(1, 4): μ = 1, σ = 2", defaults={"mean": "1", "sd": "2"}, axes=(-8, 8, 0.6)
    ),
    "poor": Example("A poor source: spirals", _poor),
}

"""A linear congruential generator as a preset's own source of chance, with its controls."""

from functools import partial

from sampling.congruential import Congruential
from variate_lab.stage.random_source import read_whole
from variate_lab.stage.settings import Settings


def congruential_source(
    settings: Settings, a: str = "3", c: str = "0", m: str = "2^31-1", seed: str = "1"
) -> Congruential:
    """The generator, with boxes for a, c and m above the picture. The arguments are defaults.

    Call this in place of `settings.uniforms()`.
    """
    return Congruential(*settings.rule("lcg", (a, c, m)), first_state(settings, seed))


def first_state(settings: Settings, default: str = "1") -> int:
    """The generator's seed, `lcg.seed`, which takes over the stage's Seed box.

    `seed` has no control meanwhile. It stays in the link, for the next example that uses it.
    """
    settings.seed("lcg.seed")
    settings.working(place="foot")
    return settings.read("lcg.seed", default, partial(read_whole, "The seed"))

"""A program's opening lines: where its uniforms come from."""

from lessons.programs.text import Code
from lessons.stage.numbers import read_number
from lessons.stage.settings import Settings

_R_SEEDS = 2**31


def seed_of(settings: Settings) -> int:
    """The seed that `settings.uniforms()` has read."""
    return int(read_number(settings.values["seed"], whole=True))


def seeded(seed: int) -> Code:
    """The default generator, which in Python gives the very uniforms on screen."""
    return Code(
        f"rng = np.random.default_rng({seed})",
        f"set.seed({seed % _R_SEEDS})  # R has its own generator, so its draws differ",
    )

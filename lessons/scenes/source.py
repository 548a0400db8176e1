"""A linear congruential generator as a stage's source of chance, with its controls."""

import re
from functools import partial

from lessons.stage.numbers import read_number
from lessons.stage.settings import Settings
from sampling import InputError
from sampling.congruential import Congruential, whole

LABELS = {"a": "Multiplier a", "c": "Increment c", "m": "Modulus m"}

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_POWER = re.compile(r"(\d{1,20}) *(?:\^|\*\*) *(\d{1,2}) *(?:([+-]) *(\d{1,20}))?", re.ASCII)


def read_whole(name: str, text: str) -> int:
    """One of a generator's numbers, typed as 65539, 65,539, 2^16+3, 2**16 + 3 or 2¹⁶ + 3."""
    typed = re.sub(f"[{_RAISED}]+", r"^\g<0>", text.strip().replace("−", "-"))
    typed = typed.translate(str.maketrans(_RAISED, "0123456789"))
    if power := _POWER.fullmatch(typed):
        base, exponent, sign, offset = power.groups("")
        value = int(base) ** int(exponent) + int(sign + offset or 0)
    else:
        try:
            number = read_number(text, whole=True)
        except InputError:
            raise InputError("Type a whole number such as 16807, or 2^31-1.") from None
        value = int(number) if number.denominator == 1 else -1
    return whole(name, value, least=2 if name == "m" else 0)


def congruential_source(
    settings: Settings, a: str = "3", c: str = "0", m: str = "2^31-1", seed: str = "1"
) -> Congruential:
    """The generator, with boxes for a, c and m above the picture. The arguments are defaults.

    Call this in place of `settings.uniforms()`.
    """
    chosen = {
        name: settings.text(
            f"lcg.{name}", LABELS[name], text, partial(read_whole, name), place="top", inline=True
        )
        for name, text in {"a": a, "c": c, "m": m}.items()
    }
    return Congruential(**chosen, seed=first_state(settings, seed))


def first_state(settings: Settings, default: str = "1") -> int:
    """The generator's seed, `lcg.seed`, which takes over the stage's Seed box.

    `seed` has no control meanwhile. It stays in the link, for the next example that uses it.
    """
    settings.uniforms()
    settings.controls[-1]["key"] = "lcg.seed"
    return settings.read("lcg.seed", default, partial(read_whole, "The seed"))

"""A linear congruential generator as a stage's source of chance: its controls and its programs."""

import re
from functools import partial

from lessons.stage.numbers import read_number
from lessons.stage.settings import Settings
from sampling import InputError
from sampling.congruential import Congruential, Rule, whole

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


def python_source(source: Congruential) -> str:
    """Python that replaces `rng = np.random.default_rng(seed)`: it defines `rng.random(size)`."""
    rule = source.rule
    return f'''\
class Congruential:
    """A linear congruential generator."""

    def __init__(self, a, c, m, seed):
        self.a, self.c, self.m, self.s = a, c, m, seed

    def random(self, size=()):
        u = np.empty(size)
        for i in range(u.size):
            self.s = (self.a * self.s + self.c) % self.m
            u.flat[i] = self.s / self.m
        return np.clip(np.where(u == 0, 2**-54, u), 0, 1 - 2**-53)  # never 0 or 1


rng = Congruential(a={rule.a}, c={rule.c}, m={rule.m}, seed={source.seed})
'''


def r_source(source: Congruential) -> str:
    """R that replaces `set.seed(seed)`: it defines a `runif(n)` that gives the same uniforms."""
    m = source.rule.m
    rule, seed = Rule(source.rule.a % m, source.rule.c % m, m), source.seed % m
    small = max(rule.a, 1) * m + rule.c <= 2**53
    lines, step, share = _r_in_doubles(rule, seed) if small else _r_in_halves(rule, seed)
    return f"""\
# A linear congruential generator takes the place of R's own runif.
runif <- local({{
{lines}
  function(n) {{
    u <- numeric(n)
    for (i in seq_len(n)) {{
      s <<- {step}
      u[i] <- {share}
    }}
    pmin(ifelse(u == 0, 2^-54, u), 1 - 2^-53)  # never 0 or 1
  }}
}})
"""


def _r_in_doubles(rule: Rule, seed: int) -> tuple[str, str, str]:
    lines = f"  a <- {rule.a}; increment <- {rule.c}; m <- {rule.m}; s <- {seed}"
    return lines, "(a * s + increment) %% m", "s / m"


def _r_in_halves(rule: Rule, seed: int) -> tuple[str, str, str]:
    increment, m, s = (f"c{divmod(number, 2**32)}" for number in (rule.c, rule.m, seed))
    lines = f"""\
  # R's numbers are exact only up to 2^53, so c(high, low) stands for high * 2^32 + low.
  a <- "{rule.a:b}"  # {rule.a} in binary
  increment <- {increment}; m <- {m}; s <- {s}
  bits <- strsplit(a, "")[[1]] == "1"
  carry <- function(x) c(x[1] + x[2] %/% 2^32, x[2] %% 2^32)
  plus <- function(x, y) {{  # (x + y) mod m
    over <- carry(x + y - m)
    if (over[1] >= 0) over else carry(x + y)
  }}
  times_a <- function(x) {{  # (a * x) mod m, by doubling and adding
    total <- c(0, 0)
    for (bit in bits) total <- plus(plus(total, total), bit * x)
    total
  }}"""
    return lines, "plus(times_a(s), increment)", "(s[1] * 2^32 + s[2]) / (m[1] * 2^32 + m[2])"

"""A program's opening lines: where its uniforms come from."""

from collections.abc import Sequence
from textwrap import indent

from lessons.programs.text import Code, listed
from sampling.congruential import Congruential, Rule
from variate_lab.inputs.formula.values import BELOW_A_CUT
from variate_lab.stage.numbers import read_number
from variate_lab.stage.random_source import OwnList, Seed
from variate_lab.stage.settings import Settings

_R_SEEDS = 2**31


def seed_of(settings: Settings) -> Seed:
    """The seed that `settings.uniforms()` has read, or the visitor's own source."""
    return settings.own_source or int(read_number(settings.values["seed"], whole=True))


def uniforms_code(n: int, each: int | None = None) -> Code:
    """Leave n uniforms in `u`, or a matrix of n rows with `each` in a row."""
    if each is None:
        return Code(f"u = rng.random({n})", f"u <- runif({n})")
    return Code(
        f"u = rng.random(({n}, {each}))  # a row for each draw",
        f"u <- matrix(runif({each} * {n}), ncol = {each}, byrow = TRUE)  # a row for each draw",
    )


# For a discrete distribution. A seed's uniforms have too many digits to land on a cut.
BELOW_CUTS = Code.alike(
    f"below = {BELOW_A_CUT}  # keeps a u that is on a cut in the piece below, despite rounding"
)


def seeded(seed: Seed | Congruential) -> Code:
    """The film's source of chance, which in Python gives the very uniforms on screen."""
    if isinstance(seed, OwnList):
        return _in_order(seed.typed.values)
    if isinstance(seed, Congruential):
        return congruential(seed.rule.a, seed.rule.c, seed.rule.m, seed.seed)
    return Code(
        f"rng = np.random.Generator(np.random.PCG64({seed}))",
        f"set.seed({seed % _R_SEEDS})  # R has its own generator, so its draws differ",
    )


def _in_order(values: Sequence[float]) -> Code:
    numbers = listed("numbers", values)
    python = f'''\
class InOrder:
    """Your own random numbers, one after another."""

    def __init__(self, numbers):
        self.numbers, self.used = numbers, 0

    def random(self, size=()):
        count = int(np.prod(size))
        if self.used + count > len(self.numbers):
            raise ValueError("The list of random numbers has run out.")
        u = self.numbers[self.used : self.used + count].reshape(size)
        self.used += count
        return np.clip(np.where(u == 0, 2**-54, u), 0, 1 - 2**-53)  # never 0 or 1


{numbers.python}
rng = InOrder(numbers)
'''
    r = f"""\
# Your own random numbers take the place of R's runif.
runif <- local({{
{indent(numbers.r, "  ")}
  used <- 0
  function(n) {{
    if (used + n > length(numbers)) stop("The list of random numbers has run out.")
    u <- numbers[used + seq_len(n)]
    used <<- used + n
    pmin(ifelse(u == 0, 2^-54, u), 1 - 2^-53)  # never 0 or 1
  }}
}})
"""
    return Code(python, r)


def congruential(a: int, c: int, m: int, seed: int) -> Code:
    """A linear congruential generator, exact in both languages for any m up to 2⁶⁴."""
    return Code(_in_python(Rule(a, c, m), seed), _in_r(Rule(a % m, c % m, m), seed % m))


def _in_python(rule: Rule, seed: int) -> str:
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


rng = Congruential(a={rule.a}, c={rule.c}, m={rule.m}, seed={seed})
'''


def _in_r(rule: Rule, seed: int) -> str:
    lines = f"  a <- {rule.a}; increment <- {rule.c}; m <- {rule.m}; s <- {seed}"
    step, share = "(a * s + increment) %% m", "s / m"
    if max(rule.a, 1) * rule.m + rule.c > 2**53:
        lines, step, share = _r_in_halves(rule, seed)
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

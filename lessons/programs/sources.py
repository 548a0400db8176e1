"""A program's opening lines: where its uniforms come from."""

import math

from lessons.programs.text import Code
from lessons.stage.numbers import read_number
from lessons.stage.settings import Settings

_R_SEEDS = 2**31
_R_EXACT = 2**53


def seed_of(settings: Settings) -> int:
    """The seed that `settings.uniforms()` has read."""
    return int(read_number(settings.values["seed"], whole=True))


def seeded(seed: int) -> Code:
    """The default generator, which in Python gives the very uniforms on screen."""
    return Code(
        f"rng = np.random.default_rng({seed})",
        f"set.seed({seed % _R_SEEDS})  # R has its own generator, so its draws differ",
    )


def congruential(a: int, c: int, m: int, seed: int) -> Code:
    """A linear congruential generator, whose first uniform is the state after `seed`, over m."""
    meets_zero = c != 0 or math.gcd(a, m) > 1 or seed % m == 0
    python = "max(self.state / m, 2**-54)  # never exactly 0" if meets_zero else "self.state / m"
    if m > _R_EXACT:
        python = "min(max(self.state / m, 2**-54), 1 - 2**-53)  # never exactly 0 or 1"
    return Code(
        f"""
        class Congruential:
            state = {seed}

            def step(self, a={a}, c={c}, m={m}):
                self.state = (a * self.state + c) % m
                return {python}

            def random(self, size=None):
                if size is None:
                    return self.step()
                return np.reshape([self.step() for _ in range(np.prod(size))], size)

        rng = Congruential()
        """,
        _congruential_r(a, c, m, seed, meets_zero=meets_zero),
    )


def _congruential_r(a: int, c: int, m: int, seed: int, *, meets_zero: bool) -> str:
    if m > _R_EXACT // 2:
        return "# R can't hold whole numbers as large as this m, so its own generator stands in."
    step = "state <<- (a * state + c) %% m"
    if a * m + c > _R_EXACT:
        step = """total <- 0  # a * state has too many digits for R, so double and add
            for (bit in floor(a / 2^(52:0)) %% 2) total <- ((2 * total) %% m + bit * state) %% m
            state <<- (total + c) %% m"""
    return f"""
        state <- {seed}
        runif <- function(n, a = {a}, c = {c}, m = {m}) {{  # in place of R's own
          u <- numeric(n)
          for (i in seq_len(n)) {{
            {step}
            u[i] <- {"max(state / m, 2^-54)  # never exactly 0" if meets_zero else "state / m"}
          }}
          u
        }}
        """

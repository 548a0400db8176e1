"""The standalone Python and R programs that a stage offers, built from shared pieces.

A `Code` is one piece in both languages. `program` joins pieces and adds the imports for `np`,
`math`, `special`, `stats` and `NormalDist`:

    program(
        "Two waiting times, added",
        seeded(seed_of(settings)),
        quantile_code(Exponential(2), "waiting_time"),
        Code(
            f"x = waiting_time(rng.random(({n}, 2))).sum(axis=1)",
            f"x <- colSums(matrix(waiting_time(runif(2 * {n})), nrow = 2))",
        ),
        printed("x"),
        results={"x": record.x},
    )

- `seeded` and `congruential` open a program. After either, Python takes uniforms from
  `rng.random()` or `rng.random(size)`, and R from `runif(n)`. `uniforms_code` does both.
- `quantile_code` defines a function of u, and `density_code` the density or mass function of x.
  Both take one number or many, and define nothing but the name that they are given. Another kind
  of distribution adds its own with `@quantile_code.register`. They raise `InputError` for a typed
  formula that no short program can compute.
- `inversion_program` is the whole program for drawing by inversion.
- What a visitor typed enters a program only through these, `number` or `listed`.
"""

from lessons.programs import typed  # it registers its own kinds of distribution
from lessons.programs.distributions import density_code, quantile_code
from lessons.programs.inversion import inversion_program
from lessons.programs.text import Code, listed, number, printed, program
from lessons.programs.uniforms import congruential, seed_of, seeded, uniforms_code

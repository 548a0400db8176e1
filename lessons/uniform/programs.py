"""The standalone programs of the lesson's scenes."""

import math

from lessons.authoring import (
    Code,
    Floats,
    Program,
    Settings,
    number,
    printed,
    program,
    seed_of,
    seeded,
    uniforms_code,
)
from sampling.congruential import Congruential


def uniform_program(settings: Settings, u: Floats, low: float, high: float) -> Program:
    """`low` is −∞ for the share of the uniforms that are at most `high`."""
    test, words = f"u <= {number(high)}", "at most a"
    if math.isfinite(low):
        test, words = f"(u > {number(low)}) & ({test})", "between a and b"
    return program(
        f"Uniform numbers, and the share of them that are {words}.",
        seeded(seed_of(settings)),
        uniforms_code(len(u)),
        printed("u"),
        Code(f'print("{words}:", np.mean({test}))', f'cat("{words}:", mean({test}), "\\n")'),
        results={"u": u},
    )


def stretch_program(settings: Settings, x: Floats, a: float, b: float) -> Program:
    return program(
        "Uniform numbers, stretched to lie between a and b.",
        seeded(seed_of(settings)),
        uniforms_code(len(x)),
        Code.alike(f"a = {number(a)}\nb = {number(b)}\nx = a + (b - a) * u"),
        printed("x"),
        results={"x": x},
    )


def generator_program(source: Congruential, u: Floats) -> Program:
    return program(
        "Uniform numbers from a linear congruential generator.",
        seeded(source),
        uniforms_code(len(u)),
        printed("u"),
        results={"u": u},
    )


def triples_program(source: Congruential, total: Floats) -> Program:
    n = len(total)
    return program(
        "Triples from a linear congruential generator. RANDU makes every total a whole number.",
        seeded(source),
        Code(
            f"u1, u2, u3 = rng.random(({n}, 3)).T\ntotal = 9 * u1 - 6 * u2 + u3",
            f"u <- matrix(runif(3 * {n}), nrow = 3)\ntotal <- 9 * u[1, ] - 6 * u[2, ] + u[3, ]",
        ),
        Code(
            'print("different totals:", len(np.unique(total.round(9))))',
            'cat("different totals:", length(unique(round(total, 9))), "\\n")',
        ),
        results={"total": total},
    )

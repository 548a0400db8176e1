"""The study of the fans as standalone programs."""

from lessons.authoring import Code, Program, Seed, number, program, seeded, uniforms_code
from lessons.fan_lifetime.study import Race
from lessons.programs.estimates import interval_of, wilson_code
from sampling import Exponential
from sampling.congruential import Congruential


def fan_program(
    fan1: Exponential, fan2: Exponential, pairs: Race, seed: Seed | Congruential, level: float
) -> Program:
    """The programs that make these pairs, and estimate from them."""
    mean1, mean2 = (number(float(f"{fan.mean:.15g}")) for fan in (fan1, fan2))
    return program(
        "How often does fan 1 outlast fan 2?",
        seeded(seed),
        uniforms_code(len(pairs.wins), 2),
        Code(
            f"""
            x1 = -{mean1} * np.log(1 - u[:, 0])
            x2 = -{mean2} * np.log(1 - u[:, 1])
            wins = x1 > x2
            """,
            f"""
            x1 <- -{mean1} * log(1 - u[, 1])
            x2 <- -{mean2} * log(1 - u[, 2])
            wins <- x1 > x2
            """,
        ),
        wilson_code("wins", level),
        results={"x1": pairs.x1, "x2": pairs.x2, **interval_of(pairs.wins, level)},
    )

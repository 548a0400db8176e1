"""The lesson's standalone programs."""

from collections.abc import Sequence

from lessons.authoring import (
    Code,
    Floats,
    Program,
    Seed,
    number,
    printed,
    program,
    quantile_code,
    seeded,
    uniforms_code,
)
from sampling import Binomial, Gamma, Geometric, Normal
from sampling.methods.sums import Sums


def story_program(story: Binomial | Geometric | Gamma, record: Sums, seed: Seed) -> Program:
    """The program that makes `record`, one value at a time, as the story tells it."""
    title, one_value = _one_value(story)
    n = len(record.x)
    return program(
        title,
        seeded(seed),
        one_value,
        Code(
            f"x = np.array([one_value() for _ in range({n})])", f"x <- replicate({n}, one_value())"
        ),
        printed("x"),
        results={"x": record.x},
    )


def _one_value(story: Binomial | Geometric | Gamma) -> tuple[str, Code]:
    if isinstance(story, Binomial):
        return "Binomial: count the successes in n trials.", Code(
            f"""
            def one_value(n={story.n}, p={number(story.p)}):
                return np.sum(rng.random(n) <= p)
            """,
            f"""
            one_value <- function(n = {story.n}, p = {number(story.p)}) {{
              sum(runif(n) <= p)
            }}
            """,
        )
    if isinstance(story, Geometric):
        return "Geometric: count the trials up to the first success.", Code(
            f"""
            def one_value(p={number(story.p)}):
                trials = 1
                while rng.random() > p:
                    trials += 1
                return trials
            """,
            f"""
            one_value <- function(p = {number(story.p)}) {{
              trials <- 1
              while (runif(1) > p) trials <- trials + 1
              trials
            }}
            """,
        )
    return "Gamma: add up r exponential waits.", Code(
        f"""
        def one_value(r={number(story.shape)}, rate={number(story.rate)}):
            return np.sum(-np.log(1 - rng.random(r)) / rate)
        """,
        f"""
        one_value <- function(r = {number(story.shape)}, rate = {number(story.rate)}) {{
          sum(-log(1 - runif(r)) / rate)
        }}
        """,
    )


def mixture_program(
    parts: Sequence[Normal], w: float, x: Floats, seed: Seed, *, added: bool
) -> Program:
    """Draw from one of two parts or, if they are `added`, make the mistake."""
    picked = Code(
        "x = np.where(u1 <= w, part1(u2), part2(u2))", "x <- ifelse(u1 <= w, part1(u2), part2(u2))"
    )
    return program(
        "A mistake: add the weighted draws." if added else "A mixture: pick a part, then draw.",
        seeded(seed),
        *(quantile_code(part, f"part{i}") for i, part in enumerate(parts, 1)),
        uniforms_code(len(x), 2),
        Code("u1, u2 = u.T", "u1 <- u[, 1]\nu2 <- u[, 2]"),
        Code.alike(f"w = {number(w)}  # the weight of part 1"),
        Code.alike("x = w * part1(u1) + (1 - w) * part2(u2)") if added else picked,
        printed("x"),
        results={"x": x},
    )

"""The lesson's standalone programs. Each makes one value at a time, as the story tells it."""

from lessons.authoring import Code, Program, Seed, number, printed, program, seeded
from sampling import Binomial, Gamma, Geometric
from sampling.methods.sums import Sums


def story_program(story: Binomial | Geometric | Gamma, record: Sums, seed: Seed) -> Program:
    """The program that makes `record`."""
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

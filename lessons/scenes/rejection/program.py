"""The standalone programs for accept–reject."""

from lessons.programs import Code, density_code, number, printed, program, quantile_code, seeded
from lessons.programs.text import function
from sampling.distributions.base import Distribution
from sampling.distributions.half_normal import HalfNormal
from sampling.methods.rejection import AcceptReject, SignedTries
from variate_lab.stage.film import Program
from variate_lab.stage.random_source import Seed


@density_code.register
def _half_normal(_: HalfNormal, name: str = "f") -> Code:
    body = Code(
        "(x >= 0) * np.sqrt(2 / np.pi) * np.exp(-x * x / 2)",
        "(x >= 0) * sqrt(2 / pi) * exp(-x * x / 2)",
    )
    return function(name, "x", {}, body)


def _signed_if_kept(n: int, c: str) -> Code:
    return Code(
        f"""
        c = {c}
        x, kept = [], []
        for _ in range({n}):
            u1, u2 = rng.random(2)
            y = propose(u1)
            kept.append(u2 <= f(y) / (c * g(y)))
            if kept[-1]:  # only a kept try takes a third uniform, for its sign
                x.append(-y if rng.random() < 0.5 else y)
        x = np.array(x)
        """,
        f"""
        c <- {c}
        y <- numeric({n}); kept <- logical({n})
        for (i in 1:{n}) {{
          u <- runif(2)
          y[i] <- propose(u[1])
          kept[i] <- u[2] <= f(y[i]) / (c * g(y[i]))
          if (kept[i] && runif(1) < 0.5) y[i] <- -y[i]  # only a kept try takes a third uniform
        }}
        x <- y[kept]
        """,
    )


def rejection_program(
    target: Distribution, proposal: Distribution, seed: Seed, record: AcceptReject
) -> Program:
    """The program that makes the tries in `record`."""
    signed = isinstance(record, SignedTries)
    n, c, each = len(record.y), number(record.c), 3 if signed else 2
    tries = Code(
        f"""
        c = {c}
        u = rng.random(({n}, {each}))  # one row a try
        y = propose(u[:, 0])
        kept = u[:, 1] <= f(y) / (c * g(y))
        x = {"np.where(u[:, 2] < 0.5, -y, y)" if signed else "y"}[kept]
        """,
        f"""
        c <- {c}
        u <- matrix(runif({each} * {n}), ncol = {each}, byrow = TRUE)  # one row a try
        y <- propose(u[, 1])
        kept <- u[, 2] <= f(y) / (c * g(y))
        x <- {"ifelse(u[, 3] < 0.5, -y, y)" if signed else "y"}[kept]
        """,
    )
    if signed and not isinstance(seed, int):
        tries = _signed_if_kept(n, c)
    return program(
        "Accept-reject: propose y from g, and keep it with probability f(y) / (c g(y)).",
        seeded(seed),
        density_code(target, "f"),
        density_code(proposal, "g"),
        quantile_code(proposal, "propose"),
        tries,
        Code('print("share kept:", np.mean(kept))', 'cat("share kept:", mean(kept), "\\n")'),
        printed("x", mean=len(record.x) > 0),
        results={"x": record.x},
    )

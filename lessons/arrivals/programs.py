"""A Poisson process and a queue as standalone programs."""

from textwrap import indent
from typing import TYPE_CHECKING

from lessons.authoring import Code, Floats, Program, Seed, number, program, quantile_code, seeded
from lessons.programs.estimates import mean_interval_of, student_code
from lessons.programs.text import joined, printed
from lessons.programs.uniforms import BELOW_CUTS
from sampling.distributions.base import DiscreteDistribution, Distribution

if TYPE_CHECKING:
    from lessons.arrivals.process import Story


def process_program(story: "Story", n: int, seed: Seed, times: Floats, x: Floats) -> Program:
    """n gaps, which end at these `times` and make runs with the totals `x`."""
    rate, until = number(story.rate), number(story.until)
    add = story.code or Code.alike("total = total + 1")
    v = Code("v = rng.random()", "v <- runif(1)") if story.code else Code("", "")
    python = f"""\
times, x = [], []
t = total = 0
for _ in range({n}):
    t += -np.log(1 - rng.random()) / {rate}  # an exponential gap
{indent(v.python, "    ")}
    times.append(t)
    if t <= {until}:
        {add.python}
    else:  # too late: this run is over, and another starts
        x.append(total)
        t = total = 0
times, x = np.array(times), np.array(x)
print("the first runs gave:", x[:5])"""
    r = f"""\
times <- x <- numeric(0)
t <- total <- 0
for (i in 1:{n}) {{
  t <- t - log(1 - runif(1)) / {rate}  # an exponential gap
{indent(v.r, "  ")}
  times[i] <- t
  if (t <= {until}) {{
    {add.r}
  }} else {{  # too late: this run is over, and another starts
    x[length(x) + 1] <- total
    t <- total <- 0
  }}
}}
cat("the first runs gave:", head(x, 5), "\\n")"""
    loop = Code(python.replace("\n\n", "\n"), r.replace("\n\n", "\n"))
    title = "A Poisson process, one run after another"
    return program(title, seeded(seed), loop, results={"times": times, "x": x})


def queue_program(
    times: tuple[Distribution, Distribution], seed: Seed, x: Floats, days: Floats | None = None
) -> Program:
    """The waits `x`, or else an interval from the `days`, whose first begins with those waits."""
    on_cuts = not isinstance(seed, int) and any(isinstance(d, DiscreteDistribution) for d in times)
    below = " * below" * on_cuts
    day = Code(
        f"""
        def one_day(n):
            u = rng.random((n, 2)){below}  # a row for each customer
            gap, service = gap_from(u[:, 0]), service_from(u[:, 1])
            wait = np.zeros(n)  # the first customer doesn't wait
            for i in range(1, n):
                wait[i] = max(0, wait[i - 1] + service[i - 1] - gap[i])
            return wait
        """,
        f"""
        one_day <- function(n) {{
          u <- matrix(runif(2 * n), ncol = 2, byrow = TRUE){below}  # a row for each customer
          gap <- gap_from(u[, 1]); service <- service_from(u[, 2])
          wait <- numeric(n)  # the first customer doesn't wait
          for (i in seq_len(n - 1) + 1) wait[i] <- max(0, wait[i - 1] + service[i - 1] - gap[i])
          wait
        }}
        """,
    )
    ending, results = [joined(Code.alike(f"x = one_day({len(x)})"), printed("x"))], {"x": x}
    if days is not None:
        (count, size), means = days.shape, days.mean(axis=1)
        repeated = Code(
            f"""
            days = np.array([one_day({size}) for _ in range({count})])
            x, means = days[0, :{len(x)}], days.mean(axis=1)  # the means are independent
            """,
            f"""
            days <- replicate({count}, one_day({size}))
            x <- days[1:{len(x)}, 1]; means <- colMeans(days)  # the means are independent
            """,
        )
        ending = [repeated, student_code("means")]
        results |= {"means": means, **mean_interval_of(means)}
    inverses = map(quantile_code, times, ("gap_from", "service_from"))
    pieces = [seeded(seed), *inverses, *[BELOW_CUTS] * on_cuts, day, *ending]
    return program(
        "A queue with one server: each customer's wait in line", *pieces, results=results
    )

"""Exercises on values that are built from many uniforms."""

import math

import sampling as s
from lessons.authoring import (
    Dice,
    Exercise,
    Kind,
    Mistake,
    Number,
    count,
    listed,
    on_stage,
    steps,
    tex,
)
from sampling.methods.sums import (
    binomial_by_trials,
    gamma_by_exponentials,
    geometric_by_trials,
)
from sampling.numerics.guards import mean_cost

_RATE = r"You swapped the rate and the mean. One wait has the mean $1/\lambda$."


def _trials(p: float, u: list[float]) -> str:
    marked = ", ".join(f"**{each} (success)**" if each <= p else str(each) for each in u)
    return f"\n\n{marked}\n\n"


def _binomial(dice: Dice) -> Exercise | None:
    n, p = dice.whole(5, 7), dice.whole(4, 16) / 20
    u = [dice.hundredths() for _ in range(n)]
    x = binomial_by_trials(s.Binomial(n, p), 1, s.Uniforms.scripted(u)).x[0]
    if p in u:
        return None
    return Exercise(
        rf"Make one Binomial({n}, {p}) value from {n} trials. A trial succeeds if $u \le {p}$. "
        f"The uniforms are {listed(u)}.",
        [
            Number(
                "x",
                x,
                [
                    Mistake(n - x, r"You counted the failures. A success is a $u \le p$."),
                    Mistake(n * p, "That is the mean, $np$. One draw depends on its uniforms."),
                ],
                exact=True,
            )
        ],
        hint="Mark each uniform as a success or a failure. A binomial counts the successes.",
        solution=f"Compare each uniform with {p}."
        + _trials(p, u)
        + f"The number of successes is **{x:g}**.",
    )


def _geometric(dice: Dice) -> Exercise | None:
    p = dice.whole(4, 9) / 20
    u = [dice.hundredths() for _ in range(7)]
    if p in u or sum(each <= p for each in u) < 2:
        return None
    first, second = geometric_by_trials(s.Geometric(p), 2, s.Uniforms.scripted(u)).x
    failures = "You counted only the failures. The successful trial counts too."
    return Exercise(
        rf"A trial succeeds if $u \le {p}$. A geometric value is the number of trials up to and "
        f"including the next success. Make two values from this stream: {listed(u)}.",
        [
            Number("First value", first, [Mistake(first - 1, failures)], exact=True),
            Number(
                "Second value",
                second,
                [
                    Mistake(second - 1, failures),
                    Mistake(first + second, "Start counting afresh after the first success."),
                ],
                exact=True,
            ),
        ],
        hint="Read along until a uniform succeeds. The next value starts at the uniform after it.",
        solution=f"Compare each uniform with {p}, until two have succeeded."
        + _trials(p, u[: int(first + second)])
        + f"The first success is trial **{first:g}**. Counting afresh from there, the next is "
        f"trial **{second:g}**.",
    )


def _gamma(dice: Dice) -> Exercise:
    r, rate = dice.whole(2, 3), dice.pick([0.2, 0.25, 0.5, 2, 4, 5])
    u = [dice.hundredths(10, 90) for _ in range(r)]
    wait = s.Exponential(rate)
    x = gamma_by_exponentials(s.Gamma(r, rate), 1, s.Uniforms.scripted(u)).x[0]
    return Exercise(
        rf"Make one gamma value with shape $r = {r}$ and rate $\lambda = {rate}$. Each "
        rf"exponential wait is $-\ln(1 - u)/\lambda$, and the uniforms are {listed(u)}.",
        [
            Number(
                "x",
                x,
                [
                    Mistake(x / r, "That is the waits' average. Lay them end to end: add them."),
                    Mistake(x * rate**2, _RATE),
                    Mistake(
                        r * wait.quantile(u[0]),
                        f"You took the first wait {r} times. Each needs a uniform of its own.",
                    ),
                    Mistake(
                        math.fsum(wait.quantile([1 - each for each in u])),
                        r"You used $\ln u$. That makes gamma draws too, "
                        r"but here it is $\ln(1 - u)$.",
                    ),
                ],
            )
        ],
        hint="Turn each uniform into a wait, then add the waits.",
        solution="Each uniform gives a wait."
        + steps(*(rf"-\ln({tex(1 - each)})/{rate} = {tex(wait.quantile(each))}" for each in u))
        + f"Laid end to end they make $x = {tex(x)}$.",
    )


def _cost(dice: Dice) -> Exercise:
    n, trials = dice.pick([200, 500, 1000, 2000]), dice.pick([8, 12, 15, 30, 40, 60])
    p = dice.pick([0.02, 0.04, 0.05, 0.1, 0.2, 0.25, 0.4])
    row, wait = mean_cost(s.Binomial(trials, p)), mean_cost(s.Geometric(p))
    inversion = Mistake[float](n, "That is inversion's cost. Here every trial takes a uniform.")
    one = f"That is the cost of one value. There are ${count(n)}$ of them."
    return Exercise(
        f"You make ${count(n)}$ values by running trials, each with the chance of success {p}. "
        "How many uniforms do you expect to spend?",
        [
            Number(
                f"For Binomial({trials}, {p})",
                n * row,
                [
                    inversion,
                    Mistake(n * trials * p, "Those are the successes. A failure costs one too."),
                    Mistake(row, one),
                ],
            ),
            Number(
                f"For Geometric({p})",
                n * wait,
                [
                    inversion,
                    Mistake(n * p, "The rarer a success, the longer the wait. Divide by $p$."),
                    Mistake(wait, one),
                ],
            ),
        ],
        hint="Each trial takes one uniform. How many trials does one value need, on average?",
        solution=f"A binomial value always takes its {trials} trials, which makes "
        f"${count(n * row)}$ uniforms. A geometric value takes $1/p = {tex(wait)}$ trials on "
        f"average, which makes ${count(n * wait)}$. Inversion would take ${count(n)}$ for either.",
    )


def _predict(dice: Dice) -> Exercise:
    r, rate = dice.whole(2, 6), dice.pick([0.5, 0.6, 0.75, 0.8, 1.25, 1.5, 1.6, 2])
    total = s.Gamma(r, rate)
    sd = math.sqrt(total.variance)
    return Exercise(
        rf"Each draw lays {r} independent exponential waits of rate $\lambda = {rate}$ end to end. "
        r"One wait has the mean $1/\lambda$ and the variance $1/\lambda^2$. Where will the draws' "
        "mean and standard deviation settle?",
        [
            Number(
                "Mean",
                total.mean,
                [
                    Mistake(r * rate, _RATE),
                    Mistake(1 / rate, f"That is one wait's mean. A draw adds up {r} of them."),
                ],
            ),
            Number(
                "Standard deviation",
                sd,
                [
                    Mistake(r / rate, "Standard deviations don't add up. Variances do."),
                    Mistake(total.variance, "That is the variance. Take its square root."),
                ],
            ),
        ],
        hint="The means of the waits add up. Since the waits are independent, so do the variances.",
        solution=f"The mean is ${r}/{rate} = {tex(total.mean)}$. The variance is "
        f"${r}/{rate}^2 = {tex(total.variance)}$, and its square root is ${tex(sd)}$.",
        stage=on_stage("sums", {"example": "gamma", "d.shape": r, "d.rate": rate}),
    )


KINDS = (
    Kind("sums.binomial", "Count the successes", _binomial),
    Kind("sums.geometric", "Wait for a success", _geometric),
    Kind("sums.gamma", "Add the waits", _gamma),
    Kind("sums.cost", "Count the cost", _cost),
    Kind("sums.predict", "Predict a gamma", _predict),
)

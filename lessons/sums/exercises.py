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
    paragraphs,
    tex,
)
from lessons.sums.mixture import Mixture
from sampling.methods.sums import (
    binomial_by_trials,
    gamma_by_exponentials,
    geometric_by_trials,
)
from sampling.numerics.guards import mean_cost

_RATE = r"You swapped the rate and the mean. One wait has the mean $1/\lambda$."


def _trials(p: float, u: list[float]) -> str:
    return ", ".join(f"**{each} (success)**" if each <= p else str(each) for each in u)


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
        hint=[
            f"Compare each uniform with {p}. It is a success if it is at most {p}.",
            "A binomial value is the number of successes, so count them.",
        ],
        solution=paragraphs(
            f"A uniform is a success if it is at most {p}.",
            f"Here the trials are {_trials(p, u)}.",
            f"A binomial value is the number of successes, which is **{x:g}**.",
        ),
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
                    Mistake(first + second, "Count again from 1 after the first success."),
                ],
                exact=True,
            ),
        ],
        hint=[
            f"Read the uniforms from the left, and stop at the first that is at most {p}.",
            "The first value is the number of uniforms that you read, including that one.",
            "For the second value, start at the next uniform and count again from 1.",
        ],
        solution=paragraphs(
            f"Read the uniforms until one is at most {p}: {_trials(p, u[: int(first)])}.",
            f"The success is trial number **{first:g}**, so that is the first value.",
            f"Carry on from the next uniform: {_trials(p, u[int(first) : int(first + second)])}.",
            f"Counting again from 1, this success is trial number **{second:g}**.",
        ),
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
                    Mistake(x / r, "That is the average of the waits. Add them instead."),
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
        hint=[
            f"A gamma value with shape {r} is the sum of {r} exponential waits.",
            rf"The first wait is $-\ln(1 - {u[0]})/{rate}$. Make one from each uniform, and add "
            "them.",
        ],
        solution=paragraphs(
            *(
                rf"The uniform {each} gives the wait $-\ln({tex(1 - each)})/{rate} = "
                f"{tex(wait.quantile(each))}$."
                for each in u
            ),
            f"Their sum is $x = {' + '.join(tex(wait.quantile(each)) for each in u)} = {tex(x)}$.",
        ),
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
                    Mistake(n * p, "A rarer success takes more trials, so divide by $p$."),
                    Mistake(wait, one),
                ],
            ),
        ],
        hint=[
            "Each trial uses one uniform. How many trials does one value need?",
            f"A binomial value always needs {trials} trials. A geometric value needs $1/p$ on "
            "average.",
            f"Multiply the trials for one value by ${count(n)}$.",
        ],
        solution=paragraphs(
            f"A binomial value always takes {trials} trials, and each uses one uniform.",
            rf"So the binomial values use ${count(n)} \cdot {trials} = {count(n * row)}$ uniforms.",
            f"A geometric value takes $1/p = {tex(wait)}$ trials on average.",
            rf"So the geometric values use about ${count(n)} \cdot {tex(wait)} = "
            f"{count(n * wait)}$ uniforms.",
        ),
    )


def _predict(dice: Dice) -> Exercise:
    r, rate = dice.whole(2, 6), dice.pick([0.5, 0.6, 0.75, 0.8, 1.25, 1.5, 1.6, 2])
    total = s.Gamma(r, rate)
    sd = math.sqrt(total.variance)
    return Exercise(
        rf"Each draw is the sum of {r} independent exponential waits of rate $\lambda = {rate}$. "
        r"One wait has the mean $1/\lambda$ and the variance $1/\lambda^2$. What will the mean "
        "and the standard deviation of very many draws be?",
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
        hint=[
            f"The mean of a sum is the sum of the means, and there are {r} waits.",
            "The waits are independent, so their variances add up too.",
            "The standard deviation is the square root of the total variance.",
        ],
        solution=paragraphs(
            f"One wait has the mean $1/{rate}$, so the sum has the mean "
            f"${r}/{rate} = {tex(total.mean)}$.",
            f"One wait has the variance $1/{rate}^2$, so the sum has the variance "
            f"${r}/{rate}^2 = {tex(total.variance)}$.",
            rf"The standard deviation is $\sqrt{{{tex(total.variance)}}} = {tex(sd)}$.",
        ),
        stage=on_stage("sums", {"example": "gamma", "d.shape": r, "d.rate": rate}),
    )


def _compose(dice: Dice) -> Exercise | None:
    w, rates = dice.whole(4, 16) / 20, dice.shuffled([0.2, 0.5, 2, 4])[:2]
    u1, u2 = dice.hundredths(10, 90), dice.hundredths(10, 90)
    if u1 == w:
        return None
    parts = [s.Exponential(rate) for rate in rates]
    draw = s.composition(parts, [w, 1 - w], 1, s.Uniforms.scripted([u1, u2]))
    i, x = int(draw.part[0]), draw.x[0]
    return Exercise(
        f"A mixture has two exponential parts. Part 1 has the weight {w} and the rate {rates[0]}, "
        rf"and part 2 has the rate {rates[1]}. Part 1 is picked if $u_1 \le {w}$, and a part gives "
        rf"$-\ln(1 - u_2)/\lambda$. Make one value from $u_1 = {u1}$ and $u_2 = {u2}$.",
        [
            Number(
                "x",
                x,
                [
                    Mistake(parts[1 - i].quantile(u2), f"Compare $u_1$ with {w} again."),
                    Mistake(parts[i].quantile(u1), "$u_1$ only picks the part. Draw with $u_2$."),
                    Mistake(x * (w, 1 - w)[i], "A weight is a chance. Don't multiply by it."),
                    Mistake(
                        w * parts[0].quantile(u2) + (1 - w) * parts[1].quantile(u2),
                        "That is a weighted sum. A mixture's value comes from one part alone.",
                    ),
                ],
            )
        ],
        hint=[
            f"First pick the part. Is {u1} at most {w}?",
            f"Part {i + 1} is picked, so put its rate and $u_2$ into the formula.",
        ],
        solution=paragraphs(
            f"$u_1 = {u1}$ is {('below', 'above')[i]} {w}, so part {i + 1} is picked.",
            rf"Its rate is {rates[i]}, so $x = -\ln(1 - {u2})/{rates[i]} = {tex(x)}$.",
        ),
    )


def _mixture(dice: Dice) -> Exercise:
    w, (a, b) = dice.whole(1, 9) / 10, dice.rising(2, 1, 5)
    mixture, rest = Mixture(w, s.Normal(a, 1), s.Normal(b, 1)), tex(1 - w)
    mean, variance = mixture.mean, mixture.variance
    square = variance + mean**2
    return Exercise(
        f"A draw is Normal({a}, 1) with probability {w}, and otherwise it is Normal({b}, 1). What "
        "will the mean and the standard deviation of very many draws be?",
        [
            Number("Mean", mean, [Mistake((a + b) / 2, "Multiply each mean by its weight.")]),
            Number(
                "Standard deviation",
                math.sqrt(variance),
                [
                    Mistake(
                        1.0, "That is one part's sd. The distance between the parts adds to it."
                    ),
                    Mistake(math.hypot(w, 1 - w), "That is for a weighted sum of two draws."),
                    Mistake(variance, "That is the variance. Take its square root."),
                ],
            ),
        ],
        hint=[
            "For the mean, multiply each part's mean by its weight, and add the results.",
            "Find $E[X^2]$ in the same way. For a part, it is the variance plus the mean squared.",
            "The variance is $E[X^2]$ minus the squared mean. Take its square root.",
        ],
        solution=paragraphs(
            rf"The mean is ${w} \cdot {a} + {rest} \cdot {b} = {tex(mean)}$.",
            f"Likewise, $E[X^2] = {w}(1 + {a}^2) + {rest}(1 + {b}^2) = {tex(square)}$.",
            f"So the variance is ${tex(square)} - {tex(mean)}^2 = {tex(variance)}$.",
            f"The standard deviation is its square root, ${tex(math.sqrt(variance))}$.",
        ),
        stage=on_stage("sums", {"example": "mixture", "weight": w, "d1.mean": a, "d2.mean": b}),
    )


KINDS = (
    Kind("sums.binomial", "Count the successes", _binomial),
    Kind("sums.geometric", "Wait for a success", _geometric),
    Kind("sums.gamma", "Add the waits", _gamma),
    Kind("sums.cost", "Count the cost", _cost),
    Kind("sums.predict", "Predict a gamma", _predict),
    Kind("sums.compose", "Draw from a mixture", _compose, edition=3),
    Kind("sums.mixture", "Predict a mixture", _mixture, edition=3),
)

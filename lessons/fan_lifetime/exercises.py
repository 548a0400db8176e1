"""Exercises on estimating a probability, and on how far to trust the estimate."""

import math

import sampling as s
from lessons.authoring import (
    Dice,
    Exercise,
    Kind,
    Mistake,
    Number,
    choice,
    count,
    on_stage,
    steps,
    tex,
)
from sampling.estimates import draws_needed, estimate_probability

_MEANS = [20, 25, 30, 40, 50, 60, 75, 80, 100]
_RATE = "You took the mean for the rate. Multiply by the mean, or divide by the rate."
_FIRST, _SECOND, _CLOSE = "Choose fan 1", "Choose fan 2", "Too close to call"


def _two_fans(dice: Dice) -> tuple[int, int, str]:
    second, first = sorted(dice.shuffled(_MEANS)[:2])
    story = f"Fans 1 and 2 have exponential lifetimes, with means of {first} and {second} months."
    return first, second, story


def _lifetime(label: str, mean: int, u: float) -> Number:
    life = s.Exponential(1 / mean)
    mistakes = [
        Mistake(s.Exponential(mean).quantile(u), _RATE),
        Mistake(mean * u, "That makes a uniform lifetime. An exponential one takes a logarithm."),
        Mistake(
            life.quantile(1 - u),
            r"You used $\ln u$. That makes exponentials too, but inversion takes $\ln(1 - u)$.",
        ),
    ]
    return Number(label, life.quantile(u), mistakes)


def _race(dice: Dice) -> Exercise:
    first, second, story = _two_fans(dice)
    u1, u2 = dice.hundredths(10, 95), dice.hundredths(10, 95)
    one, two = _lifetime("x₁ in months", first, u1), _lifetime("x₂ in months", second, u2)
    result = "wins" if one.answer > two.answer else "loses"
    return Exercise(
        f"{story} Simulate one pair by inversion, from $u_1 = {u1}$ and $u_2 = {u2}$.",
        [one, two],
        hint=[
            r"The inverse transform of an exponential is $x = -\ln(1 - u)/\lambda$.",
            r"The rate $\lambda$ is 1 over the mean, so $x = -\text{mean} \cdot \ln(1 - u)$.",
            f"For fan 1, the mean is {first} and $1 - u_1 = {tex(1 - u1)}$.",
        ],
        solution=r"Use $x = -\ln(1 - u)/\lambda$. The rate $\lambda$ is 1 over the mean, so "
        "dividing by the rate is the same as multiplying by the mean."
        + steps(
            rf"x_1 = -{first} \ln(1 - {u1})", rf"= -{first} \ln({tex(1 - u1)}) = {tex(one.answer)}"
        )
        + steps(
            rf"x_2 = -{second} \ln(1 - {u2})",
            rf"= -{second} \ln({tex(1 - u2)}) = {tex(two.answer)}",
        )
        + f"So fan 1 {result} this race.",
    )


def _predict(dice: Dice) -> Exercise:
    first, second, story = _two_fans(dice)
    one, two = s.Exponential(1 / first), s.Exponential(1 / second)
    exact = two.rate / (one.rate + two.rate)
    return Exercise(
        f"{story} Where will the share of pairs in which fan 1 lasts longer settle?",
        [
            Number(
                "P(X₁ > X₂)",
                exact,
                [
                    Mistake(
                        1 - exact,
                        "That is the chance that fan 1 fails first, so fan 2 lasts longer.",
                    ),
                    Mistake(1, "Fan 1 lasts longer on average, but not in every pair."),
                    Mistake(
                        1 - one.cdf(two.mean),
                        "That is the chance of outlasting fan 2's mean. But $X_2$ is random too.",
                    ),
                ],
            )
        ],
        hint=[
            "By the law of large numbers, the share settles on the probability $P(X_1 > X_2)$. "
            "The optional chapter “Why exactly two thirds?” works it out.",
            "Fan 1 lasts longer when fan 2 fails first. Find both rates: each is 1 over a mean.",
            r"Fan 2 fails first with probability $\lambda_2/(\lambda_1 + \lambda_2)$.",
        ],
        solution=rf"The rates are $\lambda_1 = 1/{first}$ and $\lambda_2 = 1/{second}$."
        "\n\nFan 1 lasts longer when fan 2 is the first to fail. The chance of that is fan 2's "
        "rate, divided by the sum of the rates."
        + steps(
            r"P(X_1 > X_2) = \frac{\lambda_2}{\lambda_1 + \lambda_2}",
            rf"= \frac{{1/{second}}}{{1/{first} + 1/{second}}}",
        )
        + rf"To clear the fractions, multiply the top and the bottom by ${first} \cdot {second}$."
        + steps(rf"P(X_1 > X_2) = \frac{{{first}}}{{{second} + {first}}} = {tex(exact)}"),
        stage=on_stage("fan_lifetime", {"fan1.mean": first, "fan2.mean": second}),
    )


def _error(dice: Dice) -> Exercise:
    n = dice.pick([400, 500, 1000, 2000, 2500, 5000, 10_000])
    hits = dice.whole(round(0.55 * n), round(0.85 * n))
    estimate = estimate_probability(hits, n)
    share, error = estimate.value, estimate.standard_error
    return Exercise(
        f"Fan 1 lasted longer in ${count(hits)}$ of ${count(n)}$ simulated pairs. Estimate "
        "$P(X_1 > X_2)$, and give the estimate's standard error.",
        [
            Number("Estimate", share, [Mistake(1 - share, "That is the share that fan 2 won.")]),
            Number(
                "Standard error",
                error,
                [
                    Mistake(error**2, "That is the estimate's variance. Take its square root."),
                    Mistake(
                        error / math.sqrt(n),
                        r"The $n$ belongs under the root too. Error falls as $1/\sqrt{n}$, "
                        "not $1/n$.",
                    ),
                    Mistake(
                        error * math.sqrt(n),
                        "That is the standard deviation of one race. For $n$ races, "
                        r"divide by $\sqrt{n}$.",
                    ),
                    Mistake(1.96 * error, "That is the 95% margin, which is 1.96 standard errors."),
                ],
            ),
        ],
        hint=[
            r"The Monte Carlo estimate $\hat p$ is the wins divided by the pairs.",
            r"With $n$ pairs, its standard error is $\sqrt{\hat p(1 - \hat p)/n}$.",
        ],
        solution=r"The estimate $\hat p$ is the share of the pairs that fan 1 won."
        + steps(rf"\hat p = {count(hits)}/{count(n)} = {tex(share)}")
        + r"Put that into the formula for the standard error, $\sqrt{\hat p(1 - \hat p)/n}$."
        + steps(
            rf"\text{{SE}} = \sqrt{{\frac{{{tex(share)} \cdot {tex(1 - share)}}}{{{count(n)}}}}}"
            f" = {tex(error)}",
        ),
    )


def _plan(dice: Dice) -> Exercise:
    margin = dice.pick([0.002, 0.004, 0.005, 0.01, 0.015, 0.02, 0.025, 0.03])
    p = dice.whole(10, 18) / 20
    n = draws_needed(margin, p)
    return Exercise(
        f"You expect $P(X_1 > X_2)$ to be near {p}. How many pairs make the 95% margin, which is "
        f"1.96 standard errors, as small as {margin}?",
        [
            Number(
                "Pairs",
                n,
                [
                    Mistake(
                        n * margin,
                        r"Square the margin. Error falls as $1/\sqrt{n}$, not as $1/n$.",
                    ),
                    Mistake(
                        n / 1.96**2, "You left out the 1.96. The margin is 1.96 standard errors."
                    ),
                    Mistake(n / 1.96, "The 1.96 is squared too."),
                    Mistake(math.sqrt(n), r"That is $\sqrt{n}$. Square it."),
                ],
            )
        ],
        hint=[
            r"The margin of error is $1.96 \sqrt{p(1 - p)/n}$. Set it equal to the given margin.",
            "Square both sides to remove the root, and then solve for $n$.",
        ],
        solution=rf"We want $1.96 \sqrt{{p(1 - p)/n}} = {margin}$, with $p = {p}$."
        "\n\nSquare both sides."
        + steps(rf"1.96^2 \cdot {p} \cdot {tex(1 - p)}/n = {margin}^2")
        + f"Multiply both sides by $n$, and divide by ${margin}^2$."
        + steps(
            rf"n = \frac{{1.96^2 \cdot {p} \cdot {tex(1 - p)}}}{{{margin}^2}}"
            rf" \approx {tex(n)}"
        )
        + "Half that margin would take four times as many pairs.",
    )


def _decide(dice: Dice) -> Exercise | None:
    n = dice.pick([100, 200, 400, 1000, 2500, 10_000])
    hits = round(n / 2 + dice.whole(-40, 40) / 10 * math.sqrt(n) / 2)
    estimate = estimate_probability(hits, n)
    share, error = estimate.value, estimate.standard_error
    distance = abs(share - 0.5) / error
    if distance < 0.4 or 1.7 < distance < 2.3:  # any fair way of working must agree
        return None
    answer = _FIRST if estimate.low > 0.5 else _SECOND if estimate.high < 0.5 else _CLOSE
    wrong = (
        "Chance alone could easily put the estimate this far from 0.5. Work out its interval."
        if answer == _CLOSE
        else "The estimate is on the other side of 0.5."
    )
    clear = "Measure the gap from 0.5 in standard errors: the interval doesn't reach that far."
    place = {_FIRST: "lies above", _SECOND: "lies below", _CLOSE: "covers"}[answer]
    return Exercise(
        "Fan 1 is chosen if $P(X_1 > X_2)$ is above 0.5, and fan 2 if it is below. Fan 1 lasted "
        f"longer in ${count(hits)}$ of ${count(n)}$ simulated pairs. "
        "What does the 95% confidence interval say?",
        [choice("Your decision", answer, {_FIRST: wrong, _SECOND: wrong, _CLOSE: clear})],
        hint=[
            r"Find the estimate $\hat p$, and its standard error $\sqrt{\hat p(1 - \hat p)/n}$.",
            "The confidence interval reaches about 1.96 standard errors each way from it.",
            "Is 0.5 inside the interval? If it is, the true chance could be on either side.",
        ],
        solution=rf"The estimate is $\hat p = {count(hits)}/{count(n)} = {tex(share)}$."
        "\n\nIts standard error is "
        rf"$\sqrt{{{tex(share)} \cdot {tex(1 - share)}/{count(n)}}} = {tex(error, 3)}$."
        "\n\nThe 95% confidence interval reaches about 1.96 standard errors each way, from "
        f"{estimate.low:.3f} to {estimate.high:.3f}."
        f"\n\nThis interval {place} 0.5. **{answer}.**",
    )


KINDS = (
    Kind("fan_lifetime.race", "Race one pair", _race),
    Kind("fan_lifetime.predict", "Predict the share", _predict),
    Kind("fan_lifetime.error", "The standard error", _error),
    Kind("fan_lifetime.decide", "Decide", _decide),
    Kind("fan_lifetime.plan", "How many pairs?", _plan),
)

"""Exercises on simulating a function of several variables."""

import math

import numpy as np

import sampling as s
from lessons.authoring import (
    Dice,
    Exercise,
    Kind,
    Mistake,
    Number,
    count,
    on_stage,
    steps,
    table,
    tex,
)
from sampling.estimates import estimate_mean, estimate_probability, summarised_mean

_ROOT_N = r"Error falls as $1/\sqrt{n}$, not as $1/n$."


def _by_hand(dice: Dice) -> Exercise | None:
    x, y = (np.array([dice.whole(1, 9) for _ in range(5)]) for _ in range(2))
    name, g = dice.pick(
        [("XY", np.multiply), (r"\max(X, Y)", np.maximum), (r"\min(X, Y)", np.minimum)]
    )
    values = g(x, y)
    limit = int(np.sort(values)[dice.whole(0, 3)])
    hits = int(np.sum(values > limit))
    if not hits:
        return None
    mean, share = estimate_mean(values).value, estimate_probability(hits, 5).value
    return Exercise(
        f"Here are five draws of $X$ and $Y$, and $g = {name}$. Estimate the mean of $g$, and "
        f"$P(g > {limit})$." + table({"$x$": x, "$y$": y}),
        [
            Number(
                "Mean of g",
                mean,
                [
                    Mistake(
                        g(x.mean(), y.mean()),
                        "You put the two means into the formula. Work out $g$ for each draw "
                        "first, and average those.",
                    ),
                    Mistake(values.sum(), "That is the total. Divide it by the number of draws."),
                ],
            ),
            Number(
                f"P(g > {limit})",
                share,
                [
                    Mistake(
                        np.mean(values >= limit), f"A draw of exactly {limit} is not above it."
                    ),
                    Mistake(hits, "That is the count. Divide it by the number of draws."),
                ],
            ),
        ],
        hint=[
            "Add a row for $g$ to the table, by working out $g$ in each column.",
            "The estimate of the mean is the average of that row.",
            f"The estimate of the probability is the share of that row that is above {limit}.",
        ],
        solution="Work out $g$ for each draw."
        + table({"$x$": x, "$y$": y, "$g$": values})
        + f"The five values add up to {values.sum()}, so their average is "
        f"${values.sum()}/5 = {tex(mean)}$."
        f"\n\nThe number of values above {limit} is {hits}, so their share is "
        f"${hits}/5 = {tex(share)}$.",
    )


def _darts(dice: Dice) -> Exercise:
    n = dice.pick([40, 50, 60, 80, 100, 120, 150, 200])
    hits = int(s.Binomial(n, math.pi / 4).quantile(dice.hundredths()))
    estimate = estimate_probability(hits, n)
    share, error = estimate.value, estimate.standard_error
    return Exercise(
        f"Of ${count(n)}$ darts thrown uniformly at the unit square, ${count(hits)}$ have "
        r"$x^2 + y^2 \le 1$. Estimate $\pi$ from them, and give that estimate's standard error.",
        [
            Number(
                "Estimate of π",
                4 * share,
                [
                    Mistake(share, r"That is the share of hits. It estimates the area $\pi/4$."),
                    Mistake(math.pi, r"That is $\pi$ itself. These darts give something else."),
                    Mistake(
                        hits / (n - hits), "Divide the hits by all the darts, not by the misses."
                    ),
                ],
            ),
            Number(
                "Standard error",
                4 * error,
                [
                    Mistake(error, "That is the standard error of the share. Multiply it by 4."),
                    Mistake(2 * error, "The 4 belongs outside the square root."),
                    Mistake(4 * error / math.sqrt(n), _ROOT_N),
                ],
            ),
        ],
        hint=[
            "The hits fill a quarter of a circle of radius 1. What is its area? The optional "
            "chapter “Find π by throwing darts” shows the method.",
            r"The share of hits $\hat p$ estimates $\pi/4$, so multiply it by 4.",
            r"The share's standard error is $\sqrt{\hat p(1 - \hat p)/n}$. Multiply that by 4 too.",
        ],
        solution=f"The share of hits is ${count(hits)}/{count(n)} = {tex(share)}$."
        "\n\nIt estimates the quarter circle's area, "
        r"$\pi/4$, so multiply it by 4."
        + steps(rf"\hat\pi = 4 \cdot {tex(share)} = {tex(4 * share)}")
        + "Multiplying an estimate by 4 multiplies its standard error by 4."
        + steps(
            rf"\text{{SE}} = 4 \sqrt{{\frac{{{tex(share)} \cdot {tex(1 - share)}}}{{{count(n)}}}}}"
            f" = {tex(4 * error)}",
        ),
    )


def _mean(dice: Dice) -> Exercise:
    n = dice.pick([400, 900, 1600, 2500, 6400, 10_000])
    mean, sd = dice.whole(200, 900) / 10, dice.whole(50, 400) / 10
    estimate = summarised_mean(mean, sd, n)
    error, margin = estimate.standard_error, estimate.high - mean
    return Exercise(
        f"${count(n)}$ simulated lifetimes of a system have the mean {mean:g} months and the "
        f"standard deviation {sd:g}. How far can that mean be trusted?",
        [
            Number(
                "Standard error",
                error,
                [
                    Mistake(
                        sd, "That is the spread of single lifetimes. Their mean varies far less."
                    ),
                    Mistake(sd / n, _ROOT_N),
                    Mistake(error**2, "That is the mean's variance. Take its square root."),
                ],
            ),
            Number(
                "95% margin, each way",
                margin,
                [
                    Mistake(error, "One standard error each way gives only 68% confidence."),
                    Mistake(2 * margin, "That is the interval's whole width. Give half of it."),
                    Mistake(1.96 * sd, "Use the mean's standard error, not the lifetimes' spread."),
                ],
            ),
        ],
        hint=[
            r"An average of $n$ draws has the standard error $\sigma/\sqrt{n}$, where $\sigma$ is "
            "the standard deviation of the draws.",
            "The margin is how far the 95% confidence interval reaches each way. That is about "
            "1.96 standard errors.",
        ],
        solution=r"The standard error is $\sigma/\sqrt{n}$, "
        rf"which is ${sd:g}/\sqrt{{{count(n)}}} = {tex(error)}$."
        f"\n\nThe margin is about 1.96 times that, or ${tex(margin)}$."
        "\n\nSo the 95% confidence interval for the true mean runs "
        f"from {estimate.low:.2f} to {estimate.high:.2f} months.",
    )


def _more(dice: Dice) -> Exercise:
    n, factor = dice.pick([500, 1000, 2000, 5000]), dice.pick([2, 3, 4, 5, 10])
    wanted = dice.whole(1, 9) / 100
    error = factor * wanted
    needed = n * factor**2
    return Exercise(
        f"After ${count(n)}$ draws, the estimated mean of $g(X, Y, Z)$ has the standard error "
        f"{error:g}. How many draws in all would bring it down to {wanted}?",
        [
            Number(
                "Draws",
                needed,
                [
                    Mistake(n * factor, _ROOT_N),
                    Mistake(
                        n * math.sqrt(factor), r"It is $\sqrt{n}$ that must grow by that factor."
                    ),
                    Mistake(needed - n, "Those are the extra draws. Count the first ones too."),
                ],
            )
        ],
        hint=[
            "How many times smaller must the standard error become?",
            r"The standard error is $\sigma/\sqrt{n}$, so $\sqrt{n}$ must grow by that factor.",
            "Square the factor to find how much $n$ must grow.",
        ],
        solution=f"The standard error must become ${error:g}/{wanted} = {factor}$ times smaller."
        "\n\n"
        rf"It is $\sigma/\sqrt{{n}}$, so $\sqrt{{n}}$ must become {factor} times larger."
        f"\n\nSo $n$ must become ${factor}^2 = {factor**2}$ times larger. "
        rf"That takes ${factor**2} \cdot {count(n)} = {count(needed)}$ draws.",
    )


def _predict(dice: Dice) -> Exercise:
    t = dice.hundredths(30, 170)
    corner = min(t, 2 - t)
    area = s.Beta(2, 1).cdf(corner) / 2
    chance = area if t <= 1 else 1 - area
    side = "below" if t <= 1 else "above"
    return Exercise(
        "$X$ and $Y$ are independent and uniform on [0, 1]. Where will the share of draws with "
        rf"$X + Y \le {t:g}$ settle?",
        [
            Number(
                f"P(X + Y ≤ {t:g})",
                chance,
                [
                    Mistake(
                        s.Uniform(0, 2).cdf(t),
                        "The sum is not uniform on [0, 2]. "
                        "There are more ways to make a sum near 1.",
                    ),
                    Mistake(1 - chance, "That is the share on the other side of the line."),
                    Mistake(t * t, "That is the area of a square. The line cuts off a triangle.")
                    if t <= 1
                    else Mistake(t * t / 2, "Part of that triangle sticks out of the unit square."),
                ],
            )
        ],
        hint=[
            "$(X, Y)$ is a uniform point in the unit square, so the probability is an area.",
            f"Sketch the square and the line $x + y = {t:g}$. The event is the part below it.",
            "The line cuts off a triangle, whose area is half its base times its height.",
        ],
        solution="The points $(X, Y)$ fill the unit square evenly, so the share settles on the "
        f"area below the line $x + y = {t:g}$."
        f"\n\nThat line cuts a corner off the square. The triangle {side} it has a base and a "
        f"height of {corner:g}, so its area is ${corner:g}^2/2 = {tex(area)}$.\n\n"
        + (
            "That triangle is the event, so its area is the share."
            if t <= 1
            else f"The event is the rest of the square: $1 - {tex(area)} = {tex(chance)}$."
        ),
        stage=on_stage(
            "simulate",
            {
                "example": "sum",
                "variables": "X, Y ~ Uniform(0, 1)",
                "g": "X + Y",
                "event": "g <= c",
                "p.c": t,
            },
        ),
    )


def _density(dice: Dice) -> Exercise:
    rate, y = dice.pick([0.5, 1, 1.5, 2]), dice.whole(3, 16) / 10
    g, inverse, derivative, x, slope = dice.pick(
        [
            (r"\ln X", "e^y", "e^y", math.exp(y), math.exp(y)),
            (r"\sqrt{X}", "y^2", "2y", y**2, 2 * y),
            ("X^2", r"\sqrt{y}", r"1/(2\sqrt{y})", math.sqrt(y), 0.5 / math.sqrt(y)),
            ("1/X", "1/y", "-1/y^2", 1 / y, -1 / y**2),
        ]
    )
    f, jacobian = s.Exponential(rate).pdf, abs(slope)
    return Exercise(
        f"$X$ is exponential with rate {rate:g}, and $Y = {g}$. Find the density of $Y$ at "
        f"$y = {y:g}$, by a change of variables.",
        [
            Number("The x that gives this y", x, [Mistake(y, "That is $y$. Solve for $x$.")]),
            Number(
                "Density of Y",
                f(x) * jacobian,
                [
                    Mistake(f(x), "That is the density of $X$. Multiply it by $|dx/dy|$."),
                    Mistake(f(x) / jacobian, "You used $dy/dx$. The factor is $|dx/dy|$."),
                    Mistake(f(y) * jacobian, "Put $x$ into the density of $X$, not $y$."),
                ],
            ),
        ],
        hint=[
            f"Solve $y = {g.replace('X', 'x')}$ for $x$. The optional chapter “The density of "
            "g(X)” shows the method.",
            "Differentiate that $x$ with respect to $y$. The Jacobian is the absolute value.",
            r"Multiply the Jacobian by $f_X(x) = \lambda e^{-\lambda x}$, with the rate $\lambda$.",
        ],
        solution=f"Solving for $x$ gives $x = {inverse}$, which is ${tex(x)}$ here."
        f"\n\nIts derivative is $dx/dy = {derivative}$, so the Jacobian is "
        f"$|dx/dy| = {tex(jacobian)}$."
        "\n\nThe density of $X$ there is "
        rf"$f_X(x) = {rate:g} e^{{-{rate:g} \cdot {tex(x)}}} = {tex(f(x))}$."
        f"\n\nMultiply the two: $f_Y({y:g}) = {tex(f(x) * jacobian)}$.",
    )


KINDS = (
    Kind("simulate.table", "Simulate by hand", _by_hand),
    Kind("simulate.predict", "Predict a sum", _predict),
    Kind("simulate.darts", "π from darts", _darts),
    Kind("simulate.mean", "Trust a mean", _mean),
    Kind("simulate.more", "How many more?", _more),
    Kind("simulate.density", "The density of g(X)", _density, edition=3),
)

"""Exercises on cutting [0, 1] into pieces."""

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
    table,
    tex,
)

_NOT_SUMMED = "That is the length of one piece. To find where it ends, add the earlier ones too."


def _cuts(dice: Dice) -> Exercise:
    total = dice.pick([8, 10, 12, 15, 16, 20])
    values, shares = dice.rising(4, 0, 9), dice.shares(4, total)
    given = s.Discrete(values, [share / total for share in shares])
    p, cuts = given.probabilities, given.cuts
    equal = "That would make the pieces equally long. Each must be as long as its probability."
    neighbours = "You added only this probability and the one before. Add from the very first."
    third = [Mistake(p[2], _NOT_SUMMED), Mistake(p[1] + p[2], neighbours)]
    sums = [sum(shares[: i + 1]) for i in range(3)]
    return Exercise(
        "Cut [0, 1] into a piece for each value, in the order of the table. Where are the cuts?"
        + table({"$x$": values, "$P(X = x)$": [f"{share}/{total}" for share in shares]}),
        [
            Number("First cut", cuts[0], [Mistake(1 / 4, equal)]),
            Number("Second cut", cuts[1], [Mistake(p[1], _NOT_SUMMED)]),
            Number("Third cut", cuts[2], third),
        ],
        hint=[
            "Lay the pieces end to end from 0. Each is as long as its probability.",
            "The first cut is where the first piece ends. Add the next probability to get the "
            "next cut.",
        ],
        solution=paragraphs(
            "The cuts are the cumulative probabilities, which are the values of the cdf $F$.",
            f"The first cut is the first probability: $F({values[0]}) = {sums[0]}/{total}$.",
            *(
                f"Add the next probability: $F({values[i]}) = {sums[i - 1]}/{total} + "
                f"{shares[i]}/{total} = {sums[i]}/{total}$."
                for i in (1, 2)
            ),
            f"As a check, the last piece is {shares[3]}/{total} long, and reaches exactly to 1.",
        ),
    )


def _value(dice: Dice) -> Exercise | None:
    values = [10 * value for value in dice.rising(5, 1, 9)]
    given = s.Discrete(values, [share / 20 for share in dice.shares(5, 20)])
    inside, on_cut = dice.hundredths(), float(given.cuts[dice.whole(0, 3)])
    x, x_on_cut = given.quantile(inside), given.quantile(on_cut)
    if inside in given.cuts or x in (values[0], x_on_cut):
        return None
    i = values.index(round(x))
    mistakes: list[Mistake[float]] = [
        Mistake(values[i - 1], "That piece ends below $u$. Take the first cut that is $u$ or more.")
    ]
    if bigger := [v for v, p in zip(values, given.probabilities, strict=True) if inside <= p]:
        why = "You compared $u$ with the probabilities. Compare it with their running totals."
        mistakes.append(Mistake(bigger[0], why))
    above = Mistake(
        float(values[values.index(round(x_on_cut)) + 1]),
        r"A $u$ exactly on a cut belongs to the piece below: the rule says $u \le F(x)$.",
    )
    return Exercise(
        "The pieces lie in the order of this table. Which value does each uniform give?"
        + table({"$x$": values, "$P(X = x)$": given.probabilities}),
        [
            Number(f"x for u = {inside}", x, mistakes, exact=True),
            Number(f"x for u = {on_cut}", x_on_cut, [above], exact=True),
        ],
        hint=[
            "First add up the probabilities from left to right, to get the cuts $F(x)$.",
            r"For each $u$, find the first value with $u \le F(x)$.",
            r"The sign $\le$ includes equality, so a $u$ on a cut belongs to the piece below.",
        ],
        solution=paragraphs(
            "Add up the probabilities to get the cuts.",
            table({"$x$": values, "$F(x)$": given.cuts}).strip(),
            rf"Since ${tex(given.cuts[i - 1])} < {inside} \le {tex(given.cuts[i])}$, the first "
            f"uniform gives **{x:g}**.",
            f"The second is exactly on the cut $F({x_on_cut:g}) = {on_cut}$. So it belongs to the "
            f"piece below, and gives **{x_on_cut:g}**.",
        ),
    )


def _poisson(dice: Dice) -> Exercise:
    mean = dice.whole(6, 40) / 10
    poisson = s.Poisson(mean)
    p, cuts = poisson.pmf([0, 1, 2, 3]), poisson.cdf([0, 1, 2])
    decay = f"e^{{-{mean:g}}}"
    mistakes = [
        Mistake(p[2], _NOT_SUMMED),
        Mistake(
            cuts[1] + p[2] / 3,
            "You divided the last term by $3!$. The third piece is for $k = 2$, "
            "since the first is for $k = 0$. So divide by $2!$.",
        ),
        Mistake(poisson.cdf(3), "That is $F(3)$, the fourth cut. The first is $F(0)$."),
    ]
    return Exercise(
        f"A Poisson with mean {mean:g} has $P(X = k) = {decay} \\cdot {mean:g}^k / k!$ for "
        "$k = 0, 1, 2, \\dots$ Its pieces lie in that order. Where is the third cut?",
        [Number("Third cut", cuts[2], mistakes)],
        hint=[
            "The first three pieces are for $k = 0$, 1 and 2.",
            "Work out their three probabilities. Remember that $0! = 1$, $1! = 1$ and $2! = 2$.",
            "The third cut is the sum of those probabilities.",
        ],
        solution=paragraphs(
            "The third cut is $F(2)$, the total length of the pieces for 0, 1 and 2.",
            *(rf"$P(X = {k}) = {decay} \cdot {mean:g}^{k}/{k}! = {tex(p[k])}$." for k in range(3)),
            f"Add them: $F(2) = {' + '.join(map(tex, p[:3]))} = {tex(cuts[2])}$.",
        ),
    )


def _geometric(dice: Dice) -> Exercise | None:
    p, u = dice.whole(2, 9) / 20, dice.hundredths(30)
    ratio = math.log(1 - u) / math.log(1 - p)
    x = s.Geometric(p).quantile(u)
    if x < 2 or abs(ratio - round(ratio)) < 0.05:
        return None
    mistakes = [
        Mistake(
            x - 1,
            "You rounded down, or counted only the failures. $F(k)$ must have "
            "reached $u$, so round up.",
        ),
        Mistake(
            s.Geometric(1 - p).quantile(u),
            r"You divided by $\ln p$. The trials go on with probability $1 - p$, "
            r"so divide by $\ln(1 - p)$.",
        ),
        Mistake(
            s.Geometric(p).quantile(1 - u),
            r"You used $\ln u$. That gives a geometric too, but lays the pieces "
            r"from the top down. In their usual order it is $\ln(1 - u)$.",
        ),
    ]
    return Exercise(
        f"A trial succeeds with probability $p = {p}$. $X$ counts the trials up to and including "
        f"the first success. Which value does partitioning give for $u = {u}$?",
        [Number("x", x, mistakes, exact=True)],
        hint=[
            "You need more than $k$ trials only if the first $k$ all fail. So the cuts are "
            "$F(k) = 1 - (1 - p)^k$.",
            r"Find the first $k$ with $F(k) \ge u$. You can try $k = 1, 2, \dots$ in turn.",
            r"Or work out $\ln(1 - u)/\ln(1 - p)$, and round it up.",
        ],
        solution=paragraphs(
            rf"We want the least whole $k$ whose cut reaches $u$: $1 - {tex(1 - p)}^k \ge {u}$.",
            rf"Rearrange: ${tex(1 - p)}^k \le {tex(1 - u)}$.",
            rf"Take logarithms: $k \ln {tex(1 - p)} \le \ln {tex(1 - u)}$.",
            rf"Divide by $\ln {tex(1 - p)}$, which is negative and so reverses the inequality: "
            rf"$k \ge {tex(ratio)}$.",
            f"Round up to get $x = {x:g}$.",
            f"As a check, $F({x - 1:g}) = {tex(s.Geometric(p).cdf(x - 1))}$ is below $u$, and "
            f"$F({x:g}) = {tex(s.Geometric(p).cdf(x))}$ is not.",
        ),
    )


def _predict(dice: Dice) -> Exercise:
    values = dice.rising(4, 1, 7)
    given = s.Discrete(values, [share / 20 for share in dice.shares(4, 20)])
    i, n = dice.whole(1, 2), dice.pick([1000, 2000, 5000])
    cuts, p = given.cuts, given.probabilities
    rows = ";".join(f"{value}:{chance:g}" for value, chance in zip(values, p, strict=True))
    mistakes = [
        Mistake(
            n * cuts[i],
            rf"That counts every draw with $X \le {values[i]}$. "
            "You need only the cdf's jump at that value.",
        ),
        Mistake(n * p[i + 1], "That is the piece above the cut. Take the one below."),
        Mistake(p[i], "That is the probability. Multiply it by the number of draws."),
    ]
    return Exercise(
        f"$X$ takes the values {listed(values)}, and this is its cdf."
        + table({"$x$": values, "$F(x)$": cuts})
        + f"How many of ${count(n)}$ draws do you expect to be {values[i]}?",
        [Number("Expected count", n * p[i], mistakes)],
        hint=[
            "The values of the cdf are the cuts. Which two cuts are the ends of this piece?",
            "Subtract those cuts to get the probability, and multiply by the number of draws.",
        ],
        solution=paragraphs(
            f"The piece for {values[i]} runs from the cut {cuts[i - 1]:g} to the cut {cuts[i]:g}.",
            f"Its length is the probability: ${cuts[i]:g} - {cuts[i - 1]:g} = {p[i]:g}$.",
            rf"So we expect ${count(n)} \cdot {p[i]:g} = {count(n * p[i])}$ draws. A real run will "
            "be near that, but seldom exactly equal to it.",
        ),
        stage=on_stage("discrete", {"example": "cdf", "d.table": rows, "n": n}),
    )


KINDS = (
    Kind("discrete.cuts", "Find the cuts", _cuts),
    Kind("discrete.value", "From u to a value", _value),
    Kind("discrete.poisson", "A Poisson's cuts", _poisson),
    Kind("discrete.geometric", "A geometric draw", _geometric),
    Kind("discrete.predict", "Predict a bar", _predict),
)

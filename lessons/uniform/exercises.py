"""Exercises on the uniform source."""

import sampling as s
from lessons.authoring import (
    Dice,
    Exercise,
    FormulaInU,
    Kind,
    Mistake,
    Number,
    count,
    on_stage,
    paragraphs,
    tex,
)
from sampling.congruential import Congruential

_WIDTH = "You multiplied by $b$. Multiply by the interval's width, $b - a$."
_SHIFT = "The width is right, but these values start at 0. Add $a$ as well."


def _interval(dice: Dice) -> tuple[int, int]:
    a = dice.pick([-6, -5, -4, -3, -2, 2, 3, 4, 5, 10])
    return a, max(a, 0) + dice.whole(2, 9)


def _minus(a: int) -> str:
    return f"- {a}" if a > 0 else f"+ {-a}"


def _chance(dice: Dice) -> Exercise:
    source = s.Uniform(0, 1)
    low, high = (twentieths / 20 for twentieths in dice.rising(2, 2, 18))
    beyond = dice.whole(11, 25) / 10
    between, tail = (source.cdf(end) - source.cdf(low) for end in (high, beyond))
    density = "That is the density's height. A probability is an area under it."
    return Exercise(
        "$U$ is uniform on [0, 1]. Find these two probabilities.",
        [
            Number(
                f"P({low} < U ≤ {high})",
                between,
                [
                    Mistake(high, rf"That is $P(U \le {high})$. Take away the part up to {low}."),
                    Mistake(1, density),
                ],
            ),
            Number(
                f"P({low} < U ≤ {beyond:g})",
                tail,
                [
                    Mistake(beyond - low, "$U$ is never above 1. From there on, its cdf stays 1."),
                    Mistake(1, rf"That is $P(U \le {beyond:g})$. Take away the part up to {low}."),
                ],
            ),
        ],
        hint=[
            "Between 0 and 1, the probability of an interval is its length.",
            "$U$ is never above 1. So count only the part of the second interval that is below 1.",
        ],
        solution=paragraphs(
            "The probability of an interval is the length of its part inside [0, 1].",
            f"The first is all inside, so its probability is ${high} - {low} = {tex(between)}$.",
            f"The second reaches beyond 1, so only the part from {low} to 1 counts.",
            f"Its probability is $1 - {low} = {tex(tail)}$.",
        ),
    )


def _stretch(dice: Dice) -> Exercise | None:
    (a, b), u = _interval(dice), dice.hundredths(10, 90)
    wide, given = s.Uniform(a, b), dice.whole(2 * a + 1, 2 * b - 1) / 2
    x, back = wide.quantile(u), wide.cdf(given)
    if abs(x) < 0.1:
        return None
    return Exercise(
        f"A uniform $u$ on [0, 1] is stretched and shifted to a uniform $x$ from $a = {a}$ to "
        f"$b = {b}$, so that 0 goes to $a$. Find $x$ from $u$, and then $u$ from $x$.",
        [
            Number(f"x for u = {u}", x, [Mistake(a + b * u, _WIDTH), Mistake((b - a) * u, _SHIFT)]),
            Number(
                f"u for x = {given:g}".replace("-", "−"),
                back,
                [
                    Mistake(given / (b - a), "Undo the shift first: take $a$ away, then divide."),
                    Mistake((given - a) / b, "Divide by the width $b - a$, not by $b$."),
                ],
            ),
        ],
        hint=[
            "First find the width of the interval, $b - a$.",
            "To get $x$, multiply $u$ by the width and add $a$.",
            "To get $u$, undo those steps: subtract $a$, then divide by the width.",
        ],
        solution=paragraphs(
            f"The width is $b - a = {b} {_minus(a)} = {b - a}$.",
            rf"Stretch and shift: $x = a + (b - a)u = {a} + {b - a} \cdot {u} = {tex(x)}$.",
            "To go back, solve that formula for $u$, which gives $u = (x - a)/(b - a)$.",
            f"So $u = ({given:g} {_minus(a)})/{b - a} = {tex(back)}$.",
        ),
    )


def _formula(dice: Dice) -> Exercise:
    a, b = _interval(dice)
    answer = f"{a} + {b - a}*u"
    mistakes = [
        Mistake(f"{a} + {b}*u", _WIDTH),
        Mistake(f"{b - a}*u", _SHIFT),
        Mistake(f"{b - a}*(u + {a})", "Stretch first, then shift, or the shift is stretched too."),
        Mistake(
            f"(u {_minus(a)})/{b - a}",
            "That goes the other way, from $x$ back to [0, 1].",
            "That takes $a$ away and divides by the width. Stretch by it, then add $a$.",
        ),
    ]
    return Exercise(
        f"Write a formula that turns a uniform $u$ on [0, 1] into a uniform from $a = {a}$ to "
        f"$b = {b}$.",
        [FormulaInU("x =", s.Uniform(a, b), answer, mistakes, any_generator=True)],
        hint=[
            "The formula must send $u = 0$ to $a$, and $u = 1$ to $b$.",
            "Multiply $u$ by the width $b - a$. What must you add after that?",
        ],
        solution=paragraphs(
            f"The width is $b - a = {b} {_minus(a)} = {b - a}$.",
            f"Stretching by it gives ${b - a}u$, which runs from 0 to {b - a}.",
            f"Shifting by $a$ gives $x = {a} + {b - a}u$.",
            f"As a check, $u = 0$ gives ${a}$ and $u = 1$ gives ${b}$.",
        ),
    )


def _rule(source: Congruential) -> str:
    a, c, m = source.rule.a, source.rule.c, source.rule.m
    product = f"({a}s + {c})" if c else f"{a}s"
    return (
        rf"A generator steps from the state $s$ to ${product} \bmod {m}$, where "
        f"“mod {m}” means the remainder on dividing by {m}. Its seed is $s_0 = {source.seed}$."
    )


def _step(source: Congruential, state: int) -> str:
    a, c, m = source.rule.a, source.rule.c, source.rule.m
    result = a * int(state) + c
    return (
        rf"From the state {state} we get ${a} \cdot {state} + {c} = {count(result)}$. Dividing by "
        f"{m} leaves the remainder {result % m}, which is the next state."
    )


def _steps(dice: Dice) -> Exercise | None:
    m = dice.pick([16, 20, 25, 32, 50, 64, 100])
    a, c, seed = dice.whole(3, 13), dice.whole(1, 9), dice.whole(2, m - 1)
    source = Congruential(a, c, m, seed)
    first, second = source.state(1), source.state(2)
    if 0 in (first, second) or second == seed:
        return None
    return Exercise(
        f"{_rule(source)} Find the next state, and the second uniform $u_2 = s_2/{m}$.",
        [
            Number(
                "s₁",
                first,
                [
                    Mistake(a * seed + c, f"Now take the remainder. A state is below {m}."),
                    Mistake((a * seed + c) // m, "That is the quotient. Keep the remainder."),
                    Mistake(a * seed % m, f"Add {c} before you take the remainder."),
                ],
                exact=True,
            ),
            Number(
                "u₂",
                source.take(2)[1],
                [
                    Mistake(second, f"That is the state $s_2$. Divide it by {m}."),
                    Mistake(
                        first / m,
                        "That is $u_1$ again. Step on from $s_1$: a generator that goes back to "
                        "its seed gives one value for ever.",
                    ),
                ],
            ),
        ],
        hint=[
            f"Multiply the seed by {a}, and add {c}.",
            f"Take away {m} until the result is below {m}. That is $s_1$.",
            f"Do the same to $s_1$ to get $s_2$, and divide that by {m}.",
        ],
        solution=paragraphs(
            _step(source, seed),
            _step(source, first),
            f"So $s_1 = {first}$ and $s_2 = {second}$, and $u_2 = {second}/{m} = "
            f"{tex(second / m)}$.",
        ),
    )


def _period(dice: Dice) -> Exercise | None:
    m = dice.whole(9, 32)
    a, c, seed = dice.whole(2, 8), dice.whole(0, 5), dice.whole(1, m - 1)
    source = Congruential(a, c, m, seed)
    period = source.cycle.period
    if source.cycle.lead or period is None or not 3 <= period <= 7:
        return None
    return Exercise(
        f"{_rule(source)} What is its period: the number of steps until the states repeat?",
        [
            Number(
                "Period",
                period,
                [
                    Mistake(m, f"{m} is the most that it could be. This rule repeats sooner."),
                    Mistake(period + 1, "You counted the seed twice. Count the steps."),
                    Mistake(period - 1, "Count the last step too, which returns to the seed."),
                ],
                exact=True,
            )
        ],
        hint=[
            "Work out the states one by one, until the seed comes back.",
            _step(source, seed),
            "Count the steps, including the one that returns to the seed.",
        ],
        solution=paragraphs(
            *(_step(source, state) for state in (seed, *source.states(period - 1))),
            f"The seed is back after **{period}** steps, so that is the period.",
        ),
        stage=on_stage(
            "uniform", {"example": "dial", "lcg.a": a, "lcg.c": c, "lcg.m": m, "lcg.seed": seed}
        ),
    )


KINDS = (
    Kind("uniform.chance", "Lengths are probabilities", _chance),
    Kind("uniform.stretch", "Stretch and shift", _stretch),
    Kind("uniform.formula", "Write the formula", _formula),
    Kind("uniform.steps", "Run a generator", _steps),
    Kind("uniform.period", "Predict the period", _period),
)

"""Exercises on accept–reject."""

import math

import numpy as np

import sampling as s
from sampling.methods.rejection import fixed_tries
from sampling.numerics.envelope import envelope_constant, find_envelope
from variate_lab.stage.exercises import Dice, Exercise, Kind, Mistake, Number, choice
from variate_lab.stage.exercises.writing import count, on_stage, steps, table, tex

_FLAT = s.Uniform(0, 1)
_KEEP, _REJECT = "Keep it", "Reject it"


def _table(dice: Dice, size: int) -> s.Discrete:
    return s.Discrete(range(1, size + 1), [share / 20 for share in dice.shares(size, 20)])


def _bump(dice: Dice) -> tuple[s.Beta, str]:
    """A polynomial density on (0, 1), and its formula in t."""
    a, b = dice.whole(1, 4), dice.whole(1, 5)
    t, rest = ("" if power == 1 else f"^{power}" for power in (a, b))
    return s.Beta(a + 1, b + 1), f"{(a + b + 1) * math.comb(a + b, a)}t{t}(1 - t){rest}"


def _discrete(dice: Dice) -> Exercise:
    target, proposal = _table(dice, 4), _table(dice, 4)
    p, q = target.probabilities, proposal.probabilities
    c = envelope_constant(target, proposal)
    return Exercise(
        "The target has the probabilities $p$, and the proposal $q$. What is the smallest $c$ "
        "that works?" + table({"$i$": target.values, "$p(i)$": p, "$q(i)$": q}),
        [
            Number(
                "c",
                c,
                [
                    Mistake(max(q / p), "The ratio is upside down. $c$ is the largest $p/q$."),
                    Mistake(max(p), "That is the largest $p$. Divide each $p$ by its $q$ first."),
                    Mistake(
                        (p / q)[np.argmax(p)],
                        "That is the ratio where $p$ is largest. Another value has a larger ratio.",
                    ),
                ],
            )
        ],
        hint=r"$c \cdot q(i)$ must be at least $p(i)$ for every $i$. Work out all four ratios.",
        solution="Divide $p$ by $q$."
        + table({"$i$": target.values, "$p/q$": p / q})
        + f"The largest is $c = {tex(c)}$. With any less, the value {np.argmax(p / q) + 1} would "
        "have to be kept with a probability above 1.",
    )


def _over_flat(dice: Dice) -> Exercise:
    target, formula = _bump(dice)
    envelope = find_envelope(target, _FLAT)
    c, peak = envelope.c, envelope.at[0]
    a, b = round(target.a) - 1, round(target.b) - 1
    return Exercise(
        f"The target is $f(t) = {formula}$ on (0, 1), and the proposal is Uniform(0, 1). What is "
        "the smallest $c$ that works?",
        [
            Number(
                "c",
                c,
                [
                    Mistake(peak, "That is where the peak is. $c$ is its height: put it into $f$."),
                    Mistake(1 / c, "That is the share of tries kept, $1/c$. $c$ is never below 1."),
                    Mistake(
                        target.pdf(0.5), "That is $f(1/2)$, but the peak is not in the middle."
                    ),
                ],
            )
        ],
        hint="Here $g = 1$, so $c$ is the top of $f$. Find where $f'(t) = 0$.",
        solution=r"Since $g = 1$, $c$ is the top of $f$, which is where $\ln f$ peaks too. "
        rf"The slope of $\ln f$ is ${a}/t - {b}/(1 - t)$, and that is 0 at $t = {a}/{a + b}$."
        + steps(f"c = f({a}/{a + b}) = {tex(c)}"),
    )


def _over_exponential(dice: Dice) -> Exercise:
    slow, fast = dice.rising(2, 1, 8)
    target, proposal = s.Gamma(2, fast), s.Exponential(slow)
    envelope, gap = find_envelope(target, proposal), fast - slow
    c, mode = envelope.c, 1 / fast
    rate, decay = ("" if number == 1 else number for number in (slow, gap))
    return Exercise(
        f"The target is $f(t) = {fast**2}te^{{-{fast}t}}$ and the proposal is "
        f"$g(t) = {rate}e^{{-{rate}t}}$, both for $t > 0$. What is the smallest $c$ that works?",
        [
            Number(
                "c",
                c,
                [
                    Mistake(envelope.at[0], "That is where $f/g$ peaks. $c$ is its value there."),
                    Mistake(target.pdf(mode), "That is the top of $f$. $c$ is the top of $f/g$."),
                    Mistake(
                        target.pdf(mode) / proposal.pdf(mode),
                        "That is $f/g$ where $f$ peaks. The ratio itself peaks further out.",
                    ),
                ],
            )
        ],
        hint="Simplify $f(t)/g(t)$. Then find where its slope is 0.",
        solution=rf"The ratio is $f/g = {tex(fast**2 / slow)}\,te^{{-{decay}t}}$. It rises from 0, "
        f"and its slope is 0 where $1 - {decay}t = 0$, which is at $t = {tex(1 / gap)}$."
        + steps(rf"c = {tex(fast**2 / slow)} \cdot {tex(1 / gap)} \cdot e^{{-1}} = {tex(c)}"),
    )


def _continuous(dice: Dice) -> Exercise:
    return dice.pick([_over_flat, _over_exponential])(dice)


def _try(dice: Dice) -> Exercise | None:
    rate = dice.pick([0.5, 0.8, 1, 1.5, 2])
    target, proposal = s.Weibull(2, 1), s.Exponential(rate)
    c = math.ceil(10 * envelope_constant(target, proposal)) / 10
    y, u = dice.whole(2, 18) / 10, dice.hundredths()
    f, g = target.pdf(y), proposal.pdf(y)
    chance = f / (c * g)
    if abs(u - chance) < 0.04:
        return None
    kept = fixed_tries(target, proposal, 1, s.Uniforms.scripted([proposal.cdf(y), u]), c).kept[0]
    rule = r"Keep $y$ when $u_2 \le f(y)/(c \cdot g(y))$, and only then."
    if (chance > 0.5) != kept:
        rule = f"It is $u_2$ that decides, however good or bad the chance is. {rule}"
    verdict = _KEEP if kept else _REJECT
    factor = "" if rate == 1 else f"{rate}"
    return Exercise(
        f"The target is $f(t) = 2te^{{-t^2}}$ and the proposal is "
        f"$g(t) = {factor}e^{{-{factor}t}}$, "
        f"both for $t > 0$, with $c = {c:g}$. One try proposes $y = {y:g}$, then draws the uniform "
        f"$u_2 = {u}$. What was its chance of being kept, and is it kept?",
        [
            Number(
                "Chance of keeping this y",
                chance,
                [
                    Mistake(f / g, "You left out $c$, which keeps this ratio at or below 1."),
                    Mistake(f / c, r"You left out $g(y)$. Divide $f(y)$ by $c \cdot g(y)$."),
                    Mistake(1 / chance, "The ratio is upside down. The target goes on top."),
                    Mistake(1 / c, "That is the chance over all tries. This $y$ has its own."),
                ],
            ),
            choice("This try", verdict, {_KEEP: rule, _REJECT: rule}),
        ],
        hint=r"Work out $f(y)$ and $c \cdot g(y)$. Then compare $u_2$ with their ratio.",
        solution=f"At $y = {y:g}$ the target is ${tex(f)}$ and the proposal is ${tex(g)}$."
        + steps(
            rf"\frac{{f(y)}}{{c \cdot g(y)}} = \frac{{{tex(f)}}}{{{c:g} \cdot {tex(g)}}} = "
            f"{tex(chance)}"
        )
        + f"The uniform {u} is {'below' if kept else 'above'} that. **{verdict}.**",
    )


def _tries(dice: Dice) -> Exercise:
    target, formula = _bump(dice)
    c = math.ceil(10 * envelope_constant(target, _FLAT) + dice.whole(1, 15) - 0.5) / 10
    n = dice.pick([200, 500, 1000, 5000])
    wait, limit = s.Geometric(1 / c), dice.whole(2, 4)
    late = 1 - wait.cdf(limit)
    return Exercise(
        f"You sample $f(t) = {formula}$ with a uniform proposal and $c = {c:g}$, which is large "
        f"enough. How many tries do you expect ${count(n)}$ values to take? What is the chance "
        f"that one value takes more than {limit}?",
        [
            Number(
                "Expected tries",
                n * wait.mean,
                [
                    Mistake(
                        n / c, "Only a share $1/c$ is kept, so it takes more tries than values."
                    ),
                    Mistake(n * (c - 1), "Those are the rejected tries. Count the kept ones too."),
                    Mistake(2 * n * c, "Those are the uniforms. Each try takes two."),
                    Mistake(c, f"That is for one value. You need ${count(n)}$."),
                ],
            ),
            Number(
                f"P(more than {limit} tries)",
                late,
                [
                    Mistake(1 - late, f"That is the chance of {limit} tries or fewer."),
                    Mistake(c**-limit, "A try is rejected with probability $1 - 1/c$, not $1/c$."),
                    Mistake(
                        wait.pmf(limit + 1), f"That is the chance of exactly {limit + 1} tries."
                    ),
                ],
            ),
        ],
        hint="Each try is kept with probability $1/c$, so the tries for one value are geometric.",
        solution=rf"One value takes $c$ tries on average, so expect ${count(n)} \cdot {c:g} = "
        f"{count(n * c)}$. It takes more than {limit} when the first {limit} are all rejected, "
        f"which has the probability $(1 - 1/{c:g})^{limit} = {tex(late)}$.",
    )


def _predict(dice: Dice) -> Exercise:
    target, equal = _table(dice, 3), s.Discrete([1, 2, 3], [1 / 3] * 3)
    p, c = target.probabilities, envelope_constant(target, equal)
    i = dice.whole(0, 2)
    rows = ";".join(f"{value}:{chance:g}" for value, chance in enumerate(p, 1))
    return Exercise(
        "The proposal picks 1, 2 or 3 with equal chances, and $c$ is the smallest that works for "
        "this target." + table({"$i$": target.values, "$p(i)$": p}) + "Where will these settle?",
        [
            Number(
                "Share of all tries that are kept",
                1 / c,
                [
                    Mistake(c, "That is $c$, the tries for each value. The share kept is $1/c$."),
                    Mistake(1 - 1 / c, "That is the share rejected."),
                ],
            ),
            Number(
                f"Share of the kept values that are {i + 1}",
                p[i],
                [
                    Mistake(1 / 3, "That is its share of the proposals, before any is rejected."),
                    Mistake(p[i] / c, "That is its share of all tries. Count only the kept ones."),
                    Mistake(
                        p[i] / max(p), "That is its chance of being kept, once it is proposed."
                    ),
                ],
            ),
        ],
        hint=r"A try proposes $i$ and keeps it with probability $q(i) \cdot p(i)/(c \cdot q(i))$.",
        solution=f"The largest $p/q$ is $c = {max(p):g}/(1/3) = {tex(c)}$. A try proposes $i$ and "
        "keeps it with probability $p(i)/c$. Over all $i$ that adds up to "
        f"$1/c = {tex(1 / c)}$. Among the kept tries the $c$ cancels, which leaves the target: "
        f"$p({i + 1}) = {p[i]:g}$.",
        stage=on_stage("accept_reject", {"example": "three", "d.table": rows, "n": 20_000}),
        watch=f"The first settles at “share kept”. The second is the height of the bar at {i + 1} "
        "among the kept values. For its digits, divide the figure atop that column by the first.",
    )


KINDS = (
    Kind("accept_reject.table", "c for a table", _discrete),
    Kind("accept_reject.density", "c for a density", _continuous),
    Kind("accept_reject.keep", "Keep or reject?", _try),
    Kind("accept_reject.tries", "Count the tries", _tries),
    Kind("accept_reject.predict", "Predict what is kept", _predict),
)

"""Exercises on accept–reject."""

import math

import numpy as np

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
    paragraphs,
    table,
    tex,
)
from sampling.methods.rejection import fixed_tries
from sampling.numerics.envelope import envelope_constant, find_envelope

_FLAT = s.Uniform(0, 1)
_KEEP, _REJECT = "Keep it", "Reject it"


def _table(dice: Dice, size: int) -> s.Discrete:
    return s.Discrete(range(1, size + 1), [share / 20 for share in dice.shares(size, 20)])


def _bump(dice: Dice) -> tuple[s.Beta, str]:
    """A polynomial density on (0, 1), and its formula in y."""
    a, b = dice.whole(1, 4), dice.whole(1, 5)
    first, second = ("" if power == 1 else f"^{power}" for power in (a, b))
    return s.Beta(a + 1, b + 1), f"{(a + b + 1) * math.comb(a + b, a)}y{first}(1 - y){second}"


def _discrete(dice: Dice) -> Exercise:
    target, proposal = _table(dice, 4), _table(dice, 4)
    f, g = target.probabilities, proposal.probabilities
    c = envelope_constant(target, proposal)
    mistakes = [
        Mistake(max(g / f), "The ratio is upside down. $c$ is the largest $f/g$."),
        Mistake(max(f), "That is the largest $f$. Divide each $f$ by its $g$ first."),
        Mistake(
            (f / g)[np.argmax(f)],
            "That is the ratio where $f$ is largest. Another value has a larger ratio.",
        ),
    ]
    return Exercise(
        "The target has the probabilities $f$, and the proposal has $g$. What is the smallest $c$ "
        "that works?" + table({"$y$": target.values, "$f(y)$": f, "$g(y)$": g}),
        [Number("c", c, mistakes)],
        hint=[
            r"The envelope $c \cdot g(y)$ must be at least $f(y)$ for every value $y$.",
            "So $c$ must be at least $f(y)/g(y)$. Work out all four ratios, and take the largest.",
        ],
        solution=paragraphs(
            r"We need $c \cdot g(y) \ge f(y)$ for every $y$, so $c$ is the largest ratio $f/g$.",
            "Divide each $f(y)$ by its $g(y)$." + table({"$y$": target.values, "$f/g$": f / g}),
            f"The largest ratio is at $y = {np.argmax(f / g) + 1}$, so $c = {tex(c)}$.",
        ),
    )


def _over_flat(dice: Dice) -> Exercise:
    target, formula = _bump(dice)
    envelope = find_envelope(target, _FLAT)
    c, peak = envelope.c, envelope.at[0]
    a, b = round(target.a) - 1, round(target.b) - 1
    mistakes = [
        Mistake(peak, "That is where the peak is. $c$ is its height: put it into $f$."),
        Mistake(1 / c, "That is the share of tries kept, $1/c$. $c$ is never below 1."),
        Mistake(target.pdf(0.5), "That is $f(1/2)$, but the peak is not in the middle."),
    ]
    return Exercise(
        f"The target is $f(y) = {formula}$ on (0, 1), and the proposal is Uniform(0, 1). What is "
        "the smallest $c$ that works?",
        [Number("c", c, mistakes)],
        hint=[
            "The constant $c$ is the largest value of $f/g$. Here $g(y) = 1$.",
            r"Find where the derivative of $f$ is 0. It is easier to differentiate $\ln f$, "
            "which has its peak at the same $y$.",
            f"The peak is where ${a}/y - {b}/(1 - y) = 0$. Solve for $y$, and put it into $f$.",
        ],
        solution=paragraphs(
            "The proposal's density is $g(y) = 1$, so $c$ is the largest value of $f$.",
            r"The logarithm of $f$ peaks at the same $y$. Apart from a constant, it is "
            rf"${a} \ln y + {b} \ln(1 - y)$.",
            f"Set its derivative to 0: ${a}/y - {b}/(1 - y) = 0$.",
            f"Multiplying by $y(1 - y)$ gives ${a} - {a + b}y = 0$, so $y = {a}/{a + b}$.",
            f"Put that into $f$, which gives $c = f({a}/{a + b}) = {tex(c)}$.",
        ),
    )


def _over_exponential(dice: Dice) -> Exercise:
    slow, fast = dice.rising(2, 1, 8)
    target, proposal = s.Gamma(2, fast), s.Exponential(slow)
    envelope, gap = find_envelope(target, proposal), fast - slow
    c, mode = envelope.c, 1 / fast
    rate, decay = ("" if number == 1 else number for number in (slow, gap))
    front = tex(fast**2 / slow)
    mistakes = [
        Mistake(envelope.at[0], "That is where $f/g$ peaks. $c$ is its value there."),
        Mistake(target.pdf(mode), "That is the peak of $f$. Find the peak of $f/g$."),
        Mistake(
            target.pdf(mode) / proposal.pdf(mode),
            "That is $f/g$ where $f$ peaks. The ratio itself peaks further out.",
        ),
    ]
    return Exercise(
        f"The target is $f(y) = {fast**2}ye^{{-{fast}y}}$ and the proposal is "
        f"$g(y) = {rate}e^{{-{rate}y}}$, both for $y > 0$. What is the smallest $c$ that works?",
        [Number("c", c, mistakes)],
        hint=[
            "The constant $c$ is the largest value of $f/g$. Simplify that ratio first.",
            f"The ratio is ${front}ye^{{-{decay}y}}$. Find its derivative by the product rule.",
            "Find the $y$ at which the derivative is 0, and put it into the ratio.",
        ],
        solution=paragraphs(
            f"Divide $f$ by $g$, subtracting the exponents: $f/g = {front}ye^{{-{decay}y}}$.",
            f"By the product rule, its derivative is ${front}(1 - {decay}y)e^{{-{decay}y}}$.",
            f"That is 0 where $1 - {decay}y = 0$, so the ratio peaks at $y = {tex(1 / gap)}$.",
            rf"Put that into the ratio: $c = {front} \cdot {tex(1 / gap)} \cdot e^{{-1}} = "
            f"{tex(c)}$.",
        ),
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
        rule = f"The uniform $u_2$ decides, whether the probability is high or low. {rule}"
    verdict = _KEEP if kept else _REJECT
    factor = "" if rate == 1 else f"{rate}"
    mistakes = [
        Mistake(f / g, "You left out $c$, which keeps this ratio at or below 1."),
        Mistake(f / c, r"You left out $g(y)$. Divide $f(y)$ by $c \cdot g(y)$."),
        Mistake(1 / chance, "The ratio is upside down. The target goes on top."),
        Mistake(1 / c, "That is the average over all $y$. Use this one $y$."),
    ]
    return Exercise(
        f"The target is $f(y) = 2ye^{{-y^2}}$ and the proposal is "
        f"$g(y) = {factor}e^{{-{factor}y}}$, "
        f"both for $y > 0$, with $c = {c:g}$. One try proposes $y = {y:g}$, then draws the uniform "
        f"$u_2 = {u}$. What was its chance of being kept, and is it kept?",
        [
            Number("Chance of keeping this y", chance, mistakes),
            choice("This try", verdict, {_KEEP: rule, _REJECT: rule}),
        ],
        hint=[
            r"A proposed $y$ is kept with probability $f(y)/(c \cdot g(y))$.",
            f"Put $y = {y:g}$ into $f$ and into $g$, and work out that probability.",
            "The try is kept if $u_2$ is at most that probability.",
        ],
        solution=paragraphs(
            f"Put $y$ into the target: $f({y:g}) = {tex(f)}$.",
            f"Put $y$ into the proposal: $g({y:g}) = {tex(g)}$.",
            r"The probability of keeping it is $f(y)/(c \cdot g(y))$, which is "
            rf"${tex(f)}/({c:g} \cdot {tex(g)}) = {tex(chance)}$.",
            f"The uniform {u} is {'below' if kept else 'above'} that. **{verdict}.**",
        ),
    )


def _tries(dice: Dice) -> Exercise:
    target, formula = _bump(dice)
    c = math.ceil(10 * envelope_constant(target, _FLAT) + dice.whole(1, 15) - 0.5) / 10
    n = dice.pick([200, 500, 1000, 5000])
    wait, limit = s.Geometric(1 / c), dice.whole(2, 4)
    late = 1 - wait.cdf(limit)
    miscounts = [
        Mistake(n / c, "Only a share $1/c$ is kept, so it takes more tries than values."),
        Mistake(n * (c - 1), "Those are the rejected tries. Count the kept ones too."),
        Mistake(2 * n * c, "Those are the uniforms. Each try takes two."),
        Mistake(c, f"That is for one value. You need ${count(n)}$."),
    ]
    wrong_chances = [
        Mistake(1 - late, f"That is the chance of {limit} tries or fewer."),
        Mistake(c**-limit, "A try is rejected with probability $1 - 1/c$, not $1/c$."),
        Mistake(wait.pmf(limit + 1), f"That is the chance of exactly {limit + 1} tries."),
    ]
    return Exercise(
        f"You sample $f(y) = {formula}$ with a uniform proposal and $c = {c:g}$, which is large "
        f"enough. How many tries do you expect ${count(n)}$ values to take? What is the chance "
        f"that one value takes more than {limit}?",
        [
            Number("Expected tries", n * wait.mean, miscounts),
            Number(f"P(more than {limit} tries)", late, wrong_chances),
        ],
        hint=[
            "Each try is kept with probability $1/c$, so one value takes $c$ tries on average.",
            f"A value takes more than {limit} tries if its first {limit} are all rejected.",
            "One try is rejected with probability $1 - 1/c$, and the tries are independent.",
        ],
        solution=paragraphs(
            f"The acceptance probability is $1/c$, so one value takes $c = {c:g}$ tries on "
            "average.",
            rf"All the values together take about ${count(n)} \cdot {c:g} = {count(n * c)}$ tries.",
            f"One try is rejected with probability $1 - 1/{c:g} = {tex(1 - 1 / c)}$.",
            f"A value takes more than {limit} tries if its first {limit} are all rejected. That "
            f"has probability ${tex(1 - 1 / c)}^{limit} = {tex(late)}$.",
        ),
    )


def _predict(dice: Dice) -> Exercise:
    target, equal = _table(dice, 3), s.Discrete([1, 2, 3], [1 / 3] * 3)
    f, c = target.probabilities, envelope_constant(target, equal)
    i = dice.whole(0, 2)
    rows = ";".join(f"{value}:{chance:g}" for value, chance in enumerate(f, 1))
    of_tries = [
        Mistake(c, "That is $c$, the tries for each value. The share kept is $1/c$."),
        Mistake(1 - 1 / c, "That is the share rejected."),
    ]
    of_kept = [
        Mistake(1 / 3, "That is its share of the proposals, before any is rejected."),
        Mistake(f[i] / c, "That is its share of all tries. Count only the kept ones."),
        Mistake(f[i] / max(f), "That is its chance of being kept, once it is proposed."),
    ]
    return Exercise(
        "The proposal picks 1, 2 or 3 with equal chances, and $c$ is the smallest that works for "
        "this target."
        + table({"$y$": target.values, "$f(y)$": f})
        + "What will these two shares be after very many tries?",
        [
            Number("Share of all tries that are kept", 1 / c, of_tries),
            Number(f"Share of the kept values that are {i + 1}", f[i], of_kept),
        ],
        hint=[
            "First find $c$, the largest ratio $f/g$. Here $g(y) = 1/3$ for every value.",
            "The acceptance probability is $1/c$.",
            "Which distribution is the method designed to give the kept values?",
        ],
        solution=paragraphs(
            f"The largest ratio $f/g$ is $c = {max(f):g}/(1/3) = {tex(c)}$.",
            r"A try proposes $y$ and keeps it with probability $g(y) \cdot f(y)/(c \cdot g(y))$, "
            "which is $f(y)/c$.",
            f"Adding that over all values gives the share kept, $1/c = {tex(1 / c)}$.",
            "Among the kept tries, the share of $y$ is $f(y)/c$ divided by $1/c$. That is the "
            f"target's own probability, $f({i + 1}) = {f[i]:g}$.",
        ),
        stage=on_stage("accept_reject", {"example": "three", "d.table": rows, "n": 20_000}),
        watch=f"The first is the figure “share kept”. The second is the height of the bar at "
        f"{i + 1} in the histogram. To get its digits, divide the number above that column by the "
        "share kept.",
    )


KINDS = (
    Kind("accept_reject.table", "c for a table", _discrete),
    Kind("accept_reject.density", "c for a density", _continuous),
    Kind("accept_reject.keep", "Keep or reject?", _try),
    Kind("accept_reject.tries", "Count the tries", _tries),
    Kind("accept_reject.predict", "Predict what is kept", _predict),
)

"""Exercises on integrals as means, and on the three ways to less variance."""

import math

import sampling as s
from lessons.authoring import Dice, Exercise, Kind, Mistake, Number, on_stage, steps, tex


def _predict(dice: Dice) -> Exercise:
    power, end = dice.whole(2, 4), dice.whole(2, 7)
    height = end**power / (power + 1)
    mistakes = [
        Mistake(height, "That is the mean height. The area is that times the range's width."),
        Mistake(end * (end / 2) ** power, "The height at the middle is not the mean height."),
        Mistake(end ** (power + 1) / 2, "That averages the two ends, as if the curve were a line."),
    ]
    return Exercise(
        f"We draw $x$ uniformly from 0 to {end}, and average ${end} \\cdot x^{power}$ over many "
        "draws. Where will the average settle?",
        [Number("The average", end * height, mistakes)],
        hint=[
            f"The {end} in front is the width of the range, and $x^{power}$ is a height.",
            "The width times the mean height is the area under the curve.",
            "The area under $x^k$ from 0 to $c$ is $c^{k+1}/(k + 1)$.",
        ],
        solution=f"Each draw gives the width, {end}, times the height of the curve $x^{power}$. So "
        "the average settles on the area under that curve."
        "\n\nThe area under $x^k$ from 0 to $c$ is $c^{k+1}/(k + 1)$."
        + steps(
            rf"\int_0^{end} x^{power}\,dx = {end}^{power + 1}/{power + 1} = {tex(end * height)}"
        ),
        stage=on_stage("better_estimates", {"example": "own", "h": f"x^{power}", "to": end}),
        watch="This average is the green chart, “plain”. The orange one is another method.",
    )


def _mirror(dice: Dice) -> Exercise:
    power, u = dice.whole(2, 4), dice.hundredths(5, 95)
    script = s.Uniforms.scripted([u])
    pair = s.antithetic_variates(lambda x: x**power, s.Uniform(0, 1), 1, script)
    first, second, y = (float(column[0]) for column in (pair.h, pair.h_mirror, pair.y))
    mistakes = [
        Mistake(2 * y, "That is the sum of the two heights. Take their mean."),
        Mistake(0.5**power, "Average the heights, not the two $u$'s."),
        Mistake(0.5, "Mirror the uniform, not the height: the second is $h(1 - u)$."),
    ]
    return Exercise(
        f"We estimate the integral of $h(x) = x^{power}$ from 0 to 1 with antithetic variates. "
        f"What term does the mirrored pair made from $u = {u}$ give?",
        [Number("The pair's term", y, mistakes)],
        hint=[
            "The mirror image of $u$ is $1 - u$.",
            "Work out the two heights, $h(u)$ and $h(1 - u)$. The term is their mean.",
        ],
        solution=f"The mirror image of {u} is $1 - {u} = {tex(1 - u)}$."
        "\n\nThe term is the mean of the heights at those two places."
        + steps(
            f"y = ({u}^{power} + {tex(1 - u)}^{power})/2",
            f"= ({first:.6f} + {second:.6f})/2 = {tex(y)}",
        ),
    )


def _control(dice: Dice) -> Exercise:
    slope, mean_u = dice.whole(12, 40) / 10, dice.hundredths(42, 58)
    height = dice.hundredths(110, 240)
    correction = slope * (mean_u - 0.5)
    mistakes = [
        Mistake(height + correction, "Subtract. High uniforms make the heights too high."),
        Mistake(height - slope * mean_u, "Subtract 0.5 from the average uniform first."),
        Mistake(height, "That is the plain estimate. Now correct it with the slope."),
    ]
    return Exercise(
        f"In a sample, the heights $h(u)$ average {height}, and the uniforms average {mean_u}. "
        f"Use $U$ as a control variate, with the slope {slope:g}. What is the estimate?",
        [Number("Estimate", height - correction, mistakes)],
        hint=[
            "This uses the optional chapter “Subtract what you know: control variates”. "
            "A uniform's true mean is 0.5. How far from that is the average of these uniforms?",
            "Multiply that difference by the slope, and subtract it from the average height.",
        ],
        solution="A uniform's true mean is 0.5, so these are off by "
        f"${mean_u} - 0.5 = {tex(mean_u - 0.5)}$."
        "\n\nMultiply that by the slope, and subtract it from the average height."
        + steps(
            rf"\bar y = {height} - {slope:g} \cdot ({mean_u} - 0.5) = {tex(height - correction)}"
        ),
    )


def _weight(dice: Dice) -> Exercise:
    rate, x = dice.pick([0.1, 0.2, 0.25, 0.4, 0.5]), dice.whole(20, 70) / 10
    f, g = s.Exponential(1).pdf(x), s.Exponential(rate).pdf(x)
    mistakes = [
        Mistake(
            g / f, "That is $g/f$. A place that the proposal visits too often must count less."
        ),
        Mistake(f, "That is $f(x)$ alone. Divide by the proposal's density."),
        Mistake(
            math.exp((rate - 1) * x), f"The proposal's density has the factor {rate} in front."
        ),
    ]
    return Exercise(
        f"The target has the density $f(x) = e^{{-x}}$. We draw from the proposal "
        f"$g(x) = {rate}\\,e^{{-{rate}x}}$, and get $x = {x:g}$. What is this draw's weight?",
        [Number("Weight", f / g, mistakes)],
        hint=[
            f"Work out both densities at $x = {x:g}$.",
            "The weight is the target's density divided by the proposal's, $f(x)/g(x)$.",
        ],
        solution=f"The target's density there is $f({x:g}) = e^{{-{x:g}}} = {tex(f)}$."
        "\n\nThe proposal's is "
        rf"$g({x:g}) = {rate}\,e^{{-{rate} \cdot {x:g}}} = {tex(g)}$."
        "\n\nDivide the target's density by the proposal's."
        + steps(f"w = {tex(f)}/{tex(g)} = {tex(f / g)}"),
    )


def _gain(dice: Dice) -> Exercise:
    plain, paired = dice.whole(4, 18) / 2, dice.hundredths(10, 90)
    gain = plain / (2 * paired)
    mistakes = [
        Mistake(2 * gain, "A pair takes two values of $h$. Compare it with two plain draws."),
        Mistake(math.sqrt(gain), "That compares the standard errors. Compare the variances."),
        Mistake(1 / gain, "That is upside down. Divide by the pair's variance."),
    ]
    return Exercise(
        f"One plain draw has the variance {plain:g}. The mean of a mirrored pair has the variance "
        f"{paired}. What is the gain: how many times as much work would plain sampling need, for "
        "the same precision?",
        [Number("Gain", gain, mistakes)],
        hint=[
            "A pair costs as much as two plain draws, so compare it with two of them.",
            "The mean of two plain draws has half the variance of one.",
            "The gain is that variance divided by the pair's variance.",
        ],
        solution="A pair costs as much as two plain draws. Their mean has half the variance of "
        f"one draw, which is ${plain:g}/2 = {plain / 2:g}$."
        "\n\nThe gain is that variance divided by the pair's."
        + steps(rf"\text{{gain}} = \frac{{{plain:g}/2}}{{{paired}}} = {tex(gain)}"),
    )


KINDS = (
    Kind("better_estimates.predict", "Predict the integral", _predict, edition=2),
    Kind("better_estimates.mirror", "A mirrored pair", _mirror, edition=2),
    Kind("better_estimates.gain", "Find the gain", _gain, edition=2),
    Kind("better_estimates.control", "Use a control", _control, edition=2),
    Kind("better_estimates.weight", "Weigh a draw", _weight, edition=2),
)

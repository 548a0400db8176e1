"""Exercises on integrals as means, and on the three ways to less variance."""

import math

import sampling as s
from variate_lab.stage.exercises import Dice, Exercise, Kind, Mistake, Number
from variate_lab.stage.exercises.writing import on_stage, steps, tex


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
        hint="The range's width times the mean height is the area under the curve.",
        solution=f"The width is {end}, so the average estimates an integral."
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
        f"We estimate the integral of $h(x) = x^{power}$ from 0 to 1 with mirrored uniforms. "
        f"What term does the pair made from $u = {u}$ give?",
        [Number("The pair's term", y, mistakes)],
        hint="Work out $h(u)$ and $h(1 - u)$.",
        solution=f"The mirror image of {u} is {tex(1 - u)}."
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
        Mistake(height + correction, "Subtract. If the $u$'s ran high, so did the heights."),
        Mistake(height - slope * mean_u, "Only the gap between the mean $u$ and 0.5 is luck."),
        Mistake(height, "That is the plain estimate. Correct it for the luck in the $u$'s."),
    ]
    return Exercise(
        f"In a sample, the heights $h(u)$ average {height}, and the uniforms average {mean_u}. "
        f"Use $U$ as a control variate, with the slope {slope:g}. What is the estimate?",
        [Number("Estimate", height - correction, mistakes)],
        hint="A uniform's true mean is 0.5. Take off the slope times the sample's excess.",
        solution="Take off the slope times the amount by which the $u$'s ran high."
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
        hint="The weight is the target's density over the proposal's, both at $x$.",
        solution="Divide the target's density by the proposal's."
        + steps(f"w = f({x:g})/g({x:g})", f"= {tex(f)}/{tex(g)} = {tex(f / g)}"),
    )


def _gain(dice: Dice) -> Exercise:
    plain, paired = dice.whole(4, 18) / 2, dice.hundredths(10, 90)
    gain = plain / (2 * paired)
    mistakes = [
        Mistake(2 * gain, "A pair takes two values of $h$. Compare it with two plain draws."),
        Mistake(math.sqrt(gain), "That compares the errors. The draws needed go by the variance."),
        Mistake(1 / gain, "That is upside down: less variance is worth more draws."),
    ]
    return Exercise(
        f"One plain draw has the variance {plain:g}. The mean of a mirrored pair has the variance "
        f"{paired}. For the same work, how many times as many draws is mirroring worth?",
        [Number("Gain", gain, mistakes)],
        hint="The mean of two plain draws has half the variance of one.",
        solution="A pair costs as much as two plain draws, whose mean has half the variance."
        + steps(rf"\text{{gain}} = \frac{{{plain:g}/2}}{{{paired}}} = {tex(gain)}"),
    )


KINDS = (
    Kind("better_estimates.predict", "Predict the integral", _predict, edition=2),
    Kind("better_estimates.mirror", "A mirrored pair", _mirror, edition=2),
    Kind("better_estimates.gain", "What is it worth?", _gain, edition=2),
    Kind("better_estimates.control", "Use a control", _control, edition=2),
    Kind("better_estimates.weight", "Weigh a draw", _weight, edition=2),
)

"""Exercises on inverting a cdf."""

import math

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

_CDF = "That is $F(u)$. Inversion needs the inverse of $F$, so solve $F(x) = u$ for $x$."
_PDF = "That is the density at $u$. Inversion uses the cdf, and solves $F(x) = u$ for $x$."
_CDF_MIRRORED = (
    "That is the cdf itself, at $1 - u$. You need its inverse: solve $F(x) = u$ for $x$."
)
_PDF_MIRRORED = "That is the density at $1 - u$. Inversion uses the cdf, and solves $F(x) = u$."
_RATE = r"You swapped the rate and the mean. Divide by the rate $\lambda$: the mean is $1/\lambda$."
_INVERSE = "F⁻¹(u) ="


def _value(dice: Dice) -> Exercise:
    rate, u = dice.pick([0.2, 0.25, 0.4, 0.5, 1.5, 2, 2.5, 3, 4, 5]), dice.hundredths(10, 95)
    wait = s.Exponential(rate)
    x = wait.quantile(u)
    mistakes = [
        Mistake(wait.cdf(u), _CDF),
        Mistake(wait.pdf(u), _PDF),
        Mistake(s.Exponential(1 / rate).quantile(u), _RATE),
        Mistake(
            wait.quantile(1 - u),
            r"That is $-\ln(u)/\lambda$. It makes exponential draws too, but it isn't "
            r"the $x$ with $F(x) = u$. That one uses $\ln(1 - u)$.",
        ),
        Mistake(x / math.log(10), r"You took the logarithm to base 10. Use $\ln$."),
        Mistake(-x, "A wait is never negative. You lost a minus sign."),
    ]
    return Exercise(
        rf"An exponential has rate $\lambda = {rate}$, so its cdf is $F(x) = 1 - e^{{-{rate}x}}$. "
        f"Which $x$ does inversion give for $u = {u}$?",
        [Number("x", x, mistakes)],
        hint=[
            "Inversion looks for the $x$ at which the cdf has the height $u$.",
            f"Set $1 - e^{{-{rate}x}} = {u}$, and get the power of $e$ alone on one side.",
            f"Take the natural logarithm of both sides, and divide by $-{rate}$.",
        ],
        solution=paragraphs(
            f"Set the cdf equal to $u$: $1 - e^{{-{rate}x}} = {u}$.",
            f"Rearrange: $e^{{-{rate}x}} = 1 - {u} = {tex(1 - u)}$.",
            rf"Take logarithms: $-{rate}x = \ln({tex(1 - u)}) = {tex(math.log(1 - u))}$.",
            f"Divide by $-{rate}$: $x = {tex(x)}$.",
        ),
    )


def _inverse(cdf: str, where: str, formula: FormulaInU, *working: str) -> Exercise:
    return Exercise(
        f"A cdf is $F(x) = {cdf}$ for ${where}$. Find its inverse, as a formula in $u$.",
        [formula],
        hint=[
            f"Set ${cdf} = u$. You want $x$ alone on one side.",
            "Undo what was done to $x$, one operation at a time, starting with the last.",
            r"The logarithm $\ln$ undoes a power of $e$, and the power $1/k$ undoes the power $k$.",
        ],
        solution=paragraphs(
            f"Set the cdf equal to $u$: ${cdf} = u$.",
            *working,
            f"You can type that as `{formula.answer}`.",
        ),
    )


def _exponential_inverse(dice: Dice) -> Exercise:
    rate = dice.whole(2, 9)
    mistakes = [
        Mistake(f"1 - exp(-{rate}*u)", _CDF, _CDF_MIRRORED),
        Mistake(f"{rate}*exp(-{rate}*u)", _PDF, _PDF_MIRRORED),
        Mistake(f"-{rate}*ln(1 - u)", _RATE),
        Mistake(f"ln(1 - u)/{rate}", "That logarithm is negative. You lost a minus sign."),
    ]
    return _inverse(
        f"1 - e^{{-{rate}x}}",
        r"x \ge 0",
        FormulaInU(_INVERSE, s.Exponential(rate), f"-ln(1 - u)/{rate}", mistakes),
        f"Rearrange: $e^{{-{rate}x}} = 1 - u$.",
        rf"Take logarithms: $-{rate}x = \ln(1 - u)$.",
        rf"Divide by $-{rate}$: $x = -\ln(1 - u)/{rate}$.",
    )


def _weibull_inverse(dice: Dice) -> Exercise:
    k, scale = dice.whole(2, 4), dice.whole(2, 9)
    mistakes = [
        Mistake(f"1 - exp(-(u/{scale})^{k})", _CDF, _CDF_MIRRORED),
        Mistake(f"{scale}*(-ln(1 - u))^{k}", f"A power of {k} is undone by the power $1/{k}$."),
        Mistake(f"(-ln(1 - u))^(1/{k})/{scale}", f"$x$ was divided by {scale}, so multiply."),
        Mistake(
            f"(-{scale}*ln(1 - u))^(1/{k})",
            f"The {scale} belongs outside the root. Take the root first, then multiply.",
        ),
    ]
    return _inverse(
        f"1 - e^{{-(x/{scale})^{k}}}",
        r"x \ge 0",
        FormulaInU(_INVERSE, s.Weibull(k, scale), f"{scale}*(-ln(1 - u))^(1/{k})", mistakes),
        f"Rearrange: $e^{{-(x/{scale})^{k}}} = 1 - u$.",
        rf"Take logarithms, and change the signs: $(x/{scale})^{k} = -\ln(1 - u)$.",
        rf"Take the power $1/{k}$: $x/{scale} = (-\ln(1 - u))^{{1/{k}}}$.",
        rf"Multiply by {scale}: $x = {scale}\,(-\ln(1 - u))^{{1/{k}}}$.",
    )


def _pareto_inverse(dice: Dice) -> Exercise:
    k, least = dice.whole(2, 5), dice.whole(2, 9)
    mistakes = [
        Mistake(f"1 - ({least}/u)^{k}", _CDF, _CDF_MIRRORED),
        Mistake(f"{least}/(1 - u)^{k}", f"A power of {k} is undone by the power $1/{k}$."),
        Mistake(
            f"{least}*(1 - u)^(1/{k})",
            f"These draws are all below {least}. $x$ was in the denominator, "
            "so divide by the root.",
        ),
    ]
    return _inverse(
        f"1 - ({least}/x)^{k}",
        rf"x \ge {least}",
        FormulaInU(_INVERSE, s.Pareto(k, least), f"{least}/(1 - u)^(1/{k})", mistakes),
        f"Rearrange: $({least}/x)^{k} = 1 - u$.",
        f"Take the power $1/{k}$: ${least}/x = (1 - u)^{{1/{k}}}$.",
        f"Multiply by $x$, and divide by the right side: $x = {least}/(1 - u)^{{1/{k}}}$.",
    )


def _formula(dice: Dice) -> Exercise:
    return dice.pick([_exponential_inverse, _weibull_inverse, _pareto_inverse])(dice)


def _density(dice: Dice) -> Exercise:
    k, rising = dice.whole(2, 10), dice.pick([True, False])
    x, u = ("x", "u") if rising else ("(1 - x)", "(1 - u)")
    flip = "" if rising else "1 - "
    density = f"{k}{x}" + (f"^{k - 1}" if k > 2 else "")
    answer, cdf = f"{flip}{u}^(1/{k})", f"{flip}{x}^{{{k}}}"
    primitive = f"t^{{{k}}}" if rising else f"-(1 - t)^{{{k}}}"
    mistakes = [
        Mistake(f"{flip}{u}^{k}", _CDF, _CDF_MIRRORED),
        Mistake(f"{k}*{u}^{k - 1}", _PDF, _PDF_MIRRORED),
        Mistake(
            f"{flip}(u/{k})^(1/{k - 1})",
            "You inverted the density. Integrate it first, and invert the cdf.",
        ),
    ]
    target = s.Beta(k, 1) if rising else s.Beta(1, k)
    return Exercise(
        f"A density is $f(x) = {density}$ for $0 < x < 1$. Find the inverse of its cdf, as a "
        "formula in $u$.",
        [FormulaInU(_INVERSE, target, answer, mistakes)],
        hint=[
            "You need the cdf first. It is the integral of $f$ from 0 to $x$.",
            f"The function ${primitive}$ has the derivative $f(t)$. Subtract its value at 0 from "
            "its value at $x$.",
            f"The cdf is $F(x) = {cdf}$. Now solve $F(x) = u$ for $x$.",
        ],
        solution=paragraphs(
            "The cdf is the integral of the density from 0 to $x$. To integrate, we need a "
            f"function whose derivative is $f(t)$, and ${primitive}$ is one.",
            f"Its value at $x$ minus its value at 0 is $F(x) = {cdf}$.",
            f"Set the cdf equal to $u$: ${cdf} = u$.",
            *([] if rising else [f"Rearrange: $(1 - x)^{{{k}}} = 1 - u$."]),
            f"Take the power $1/{k}$ of both sides: ${x.strip('()')} = {u}^{{1/{k}}}$.",
            f"So the inverse is ${flip}{u}^{{1/{k}}}$, which you can type as `{answer}`.",
        ),
    )


def _jump(dice: Dice) -> Exercise:
    at, resumes = dice.rising(2, 2, 6)
    end = resumes + dice.whole(1, 3)
    foot, top = (tenths / 10 for tenths in dice.rising(2, 2, 8))
    cdf = s.PiecewiseCdf([(0, 0), (at, foot), (at, top), (resumes, top), (end, 1)])
    within = dice.hundredths(round(100 * foot) + 3, round(100 * top) - 3)
    low = dice.hundredths(5, round(100 * foot) - 5)
    stretch = "$F$ equals $u$ all along the flat stretch. The rule takes the first such $x$."
    too_late = [Mistake(x, stretch) for x in (resumes, (at + resumes) / 2)]
    line = f"The first line ends at height {foot}. This $u$ meets the jump instead."
    return Exercise(
        f"A cdf climbs in a straight line from $F(0) = 0$ towards {foot} at $x = {at}$. There it "
        f"jumps to $F({at}) = {top}$. It stays flat until $x = {resumes}$, then climbs in a "
        f"straight line to $F({end}) = 1$. Find three values of its inverse.",
        [
            Number(f"F⁻¹({low})", cdf.quantile(low), [Mistake(cdf.cdf(low), _CDF)]),
            Number(f"F⁻¹({within})", cdf.quantile(within), [Mistake(within * at / foot, line)]),
            Number(f"F⁻¹({top})", cdf.quantile(top), too_late),
        ],
        hint=[
            "Sketch $F$, and mark the three heights on the vertical axis.",
            r"From each height, move right to the least $x$ with $F(x) \ge u$. A jump stops you "
            "like a wall.",
            f"The first straight line is $F(x) = {foot}x/{at}$.",
        ],
        solution=paragraphs(
            f"The height {low} is below {foot}, so it meets the first line, $F(x) = {foot}x/{at}$.",
            rf"Solving ${foot}x/{at} = {low}$ gives $x = {low} \cdot {at}/{foot} = "
            f"{tex(cdf.quantile(low))}$.",
            f"The height {within} is between {foot} and {top}, so it meets the jump at $x = {at}$.",
            f"The cdf has the height {top} for every $x$ from {at} to {resumes}. We take the least "
            f"of them, which is {at}.",
        ),
    )


def _predict(dice: Dice) -> Exercise | None:
    k, scale = dice.pick([1.5, 2, 3]), dice.pick([1, 1.2, 1.5, 1.8, 2])
    life, c, n = s.Weibull(k, scale), dice.whole(4, 19) / 10, dice.pick([1000, 2000, 5000])
    x = "x" if scale == 1 else f"(x/{scale})"
    share = life.cdf(c)
    if not 0.1 < share < 0.9:
        return None
    mistakes = [
        Mistake(n * (1 - share), "Those are the draws to the right of $c$."),
        Mistake(
            n * life.pdf(c),
            "You used the density, which is the histogram's height at $c$. The share "
            "of the draws is an area, and the cdf gives it.",
        ),
        Mistake(share, "That is the share. Multiply it by the number of draws."),
    ]
    return Exercise(
        f"Inversion makes ${count(n)}$ draws with the cdf $F(x) = 1 - e^{{-{x}^{{{k}}}}}$. "
        f"How many do you expect at or left of $c = {c}$?",
        [Number("Expected count", n * share, mistakes)],
        hint=[
            "The draws have the cdf $F$. What does $F(c)$ tell you about one draw?",
            f"Work out $F({c})$, and multiply it by the number of draws.",
        ],
        solution=paragraphs(
            r"A draw is at or left of $c$ with probability $P(X \le c) = F(c)$.",
            f"Put $x = {c}$ into the cdf: $F({c}) = 1 - e^{{-{tex((c / scale) ** k)}}} = "
            f"{tex(share)}$.",
            rf"So we expect ${count(n)} \cdot {tex(share)} \approx {tex(n * share)}$ draws.",
        ),
        stage=on_stage(
            "inversion",
            {"example": "weibull", "d.shape": k, "d.scale": scale, "view": "proof", "c": c, "n": n},
        ),
    )


KINDS = (
    Kind("inversion.value", "From u to x", _value),
    Kind("inversion.formula", "Invert a cdf", _formula),
    Kind("inversion.density", "Start from a density", _density),
    Kind("inversion.jump", "Jumps and flat stretches", _jump),
    Kind("inversion.predict", "Predict the histogram", _predict),
)

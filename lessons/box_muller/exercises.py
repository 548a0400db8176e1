"""Exercises on making normals from a radius and an angle."""

import math

import sampling as s
from lessons.authoring import (
    Dice,
    Exercise,
    FormulaInU,
    Kind,
    Mistake,
    Number,
    on_stage,
    paragraphs,
    tex,
)
from sampling.methods.normals import box_muller

_SQUARED_RADIUS = s.Exponential(rate=1 / 2)
_DEGREES = r"Your calculator is set to degrees. The angle $2\pi u_2$ is in radians."
_SWAPPED = r"Some courses do swap sine and cosine. Here $z_1$ takes the sine and $z_2$ the cosine."
_TWICE = "You used $u_1$ for the angle too. The angle needs its own uniform, or you get a spiral."


def _pair(dice: Dice) -> Exercise | None:
    u1, u2 = dice.hundredths(5, 85), dice.hundredths()
    pair = box_muller(2, s.Uniforms.scripted([u1, u2]))
    twice = box_muller(2, s.Uniforms.scripted([u1, u1]))
    r, theta, z1, z2 = pair.r[0], pair.theta[0], pair.z1[0], pair.z2[0]
    if min(abs(z1), abs(z2)) < 0.3 * r:  # near an axis, a rounded angle would cost too much
        return None
    return Exercise(
        f"Turn $u_1 = {u1}$ and $u_2 = {u2}$ into a Box–Muller pair. Take the radius $r$ from "
        r"$u_1$ and the angle $\theta$ from $u_2$, with $z_1 = r \sin\theta$.",
        [
            Number(
                "r",
                r,
                [
                    Mistake(r * r, r"That is $r^2 = -2 \ln u_1$. Take its square root."),
                    Mistake(
                        r / math.sqrt(math.log(10)),
                        r"You took the logarithm to base 10. Use $\ln$.",
                    ),
                    Mistake(
                        math.sqrt(_SQUARED_RADIUS.quantile(u1)),
                        r"You used $\ln(1 - u_1)$. That works too, but Box–Muller takes $\ln u_1$.",
                    ),
                    Mistake(r / math.sqrt(2), r"You lost the 2 in $\sqrt{-2 \ln u_1}$."),
                ],
            ),
            Number(
                "z₁",
                z1,
                [
                    Mistake(z2, _SWAPPED),
                    Mistake(r * math.sin(math.radians(theta)), _DEGREES),
                    Mistake(twice.z1[0], _TWICE),
                ],
            ),
            Number(
                "z₂",
                z2,
                [
                    Mistake(z1, _SWAPPED),
                    Mistake(r * math.cos(math.radians(theta)), _DEGREES),
                    Mistake(twice.z2[0], _TWICE),
                    Mistake(
                        r * u2,
                        r"You took $\cos(2\pi) \cdot u_2$, which is never negative. "
                        r"The uniform belongs inside: $\cos(2\pi u_2)$.",
                    ),
                ],
            ),
        ],
        hint=[
            r"Start with the radius, $r = \sqrt{-2 \ln u_1}$.",
            r"The angle is $\theta = 2\pi u_2$. Set your calculator to radians.",
            r"Then $z_1 = r \sin\theta$ and $z_2 = r \cos\theta$.",
        ],
        solution=paragraphs(
            rf"The squared radius is $-2 \ln {u1} = {tex(r * r)}$.",
            rf"So the radius is $r = \sqrt{{{tex(r * r)}}} = {tex(r)}$.",
            rf"The angle is $\theta = 2\pi \cdot {u2} = {tex(theta)}$ radians.",
            rf"The sine gives $z_1 = {tex(r)} \sin {tex(theta)} = {tex(z1)}$.",
            rf"The cosine gives $z_2 = {tex(r)} \cos {tex(theta)} = {tex(z2)}$.",
        ),
    )


def _scale(dice: Dice) -> Exercise | None:
    mean, sd = dice.pick([-5, -2, 3, 5, 10, 12, 20]), dice.pick([0.5, 1.5, 2, 3, 4, 5, 6])
    z = dice.pick([-1, 1]) * dice.hundredths(40, 240)
    normal = s.Normal(mean, sd)
    x = normal.quantile(s.Normal(0, 1).cdf(z))
    if abs(x) < 0.5:
        return None
    factor = f"({z:g})" if z < 0 else f"{z:g}"
    return Exercise(
        rf"Box–Muller gave $z_1 = {z:g}$. Turn it into a draw from "
        rf"$\text{{Normal}}(\mu, \sigma^2) = \text{{Normal}}({mean}, {normal.variance:g})$.",
        [
            Number(
                "x",
                x,
                [
                    Mistake(
                        mean + normal.variance * z,
                        r"You multiplied by the variance $\sigma^2$. Use its square root, "
                        r"$\sigma$.",
                    ),
                    Mistake(sd * (z + mean), r"Multiply by $\sigma$ first, and then add the mean."),
                    Mistake(
                        (z - mean) / sd,
                        "That standardises, which goes from $x$ to $z$. Go the other way.",
                    ),
                ],
            )
        ],
        hint=[
            r"The formula is $x = \mu + \sigma z_1$.",
            r"The second number in the brackets is the variance. Its square root is $\sigma$.",
        ],
        solution=paragraphs(
            rf"The mean is $\mu = {mean}$, and the variance is $\sigma^2 = {normal.variance:g}$.",
            rf"So the standard deviation is $\sigma = \sqrt{{{normal.variance:g}}} = {sd}$.",
            rf"Then $x = \mu + \sigma z_1 = {mean} + {sd} \cdot {factor} = {tex(x)}$.",
        ),
    )


def _radius(dice: Dice) -> Exercise:
    sd = dice.whole(3, 30) / 2
    mean = 2 * sd * sd
    answer = f"sqrt(-{mean:g}*ln(u))"
    mistakes = [
        Mistake(f"-{mean:g}*ln(u)", "That makes $R^2$. Take its square root."),
        Mistake(
            f"sqrt(-ln(u)/{mean:g})",
            f"You took {mean:g} for the rate. It is the mean, so multiply by it.",
        ),
        Mistake("sqrt(-2*ln(u))", rf"That is the radius for $\sigma = 1$. Here $\sigma = {sd:g}$."),
        Mistake(f"{sd * sd:g}*sqrt(-2*ln(u))", r"Multiply by $\sigma$, not by the variance."),
    ]
    radius = s.Weibull(2, math.sqrt(mean))
    return Exercise(
        "A point's two coordinates are independent normals with mean 0 and standard deviation "
        rf"$\sigma = {sd:g}$. Its distance $R$ from the origin has a square that is exponential "
        rf"with mean $2\sigma^2 = {mean:g}$. Write a formula that turns one uniform $u$ into $R$.",
        [FormulaInU("r =", radius, f"sqrt(-{mean:g}*ln(1 - u))", mistakes, any_generator=True)],
        hint=[
            "First write a formula for $R^2$, which is exponential.",
            r"By inversion, an exponential with mean $m$ is $-m \ln(1 - u)$, or just $-m \ln u$.",
            "Take the square root to go from $R^2$ to $R$.",
        ],
        solution=paragraphs(
            rf"By inversion, an exponential with mean {mean:g} is $-{mean:g} \ln(1 - u)$.",
            rf"If $U$ is uniform then so is $1 - U$, so $r^2 = -{mean:g} \ln u$ works too.",
            rf"Taking the square root gives $r = \sqrt{{-{mean:g} \ln u}}$, which is {sd:g} times "
            f"Box–Muller's radius. You can type it as `{answer}`.",
        ),
    )


def _backwards(dice: Dice) -> Exercise | None:
    z1, z2 = (dice.pick([-1, 1]) * dice.whole(3, 16) / 10 for _ in range(2))
    square, theta = z1 * z1 + z2 * z2, math.atan2(z1, z2) % math.tau
    r, upper = math.sqrt(square), min(theta, math.tau - theta)
    u1, u2 = 1 - _SQUARED_RADIUS.cdf(square), s.Uniform(0, math.tau).cdf(theta)
    mistakes = [
        Mistake(theta, r"That is the angle. Divide it by a full turn, $2\pi$."),
        Mistake(math.atan2(z2, z1) / math.tau % 1, _SWAPPED),
    ]
    if min(z1, z2) < 0:
        why = "The arctangent can't tell opposite directions apart. Check the signs of both values."
        mistakes.append(Mistake(math.atan(z1 / z2) / math.tau, why))
    return Exercise(
        rf"Box–Muller gave $z_1 = r \sin\theta = {z1:g}$ and $z_2 = r \cos\theta = {z2:g}$. "
        "Which two uniforms did it start from?",
        [
            Number(
                "u₁",
                u1,
                [
                    Mistake(1 - u1, r"That is $1 - u_1$. Here $r^2 = -2 \ln u_1$."),
                    Mistake(math.exp(-math.sqrt(square) / 2), "Use $r^2$ in the power, not $r$."),
                    Mistake(u1 * u1, r"You lost the 2 in $r^2 = -2 \ln u_1$."),
                ],
            ),
            Number("u₂", u2, mistakes),
        ],
        hint=[
            r"By Pythagoras, $r^2 = z_1^2 + z_2^2$. Solve $r^2 = -2 \ln u_1$ for $u_1$.",
            r"The angle is $\cos^{-1}(z_2/r)$. If $z_1$ is negative, subtract that from $2\pi$.",
            r"Divide the angle by a full turn, $2\pi$, to get $u_2$.",
        ],
        solution=paragraphs(
            f"The squared radius is $z_1^2 + z_2^2 = {tex(square)}$, so $r = {tex(r)}$.",
            rf"Solving $r^2 = -2 \ln u_1$ gives $u_1 = e^{{-{tex(square)}/2}} = {tex(u1)}$.",
            rf"The inverse cosine is $\cos^{{-1}}({z2:g}/{tex(r)}) = {tex(upper)}$ radians.",
            rf"Since $z_1$ is negative, the angle is $2\pi - {tex(upper)} = {tex(theta)}$."
            if z1 < 0
            else "Since $z_1$ is positive, that is the angle.",
            rf"Dividing by a full turn gives $u_2 = {tex(theta)}/(2\pi) = {tex(u2)}$.",
        ),
    )


def _predict(dice: Dice) -> Exercise:
    square = dice.whole(5, 60) / 10
    inside = _SQUARED_RADIUS.cdf(square)
    return Exercise(
        rf"What share of Box–Muller's points $(Z_1, Z_2)$ will have $R^2 \le {square:g}$, and so "
        f"fall within the circle of radius ${tex(math.sqrt(square), 3)}$ about the origin?",
        [
            Number(
                "Share",
                inside,
                [
                    Mistake(1 - inside, "That is the share outside the circle."),
                    Mistake(
                        2 * s.Normal(0, 1).cdf(math.sqrt(square)) - 1,
                        "That is the chance for one coordinate alone, which makes a strip.",
                    ),
                    Mistake(
                        s.Exponential(2).cdf(square), "$R^2$ has the mean 2, so its rate is $1/2$."
                    ),
                ],
            )
        ],
        hint=[
            "A point lands outside a circle of radius $r$ with probability $e^{-r^2/2}$.",
            f"Here $r^2 = {square:g}$. Find the share outside, and subtract it from 1.",
        ],
        solution=paragraphs(
            "The squared radius is exponential with mean 2, so $P(R^2 > t) = e^{-t/2}$.",
            f"The share outside this circle is $e^{{-{square:g}/2}} = {tex(1 - inside)}$.",
            f"So the share inside is $1 - {tex(1 - inside)} = {tex(inside)}$.",
        ),
        stage=on_stage("box_muller", {"view": "radius", "circle": square}),
    )


KINDS = (
    Kind("box_muller.pair", "Make a pair", _pair),
    Kind("box_muller.scale", "Any mean and variance", _scale),
    Kind("box_muller.radius", "Derive the radius", _radius),
    Kind("box_muller.backwards", "Back to the uniforms", _backwards),
    Kind("box_muller.predict", "Predict a circle", _predict),
)

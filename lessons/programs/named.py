"""The named families' formulas, in terms of their parameters."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import sampling as s
from lessons.programs.text import Code
from sampling.distributions.base import Distribution


@dataclass(frozen=True)
class Formulas:
    """The bodies of the quantile function of u, and of the density or mass function of x."""

    quantile: Code
    density: Code


_GAMMA = Code("special.gammaincinv(shape, u) / rate  # found numerically", "qgamma(u, shape, rate)")
_BETA = Code("special.betaincinv(a, b, u)  # found numerically", "qbeta(u, a, b)")

_FAMILIES: dict[type, Formulas] = {
    s.Uniform: Formulas(
        Code("low + (high - low) * u", "low + (high - low) * u"),
        Code("((low <= x) & (x <= high)) / (high - low)", "(low <= x & x <= high) / (high - low)"),
    ),
    s.Triangular: Formulas(
        Code(
            """
            rising = low + np.sqrt(u * (high - low) * (mode - low))
            falling = high - np.sqrt((1 - u) * (high - low) * (high - mode))
            np.where(u <= (mode - low) / (high - low), rising, falling)
            """,
            """
            rising <- low + sqrt(u * (high - low) * (mode - low))
            falling <- high - sqrt((1 - u) * (high - low) * (high - mode))
            ifelse(u <= (mode - low) / (high - low), rising, falling)
            """,
        ),
        Code(
            "np.interp(x, [low, mode, high], [0, 2 / (high - low), 0], left=0, right=0)",
            """
            heights <- c(0, 2 / (high - low), 0)
            approx(c(low, mode, high), heights, x, yleft = 0, yright = 0, ties = max)$y
            """,
        ),
    ),
    s.Exponential: Formulas(
        Code("-np.log(1 - u) / rate", "-log(1 - u) / rate"),
        Code("(x >= 0) * rate * np.exp(-rate * abs(x))", "dexp(x, rate)"),
    ),
    s.Laplace: Formulas(
        Code(
            "loc + scale * np.where(u < 0.5, np.log(2 * u), -np.log(2 * (1 - u)))",
            "loc + scale * ifelse(u < 0.5, log(2 * u), -log(2 * (1 - u)))",
        ),
        Code(
            "np.exp(-abs(x - loc) / scale) / (2 * scale)",
            "exp(-abs(x - loc) / scale) / (2 * scale)",
        ),
    ),
    s.Normal: Formulas(
        Code(
            "np.vectorize(NormalDist(mean, sd).inv_cdf)(u)  # found numerically",
            "qnorm(u, mean, sd)",
        ),
        Code(
            "np.exp(-((x - mean) / sd) ** 2 / 2) / (sd * np.sqrt(2 * np.pi))", "dnorm(x, mean, sd)"
        ),
    ),
    s.Cauchy: Formulas(
        Code("loc + scale * np.tan(np.pi * (u - 0.5))", "loc + scale * tan(pi * (u - 0.5))"),
        Code("1 / (np.pi * scale * (1 + ((x - loc) / scale) ** 2))", "dcauchy(x, loc, scale)"),
    ),
    s.Gamma: Formulas(
        _GAMMA,
        Code(
            """
            z = rate * abs(x)
            (x > 0) * rate * z ** (shape - 1) * np.exp(-z) / math.gamma(shape)
            """,
            "dgamma(x, shape, rate)",
        ),
    ),
    s.Beta: Formulas(
        _BETA,
        Code(
            """
            area = math.gamma(a) * math.gamma(b) / math.gamma(a + b)
            ((0 < x) & (x < 1)) * abs(x) ** (a - 1) * abs(1 - x) ** (b - 1) / area
            """,
            "dbeta(x, a, b)",
        ),
    ),
    s.Weibull: Formulas(
        Code("scale * (-np.log(1 - u)) ** (1 / shape)", "scale * (-log(1 - u))^(1 / shape)"),
        Code(
            """
            z = np.abs(x) / scale
            (x > 0) * shape / scale * z ** (shape - 1) * np.exp(-(z**shape))
            """,
            "dweibull(x, shape, scale)",
        ),
    ),
    s.Pareto: Formulas(
        Code("scale / (1 - u) ** (1 / shape)", "scale / (1 - u)^(1 / shape)"),
        Code(
            "(x >= scale) * shape / scale * (scale / np.maximum(x, scale)) ** (shape + 1)",
            "ifelse(x >= scale, shape / scale * (scale / x)^(shape + 1), 0)",
        ),
    ),
    s.Lognormal: Formulas(
        Code(
            "np.exp(np.vectorize(NormalDist(meanlog, sdlog).inv_cdf)(u))  # e to a normal power",
            "exp(qnorm(u, meanlog, sdlog))  # e to a normal power",
        ),
        Code(
            """
            x = np.where(x > 0, x, np.inf)  # where the density is 0
            z = (np.log(x) - meanlog) / sdlog
            np.exp(-(z**2) / 2) / (x * sdlog * np.sqrt(2 * np.pi))
            """,
            "dlnorm(x, meanlog, sdlog)",
        ),
    ),
    s.ChiSquared: Formulas(
        Code("stats.chi2.ppf(u, df)  # found numerically", "qchisq(u, df)"),
        Code("stats.chi2.pdf(x, df)", "dchisq(x, df)"),
    ),
    s.StudentT: Formulas(
        Code("stats.t.ppf(u, df)  # found numerically", "qt(u, df)"),
        Code("stats.t.pdf(x, df)", "dt(x, df)"),
    ),
    s.DiscreteUniform: Formulas(
        Code("low - 1 + np.ceil((high - low + 1) * u)", "low - 1 + ceiling((high - low + 1) * u)"),
        Code(
            "((low <= x) & (x <= high)) / (high - low + 1)",
            "(low <= x & x <= high) / (high - low + 1)",
        ),
    ),
    s.Bernoulli: Formulas(
        Code("np.where(u <= 1 - p, 0, 1)", "ifelse(u <= 1 - p, 0, 1)"),
        Code("(x == 0) * (1 - p) + (x == 1) * p", "(x == 0) * (1 - p) + (x == 1) * p"),
    ),
    s.Binomial: Formulas(
        Code(
            """
            chances = [math.comb(n, k) * p**k * (1 - p) ** (n - k) for k in range(n + 1)]
            cuts = np.cumsum(chances)[:-1]
            np.searchsorted(cuts, u)  # the number of cuts below u
            """,
            """
            cuts <- head(cumsum(dbinom(0:n, n, p)), -1)
            findInterval(u, cuts, left.open = TRUE)  # the number of cuts below u
            """,
        ),
        Code(
            "sum((x == k) * (math.comb(n, k) * p**k * (1 - p) ** (n - k)) for k in range(n + 1))",
            "dbinom(x, n, p)",
        ),
    ),
    s.Geometric: Formulas(
        Code("np.ceil(np.log(1 - u) / np.log(1 - p))", "ceiling(log(1 - u) / log(1 - p))"),
        Code("(x >= 1) * (1 - p) ** abs(x - 1) * p", "dgeom(x - 1, p)  # R counts the failures"),
    ),
    s.NegativeBinomial: Formulas(
        Code(
            "r + stats.nbinom.ppf(u, r, p)  # SciPy counts the failures",
            "r + qnbinom(u, r, p)  # R counts the failures",
        ),
        Code("stats.nbinom.pmf(x - r, r, p)", "dnbinom(x - r, r, p)"),
    ),
    s.Poisson: Formulas(
        Code(
            """
            k = np.arange(1, 2 * mean + 40)  # what lies beyond is too unlikely to be drawn
            chances = np.exp(-mean) * np.cumprod([1, *(mean / k)])
            np.searchsorted(np.cumsum(chances), u)  # the number of cuts below u
            """,
            """
            k <- 0:(2 * mean + 40)  # what lies beyond is too unlikely to be drawn
            findInterval(u, cumsum(dpois(k, mean)), left.open = TRUE)  # the number of cuts below u
            """,
        ),
        Code(
            """
            log_factorial = np.vectorize(math.lgamma)(abs(x) + 1)
            (x >= 0) * np.exp(abs(x) * np.log(mean) - mean - log_factorial)
            """,
            "dpois(x, mean)",
        ),
    ),
}

# Where the plain formulas overflow, lose their digits or divide by 0.
_EXTREME: dict[type, tuple[Callable[[Any], bool], Formulas]] = {
    s.Gamma: (
        lambda d: d.shape > 30,
        Formulas(
            _GAMMA, Code("stats.gamma.pdf(x, shape, scale=1 / rate)", "dgamma(x, shape, rate)")
        ),
    ),
    s.Beta: (
        lambda d: d.a + d.b > 30,
        Formulas(_BETA, Code("stats.beta.pdf(x, a, b)", "dbeta(x, a, b)")),
    ),
    s.Binomial: (
        lambda d: d.n > 1000,
        Formulas(
            Code("stats.binom.ppf(u, n, p)  # a search of the cdf", "qbinom(u, n, p)"),
            Code("stats.binom.pmf(x, n, p)", "dbinom(x, n, p)"),
        ),
    ),
    s.Geometric: (
        lambda d: not 1e-4 < d.p < 1,
        Formulas(
            Code(
                "np.maximum(1, np.ceil(np.log1p(-u) / special.log1p(-p)))  # log1p(z) = ln(1 + z)",
                "pmax(1, ceiling(log1p(-u) / log1p(-p)))  # log1p(z) = ln(1 + z)",
            ),
            Code("(x >= 1) * p * np.exp(special.xlog1py(abs(x - 1), -p))", "dgeom(x - 1, p)"),
        ),
    ),
    s.Poisson: (
        lambda d: not 0 < d.mean <= 700,
        Formulas(
            Code("stats.poisson.ppf(u, mean)  # a search of the cdf", "qpois(u, mean)"),
            Code("stats.poisson.pmf(x, mean)", "dpois(x, mean)"),
        ),
    ),
}


def formulas_of(distribution: Distribution) -> Formulas:
    """The plainest formulas that are right at this member's parameters."""
    family = type(distribution)
    if family in _EXTREME and _EXTREME[family][0](distribution):
        return _EXTREME[family][1]
    return _FAMILIES[family]


def beta_polynomial(distribution: Distribution) -> Code | None:
    """A beta density with small whole shapes as it is written by hand: 20x(1 − x)³."""
    if not isinstance(distribution, s.Beta):
        return None
    a, b = int(distribution.a), int(distribution.b)
    if (a, b) != (distribution.a, distribution.b) or a + b > 12:
        return None
    powers = [("x", a - 1), ("(1 - x)", b - 1)]
    factors = [base if power == 1 else f"{base}^{power}" for base, power in powers if power]
    product = " * ".join([str(b * math.comb(a + b - 1, b)), *factors, "((0 < x) & (x < 1))"])
    return Code(product.replace("^", " ** "), product)

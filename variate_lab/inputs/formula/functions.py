"""The functions that a formula may call, and the names that people know them by."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special


@dataclass(frozen=True)
class Function:
    """How to compute a function, and how Python and R write it, with {0} for its argument."""

    compute: Callable[..., Any]
    python: str
    r: str
    arity: int = 1


def _from(python: str, r: str, arity: int = 1) -> Function:
    """A function that NumPy or SciPy has. For R, a name will do if the arguments are the same."""
    module, name = python.split(".")
    slots = ", ".join(f"{{{i}}}" for i in range(arity))
    compute = getattr(np if module == "np" else special, name)
    return Function(compute, f"{python}({slots})", r if "{" in r else f"{r}({slots})", arity)


def _choose(n: Any, k: Any) -> Any:
    return np.where((k <= -1) | (n - k <= -1), 0.0, special.binom(n, k))


TRIGONOMETRIC = ("sin", "cos", "tan", "sinh", "cosh", "tanh")
FUNCTIONS = {
    **{f: _from(f"np.{f}", f) for f in ("exp", "expm1", "log1p", "sqrt", "abs", "sign")},
    **{f: _from(f"np.{f}", f) for f in TRIGONOMETRIC},
    **{f"arc{f}": _from(f"np.arc{f}", f"a{f}") for f in TRIGONOMETRIC},
    "ln": _from("np.log", "log"),
    "cbrt": _from("np.cbrt", "(sign({0}) * abs({0})^(1 / 3))"),
    "floor": _from("np.floor", "floor"),
    "ceil": _from("np.ceil", "ceiling"),
    "min": _from("np.minimum", "pmin", 2),
    "max": _from("np.maximum", "pmax", 2),
    "erf": _from("special.erf", "(2 * pnorm(sqrt(2) * ({0})) - 1)"),
    "erfc": _from("special.erfc", "(2 * pnorm(-sqrt(2) * ({0})))"),
    "erfinv": _from("special.erfinv", "(qnorm((1 + ({0})) / 2) / sqrt(2))"),
    "Phi": _from("special.ndtr", "pnorm"),
    "probit": _from("special.ndtri", "qnorm"),
    "gamma": _from("special.gamma", "gamma"),
    "lgamma": _from("special.gammaln", "lgamma"),
    "choose": Function(_choose, "special.binom({0}, {1})", "choose({0}, {1})", 2),
    "gammainc": _from("special.gammainc", "pgamma({1}, {0})", 2),
    "stdtr": _from("special.stdtr", "pt({1}, {0})", 2),
    "betainc": _from("special.betainc", "pbeta({2}, {0}, {1})", 3),
}

_Z = "((x - loc)/scale)"

# Functions that are written out in terms of others: name → (arguments, meaning).
SHORTHANDS = {
    "factorial": ("x", "gamma(x + 1)"),
    "beta": ("a, b", "gamma(a) gamma(b)/gamma(a + b)"),
    "log10": ("x", "ln(x)/ln(10)"),
    "log2": ("x", "ln(x)/ln(2)"),
    "logbase": ("x, base", "ln(x)/ln(base)"),
    "sec": ("x", "1/cos(x)"),
    "csc": ("x", "1/sin(x)"),
    "cot": ("x", "cos(x)/sin(x)"),
    "sech": ("x", "1/cosh(x)"),
    "csch": ("x", "1/sinh(x)"),
    "coth": ("x", "1/tanh(x)"),
    "surd": ("x, n", "sign(x) abs(x)^(1/n)"),
    "round": ("x", "floor(x + 1/2)"),
    "mod": ("x, m", "x - m floor(x/m)"),
    "clip": ("x, a, b", "min(max(x, a), b)"),
    "heaviside": ("x, a=1", "a if x == 0 else x > 0"),
    "radians": ("x", "x pi/180"),
    "logit": ("x", "ln(x/(1 - x))"),
    "phi": ("x", "exp(-x^2/2)/sqrt(2 pi)"),
    "dnorm": ("x, mean=0, sd=1", "phi((x - mean)/sd)/sd"),
    "pnorm": ("x, mean=0, sd=1", "Phi((x - mean)/sd)"),
    "qnorm": ("x, mean=0, sd=1", "mean + sd probit(x)"),
    "dlnorm": ("x, meanlog=0, sdlog=1", "dnorm(ln(x), meanlog, sdlog)/x if x > 0 else 0"),
    "plnorm": ("x, meanlog=0, sdlog=1", "pnorm(ln(x), meanlog, sdlog) if x > 0 else 0"),
    "dexp": ("x, rate=1", "rate exp(-rate x) if x >= 0 else 0"),
    "pexp": ("x, rate=1", "1 - exp(-rate x) if x >= 0 else 0"),
    "dunif": ("x, min=0, max=1", "1/(max - min) if min <= x <= max else 0"),
    "punif": ("x, min=0, max=1", "clip((x - min)/(max - min), 0, 1)"),
    "dgamma": (
        "x, shape, rate=1, scale=1",
        "(rate/scale)^shape x^(shape - 1) exp(-rate x/scale)/gamma(shape) if x > 0 else 0",
    ),
    "pgamma": ("x, shape, rate=1, scale=1", "gammainc(shape, rate x/scale) if x > 0 else 0"),
    "dchisq": ("x, df", "dgamma(x, df/2, 1/2)"),
    "pchisq": ("x, df", "pgamma(x, df/2, 1/2)"),
    "dbeta": (
        "x, shape1, shape2",
        "x^(shape1 - 1) (1 - x)^(shape2 - 1)/beta(shape1, shape2) if 0 <= x <= 1 else 0",
    ),
    "pbeta": ("x, shape1, shape2", "betainc(shape1, shape2, clip(x, 0, 1))"),
    "dcauchy": ("x, location=0, scale=1", "1/(pi scale (1 + ((x - location)/scale)^2))"),
    "pcauchy": ("x, location=0, scale=1", "1/2 + arctan((x - location)/scale)/pi"),
    "dlogis": ("x, location=0, scale=1", "sech((x - location)/(2 scale))^2/(4 scale)"),
    "plogis": ("x, location=0, scale=1", "1/(1 + exp(-(x - location)/scale))"),
    "dweibull": (
        "x, shape, scale=1",
        "(shape/scale) (x/scale)^(shape - 1) exp(-(x/scale)^shape) if x > 0 else 0",
    ),
    "pweibull": ("x, shape, scale=1", "1 - exp(-(x/scale)^shape) if x > 0 else 0"),
    "dt": ("x, df", "(1 + x^2/df)^(-(df + 1)/2)/(sqrt(df) beta(1/2, df/2))"),
    "pt": ("x, df", "stdtr(df, x)"),
    "dtriangular": (
        "x, low, mode, high",
        "2/(high - low) (0 if x < low or x > high else (x - low)/(mode - low) if x < mode "
        "else (high - x)/(high - mode) if x > mode else 1)",
    ),
    "ptriangular": (
        "x, low, mode, high",
        "0 if x <= low else 1 if x >= high else (x - low)^2/((high - low) (mode - low)) "
        "if x <= mode else 1 - (high - x)^2/((high - low) (high - mode))",
    ),
    "ddunif": ("x, min, max", "1/(max - min + 1) if min <= x <= max else 0"),
    "pdunif": ("x, min, max", "(floor(clip(x, min - 1, max)) - min + 1)/(max - min + 1)"),
    "ppois": ("x, λ", "1 - gammainc(floor(x) + 1, λ) if x >= 0 else 0"),
    "pbinom": (
        "x, size, prob",
        "0 if x < 0 else 1 - betainc(floor(x) + 1, size - floor(x), prob) if x < size else 1",
    ),
    "pgeom": ("x, prob", "1 - (1 - prob)^(floor(x) + 1) if x >= 0 else 0"),
    "pnbinom": ("x, size, prob", "betainc(size, floor(x) + 1, prob) if x >= 0 else 0"),
    "dpois": ("x, λ", "λ^x exp(-λ)/x! if x >= 0 else 0"),
    "dbinom": (
        "x, size, prob",
        "choose(size, x) prob^x (1 - prob)^(size - x) if 0 <= x <= size else 0",
    ),
    "dgeom": ("x, prob", "prob (1 - prob)^x if x >= 0 else 0"),
    "dnbinom": ("x, size, prob", "choose(x + size - 1, x) prob^size (1 - prob)^x if x >= 0 else 0"),
    "dhyper": ("x, m, n, k", "choose(m, x) choose(n, k - x)/choose(m + n, k)"),
    "norm.pdf": ("x, loc=0, scale=1", "dnorm(x, loc, scale)"),
    "norm.cdf": ("x, loc=0, scale=1", "pnorm(x, loc, scale)"),
    "expon.pdf": ("x, loc=0, scale=1", f"dexp{_Z}/scale"),
    "expon.cdf": ("x, loc=0, scale=1", f"pexp{_Z}"),
    "uniform.pdf": ("x, loc=0, scale=1", "dunif(x, loc, loc + scale)"),
    "uniform.cdf": ("x, loc=0, scale=1", "punif(x, loc, loc + scale)"),
    "cauchy.pdf": ("x, loc=0, scale=1", "dcauchy(x, loc, scale)"),
    "cauchy.cdf": ("x, loc=0, scale=1", "pcauchy(x, loc, scale)"),
    "laplace.pdf": ("x, loc=0, scale=1", f"exp(-abs{_Z})/(2 scale)"),
    "gamma.pdf": ("x, a, loc=0, scale=1", f"dgamma({_Z}, a)/scale"),
    "gamma.cdf": ("x, a, loc=0, scale=1", f"pgamma({_Z}, a)"),
    "beta.pdf": ("x, a, b", "dbeta(x, a, b)"),
    "beta.cdf": ("x, a, b", "pbeta(x, a, b)"),
    "triang.pdf": ("x, c, loc=0, scale=1", "dtriangular(x, loc, loc + c scale, loc + scale)"),
    "triang.cdf": ("x, c, loc=0, scale=1", "ptriangular(x, loc, loc + c scale, loc + scale)"),
    "lognorm.pdf": ("x, s, loc=0, scale=1", f"dlnorm({_Z}, 0, s)/scale"),
    "lognorm.cdf": ("x, s, loc=0, scale=1", f"plnorm({_Z}, 0, s)"),
    "t.pdf": ("x, df, loc=0, scale=1", f"dt({_Z}, df)/scale"),
    "t.cdf": ("x, df, loc=0, scale=1", f"pt({_Z}, df)"),
    "randint.pmf": ("x, low, high", "ddunif(x, low, high - 1)"),
    "randint.cdf": ("x, low, high", "pdunif(x, low, high - 1)"),
    "nbinom.pmf": ("x, n, p", "dnbinom(x, n, p)"),
    "nbinom.cdf": ("x, n, p", "pnbinom(x, n, p)"),
    "poisson.cdf": ("x, μ", "ppois(x, μ)"),
    "binom.cdf": ("x, n, p", "pbinom(x, n, p)"),
    "geom.cdf": ("x, p", "pgeom(x - 1, p)"),
    "poisson.pmf": ("x, μ", "dpois(x, μ)"),
    "binom.pmf": ("x, n, p", "dbinom(x, n, p)"),
    "geom.pmf": ("x, p", "dgeom(x - 1, p)"),
    "norm.dist": ("x, m, s, c", "pnorm(x, m, s) if c else dnorm(x, m, s)"),
    "norm.s.dist": ("x, c=1", "Phi(x) if c else phi(x)"),
    "lognorm.dist": ("x, m, s, c", "plnorm(x, m, s) if c else dlnorm(x, m, s)"),
    "expon.dist": ("x, r, c", "pexp(x, r) if c else dexp(x, r)"),
    "gamma.dist": ("x, a, b, c", "pgamma(x, a, 1/b) if c else dgamma(x, a, 1/b)"),
    "beta.dist": ("x, a, b, c", "pbeta(x, a, b) if c else dbeta(x, a, b)"),
    "weibull.dist": ("x, a, b, c", "pweibull(x, a, b) if c else dweibull(x, a, b)"),
    "chisq.dist": ("x, n, c", "pchisq(x, n) if c else dchisq(x, n)"),
    "t.dist": ("x, n, c", "pt(x, n) if c else dt(x, n)"),
    "poisson.dist": ("x, m, c", "ppois(x, m) if c else dpois(x, m)"),
    "binom.dist": ("x, n, p, c", "pbinom(x, n, p) if c else dbinom(x, n, p)"),
    "negbinom.dist": ("x, n, p, c", "pnbinom(x, n, p) if c else dnbinom(x, n, p)"),
}

# Calls that become operators as they are read: name → the fewest and the most arguments.
REWRITTEN = {
    "log": (1, 2),
    "pow": (2, 2),
    "square": (1, 1),
    "root": (2, 2),
    "where": (2, 3),
    "sum": (1, 50),
    "all": (1, 50),
    "any": (1, 50),
    "min": (2, 50),
    "max": (2, 50),
}

_OTHER_NAMES = {
    "abs": "fabs absolute",
    "sign": "sgn",
    "ceil": "ceiling",
    "min": "minimum pmin fmin",
    "max": "maximum pmax fmax",
    "arcsin": "asin",
    "arccos": "acos",
    "arctan": "atan arctg",
    "arcsinh": "asinh arsinh",
    "arccosh": "acosh arcosh",
    "arctanh": "atanh artanh",
    "csc": "cosec",
    "log10": "lg",
    "radians": "deg2rad",
    "factorial": "fact",
    "choose": "binom binomial comb combin ncr nchoosek",
    "lgamma": "gammaln loggamma",
    "pow": "power",
    "where": "ifelse",
    "Phi": "ndtr",
    "probit": "ndtri norm.s.inv normsinv",
    "qnorm": "norm.ppf norm.inv norminv",
    "dnorm": "normpdf",
    "pnorm": "normcdf",
    "plogis": "expit sigmoid",
    "root": "nthroot",
    "pchisq": "chi2.cdf",
    "dchisq": "chi2.pdf",
    "norm.dist": "normdist",
    "norm.s.dist": "normsdist",
    "expon.dist": "expondist",
    "all": "logical_and",
    "any": "logical_or",
}

# Every name, in small letters, with the function that it stands for.
SPELLINGS = {
    **{each.lower(): each for each in (*FUNCTIONS, *SHORTHANDS, *REWRITTEN)},
    **{other: each for each, others in _OTHER_NAMES.items() for other in others.split()},
}


def signature(shorthand: str) -> dict[str, float | None]:
    """A shorthand's arguments, each with its default if it has one."""
    parts = (part.partition("=") for part in SHORTHANDS[shorthand][0].split(", "))
    return {key: float(default) if default else None for key, _, default in parts}

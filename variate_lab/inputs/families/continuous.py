"""The continuous families."""

from scipy import special

from sampling.distributions import continuous, from_normals
from variate_lab.inputs.families.family import Family, Inverse

CONTINUOUS = (
    Family(
        continuous.Uniform,
        names="u",
        keywords={"low": "a min", "high": "b max"},
        standard=True,
        density="dunif(x, low, high)",
        quantile="low + (high - low) u",
        python_density="((low <= x) & (x <= high)) / (high - low)",
        r_density="(low <= x & x <= high) / (high - low)",
    ),
    Family(
        continuous.Triangular,
        names="triangle",
        keywords={"low": "a min", "mode": "c m", "high": "b max"},
        convention="Triangular takes low, mode, high. Some books put the mode last.",
        density="dtriangular(x, low, mode, high)",
        quantile="low + sqrt(u (high - low) (mode - low)) if u <= (mode - low)/(high - low) "
        "else high - sqrt((1 - u) (high - low) (high - mode))",
        quantile_code=(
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
        python_density="np.interp(x, [low, mode, high], [0, 2 / (high - low), 0], left=0, right=0)",
        r_density="""
        heights <- c(0, 2 / (high - low), 0)
        approx(c(low, mode, high), heights, x, yleft = 0, yright = 0, ties = max)$y
        """,
    ),
    Family(
        continuous.Exponential,
        keywords={"rate": "λ", "mean": "μ", "scale": "θ"},
        instead={"mean": ("rate", "1/x"), "scale": ("rate", "1/x")},
        convention="Exponential's number was taken as the rate. Some books and programs give "
        "the mean: for that, write Exponential(mean = …).",
        density="dexp(x, rate)",
        quantile="-ln(1 - u)/rate",
        python_density="(x >= 0) * rate * np.exp(-rate * abs(x))",
    ),
    Family(
        continuous.Normal,
        names="n gauss gaussian",
        keywords={"mean": "μ loc", "sd": "σ std scale", "variance": "var σ2"},
        instead={"variance": ("sd", "sqrt(x)")},
        standard=True,
        convention="Normal's second number was taken as the standard deviation. Many books give "
        "the variance: for that, write Normal(…, variance = …).",
        density="dnorm(x, mean, sd)",
        quantile="mean + sd probit(u)",
        quantile_code=(
            "np.vectorize(NormalDist(mean, sd).inv_cdf)(u)  # found numerically",
            "qnorm(u, mean, sd)",
        ),
        python_density="np.exp(-((x - mean) / sd) ** 2 / 2) / (sd * np.sqrt(2 * np.pi))",
    ),
    Family(
        from_normals.Lognormal,
        names="ln lnorm",
        keywords={"meanlog": "μ", "sdlog": "σ", "variance": "var σ2"},
        instead={"variance": ("sdlog", "sqrt(x)")},
        standard=True,
        convention="Lognormal takes the mean and standard deviation of the logarithm. Some books "
        "give the logarithm's variance, or the mean and sd of the variable itself.",
        density="dlnorm(x, meanlog, sdlog)",
        quantile="exp(meanlog + sdlog probit(u))",
        quantile_code=(
            "np.exp(np.vectorize(NormalDist(meanlog, sdlog).inv_cdf)(u))  # e to a normal power",
            "exp(qnorm(u, meanlog, sdlog))  # e to a normal power",
        ),
        python_density="""
        x = np.where(x > 0, x, np.inf)  # where the density is 0
        z = (np.log(x) - meanlog) / sdlog
        np.exp(-(z**2) / 2) / (x * sdlog * np.sqrt(2 * np.pi))
        """,
    ),
    Family(
        continuous.Laplace,
        keywords={"loc": "m μ location", "scale": "s b θ λ"},
        standard=True,
        density="laplace.pdf(x, loc, scale)",
        cdf="exp((x - loc)/scale)/2 if x < loc else 1 - exp(-(x - loc)/scale)/2",
        quantile="loc + scale (ln(2 u) if u < 0.5 else -ln(2 (1 - u)))",
        python_density="np.exp(-abs(x - loc) / scale) / (2 * scale)",
        r_density="exp(-abs(x - loc) / scale) / (2 * scale)",
    ),
    Family(
        continuous.Cauchy,
        keywords={"loc": "m μ location", "scale": "s γ θ λ"},
        standard=True,
        density="dcauchy(x, loc, scale)",
        quantile="loc + scale tan(pi (u - 0.5))",
        python_density="1 / (np.pi * scale * (1 + ((x - loc) / scale) ** 2))",
    ),
    Family(
        continuous.Weibull,
        keywords={"shape": "k α", "scale": "s θ λ"},
        convention="Weibull takes the shape, then the scale. Some books swap them.",
        density="dweibull(x, shape, scale)",
        quantile="scale (-ln(1 - u))^(1/shape)",
        python_density="""
        z = np.abs(x) / scale
        (x > 0) * shape / scale * z ** (shape - 1) * np.exp(-(z**shape))
        """,
    ),
    Family(
        continuous.Pareto,
        keywords={"shape": "α k", "scale": "m xm θ λ"},
        convention="Pareto takes the shape, then its least value. Some books swap them.",
        density="shape scale^shape/x^(shape + 1) if x >= scale else 0",
        cdf="1 - (scale/x)^shape if x >= scale else 0",
        quantile="scale/(1 - u)^(1/shape)",
        python_density="(x >= scale) * shape / scale * "
        "(scale / np.maximum(x, scale)) ** (shape + 1)",
        r_density="ifelse(x >= scale, shape / scale * (scale / x)^(shape + 1), 0)",
    ),
    Family(
        continuous.Gamma,
        names="erlang erla γ",
        keywords={"shape": "α r k", "rate": "λ", "scale": "θ"},
        instead={"scale": ("rate", "1/x")},
        convention="Gamma (or Erlang) takes the shape, then the rate. Some books give the scale, "
        "which is 1/rate, or give it first: for that, write Gamma(shape = …, scale = …).",
        density="dgamma(x, shape, rate)",
        quantile=Inverse(
            lambda u, shape, rate: special.gammaincinv(shape, u) / rate,
            ("special.gammaincinv(shape, u) / rate  # found numerically", "qgamma(u, shape, rate)"),
            1100,
        ),
        cost=1100,
        python_density="""
        z = rate * abs(x)
        (x > 0) * rate * z ** (shape - 1) * np.exp(-z) / math.gamma(shape)
        """,
        extreme=(lambda d: d.shape > 30, "stats.gamma.pdf(x, shape, scale=1 / rate)"),
    ),
    Family(
        from_normals.ChiSquared,
        names="chi2 chisqr χ2",
        keywords={"df": "ν n k"},
        density="dchisq(x, df)",
        quantile=Inverse(
            lambda u, df: 2 * special.gammaincinv(df / 2, u),
            ("stats.chi2.ppf(u, df)  # found numerically", "qchisq(u, df)"),
            1100,
        ),
        cost=1100,
        python_density="stats.chi2.pdf(x, df)",
    ),
    Family(
        from_normals.StudentT,
        names="t students studentst",
        keywords={"df": "ν n k"},
        density="dt(x, df)",
        quantile=Inverse(
            lambda u, df: special.stdtrit(df, u),
            ("stats.t.ppf(u, df)  # found numerically", "qt(u, df)"),
            1100,
        ),
        cost=1100,
        python_density="stats.t.pdf(x, df)",
    ),
    Family(
        continuous.Beta,
        names="β",
        keywords={"a": "α shape1", "b": "β shape2"},
        density="dbeta(x, a, b)",
        quantile=Inverse(
            lambda u, a, b: special.betaincinv(a, b, u),
            ("special.betaincinv(a, b, u)  # found numerically", "qbeta(u, a, b)"),
            1500,
        ),
        cost=1500,
        largest={"a": 1000, "b": 1000},
        python_density="""
        area = math.gamma(a) * math.gamma(b) / math.gamma(a + b)
        ((0 < x) & (x < 1)) * abs(x) ** (a - 1) * abs(1 - x) ** (b - 1) / area
        """,
        extreme=(lambda d: d.a + d.b > 30, "stats.beta.pdf(x, a, b)"),
    ),
)

"""Turning the name of a distribution, such as Exp(1) or X ~ N(0, 1), into its formula."""

import re
from dataclasses import dataclass

from sampling.distributions import continuous, counting, from_normals
from sampling.distributions.base import DiscreteDistribution, Distribution
from sampling.errors import InputError
from variate_lab.inputs.formula.expression import constant, read
from variate_lab.inputs.formula.symbols import canonical
from variate_lab.inputs.formula.tree import FormulaError


@dataclass(frozen=True)
class _Family:
    """`keys` has each argument's usual names. In the other texts, {0} is the first argument."""

    make: type[Distribution]
    names: str
    keys: tuple[str, ...]
    words: str
    density: str
    cdf: str

    @property
    def discrete(self) -> bool:
        return issubclass(self.make, DiscreteDistribution)


def _in_r(stem: str, arguments: str) -> tuple[str, str]:
    return f"d{stem}({arguments})", f"p{stem}({arguments})"


_ENDS = ("a low min", "b high max")
_FAMILIES = (
    _Family(
        continuous.Uniform,
        "u unif uniform",
        _ENDS,
        "uniform from {0} to {1}",
        *_in_r("unif", "x, {0}, {1}"),
    ),
    _Family(
        continuous.Triangular,
        "tri tria triangle triangular",
        (_ENDS[0], "m c mode", _ENDS[1]),
        "triangular from {0} to {2}, with its peak at {1}",
        *_in_r("triangular", "x, {0}, {1}, {2}"),
    ),
    _Family(
        continuous.Exponential,
        "exp expo expon exponential",
        ("λ rate",),
        "exponential with rate {0} (some books give the mean instead)",
        *_in_r("exp", "x, {0}"),
    ),
    _Family(
        continuous.Exponential,
        "exp expo expon exponential",
        ("mean μ scale",),
        "exponential with mean {0}",
        *_in_r("exp", "x, 1/({0})"),
    ),
    _Family(
        continuous.Normal,
        "n norm normal gaussian",
        ("μ mean", "σ sd"),
        "normal with mean {0} and standard deviation {1} (some books give the variance instead)",
        *_in_r("norm", "x, {0}, {1}"),
    ),
    _Family(
        continuous.Normal,
        "n norm normal gaussian",
        ("μ mean", "σ2 σ^2 var variance"),
        "normal with mean {0} and variance {1}",
        *_in_r("norm", "x, {0}, sqrt({1})"),
    ),
    _Family(
        from_normals.Lognormal,
        "lognormal lnorm logn",
        ("μ meanlog", "σ sdlog"),
        "lognormal whose logarithm has mean {0} and standard deviation {1}",
        *_in_r("lnorm", "x, {0}, {1}"),
    ),
    _Family(
        continuous.Gamma,
        "gamma erlang",
        ("α r k shape", "λ rate"),
        "gamma with shape {0} and rate {1} (some books give the scale instead)",
        *_in_r("gamma", "x, {0}, {1}"),
    ),
    _Family(
        continuous.Gamma,
        "gamma erlang",
        ("α r k shape", "θ scale"),
        "gamma with shape {0} and scale {1}",
        *_in_r("gamma", "x, {0}, 1/({1})"),
    ),
    _Family(
        from_normals.ChiSquared,
        "chisquared chisquare chisq chi2 χ2",
        ("ν n k df",),
        "chi-squared with {0} degrees of freedom",
        *_in_r("chisq", "x, {0}"),
    ),
    _Family(
        from_normals.StudentT,
        "t student studentt",
        ("ν n df",),
        "t distribution with {0} degrees of freedom",
        *_in_r("t", "x, {0}"),
    ),
    _Family(
        continuous.Beta,
        "beta",
        ("a α", "b β"),
        "beta with shapes {0} and {1}",
        *_in_r("beta", "x, {0}, {1}"),
    ),
    _Family(
        continuous.Weibull,
        "weibull",
        ("k shape", "s scale"),
        "Weibull with shape {0} and scale {1}",
        *_in_r("weibull", "x, {0}, {1}"),
    ),
    _Family(
        continuous.Cauchy,
        "cauchy",
        ("m loc", "s scale"),
        "Cauchy with centre {0} and scale {1}",
        *_in_r("cauchy", "x, {0}, {1}"),
    ),
    _Family(
        continuous.Laplace,
        "laplace",
        ("m μ loc", "s b scale"),
        "Laplace with centre {0} and scale {1}",
        "laplace.pdf(x, {0}, {1})",
        "exp((x - ({0}))/({1}))/2 if x < {0} else 1 - exp(-(x - ({0}))/({1}))/2",
    ),
    _Family(
        continuous.Pareto,
        "pareto",
        ("α shape", "m scale"),
        "Pareto with shape {0} and least value {1}",
        "({0}) ({1})^({0})/x^({0} + 1) if x >= {1} else 0",
        "1 - (({1})/x)^({0}) if x >= {1} else 0",
    ),
    _Family(
        counting.DiscreteUniform,
        "discreteuniform dunif du",
        _ENDS,
        "uniform on the whole numbers from {0} to {1}",
        *_in_r("dunif", "x, {0}, {1}"),
    ),
    _Family(
        counting.Bernoulli,
        "bern bernoulli",
        ("p",),
        "Bernoulli with chance {0}",
        *_in_r("binom", "x, 1, {0}"),
    ),
    _Family(
        counting.Binomial,
        "bin binom binomial",
        ("n", "p"),
        "binomial with {0} trials, each with chance {1}",
        *_in_r("binom", "x, {0}, {1}"),
    ),
    _Family(
        counting.Poisson,
        "po poi pois poisson",
        ("λ μ mean",),
        "Poisson with mean {0}",
        *_in_r("pois", "x, {0}"),
    ),
    _Family(
        counting.Geometric,
        "geo geom geometric",
        ("p",),
        "number of trials up to the first success, each with chance {0}",
        *_in_r("geom", "x - 1, {0}"),
    ),
    _Family(
        counting.NegativeBinomial,
        "nb negbin negbinom negativebinomial",
        ("r", "p"),
        "number of trials up to success number {0}, each with chance {1}",
        *_in_r("nbinom", "x - ({0}), {0}, {1}"),
    ),
)

_NAMED = re.compile(
    r"\s*+(?:\w(?:\(\w\))? *+[~∼=] *+)?(?P<name>[^\W\d][\w' -]*?) *+"
    r"[(\[](?P<inside>(?:[^()\[\]]|\([^()]*+\))*+)[)\]]\s*+(?P<rest>(?:,|for ).*)?",
    re.DOTALL,
)
_ALSO_FUNCTIONS = ("exp", "gamma", "beta", "binom", "binomial", "dunif")
_VARIABLES = set("xXtyzkjiuvw")
_SQUARED = re.compile(r"([\w.]+?) *(?:²|\^2|\*\*2)")


def written_out(text: str, kind: str, has_support: bool) -> tuple[str, str] | None:
    """If the text names a distribution: its formula, and a note on what its numbers mean."""
    if not (named := _NAMED.fullmatch(text)):
        return None
    name, rest = re.sub(r"'s|[ -]", "", canonical(named["name"]).lower()), named["rest"] or ""
    name = {"γ": "gamma", "β": "beta"}.get(name, name) if len(named["name"]) > 1 else name
    families = [family for family in _FAMILIES if name in family.names.split()]
    parts = [part.rpartition("=") for part in re.split("[,;]", named["inside"])]
    keys, numbers = [canonical(part[0].strip()) for part in parts], [p[2].strip() for p in parts]
    letters = set(re.findall(r"[^\W\d_]+", " ".join(numbers))) - {"sqrt", "pi"}
    if not families or letters & _VARIABLES or any("x" in word for word in letters):
        return None
    if (name in _ALSO_FUNCTIONS or len(name) <= 2) and _is_a_formula(named, letters, has_support):
        return None
    typed = text[named.start("name") : named.end("inside") + 1][:60]
    if (
        name in ("n", "norm", "normal")
        and not keys[-1]
        and (root := _SQUARED.fullmatch(numbers[-1]))
    ):
        numbers[-1] = root[1]  # the 3² of N(10, 3²) is a variance
    family = next((each for each in families if _takes(each, keys) and all(numbers)), None)
    if family is None:
        example = f"{named['name']}({', '.join(key.split()[-1] for key in families[0].keys)})"
        raise FormulaError(
            f"“{typed}” looks like the name of a distribution. Write it as {example}."
        )
    if kind != "cdf" and family.discrete != (kind == "pmf"):
        other = "Mass function" if family.discrete else "Density"
        raise FormulaError(
            f"“{typed}” is the name of a {'discrete' if family.discrete else 'continuous'} "
            f"distribution, and here a {'continuous' if family.discrete else 'discrete'} one is "
            f"needed. To sample it, switch to “{other}”."
        )
    _check(family, numbers, typed)
    formula = (family.cdf if kind == "cdf" else family.density).format(*numbers)
    return (
        formula + rest,
        f"“{typed}” was read as a distribution's name: the {family.words.format(*numbers)}.",
    )


def _is_a_formula(named: re.Match[str], letters: set[str], has_support: bool) -> bool:
    """A name may also be a function or a letter, as in Exp(-s), Exp(s), s < 0 and t(1 - a)."""
    first = named["inside"].partition(",")[0]
    if letters and re.search("[-+−]", first):
        return True
    ranged = has_support or bool(named["rest"])
    lone_letter = "," not in named["inside"] and any(word.isascii() for word in letters)
    return ranged and (named["name"].islower() or lone_letter)


def _takes(family: _Family, keys: list[str]) -> bool:
    return len(keys) == len(family.keys) and all(
        not key or key in usual.split() for key, usual in zip(keys, family.keys, strict=True)
    )


def _check(family: _Family, numbers: list[str], typed: str) -> None:
    """The family's own message on bad numbers is plainer than its formula's would be."""
    trees = [read(number).tree for number in numbers]
    try:
        if not any(tree.names for tree in trees):
            family.make(*map(constant, trees))
    except InputError as error:
        raise FormulaError(f"“{typed}” names a distribution with bad numbers: {error}") from None
